//! The ranges of the settings that only receiver parameters need.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use super::{Checked, each, holds, one_of, range, within};
use crate::{
    BetaChoice, BetaOffsets, Cell, Coding, ConfiguredReception, FormatConfig, PtrsConfig,
    PuschConfig, ReferenceSignals, Ue, ranges,
};

impl Cell {
    /// Checks what [`Cell::validate`] leaves out, because only receiver parameters need it.
    ///
    /// # Errors
    /// The first field that is missing or at fault.
    pub fn validate_for_receiver(&self) -> Checked {
        holds(
            self.phys_cell_id.is_some(),
            "physCellId",
            "is missing; receiver parameters need it",
        )?;
        range("physCellId", self.phys_cell_id, ranges::PHYS_CELL_ID)?;
        range(
            "msgA-PUSCH-Config.msgA-DataScramblingIndex",
            self.msga.data_scrambling_index,
            ranges::DATA_SCRAMBLING_ID,
        )
    }
}

impl Ue {
    /// Checks what [`Ue::validate`] leaves out, because only receiver parameters need it.
    ///
    /// # Errors
    /// The first field at fault.
    pub fn validate_for_receiver(&self) -> Checked {
        uplink(&self.pusch_config, &self.coding)?;
        if let Some(own) = &self.supplementary_uplink {
            within(
                "supplementaryUplink",
                uplink(&own.pusch_config, &own.coding),
            )?;
        }
        range(
            "capabilities.maxNumberMIMO-LayersCB-PUSCH",
            self.capabilities.max_layers,
            ranges::LAYERS,
        )?;
        let grants = &self.configured_grants;
        each("configuredGrantConfig", grants, grants.len(), |grant| {
            configured(&grant.reception)
        })
    }
}

fn uplink(config: &PuschConfig, coding: &Coding) -> Checked {
    within("pusch-Config", pusch_config(config))?;
    range(
        "pusch-ServingCellConfig.maxMIMO-Layers",
        coding.max_mimo_layers,
        ranges::LAYERS,
    )?;
    one_of(
        "pusch-ServingCellConfig.codeBlockGroupTransmission.maxCodeBlockGroupsPerTransportBlock",
        coding.max_code_block_groups,
        ranges::CODE_BLOCK_GROUPS,
    )?;
    let others = coding.other_bwps;
    range("other_uplink_bwps.size", others.size, ranges::BWP_SIZE)?;
    range("other_uplink_bwps.maxRank", others.max_rank, ranges::LAYERS)
}

fn pusch_config(config: &PuschConfig) -> Checked {
    range(
        "dataScramblingIdentityPUSCH",
        config.data_scrambling_identity,
        ranges::DATA_SCRAMBLING_ID,
    )?;
    format(&config.dci0_1, "", &[4])?;
    format(&config.dci0_2, "DCI-0-2", &[2, 4])
}

/// The fields whose names end in `suffix`.
fn format(config: &FormatConfig, suffix: &str, dynamic_sets: &[usize]) -> Checked {
    let dash = if suffix.is_empty() { "" } else { "-" };
    for (own, mapping) in config.signals.iter().zip(["A", "B"]) {
        let name = format_args!("dmrs-UplinkForPUSCH-MappingType{mapping}{dash}{suffix}");
        within(name, signals(own))?;
    }
    let name = format_args!("maxRank{suffix}");
    within(name, range("", config.max_rank, ranges::LAYERS))?;
    let uci = betas("betaOffsets", &config.uci.beta_offsets, dynamic_sets).and_then(|()| {
        let percent = config.uci.scaling_percent;
        one_of("scaling", percent, &crate::tables::SCALING_PERCENT)
    });
    let list = if suffix.is_empty() { "" } else { "-List" };
    within(format_args!("uci-OnPUSCH{list}{suffix}"), uci)?;
    config.srs_resource_sets.iter().try_for_each(|set| {
        each(
            "srs-ResourceIdList",
            set,
            ranges::MOST_SRS_RESOURCES,
            |it| {
                one_of("nrofSRS-Ports", it.ports, ranges::SRS_PORTS)?;
                range("ptrs-PortIndex", it.ptrs_port, ranges::BIT)
            },
        )
    })
}

fn signals(signals: &ReferenceSignals) -> Checked {
    range(
        "transformPrecodingEnabled.nPUSCH-Identity",
        signals.pusch_identity,
        ranges::PHYS_CELL_ID,
    )?;
    within(
        "phaseTrackingRS",
        signals.ptrs.as_ref().map_or(Ok(()), ptrs),
    )
}

fn ptrs(config: &PtrsConfig) -> Checked {
    thresholds(
        "frequencyDensity",
        config.frequency_density,
        ranges::PTRS_PRBS,
    )?;
    thresholds("timeDensity", config.time_density, ranges::PTRS_MCS)?;
    thresholds("sampleDensity", config.sample_density, ranges::PTRS_PRBS)?;
    range(
        "resourceElementOffset",
        config.resource_element_offset,
        ranges::TWO_BITS,
    )?;
    range("ptrs-Power", config.power, ranges::TWO_BITS)
}

fn thresholds<T: Copy + PartialOrd + Debug + std::fmt::Display, const N: usize>(
    field: &str,
    values: Option<[T; N]>,
    allowed: RangeInclusive<T>,
) -> Checked {
    let Some(values) = values else { return Ok(()) };
    each(field, &values, N, |&value| {
        range("", value, allowed.clone())
    })?;
    holds(
        values.is_sorted(),
        field,
        format_args!("is {values:?}; no threshold may be below the one before"),
    )
}

fn betas(field: &str, choice: &BetaChoice, dynamic_sets: &[usize]) -> Checked {
    let checked = match choice {
        BetaChoice::SemiStatic(set) => within("semiStatic", beta_set(set)),
        BetaChoice::Dynamic(sets) => within("dynamic", one_of("sets", sets.len(), dynamic_sets))
            .and_then(|()| each("dynamic", sets, sets.len(), beta_set)),
    };
    within(field, checked)
}

fn beta_set(set: &BetaOffsets) -> Checked {
    let parts: [(_, &[u8], _); 3] = [
        ("ACK", &set.ack, ranges::BETA_ACK),
        ("CSI-Part1", &set.csi1, ranges::BETA_CSI),
        ("CSI-Part2", &set.csi2, ranges::BETA_CSI),
    ];
    for (part, indices, allowed) in parts {
        for (&index, number) in indices.iter().zip(1..) {
            let name = format_args!("betaOffset{part}-Index{number}");
            within(name, range("", index, allowed.clone()))?;
        }
    }
    Ok(())
}

fn configured(config: &ConfiguredReception) -> Checked {
    within("cg-DMRS-Configuration", signals(&config.signals))?;
    betas("uci-OnPUSCH", &config.beta_offsets, &[1, 2, 3, 4])?;
    range(
        "betaOffsetCG-UCI",
        config.cg_uci_beta_offset,
        ranges::BETA_ACK,
    )?;
    let type1 = range("dmrs-SeqInitialization", config.dmrs_seq_init, ranges::BIT).and_then(|()| {
        config.precoding.iter().try_for_each(|own| {
            range("tpmi", own.tpmi, ranges::TPMI)?;
            range("srs_resources", own.srs_resources, ranges::SRS_RESOURCES)
        })
    });
    within("rrc-ConfiguredUplinkGrant", type1)
}
