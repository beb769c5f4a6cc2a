//! Reads scenarios and RRC dumps into the golden model's types.
