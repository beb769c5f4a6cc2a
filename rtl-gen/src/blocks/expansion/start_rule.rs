//! Where a transport block of a configured grant may start [214 6.1.2.3].

use super::sequencer::Sequenced;
use super::set_counter::Numbering;
use crate::blocks::items::{Alternation, Starts};
use pusch_hdl::prelude::*;

/// One clock from an occasion with its redundancy version to whether a block may start there. From
/// K = 8 none may in the last repetition; with two sets, only not in the last occasion.
#[derive(LogicBlock, Default)]
pub(super) struct StartRule {
    pub clock: Signal<In, Clock>,
    pub numbered: Signal<In, Numbering>,
    /// The next item is the first of a transport block.
    pub restarts: Signal<In, Bit>,
    pub sequenced: Signal<Out, Sequenced>,
    s5: DFF<Sequenced>,
    /// One bit for each set: it has had RV 0.
    seen_rv0: DFF<Bits<2>>,
    set: Signal<Local, Bits<1>>,
    rv0: Signal<Local, Bit>,
    late: Signal<Local, Bit>,
}

impl Logic for StartRule {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module start_rule: where a transport block of a configured grant may start");
        dff_setup!(self, clock, s5, seen_rv0);

        self.set.next = bits_from::<1>(
            self.numbered
                .val()
                .item
                .occasion
                .transmission
                .second_srs_resource_set,
        );
        self.rv0.next = self.numbered.val().item.occasion.present
            & !self
                .numbered
                .val()
                .item
                .occasion
                .transmission
                .rv_index
                .any();
        self.late.next = (self.numbered.val().item.run.rules.last_repetition >= 7)
            & !self.numbered.val().item.run.rules.slots_log2.any();
        self.s5.d.next = self.numbered.val().item;
        match self.numbered.val().item.run.rules.starts {
            Starts::Nowhere => self.s5.d.next.occasion.transmission.may_start = false,
            Starts::FirstRv0OfEachSet => {
                self.s5.d.next.occasion.transmission.may_start =
                    self.rv0.val() & !self.seen_rv0.q.val().get_bit(self.set.val().index())
            }
            Starts::EveryRv0 => {
                self.s5.d.next.occasion.transmission.may_start =
                    self.rv0.val() & self.numbered.val().aligned
            }
            Starts::Anywhere => {
                if self.numbered.val().item.run.rules.type_b
                    & (self.numbered.val().item.run.rules.alternation != Alternation::None)
                {
                    self.s5.d.next.occasion.transmission.may_start = true;
                    self.s5.d.next.starts_unless_last =
                        self.late.val() & !self.numbered.val().opening;
                } else {
                    self.s5.d.next.occasion.transmission.may_start = self.numbered.val().aligned
                        & !(self.late.val()
                            & (self.numbered.val().item.run.nominal
                                == self.numbered.val().item.run.rules.last_repetition));
                }
            }
        }
        if self.numbered.val().opening {
            self.s5.d.next.occasion.transmission.may_start = true;
        }
        if self.restarts.val() {
            self.seen_rv0.d.next = 0.into();
        } else if self.rv0.val() {
            self.seen_rv0.d.next = self.seen_rv0.q.val() | (bits::<2>(1) << self.set.val());
        }
        self.sequenced.next = self.s5.q.val();
    }
}
