//! The walk's blocks, each alone, on worked examples of TS 38.214 6.1.2.1 and 6.1.7.

use pusch_hdl::Bench;

use super::counter::Counted;
use super::segmenter::Segmenter;
use super::sequencer::Sequenced;
use super::walker::Walker;
use super::windows::Windows;
use crate::blocks::items::Plan;
use crate::layout::Omission;

#[test]
fn nominal_repetitions_lie_back_to_back_across_the_end_of_a_frame() {
    // Four times 7 symbols, from symbol 10 of slot 100.19 at 30 kHz.
    let mut plan = Plan::default();
    (plan.slot.sfn, plan.slot.slot) = (100.into(), 19.into());
    (plan.start, plan.length, plan.crosses) = (10.into(), 7.into(), true);
    (plan.later_steps, plan.rules.slots.numerology) = (4.into(), 1.into());
    plan.rules.sequence.type_b = true;
    let mut walker = Bench::new(Walker::default(), |walker| &mut walker.clock);
    walker.rst.next = true;
    walker.tick();
    walker.rst.next = false;
    walker.advance.next = true;
    walker.valid.next = true;
    walker.plan.next = plan;
    walker.tick();
    // The first step only reads the slot in which the first repetition starts.
    assert!(walker.step.val().idle);

    let steps = [(); 4].map(|()| {
        walker.tick();
        let step = walker.step.val();
        let slot = (step.slot.sfn.index(), step.slot.slot.index());
        let symbols = (step.start.index(), step.end.index());
        (slot, symbols, step.straddles, step.last)
    });
    let worked = [
        ((101, 0), (10, 3), true, false),
        ((101, 0), (3, 10), false, false),
        ((101, 1), (10, 3), true, false),
        ((101, 1), (3, 10), false, true),
    ];
    assert_eq!(steps, worked);
}

#[test]
fn a_slot_boundary_and_invalid_symbols_cut_a_repetition() {
    // Symbols 10 to 13 of slot 4, where 12 is invalid, and 0 to 2 of slot 5, where 1 is.
    let step = |slot: u64, head: u64, tail: u64, invalid_symbol: u64| {
        let mut step = Counted {
            valid: true,
            head: head.into(),
            tail: tail.into(),
            invalid: (1_u64 << invalid_symbol).into(),
            ..Counted::default()
        };
        step.slot.number.slot = slot.into();
        step
    };
    let mut segmenter = Bench::new(Segmenter::new(), |segmenter| &mut segmenter.clock);
    segmenter.room.next = true;
    segmenter.tick();
    let (mut steps, mut runs) = (vec![step(5, 0x3c00, 0x7, 1), step(4, 0, 0, 12)], Vec::new());
    let mut stalls = 0;
    for _ in 0..12 {
        segmenter.counted.next = steps.pop().unwrap_or_default();
        segmenter.tick();
        stalls += usize::from(!segmenter.advance.val());
        let run = segmenter.run.val();
        if run.valid && run.present {
            let slot = run.slot.number.slot.index();
            runs.push((slot, run.first_symbol.index(), run.last_symbol.index()));
        }
    }
    assert_eq!(runs, [(4, 10, 11), (4, 13, 13), (5, 0, 0), (5, 2, 2)]);
    // Each run after the first holds up the walk for a clock.
    assert_eq!(stalls, 3);
}

#[test]
fn a_dropped_slot_and_a_nominal_window_each_open_an_actual_one() {
    // Six whole slots in nominal windows of four. The third is downlink.
    let mut windows = Bench::new(Windows::default(), |windows| &mut windows.clock);
    let mut found = Vec::new();
    for slot in 0..6 + 3_u64 {
        let mut item = Sequenced::default();
        (item.run.valid, item.occasion.present) = (slot < 6, slot < 6);
        (item.run.first, item.restarts) = (slot == 0, slot == 0);
        (item.run.last_symbol, item.run.rules.bundling) = (13.into(), true);
        (item.run.slot.distance, item.run.slot.window) = (slot.into(), (slot / 4).into());
        if slot == 2 {
            item.occasion.omitted = Omission::Downlink;
        }
        windows.given.next = item;
        windows.tick();
        let occasion = windows.windowed.val().occasion;
        if occasion.present {
            let window = occasion.window;
            found.push(window.bundled.then_some(window.number.index()));
        }
    }
    assert_eq!(found, [Some(0), Some(0), None, Some(1), Some(2), Some(2)]);
}
