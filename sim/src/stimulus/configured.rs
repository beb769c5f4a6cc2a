//! Random configured grants.

use fastrand::Rng;
use pusch_model::{
    Bwp, ConfiguredGrant, MappingType, RepetitionType, RrcGrant, RvSequence, TdraAllocation,
    TdraRow, Ue, encode_sliv, ranges,
};

use super::draw::Draw;
use super::{grant, pusch_config as shared};

pub(super) fn configured_grants(rng: &mut Rng, bwp: &Bwp) -> Vec<ConfiguredGrant> {
    let mut indices: Vec<u8> = ranges::CONFIGURED_GRANT_INDEX.collect();
    rng.shuffle(&mut indices);
    indices.truncate(rng.weighted(&[(10, 1), (6, 2), (3, 3), (1, 12)]));
    indices
        .into_iter()
        .map(|index| configured_grant(rng, bwp, index))
        .collect()
}

/// Hardly any row fits a period of two symbols, so a Type 1 grant with that period is given one.
pub(super) fn fit_shortest_periods(rng: &mut Rng, ue: &mut Ue) {
    let shortest = (ue.configured_grants.iter_mut()).filter(|grant| grant.period_symbols == 2);
    for rrc in shortest.filter_map(|grant| grant.rrc_grant.as_mut()) {
        let sliv = encode_sliv(2 * rng.u8(..6), 2).unwrap_or(0);
        let row = TdraRow::new(None, TdraAllocation::type_a(MappingType::B, sliv));
        ue.pusch_config.tdra_list.truncate(15);
        rrc.tdra = ue.pusch_config.tdra_list.len() as u8;
        rrc.time_domain_offset %= 200;
        ue.pusch_config.tdra_list.push(row);
    }
}

fn configured_grant(rng: &mut Rng, bwp: &Bwp, index: u8) -> ConfiguredGrant {
    let mut grant = ConfiguredGrant::default();
    let symbols_per_slot = u32::from(bwp.symbols_per_slot());
    grant.index = index;
    grant.period_symbols = match rng.u8(..40) {
        0..2 => 2,
        2..5 => symbols_per_slot / 2,
        5..30 => symbols_per_slot * rng.pick(&[1, 2, 4, 5, 8, 10, 16, 20, 32, 40, 64, 80]),
        30..36 => symbols_per_slot * rng.u32(1..=100),
        _ => symbols_per_slot * u32::from(rng.edgy(1..=640 << bwp.scs.mu())),
    };
    let most_processes = rng.pick(&[4, 16, 32]);
    grant.harq_processes = rng.edgy(1..=most_processes) as u8;
    if rng.bool() {
        grant.harq_offset = rng.edgy(0..=(32 - grant.harq_processes).into()) as u8;
    }
    grant.rep_k = rng.weighted(&[
        (12, 1),
        (8, 2),
        (6, 4),
        (4, 8),
        (1, 12),
        (1, 16),
        (1, 24),
        (1, 32),
    ]);
    if u32::from(grant.rep_k) * symbols_per_slot > grant.period_symbols && rng.chance(70) {
        grant.rep_k = 1;
    }
    let sequence = rng.pick(&[RvSequence::S0000, RvSequence::S0231, RvSequence::S0303]);
    grant.rep_k_rv = rng.chance(85).then_some(sequence);
    grant.starting_from_rv0 = rng.chance(80);
    grant.resource_allocation = shared::resource_allocation(rng);
    grant.rbg_size_config2 = rng.bool();
    grant.dmrs = shared::dmrs(rng);
    grant.mcs_table = shared::mcs_table(rng);
    grant.mcs_table_transform_precoder = shared::mcs_table(rng);
    grant.transform_precoder = shared::transform_precoder(rng);
    grant.hopping = shared::hopping_type_a(rng);
    grant.mapping_pattern = shared::mapping_pattern(rng);
    grant.sequence_offset_for_rv = rng.u8(ranges::RV_OFFSET);
    grant.min_dfi_delay = rng.pick(&[0, 7, 14, 28]);
    grant.retransmission_timer = rng.chance(25);
    if grant.retransmission_timer {
        let (most_slots, most_puschs) = (rng.pick(&[3, 3, 8, 40]), rng.pick(&[2, 3, 7]));
        grant.slots = rng.chance(60).then(|| rng.edgy(1..=most_slots));
        grant.puschs_in_slot = rng.chance(60).then(|| rng.edgy(1..=most_puschs) as u8);
    }
    grant.rrc_grant = rng.chance(45).then(|| rrc_grant(rng, bwp));
    grant
}

pub(super) fn rrc_grant(rng: &mut Rng, bwp: &Bwp) -> RrcGrant {
    let mut grant = RrcGrant::default();
    let (last_offset, rows) = (
        rng.pick(&[20, 200, 200, 5119, (5120 << bwp.scs.mu().min(3)) - 1]),
        rng.pick(&[1, 4, 8, 16, 64]),
    );
    grant.time_domain_offset = rng.edgy(0..=last_offset);
    grant.time_reference_sfn = rng.pick(ranges::TIME_REFERENCE_SFN);
    grant.tdra = rng.u8(..rows);
    grant.fdra = grant::riv(rng, bwp.size);
    if rng.chance(30) {
        grant.fdra |= rng.u32(..1 << 18) << rng.u8(..18) & ((1 << 18) - 1);
    }
    let ports = rng.pick(&[1, 4, 4, 32]);
    grant.antenna_port = rng.u8(..ports);
    grant.layers = rng.weighted(&[(17, 1), (1, 2), (1, 3), (1, 4)]);
    grant.mcs = rng.u8(..30);
    grant.repetition_type = shared::repetition_type(rng);
    grant.hopping_offset = rng.chance(30).then(|| shared::hopping_offset(rng, bwp));
    if grant.repetition_type == RepetitionType::B
        && (grant.hopping_offset.is_some() || rng.chance(5))
    {
        grant.hopping_type_b = shared::hopping_type_b(rng);
    }
    grant.two_srs_resource_sets = rng.chance(25);
    grant
}
