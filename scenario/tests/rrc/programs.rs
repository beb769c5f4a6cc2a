//! Captures through tshark, and a Python or a tshark that misbehaves.

use super::*;

/// DL-CCCH-Message: an RRCSetup whose `pusch-Config` has only `resourceAllocation`.
const SETUP: &[u8] = b"\x20\x00\x24\x10\x04\x02\x00\x40\x44\x00\x00\x40";

/// DL-DCCH-Message: an RRCReconfiguration that adds `mcs-Table qam256`.
const TO_QAM256: &[u8] = b"\x02\x0c\x00\x48\x20\x08\x04\x00\x80\x88\x01\x00\x80";

/// A downlink MAC PDU of one SDU, in Wireshark's framing over UDP.
fn mac_frame(rnti: u8, lcid: u8, sdu: &[u8]) -> Vec<u8> {
    let context = [1, 1, 3, 2, 0, rnti, 1];
    let payload = [&b"mac-nr"[..], &context, &[lcid, sdu.len() as u8], sdu].concat();
    let udp = [0xbe, 0xef, 0xde, 0xad, 0, 8 + payload.len() as u8, 0, 0];
    [&udp[..], &payload].concat()
}

/// A pcapng file of link type 149.
fn pcapng(frames: &[Vec<u8>]) -> Vec<u8> {
    let block = |kind: u32, words: &[u32], data: &[u8]| {
        let mut body: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
        body.extend(data);
        body.resize(body.len().next_multiple_of(4), 0);
        let length = (body.len() as u32 + 12).to_le_bytes();
        [&kind.to_le_bytes()[..], &length, &body, &length].concat()
    };
    let mut file = block(0x0a0d_0d0a, &[0x1a2b_3c4d, 1, !0, !0], &[]);
    file.extend(block(1, &[149, 0], &[]));
    for frame in frames {
        let length = frame.len() as u32;
        file.extend(block(6, &[0, 0, 0, length, length], frame));
    }
    file
}

fn read_bytes(options: &Options, bytes: &[u8]) -> Result<Dumps> {
    Dumps::read([Source::from_dump_bytes("dump", bytes.to_vec())], options)
}

#[test]
#[ignore = "needs tshark"]
fn a_mac_capture_gives_each_rnti_its_messages_and_numbers_its_frames() {
    let in_rlc_and_pdcp = [&[0x80, 0, 0, 0], TO_QAM256, &[0; 4]].concat();
    let capture = pcapng(&[
        mac_frame(17, 0, SETUP),
        mac_frame(18, 0, SETUP),
        mac_frame(17, 1, &in_rlc_and_pdcp),
        mac_frame(18, 0, SETUP),
    ]);
    let dumps = read_bytes(&without_codec(), &capture).unwrap();
    assert_eq!(tables(&dumps), "17 qam256, 18 qam64");
    assert_noted(&dumps, "dump:4: a connection starts here");
    let error = read_bytes(&without_codec(), &pcapng(&[])).unwrap_err();
    assert!(error.message().contains("that tshark finds"), "{error}");
}

#[test]
#[cfg(unix)]
fn a_program_that_hangs_crashes_or_floods_is_named_as_such() {
    use std::os::unix::fs::PermissionsExt;
    use std::time::Duration;

    let script = format!(
        "{}/misbehaving-{}",
        env!("CARGO_TARGET_TMPDIR"),
        std::process::id()
    );
    let flood = "exec head -c 20000000 /dev/zero";
    let crash = "echo MemoryError >&2; exit 9";
    let (hex, capture) = (b"010890".to_vec(), pcapng(&[]));
    for (body, input, words) in [
        ("exec sleep 60", &hex, "within the time limit"),
        ("echo ready; exec sleep 60", &hex, "within the time limit"),
        ("exec sleep 60", &capture, "within the time limit"),
        (crash, &hex, "9, after printing `MemoryError`"),
        (
            "echo ready; read x; kill -SEGV $$",
            &hex,
            "ended with signal",
        ),
        (crash, &capture, "9, after printing `MemoryError`"),
        (flood, &hex, "longer than the limit"),
        (flood, &capture, "longer than the limit"),
        ("echo hello", &hex, "`hello` in place of an answer"),
        ("echo missing", &hex, "pip install pycrate"),
    ] {
        // A file that this process had open for writing could still be so in a child of another test.
        let mut write = std::process::Command::new("sh");
        write.args([
            "-c",
            r#"printf '#!/bin/sh\n%s\n' "$0" > "$1""#,
            body,
            &script,
        ]);
        assert!(write.status().unwrap().success());
        std::fs::set_permissions(&script, PermissionsExt::from_mode(0o700)).unwrap();
        let mut options = Options::default();
        (options.python, options.tshark) = (script.clone().into(), script.clone().into());
        if body.contains("sleep") {
            options.time_limit = Duration::from_millis(100);
        }
        let error = read_bytes(&options, input).unwrap_err().to_string();
        assert!(error.contains(words), "{body}: {error}");
        assert_eq!(error.contains("install"), body == "echo missing", "{error}");
    }
    std::fs::remove_file(script).unwrap();
}
