//! K2 of a PUSCH with CSI alone: the largest offset of its reports [214 6.1.2.1].

use crate::layout::ReportOffsets;
use pusch_hdl::prelude::*;

/// Three clocks from the reports' offsets to the largest.
#[derive(LogicBlock, Default)]
pub(super) struct ReportOffset {
    pub clock: Signal<In, Clock>,
    pub offsets: Signal<In, ReportOffsets>,
    /// One bit for each list whose report the grant triggers.
    pub triggered: Signal<In, Bits<4>>,
    /// All ones if a triggered list has no offset for the row.
    pub largest: Signal<Out, Bits<6>>,
    s1: DFF<ReportOffsets>,
    low2: DFF<Bits<6>>,
    high2: DFF<Bits<6>>,
    largest3: DFF<Bits<6>>,
}

impl Logic for ReportOffset {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module report_offset: the largest slot offset of the triggered CSI reports");
        dff_setup!(self, clock, s1, low2, high2, largest3);

        comment!("Clock 1: a report that is not triggered counts as 0.");
        self.s1.d.next = bits_zero::<ReportOffsets>(0);
        if self.triggered.val().get_bit(0) {
            self.s1.d.next.list0 = self.offsets.val().list0;
        }
        if self.triggered.val().get_bit(1) {
            self.s1.d.next.list1 = self.offsets.val().list1;
        }
        if self.triggered.val().get_bit(2) {
            self.s1.d.next.list2 = self.offsets.val().list2;
        }
        if self.triggered.val().get_bit(3) {
            self.s1.d.next.list3 = self.offsets.val().list3;
        }

        comment!("Clock 2: the larger of each pair.");
        self.low2.d.next = self.s1.q.val().list0;
        if self.s1.q.val().list1 > self.s1.q.val().list0 {
            self.low2.d.next = self.s1.q.val().list1;
        }
        self.high2.d.next = self.s1.q.val().list2;
        if self.s1.q.val().list3 > self.s1.q.val().list2 {
            self.high2.d.next = self.s1.q.val().list3;
        }

        comment!("Clock 3: the larger of those.");
        self.largest3.d.next = self.low2.q.val();
        if self.high2.q.val() > self.low2.q.val() {
            self.largest3.d.next = self.high2.q.val();
        }
        self.largest.next = self.largest3.q.val();
    }
}
