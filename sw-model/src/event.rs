//! What goes into the dispatcher between two ticks, and what a tick gives.

use crate::{Block, Error, Grant, Occasion, Pusch, SlotTime, Ue};

/// A run-time command. It acts on the slot of the coming tick.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// `cancel`: each occasion of the UE that meets the symbols is cancelled whole
    /// [213 9, 11.1, 11.2A].
    Cancel {
        /// The UE.
        rnti: u16,
        /// The symbols, as a mask.
        symbols: u16,
    },
    /// `timing_advance`: an adjustment at the slot's start, which breaks bundling windows.
    TimingAdvance {
        /// The UE.
        rnti: u16,
    },
    /// `end_bundle`: the configured bundles of a HARQ process that have begun by `symbol` lose
    /// each occasion that starts at or after it.
    EndBundle {
        /// The UE.
        rnti: u16,
        /// The HARQ process, 0..=31.
        harq: u8,
        /// The symbol, 0..=13.
        symbol: u8,
    },
    /// `release`: the UE goes at once, with its grants in flight, configured grants and sizes.
    Release {
        /// The UE.
        rnti: u16,
    },
}

impl Command {
    /// The UE that the command is for.
    pub fn rnti(self) -> u16 {
        match self {
            Self::Cancel { rnti, .. }
            | Self::TimingAdvance { rnti }
            | Self::EndBundle { rnti, .. }
            | Self::Release { rnti } => rnti,
        }
    }
}

/// What happens in an [`Event`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EventKind {
    /// A command.
    Command(Command),
    /// A UE is added or reconfigured.
    Configure(Box<Ue>),
    /// `dfi_ack`: a DCI 0_1 with the DFI flag acknowledges a HARQ process [213 10.5].
    DfiAck {
        /// The UE.
        rnti: u16,
        /// The HARQ process, 0..=31.
        harq: u8,
        /// The PDCCH's first symbol, 0..=13.
        first_symbol: u8,
        /// The PDCCH's last symbol, up to 13.
        last_symbol: u8,
    },
}

/// An entry of a scenario's `events`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// The slot, in the numerology of the ticks.
    pub time: SlotTime,
    /// What happens.
    pub kind: EventKind,
}

impl Event {
    /// `kind`, in the slot `time`.
    pub fn new(time: SlotTime, kind: EventKind) -> Self {
        Self { time, kind }
    }
}

/// Something that a host must send to the core before a tick.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// A grant, and what the model made of it.
    Grant {
        /// The caller's number for it.
        id: usize,
        /// The grant.
        grant: Grant,
        /// Its results, one for each PUSCH.
        results: Vec<Result<Pusch, Error>>,
    },
    /// A UE's new configuration.
    Configure(Box<Ue>),
    /// A command.
    Command {
        /// The command.
        command: Command,
        /// Whether the model worked it out, from a DFI or an overlapping grant.
        derived: bool,
    },
}

/// An occasion in a slot's list. It is sent unless `occasion.omitted` says cancelled or ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transmission {
    /// The UE.
    pub rnti: u16,
    /// The caller's number for the grant. `None` for a configured bundle, the first included.
    pub grant: Option<usize>,
    /// The `configuredGrantConfigIndex` of a configured bundle.
    pub configured_grant: Option<u8>,
    /// The [`Bundle::id`] of a configured bundle.
    pub bundle: Option<u64>,
    /// The transport block.
    pub block: Block,
    /// The occasion, with its window as run-time events leave it.
    pub occasion: Occasion,
    /// Whether this is the first occasion of its result that the configuration lets through.
    pub bundle_first: bool,
    /// Whether this is the last such occasion.
    pub bundle_last: bool,
    /// Whether the configuration closes the occasion's window here.
    pub window_last: bool,
}

/// One period of a configured grant, as it was resolved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bundle {
    /// Its serial number in the run, which its transmissions carry.
    pub id: u64,
    /// The UE.
    pub rnti: u16,
    /// The `configuredGrantConfigIndex`.
    pub configured_grant: u8,
    /// The slot in which the period starts.
    pub time: SlotTime,
    /// How many of the report's inputs came before it: 0 if it followed the tick before.
    pub after_inputs: usize,
    /// The caller's number for the activating grant. `None` for Type 1.
    pub activation: Option<usize>,
    /// Its occasions, or why it is refused.
    pub result: Result<Pusch, Error>,
}

/// One slot: what went in since the tick before, and what the tick listed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SlotReport {
    /// The slot.
    pub time: SlotTime,
    /// What a host must send to the core before this tick, in order.
    pub inputs: Vec<Input>,
    /// The slot's occasions, by first symbol and then RNTI.
    pub transmissions: Vec<Transmission>,
    /// The configured bundles resolved since the tick before, accepted or refused.
    pub bundles: Vec<Bundle>,
}
