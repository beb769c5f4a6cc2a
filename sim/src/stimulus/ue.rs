//! Random UEs.

use fastrand::Rng;
use pusch_model::{
    CaSlotOffset, Cell, CsiReportConfig, HalfDuplexCa, IdlePeriods, PeriodicSymbols,
    SubcarrierSpacing, TddCommon, TddSlot, Ue, ranges,
};

use super::draw::Draw;
use super::{cell, configured, lists, pusch_config};

/// A UE with only the settings that shape its slot maps. The core holds few maps, so the UEs of
/// a cell are built on a few of these.
pub(super) fn slot_format(rng: &mut Rng, cell: &Cell, other_numerology: u8) -> Ue {
    let mut ue = Ue::default();
    if rng.chance(other_numerology) {
        let scs = cell::spacing(rng, cell.fr2);
        let extended_cp = scs == SubcarrierSpacing::KHz60 && rng.bool();
        ue.uplink_bwp = Some(cell::bwp(rng, scs, extended_cp));
    }
    let bwp = ue.active_bwp(cell).clone();
    if let Some(tdd) = &cell.tdd {
        ue.tdd_dedicated = dedicated_slots(rng, tdd);
    }
    ue.pusch_config.switching_symbols = rng.pick(&[0, 0, 0, 1, 2, 3, 4]);
    ue.half_duplex = rng.chance(60);
    if rng.chance(20) {
        ue.additional_ssbs = rng.list(1..=2, |rng| cell::ssb(rng, cell));
    }
    ue.non_cell_defining_ssb = rng.chance(20).then(|| cell::ssb(rng, cell));
    if cell.shared_spectrum && rng.chance(30) {
        let period = cell::idle_period(rng);
        let smallest = bwp.scs.min(cell.initial_uplink_bwp.scs);
        let slots = (u32::from(period) << smallest.mu().min(3)) / 1000;
        let offset = rng.u32(..slots * u32::from(bwp.symbols_per_slot()));
        ue.idle_periods = Some(IdlePeriods::new(period, offset as u16));
    }
    if cell.is_unpaired() && rng.chance(30) {
        ue.half_duplex_ca = Some(other_cells(rng, cell, bwp.scs));
    }
    ue
}

/// Turns some flexible symbols of the first pattern into downlink or uplink.
fn dedicated_slots(rng: &mut Rng, tdd: &TddCommon) -> Vec<TddSlot> {
    let pattern = &tdd.pattern1;
    let slots = cell::pattern_slots(pattern.period_us, tdd.reference_scs);
    let downlink_end = 14 * pattern.downlink_slots + u16::from(pattern.downlink_symbols);
    let uplink_start = 14 * (slots - pattern.uplink_slots) - u16::from(pattern.uplink_symbols);
    let share = rng.pick(&[0, 30, 100]);
    let mut dedicated = Vec::new();
    for slot in downlink_end / 14..uplink_start.div_ceil(14) {
        let within = |symbol: u16| symbol.saturating_sub(14 * slot).min(14);
        let downlink = rng.edgy(0..=within(uplink_start));
        let uplink = rng.edgy(0..=14 - downlink.max(within(downlink_end)));
        if rng.chance(share) {
            dedicated.push(TddSlot::new(slot, downlink as u8, uplink as u8));
        }
    }
    dedicated
}

fn other_cells(rng: &mut Rng, cell: &Cell, scs: SubcarrierSpacing) -> HalfDuplexCa {
    let mut cells = HalfDuplexCa::default();
    cells.other_cell_ssbs = rng.list(0..=2, |rng| cell::ssb(rng, cell));
    if rng.bool() {
        let tdd = cell::tdd(rng, scs);
        cells.reference_tdd_dedicated = dedicated_slots(rng, &tdd);
        cells.reference_tdd = Some(tdd);
    }
    cells.reference_receptions = rng.list(0..=2, |rng| {
        let period = rng.pick(&[1, 2, 4, 5, 10, 20]);
        PeriodicSymbols::new(period, rng.u16(..period), 7 << rng.u8(..10))
    });
    cells
}

/// A UE on one of the cell's slot formats. It may be invalid, or too much for the core.
pub(super) fn ue(rng: &mut Rng, cell: &Cell, slot_format: &Ue, rnti: u16) -> Ue {
    let mut ue = slot_format.clone();
    ue.rnti = rnti;
    if ue.uplink_bwp.is_some() || rng.chance(60) {
        let (initial, like) = (&cell.initial_uplink_bwp, ue.active_bwp(cell));
        let mut bwp = cell::bwp(rng, like.scs, like.extended_cp);
        if rng.bool() {
            // Around the initial bandwidth part, or just short of that.
            bwp.size = rng.edgy(initial.size..=275);
            bwp.start = initial
                .start
                .saturating_sub(rng.edgy(0..=bwp.size - initial.size + 1));
        }
        ue.uplink_bwp = Some(bwp);
        if rng.chance(25) {
            let has_list = rng.chance(80);
            ue.common_tdra_list = Some(if has_list {
                lists::basic_list(rng)
            } else {
                Vec::new()
            });
        }
    }
    let bwp = ue.active_bwp(cell).clone();
    ue.mcs_c_rnti = rng.chance(40).then_some(0xfff0);
    ue.x_overhead = rng.pick(&[0, 0, 0, 6, 12, 18]);
    ue.harq_processes = rng.pick(ranges::PUSCH_HARQ_PROCESSES);
    ue.scaled_dci0_0 = rng.chance(30);
    ue.capabilities.max_bundling_duration = rng.maybe_pick(30, ranges::BUNDLING_DURATION);
    ue.capabilities.bundling_non_back_to_back = rng.chance(75);
    ue.capabilities.bundling_restart = rng.chance(85);
    pusch_config::fill(rng, &mut ue, &bwp);
    timing(rng, cell, &mut ue);
    if rng.chance(60) {
        ue.csi_reports = csi_reports(rng);
    }
    if rng.chance(55) {
        ue.configured_grants = configured::configured_grants(rng, &bwp);
        configured::fit_shortest_periods(rng, &mut ue);
    }
    ue
}

fn timing(rng: &mut Rng, cell: &Cell, ue: &mut Ue) {
    if rng.chance(if cell.cell_specific_koffset == 0 {
        1
    } else {
        40
    }) {
        let exact = cell.cell_specific_koffset.min(63) as u8;
        let any = rng.u8(ranges::DIFFERENTIAL_KOFFSET);
        ue.differential_koffset = rng.pick(&[exact, any, any.min(exact), any.min(exact)]);
    }
    let mut offset = || {
        let mu = rng.u8(..4);
        let most = ranges::MOST_CA_SLOT_OFFSET[usize::from(mu)];
        let offset = CaSlotOffset::new(
            SubcarrierSpacing::ALL[usize::from(mu)],
            rng.i8(-most..=most),
        );
        rng.chance(8).then_some(offset)
    };
    (ue.ca_slot_offset, ue.pdcch_ca_slot_offset) = (offset(), offset());
}

/// Reports that share up to four sets of offset lists.
fn csi_reports(rng: &mut Rng) -> Vec<CsiReportConfig> {
    let kinds = rng.list(1..=4, |rng| {
        let mut offsets = |percent| {
            let (rows, largest) = (rng.pick(&[1, 16, 16]), rng.pick(&[8, 32, 62]));
            let list = rng.list(rows..=16, |rng| rng.edgy(0..=largest) as u8);
            if rng.chance(percent) {
                list
            } else {
                Vec::new()
            }
        };
        let mut report = CsiReportConfig::default();
        report.slot_offsets = offsets(90);
        report.slot_offsets_dci0_1 = offsets(30);
        report.slot_offsets_dci0_2 = offsets(30);
        report
    });
    let mut id = 0;
    rng.list(1..=6, |rng| {
        let mut report = kinds[usize::from(rng.u8(..kinds.len() as u8))].clone();
        report.id = id + rng.u8(..8);
        report.multiplexing_mode = rng.chance(70);
        report.quantity_none = rng.chance(10);
        id = report.id + 1;
        report
    })
}
