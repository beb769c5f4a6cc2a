//! `ConfiguredGrantConfig`.

use super::{
    ConfiguredReception, DmrsConfig, HoppingMode, MappingPattern, McsTableSetting, RepetitionType,
    ResourceAllocation,
};

/// `ConfiguredGrantConfig`: Type 1 with [`ConfiguredGrant::rrc_grant`], else Type 2.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConfiguredGrant {
    /// `configuredGrantConfigIndex`: 0..=11, unique in the UE.
    pub index: u8,
    /// `periodicityExt`, else `periodicity`, in symbols: 2, half a slot, or 1..=640·2^µ slots.
    pub period_symbols: u32,
    /// `nrofHARQ-Processes`: 1..=32.
    pub harq_processes: u8,
    /// `harq-ProcID-Offset2`, or with `cg-RetransmissionTimer` `harq-ProcID-Offset`. With the number
    /// of processes it is at most 32.
    pub harq_offset: u8,
    /// `repK`: 1, 2, 4, 8, 12, 16, 24 or 32.
    pub rep_k: u8,
    /// `repK-RV`. Absent: every repetition has RV 0.
    pub rep_k_rv: Option<RvSequence>,
    /// `startingFromRV0`: false for `off`.
    pub starting_from_rv0: bool,
    /// `resourceAllocation`.
    pub resource_allocation: ResourceAllocation,
    /// `rbg-Size: config2`.
    pub rbg_size_config2: bool,
    /// `cg-DMRS-Configuration`.
    pub dmrs: DmrsConfig,
    /// `mcs-Table`.
    pub mcs_table: McsTableSetting,
    /// `mcs-TableTransformPrecoder`.
    pub mcs_table_transform_precoder: McsTableSetting,
    /// `transformPrecoder`. Absent: as `msg3-transformPrecoder`.
    pub transform_precoder: Option<bool>,
    /// `frequencyHopping`, for repetition Type A.
    pub hopping: Option<HoppingMode>,
    /// `mappingPattern`.
    pub mapping_pattern: Option<MappingPattern>,
    /// `sequenceOffsetForRV`: 0..=3, read with `repK-RV`.
    pub sequence_offset_for_rv: u8,
    /// Whether `cg-RetransmissionTimer` is present.
    pub retransmission_timer: bool,
    /// `cg-nrofSlots`: 1..=320.
    pub slots: Option<u16>,
    /// `cg-nrofPUSCH-InSlot`: 1..=7.
    pub puschs_in_slot: Option<u8>,
    /// `cg-minDFI-Delay` in symbols.
    pub min_dfi_delay: u16,
    /// `cg-StartingOffsets`.
    pub starting_offsets: StartingOffsets,
    /// `rrc-ConfiguredUplinkGrant`.
    pub rrc_grant: Option<RrcGrant>,
    /// What only receiver parameters need.
    pub reception: ConfiguredReception,
}

impl ConfiguredGrant {
    /// Whether the two differ in nothing but [`ConfiguredGrant::reception`].
    pub fn schedules_as(&self, other: &Self) -> bool {
        let reception = other.reception.clone();
        Self {
            reception,
            ..self.clone()
        } == *other
    }
}

impl Default for ConfiguredGrant {
    /// Type 2, every 10 slots of 14 symbols, on one HARQ process.
    fn default() -> Self {
        Self {
            index: 0,
            period_symbols: 140,
            harq_processes: 1,
            harq_offset: 0,
            rep_k: 1,
            rep_k_rv: None,
            starting_from_rv0: true,
            resource_allocation: ResourceAllocation::default(),
            rbg_size_config2: false,
            dmrs: DmrsConfig::default(),
            mcs_table: McsTableSetting::default(),
            mcs_table_transform_precoder: McsTableSetting::default(),
            transform_precoder: None,
            hopping: None,
            mapping_pattern: None,
            sequence_offset_for_rv: 0,
            retransmission_timer: false,
            slots: None,
            puschs_in_slot: None,
            min_dfi_delay: 0,
            starting_offsets: StartingOffsets::default(),
            rrc_grant: None,
            reception: ConfiguredReception::default(),
        }
    }
}

/// `CG-StartingOffsets`: indices of TS 38.211 Table 5.3.1-2, each 0..=6. "Inside" is within a
/// channel occupancy that the gNB initiated.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StartingOffsets {
    /// `cg-StartingFullBW-InsideCOT`: up to 7.
    pub full_inside: Vec<u8>,
    /// `cg-StartingFullBW-OutsideCOT`: up to 7.
    pub full_outside: Vec<u8>,
    /// `cg-StartingPartialBW-InsideCOT`.
    pub partial_inside: Option<u8>,
    /// `cg-StartingPartialBW-OutsideCOT`.
    pub partial_outside: Option<u8>,
}

/// `repK-RV`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RvSequence {
    /// `s1-0231`.
    S0231,
    /// `s2-0303`.
    S0303,
    /// `s3-0000`.
    S0000,
}

/// `rrc-ConfiguredUplinkGrant`: the grant of a Type 1 configuration.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RrcGrant {
    /// `timeDomainOffset`: 0..=40959 slots.
    pub time_domain_offset: u16,
    /// `timeReferenceSFN`: 0 or 512.
    pub time_reference_sfn: u16,
    /// `timeDomainAllocation`: 0..=63, as a DCI's TDRA field.
    pub tdra: u8,
    /// `frequencyDomainAllocation`: its 18 bits as a number, the last bit lowest.
    pub fdra: u32,
    /// `antennaPort`: 0..=31.
    pub antenna_port: u8,
    /// `layers`: the rank that `precodingAndNumberOfLayers` or the SRI gives, 1..=4.
    pub layers: u8,
    /// `mcsAndTBS`: 0..=31.
    pub mcs: u8,
    /// `frequencyHoppingOffset`: 1..=274. Repetition Type A hops if it has this and
    /// [`ConfiguredGrant::hopping`].
    pub hopping_offset: Option<u16>,
    /// `pusch-RepTypeIndicator`.
    pub repetition_type: RepetitionType,
    /// `frequencyHoppingPUSCH-RepTypeB`. With repetition Type B it turns hopping on.
    pub hopping_type_b: Option<HoppingMode>,
    /// Whether `p0-PUSCH-Alpha2` is present, so that both SRS resource sets are used.
    pub two_srs_resource_sets: bool,
}

impl Default for RrcGrant {
    fn default() -> Self {
        Self {
            time_domain_offset: 0,
            time_reference_sfn: 0,
            tdra: 0,
            fdra: 0,
            antenna_port: 0,
            layers: 1,
            mcs: 0,
            hopping_offset: None,
            repetition_type: RepetitionType::A,
            hopping_type_b: None,
            two_srs_resource_sets: false,
        }
    }
}
