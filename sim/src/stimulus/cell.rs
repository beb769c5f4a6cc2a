//! Random cells.

use fastrand::Rng;
use pusch_model::SubcarrierSpacing::{self, *};
use pusch_model::{
    Bwp, Cell, Coreset0, IdlePeriods, MappingType, MsgAResource, Ssb, SsbCase, TddCommon,
    TddPattern, ranges,
};

use super::draw::Draw;
use super::lists;

/// Bandwidth part sizes on each side of a threshold in some rule, and those of common carriers.
const SIZES: [u16; 24] = [
    1, 2, 11, 24, 25, 36, 37, 48, 49, 50, 51, 52, 72, 73, 90, 91, 106, 144, 145, 180, 181, 255,
    273, 275,
];

/// The values of `dl-UL-TransmissionPeriodicity` in µs.
const TDD_PERIODS: [u16; 10] = [500, 625, 1000, 1250, 2000, 2500, 3000, 4000, 5000, 10_000];

/// A valid cell. Unless `only_supported`, a few are ones that the hardware refuses.
pub(super) fn cell(rng: &mut Rng, only_supported: bool) -> Cell {
    loop {
        let cell = any_cell(rng, only_supported);
        if cell.validate().is_ok() {
            return cell;
        }
    }
}

fn any_cell(rng: &mut Rng, only_supported: bool) -> Cell {
    let fr2 = rng.chance(25);
    let scs = match fr2 {
        true if !only_supported && rng.chance(4) => rng.pick(&[KHz480, KHz960]),
        _ => spacing(rng, fr2),
    };
    let extended_cp = scs == KHz60 && rng.chance(45);
    let mut cell = Cell::new(bwp(rng, scs, extended_cp));
    cell.fr2 = fr2;
    cell.dmrs_type_a_position = rng.pick(&[2, 2, 3]);
    cell.shared_spectrum = scs != KHz60 && rng.chance(20);
    cell.use_interlace = !only_supported && scs <= KHz30 && rng.chance(1);
    if rng.chance(80) {
        cell.common_tdra_list = lists::basic_list(rng);
    }
    cell.tdd = rng.chance(60).then(|| tdd(rng, scs));
    cell.unpaired = rng.chance(10);
    cell.ssb = rng.chance(90).then(|| ssb(rng, &cell));
    if rng.chance(25) {
        cell.pdcch_scs = Some(spacing(rng, fr2));
    }
    if cell.shared_spectrum && rng.chance(70) {
        cell.idle_periods = Some(IdlePeriods::new(idle_period(rng), 0));
    }
    if rng.chance(30) {
        let largest = rng.pick(&[40, *ranges::KOFFSET.end()]);
        cell.cell_specific_koffset = rng.edgy(1..=largest);
    }
    random_access(rng, &mut cell);
    if cell.ssb.is_some() && rng.chance(60) {
        add_coreset0(rng, &mut cell);
    }
    cell
}

pub(super) fn spacing(rng: &mut Rng, fr2: bool) -> SubcarrierSpacing {
    if fr2 {
        rng.pick(&[KHz60, KHz120, KHz120])
    } else {
        rng.pick(&[KHz15, KHz15, KHz30, KHz30, KHz30, KHz60, KHz60])
    }
}

pub(super) fn bwp(rng: &mut Rng, scs: SubcarrierSpacing, extended_cp: bool) -> Bwp {
    let size = rng
        .maybe_pick(50, &SIZES)
        .unwrap_or_else(|| rng.u16(ranges::BWP_SIZE));
    let last_start = rng.pick(&[0, 31, 275 - size, *ranges::BWP_START.end()]);
    let mut bwp = Bwp::new(rng.edgy(0..=last_start), size, scs);
    bwp.extended_cp = extended_cp;
    bwp
}

pub(super) fn idle_period(rng: &mut Rng) -> u16 {
    rng.pick(ranges::IDLE_PERIOD_US)
}

/// One or two patterns whose reference spacing is at most `scs`.
pub(super) fn tdd(rng: &mut Rng, scs: SubcarrierSpacing) -> TddCommon {
    let lower = rng.pick(&[0, 0, 0, 1, 2]);
    let reference = SubcarrierSpacing::ALL[usize::from(scs.mu().min(3).saturating_sub(lower))];
    let two_patterns = rng.chance(35);
    loop {
        let periods = [
            rng.pick(&TDD_PERIODS),
            rng.pick(&TDD_PERIODS) * u16::from(two_patterns),
        ];
        let whole = |period: &u16| (u32::from(*period) << reference.mu()).is_multiple_of(1000);
        if periods.iter().all(whole) && 20_000_u16.is_multiple_of(periods[0] + periods[1]) {
            let mut tdd = TddCommon::new(reference, tdd_pattern(rng, periods[0], reference));
            tdd.pattern2 = two_patterns.then(|| tdd_pattern(rng, periods[1], reference));
            return tdd;
        }
    }
}

pub(super) fn pattern_slots(period_us: u16, reference: SubcarrierSpacing) -> u16 {
    ((u32::from(period_us) << reference.mu()) / 1000) as u16
}

fn tdd_pattern(rng: &mut Rng, period_us: u16, reference: SubcarrierSpacing) -> TddPattern {
    let symbols = 14 * pattern_slots(period_us, reference);
    let most_downlink = rng.pick(&[symbols / 3, symbols * 3 / 4, symbols * 3 / 4, symbols - 1]);
    let downlink = rng.edgy(0..=most_downlink);
    let uplink = rng.edgy(0..=symbols - downlink);
    let split = |symbols: u16| (symbols / 14, (symbols % 14) as u8);
    TddPattern::new(period_us, split(downlink), split(uplink))
}

pub(super) fn ssb(rng: &mut Rng, cell: &Cell) -> Ssb {
    use SsbCase::*;
    let (case, indices) = match (cell.fr2, cell.initial_uplink_bwp.scs) {
        (_, KHz480 | KHz960) => (rng.pick(&[D, F, G]), u64::MAX),
        (true, _) => (rng.pick(&[D, D, E]), u64::MAX),
        (false, _) => (rng.pick(&[A, B, C]), 0xff),
    };
    let some = rng.u64(..);
    let positions = (rng.pick(&[1, some, some, u64::MAX]) & indices).max(1);
    let mut ssb = Ssb::new(
        case,
        positions,
        rng.pick(&[5, 5, 10, 10, 20, 20, 40, 80, 160]),
    );
    if rng.chance(30) {
        ssb.offset_ms = 5 * rng.u8(..ssb.period_ms / 5);
    }
    if cell.shared_spectrum && matches!(case, A | C) && rng.bool() {
        ssb.position_qcl = Some(rng.pick(&[1, 2, 4, 8]));
        ssb.discovery_window_us = rng.pick(&[500, 1000, 2000, 3000, 4000, 5000]);
    }
    ssb
}

/// Many entries of the tables in 213 13 are reserved, so this tries a few.
fn add_coreset0(rng: &mut Rng, cell: &mut Cell) {
    for _ in 0..16 {
        let mut coreset = Coreset0::new(rng.u8(..16), rng.u8(..16));
        let spacings: &[_] = if cell.fr2 {
            &[KHz60, KHz120]
        } else {
            &[KHz15, KHz30]
        };
        coreset.scs = rng.maybe_pick(70, spacings);
        coreset.min_channel_bandwidth_40mhz = rng.chance(10);
        cell.coreset0 = Some(coreset);
        if cell.validate().is_ok() {
            return;
        }
    }
    cell.coreset0 = None;
}

fn random_access(rng: &mut Rng, cell: &mut Cell) {
    cell.msg3_transform_precoder = rng.chance(30);
    if rng.chance(70) {
        cell.msg3_repetitions
            .fill_with(|| rng.pick(ranges::REPETITIONS));
        cell.msg3_repetition_mcs.fill_with(|| rng.u8(ranges::MCS));
    }
    let size = cell.initial_uplink_bwp.size;
    cell.msga.group_a = rng.chance(85).then(|| msga(rng, size));
    cell.msga.group_b = (cell.msga.group_a.is_some() && rng.bool()).then(|| msga(rng, size));
    cell.msga.transform_precoder = rng.maybe_pick(50, &[false, true]);
}

fn msga(rng: &mut Rng, bwp_size: u16) -> MsgAResource {
    let mut msga = MsgAResource::default();
    msga.mcs = rng.u8(..16);
    msga.slots = rng.u8(ranges::MSGA_SLOTS);
    msga.occasions_per_slot = rng.pick(ranges::MSGA_OCCASIONS_PER_SLOT);
    msga.time_domain_offset = rng.edgy(1..=32) as u8;
    let last_row = rng.pick(&[2, 16]);
    msga.time_domain_allocation = rng.u8(1..=last_row);
    if rng.bool() {
        let mapping_type = rng.pick(&[MappingType::A, MappingType::B, MappingType::B]);
        msga.sliv = Some(lists::sliv(rng, mapping_type));
        msga.mapping_type = rng.chance(95).then_some(mapping_type);
    }
    msga.guard_period = rng.u8(ranges::MSGA_GUARD_PERIOD);
    msga.guard_band = rng.u8(..2);
    let last_start = rng.pick(&[0, bwp_size / 4, bwp_size / 2, 274]);
    msga.frequency_start = rng.edgy(0..=last_start);
    let most_prbs = rng.pick(&[3, 6, 32]);
    msga.prbs = rng.edgy(1..=most_prbs) as u8;
    msga.occasions_fdm = rng.pick(ranges::MSGA_OCCASIONS_FDM);
    msga.intra_slot_hopping = rng.chance(40);
    msga.hopping_bits = rng.pick(&[0, 0, 1, 1, 2, 2, 3]);
    msga.dmrs_additional_position = rng.u8(..4);
    msga.dmrs_length = rng.pick(&[1, 1, 2]);
    msga
}
