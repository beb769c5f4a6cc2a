//! With the `verilator` feature, prints the default core, verilates it and compiles the result.
//!
//! `PUSCH_VERILOG` names a folder, by its absolute path, that `pusch rtl` wrote. Its files are
//! used instead, to co-simulate Verilog that has been edited.

use std::process::ExitCode;

fn main() -> ExitCode {
    println!("cargo::rerun-if-changed=build.rs");
    // Clippy links nothing, and has a build folder of its own.
    #[cfg(feature = "verilator")]
    if !cfg!(clippy)
        && let Err(error) = model::build()
    {
        eprintln!("cannot build the Verilator engine: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

#[cfg(feature = "verilator")]
mod model {
    use std::path::{Path, PathBuf};
    use std::process::Command;
    use std::{env, fs, thread};

    use pusch_rtl::{Core, Parameters, verilog};

    type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

    const BRIDGE: &str = "src/engine/verilator/bridge.cpp";
    const LIBRARY: &str = "pusch_core";
    /// `--x-initial unique` lets registers power up at random, so that a missing reset shows.
    const OPTIONS: &str = "--cc --top-module pusch_core -O3 --trace --x-initial unique \
        --x-assign fast --output-split-cfuncs 500 -Wno-fatal --Mdir . -f pusch_core.f";

    pub fn build() -> Result<()> {
        println!("cargo::rerun-if-changed={BRIDGE}");
        let folder =
            PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?).join("model");
        println!("cargo::rustc-link-search=native={}", folder.display());
        println!("cargo::rustc-link-lib=static={LIBRARY}");

        // Most changes to `pusch-rtl` leave the Verilog as it was, and the C++ is slow to compile.
        let mut modules = verilog::emit(&Core::new(&Parameters::default()))?;
        println!("cargo::rerun-if-env-changed=PUSCH_VERILOG");
        if let Some(edited) = env::var_os("PUSCH_VERILOG").map(PathBuf::from) {
            println!("cargo::rerun-if-changed={}", edited.display());
            for module in &mut modules {
                let path = edited.join(module.file_name());
                module.text = fs::read_to_string(&path)
                    .map_err(|error| format!("PUSCH_VERILOG: {}: {error}", path.display()))?;
            }
        }
        let sources = [fs::read_to_string(BRIDGE)?, fs::read_to_string("build.rs")?];
        let inputs = format!(
            "{} {sources:?} {modules:?}",
            verilator(Path::new("."), "--version")?
        );
        let stamp = folder.join("inputs");
        if fs::read_to_string(&stamp).is_ok_and(|earlier| earlier == inputs) {
            return Ok(());
        }

        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir_all(&folder)?;
        for module in &modules {
            fs::write(folder.join(module.file_name()), &module.text)?;
        }
        fs::write(folder.join("pusch_core.f"), verilog::file_list(&modules))?;
        verilator(&folder, OPTIONS)?;
        compile(&folder)?;
        Ok(fs::write(stamp, inputs)?)
    }

    fn verilator(folder: &Path, arguments: &str) -> Result<String> {
        let mut command = Command::new("verilator");
        let output = command
            .args(arguments.split(' '))
            .current_dir(folder)
            .output();
        let output = output.map_err(|error| format!("cannot run `verilator`: {error}"))?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        Ok(String::from_utf8(output.stdout)?.trim().to_owned())
    }

    /// Compiles two units side by side. The code that runs in every clock is optimised whatever
    /// the profile; that for power-up and waveforms, which is far longer, never is.
    fn compile(folder: &Path) -> Result<()> {
        let mut hot = format!("#include \"{}\"\n", fs::canonicalize(BRIDGE)?.display());
        // Verilator 5's runtime needs this file, which `verilated` does not know of.
        let mut cold = String::from("#include \"verilated_threads.cpp\"\n");
        let mut names = fs::read_dir(folder)?
            .map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned()))
            .collect::<Result<Vec<_>>>()?;
        names.sort();
        for name in names.iter().filter(|name| name.ends_with(".cpp")) {
            let is_cold = name.contains("__Slow") || name.contains("__Trace");
            *(if is_cold { &mut cold } else { &mut hot }) += &format!("#include \"{name}\"\n");
        }

        let include = Path::new(&verilator(folder, "--getenv VERILATOR_ROOT")?).join("include");
        let mut compiler = cc::Build::new();
        compiler
            .cpp(true)
            .std("gnu++17")
            .debug(false)
            .warnings(false)
            .cargo_metadata(false);
        compiler
            .includes([folder, &include, &include.join("vltstd")])
            .out_dir(folder);
        let unit = |name: &str, text: &str, level: u32| -> Result<Vec<PathBuf>> {
            fs::write(folder.join(name), text)?;
            let mut compiler = compiler.clone();
            Ok(compiler
                .opt_level(level)
                .file(folder.join(name))
                .try_compile_intermediates()?)
        };
        let (hot, cold) = thread::scope(|scope| {
            let cold = scope.spawn(|| unit("cold.cc", &cold, 0));
            (unit("hot.cc", &hot, 2), cold.join())
        });
        let cold = cold.map_err(|_| "the compiler's thread stopped")?;
        Ok(compiler.objects(hot?).objects(cold?).try_compile(LIBRARY)?)
    }
}
