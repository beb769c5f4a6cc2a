use fastrand::Rng;

use crate::*;

fn pick<T: Copy>(rng: &mut Rng, values: &[T]) -> T {
    values[rng.usize(..values.len())]
}

fn rarely(rng: &mut Rng) -> bool {
    rng.u8(..12) == 0
}

/// Mostly a network that has a shortcut, with each thing that bars one now and then.
fn network(rng: &mut Rng) -> (Cell, Ue) {
    let scs = pick(rng, &SubcarrierSpacing::ALL[..3]);
    let mut cell = Cell::new(Bwp::new(rng.u16(..20), rng.u16(1..=250), scs));
    cell.initial_uplink_bwp.extended_cp = scs == SubcarrierSpacing::KHz60 && rarely(rng);
    cell.dmrs_type_a_position = rng.u8(2..=3);
    cell.pdcch_scs = rarely(rng).then_some(SubcarrierSpacing::KHz15);
    cell.cell_specific_koffset = pick(rng, &[0, 0, 0, 1000]);
    cell.ssb = Some(Ssb::new(SsbCase::A, 0b0101, 5));
    let pattern = TddPattern::new(5000, (1, 6), (2, 4));
    cell.tdd = rng
        .bool()
        .then(|| TddCommon::new(SubcarrierSpacing::KHz15, pattern));

    let mut ue = Ue::new(1);
    (ue.x_overhead, ue.harq_processes) = (6 * rng.u8(..4), 16 << rng.u8(..2));
    (ue.half_duplex, ue.use_interlace) = (rarely(rng), scs.mu() < 2 && rarely(rng));
    let config = &mut ue.pusch_config;
    (config.transform_precoder, config.tp_pi2_bpsk) = (Some(rng.u8(..3) == 0), rng.bool());
    (config.aggregation_factor, config.bundling.enabled) = (rarely(rng).then_some(2), rarely(rng));
    config.minimum_k2 = vec![rng.u8(..3), 4];
    let format = &mut config.dci0_1;
    use {McsTableSetting::*, ResourceAllocation::*};
    format.resource_allocation = pick(rng, &[Type0, Type1, Type1, DynamicSwitch]);
    for table in [
        &mut format.mcs_table,
        &mut format.mcs_table_transform_precoder,
    ] {
        *table = pick(rng, &[Qam64, Qam256, Qam64LowSe]);
    }
    for dmrs in [&mut format.dmrs_mapping_a, &mut format.dmrs_mapping_b] {
        let dmrs_type = pick(rng, &[DmrsType::Type1, DmrsType::Type2]);
        *dmrs = DmrsConfig::new(dmrs_type, rng.u8(..4), rng.u8(1..=2));
        dmrs.uplink_transform_precoding = rng.bool();
    }
    for _ in 0..rng.u8(..=16) {
        let mapping = pick(rng, &[MappingType::A, MappingType::B, MappingType::B]);
        let allocation = TdraAllocation::type_a(mapping, rng.u8(..106));
        config
            .tdra_list
            .push(TdraRow::new(Some(rng.u8(..6)), allocation));
    }
    (cell, ue)
}

fn grant(rng: &mut Rng, bwp: &Bwp) -> Grant {
    let (sfn, slot) = (pick(rng, &[0, 77, 1023]), rng.u16(..=10 << bwp.scs.mu()));
    let mut grant = Grant::new(pick(rng, &super::KINDS), 1, sfn, slot);
    (grant.tdra, grant.mcs, grant.last_symbol) = (rng.u8(..8), rng.u8(..=32), rng.u8(..14));
    (grant.harq, grant.rv, grant.ndi) = (rng.u8(..18), rng.u8(..), rng.u8(..));
    (grant.layers, grant.minimum_k2_index) = (pick(rng, &[1, 1, 1, 2, 3, 4]), rarely(rng).into());
    (grant.hopping, grant.recurrence) = (rarely(rng), rng.bool());
    let (start, count) = (rng.u16(..=bwp.size / 2), rng.u16(..=bwp.size));
    let bits = rng.u8(..20);
    grant.frequency = match rng.bool() {
        true => Frequency::Field(rng.u32(..1 << bits)),
        false => Frequency::Prbs {
            start,
            count,
            hop_index: 0,
        },
    };
    let (cdm_groups, dmrs_length) = (rng.u8(1..=3), 1 + u8::from(rarely(rng)));
    grant.ports = match rng.bool() {
        true => Ports::Field(rng.u8(..8)),
        false => Ports::Groups {
            cdm_groups,
            dmrs_length,
        },
    };
    grant
}

#[test]
fn the_shortcut_gives_and_remembers_what_the_stages_do() {
    let (mut rng, mut taken) = (Rng::with_seed(1), [0; 2]);
    for _ in 0..400 {
        let (cell, ue) = network(&mut rng);
        let Ok(mut quick) = Resolver::new(&cell, &[ue]) else {
            continue;
        };
        let mut whole = quick.clone();
        for _ in 0..500 {
            let grant = grant(&mut rng, &cell.initial_uplink_bwp);
            let expected = whole.run(&grant, None, &mut ()).to_vec();
            // Not `resolve`, whose own check would leave the stages' sizes behind.
            let results = match quick.by_shortcut(&grant) {
                Some((block, occasion)) => {
                    taken[usize::from(grant.kind == GrantKind::Dci0_0)] += 1;
                    vec![Ok(Pusch {
                        block,
                        occasions: vec![occasion],
                        ..Pusch::default()
                    })]
                }
                None => quick.run(&grant, None, &mut ()).to_vec(),
            };
            assert_eq!(results, expected, "{grant:?}");
        }
    }
    assert!(
        taken.iter().all(|&count| count > 1000),
        "only {taken:?} grants took the shortcut"
    );
}
