//! What the command says of a setting that it does not read, or that it refuses late.

mod common;

use common::{pusch, pusch_with};

#[test]
fn a_setting_that_is_not_read_gets_a_note_and_no_failure() {
    let scenario = "cell: {initialUplinkBWP: {size: 51, subcarrierSpacing: 30}}
ues: [{rnti: 1, bwp-InactivityTimer: ms20}]
grants: [{kind: dci0_1, rnti: 1, sfn: 0, slot: 0, tdra: 0, fdra: 0, mcs: 0}]";
    pusch_with("resolve -", scenario)
        .exits(0)
        .says(":2: `bwp-InactivityTimer` is not read");
}

#[test]
fn an_event_in_a_slot_that_the_frame_lacks_names_its_line() {
    for command in ["slots", "timeline"] {
        pusch(&format!("{command} tests/faults/event-slot.yaml --from 0.0 --to 1.0"))
            .exits(2)
            .says("event-slot.yaml:3: events[0].slot: is 13; allowed: 0 to 9, since slots are counted at 15 kHz");
    }
}
