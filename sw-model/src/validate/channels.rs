//! The ranges of what configures PUCCH, PDSCH and the supplementary uplink.

use super::cell::data_scs;
use super::{Checked, each, holds, invalid, one_of, range, within};
use crate::{Bwp, Cell, Downlink, PdschAllocation, PdschConfig, PucchConfig, StartingOffsets, Ue};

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
        one_of(field, period, &[35, 140, 210])?;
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
            7,
            |&index| range("", index, 0..=6),
        )?;
        range(&format!("cg-StartingPartialBW-{place}COT"), partial, 0..=6)?;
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
        2..=8,
    )?;
    one_of(
        "dmrs-BundlingPUCCH-Config.pucch-FrequencyHoppingInterval",
        config.bundling.hopping_interval,
        &[2, 4, 5, 10],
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
        &[1, 2, 4, 8],
    )?;
    one_of(
        "pdsch-ServingCellConfig.nrofHARQ-ProcessesForPDSCH",
        downlink.harq_processes,
        &[2, 4, 6, 8, 10, 12, 16, 32],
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
        64,
        |row| {
            holds(
                !row.is_empty(),
                "pdsch-TDRA-List",
                "is empty; a row needs an allocation",
            )?;
            each("pdsch-TDRA-List", row, 8, pdsch_allocation)
        },
    )?;
    one_of(
        "pdsch-AggregationFactor",
        config.aggregation_factor,
        &[2, 4, 8],
    )?;
    each("minimumSchedulingOffsetK0", &config.minimum_k0, 2, |&k0| {
        range("", k0, 0..=64)
    })
}

fn pdsch_list(field: &str, rows: &[PdschAllocation]) -> Checked {
    each(field, rows, 16, pdsch_allocation)
}

fn pdsch_allocation(allocation: &PdschAllocation) -> Checked {
    range("k0", allocation.k0, 0..=128)?;
    range("startSymbolAndLength", allocation.sliv, 0..=127)?;
    one_of(
        "repetitionNumber",
        allocation.repetitions,
        &[2, 3, 4, 5, 6, 7, 8, 16],
    )
}
