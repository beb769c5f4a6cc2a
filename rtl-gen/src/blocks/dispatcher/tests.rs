//! The filer, the store and the sweeper together, on one transport block.

use pusch_hdl::Bench;

use super::in_flight::InFlight;
use super::sweeper::Purpose;
use crate::Parameters;
use crate::blocks::items::Report;

/// Sweeps at a slot of frame 0, and returns the repetitions that are listed, and how many drop.
fn sweep(block: &mut Bench<InFlight>, purpose: Purpose, slot: u64) -> (Vec<usize>, usize) {
    block.purpose.next = purpose;
    block.now.next.slot = slot.into();
    block.orders.next.sweep = true;
    block.tick();
    block.orders.next.sweep = false;
    let (mut listed, mut dropped) = (Vec::new(), 0);
    block.run_until(200, |block| {
        let report = block.listed.val();
        listed.extend(
            report
                .valid
                .then_some(report.occasion.transmission.nominal.index()),
        );
        dropped += usize::from(block.events.val().dropped);
        !block.sweeping.val()
    });
    (listed, dropped)
}

/// The free entries and pages.
fn room(block: &InFlight) -> (usize, usize) {
    let room = block.occupancy.val();
    (room.free_grants.index(), room.free_pages.index())
}

/// A store of 16 entries and 128 pages, holding one block with an occasion in each of these slots.
fn holding(slots: &[u64]) -> Bench<InFlight> {
    let mut parameters = Parameters::default();
    (parameters.grants, parameters.occasions) = (16, 512);
    let mut block = Bench::new(InFlight::new(&parameters), |block| &mut block.clock);
    block.room.next = true;
    block.running.next = true;
    sweep(&mut block, Purpose::FreeAll, 0);
    assert_eq!(room(&block), (16, 128));
    for (number, &slot) in slots.iter().enumerate() {
        let mut report = Report::default();
        (report.valid, report.occasion.present) = (true, true);
        (report.first, report.occasion.last) = (number == 0, number + 1 == slots.len());
        report.occasion.slot.slot = slot.into();
        report.occasion.transmission.nominal = (number as u64).into();
        block.resolved.next = report;
        block.tick();
    }
    block.resolved.next = Report::default();
    block.run(5);
    block
}

#[test]
fn each_slot_lists_its_own_occasions_and_frees_the_pages_behind_them() {
    let mut block = holding(&[1, 1, 3, 3, 3, 4]);
    assert_eq!(room(&block), (15, 126));
    let lists = [1, 2, 3].map(|slot| sweep(&mut block, Purpose::List, slot).0);
    assert_eq!(lists, [vec![0, 1], vec![], vec![2, 3, 4]]);
    assert_eq!(room(&block), (15, 127));
    assert_eq!(sweep(&mut block, Purpose::List, 4), (vec![5], 0));
    assert_eq!(room(&block), (16, 128));
}

#[test]
fn a_set_clock_drops_what_has_passed_and_a_release_drops_the_rest() {
    let mut block = holding(&[1, 1, 3, 3, 3, 4]);
    assert_eq!(sweep(&mut block, Purpose::DropPassed, 3), (vec![], 2));
    assert_eq!(sweep(&mut block, Purpose::Release, 3), (vec![], 4));
    assert_eq!(room(&block), (16, 128));
}
