//! UPER, decoded by pycrate in one Python process that starts when it is first needed.

use std::ffi::OsString;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use super::braces;
use super::cursor::Cursor;
use crate::Location;
use crate::document::{Node, Value};
use crate::error::quote;

/// The longest message in bytes. PDCP carries 9,000 at most.
pub(super) const MAX_BYTES: usize = 16_384;

/// Keeps the working directory off the module path, so that a file beside a dump is never run.
const PREAMBLE: &str = "import sys; sys.path = [path for path in sys.path if path]\n";

/// Why a message was not decoded.
pub(in crate::rrc) enum Failure {
    /// Python or pycrate is missing. The text says what to install.
    NoCodec(String),
    /// The bits are not a value of the type.
    Invalid(String),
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
    /// `Some(None)` once it has failed.
    process: Option<Option<Child>>,
}

impl Codec {
    pub fn new(python: OsString) -> Self {
        Self {
            python,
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
        let Some(reply) = self.ask(&format!("{asn1_type} {hex}")) else {
            return Err(Failure::NoCodec(format!(
                "UPER hex is decoded by pycrate, which {} could not load; install it with \
                 `python3 -m venv rrc-env && rrc-env/bin/pip install pycrate` and set \
                 PUSCH_PYTHON=rrc-env/bin/python",
                quote(&self.python.to_string_lossy())
            )));
        };
        let (head, body) = reply.trim().split_once(' ').unwrap_or_default();
        let invalid = |cause: &str| {
            Failure::Invalid(format!(
                "does not decode as {asn1_type} (pycrate: {})",
                quote(cause)
            ))
        };
        let bytes: usize = head.parse().map_err(|_| invalid(body))?;
        let mut value = braces::message(&mut Cursor::new(at.clone(), body))
            .map_err(|error| invalid(error.message()))?;
        place(&mut value, at);
        Ok(Decoded {
            tree: Node::new(at.clone(), Value::Map(vec![(asn1_type.to_owned(), value)])),
            digits: (2 * bytes).clamp(2.min(hex.len()), hex.len()),
        })
    }

    fn ask(&mut self, request: &str) -> Option<String> {
        let child = self
            .process
            .get_or_insert_with(|| start(&self.python))
            .as_mut()?;
        writeln!(child.stdin.as_mut()?, "{request}").ok()?;
        reply(child)
    }
}

impl Drop for Codec {
    fn drop(&mut self) {
        if let Some(Some(child)) = &mut self.process {
            stop(child);
        }
    }
}

fn start(python: &OsString) -> Option<Child> {
    let mut child = Command::new(python)
        .args(["-c", &[PREAMBLE, include_str!("decode.py")].concat()])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    if reply(&mut child).is_some_and(|line| line.trim() == "ready") {
        return Some(child);
    }
    stop(&mut child);
    None
}

fn stop(child: &mut Child) {
    _ = child.kill();
    _ = child.wait();
}

/// The process writes one line and then waits, so the buffer never holds part of another.
fn reply(child: &mut Child) -> Option<String> {
    let mut line = String::new();
    let length = BufReader::new(child.stdout.as_mut()?)
        .read_line(&mut line)
        .ok()?;
    (length > 0).then_some(line)
}

fn place(node: &mut Node, at: &Location) {
    node.location = at.clone();
    match &mut node.value {
        Value::List(items) => items.iter_mut().for_each(|item| place(item, at)),
        Value::Map(entries) => entries.iter_mut().for_each(|(_, inner)| place(inner, at)),
        _ => {}
    }
}
