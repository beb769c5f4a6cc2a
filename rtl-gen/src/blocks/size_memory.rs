//! HARQ processes [214 6.1], and the sizes that a reserved MCS inherits [214 6.1.4.2].

use super::expansion::Walked;
use super::items::{Erasure, Fault, Report, Resolved, SizeKey, SizeOrigin, Sizing};
use super::parts::build;
use crate::Parameters;
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    struct Remembered {
        key: SizeKey,
        origin: SizeOrigin,
    }

    struct Sizes {
        report: Report,
        sizing: Sizing,
        fault: Fault,
        /// The MCS index is not reserved.
        ordinary: Bit,
    }

    /// One clock's use of a memory. A PUSCH reads or writes, never both.
    struct Access {
        writes: Bit,
        address: Bits<14>,
        entry: Remembered,
    }
}

/// Five clocks from an occasion and its PUSCH to their report.
///
/// A PUSCH writes its size at the clock at which one with a reserved MCS would read, so even the
/// very next grant finds it, with no bypass.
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
    at_first: DFF<Bit>,
    next_process: DFF<Bits<5>>,
    process_access: DFF<Access>,
    other_access: DFF<Access>,
    sizing: Signal<Local, Sizing>,
    harq_id: Signal<Local, Bits<5>>,
    dropped: Signal<Local, Bit>,
    activation: Signal<Local, Bit>,
    accepted: Signal<Local, Bit>,
    remembers: Signal<Local, Bit>,
    earlier: Signal<Local, Remembered>,
    inherits: Signal<Local, Bit>,
    s4: Delay<Sizes>,
    /// By UE and HARQ process.
    processes: Ram<Remembered, 14>,
    /// By configured grant, and from 512 on by context for Msg3.
    others: Ram<Remembered, 14>,
}

impl SizeMemory {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            s4: Delay::new(2),
            processes: Ram::new(32 * parameters.ues),
            others: Ram::new(1024),
            ..clock, rst, erasure, valid, walked, resolved, report, s1, s2, s5, at_first,
            next_process, process_access, other_access, sizing, harq_id, dropped, activation,
            accepted, remembers, earlier, inherits
        }
    }
}

impl Logic for SizeMemory {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module size_memory: HARQ processes, and the sizes that a reserved MCS inherits");
        dff_setup!(
            self,
            clock,
            s1,
            s2,
            s5,
            at_first,
            next_process,
            process_access,
            other_access
        );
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
        self.process_access.d.next.writes =
            self.remembers.val() & self.sizing.val().connected & !self.activation.val();
        self.process_access.d.next.address =
            (self.s1.q.val().report.shared.source.ue.get_bits::<14>(0) << 5)
                | self.harq_id.val().get_bits::<14>(0);
        self.process_access.d.next.entry.key = self.sizing.val().key;
        self.process_access.d.next.entry.origin = self.sizing.val().origin;
        self.other_access.d.next.writes = (self.remembers.val()
            & (!self.sizing.val().connected | self.activation.val()))
            | (self.s1.q.val().report.valid & self.sizing.val().new_owner);
        self.other_access.d.next.address =
            self.s1.q.val().report.shared.source.ue.get_bits::<14>(0) | 512;
        if self.sizing.val().connected {
            self.other_access.d.next.address = self.sizing.val().configuration.get_bits::<14>(0);
        }
        self.other_access.d.next.entry.key = self.sizing.val().key;
        self.other_access.d.next.entry.origin = SizeOrigin::None;
        if self.accepted.val() {
            self.other_access.d.next.entry.origin = self.sizing.val().origin;
        }
        if self.erasure.val().erases_process {
            self.process_access.d.next.writes = true;
            self.process_access.d.next.address = self.erasure.val().process;
            self.process_access.d.next.entry.origin = SizeOrigin::None;
        }
        if self.erasure.val().erases_other {
            self.other_access.d.next.writes = true;
            self.other_access.d.next.address = self.erasure.val().other.get_bits::<14>(0);
            self.other_access.d.next.entry.origin = SizeOrigin::None;
        }

        comment!("Clocks 3 and 4: the memories.");
        self.processes.write_enable.next = self.process_access.q.val().writes;
        self.processes.write_address.next = self.process_access.q.val().address;
        self.processes.write_data.next = self.process_access.q.val().entry;
        self.processes.read_enable.next = true;
        self.processes.output_enable.next = true;
        self.processes.read_address.next = self.process_access.q.val().address;
        self.others.write_enable.next = self.other_access.q.val().writes;
        self.others.write_address.next = self.other_access.q.val().address;
        self.others.write_data.next = self.other_access.q.val().entry;
        self.others.read_enable.next = true;
        self.others.output_enable.next = true;
        self.others.read_address.next = self.other_access.q.val().address;
        self.s4.d.next = self.s2.q.val();

        comment!(
            "Clock 5: a reserved MCS inherits from the same transport block, which another NDI is not."
        );
        self.earlier.next = self.others.read_data.val();
        self.inherits.next =
            (self.earlier.val().origin != SizeOrigin::None) & !self.s4.q.val().sizing.new_owner;
        if self.s4.q.val().sizing.connected {
            self.inherits.next = self.inherits.val()
                & self.s4.q.val().sizing.has_configuration
                & (self.s4.q.val().sizing.origin == SizeOrigin::Retransmission);
            if (self.processes.read_data.val().origin != SizeOrigin::None)
                & ((self.processes.read_data.val().origin == self.s4.q.val().sizing.origin)
                    | ((self.processes.read_data.val().origin == SizeOrigin::RandomAccess)
                        & ((self.s4.q.val().sizing.origin == SizeOrigin::Ndi0)
                            | (self.s4.q.val().sizing.origin == SizeOrigin::Ndi1))))
            {
                self.earlier.next = self.processes.read_data.val();
                self.inherits.next = true;
            }
        }
        self.s5.d.next = self.s4.q.val().report;
        self.s5.d.next.has_size = self.s4.q.val().sizing.has_block;
        self.s5.d.next.size = self.s4.q.val().sizing.key;
        if !self.s4.q.val().ordinary {
            self.s5.d.next.size = self.earlier.val().key;
            if self.s4.q.val().sizing.has_block
                & !self.inherits.val()
                & !self.s4.q.val().report.release
                & (self.s4.q.val().report.refusal == Refusal::None)
            {
                self.s5.d.next.refusal = Refusal::NoEarlierSize;
            }
        }
        self.report.next = self.s5.q.val();

        if self.rst.val() {
            self.at_first.d.next = true;
        }
    }
}
