//! The two functions that the build script of the `verilated` crate calls.
//!
//! That crate predates Verilator 5, and its C++ names three things that have since gone. It
//! compiles once they are defined away in `CXXFLAGS`. `cargo install` does not read a project's
//! `.cargo/config.toml`, but it does honour `[patch]`, so the flags are set from here, inside that
//! build script's own process.

use std::env;
use std::path::PathBuf;
use std::process::Command;

/// Nothing in this project calls the functions that these redirect.
const FLAGS: &str = "-DVerilatedVoidCb=int -DflushCb=debug -DrolloverMB=rolloverSize";

fn ask(arguments: &[&str]) -> Option<String> {
    let output = Command::new("verilator").args(arguments).output().ok()?;
    let answer = String::from_utf8(output.stdout).ok()?;
    output.status.success().then(|| answer.trim().to_owned())
}

/// The folder that holds Verilator's `include`. It also sets the flags, as it is called first.
pub fn find_verilator_root() -> Option<PathBuf> {
    let flags = format!("{} {FLAGS}", env::var("CXXFLAGS").unwrap_or_default());
    // SAFETY: the build script has started no other thread yet.
    unsafe { env::set_var("CXXFLAGS", flags) };
    ask(&["--getenv", "VERILATOR_ROOT"]).map(PathBuf::from)
}

/// The major and minor version, from `Verilator 5.006 2023-01-22`.
pub fn verilator_version() -> Option<(u32, u32)> {
    let banner = ask(&["--version"])?;
    let (major, minor) = banner.split(' ').nth(1)?.split_once('.')?;
    Some((major.parse().ok()?, minor.parse().ok()?))
}
