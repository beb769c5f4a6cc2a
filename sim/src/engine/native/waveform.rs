//! Writes a VCD file through rust-hdl's probe.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};

use rust_hdl_core::atom::Atom;
use rust_hdl_core::prelude::{Block, Logic, write_vcd_change, write_vcd_header};
use rust_hdl_core::probe::Probe;
use rust_hdl_core::vcd_probe::VCDProbe;

use crate::engine::{EngineError, HALF_PERIOD};

pub(super) struct Waveform {
    /// rust-hdl takes the probe by value for each dump.
    probe: Option<VCDProbe<BufWriter<Sink>>>,
    errors: Receiver<io::Error>,
    path: PathBuf,
    time: u64,
    /// Whether each signal has changed since the last dump, in the order of a visit. Empty before
    /// the first, which takes them all.
    changed: Vec<bool>,
}

impl Waveform {
    pub fn create(path: &Path, block: &dyn Block) -> Result<Self, EngineError> {
        let file = Some(File::create(path).map_err(EngineError::waveform(path))?);
        let (report, errors) = channel();
        let probe = Some(write_vcd_header(
            BufWriter::new(Sink { file, report }),
            block,
        ));
        Ok(Self {
            probe,
            errors,
            path: path.to_owned(),
            time: 0,
            changed: Vec::new(),
        })
    }

    /// Notes the signals that the latest pass has changed. To write a signal costs far more.
    pub fn note_changes(&mut self, block: &dyn Block) {
        let mut flags = self.changed.iter_mut();
        visit(block, |_, signal| {
            if let Some(flag) = flags.next() {
                *flag |= signal.changed();
            }
        });
    }

    /// Adds half a clock.
    pub fn dump(&mut self, block: &dyn Block) {
        if self.changed.is_empty() {
            visit(block, |_, _| self.changed.push(true));
        }
        self.probe = self.probe.take().and_then(|mut probe| {
            probe.timestamp(self.time).ok()?;
            Some(write_vcd_change(probe, &Changed(block, &self.changed)))
        });
        self.changed.fill(false);
        self.time += HALF_PERIOD;
    }

    pub fn close(self) -> Result<(), EngineError> {
        drop(self.probe);
        match self.errors.try_recv() {
            Ok(error) => Err(EngineError::waveform(&self.path)(error)),
            Err(_) => Ok(()),
        }
    }
}

/// Calls `look` with the name of each signal of a block, and the signal.
fn visit(block: &dyn Block, look: impl FnMut(&str, &dyn Atom)) {
    struct Visitor<F>(F);
    impl<F: FnMut(&str, &dyn Atom)> Probe for Visitor<F> {
        fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
            self.0(name, signal);
        }
    }
    block.accept("", &mut Visitor(look));
}

/// A view of a block that shows a probe only the flagged signals.
struct Changed<'a>(&'a dyn Block, &'a [bool]);

impl Logic for Changed<'_> {
    fn update(&mut self) {}
}

impl Block for Changed<'_> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        self.1.contains(&true)
    }

    fn accept(&self, _: &str, probe: &mut dyn Probe) {
        let mut flags = self.1.iter();
        visit(self.0, |name, signal| {
            if flags.next() == Some(&true) {
                probe.visit_atom(name, signal);
            }
        });
    }
}

/// A file whose writes always succeed, because rust-hdl panics on one that does not. The first
/// error is reported on the side, and ends the file.
struct Sink {
    file: Option<File>,
    report: Sender<io::Error>,
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(Err(error)) = self.file.as_mut().map(|file| file.write_all(bytes)) {
            self.file = None;
            // With the receiver gone, nobody is left to tell.
            self.report.send(error).ok();
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
