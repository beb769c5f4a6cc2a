use std::path::PathBuf;
use std::{fs, thread};

use super::{Engine, EngineKind, EngineOptions, Inputs};

fn built_in() -> impl Iterator<Item = EngineKind> {
    [EngineKind::Native, EngineKind::Verilator]
        .into_iter()
        .filter(|kind| kind.is_built_in())
}

fn seeded(seed: u64) -> EngineOptions {
    EngineOptions {
        seed,
        ..EngineOptions::default()
    }
}

fn traced(path: PathBuf) -> EngineOptions {
    EngineOptions {
        vcd: Some(path),
        ..EngineOptions::default()
    }
}

fn reset(engine: &mut dyn Engine) {
    (0..4).for_each(|_| {
        engine.clock(&Inputs {
            rst: true,
            ..Inputs::default()
        })
    });
}

/// Reads register 0.
fn identity(engine: &mut dyn Engine) -> u32 {
    let mut inputs = Inputs {
        s_axil_arvalid: true,
        ..Inputs::default()
    };
    for _ in 0..1000 {
        let outputs = *engine.outputs();
        if outputs.s_axil_rvalid {
            return outputs.s_axil_rdata;
        }
        engine.clock(&inputs);
        inputs.s_axil_arvalid &= !outputs.s_axil_arready;
    }
    panic!("the read got no answer");
}

#[test]
fn an_engine_answers_from_any_power_up_state_on_another_thread() {
    for kind in built_in() {
        for seed in [0, 1, u64::MAX] {
            let mut engine = kind.start(&seeded(seed)).unwrap();
            let run = thread::spawn(move || {
                reset(&mut *engine);
                identity(&mut *engine)
            });
            assert_eq!(run.join().unwrap(), pusch_rtl::layout::IDENTITY, "{kind:?}");
        }
    }
}

#[test]
#[cfg(feature = "verilator")]
fn the_seed_chooses_the_power_up_state() {
    let power_up = |seed| {
        let options = seeded(seed);
        let mut engine = EngineKind::Verilator.start(&options).unwrap();
        engine.clock(&Inputs::default());
        *engine.outputs()
    };
    assert_eq!(power_up(5), power_up(5));
    assert_ne!(power_up(5), power_up(6));
}

#[test]
fn a_waveform_has_the_ports_and_every_edge() {
    let folder = tempfile::tempdir().unwrap();
    for kind in built_in() {
        let path = folder.path().join(kind.name());
        let mut engine = kind.start(&traced(path.clone())).unwrap();
        reset(&mut *engine);
        engine.finish().unwrap();
        let text = fs::read_to_string(path).unwrap();
        assert!(text.contains(" s_axis_grant_tvalid "), "{kind:?}");
        // The fourth rising edge is at 35 ns.
        assert_eq!(
            text.lines().rfind(|line| line.starts_with('#')),
            Some("#35000")
        );
    }
}

#[test]
fn a_waveform_has_each_change() {
    let folder = tempfile::tempdir().unwrap();
    for kind in built_in() {
        let path = folder.path().join(kind.name());
        let mut engine = kind.start(&traced(path.clone())).unwrap();
        for rst in [true, true, false, true] {
            engine.clock(&Inputs {
                rst,
                ..Inputs::default()
            });
        }
        engine.finish().unwrap();
        let text = fs::read_to_string(path).unwrap();
        let declaration = text.lines().find(|line| line.contains(" rst ")).unwrap();
        let code = declaration.split_whitespace().nth(3).unwrap();
        let levels: String = (text.lines().filter_map(|line| line.strip_suffix(code)))
            .filter(|level| matches!(*level, "0" | "1"))
            .collect();
        assert_eq!(levels, "101", "{kind:?}");
    }
}

#[test]
fn a_waveform_that_cannot_be_created_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    for kind in built_in() {
        let path = folder.path().join("missing/out.vcd");
        let error = kind.start(&traced(path)).err().unwrap();
        assert!(error.to_string().contains("missing/out.vcd"), "{error}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    for kind in built_in() {
        let mut engine = kind.start(&traced("/dev/full".into())).unwrap();
        reset(&mut *engine);
        assert!(
            engine
                .finish()
                .unwrap_err()
                .to_string()
                .contains("/dev/full"),
            "{kind:?}"
        );
    }
}

#[test]
fn sizes_that_an_engine_cannot_run_are_an_error() {
    let mut options = EngineOptions::default();
    options.parameters.ues = 0;
    assert!(built_in().all(|kind| kind.start(&options).is_err()));
}
