//! The stored cells and UEs still give the stored register images, and the grants their records.

use std::collections::BTreeMap;
use std::fs;

use crate::common::{command, project_file, run};

/// Each released table: its address, its words, and the bits of a word that were not spare.
const TABLES: [(u32, u32, u32); 22] = [
    (0x04_0000, 1, 0x1fff_ffff),    // Cell
    (0x08_0000, 4, 0x0000_001f),    // Msg3Repetitions
    (0x0c_0000, 8, 0x0000_001f),    // Msg3Mcs
    (0x10_0000, 2048, 0x0fff_ffff), // TddMap
    (0x14_0000, 2048, 0x0fff_ffff), // SsbMap
    (0x18_0000, 1024, 0x0001_ffff), // CommonAllocations
    (0x1c_0000, 16, 0x1fff_ffff),   // MsgaTime
    (0x20_0000, 16, 0x003f_ffff),   // MsgaFrequency
    (0x40_0000, 80, 0xffff_ffff),   // Lists
    (0x44_0000, 80, 0xffff_ffff),   // BandwidthParts
    (0x48_0000, 64, 0xffff_ffff),   // Timing
    (0x4c_0000, 80, 0x3fff_ffff),   // SlotSettings
    (0x50_0000, 256, 0x7fff_ffff),  // FormatFrequency
    (0x54_0000, 256, 0x7fff_ffff),  // FormatProcedures
    (0x58_0000, 512, 0x0000_03ff),  // HopOffsets
    (0x5c_0000, 4096, 0x0000_0fff), // Rows01
    (0x60_0000, 8192, 0x003f_ffff), // Allocations
    (0x64_0000, 2048, 0x00ff_ffff), // ReportOffsets
    (0x68_0000, 512, 0x3fff_ffff),  // InvalidSymbols
    (0x80_0000, 128, 0xffff_ffff),  // ConfiguredProcedures
    (0x84_0000, 128, 0x0fff_ffff),  // ConfiguredPeriods
    (0x88_0000, 128, 0x1fff_ffff),  // ConfiguredRepetitions
];

/// The actions of a step of format 1.
const WRITE: &str = "2_";
const GRANT: &str = "4_";
const COMMAND: &str = "5_";

/// What the writes of a stimulus leave in the released bits of the released tables, by address.
fn image(stimulus: &str) -> BTreeMap<u32, u32> {
    let writes = stimulus.lines().filter(|step| step.starts_with(WRITE));
    let released = writes.filter_map(|step| {
        let mut words = step.rsplit('_').map(|word| u32::from_str_radix(word, 16));
        let (word, address) = (words.next()?.unwrap(), words.next()?.unwrap());
        let (.., mask) = TABLES
            .iter()
            .find(|(start, words, _)| (*start..start + 4 * words).contains(&address))?;
        Some((address, word & mask))
    });
    released.collect()
}

fn records(stimulus: &str) -> Vec<&str> {
    let is_record = |step: &&str| step.starts_with(GRANT) || step.starts_with(COMMAND);
    stimulus.lines().filter(is_record).collect()
}

fn assert_stimulus_is_the_stored_one(name: &str, range: &str) {
    let folder = format!("{}/release-{name}", env!("CARGO_TARGET_TMPDIR"));
    let arguments = format!("vectors tests/release/core/{name}.yaml {range} --out");
    run(command(&arguments).arg(&folder), "").exits(0);
    let fresh = fs::read_to_string(folder + "/stimulus.hex").unwrap();
    let stored = project_file(&format!("tests/release/core/{name}/stimulus.hex"));

    let (mut fresh_image, stored_image) = (image(&fresh), image(&stored));
    assert!(!stored_image.is_empty());
    for (address, word) in stored_image {
        assert_eq!(
            fresh_image.remove(&address),
            Some(word),
            "at {address:#08x}"
        );
    }
    fresh_image.retain(|_, word| *word != 0);
    assert!(fresh_image.is_empty(), "also written: {fresh_image:x?}");
    assert_eq!(records(&fresh), records(&stored));
}

#[test]
fn grants_give_the_stored_stimulus() {
    assert_stimulus_is_the_stored_one("grants", "");
}

#[test]
fn slots_give_the_stored_stimulus() {
    assert_stimulus_is_the_stored_one("slots", "--from 1023.4 --to 0.9");
}
