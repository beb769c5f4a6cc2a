//! UPER, decoded by pycrate in one Python process that starts when it is first needed.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::process::Command;
use std::time::Duration;

use super::cursor::Cursor;
use super::tool::Tool;
use super::{braces, place};
use crate::Location;
use crate::document::{Node, Value};
use crate::error::quote;
use crate::rrc::Options;

/// The longest message in bytes. PDCP carries 9,000 at most.
pub(crate) const MAX_BYTES: usize = 16_384;

/// Keeps the working directory off the module path, so that a file beside a dump is never run.
const PREAMBLE: &str = "import sys; sys.path = [path for path in sys.path if path]\n";

/// Why a message was not decoded.
#[derive(Clone, Debug)]
pub(in crate::rrc) enum Failure {
    /// Python or pycrate is missing. The text says what to install.
    NoCodec(String),
    /// Python crashed, or went over a limit.
    Broken(String),
    /// The bits are not a value of the type.
    Invalid(String),
}

impl Failure {
    pub fn at(self, at: &Location) -> crate::Error {
        let (Self::NoCodec(cause) | Self::Broken(cause) | Self::Invalid(cause)) = self;
        at.error(cause)
    }
}

/// A decoded message.
pub(in crate::rrc) struct Decoded {
    /// A map from the type's name to its value.
    pub tree: Node,
    /// How many hexadecimal digits it took.
    pub digits: usize,
}

/// The decoder.
#[derive(Debug)]
pub(in crate::rrc) struct Codec {
    python: OsString,
    time_limit: Duration,
    process: Option<Result<Tool, Failure>>,
}

impl Codec {
    pub fn new(options: &Options) -> Self {
        Self {
            python: options.python.clone(),
            time_limit: options.time_limit,
            process: None,
        }
    }

    /// Decodes one value of `asn1_type` from the start of `hex`, which stands `at` a line.
    pub fn decode(
        &mut self,
        asn1_type: &str,
        hex: &str,
        at: &Location,
    ) -> Result<Decoded, Failure> {
        let hex = &hex[..hex.len().min(2 * MAX_BYTES)];
        let reply = self.ask(&format!("{asn1_type} {hex}\n"))?;
        let (head, body) = reply.trim().split_once(' ').unwrap_or_default();
        let invalid = |cause: &str| {
            Failure::Invalid(format!(
                "does not decode as {asn1_type} (pycrate: {})",
                quote(cause)
            ))
        };
        if head == "error" {
            return Err(invalid(body));
        }
        let bytes: usize = head.parse().map_err(|_| self.unexpected(&reply))?;
        let mut value = braces::message(&mut Cursor::new(at.clone(), body))
            .map_err(|error| invalid(error.message()))?;
        place(&mut value, at);
        Ok(Decoded {
            tree: Node::new(at.clone(), Value::Map(vec![(asn1_type.to_owned(), value)])),
            digits: bytes.saturating_mul(2).clamp(2.min(hex.len()), hex.len()),
        })
    }

    fn ask(&mut self, request: &str) -> Result<String, Failure> {
        let process = self.process.take().unwrap_or_else(|| self.start());
        let answered = process.and_then(|mut tool| {
            tool.write(request.as_bytes().into());
            Ok((self.reply(&mut tool)?, tool))
        });
        let (reply, process) = match answered {
            Ok((reply, tool)) => (Ok(reply), Ok(tool)),
            Err(failure) => (Err(failure.clone()), Err(failure)),
        };
        self.process = Some(process);
        reply
    }

    fn start(&self) -> Result<Tool, Failure> {
        let mut command = Command::new(&self.python);
        command.args(["-c", &[PREAMBLE, include_str!("decode.py")].concat()]);
        let mut tool =
            Tool::start(&mut command, self.time_limit).map_err(|cause| match cause.kind() {
                ErrorKind::NotFound => self.missing("there is no"),
                _ => self.broken(format!("could not be started: {cause}")),
            })?;
        match self.reply(&mut tool)?.trim() {
            "ready" => Ok(tool),
            "missing" => Err(self.missing("it is not installed for")),
            other => Err(self.unexpected(other)),
        }
    }

    /// The process writes one line and then waits, so what has arrived is that line.
    fn reply(&self, tool: &mut Tool) -> Result<String, Failure> {
        let line = tool.lines().map_err(|cause| self.broken(cause))?;
        line.ok_or_else(|| self.broken(tool.exit().description))
    }

    fn missing(&self, what: &str) -> Failure {
        Failure::NoCodec(format!(
            "UPER is decoded by pycrate, but {what} {}; install it with \
             `python3 -m venv rrc-env && rrc-env/bin/pip install pycrate` and set \
             PUSCH_PYTHON=rrc-env/bin/python",
            quote(&self.python.to_string_lossy())
        ))
    }

    fn unexpected(&self, reply: &str) -> Failure {
        self.broken(format!(
            "printed {} in place of an answer",
            quote(reply.trim())
        ))
    }

    fn broken(&self, cause: String) -> Failure {
        let python = quote(&self.python.to_string_lossy());
        Failure::Broken(format!("the Python that decodes UPER, {python}, {cause}"))
    }
}
