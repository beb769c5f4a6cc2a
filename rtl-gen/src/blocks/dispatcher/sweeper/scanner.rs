//! Which entry a sweep looks at next.

use super::{Purpose, Turn};
use crate::Parameters;
use crate::blocks::parts::{build, constant};
use pusch_hdl::prelude::*;

/// Gives one entry a clock: one that comes round again, or else the next in the table.
#[derive(LogicBlock)]
pub(super) struct Scanner {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub start: Signal<In, Bit>,
    pub purpose: Signal<In, Purpose>,
    pub room: Signal<In, Bit>,
    pub again: Signal<In, Turn>,
    pub turn: Signal<Out, Turn>,
    pub busy: Signal<Out, Bit>,
    last_entry: Constant<Bits<12>>,
    last_page: Constant<Bits<12>>,
    scanning: DFF<Bit>,
    cursor: DFF<Bits<12>>,
    has_room: DFF<Bit>,
    /// One bit for each clock: a turn is there.
    under_way: DFF<Bits<10>>,
    s0: DFF<Turn>,
}

impl Scanner {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            last_entry: constant(parameters.grants - 1),
            last_page: constant(parameters.occasions / 4 - 1),
            ..clock, rst, start, purpose, room, again, turn, busy, scanning, cursor, has_room,
            under_way, s0
        }
    }
}

impl Logic for Scanner {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module scanner: which entry a sweep looks at next");
        dff_setup!(self, clock, scanning, cursor, has_room, under_way, s0);

        self.has_room.d.next = self.room.val();
        self.s0.d.next = self.again.val();
        self.s0.d.next.waits = !self.has_room.q.val();
        if self.start.val() {
            self.scanning.d.next = true;
            self.cursor.d.next = 0.into();
        } else if !self.again.val().valid & self.scanning.q.val() & self.has_room.q.val() {
            self.s0.d.next.valid = true;
            self.s0.d.next.entry = self.cursor.q.val();
            self.cursor.d.next = self.cursor.q.val() + 1;
            if self.purpose.val() == Purpose::FreeAll {
                self.scanning.d.next =
                    self.cursor.q.val() != (self.last_entry.val() | self.last_page.val());
            } else {
                self.scanning.d.next = self.cursor.q.val() != self.last_entry.val();
            }
        }
        self.under_way.d.next = (self.under_way.q.val() << 1)
            | bits_from::<10>(self.scanning.q.val() | self.again.val().valid);
        self.busy.next = self.scanning.q.val() | self.under_way.q.val().any();
        self.turn.next = self.s0.q.val();

        if self.rst.val() {
            self.scanning.d.next = false;
        }
    }
}
