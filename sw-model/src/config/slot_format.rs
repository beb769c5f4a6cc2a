//! What takes symbols from the uplink: TDD patterns, SS/PBCH blocks, CORESET 0 and idle periods.

use crate::SubcarrierSpacing;

/// `TDD-UL-DL-ConfigCommon`. The two periods together must divide 20 ms.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TddCommon {
    /// `referenceSubcarrierSpacing`: at most that of each bandwidth part.
    pub reference_scs: SubcarrierSpacing,
    /// `pattern1`.
    pub pattern1: TddPattern,
    /// `pattern2`.
    pub pattern2: Option<TddPattern>,
}

impl TddCommon {
    /// A configuration with one pattern.
    pub fn new(reference_scs: SubcarrierSpacing, pattern1: TddPattern) -> Self {
        Self {
            reference_scs,
            pattern1,
            pattern2: None,
        }
    }
}

/// `TDD-UL-DL-Pattern`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TddPattern {
    /// `dl-UL-TransmissionPeriodicity` in µs: 500, 625, 1000, 1250, 2000, 2500, 3000, 4000, 5000
    /// or 10000, and a whole number of reference slots.
    pub period_us: u16,
    /// `nrofDownlinkSlots`.
    pub downlink_slots: u16,
    /// `nrofDownlinkSymbols`: 0..=13.
    pub downlink_symbols: u8,
    /// `nrofUplinkSlots`.
    pub uplink_slots: u16,
    /// `nrofUplinkSymbols`: 0..=13.
    pub uplink_symbols: u8,
}

impl TddPattern {
    /// A pattern from its period and the (slots, symbols) of each direction.
    pub fn new(period_us: u16, downlink: (u16, u8), uplink: (u16, u8)) -> Self {
        Self {
            period_us,
            downlink_slots: downlink.0,
            downlink_symbols: downlink.1,
            uplink_slots: uplink.0,
            uplink_symbols: uplink.1,
        }
    }
}

/// `TDD-UL-DL-SlotConfig`. `allDownlink` is 14 downlink symbols, `allUplink` 14 uplink ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TddSlot {
    /// `slotIndex`: a reference slot within the two common patterns.
    pub slot_index: u16,
    /// `nrofDownlinkSymbols`, from the slot's start: 0..=14.
    pub downlink_symbols: u8,
    /// `nrofUplinkSymbols`, up to the slot's end: 0..=14.
    pub uplink_symbols: u8,
}

impl TddSlot {
    /// The direction of the first and last symbols of one slot.
    pub fn new(slot_index: u16, downlink_symbols: u8, uplink_symbols: u8) -> Self {
        Self {
            slot_index,
            downlink_symbols,
            uplink_symbols,
        }
    }
}

/// `ssb_case`: the pattern of candidate SS/PBCH blocks [213 4.1].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum SsbCase {
    /// 15 kHz.
    #[default]
    A,
    /// 30 kHz, in pairs.
    B,
    /// 30 kHz.
    C,
    /// 120 kHz.
    D,
    /// 240 kHz.
    E,
    /// 480 kHz.
    F,
    /// 960 kHz.
    G,
}

impl SsbCase {
    /// The subcarrier spacing of the blocks.
    pub fn scs(self) -> SubcarrierSpacing {
        match self {
            Self::A => SubcarrierSpacing::KHz15,
            Self::B | Self::C => SubcarrierSpacing::KHz30,
            Self::D => SubcarrierSpacing::KHz120,
            Self::E => SubcarrierSpacing::KHz240,
            Self::F => SubcarrierSpacing::KHz480,
            Self::G => SubcarrierSpacing::KHz960,
        }
    }
}

/// A periodic burst of SS/PBCH blocks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ssb {
    /// `ssb_case`.
    pub case: SsbCase,
    /// `ssb-PositionsInBurst`: bit `i` is block index `i`, the bit string's first bit being bit 0.
    /// Cases A to C have 8 indices.
    pub positions: u64,
    /// `ssb-periodicityServingCell` in ms: 5, 10, 20, 40, 80 or 160.
    pub period_ms: u8,
    /// `ssb-TimeOffset` (`ssb_offset_ms` for the cell's own blocks): where in the period the burst's
    /// half frame starts. A multiple of 5 below the period. That of
    /// [`Ue::non_cell_defining_ssb`](crate::Ue::non_cell_defining_ssb) adds to the cell's.
    pub offset_ms: u8,
    /// `ssb-PositionQCL`, on shared spectrum: 1, 2, 4 or 8 for cases A and C, 32 or 64 for cases D,
    /// F and G. Candidate `c` then has index `c` modulo this.
    pub position_qcl: Option<u8>,
    /// `discoveryBurstWindowLength` in µs, read with `position_qcl`: 125..=5000.
    pub discovery_window_us: u16,
}

impl Default for Ssb {
    fn default() -> Self {
        Self::new(SsbCase::A, 1, 5)
    }
}

impl Ssb {
    /// A burst in the first half frame of each period.
    pub fn new(case: SsbCase, positions: u64, period_ms: u8) -> Self {
        Self {
            case,
            positions,
            period_ms,
            offset_ms: 0,
            position_qcl: None,
            discovery_window_us: 5000,
        }
    }
}

/// `pdcch-ConfigSIB1`, and what else picks its tables [213 13].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coreset0 {
    /// `controlResourceSetZero`: 0..=15.
    pub control_resource_set_zero: u8,
    /// `searchSpaceZero`: 0..=15.
    pub search_space_zero: u8,
    /// `subCarrierSpacingCommon`. Absent: that of the initial uplink bandwidth part.
    pub scs: Option<SubcarrierSpacing>,
    /// `min_channel_bandwidth_40mhz`: the band's narrowest channel is 40 MHz, as in n79.
    pub min_channel_bandwidth_40mhz: bool,
    /// `fr2_2`: blocks of 120 kHz are above 52.6 GHz. Shared spectrum implies it.
    pub fr2_2: bool,
}

impl Coreset0 {
    /// The two halves of `pdcch-ConfigSIB1`.
    pub fn new(control_resource_set_zero: u8, search_space_zero: u8) -> Self {
        Self {
            control_resource_set_zero,
            search_space_zero,
            ..Self::default()
        }
    }
}

/// `SemiStaticChannelAccessConfig` or `SemiStaticChannelAccessConfigUE`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct IdlePeriods {
    /// `period` or `periodUE` in µs: 1000, 2000, 2500, 4000, 5000 or 10000.
    pub period_us: u16,
    /// `offsetUE`: symbols from an even frame to a period's start, below the period. They are of the
    /// initial or the active bandwidth part, whichever has the smaller spacing. 0 for the cell.
    pub offset_symbols: u16,
}

impl IdlePeriods {
    /// Periods of `period_us` that start `offset_symbols` after each even frame.
    pub fn new(period_us: u16, offset_symbols: u16) -> Self {
        Self {
            period_us,
            offset_symbols,
        }
    }
}

/// The other cells of a half-duplex UE in TDD carrier aggregation (`half_duplex_ca`), that is
/// with `directionalCollisionHandling` and `half-DuplexTDD-CA-SameSCS` [214 6.1.2.1].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct HalfDuplexCa {
    /// `other_cells`: the SS/PBCH blocks of each cell that the UE cannot receive while it sends.
    pub other_cell_ssbs: Vec<Ssb>,
    /// `reference_cell`: its `tdd-UL-DL-ConfigurationCommon`.
    pub reference_tdd: Option<TddCommon>,
    /// `reference_cell`: its `tdd-UL-DL-ConfigurationDedicated`.
    pub reference_tdd_dedicated: Vec<TddSlot>,
    /// `reference_cell`: the PDCCH, PDSCH and CSI-RS that RRC configures on it.
    pub reference_receptions: Vec<PeriodicSymbols>,
}

/// Some symbols of every `period_slots`-th slot, in the bandwidth part's numerology.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PeriodicSymbols {
    /// `period_slots`: it must divide 160 ms.
    pub period_slots: u16,
    /// `offset_slots`: below the period.
    pub offset_slots: u16,
    /// `symbols`, as a mask.
    pub symbols: u16,
}

impl PeriodicSymbols {
    /// The `symbols` of the slots whose count is `offset_slots` modulo `period_slots`.
    pub fn new(period_slots: u16, offset_slots: u16, symbols: u16) -> Self {
        Self {
            period_slots,
            offset_slots,
            symbols,
        }
    }
}
