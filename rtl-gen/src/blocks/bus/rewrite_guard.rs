//! Lets the grants in look-up read a disabled context's words before any is rewritten.

use crate::blocks::parts::{TableWrite, build, constant};
use crate::layout::Region;
use pusch_hdl::prelude::*;

/// Holds back the write that follows one which disables a context.
#[derive(LogicBlock)]
pub(crate) struct RewriteGuard {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub write: Signal<In, TableWrite>,
    pub holds: Signal<Out, Bit>,
    lists_region: Constant<Bits<6>>,
    writes_lists: DFF<Bit>,
    /// Counts up from 32 after the host has disabled a context, and stops at 0. A grant that found
    /// the context enabled reads its last word within 30 clocks: 8 for its own row and for each of
    /// the two before it, and 6 more to the hopping offsets.
    since_disabled: DFF<Bits<6>>,
}

impl RewriteGuard {
    pub fn new() -> Self {
        build! {
            lists_region: constant(Region::Lists as usize),
            ..clock, rst, write, holds, writes_lists, since_disabled
        }
    }
}

impl Logic for RewriteGuard {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module rewrite_guard: holds back the write after one that disables a context");
        dff_setup!(self, clock, writes_lists, since_disabled);

        self.writes_lists.d.next = self.write.val().region == self.lists_region.val();
        if self.write.val().strobe & self.writes_lists.q.val() & !self.write.val().data.get_bit(0) {
            self.since_disabled.d.next = 32.into();
        } else if self.since_disabled.q.val().get_bit(5) {
            self.since_disabled.d.next = self.since_disabled.q.val() + 1;
        }
        self.holds.next = self.since_disabled.q.val().get_bit(5);

        if self.rst.val() {
            self.since_disabled.d.next = 0.into();
        }
    }
}
