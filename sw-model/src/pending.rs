//! Signatures of the entry points.
#![allow(unused_variables, clippy::todo)]

use crate::*;

/// Resolves grants, and remembers each HARQ process's size for reserved MCS indices.
#[derive(Clone, Debug)]
pub struct Resolver(());

impl Resolver {
    /// Validates and prepares a cell and its UEs.
    pub fn new(cell: &Cell, ues: &[Ue]) -> Result<Self, ConfigError> {
        todo!()
    }
    /// The cell.
    pub fn cell(&self) -> &Cell {
        todo!()
    }
    /// The UE with this RNTI.
    pub fn ue(&self, rnti: u16) -> Option<&Ue> {
        todo!()
    }
    /// Adds a UE, or reconfigures it and keeps its sizes.
    pub fn configure(&mut self, ue: &Ue) -> Result<(), ConfigError> {
        todo!()
    }
    /// Forgets a UE and its sizes.
    pub fn release(&mut self, rnti: u16) {
        todo!()
    }
    /// Resolves a grant.
    pub fn resolve(&mut self, grant: &Grant) -> &Resolution {
        todo!()
    }
    /// Resolves a grant, and reports each step.
    pub fn explain(&mut self, grant: &Grant) -> (Vec<Step>, &Resolution) {
        todo!()
    }
    /// The grant's frequency field as sent.
    pub fn encode_fdra(&self, grant: &Grant) -> Result<u32, Error> {
        todo!()
    }
    /// The `configuredGrantConfigIndex` that a CS-RNTI DCI names.
    pub fn configured_grant_index(&self, grant: &Grant) -> Option<u8> {
        todo!()
    }
}

/// A step of an explanation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The stage, such as `time_domain`.
    pub stage: &'static str,
    /// The clause, such as `TS 38.214 6.1.2.1`.
    pub clause: &'static str,
    /// What was decided, with the values.
    pub text: String,
}

/// What the size of one transport block depends on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TbsInput {
    /// The MCS table.
    pub mcs_table: McsTable,
    /// I_MCS, not reserved.
    pub mcs: u8,
    /// `tp-pi2BPSK`.
    pub pi2_bpsk: bool,
    /// PRBs, 1..=275.
    pub prbs: u16,
    /// Symbols, 1..=14.
    pub symbols: u8,
    /// DM-RS resource elements in a PRB.
    pub dmrs_re_per_prb: u8,
    /// `xOverhead`: 0, 6, 12 or 18.
    pub x_overhead: u8,
    /// Layers, 1..=4 (default 1).
    pub layers: u8,
    /// N: 1, 2, 4 or 8 (default 1).
    pub slots: u8,
}

/// One transport block size.
pub fn tbs(input: &TbsInput) -> Result<Size, Error> {
    todo!()
}
/// The SLIV of a start and a length.
pub fn encode_sliv(start: u8, length: u8) -> Option<u8> {
    todo!()
}
/// The start and length of a SLIV.
pub fn decode_sliv(sliv: u8) -> Option<(u8, u8)> {
    todo!()
}
/// The RIV of a start and a length among `size` units.
pub fn encode_riv(start: u16, length: u16, size: u16) -> Option<u32> {
    todo!()
}
/// The start and length of a RIV among `size` units (`locationAndBandwidth`: 275).
pub fn decode_riv(riv: u32, size: u16) -> Option<(u16, u16)> {
    todo!()
}

impl Cell {
    /// Checks every field's range.
    pub fn validate(&self) -> Result<(), ConfigError> {
        todo!()
    }
}
impl Ue {
    /// Checks every field's range.
    pub fn validate(&self, cell: &Cell) -> Result<(), ConfigError> {
        todo!()
    }
}
impl Grant {
    /// Checks every field's range.
    pub fn validate(&self) -> Result<(), ConfigError> {
        todo!()
    }
}

/// The symbols of one slot that the configuration marks, each as a mask. They say where a thing
/// is, whether or not the duplex mode makes it matter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct SlotMasks {
    /// Downlink in the common TDD configuration. Repeats every 20 ms.
    pub common_downlink: u16,
    /// Uplink in the common TDD configuration. Repeats every 20 ms.
    pub common_uplink: u16,
    /// Downlink in the common or the dedicated configuration. Repeats every 20 ms.
    pub downlink: u16,
    /// Uplink in the common or the dedicated configuration. Repeats every 20 ms.
    pub uplink: u16,
    /// `numberOfInvalidSymbolsForDL-UL-Switching`. Repeats every 20 ms.
    pub switching: u16,
    /// Idle periods. Repeats every 20 ms.
    pub idle: u16,
    /// SS/PBCH blocks, the UE's additional ones included.
    pub ssb: u16,
    /// SS/PBCH blocks and the half-duplex guard around them.
    pub ssb_guard: u16,
    /// CORESET 0 in the Type0-PDCCH monitoring occasions.
    pub coreset0: u16,
    /// Half-duplex CA: SS/PBCH blocks of other cells.
    pub other_cells: u16,
    /// Half-duplex CA: downlink symbols and configured receptions of the reference cell.
    pub reference_cell: u16,
}

/// The [`SlotMasks`] of 160 ms, in the numerology of a UE's active bandwidth part.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SlotMaps(());

impl SlotMaps {
    /// The maps of a UE, or with `None` those of random access on the initial bandwidth part.
    pub fn new(cell: &Cell, ue: Option<&Ue>) -> Result<Self, ConfigError> {
        todo!()
    }
    /// The 160·2^µ slots from a frame whose SFN is a multiple of 16.
    pub fn slots(&self) -> &[SlotMasks] {
        todo!()
    }
    /// The masks of the slot `count` slots after slot 0 of frame 0.
    pub fn at(&self, count: u32) -> &SlotMasks {
        todo!()
    }
}

/// Lists each slot's PUSCHs.
#[derive(Clone, Debug)]
pub struct Dispatcher(());

impl Dispatcher {
    /// A dispatcher whose first tick lists `first`.
    pub fn start(cell: &Cell, ues: &[Ue], first: SlotTime) -> Result<Self, ConfigError> {
        todo!()
    }
    /// The numerology of the ticks for these UEs.
    pub fn tick_scs(cell: &Cell, ues: &[Ue]) -> SubcarrierSpacing {
        todo!()
    }
    /// The slot of the coming tick.
    pub fn now(&self) -> SlotTime {
        todo!()
    }
    /// The resolver inside.
    pub fn resolver(&self) -> &Resolver {
        todo!()
    }
    /// Takes a grant. `id` comes back in its transmissions.
    pub fn grant(&mut self, id: usize, grant: &Grant) -> &Resolution {
        todo!()
    }
    /// Takes a command, a configuration or a DFI.
    pub fn event(&mut self, event: &EventKind) -> Result<(), ConfigError> {
        todo!()
    }
    /// Lists the slot and moves to the next.
    pub fn tick(&mut self) -> SlotReport {
        todo!()
    }
}

/// The iterator of [`slots`].
#[derive(Clone, Debug)]
pub struct Slots(());

impl Iterator for Slots {
    type Item = SlotReport;
    fn next(&mut self) -> Option<SlotReport> {
        todo!()
    }
}

/// Runs a dispatcher from `from` to `to`, both included. In each slot the events come first, in
/// the order given, and then the grants, whose ids are their indices.
pub fn slots(
    cell: &Cell,
    ues: &[Ue],
    grants: &[Grant],
    events: &[Event],
    from: SlotTime,
    to: SlotTime,
) -> Result<Slots, ConfigError> {
    todo!()
}
