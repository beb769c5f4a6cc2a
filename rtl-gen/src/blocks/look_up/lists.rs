//! The choice of time domain list [214 6.1.2.1.1], and one item for each PUSCH of the row.

use super::Request;
use crate::Parameters;
use crate::blocks::parts::{ConfigTable, TableWrite, build, constant};
use crate::layout::*;
use pusch_hdl::prelude::*;

/// The PUSCHs of a row: `maxNrofMultiplePUSCHs` [331 6.4].
const MOST_PUSCHS: usize = 8;

codes! {
    /// The list that a grant's row is in.
    pub(super) enum List: 2 {
        DefaultA = 0,
        Common = 1,
        Dedicated = 2,
        /// The DCI format's own.
        Format = 3,
    }
}

record! {
    /// One PUSCH of a grant, and where its allocation is.
    pub(super) struct Listed {
        valid: Bit,
        request: Request,
        known: Bit,
        connected: Bit,
        list: List,
        common_list: Bits<6>,
        msga: Bits<3>,
        /// The place among the UE's allocations.
        allocation: Bits<8>,
        /// The row is past the list's end, or past 16 for a common list.
        no_row: Bit,
        pusch: Bits<3>,
        /// The PUSCHs of the row that follow this one.
        later: Bits<3>,
        several: Bit,
    }

    /// A request that waits for the tables.
    struct Waiting {
        valid: Bit,
        request: Request,
        in_range: Bit,
        /// The context is not one for Msg3, which has no HARQ processes of its own.
        for_ue: Bit,
    }
}

/// Four clocks from a request to its first PUSCH. This is the only part of the resolver's front
/// that stalls: it does so while it counts out a multi-PUSCH row.
#[derive(LogicBlock)]
pub(super) struct ListChoice {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub write: Signal<In, TableWrite>,
    pub lists_write: Signal<In, TableWrite>,
    pub valid: Signal<In, Bit>,
    pub request: Signal<In, Request>,
    /// A request may be taken in the next clock.
    pub may_accept: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub pusch: Signal<Out, Listed>,
    contexts: Constant<Bits<9>>,
    ues: Constant<Bits<9>>,
    advance: DFF<Bit>,
    advances_next: Signal<Local, Bit>,
    accepting: DFF<Bit>,
    s1: DFF<Waiting>,
    s2: DFF<Waiting>,
    s3: DFF<Waiting>,
    s4: DFF<Listed>,
    grant: Signal<Local, GrantRecord>,
    lists: ConfigTable<Lists>,
    rows: ConfigTable<Row>,
    /// By `Row::puschs`. As tables they are one LUT each, where a comparison is a carry chain.
    has_row: Table<Bit, 4>,
    has_several: Table<Bit, 4>,
}

impl ListChoice {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            contexts: constant(parameters.contexts()),
            ues: constant(parameters.ues),
            lists: ConfigTable::new(Region::Lists, parameters),
            rows: ConfigTable::new(Region::Rows01, parameters),
            has_row: Table::new("has_row: the counts of PUSCHs that a row may have", |puschs| (1..=MOST_PUSCHS).contains(&puschs)),
            has_several: Table::new("has_several: the counts of PUSCHs of a multi-PUSCH row", |puschs| (2..=MOST_PUSCHS).contains(&puschs)),
            ..clock, rst, write, lists_write, valid, request, may_accept, ready, pusch, advance,
            advances_next, accepting, s1, s2, s3, s4, grant
        }
    }
}

impl Logic for ListChoice {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module list_choice: picks the time domain list, and counts out a row's PUSCHs");
        dff_setup!(self, clock, advance, accepting, s1, s2, s3, s4);
        clock!(self, clock, lists, rows);

        comment!(
            "Clocks 2 and 3: read where the lists are, and the DCI 0_1 row in case it is needed."
        );
        self.lists.write.next = self.lists_write.val();
        self.lists.enable.next = self.advance.q.val();
        self.lists.index.next = self.s1.q.val().request.grant.ue.get_bits::<16>(0);
        self.rows.write.next = self.write.val();
        self.rows.enable.next = self.advance.q.val();
        self.rows.index.next = (self.s1.q.val().request.grant.ue.get_bits::<16>(0) << 6)
            | self.s1.q.val().request.grant.tdra.get_bits::<16>(0);

        self.has_row.index.next = self.rows.word.val().puschs;
        self.has_several.index.next = self.rows.word.val().puschs;

        self.advances_next.next = true;
        self.grant.next = self.s3.q.val().request.grant;
        if self.advance.q.val() {
            self.s1.d.next.valid = self.valid.val() & self.accepting.q.val();
            self.s1.d.next.request = self.request.val();
            self.s1.d.next.in_range = false;
            self.s1.d.next.for_ue = false;
            self.s2.d.next = self.s1.q.val();
            self.s3.d.next = self.s2.q.val();
            self.s3.d.next.in_range = self.s2.q.val().request.grant.ue < self.contexts.val();
            self.s3.d.next.for_ue = self.s2.q.val().request.grant.ue < self.ues.val();

            comment!(
                "Clock 4: the first list that is configured wins [214 Tables 6.1.2.1.1-1, -1A, -1B]."
            );
            self.s4.d.next.valid = self.s3.q.val().valid;
            self.s4.d.next.request = self.s3.q.val().request;
            self.s4.d.next.known = self.s3.q.val().in_range & self.lists.word.val().enabled;
            self.s4.d.next.connected = self.s3.q.val().for_ue & self.lists.word.val().connected;
            self.s4.d.next.common_list = self.lists.word.val().common_list;
            self.s4.d.next.msga = self.lists.word.val().msga;
            self.s4.d.next.pusch = 0.into();
            self.s4.d.next.later = 0.into();
            self.s4.d.next.several = false;
            self.s4.d.next.allocation = self.grant.val().tdra.get_bits::<8>(0);
            if (self.grant.val().kind == GrantKind::Dci01) & self.lists.word.val().has_list_0_1 {
                self.s4.d.next.list = List::Format;
                self.s4.d.next.allocation = self.rows.word.val().first;
                self.s4.d.next.no_row = !self.has_row.value.val();
                if self.s3.q.val().valid & self.has_several.value.val() {
                    comment!("A bundle is refused once, however long a rewrite has made its row.");
                    self.s4.d.next.several = true;
                    if !self.s3.q.val().request.bundle {
                        self.s4.d.next.later = self.rows.word.val().puschs.get_bits::<3>(0) - 1;
                        self.advances_next.next = false;
                    }
                }
            } else if (self.grant.val().kind == GrantKind::Dci02)
                & self.lists.word.val().rows_0_2.any()
            {
                self.s4.d.next.list = List::Format;
                self.s4.d.next.allocation =
                    self.lists.word.val().first_0_2 + self.grant.val().tdra.get_bits::<8>(0);
                self.s4.d.next.no_row =
                    self.grant.val().tdra.get_bits::<7>(0) >= self.lists.word.val().rows_0_2;
            } else if (bits_pack::<3>(self.grant.val().kind) < 3)
                & (self.grant.val().search_space != SearchSpace::Coreset0)
                & self.lists.word.val().dedicated_rows.any()
            {
                self.s4.d.next.list = List::Dedicated;
                self.s4.d.next.no_row =
                    self.grant.val().tdra >= self.lists.word.val().dedicated_rows.get_bits::<6>(0);
            } else {
                self.s4.d.next.list = List::DefaultA;
                if self.lists.word.val().common_list.any() {
                    self.s4.d.next.list = List::Common;
                }
                self.s4.d.next.no_row = self.grant.val().tdra.get_bits::<2>(4).any();
            }
        } else {
            comment!("The row's next PUSCH is the UE's next allocation.");
            self.s4.d.next.allocation = self.s4.q.val().allocation + 1;
            self.s4.d.next.pusch = self.s4.q.val().pusch + 1;
            self.s4.d.next.later = self.s4.q.val().later - 1;
            self.advances_next.next = self.s4.q.val().later == 1;
        }

        comment!(
            "`ready` has a register of its own, free to lie far from all that `advance` enables."
        );
        self.advance.d.next = self.advances_next.val() | self.rst.val();
        self.accepting.d.next = self.advances_next.val() & self.may_accept.val() & !self.rst.val();
        self.ready.next = self.accepting.q.val();
        self.pusch.next = self.s4.q.val();
    }
}
