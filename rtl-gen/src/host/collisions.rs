//! The commands by which channels that the core does not know act on its PUSCHs.

use std::collections::BTreeMap;

use pusch_model::{Channel, Collision, CollisionCause};

use super::Host;
use super::words::fit;
use crate::layout::{CommandRecord, Operation};

impl Host {
    /// The commands that carry out a slot's [`collisions`](pusch_model::SlotReport::collisions).
    /// Send them after the slot's other input, and before its tick.
    ///
    /// A UE gets one cancel command, for all the symbols that its PUSCHs lose. One whose bundling
    /// window is interrupted gets a timing advance command, which to the core is just that event.
    pub fn collisions(&self, collisions: &[Collision]) -> Vec<CommandRecord> {
        let mut by_context: BTreeMap<usize, (u16, bool)> = BTreeMap::new();
        let in_core = |own: &&Collision| own.channel == Channel::Pusch && !own.supplementary_uplink;
        for collision in collisions.iter().filter(in_core) {
            let Some(context) = self.context(collision.rnti) else {
                continue;
            };
            let (cancelled, interrupted) = by_context.entry(context).or_default();
            if collision.cause.cancels() {
                *cancelled |= collision.symbols;
            }
            *interrupted |= collision.cause == CollisionCause::Interruption;
        }
        let records = by_context
            .into_iter()
            .flat_map(|(context, (cancelled, interrupted))| {
                let record = |operation, symbols: u16| CommandRecord {
                    operation,
                    ue: fit(context),
                    symbols: fit(symbols),
                    ..CommandRecord::default()
                };
                [
                    (cancelled != 0).then(|| record(Operation::Cancel, cancelled)),
                    interrupted.then(|| record(Operation::TimingAdvance, 0)),
                ]
            });
        records.flatten().collect()
    }
}
