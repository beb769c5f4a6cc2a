//! A random `pusch-Config`.

use fastrand::Rng;
use pusch_model::{
    Bwp, DmrsConfig, DmrsType, FormatConfig, HoppingMode, InvalidSymbolPattern, MappingPattern,
    McsTableSetting, RepetitionType, ResourceAllocation, Ue, ranges,
};

use super::draw::Draw;
use super::lists;

/// Draws all but the switching symbols, which belong to the UE's slot format.
pub(super) fn fill(rng: &mut Rng, ue: &mut Ue, bwp: &Bwp) {
    let config = &mut ue.pusch_config;
    config.transform_precoder = transform_precoder(rng);
    config.dci0_1 = format(rng, bwp);
    config.dci0_2 = format(rng, bwp);
    if rng.chance(20) {
        config.dci0_1.tdra_list.clear();
        config.multi_pusch_tdra_list = lists::multi_pusch_list(rng, bwp.symbols_per_slot());
        if rng.chance(95) {
            config.dci0_1.repetition_type = RepetitionType::A;
        }
    }
    if rng.chance(40) {
        config.tdra_list = lists::basic_list(rng);
    }
    config.aggregation_factor = rng.maybe_pick(40, &[2, 2, 4, 8]);
    config.available_slot_counting = rng.chance(40);
    config.tp_pi2_bpsk = rng.bool();
    config.rbg_size_config2 = rng.bool();
    config.type1_granularity_dci0_2 = rng.maybe_pick(60, ranges::TYPE1_GRANULARITY);
    config.invalid_symbol_pattern = rng.chance(60).then(|| invalid_symbol_pattern(rng));
    if rng.chance(15) {
        let largest = rng.pick(&[2, 6, 6, 64]);
        config.minimum_k2 = rng.list(1..=2, |rng| rng.edgy(0..=largest) as u8);
    }
    config.mapping_pattern = mapping_pattern(rng);
    config.sequence_offset_for_rv = rng.u8(ranges::RV_OFFSET);

    let bundling = &mut config.bundling;
    let longest = rng.pick(&[4, 4, 16, 32]);
    bundling.enabled = rng.chance(45);
    bundling.window_length = rng.chance(70).then(|| rng.edgy(2..=longest) as u8);
    bundling.window_restart = rng.bool();
    bundling.hopping_interval = rng.maybe_pick(60, ranges::PUSCH_HOPPING_INTERVAL);
}

fn format(rng: &mut Rng, bwp: &Bwp) -> FormatConfig {
    let mut format = FormatConfig::default();
    format.repetition_type = repetition_type(rng);
    if rng.chance(if format.repetition_type == RepetitionType::B {
        97
    } else {
        70
    }) {
        format.tdra_list = lists::format_list(rng, format.repetition_type);
    }
    format.resource_allocation = resource_allocation(rng);
    format.mcs_table = mcs_table(rng);
    format.mcs_table_transform_precoder = mcs_table(rng);
    format.dmrs_mapping_a = dmrs(rng);
    format.dmrs_mapping_b = dmrs(rng);
    format.hopping_type_a = hopping_type_a(rng);
    format.hopping_type_b = hopping_type_b(rng);
    let offsets = rng.weighted(&[(1, 0), (1, 1), (5, 2), (2, 3), (7, 4)]);
    format.hopping_offsets = rng.list(offsets..=offsets, |rng| hopping_offset(rng, bwp));
    format.invalid_symbol_pattern_indicator = rng.bool();
    format.two_srs_resource_sets = rng.chance(40);
    format
}

pub(super) fn repetition_type(rng: &mut Rng) -> RepetitionType {
    rng.weighted(&[(3, RepetitionType::A), (2, RepetitionType::B)])
}

pub(super) fn transform_precoder(rng: &mut Rng) -> Option<bool> {
    rng.maybe_pick(70, &[false, false, true])
}

pub(super) fn resource_allocation(rng: &mut Rng) -> ResourceAllocation {
    use ResourceAllocation::*;
    rng.weighted(&[(1, Type0), (5, Type1), (2, DynamicSwitch)])
}

pub(super) fn mcs_table(rng: &mut Rng) -> McsTableSetting {
    use McsTableSetting::*;
    rng.pick(&[Qam64, Qam256, Qam64LowSe])
}

pub(super) fn hopping_type_a(rng: &mut Rng) -> Option<HoppingMode> {
    rng.maybe_pick(85, &[HoppingMode::IntraSlot, HoppingMode::InterSlot])
}

pub(super) fn hopping_type_b(rng: &mut Rng) -> Option<HoppingMode> {
    rng.maybe_pick(85, &[HoppingMode::InterRepetition, HoppingMode::InterSlot])
}

pub(super) fn hopping_offset(rng: &mut Rng, bwp: &Bwp) -> u16 {
    let largest = rng.pick(&[bwp.size.min(274), 274]);
    rng.edgy(1..=largest)
}

pub(super) fn mapping_pattern(rng: &mut Rng) -> Option<MappingPattern> {
    rng.maybe_pick(85, &[MappingPattern::Cyclic, MappingPattern::Sequential])
}

pub(super) fn dmrs(rng: &mut Rng) -> DmrsConfig {
    let dmrs_type = rng.weighted(&[(7, DmrsType::Type1), (3, DmrsType::Type2)]);
    let max_length = rng.pick(ranges::DMRS_MAX_LENGTH);
    let positions = if max_length == 2 && rng.chance(85) {
        2
    } else {
        4
    };
    let mut dmrs = DmrsConfig::new(dmrs_type, rng.u8(..positions), max_length);
    dmrs.uplink_transform_precoding = rng.bool();
    dmrs
}

fn invalid_symbol_pattern(rng: &mut Rng) -> InvalidSymbolPattern {
    let mut pattern = InvalidSymbolPattern::default();
    let (symbols, share) = (
        rng.pick(ranges::INVALID_SYMBOLS) as u16,
        rng.pick(&[7, 7, 15, 15, 30, 50, 100]),
    );
    pattern.symbols = rng.list(symbols..=symbols, |rng| rng.chance(share));
    let units = rng.pick(&[0, 0, 2, 4, 5, 8, 10, 20, 40]);
    pattern.periodicity_and_pattern = rng.list(units..=units, Rng::bool);
    pattern
}
