//! The ranges of what configures PUCCH, PDSCH and the supplementary uplink.

use super::cell::data_scs;
use super::{Checked, each, holds, invalid, one_of, range, within};
use crate::{
    Bwp, Cell, Downlink, PdschAllocation, PdschConfig, PucchConfig, StartingOffsets, Ue, ranges,
};

pub(super) fn cell(cell: &Cell) -> Checked {
    pdsch_list(COMMON_LIST, &cell.pdsch_tdra_list)?;
    let supplementary = cell.on_supplementary_uplink();
    within(
        "supplementaryUplinkConfig",
        supplementary.as_ref().map_or(Ok(()), Cell::validate),
    )
}

pub(super) fn ue(ue: &Ue, cell: &Cell) -> Checked {
    within(
        "pucch-Config",
        pucch_config(&ue.pucch_config, ue.active_bwp(cell)),
    )?;
    downlink(&ue.downlink, cell)?;
    let capabilities = ue.capabilities;
    for (field, period) in [
        ("uplinkTxSwitchingPeriod", capabilities.switching_period_us),
        (
            "uplinkTxSwitchingPeriod2T2T",
            capabilities.switching_period_2t_us,
        ),
    ] {
        one_of(field, period, ranges::SWITCHING_PERIOD_US)?;
    }

    let Some(own) = &ue.supplementary_uplink else {
        return Ok(());
    };
    let Some(cell) = cell.on_supplementary_uplink() else {
        return Err(invalid(
            "supplementaryUplink",
            "needs supplementaryUplinkConfig in the cell",
        ));
    };
    within(
        "supplementaryUplink",
        ue.on_supplementary_uplink().validate_in_valid(&cell),
    )?;
    let location = own.switching_period_location;
    holds(
        location.is_none() || location != ue.switching_period_location,
        "supplementaryUplink.uplinkTxSwitching.uplinkTxSwitchingPeriodLocation",
        format_args!(
            "is {} on both uplinks; it must be true on exactly one",
            location == Some(true)
        ),
    )
}

pub(super) fn starting_offsets(offsets: &StartingOffsets) -> Checked {
    for (place, full, partial) in [
        ("Inside", &offsets.full_inside, offsets.partial_inside),
        ("Outside", &offsets.full_outside, offsets.partial_outside),
    ] {
        each(
            &format!("cg-StartingFullBW-{place}COT"),
            full,
            ranges::MOST_STARTING_OFFSETS,
            |&index| range("", index, ranges::STARTING_OFFSET),
        )?;
        range(
            &format!("cg-StartingPartialBW-{place}COT"),
            partial,
            ranges::STARTING_OFFSET,
        )?;
    }
    Ok(())
}

fn pucch_config(config: &PucchConfig, bwp: &Bwp) -> Checked {
    one_of(
        "subslotLengthForPUCCH",
        config.subslot_length,
        &[2, bwp.symbols_per_slot() / 2],
    )?;
    range(
        "dmrs-BundlingPUCCH-Config.pucch-TimeDomainWindowLength",
        config.bundling.window_length,
        ranges::PUCCH_WINDOW,
    )?;
    one_of(
        "dmrs-BundlingPUCCH-Config.pucch-FrequencyHoppingInterval",
        config.bundling.hopping_interval,
        ranges::PUCCH_HOPPING_INTERVAL,
    )
}

const COMMON_LIST: &str = "pdsch-ConfigCommon.pdsch-TimeDomainAllocationList";

fn downlink(downlink: &Downlink, cell: &Cell) -> Checked {
    if let Some(scs) = downlink.scs {
        const FIELD: &str = "downlinkBWP.subcarrierSpacing";
        data_scs(FIELD, scs)?;
        let khz = scs.khz();
        let reference = cell.tdd.as_ref().map_or(15, |tdd| tdd.reference_scs.khz());
        holds(
            reference <= khz,
            FIELD,
            format_args!(
                "is {khz} kHz; allowed: at least referenceSubcarrierSpacing, {reference} kHz"
            ),
        )?;
        holds(
            !downlink.extended_cp || khz == 60,
            "downlinkBWP.cyclicPrefix",
            format_args!("is extended at {khz} kHz; allowed at 60 kHz only"),
        )?;
    }
    let common = downlink.common_tdra_list.as_deref().unwrap_or_default();
    pdsch_list(COMMON_LIST, common)?;
    within("pdsch-Config", pdsch_config(&downlink.pdsch_config))?;
    one_of(
        "sps-Config.pdsch-AggregationFactor",
        downlink.sps_aggregation_factor,
        ranges::SPS_AGGREGATION_FACTOR,
    )?;
    one_of(
        "pdsch-ServingCellConfig.nrofHARQ-ProcessesForPDSCH",
        downlink.harq_processes,
        ranges::PDSCH_HARQ_PROCESSES,
    )
}

fn pdsch_config(config: &PdschConfig) -> Checked {
    pdsch_list("pdsch-TimeDomainAllocationList", &config.tdra_list)?;
    pdsch_list(
        "pdsch-TimeDomainAllocationListDCI-1-2",
        &config.tdra_list_dci1_2,
    )?;
    each(
        "pdsch-TimeDomainAllocationListForMultiPDSCH",
        &config.multi_pdsch_tdra_list,
        ranges::MOST_ROWS,
        |row| {
            holds(
                !row.is_empty(),
                "pdsch-TDRA-List",
                "is empty; a row needs an allocation",
            )?;
            each(
                "pdsch-TDRA-List",
                row,
                ranges::MOST_ALLOCATIONS,
                pdsch_allocation,
            )
        },
    )?;
    one_of(
        "pdsch-AggregationFactor",
        config.aggregation_factor,
        ranges::AGGREGATION_FACTOR,
    )?;
    each(
        "minimumSchedulingOffsetK0",
        &config.minimum_k0,
        ranges::MOST_MINIMUM_OFFSETS,
        |&k0| range("", k0, ranges::MINIMUM_OFFSET),
    )
}

fn pdsch_list(field: &str, rows: &[PdschAllocation]) -> Checked {
    each(field, rows, ranges::MOST_BASIC_ROWS, pdsch_allocation)
}

fn pdsch_allocation(allocation: &PdschAllocation) -> Checked {
    range("k0", allocation.k0, ranges::K0)?;
    range("startSymbolAndLength", allocation.sliv, ranges::SLIV)?;
    one_of(
        "repetitionNumber",
        allocation.repetitions,
        ranges::PDSCH_REPETITIONS,
    )
}
