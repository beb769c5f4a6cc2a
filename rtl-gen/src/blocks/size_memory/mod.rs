//! HARQ processes [214 6.1], and what a retransmission inherits: with a reserved MCS the size
//! [214 6.1.4.2], and with any the base graph [212 6.2.2].

mod ledger;

use self::ledger::{Posting, Remembered, SizeLedger};
use super::expansion::Walked;
use super::items::{Erasure, Fault, Report, Resolved, SizeKey, SizeOrigin, Sizing};
use super::parts::build;
use super::size_table::first_rows_of_sizes;
use crate::Parameters;
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    struct Sizes {
        report: Report,
        sizing: Sizing,
        fault: Fault,
        /// The MCS index is not reserved.
        ordinary: Bit,
        /// The first row of the size table that has its own size.
        size: Bits<10>,
        /// With an ordinary MCS, it may send an earlier block again.
        may_repeat: Bit,
        /// It may continue the block of a RAR or MsgA.
        follows_random_access: Bit,
        /// It may continue the block of its entry in `others`.
        reads_other: Bit,
    }
}

/// Five clocks from an occasion and its PUSCH to their report. Even the very next grant finds the
/// PUSCH's size.
#[derive(LogicBlock)]
pub(crate) struct SizeMemory {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub erasure: Signal<In, Erasure>,
    pub valid: Signal<In, Bit>,
    pub walked: Signal<In, Walked>,
    pub resolved: Signal<In, Resolved>,
    pub report: Signal<Out, Report>,
    s1: DFF<Sizes>,
    s2: DFF<Sizes>,
    s5: DFF<Report>,
    /// The size of the earlier block, and whether the PUSCH takes it from each memory.
    earlier5: DFF<SizeKey>,
    from_process5: DFF<Bit>,
    from_other5: DFF<Bit>,
    at_first: DFF<Bit>,
    next_process: DFF<Bits<5>>,
    sizing: Signal<Local, Sizing>,
    harq_id: Signal<Local, Bits<5>>,
    dropped: Signal<Local, Bit>,
    activation: Signal<Local, Bit>,
    accepted: Signal<Local, Bit>,
    remembers: Signal<Local, Bit>,
    posting: Signal<Local, Posting>,
    other_address: Signal<Local, Bits<14>>,
    own: Signal<Local, Sizes>,
    in_process: Signal<Local, Bit>,
    in_other: Signal<Local, Bit>,
    earlier: Signal<Local, Remembered>,
    size: Signal<Local, SizeKey>,
    s4: Delay<Sizes>,
    first_rows: Table<Bits<10>, 10>,
    /// By UE and HARQ process.
    processes: SizeLedger,
    /// By configured grant, and from 512 on by context for Msg3.
    others: SizeLedger,
}

impl SizeMemory {
    pub fn new(parameters: &Parameters) -> Self {
        let first_rows = first_rows_of_sizes();
        build! {
            s4: Delay::new(2),
            first_rows: Table::new("first_size_rows", |row| first_rows[row]),
            processes: SizeLedger::new(32 * parameters.ues),
            others: SizeLedger::new(1024),
            ..clock, rst, erasure, valid, walked, resolved, report, s1, s2, s5, earlier5,
            from_process5, from_other5, at_first, next_process, sizing, harq_id, dropped, activation,
            accepted, remembers, posting, other_address, own, in_process, in_other, earlier, size
        }
    }
}

impl Logic for SizeMemory {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module size_memory: HARQ processes, and what a retransmission inherits");
        dff_setup!(self, clock, s1, s2, s5, at_first, next_process);
        dff_setup!(self, clock, earlier5, from_process5, from_other5);
        clock!(self, clock, s4, processes, others);

        comment!("Clock 1: join the occasion to its PUSCH.");
        self.s1.d.next = bits_zero::<Sizes>(0);
        self.s1.d.next.report.valid = self.valid.val();
        self.s1.d.next.report.first = self.at_first.q.val();
        self.s1.d.next.report.grant_last = self.resolved.val().grant_last;
        self.s1.d.next.report.refusal = self.resolved.val().refusal;
        self.s1.d.next.report.release = self.resolved.val().release;
        self.s1.d.next.report.has_block = true;
        self.s1.d.next.report.occasion = self.walked.val().occasion;
        self.s1.d.next.report.shared = self.resolved.val().shared;
        self.s1.d.next.report.dispatch = self.resolved.val().dispatch;
        self.s1.d.next.sizing = self.resolved.val().sizing;
        self.s1.d.next.fault = self.walked.val().fault;
        self.s1.d.next.ordinary = self.resolved.val().shared.modulation.target_code_rate.any();
        if self.valid.val() {
            self.at_first.d.next = self.walked.val().occasion.last;
        }

        comment!(
            "Clock 2: in a row of several, each PUSCH that is not dropped takes the next process."
        );
        self.sizing.next = self.s1.q.val().sizing;
        self.harq_id.next = self.sizing.val().harq;
        if self.s1.q.val().report.shared.source.pusch.any() {
            self.harq_id.next = self.next_process.q.val();
        }
        self.dropped.next = self.sizing.val().several
            & self.s1.q.val().report.occasion.present
            & (self.s1.q.val().report.occasion.omitted != Omission::None);
        if self.s1.q.val().report.valid & self.s1.q.val().report.occasion.last {
            self.next_process.d.next = (self.harq_id.val() + !self.dropped.val())
                & ((bits_from::<5>(self.sizing.val().harq_processes_32) << 4) | 15);
        }
        self.activation.next = self.sizing.val().origin == SizeOrigin::Activation;
        self.s2.d.next = self.s1.q.val();
        self.s2.d.next.sizing.has_block =
            self.sizing.val().has_block & (self.s1.q.val().ordinary | !self.dropped.val());
        self.s2.d.next.report.harq.new_data_indicator = self.sizing.val().ndi;
        if self.sizing.val().has_block & !self.dropped.val() & !self.activation.val() {
            self.s2.d.next.report.harq.has_process = true;
            self.s2.d.next.report.harq.harq_process_id = self.harq_id.val();
        }
        if self.s1.q.val().report.refusal == Refusal::None {
            match self.s1.q.val().fault {
                Fault::None => {}
                Fault::NoAvailableSlot => self.s2.d.next.report.refusal = Refusal::NoAvailableSlot,
                Fault::InvalidCsiRepetition => {
                    self.s2.d.next.report.refusal = Refusal::InvalidCsiRepetition
                }
                Fault::RepetitionWithoutDmrs => {
                    self.s2.d.next.report.refusal = Refusal::RepetitionWithoutDmrs
                }
            }
        }

        comment!(
            "Only an accepted block with an ordinary MCS is remembered. A new owner forgets in any case."
        );
        self.accepted.next = (self.s1.q.val().report.refusal == Refusal::None)
            & (self.s1.q.val().fault == Fault::None)
            & self.s1.q.val().ordinary;
        self.remembers.next = self.s1.q.val().report.valid
            & self.accepted.val()
            & self.sizing.val().has_block
            & !self.dropped.val();
        self.first_rows.index.next = self.sizing.val().key.row;
        self.posting.next.writes =
            self.remembers.val() & self.sizing.val().connected & !self.activation.val();
        self.posting.next.address = (self.s1.q.val().report.shared.source.ue.get_bits::<14>(0)
            << 5)
            | self.harq_id.val().get_bits::<14>(0);
        self.posting.next.entry.size = self.first_rows.value.val();
        self.posting.next.entry.graph_1 = false;
        self.posting.next.entry.origin = self.sizing.val().origin;
        self.processes.address.next = self.posting.val().address;
        self.processes.posting.next = self.posting.val();

        self.other_address.next = self.s1.q.val().report.shared.source.ue.get_bits::<14>(0) | 512;
        if self.sizing.val().connected {
            self.other_address.next = self.sizing.val().configuration.get_bits::<14>(0);
        }
        self.others.address.next = self.other_address.val();
        self.others.posting.next = self.posting.val();
        self.others.posting.next.address = self.other_address.val();
        self.others.posting.next.writes = (self.remembers.val()
            & (!self.sizing.val().connected | self.activation.val()))
            | (self.s1.q.val().report.valid & self.sizing.val().new_owner);
        if !self.accepted.val() {
            self.others.posting.next.entry.origin = SizeOrigin::None;
        }
        if self.erasure.val().erases_process {
            self.processes.posting.next.writes = true;
            self.processes.posting.next.address = self.erasure.val().process;
            self.processes.posting.next.entry.origin = SizeOrigin::None;
        }
        if self.erasure.val().erases_other {
            self.others.posting.next.writes = true;
            self.others.posting.next.address = self.erasure.val().other.get_bits::<14>(0);
            self.others.posting.next.entry.origin = SizeOrigin::None;
        }

        comment!(
            "A RAR or MsgA starts a block [321 5.4.2.1], as does a C-RNTI with a code rate after one."
        );
        self.s2.d.next.size = self.first_rows.value.val();
        self.s2.d.next.sizing.key.high_rate =
            self.sizing.val().key.high_rate | self.sizing.val().key.row.get_bit(9);
        self.s2.d.next.may_repeat =
            !self.dropped.val() & (self.sizing.val().origin != SizeOrigin::RandomAccess);
        self.s2.d.next.follows_random_access = (self.sizing.val().origin
            == SizeOrigin::Msg3Retransmission)
            | (!self.s1.q.val().ordinary
                & ((self.sizing.val().origin == SizeOrigin::RandomAccess)
                    | (self.sizing.val().origin == SizeOrigin::Ndi0)
                    | (self.sizing.val().origin == SizeOrigin::Ndi1)));
        self.s2.d.next.reads_other = !self.sizing.val().new_owner
            & (!self.sizing.val().connected
                | (self.sizing.val().has_configuration
                    & (self.sizing.val().origin == SizeOrigin::Retransmission)));
        self.s4.d.next = self.s2.q.val();

        comment!(
            "Clock 5: the block that the PUSCH can continue, which one of another NDI is not."
        );
        self.own.next = self.s4.q.val();
        self.in_process.next = self.own.val().sizing.connected
            & (self.processes.earlier.val().origin != SizeOrigin::None)
            & ((self.processes.earlier.val().origin == self.own.val().sizing.origin)
                | (self.own.val().follows_random_access
                    & ((self.processes.earlier.val().origin == SizeOrigin::RandomAccess)
                        | (self.processes.earlier.val().origin
                            == SizeOrigin::Msg3Retransmission))));
        self.in_other.next =
            self.own.val().reads_other & (self.others.earlier.val().origin != SizeOrigin::None);
        self.earlier.next = self.others.earlier.val();
        if self.in_process.val() {
            self.earlier.next = self.processes.earlier.val();
        }

        comment!("A reserved MCS does continue it, and an ordinary one if the size is the same.");
        self.from_process5.d.next = self.in_process.val()
            & (!self.own.val().ordinary
                | (self.own.val().may_repeat
                    & (self.processes.earlier.val().size == self.own.val().size)));
        self.from_other5.d.next = self.in_other.val()
            & !self.in_process.val()
            & (!self.own.val().ordinary
                | (self.own.val().may_repeat
                    & (self.others.earlier.val().size == self.own.val().size)));
        self.s5.d.next = self.own.val().report;
        self.s5.d.next.has_size = self.own.val().sizing.has_block;
        self.s5.d.next.size = self.own.val().sizing.key;
        if !self.own.val().ordinary
            & self.own.val().sizing.has_block
            & !self.in_process.val()
            & !self.in_other.val()
            & !self.own.val().report.release
            & (self.own.val().report.refusal == Refusal::None)
        {
            self.s5.d.next.refusal = Refusal::NoEarlierSize;
        }

        comment!("A large size with base graph 1 has its row in the size table's upper half.");
        self.earlier5.d.next.row = self.earlier.val().size;
        self.earlier5.d.next.high_rate = self.earlier.val().graph_1;
        if self.earlier.val().graph_1 & (self.earlier.val().size.get_bits::<2>(8) == 1) {
            self.earlier5.d.next.row = self.earlier.val().size ^ 0x300;
        }

        comment!("The first occasion decides: a size may be erased before the last has come.");
        if !(self.own.val().report.valid & self.own.val().report.first) {
            self.s5.d.next.refusal = self.s5.q.val().refusal;
            self.from_process5.d.next = self.from_process5.q.val();
            self.from_other5.d.next = self.from_other5.q.val();
            self.earlier5.d.next = self.earlier5.q.val();
        }

        comment!("Clock 6: the size, and its base graph for the memories.");
        self.size.next = self.s5.q.val().size;
        if self.from_process5.q.val() | self.from_other5.q.val() {
            self.size.next = self.earlier5.q.val();
        }
        self.processes.graph_1.next = self.size.val().high_rate;
        self.others.graph_1.next = self.size.val().high_rate;
        self.report.next = self.s5.q.val();
        self.report.next.size = self.size.val();

        if self.rst.val() {
            self.at_first.d.next = true;
        }
    }
}
