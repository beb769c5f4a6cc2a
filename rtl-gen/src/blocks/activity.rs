//! Whether anything is still under way.

use super::items::Report;
use pusch_hdl::prelude::*;

/// Counts the requests in and their answers out. Fewer than 256 are ever inside.
#[derive(LogicBlock, Default)]
pub(crate) struct Activity {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub request_valid: Signal<In, Bit>,
    pub request_ready: Signal<In, Bit>,
    /// What the resolver gives.
    pub resolved: Signal<In, Report>,
    /// A report reaches the formatter.
    pub reports: Signal<In, Bit>,
    pub egress_empty: Signal<In, Bit>,
    /// Every request is answered, and every record has left.
    pub quiet: Signal<Out, Bit>,
    is_quiet: DFF<Bit>,
    /// The requests that the resolver has taken, and those it has answered.
    taken: DFF<Bits<8>>,
    answered: DFF<Bits<8>>,
    took: DFF<Bit>,
    /// One bit for each clock since a report reached the formatter.
    formatting: DFF<Bits<5>>,
}

impl Logic for Activity {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module activity: whether every request is answered, and every record has left");
        dff_setup!(self, clock, is_quiet, taken, answered, took, formatting);

        self.took.d.next = self.request_valid.val() & self.request_ready.val();
        self.taken.d.next = self.taken.q.val() + self.took.q.val();
        self.answered.d.next = self.answered.q.val()
            + (self.resolved.val().valid
                & self.resolved.val().grant_last
                & self.resolved.val().occasion.last);
        self.formatting.d.next =
            (self.formatting.q.val() << 1) | bits_from::<5>(self.reports.val());
        self.is_quiet.d.next = !self.request_valid.val()
            & !self.took.q.val()
            & (self.taken.q.val() == self.answered.q.val())
            & !self.formatting.q.val().any()
            & self.egress_empty.val();
        self.quiet.next = self.is_quiet.q.val();

        if self.rst.val() {
            self.taken.d.next = 0.into();
            self.answered.d.next = 0.into();
        }
    }
}
