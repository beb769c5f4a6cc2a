//! The ranges of a UE's fields.

use super::cell::{ListKind, bwp, tdra_list};
use super::{Checked, distinct, each, holds, one_of, range, slot_format, within};
use crate::{
    Bwp, CaSlotOffset, Cell, ConfiguredGrant, CsiReportConfig, DmrsConfig, FormatConfig,
    PuschConfig, RrcGrant, Ue,
};

impl Ue {
    /// Checks that each field is in its range, and that the fields fit together and fit the cell.
    ///
    /// # Errors
    /// The first field at fault, which may be one of the cell's.
    pub fn validate(&self, cell: &Cell) -> Checked {
        cell.validate()?;
        self.validate_in_valid(cell)
    }

    /// [`Ue::validate`], for a cell that is known to be valid.
    pub(crate) fn validate_in_valid(&self, cell: &Cell) -> Checked {
        let active = self.active_bwp(cell);
        within("uplinkBWP", bwp(active, cell, self.use_interlace))?;
        let common = self.common_tdra_list.as_deref().unwrap_or_default();
        tdra_list(
            "pusch-ConfigCommon.pusch-TimeDomainAllocationList",
            common,
            ListKind::Basic,
        )?;
        within("pusch-Config", pusch_config(&self.pusch_config))?;
        one_of(
            "pusch-ServingCellConfig.xOverhead",
            self.x_overhead,
            &[0, 6, 12, 18],
        )?;
        one_of(
            "pusch-ServingCellConfig.nrofHARQ-ProcessesForPUSCH",
            self.harq_processes,
            &[16, 32],
        )?;
        slot_format::dedicated(&self.tdd_dedicated, cell.tdd.as_ref())?;

        let grants = &self.configured_grants;
        each("configuredGrantConfig", grants, 12, |grant| {
            configured_grant(grant, active)
        })?;
        distinct(
            "configuredGrantConfig",
            "configuredGrantConfigIndex",
            grants,
            |grant| grant.index,
        )?;
        each(
            "csi-ReportConfigToAddModList",
            &self.csi_reports,
            48,
            csi_report,
        )?;
        distinct(
            "csi-ReportConfigToAddModList",
            "reportConfigId",
            &self.csi_reports,
            |report| report.id,
        )?;

        each(
            "nonCellDefiningSSB",
            &self.additional_ssbs,
            8,
            slot_format::ssb,
        )?;
        if let Some(aggregation) = &self.half_duplex_ca {
            within(
                "half_duplex_ca",
                slot_format::half_duplex_ca(aggregation, active),
            )?;
        }
        if let Some(idle) = self.idle_periods {
            within(
                "semiStaticChannelAccessConfigUE",
                slot_format::idle(idle, active),
            )?;
        }
        ca_slot_offset("ca-SlotOffset", self.ca_slot_offset)?;
        ca_slot_offset("pdcch_ca_slot_offset", self.pdcch_ca_slot_offset)?;
        super::channels::ue(self, cell)?;
        range("differential_koffset", self.differential_koffset, 0..=63)?;
        one_of(
            "maxDurationDMRS-Bundling",
            self.capabilities.max_bundling_duration,
            &[2, 4, 8, 16, 32],
        )
    }
}

fn pusch_config(config: &PuschConfig) -> Checked {
    const MULTI_PUSCH: &str = "pusch-TimeDomainAllocationListForMultiPUSCH";
    format(&config.dci0_1, "DCI-0-1", "")?;
    format(&config.dci0_2, "DCI-0-2", "DCI-0-2")?;
    tdra_list(
        "pusch-TimeDomainAllocationList",
        &config.tdra_list,
        ListKind::Basic,
    )?;
    tdra_list(
        MULTI_PUSCH,
        &config.multi_pusch_tdra_list,
        ListKind::MultiPusch,
    )?;
    holds(
        config.multi_pusch_tdra_list.is_empty() || config.dci0_1.tdra_list.is_empty(),
        MULTI_PUSCH,
        "comes with pusch-TimeDomainAllocationListDCI-0-1; only one of the two is allowed",
    )?;
    one_of(
        "pusch-AggregationFactor",
        config.aggregation_factor,
        &[2, 4, 8],
    )?;
    one_of(
        "resourceAllocationType1GranularityDCI-0-2",
        config.type1_granularity_dci0_2,
        &[2, 4, 8, 16],
    )?;
    if let Some(pattern) = &config.invalid_symbol_pattern {
        one_of(
            "invalidSymbolPattern.symbols (its length)",
            pattern.symbols.len(),
            &[14, 28],
        )?;
        let units = Some(pattern.periodicity_and_pattern.len()).filter(|&units| units > 0);
        one_of(
            "invalidSymbolPattern.periodicityAndPattern (its length)",
            units,
            &[2, 4, 5, 8, 10, 20, 40],
        )?;
    }
    range(
        "numberOfInvalidSymbolsForDL-UL-Switching",
        config.switching_symbols,
        0..=4,
    )?;
    each("minimumSchedulingOffsetK2", &config.minimum_k2, 2, |&k2| {
        range("", k2, 0..=64)
    })?;
    range("sequenceOffsetForRV", config.sequence_offset_for_rv, 0..=3)?;
    range(
        "dmrs-BundlingPUSCH-Config.pusch-TimeDomainWindowLength",
        config.bundling.window_length,
        2..=32,
    )?;
    one_of(
        "dmrs-BundlingPUSCH-Config.pusch-FrequencyHoppingInterval",
        config.bundling.hopping_interval,
        &[2, 4, 5, 6, 8, 10, 12, 14, 16, 20],
    )
}

/// The name of the list ends in `list_suffix`; those of the other fields end in `suffix`.
fn format(config: &FormatConfig, list_suffix: &str, suffix: &str) -> Checked {
    let list = format!("pusch-TimeDomainAllocationList{list_suffix}");
    tdra_list(&list, &config.tdra_list, ListKind::PerFormat)?;
    let dash = if suffix.is_empty() { "" } else { "-" };
    for (mapping, config) in [("A", config.dmrs_mapping_a), ("B", config.dmrs_mapping_b)] {
        within(
            format_args!("dmrs-UplinkForPUSCH-MappingType{mapping}{dash}{suffix}"),
            dmrs(config),
        )?;
    }
    let offsets = format!("frequencyHoppingOffsetLists{suffix}");
    each(&offsets, &config.hopping_offsets, 4, |&offset| {
        range("", offset, 1..=274)
    })
}

fn dmrs(config: DmrsConfig) -> Checked {
    range("dmrs-AdditionalPosition", config.additional_position, 0..=3)?;
    range("maxLength", config.max_length, 1..=2)
}

fn configured_grant(grant: &ConfiguredGrant, bwp: &Bwp) -> Checked {
    range("configuredGrantConfigIndex", grant.index, 0..=11)?;
    let (period, slot, most) = (
        grant.period_symbols,
        u32::from(bwp.symbols_per_slot()),
        640 << bwp.scs.mu(),
    );
    let under_a_slot = (period == 2 || period == slot / 2) && bwp.scs.mu() <= 3;
    holds(
        under_a_slot || (period.is_multiple_of(slot) && (1..=most).contains(&(period / slot))),
        "periodicity",
        format_args!(
            "is {period} symbols; allowed: 1 to {most} slots of {slot} symbols and, up to 120 kHz, 2 or {}",
            slot / 2
        ),
    )?;
    range("nrofHARQ-Processes", grant.harq_processes, 1..=32)?;
    range(
        "harq-ProcID-Offset2",
        grant.harq_offset,
        0..=32 - grant.harq_processes,
    )?;
    one_of("repK", grant.rep_k, &[1, 2, 4, 8, 12, 16, 24, 32])?;
    within("cg-DMRS-Configuration", dmrs(grant.dmrs))?;
    range("sequenceOffsetForRV", grant.sequence_offset_for_rv, 0..=3)?;
    range("cg-nrofSlots", grant.slots, 1..=320)?;
    range("cg-nrofPUSCH-InSlot", grant.puschs_in_slot, 1..=7)?;
    within(
        "cg-StartingOffsets",
        super::channels::starting_offsets(&grant.starting_offsets),
    )?;
    within(
        "rrc-ConfiguredUplinkGrant",
        grant.rrc_grant.as_ref().map_or(Ok(()), rrc_grant),
    )
}

fn rrc_grant(grant: &RrcGrant) -> Checked {
    range("timeDomainOffset", grant.time_domain_offset, 0..=40_959)?;
    one_of("timeReferenceSFN", grant.time_reference_sfn, &[0, 512])?;
    range("timeDomainAllocation", grant.tdra, 0..=63)?;
    range("frequencyDomainAllocation", grant.fdra, 0..=(1 << 18) - 1)?;
    range("antennaPort", grant.antenna_port, 0..=31)?;
    range("layers", grant.layers, 1..=4)?;
    range("mcsAndTBS", grant.mcs, 0..=31)?;
    range("frequencyHoppingOffset", grant.hopping_offset, 1..=274)
}

fn csi_report(report: &CsiReportConfig) -> Checked {
    range("reportConfigId", report.id, 0..=47)?;
    [
        ("reportSlotOffsetList", &report.slot_offsets),
        ("reportSlotOffsetListDCI-0-1", &report.slot_offsets_dci0_1),
        ("reportSlotOffsetListDCI-0-2", &report.slot_offsets_dci0_2),
    ]
    .into_iter()
    .try_for_each(|(field, offsets)| each(field, offsets, 16, |&offset| range("", offset, 0..=128)))
}

fn ca_slot_offset(field: &str, offset: Option<CaSlotOffset>) -> Checked {
    let Some(offset) = offset else { return Ok(()) };
    one_of(field, offset.scs.khz(), &[15, 30, 60, 120])?;
    let most = [2, 5, 10, 20][usize::from(offset.scs.mu())];
    range(field, offset.slots, -most..=most)
}
