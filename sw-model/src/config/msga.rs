//! The PUSCH of two-step random access.

use super::MappingType;

/// `MsgA-PUSCH-Config`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MsgAConfig {
    /// `msgA-PUSCH-ResourceGroupA`.
    pub group_a: Option<MsgAResource>,
    /// `msgA-PUSCH-ResourceGroupB`.
    pub group_b: Option<MsgAResource>,
    /// `msgA-TransformPrecoder`. Absent: as `msg3-transformPrecoder`.
    pub transform_precoder: Option<bool>,
    /// `msgA-DataScramblingIndex`: 0..=1023.
    pub data_scrambling_index: Option<u16>,
}

/// `MsgA-PUSCH-Resource`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MsgAResource {
    /// `msgA-MCS`: 0..=15.
    pub mcs: u8,
    /// `nrofSlotsMsgA-PUSCH`: 1..=4.
    pub slots: u8,
    /// `nrofMsgA-PO-PerSlot`: 1, 2, 3 or 6.
    pub occasions_per_slot: u8,
    /// `msgA-PUSCH-TimeDomainOffset`: 1..=32 slots.
    pub time_domain_offset: u8,
    /// `msgA-PUSCH-TimeDomainAllocation`: row 1..=16 of the common list or the default table.
    pub time_domain_allocation: u8,
    /// `startSymbolAndLengthMsgA-PO`: 0..=127. When present it replaces the row.
    pub sliv: Option<u8>,
    /// `mappingTypeMsgA-PUSCH`, read with `sliv`.
    pub mapping_type: Option<MappingType>,
    /// `guardPeriodMsgA-PUSCH`: 0..=3 symbols.
    pub guard_period: u8,
    /// `guardBandMsgA-PUSCH`: 0 or 1 PRB.
    pub guard_band: u8,
    /// `frequencyStartMsgA-PUSCH`: 0..=274.
    pub frequency_start: u16,
    /// `nrofPRBs-PerMsgA-PO`: 1..=32.
    pub prbs: u8,
    /// `nrofMsgA-PO-FDM`: 1, 2, 4 or 8.
    pub occasions_fdm: u8,
    /// `msgA-IntraSlotFrequencyHopping`.
    pub intra_slot_hopping: bool,
    /// `msgA-HoppingBits` as a number, 0..=3.
    pub hopping_bits: u8,
    /// `interlaceIndexFirstPO-MsgA-PUSCH`: 1..=10, read with interlaces.
    pub first_interlace: u8,
    /// `nrofInterlacesPerMsgA-PO`: 1..=10, read with interlaces.
    pub interlaces: u8,
    /// `msgA-DMRS-AdditionalPosition`: 0..=3; absent is 2.
    pub dmrs_additional_position: u8,
    /// `msgA-MaxLength`: 2 for `len2`, else 1.
    pub dmrs_length: u8,
    /// `msgA-ScramblingID0` and `msgA-ScramblingID1`.
    pub scrambling_ids: [Option<u16>; 2],
}

impl Default for MsgAResource {
    fn default() -> Self {
        Self {
            mcs: 0,
            slots: 1,
            occasions_per_slot: 1,
            time_domain_offset: 1,
            time_domain_allocation: 1,
            sliv: None,
            mapping_type: None,
            guard_period: 0,
            guard_band: 0,
            frequency_start: 0,
            prbs: 1,
            occasions_fdm: 1,
            intra_slot_hopping: false,
            hopping_bits: 0,
            first_interlace: 1,
            interlaces: 1,
            dmrs_additional_position: 2,
            dmrs_length: 1,
            scrambling_ids: [None; 2],
        }
    }
}
