//! Another program, run so that it can neither hang this one nor fill its memory.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use crate::error::quote_up_to;

/// The longest line of output.
const MAX_LINE_BYTES: u64 = 16 << 20;

/// How much of the end of standard error is kept.
const COMPLAINT_BYTES: usize = 4096;

/// How long a program that has closed its output gets to exit.
const GRACE: Duration = Duration::from_secs(5);

/// A running program. Dropping it ends the program.
#[derive(Debug)]
pub(super) struct Tool {
    child: Child,
    input: Option<Sender<Arc<[u8]>>>,
    /// `None` stands for a line over the limit.
    output: Receiver<Option<String>>,
    complaints: Receiver<String>,
    time_limit: Duration,
}

/// How a program ended.
pub(super) struct Exit {
    pub is_success: bool,
    /// The end of its standard error.
    pub complaints: String,
    /// Its status and last complaint, to follow its name in a message.
    pub description: String,
}

impl Tool {
    /// Starts `command`, which gets `time_limit` for each line of its output.
    pub fn start(command: &mut Command, time_limit: Duration) -> io::Result<Self> {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (input, to_write) = mpsc::channel::<Arc<[u8]>>();
        let (lines, output) = mpsc::sync_channel(16);
        let (complaint, complaints) = mpsc::channel();
        let tool = Self {
            child,
            input: Some(input),
            output,
            complaints,
            time_limit,
        };
        let (Some(mut stdin), Some(stdout), Some(stderr)) = pipes else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        thread::Builder::new().spawn(move || {
            to_write
                .iter()
                .try_for_each(|bytes| stdin.write_all(&bytes))
        })?;
        thread::Builder::new().spawn(move || {
            let mut stdout = BufReader::new(stdout);
            std::iter::from_fn(|| whole_lines(&mut stdout)).try_for_each(|text| lines.send(text))
        })?;
        thread::Builder::new().spawn(move || complaint.send(tail(stderr)))?;
        Ok(tool)
    }

    pub fn write(&self, bytes: Arc<[u8]>) {
        // A program that has stopped reading shows that by its output.
        _ = self.input.as_ref().map(|input| input.send(bytes));
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    /// The next whole lines, or `None` at the end. An error is to follow the program's name.
    pub fn lines(&mut self) -> Result<Option<String>, String> {
        match self.output.recv_timeout(self.time_limit) {
            Ok(Some(lines)) => Ok(Some(lines)),
            Ok(None) => Err(format!(
                "printed a line longer than the limit of {} MiB, and was stopped",
                MAX_LINE_BYTES >> 20
            )),
            Err(RecvTimeoutError::Timeout) => Err(format!(
                "gave no answer within the time limit of {:?}, and was stopped",
                self.time_limit
            )),
            Err(RecvTimeoutError::Disconnected) => Ok(None),
        }
    }

    /// Waits for a program whose output has ended.
    pub fn exit(&mut self) -> Exit {
        let start = Instant::now();
        while matches!(self.child.try_wait(), Ok(None)) && start.elapsed() < GRACE {
            thread::sleep(Duration::from_millis(2));
        }
        _ = self.child.kill();
        let status = self.child.wait();
        let complaints = self.complaints.recv_timeout(GRACE).unwrap_or_default();
        let mut description = match &status {
            Ok(status) => format!("ended with {status}"),
            Err(cause) => format!("was lost ({cause})"),
        };
        if let Some(last) = complaints.lines().rfind(|line| !line.trim().is_empty()) {
            description += &format!(", after printing {}", quote_up_to(last.trim(), 300));
        }
        Exit {
            is_success: status.is_ok_and(|status| status.success()),
            complaints,
            description,
        }
    }
}

impl Drop for Tool {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// All that has arrived, to the end of its last line.
fn whole_lines(output: &mut impl BufRead) -> Option<Option<String>> {
    let mut bytes = output.fill_buf().ok()?.to_vec();
    output.consume(bytes.len());
    if *bytes.last()? != b'\n' {
        let mut rest = output.take(MAX_LINE_BYTES);
        rest.read_until(b'\n', &mut bytes).ok()?;
        if rest.limit() == 0 {
            return Some(None);
        }
    }
    Some(Some(String::from_utf8_lossy(&bytes).into_owned()))
}

fn tail(mut stream: impl Read) -> String {
    let (mut kept, mut block) = (Vec::new(), [0; COMPLAINT_BYTES]);
    while let Ok(length @ 1..) = stream.read(&mut block) {
        kept.extend(&block[..length]);
        kept.drain(..kept.len().saturating_sub(COMPLAINT_BYTES));
    }
    String::from_utf8_lossy(&kept).into_owned()
}
