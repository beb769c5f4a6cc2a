//! The HARQ process of a configured bundle [321 5.4.1].

use super::slot_count::SlotCount;
use crate::blocks::items::SlotNumber;
use crate::layout::ConfiguredPeriod;
use pusch_hdl::prelude::*;

/// floor(symbol count / period) mod nrofHARQ-Processes + offset, by long division, a bit a clock.
/// The inputs must have settled five clocks before `start`, and stay until `done`.
#[derive(LogicBlock, Default)]
pub(super) struct HarqProcess {
    pub clock: Signal<In, Clock>,
    pub start: Signal<In, Bit>,
    pub numerology: Signal<In, Bits<2>>,
    pub extended_cp: Signal<In, Bit>,
    pub slot: Signal<In, SlotNumber>,
    pub symbol: Signal<In, Bits<4>>,
    pub period: Signal<In, ConfiguredPeriod>,
    pub done: Signal<Out, Bit>,
    pub harq_id: Signal<Out, Bits<5>>,
    /// The symbols before the slot, in twos.
    pairs: DFF<Bits<20>>,
    /// The dividend's bits leave at the top.
    digits: DFF<Bits<21>>,
    divisor: DFF<Bits<13>>,
    remainder: DFF<Bits<13>>,
    quotient_bit: DFF<Bit>,
    /// The quotient so far, modulo the number of processes.
    residue: DFF<Bits<6>>,
    steps_left: DFF<Bits<5>>,
    finished: DFF<Bit>,
    result: DFF<Bits<5>>,
    slots: Signal<Local, Bits<20>>,
    partial: Signal<Local, Bits<15>>,
    difference: Signal<Local, Bits<15>>,
    doubled: Signal<Local, Bits<7>>,
    reduced: Signal<Local, Bits<7>>,
    slot_count: SlotCount,
}

impl Logic for HarqProcess {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module harq_process: the HARQ process of a configured bundle");
        dff_setup!(
            self,
            clock,
            pairs,
            digits,
            divisor,
            remainder,
            quotient_bit,
            residue
        );
        dff_setup!(self, clock, steps_left, finished, result);
        clock!(self, clock, slot_count);

        self.slot_count.numerology.next = self.numerology.val();
        self.slot_count.frames.next = self.slot.val().sfn.get_bits::<17>(0);
        self.slot_count.slots.next = self.slot.val().slot.get_bits::<17>(0);
        self.slots.next = self.slot_count.count.val().get_bits::<20>(0);
        self.pairs.d.next =
            (self.slots.val() << 3) - (self.slots.val() << bits_from::<1>(self.extended_cp.val()));

        comment!(
            "One step of the division, and of the remainder of its quotient, which is one clock behind."
        );
        self.partial.next = (self.remainder.q.val().get_bits::<15>(0) << 1)
            | self.digits.q.val().get_bits::<15>(20);
        self.difference.next = self.partial.val() - self.divisor.q.val().get_bits::<15>(0);
        self.doubled.next = (self.residue.q.val().get_bits::<7>(0) << 1)
            | bits_from::<7>(self.quotient_bit.q.val());
        self.reduced.next = self.doubled.val() - self.period.val().harq_processes.get_bits::<7>(0);
        self.finished.d.next = !self.steps_left.q.val().any();
        self.result.d.next = self.residue.q.val().get_bits::<5>(0) + self.period.val().harq_offset;
        if self.start.val() {
            comment!("A period of whole slots divides the count of slots just as well.");
            self.digits.d.next = self.slots.val().get_bits::<21>(0);
            self.divisor.d.next = self.period.val().slots;
            if self.period.val().symbols.any() {
                self.digits.d.next = (self.pairs.q.val().get_bits::<21>(0) << 1)
                    + self.symbol.val().get_bits::<21>(0);
                self.divisor.d.next = self.period.val().symbols.get_bits::<13>(0);
            }
            self.remainder.d.next = 0.into();
            self.quotient_bit.d.next = false;
            self.residue.d.next = 0.into();
            self.steps_left.d.next = 22.into();
            self.finished.d.next = false;
        } else if self.steps_left.q.val().any() {
            self.steps_left.d.next = self.steps_left.q.val() - 1;
            self.digits.d.next = self.digits.q.val() << 1;
            self.quotient_bit.d.next = !self.difference.val().get_bit(14);
            self.remainder.d.next = self.difference.val().get_bits::<13>(0);
            if self.difference.val().get_bit(14) {
                self.remainder.d.next = self.partial.val().get_bits::<13>(0);
            }
            self.residue.d.next = self.reduced.val().get_bits::<6>(0);
            if self.reduced.val().get_bit(6) {
                self.residue.d.next = self.doubled.val().get_bits::<6>(0);
            }
        }
        self.done.next = self.finished.q.val();
        self.harq_id.next = self.result.q.val();
    }
}
