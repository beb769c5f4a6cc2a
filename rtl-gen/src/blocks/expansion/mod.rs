//! Expansion: from a plan to its occasions, one a clock.
//!
//! The walker makes one step for each slot, nominal repetition or candidate. The slot maps are read
//! for each step, the counter keeps the steps that count, and the segmenter cuts them into runs.
//! Those four stall together while a step gives several runs; all after them runs freely.

mod collector;
mod counter;
mod invalid_pattern;
mod lost_symbols;
mod map_tables;
mod nominal_windows;
mod run_count;
mod segmenter;
mod sequencer;
mod set_counter;
mod slot_hop;
mod slot_maps;
mod start_rule;
#[cfg(test)]
mod tests;
mod walker;
mod window_events;
mod windows;

use self::collector::Collector;
pub(crate) use self::collector::Walked;
use self::counter::SlotCounter;
use self::segmenter::Segmenter;
use self::sequencer::Sequencer;
use self::slot_maps::SlotMaps;
use self::walker::Walker;
use self::windows::Windows;
use super::items::{Plan, SlotNumber};
use super::parts::{Fifo, TableWrite, build};
use crate::Parameters;
use pusch_hdl::prelude::*;

record! {
    /// What an occasion takes from its slot.
    struct SlotAttributes {
        number: SlotNumber,
        /// Inter-slot hopping uses the second hop here.
        second_hop: Bit,
        /// The nominal DM-RS bundling window.
        window: Bits<5>,
        /// The slots since Ks. A window is at most 32 slots long, so this may wrap.
        distance: Bits<5>,
        /// The symbols in which the UE may have to receive.
        receiving: Bits<14>,
    }
}

/// Walks plans in order, and queues what they give.
#[derive(LogicBlock)]
pub(crate) struct Expansion {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub write: Signal<In, TableWrite>,
    pub push: Signal<In, Bit>,
    pub plan: Signal<In, Plan>,
    pub valid: Signal<Out, Bit>,
    pub walked: Signal<Out, Walked>,
    pub pop: Signal<In, Bit>,
    advance: Signal<Local, Bit>,
    plans: Fifo<Plan, 9>,
    walker: Walker,
    slot_maps: SlotMaps,
    counter: SlotCounter,
    segmenter: Segmenter,
    sequencer: Sequencer,
    windows: Windows,
    collector: Collector,
}

impl Expansion {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            plans: Fifo::new(Ram::new(512)),
            slot_maps: SlotMaps::new(parameters),
            segmenter: Segmenter::new(),
            sequencer: Sequencer::new(),
            collector: Collector::new(),
            ..clock, rst, write, push, plan, valid, walked, pop, advance, walker, counter, windows
        }
    }
}

impl Logic for Expansion {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module expansion: from a plan to its occasions, one a clock");
        clock!(
            self, clock, plans, walker, slot_maps, counter, segmenter, sequencer, windows,
            collector
        );
        self.advance.next = self.segmenter.advance.val();

        self.plans.rst.next = self.rst.val();
        self.plans.push.next = self.push.val();
        self.plans.tail.next = self.plan.val();
        self.plans.tentative.next = false;
        self.plans.retract.next = false;
        self.plans.pop.next = self.walker.takes.val();

        self.walker.rst.next = self.rst.val();
        self.walker.advance.next = self.advance.val();
        self.walker.valid.next = self.plans.valid.val();
        self.walker.plan.next = self.plans.head.val();
        self.walker.enough.next = self.counter.enough.val();

        self.slot_maps.write.next = self.write.val();
        self.slot_maps.advance.next = self.advance.val();
        self.slot_maps.enough.next = self.counter.enough.val();
        self.slot_maps.step.next = self.walker.step.val();

        self.counter.rst.next = self.rst.val();
        self.counter.advance.next = self.advance.val();
        self.counter.upcoming.next = self.slot_maps.upcoming.val();
        self.counter.mapped.next = self.slot_maps.mapped.val();

        self.segmenter.rst.next = self.rst.val();
        self.segmenter.room.next = self.collector.room.val();
        self.segmenter.counted.next = self.counter.counted.val();

        self.sequencer.run.next = self.segmenter.run.val();
        self.windows.given.next = self.sequencer.sequenced.val();

        self.collector.rst.next = self.rst.val();
        self.collector.given.next = self.windows.windowed.val();
        self.collector.pop.next = self.pop.val();
        self.valid.next = self.collector.valid.val();
        self.walked.next = self.collector.walked.val();
    }
}
