//! Actual DM-RS bundling windows, as far as RRC decides them [214 6.1.7].

use super::sequencer::Sequenced;
use super::window_events::{Compared, WindowEvents};
use crate::layout::Hopping;
use pusch_hdl::prelude::*;

/// Four clocks from an occasion to its window.
#[derive(LogicBlock, Default)]
pub(super) struct Windows {
    pub clock: Signal<In, Clock>,
    pub given: Signal<In, Sequenced>,
    pub windowed: Signal<Out, Sequenced>,
    s3: DFF<Compared>,
    s4: DFF<Sequenced>,
    next_number: DFF<Bits<10>>,
    number: DFF<Bits<10>>,
    opened: Signal<Local, Bits<10>>,
    compared: Signal<Local, Compared>,
    events: WindowEvents,
}

impl Logic for Windows {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module windows: the actual DM-RS bundling windows that RRC decides");
        dff_setup!(self, clock, s3, s4, next_number, number);
        clock!(self, clock, events);

        comment!("Clocks 1 and 2: the events since the last occasion that was sent.");
        self.events.given.next = self.given.val();
        self.compared.next = self.events.compared.val();

        comment!("Clock 3: after each of these events a new window opens.");
        self.s3.d.next = self.compared.val();
        self.s3.d.next.sent =
            self.compared.val().sent & self.compared.val().item.run.rules.bundling;
        self.s3.d.next.changed = self.compared.val().item.occasion.opens_nominal_window
            | self.compared.val().changed
            | !((self.compared.val().same_slot & !self.compared.val().gap_in_same_slot)
                | (self.compared.val().next_slot & !self.compared.val().gap_to_next_slot));

        comment!("Clock 4: number the windows. Each intra-slot hop is one.");
        self.opened.next = self.next_number.q.val();
        if self.s3.q.val().earliest {
            self.opened.next = 0.into();
        }
        self.s4.d.next = self.s3.q.val().item;
        if self.s3.q.val().sent {
            self.s4.d.next.occasion.window.bundled = true;
            self.s4.d.next.occasion.window.first = self.s3.q.val().changed;
            self.s4.d.next.occasion.window.number = self.number.q.val();
            if self.s3.q.val().changed {
                self.s4.d.next.occasion.window.number = self.opened.val();
                self.number.d.next = self.opened.val();
                self.next_number.d.next = self.opened.val()
                    + (bits::<10>(1)
                        << bits_from::<1>(
                            self.s3.q.val().item.run.rules.hopping == Hopping::IntraSlot,
                        ));
            }
        }
        self.windowed.next = self.s4.q.val();
    }
}
