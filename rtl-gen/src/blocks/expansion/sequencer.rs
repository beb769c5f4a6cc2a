//! What depends on an occasion's place in its bundle: the SRS resource set, the redundancy version,
//! the CSI report and whether a transport block may start [214 6.1.2.1, 6.1.2.3].

use super::segmenter::Run;
use super::set_counter::{Numbering, SetCounter};
use super::start_rule::StartRule;
use crate::blocks::dmrs_positions::fits_double_symbol;
use crate::blocks::items::{Fault, Occasion};
use crate::blocks::parts::build;
use crate::layout::Omission;
use pusch_hdl::prelude::*;

record! {
    /// A run that has become an occasion.
    pub(super) struct Sequenced {
        run: Run,
        occasion: Occasion,
        fault: Fault,
        /// The first item of a transport block.
        restarts: Bit,
        /// A block may start here only if another occasion follows.
        starts_unless_last: Bit,
    }
}

/// Five clocks from a run to its occasion.
#[derive(LogicBlock)]
pub(super) struct Sequencer {
    pub clock: Signal<In, Clock>,
    pub run: Signal<In, Run>,
    pub sequenced: Signal<Out, Sequenced>,
    s3: DFF<Numbering>,
    s4: DFF<Numbering>,
    item: Signal<Local, Sequenced>,
    sent: Signal<Local, Bit>,
    rv: Signal<Local, Bits<2>>,
    numbered: Signal<Local, Numbering>,
    fits_double_symbol: Table<Bit, 4>,
    set_counter: SetCounter,
    start_rule: StartRule,
}

impl Sequencer {
    pub fn new() -> Self {
        build! {
            fits_double_symbol: Table::new("fits_double_symbol: the lengths that can have double-symbol DM-RS", fits_double_symbol),
            ..clock, run, sequenced, s3, s4, item, sent, rv, numbered, set_counter, start_rule
        }
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module sequencer: what depends on the place of an occasion in its bundle");
        dff_setup!(self, clock, s3, s4);
        clock!(self, clock, set_counter, start_rule);

        comment!("Clocks 1 and 2: the occasion, and its number in its set.");
        self.set_counter.run.next = self.run.val();
        self.numbered.next = self.set_counter.numbered.val();

        comment!("Clock 3: the CSI report, and what makes the whole grant invalid.");
        self.item.next = self.numbered.val().item;
        self.sent.next =
            self.item.val().occasion.present & (self.item.val().occasion.omitted == Omission::None);
        self.fits_double_symbol.index.next = self.item.val().occasion.transmission.nr_of_symbols;
        self.s3.d.next = self.numbered.val();
        self.s3.d.next.rv_place =
            (self.numbered.val().count >> self.item.val().run.rules.slots_log2).get_bits::<2>(0);
        self.s3.d.next.aligned = !(self.numbered.val().count
            & !(bits::<5>(31) << self.item.val().run.rules.slots_log2))
            .any();
        self.s3.d.next.item.occasion.transmission.csi = self.item.val().run.rules.csi
            & self.sent.val()
            & (self.numbered.val().opening
                | (self.numbered.val().first_of_set
                    & self.item.val().run.rules.csi_on_both_sets
                    & (self.item.val().run.rules.no_block
                        | self.numbered.val().as_long_as_opening)));
        if self.item.val().run.no_available_slot {
            self.s3.d.next.item.fault = Fault::NoAvailableSlot;
        } else if (self.item.val().run.rules.no_block
            & !self.item.val().run.rules.recurrence
            & self.item.val().run.cut)
            | (self.item.val().run.rules.type_b
                & self.item.val().run.rules.csi
                & !self.item.val().run.rules.no_block
                & self.item.val().occasion.present
                & self.numbered.val().opening
                & (self.item.val().occasion.transmission.nr_of_symbols == 1))
        {
            self.s3.d.next.item.fault = Fault::InvalidCsiRepetition;
        } else if self.item.val().run.rules.type_b
            & self.item.val().run.rules.double_symbol
            & self.sent.val()
            & !self.fits_double_symbol.value.val()
        {
            self.s3.d.next.item.fault = Fault::RepetitionWithoutDmrs;
        }

        comment!("Clock 4: the redundancy version [214 Tables 6.1.2.1-2, -3].");
        self.rv.next = (self.s3.q.val().item.run.rules.rv_pattern
            >> (self.s3.q.val().rv_place.get_bits::<3>(0) << 1))
            .get_bits::<2>(0);
        if self.s3.q.val().other_set {
            self.rv.next = self.rv.val() + self.s3.q.val().item.run.rules.rv_offset;
        }
        self.s4.d.next = self.s3.q.val();
        self.s4.d.next.item.occasion.transmission.rv_index = self.rv.val();

        comment!("Clock 5: where a block may start.");
        self.start_rule.numbered.next = self.s4.q.val();
        self.start_rule.restarts.next =
            self.s3.q.val().item.restarts & self.s3.q.val().item.run.valid;
        self.sequenced.next = self.start_rule.sequenced.val();
    }
}
