//! A quick way for the commonest grants: DCI 0_0 and 0_1 with C-RNTI in a UE-specific search space,
//! for data on contiguous PRBs of one slot.
//!
//! The stages run once for each row of a UE's list, when the UE is configured. A grant then needs
//! only those of their rules that read its own fields. The shortcut decides nothing else: a grant
//! that is unusual, refused, omitted or worth a warning goes the whole way. With debug assertions
//! every grant goes both ways, and the results must be equal.

#[cfg(test)]
mod tests;

use super::dmrs::Dmrs;
use super::frequency::{self, Layout};
use super::mcs::Mcs;
use super::size_memory::SizeMemory;
use super::time_domain::Placer;
use super::{Plan, dmrs, look_up, tbs};
use crate::context::Context;
use crate::numerology::symbol_mask;
use crate::tables::N2;
use crate::{
    Block, Cell, Frequency, Grant, GrantKind, Occasion, RepetitionType, RntiType, SearchSpace,
    SlotTime,
};

/// What the stages make of a row, whatever the rest of the grant is.
#[derive(Clone, Debug)]
struct Row {
    block: Block,
    /// For DCI 0_1, only its `config` holds for every grant.
    dmrs: Dmrs,
    start: u8,
    length: u8,
    /// The slots from the DCI to the PUSCH.
    delay: u32,
}

/// The kinds of grant that have a shortcut.
pub(crate) const KINDS: [GrantKind; 2] = [GrantKind::Dci0_1, GrantKind::Dci0_0];

/// The rows of one UE for one kind of grant. `None` stands for a row that must go the whole way.
#[derive(Clone, Debug)]
pub(crate) struct Shortcut {
    layout: Layout,
    rows: Vec<Option<Row>>,
}

/// Whether the grant differs from the rows' own in nothing but what [`Shortcut::resolve`] reads.
#[inline(always)]
fn is_usual(grant: &Grant) -> bool {
    // Every field is named, so that a new one cannot be overlooked.
    let Grant {
        rnti_type: RntiType::C,
        search_space: SearchSpace::Ue,
        hopping: false,
        ul_sch: true,
        csi_reports: 0,
        srs_resource_set: 0,
        minimum_k2_index: 0,
        supplementary_uplink: false,
        // These are read.
        kind: _,
        rnti: _,
        sfn: _,
        slot: _,
        last_symbol: _,
        tdra: _,
        frequency: _,
        mcs: _,
        rv: _,
        ndi: _,
        harq: _,
        layers: _,
        ports: _,
        // These are for other kinds of grant.
        rb_set: _,
        invalid_symbol_pattern: _,
        msg3_repetition: _,
        recurrence: _,
        msga_occasion: _,
        msga_group_b: _,
        configured_grant_index: _,
        pucch: _,
        first_symbol: _,
        linked_pdcch: _,
        si_message: _,
    } = grant
    else {
        return false;
    };
    grant.check_ranges().is_ok()
}

impl Shortcut {
    /// Runs the stages on one PRB of each row. `None` if the UE has no usual grant.
    pub fn new(cell: &Cell, context: &Context, kind: GrantKind) -> Option<Self> {
        let ue = &context.ue;
        let is_plain = context.pdcch_scs == context.bwp.scs
            && !context.bwp.extended_cp
            && !ue.pusch_config.bundling.enabled
            && ue.ca_slot_offset.or(ue.pdcch_ca_slot_offset).is_none();
        if !is_plain {
            return None;
        }
        let mut grant = Grant::new(kind, ue.rnti, 0, 0);
        grant.frequency = Frequency::Prbs {
            start: 0,
            count: 1,
            hop_index: 0,
        };
        let (mut layout, mut rows) = (None, Vec::new());
        for tdra in 0..64 {
            grant.tdra = tdra;
            let request = look_up::look_up(cell, Some(context), context, &grant, None, &mut ());
            let request = request.ok()?;
            let Ok(mut placer) = Placer::new(&request, &mut ()) else {
                break;
            };
            layout = Some(Layout::of(&request));
            let symbols = placer.place(0, &mut ()).ok().filter(|symbols| {
                (symbols.count, symbols.repetitions, symbols.slots_per_block) == (1, 1, 1)
                    && request.repetition_type == RepetitionType::A
            });
            rows.push(symbols.and_then(|symbols| {
                let plan = Plan::new(&request, &symbols, &mut ()).ok()?;
                let contiguous = plan.prbs.rbgs.is_none() && plan.prbs.interlaces.is_none();
                contiguous.then(|| Row {
                    block: plan.block(None, false, None),
                    dmrs: plan.dmrs,
                    start: symbols.start,
                    length: symbols.length,
                    delay: symbols.delay,
                })
            }));
        }
        let layout = layout.filter(|_| rows.iter().any(Option::is_some))?;
        Some(Self { layout, rows })
    }

    /// The grant's block and its one occasion. With `None`, nothing has changed.
    #[inline(always)]
    pub fn resolve(
        &self,
        cell: &Cell,
        context: &Context,
        grant: &Grant,
        sizes: &mut SizeMemory,
    ) -> Option<(Block, Occasion)> {
        let (ue, scs) = (&context.ue, context.bwp.scs);
        if !is_usual(grant)
            || u32::from(grant.slot) >= scs.slots_per_frame()
            || grant.harq >= ue.harq_processes
        {
            return None;
        }
        let row = self.rows.get(usize::from(grant.tdra))?.as_ref()?;
        let (start, length) = (row.start, row.length);

        let dci_slot = SlotTime::new(grant.sfn, grant.slot).count(scs);
        let (slot, symbols) = (dci_slot + row.delay, symbol_mask(start, length));
        // N2 and the most that d2,1 adds to it [214 6.4].
        let ready = u32::from(grant.last_symbol) + 1 + u32::from(N2[usize::from(scs.mu())]) + 1;
        if 14 * row.delay + u32::from(start) < ready
            || context.maps.at(dci_slot).uplink == symbol_mask(0, 14)
            || context.omission(slot, symbols, false).is_some()
            || context.omission_by_other_cell(slot, symbols).is_some()
        {
            return None;
        }

        let (table, transform_precoding) = (row.block.mcs_table, row.block.transform_precoding);
        let (qm, rate_x2048) = table.modulation(grant.mcs, ue.pusch_config.tp_pi2_bpsk);
        let mcs = Mcs {
            transform_precoding,
            table,
            index: grant.mcs,
            qm,
            rate_x2048,
        };
        let prbs = frequency::contiguous(&self.layout, grant, context, transform_precoding)?;
        let place = (row.block.mapping_type, cell.dmrs_type_a_position, length);
        let dmrs = match grant.kind {
            GrantKind::Dci0_0 => row.dmrs,
            _ => dmrs::of_one_slot(grant, row.dmrs.config, &mcs, place)?,
        };
        let size = tbs::of_one_slot(length, prbs.count, &mcs, &dmrs, ue.x_overhead)?;
        let ndi = grant.ndi & 1 == 1;
        sizes.remember(grant.harq, size, ndi);

        let block = Block {
            harq: Some(grant.harq),
            ndi,
            mcs: grant.mcs,
            qm,
            rate_x2048,
            layers: dmrs.layers,
            size: Some(size),
            cdm_groups: dmrs.ports.cdm_groups,
            dmrs_length: dmrs.ports.front_load_symbols,
            dmrs_ports: dmrs.ports.ports,
            n_scid: dmrs.n_scid,
            ..row.block
        };
        let time = SlotTime::from_count(slot.into(), scs);
        let occasion = Occasion {
            sfn: time.sfn,
            slot: time.slot,
            start,
            length,
            rv: grant.rv & 3,
            prb_start: prbs.start,
            prb_count: prbs.count,
            dmrs: dmrs.positions << start,
            may_start: true,
            ..Occasion::default()
        };
        Some((block, occasion))
    }
}
