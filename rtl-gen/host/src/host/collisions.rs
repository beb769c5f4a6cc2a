//! The commands by which channels that the core does not know act on its PUSCHs.

use std::collections::BTreeMap;

use pusch_model::{Channel, Collision, CollisionCause, Command};

use super::Host;
use crate::layout::CommandRecord;

impl Host {
    /// The commands that carry out a slot's [`collisions`](pusch_model::SlotReport::collisions).
    /// Send them after the slot's other input, and before its tick.
    ///
    /// A UE gets one cancel command, for all the symbols that its PUSCHs lose. One whose bundling
    /// window is interrupted gets a timing advance command, which to the core is just that event.
    pub fn collisions(&mut self, collisions: &[Collision]) -> Vec<CommandRecord> {
        let mut by_ue: BTreeMap<u16, (u16, bool)> = BTreeMap::new();
        let in_core = |own: &&Collision| own.channel == Channel::Pusch && !own.supplementary_uplink;
        for collision in collisions.iter().filter(in_core) {
            let (symbols, interrupted) = by_ue.entry(collision.rnti).or_default();
            if collision.cause.cancels() {
                *symbols |= collision.symbols;
            }
            *interrupted |= collision.cause == CollisionCause::Interruption;
        }
        let commands = by_ue
            .into_iter()
            .flat_map(|(rnti, (symbols, interrupted))| {
                [
                    (symbols != 0).then_some(Command::Cancel { rnti, symbols }),
                    interrupted.then_some(Command::TimingAdvance { rnti }),
                ]
            });
        let records = commands.flatten().flat_map(|own| self.command(&own));
        records.map(|(record, _)| record).collect()
    }
}
