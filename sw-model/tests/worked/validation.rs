//! Unusable configurations are refused by the name of the field.

use crate::setup::*;

#[test]
fn a_fault_names_its_field_value_and_range() {
    let faults: [(Change<Setup>, &str); 10] = [
        (
            |s| s.cell.initial_uplink_bwp.size = 276,
            "cell.initialUplinkBWP.size: is 276; allowed: 1 to 275",
        ),
        (
            |s| s.cell.initial_uplink_bwp.scs = KHz15,
            "cell.initialUplinkBWP.subcarrierSpacing: is 15 kHz; allowed: at least",
        ),
        (
            |s| s.cell.tdd.as_mut().unwrap().pattern1.period_us = 3000,
            "cell.tdd-UL-DL-ConfigurationCommon.dl-UL-TransmissionPeriodicity: is 3000",
        ),
        (
            |s| s.cell.tdd.as_mut().unwrap().pattern1.uplink_slots = 2,
            "cell.tdd-UL-DL-ConfigurationCommon.pattern1: has 48 downlink and 32 uplink",
        ),
        (
            |s| s.cell.coreset0 = Some(Coreset0::new(0, 0)),
            "cell.pdcch-ConfigSIB1: needs the SS/PBCH blocks",
        ),
        (
            |s| (s.cell.ssb, s.cell.coreset0) = (Some(Ssb::default()), Some(Coreset0::new(14, 0))),
            "cell.pdcch-ConfigSIB1.controlResourceSetZero: 14 is reserved",
        ),
        (
            |s| s.ue.pusch_config.tdra_list = list(33, A, 0, 14),
            "ues[0].pusch-Config.pusch-TimeDomainAllocationList[0].k2: is 33; allowed: 0 to 32",
        ),
        (
            |s| s.ue.pusch_config.dci0_2.hopping_offsets = vec![5, 0],
            "ues[0].pusch-Config.frequencyHoppingOffsetListsDCI-0-2[1]: is 0",
        ),
        (
            |s| s.ue.tdd_dedicated = vec![TddSlot::new(3, 11, 0)],
            "ues[0].tdd-UL-DL-ConfigurationDedicated[0].symbols: contradict",
        ),
        (
            |s| s.ue.configured_grants = vec![ConfiguredGrant::default(); 2],
            "ues[0].configuredGrantConfig: has configuredGrantConfigIndex 0 twice",
        ),
    ];
    for (fault, expected) in faults {
        let setup = Setup::unpaired().and(fault);
        let message = Resolver::new(&setup.cell, &[setup.ue])
            .unwrap_err()
            .to_string();
        assert!(message.starts_with(expected), "{message}");
    }
    assert_eq!(
        Resolver::new(&Cell::default(), &[Ue::new(5), Ue::new(5)])
            .unwrap_err()
            .field,
        "ues"
    );
}

/// A value that is mostly small, and sometimes at a limit of its field or its type.
fn wild(rng: &mut fastrand::Rng) -> u32 {
    match rng.u8(..4) {
        0 | 1 => rng.u32(..5),
        2 => rng.u32(..16),
        _ => rng
            .choice([
                16,
                27,
                31,
                32,
                63,
                104,
                128,
                255,
                274,
                275,
                1000,
                1023,
                2473,
                5000,
                65_535,
                u32::MAX,
            ])
            .unwrap(),
    }
}

/// Sets one field at random. The indexed lists are those that [`rich`] fills.
#[rustfmt::skip]
fn disturb(s: &mut Setup, rng: &mut fastrand::Rng) {
    let (v, on) = (wild(rng), rng.bool());
    let (b, w, some) = (v as u8, v as u16, on.then_some(v as u8));
    let scs = rng.choice(SubcarrierSpacing::ALL).unwrap();
    let mode = rng.choice([None, Some(HoppingMode::IntraSlot), Some(HoppingMode::InterSlot), Some(HoppingMode::InterRepetition)]).unwrap();
    let kind = rng.choice([ResourceAllocation::Type0, ResourceAllocation::Type1, ResourceAllocation::DynamicSwitch]).unwrap();
    let repetition = if on { RepetitionType::A } else { RepetitionType::B };
    let Setup { cell, ue, grant: g } = s;
    let (c, (type2, type1)) = (&mut ue.pusch_config, ue.configured_grants.split_at_mut(1));
    let (cg, row) = (&mut type2[0], &mut c.dci0_1.tdra_list[0].allocations[0]);
    let (rrc, msga) = (type1[0].rrc_grant.as_mut().unwrap(), cell.msga.group_a.as_mut().unwrap());
    let (bwp, burst) = (ue.uplink_bwp.as_mut().unwrap(), cell.ssb.as_mut().unwrap());
    macro_rules! one_of {
        ($($change:expr;)*) => {{
            let mut pick = rng.usize(..[$(stringify!($change)),*].len()) + 1;
            $(pick = pick.wrapping_sub(1); if pick == 0 { $change; })*
        }};
    }
    one_of! {
        cell.initial_uplink_bwp.size = w; cell.initial_uplink_bwp.start = w; cell.pdcch_scs = Some(scs); cell.use_interlace = on;
        cell.tdd = on.then(|| TddCommon::new(KHz15, TddPattern::new(5000, (w, b), (0, b)))); cell.msg3_transform_precoder = on;
        cell.dmrs_type_a_position = b; cell.cell_specific_koffset = w; cell.shared_spectrum = on; cell.msg3_repetition_mcs[0] = b;
        cell.coreset0 = on.then(|| Coreset0::new(b, b)); cell.idle_periods = Some(IdlePeriods::new(1000, w));
        burst.positions = v.into(); burst.offset_ms = b; burst.position_qcl = some; burst.discovery_window_us = w;
        bwp.size = w; bwp.start = w; (bwp.scs, bwp.extended_cp) = (scs, scs == KHz60); bwp.rb_sets = vec![(0, w), (w, w)];
        msga.sliv = some; msga.prbs = b; msga.guard_period = b; msga.frequency_start = w; msga.intra_slot_hopping = on; msga.hopping_bits = b;
        msga.interlaces = b; msga.dmrs_length = b; g.msga_occasion = MsgAOccasion { slot: b & 1, time: b, frequency: b };
        row.sliv = some; row.start_symbol = some; row.length = some; row.repetitions = some; row.slots_tboms = some; row.extended_k2 = some;
        c.dci0_1.repetition_type = repetition; c.dci0_1.resource_allocation = kind; c.dci0_1.hopping_type_a = mode; c.dci0_1.hopping_type_b = mode;
        c.dci0_1.hopping_offsets = vec![w; 3]; c.dci0_1.dmrs_mapping_b = DmrsConfig::new(DmrsType::Type2, b & 3, 2); c.type1_granularity_dci0_2 = some;
        c.available_slot_counting = on; c.bundling.enabled = on; c.bundling.window_length = some; c.switching_symbols = b; c.minimum_k2 = vec![b];
        ue.half_duplex = on; ue.scaled_dci0_0 = on; ue.differential_koffset = b; ue.harq_processes = b; ue.x_overhead = b;
        ue.ca_slot_offset = on.then(|| CaSlotOffset::new(scs, b as i8)); ue.tdd_dedicated = vec![TddSlot::new(w, b, 0); on.into()];
        cg.period_symbols = v; cg.period_symbols = v.wrapping_mul(84); cg.rep_k = b; cg.harq_offset = b; cg.harq_processes = b; cg.hopping = mode;
        cg.slots = on.then_some(w); cg.puschs_in_slot = some; cg.resource_allocation = kind;
        rrc.fdra = v; rrc.tdra = b; rrc.time_domain_offset = w; rrc.repetition_type = repetition; rrc.hopping_offset = on.then_some(w); rrc.layers = b;
        g.kind = rng.choice([Dci0_0, Dci0_1, Dci0_2, Rar, FallbackRar, MsgA]).unwrap(); g.kind = if on { MsgA } else { Rar };
        g.rnti_type = rng.choice([RntiType::C, RntiType::Tc, RntiType::SpCsi]).unwrap(); g.rnti_type = RntiType::Cs; g.rnti_type = RntiType::Cs;
        g.search_space = if on { SearchSpace::Ue } else { SearchSpace::Coreset0 }; g.slot = w; g.last_symbol = b; g.tdra = b; g.mcs = b;
        g.frequency = Frequency::Field(v); g.frequency = Frequency::Prbs { start: w, count: wild(rng) as u16, hop_index: b };
        g.hopping = on; g.hopping = on; g.rv = b; g.ndi = b; g.harq = b; g.layers = b; g.ports = Ports::Field(b); g.msg3_repetition = on;
        g.ul_sch = on; g.csi_reports = v.into(); g.recurrence = on; g.srs_resource_set = b; g.configured_grant_index = some;
    }
}

/// A setup with something in every part.
fn rich() -> Setup {
    Setup::paired()
        .half_duplex()
        .type_a(1, 0, 14, 2)
        .two_sets(0, Some(MappingPattern::Cyclic))
        .and(|s| {
            let row = &mut s.ue.pusch_config.dci0_1.tdra_list[0].allocations[0];
            (row.start_symbol, row.length) = (Some(9), Some(6));
            s.ue.uplink_bwp = Some(Bwp::default());
            s.ue.csi_reports = vec![with(&CsiReportConfig::default(), |report| {
                report.slot_offsets = vec![2]
            })];
            let type1 = with(&ConfiguredGrant::default(), |cg| {
                (cg.index, cg.rrc_grant) = (1, Some(RrcGrant::default()))
            });
            s.ue.configured_grants = vec![ConfiguredGrant::default(), type1];
            s.cell.msga.group_a = Some(with(&MsgAResource::default(), |r| {
                (r.occasions_per_slot, r.occasions_fdm, r.mapping_type) = (6, 8, Some(B))
            }));
        })
}

#[test]
fn no_value_panics_and_what_is_accepted_fits_its_slot() {
    let (mut rng, mut accepted) = (fastrand::Rng::with_seed(1), 0);
    let rounds = std::env::var("PUSCH_FUZZ_ROUNDS").map_or(200, |rounds| rounds.parse().unwrap());
    for _ in 0..rounds {
        let mut setup = rich();
        for _ in 0..40 {
            let next = setup.and(|s| disturb(s, &mut rng));
            let Ok(mut dispatcher) = Dispatcher::start(
                &next.cell,
                std::slice::from_ref(&next.ue),
                SlotTime::new(10, 0),
            ) else {
                continue;
            };
            let results = dispatcher.grant(0, &next.grant).to_vec();
            let bwp = next.ue.active_bwp(&next.cell);
            for sent in (0..12).flat_map(|_| dispatcher.tick().transmissions) {
                let Occasion {
                    start,
                    length,
                    prb_start,
                    prb_count,
                    hop2_prb_start,
                    dmrs,
                    ..
                } = sent.occasion;
                let end = start + length + sent.block.hop_gap;
                assert!(
                    end <= bwp.symbols_per_slot()
                        && dmrs != 0
                        && ones(dmrs).iter().all(|s| (start..end).contains(s)),
                    "{sent:?}"
                );
                assert!(
                    prb_start.max(hop2_prb_start.unwrap_or(0)) + prb_count <= bwp.size,
                    "{sent:?}"
                );
            }
            match &results[0] {
                Ok(_) => (setup, accepted) = (next, accepted + 1),
                Err(error) => assert!(!error.to_string().contains("{}"), "{error}"),
            }
        }
    }
    assert!(
        accepted > 10 * rounds,
        "only {accepted} grants were accepted"
    );
}
