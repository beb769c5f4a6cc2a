//! Whose each configured grant is.

use crate::Parameters;
use crate::blocks::parts::{TableWrite, build, constant};
use crate::layout::{GrantRecord, Region};
use pusch_hdl::prelude::*;

/// A claim waits for the owner: one clock for the RAM's array, and one for its output register.
const READ_CLOCKS: usize = 2;

record! {
    /// The one context that may name a configured grant.
    struct Owner {
        /// Without this any context may.
        known: Bit,
        ue: Bits<9>,
    }

    /// Who names a configured grant.
    struct Claim {
        ue: Bits<9>,
        no_such_row: Bit,
    }
}

/// Three clocks from a grant to whether its `configuration` is another context's.
///
/// No table word names the owner. A host disables a context before it writes that context's
/// configured grants, and enables it afterwards, so the order of the writes tells. Where it leaves
/// a doubt, because no context or more than one was disabled since the last was enabled, the row
/// gets no owner.
#[derive(LogicBlock)]
pub(super) struct Owners {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub write: Signal<In, TableWrite>,
    pub grant: Signal<In, GrantRecord>,
    /// The row is another context's, or the core has no such row.
    pub foreign: Signal<Out, Bit>,
    lists_region: Constant<Bits<6>>,
    configured_region: Constant<Bits<6>>,
    rows: Constant<Bits<9>>,
    /// The bits that a context's number needs. The memory keeps no others.
    ue_mask: Constant<Bits<9>>,
    writes_lists: DFF<Bit>,
    writes_row: DFF<Bit>,
    /// The latest write to `Lists` disabled its context.
    rewriting: DFF<Bit>,
    /// The owner of a row that is written now.
    writer: DFF<Owner>,
    foreign3: DFF<Bit>,
    claim2: Delay<Claim>,
    owners: Ram<Owner, 9>,
}

impl Owners {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            lists_region: constant(Region::Lists as usize),
            configured_region: constant(Region::ConfiguredProcedures as usize),
            rows: constant(parameters.configured_grants),
            ue_mask: constant(parameters.contexts().next_power_of_two() - 1),
            claim2: Delay::new(READ_CLOCKS),
            owners: Ram::distributed(parameters.configured_grants),
            ..clock, rst, write, grant, foreign, writes_lists, writes_row, rewriting, writer, foreign3
        }
    }
}

impl Logic for Owners {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module owners: whose each configured grant is");
        dff_setup!(
            self,
            clock,
            writes_lists,
            writes_row,
            rewriting,
            writer,
            foreign3
        );
        clock!(self, clock, claim2, owners);

        comment!("Bit 0 of a word of Lists enables its context.");
        self.writes_lists.d.next =
            self.write.val().strobe & (self.write.val().region == self.lists_region.val());
        if self.writes_lists.q.val() {
            self.rewriting.d.next = !self.write.val().data.get_bit(0);
            self.writer.d.next.known = !self.write.val().data.get_bit(0) & !self.rewriting.q.val();
            self.writer.d.next.ue = self.write.val().index.get_bits::<9>(0);
        }
        self.writes_row.d.next =
            self.write.val().strobe & (self.write.val().region == self.configured_region.val());
        self.owners.write_enable.next = self.writes_row.q.val();
        self.owners.write_address.next = self.write.val().index.get_bits::<9>(0);
        self.owners.write_data.next.known = self.writer.q.val().known;
        self.owners.write_data.next.ue = self.writer.q.val().ue & self.ue_mask.val();

        comment!("Clocks 1 and 2: read the owner. Clock 3: compare.");
        self.owners.read_enable.next = true;
        self.owners.output_enable.next = true;
        self.owners.read_address.next = self.grant.val().configuration;
        self.claim2.d.next.ue = self.grant.val().ue & self.ue_mask.val();
        self.claim2.d.next.no_such_row = self.grant.val().configuration >= self.rows.val();
        self.foreign3.d.next = self.claim2.q.val().no_such_row
            | (self.owners.read_data.val().known
                & (self.owners.read_data.val().ue != self.claim2.q.val().ue));
        self.foreign.next = self.foreign3.q.val();

        if self.rst.val() {
            self.rewriting.d.next = false;
            self.writer.d.next.known = false;
        }
    }
}
