//! pcap and pcapng files, dissected by tshark and read a frame at a time.

use std::io::ErrorKind;
use std::process::Command;
use std::sync::Arc;

use super::cursor::Cursor;
use super::tool::Tool;
use super::{Found, Sink, braces, place, tshark};
use crate::error::quote;
use crate::rrc::Options;
use crate::{Location, Result};

/// The link types under which srsRAN saves MAC and RLC, and F1AP, with no header that names them.
const LINK_TYPES: [(&str, &str); 2] = [("User 2 (DLT=149)", "udp"), ("User 7 (DLT=154)", "f1ap")];

const ARGUMENTS: &str = "-n -r - -T json -Y nr-rrc||f1ap||pdcp-nr.signalling-data||(sctp&&_ws.short) \
    --enable-heuristic mac_nr_udp --enable-heuristic rlc_nr_udp --enable-heuristic pdcp_nr_udp \
    -o mac-nr.attempt_rrc_decode:TRUE -o mac-nr.attempt_to_dissect_srb_sdus:TRUE";

/// The most JSON for one frame.
const MAX_FRAME_BYTES: usize = 256 << 20;

/// The most JSON for each byte of a capture, beyond one frame's worth.
const MAX_GROWTH: usize = 20_000;

/// tshark prints nothing while it passes over user data, so each this many bytes add a time limit.
const BYTES_PER_TIME_LIMIT: usize = 64 << 20;

/// Hands `each` the frames of `capture`. A frame's number stands for its line.
pub(in crate::rrc) fn read(
    file: &Location,
    capture: &Arc<[u8]>,
    options: &Options,
    each: &mut Sink,
) -> Result<()> {
    let name = quote(&options.tshark.to_string_lossy());
    let failed = |cause: String| file.error(format!("tshark, run as {name}, {cause}"));
    let mut tool = start(capture.len(), options).map_err(|cause| match cause.kind() {
        ErrorKind::NotFound => file.error(format!(
            "is a packet capture, which tshark dissects, but there is no {name}; install Wireshark's \
             tshark (`apt-get install tshark`, `brew install wireshark`), or name it in PUSCH_TSHARK"
        )),
        _ => failed(format!("could not be started: {cause}")),
    })?;
    tool.write(Arc::clone(capture));
    tool.close_input();
    let most = MAX_FRAME_BYTES.saturating_add(capture.len().saturating_mul(MAX_GROWTH));
    let (mut frame, mut printed) = (String::new(), 0);
    while let Some(lines) = tool.lines().map_err(failed)? {
        printed += lines.len();
        if printed > most || frame.len() > MAX_FRAME_BYTES {
            return Err(failed(format!(
                "printed more than the limit of {} MiB for a frame, or {MAX_GROWTH} bytes for each of the capture's",
                MAX_FRAME_BYTES >> 20
            )));
        }
        for line in lines.lines() {
            frame += line.trim_start();
            if matches!(line, "  }" | "  },") {
                read_frame(file, &std::mem::take(&mut frame), each)?;
            }
        }
    }
    let exit = tool.exit();
    if exit.complaints.contains("cut short") {
        let remark = "the capture stops in the middle of a packet, which is not read";
        each(Found::Loss(file.clone(), remark))
    } else if exit.is_success && !frame.contains('{') {
        Ok(())
    } else {
        Err(failed(exit.description))
    }
}

fn start(bytes: usize, options: &Options) -> std::io::Result<Tool> {
    let mut command = Command::new(&options.tshark);
    command.args(ARGUMENTS.split_whitespace());
    for (link_type, protocol) in LINK_TYPES {
        let row = format!(r#"uat:user_dlts:"{link_type}","{protocol}","0","","0","""#);
        command.args(["-o", &row]);
    }
    let limits = u32::try_from(1 + bytes / BYTES_PER_TIME_LIMIT).unwrap_or(u32::MAX);
    Tool::start(&mut command, options.time_limit.saturating_mul(limits))
}

fn read_frame(file: &Location, json: &str, each: &mut Sink) -> Result<()> {
    let number = pattern!(r#""frame\.number": "([0-9]+)""#).captures(json);
    let at = file.at_line(number.and_then(|found| found[1].parse().ok()).unwrap_or(0));
    let json = json.trim_start_matches(['[', ',']);
    let mut tree = braces::message(&mut Cursor::new(at.clone(), json))
        .map_err(|error| at.error(format!("in tshark's JSON, {}", error.message())))?;
    place(&mut tree, &at);
    tshark::read(tree, each)
}
