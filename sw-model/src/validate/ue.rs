//! The ranges of a UE's fields.

use super::cell::{ListKind, bwp, tdra_list};
use super::{Checked, distinct, each, holds, one_of, range, slot_format, within};
use crate::{
    Bwp, CaSlotOffset, Cell, ConfiguredGrant, CsiReportConfig, DmrsConfig, FormatConfig,
    PuschConfig, RrcGrant, Ue, ranges,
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
            ranges::X_OVERHEAD,
        )?;
        one_of(
            "pusch-ServingCellConfig.nrofHARQ-ProcessesForPUSCH",
            self.harq_processes,
            ranges::PUSCH_HARQ_PROCESSES,
        )?;
        slot_format::dedicated(&self.tdd_dedicated, cell.tdd.as_ref())?;

        let grants = &self.configured_grants;
        each(
            "configuredGrantConfig",
            grants,
            ranges::MOST_CONFIGURED_GRANTS,
            |grant| configured_grant(grant, active),
        )?;
        distinct(
            "configuredGrantConfig",
            "configuredGrantConfigIndex",
            grants,
            |grant| grant.index,
        )?;
        each(
            "csi-ReportConfigToAddModList",
            &self.csi_reports,
            ranges::MOST_REPORTS,
            csi_report,
        )?;
        distinct(
            "csi-ReportConfigToAddModList",
            "reportConfigId",
            &self.csi_reports,
            |report| report.id,
        )?;

        if let Some(burst) = &self.non_cell_defining_ssb {
            within("nonCellDefiningSSB", slot_format::ssb(burst))?;
        }
        each(
            "additional_ssbs",
            &self.additional_ssbs,
            ranges::MOST_ADDITIONAL_SSBS,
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
                slot_format::idle(idle, self.offset_bwp(cell)),
            )?;
        }
        ca_slot_offset("ca-SlotOffset", self.ca_slot_offset)?;
        ca_slot_offset("pdcch_ca_slot_offset", self.pdcch_ca_slot_offset)?;
        super::channels::ue(self, cell)?;
        range(
            "differential_koffset",
            self.differential_koffset,
            ranges::DIFFERENTIAL_KOFFSET,
        )?;
        one_of(
            "maxDurationDMRS-Bundling",
            self.capabilities.max_bundling_duration,
            ranges::BUNDLING_DURATION,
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
        ranges::AGGREGATION_FACTOR,
    )?;
    one_of(
        "resourceAllocationType1GranularityDCI-0-2",
        config.type1_granularity_dci0_2,
        ranges::TYPE1_GRANULARITY,
    )?;
    if let Some(pattern) = &config.invalid_symbol_pattern {
        one_of(
            "invalidSymbolPattern.symbols (its length)",
            pattern.symbols.len(),
            ranges::INVALID_SYMBOLS,
        )?;
        let units = Some(pattern.periodicity_and_pattern.len()).filter(|&units| units > 0);
        one_of(
            "invalidSymbolPattern.periodicityAndPattern (its length)",
            units,
            ranges::INVALID_SYMBOL_UNITS,
        )?;
    }
    range(
        "numberOfInvalidSymbolsForDL-UL-Switching",
        config.switching_symbols,
        ranges::SWITCHING_SYMBOLS,
    )?;
    each(
        "minimumSchedulingOffsetK2",
        &config.minimum_k2,
        ranges::MOST_MINIMUM_OFFSETS,
        |&k2| range("", k2, ranges::MINIMUM_OFFSET),
    )?;
    range(
        "sequenceOffsetForRV",
        config.sequence_offset_for_rv,
        ranges::RV_OFFSET,
    )?;
    range(
        "dmrs-BundlingPUSCH-Config.pusch-TimeDomainWindowLength",
        config.bundling.window_length,
        ranges::PUSCH_WINDOW,
    )?;
    one_of(
        "dmrs-BundlingPUSCH-Config.pusch-FrequencyHoppingInterval",
        config.bundling.hopping_interval,
        ranges::PUSCH_HOPPING_INTERVAL,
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
    each(
        &offsets,
        &config.hopping_offsets,
        ranges::MOST_HOPPING_OFFSETS,
        |&offset| range("", offset, ranges::HOPPING_OFFSET),
    )
}

fn dmrs(config: DmrsConfig) -> Checked {
    one_of(
        "dmrs-AdditionalPosition",
        config.additional_position,
        ranges::DMRS_ADDITIONAL_POSITION,
    )?;
    one_of("maxLength", config.max_length, ranges::DMRS_MAX_LENGTH)
}

fn configured_grant(grant: &ConfiguredGrant, bwp: &Bwp) -> Checked {
    range(
        "configuredGrantConfigIndex",
        grant.index,
        ranges::CONFIGURED_GRANT_INDEX,
    )?;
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
    range(
        "nrofHARQ-Processes",
        grant.harq_processes,
        ranges::CONFIGURED_HARQ_PROCESSES,
    )?;
    range(
        if grant.retransmission_timer {
            "harq-ProcID-Offset"
        } else {
            "harq-ProcID-Offset2"
        },
        grant.harq_offset,
        0..=ranges::CONFIGURED_HARQ_PROCESSES.end() - grant.harq_processes,
    )?;
    one_of("repK", grant.rep_k, ranges::REP_K)?;
    within("cg-DMRS-Configuration", dmrs(grant.dmrs))?;
    range(
        "sequenceOffsetForRV",
        grant.sequence_offset_for_rv,
        ranges::RV_OFFSET,
    )?;
    range("cg-nrofSlots", grant.slots, ranges::CONFIGURED_SLOTS)?;
    range(
        "cg-nrofPUSCH-InSlot",
        grant.puschs_in_slot,
        ranges::PUSCHS_IN_SLOT,
    )?;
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
    range(
        "timeDomainOffset",
        grant.time_domain_offset,
        ranges::TIME_DOMAIN_OFFSET,
    )?;
    one_of(
        "timeReferenceSFN",
        grant.time_reference_sfn,
        ranges::TIME_REFERENCE_SFN,
    )?;
    range("timeDomainAllocation", grant.tdra, ranges::TDRA)?;
    range(
        "frequencyDomainAllocation",
        grant.fdra,
        0..=(1 << ranges::CONFIGURED_FDRA_BITS) - 1,
    )?;
    range("antennaPort", grant.antenna_port, ranges::ANTENNA_PORTS)?;
    range("layers", grant.layers, ranges::LAYERS)?;
    range("mcsAndTBS", grant.mcs, ranges::MCS)?;
    range(
        "frequencyHoppingOffset",
        grant.hopping_offset,
        ranges::HOPPING_OFFSET,
    )
}

fn csi_report(report: &CsiReportConfig) -> Checked {
    range("reportConfigId", report.id, ranges::REPORT_ID)?;
    [
        ("reportSlotOffsetList", &report.slot_offsets),
        ("reportSlotOffsetListDCI-0-1", &report.slot_offsets_dci0_1),
        ("reportSlotOffsetListDCI-0-2", &report.slot_offsets_dci0_2),
    ]
    .into_iter()
    .try_for_each(|(field, offsets)| {
        each(
            field,
            offsets,
            ranges::MOST_REPORT_SLOT_OFFSETS,
            |&offset| range("", offset, ranges::REPORT_SLOT_OFFSET),
        )
    })
}

fn ca_slot_offset(field: &str, offset: Option<CaSlotOffset>) -> Checked {
    let Some(offset) = offset else { return Ok(()) };
    one_of(field, offset.scs.khz(), &[15, 30, 60, 120])?;
    let most = ranges::MOST_CA_SLOT_OFFSET[usize::from(offset.scs.mu())];
    range(field, offset.slots, -most..=most)
}
