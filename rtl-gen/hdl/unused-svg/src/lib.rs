//! Nothing: rust-hdl-core 0.46 depends on `svg` 0.10, and uses no item of it.
//!
//! The real crate has code that a future Rust will reject. A `[patch]` holds only for the workspace
//! that states it, which covers `cargo install --path` and `--git`. Another workspace that depends
//! on these crates gets the real one, unless it states the same patch.
