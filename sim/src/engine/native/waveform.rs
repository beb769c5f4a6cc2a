//! Writes a VCD file through rust-hdl's probe.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};

use rust_hdl_core::prelude::{Block, write_vcd_change, write_vcd_header};
use rust_hdl_core::vcd_probe::VCDProbe;

use crate::engine::{EngineError, HALF_PERIOD};

pub(super) struct Waveform {
    /// rust-hdl takes the probe by value for each dump.
    probe: Option<VCDProbe<BufWriter<Sink>>>,
    errors: Receiver<io::Error>,
    path: PathBuf,
    time: u64,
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
        })
    }

    /// Adds half a clock.
    pub fn dump(&mut self, block: &dyn Block) {
        self.probe = self.probe.take().and_then(|mut probe| {
            probe.timestamp(self.time).ok()?;
            Some(write_vcd_change(probe, block))
        });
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
