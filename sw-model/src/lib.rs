//! The golden model of 5G NR uplink grant resolution.
