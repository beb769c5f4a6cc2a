//! Signatures of the entry points.
#![allow(unused_variables, clippy::todo)]

use crate::*;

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
