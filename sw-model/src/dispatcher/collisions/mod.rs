//! What the channels of one UE do to each other.
//!
//! Each occasion near the coming tick becomes a [`Claim`] on a span of time, so that numerologies
//! and uplinks need no cases of their own. `rules` settles the claims, and those of the coming tick
//! are then written back to their flights.

mod rules;

use std::collections::BTreeMap;

use super::Dispatcher;
use super::clock::Clock;
use super::flight::{Due, Flight, Origin};
use super::standing::Standing;
use crate::slot_maps::{Grid, Span};
use crate::{Block, Channel, Collision, CollisionCause, Occasion, Omission, Pusch, SlotTime};

/// When an occasion is listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Turn {
    /// Earlier: nothing can change it.
    Past,
    /// In the coming tick. The numbers are its places in the flights and in its own flight.
    Now { flight: usize, due: usize },
    /// Later or never, and so it is settled afresh in each tick.
    Future,
}

/// An occasion, as the other channels of its UE see it.
#[derive(Clone, Debug)]
pub(super) struct Claim {
    pub rnti: u16,
    turn: Turn,
    block: Block,
    standing: Standing,
    span: Span,
    /// The time since the occasion before, if that one is in the same bundling window.
    bundled_gap: Span,
    /// When its own slot starts.
    slot_start: i64,
    /// When the slot or sub-slot of a PUCCH's first repetition starts.
    began: i64,
    /// Whether it is a PUSCH that carries an aperiodic or semi-persistent CSI report.
    has_report: bool,
    /// Whether the configuration or a command keeps it off the air.
    barred: bool,
    verdict: Option<Verdict>,
}

/// What the rules make of a claim.
#[derive(Clone, Debug)]
struct Verdict {
    cause: CollisionCause,
    /// The part of the claim that it is about.
    span: Span,
    /// Whether the other party comes from RRC alone.
    semi_static: bool,
}

impl Claim {
    fn new(flight: &Flight, due: &Due, turn: Turn) -> Self {
        let (grid, occasion) = (flight.standing.grid, &due.occasion);
        let (start, gap) = (
            grid.symbol(due.slot, occasion.start),
            due.bundled_gap.into(),
        );
        let first = flight.first.as_ref().unwrap_or(due);
        let into_slot = first.occasion.start % flight.standing.pucch_slot_length;
        let omission = match turn {
            Turn::Now { .. } => flight.omission(due),
            _ => occasion.omitted,
        };
        Self {
            rnti: flight.rnti,
            turn,
            block: flight.block,
            standing: flight.standing,
            span: grid.span(start, (occasion.length + flight.block.hop_gap).into()),
            bundled_gap: grid.span(start - gap, gap),
            slot_start: grid.start(grid.symbol(due.slot, 0)),
            began: grid.start(grid.symbol(first.slot, first.occasion.start - into_slot)),
            has_report: occasion.csi,
            barred: omission.is_some(),
            verdict: None,
        }
    }

    /// The slots of a PUSCH that meet downlink or an SS/PBCH block. They are never listed, but
    /// overlaps are resolved before that is considered [213 9].
    pub fn of_omitted(
        flight: &Flight,
        pusch: &Pusch,
        first_slot: u64,
        clock: &Clock,
    ) -> impl Iterator<Item = Self> {
        let is_omitted = |occasion: &&Occasion| {
            pusch.block.channel == Channel::Pusch
                && matches!(occasion.omitted, Some(Omission::Downlink | Omission::Ssb))
        };
        pusch.occasions.iter().filter(is_omitted).map(move |&own| {
            let due = Due::new(own, first_slot, flight.standing.grid.scs, clock);
            Self::new(flight, &due, Turn::Future)
        })
    }

    /// Whether it has not yielded to another.
    fn stands(&self) -> bool {
        (self.verdict.as_ref()).is_none_or(|verdict| !verdict.cause.cancels())
    }

    /// Whether the UE transmits it.
    fn is_transmitted(&self) -> bool {
        self.stands() && !self.barred && self.block.channel != Channel::Pdsch
    }

    fn is_repeated_pucch(&self) -> bool {
        self.block.channel == Channel::Pucch && self.block.repetitions > 1
    }
}

fn overlap(one: &Span, other: &Span) -> Option<Span> {
    Some(one.start.max(other.start)..one.end.min(other.end)).filter(|span| !span.is_empty())
}

/// The claims of a flight's occasions before the tick `until`. `index` is its place in the flights.
fn claims_of(
    flight: &Flight,
    index: usize,
    now: u64,
    until: u64,
) -> impl Iterator<Item = Claim> + use<'_> {
    let near = (flight.due.iter().enumerate()).take_while(move |(_, due)| due.tick < until);
    near.filter(|(_, due)| flight.omission(due) != Some(Omission::Ended))
        .map(move |(place, due)| {
            let turn = if due.tick == now {
                Turn::Now {
                    flight: index,
                    due: place,
                }
            } else {
                Turn::Future
            };
            Claim::new(flight, due, turn)
        })
}

impl Dispatcher {
    /// Settles the occasions of the coming tick, for each UE that has more than PUSCHs on one
    /// uplink.
    pub(super) fn collide(&mut self) -> Vec<Collision> {
        let (now, ahead) = (self.clock.now(), self.clock.look_ahead());
        let ticks = Grid::normal(self.clock.scs());
        let forgotten = ticks.start(ticks.symbol(now - ahead, 0));
        self.recent.retain(|claim| claim.span.end > forgotten);

        let has_two_uplinks = self.resolver.cell().supplementary_uplink.is_some();
        let flights = self.flights.iter().map(|own| (own.rnti, &own.block));
        let mut by_ue: BTreeMap<u16, Vec<Claim>> = flights
            .chain(self.recent.iter().map(|own| (own.rnti, &own.block)))
            .filter(|(_, block)| has_two_uplinks || block.is_model_only())
            .map(|(rnti, _)| (rnti, Vec::new()))
            .collect();
        if by_ue.is_empty() {
            return Vec::new();
        }
        for claim in &self.recent {
            if let Some(claims) = by_ue.get_mut(&claim.rnti) {
                claims.push(claim.clone());
            }
        }
        for (index, flight) in self.flights.iter().enumerate() {
            if let Some(claims) = by_ue.get_mut(&flight.rnti) {
                claims.extend(claims_of(flight, index, now, now + ahead));
            }
        }

        let mut collisions = Vec::new();
        for (rnti, mut claims) in by_ue {
            let is_now = |claim: &Claim| matches!(claim.turn, Turn::Now { .. });
            if !claims.iter().any(is_now) {
                continue;
            }
            // Only what the supplementary uplink sends can last into a period yet to be resolved.
            if (claims.iter()).any(|claim| is_now(claim) && claim.block.supplementary_uplink) {
                for bundle in self.coming_bundles(rnti, now + ahead) {
                    claims.extend(claims_of(&bundle, 0, now, now + ahead));
                }
            }
            rules::settle(&mut claims, self.resolver.context_or_anonymous(rnti));
            for claim in claims.into_iter().filter(is_now) {
                collisions.extend(self.carry_out(&claim));
                if claim.stands() {
                    self.recent.push(Claim {
                        turn: Turn::Past,
                        ..claim
                    });
                }
            }
        }
        collisions
    }

    /// Writes a verdict back to its occasion.
    fn carry_out(&mut self, claim: &Claim) -> Option<Collision> {
        let (Turn::Now { flight, due }, Some(verdict)) = (claim.turn, &claim.verdict) else {
            return None;
        };
        if claim.barred {
            return None;
        }
        let in_core = !claim.block.is_model_only();
        // After an event that no DCI causes, a window opens whatever the UE's settings [214 6.1.7].
        // The core knows no such event at run time.
        let always_restarts = verdict.semi_static && !in_core;
        let own = &mut self.flights[flight];
        let (origin, occasion) = (own.origin, own.due[due].occasion);
        match verdict.cause {
            CollisionCause::SecondSwitch => {}
            CollisionCause::Interruption if always_restarts => {
                own.due[due].occasion.window_first = true;
            }
            CollisionCause::Interruption if in_core => (self.flights.iter_mut())
                .filter(|flight| flight.rnti == claim.rnti && !flight.block.is_model_only())
                .for_each(Flight::interrupt),
            CollisionCause::Interruption => own.due[due].after_event = true,
            _ => {
                own.due[due].occasion.omitted = Some(Omission::Cancelled);
                if always_restarts && own.due[due].occasion.window.take().is_some() {
                    let next = own.due.get_mut(due + 1);
                    next.into_iter()
                        .for_each(|next| next.occasion.window_first = true);
                }
            }
        }
        let (_, symbols) = (claim.standing.grid.overlapped(verdict.span.clone())).next()?;
        Some(Collision {
            rnti: claim.rnti,
            grant: match origin {
                Origin::Grant { id, .. } => Some(id),
                Origin::Configured { .. } => None,
            },
            channel: claim.block.channel,
            supplementary_uplink: claim.block.supplementary_uplink,
            time: SlotTime::new(occasion.sfn, occasion.slot),
            symbols,
            cause: verdict.cause,
        })
    }

    /// Takes back the PUCCH that was just launched as grant `id`, if no rule ranks it against
    /// another that it overlaps [213 9.2.6].
    pub(super) fn refuse_tied_pucch(&mut self, id: usize) {
        let origin = Origin::Grant { id, by_dci: false };
        let Some((own, others)) =
            (self.flights.split_last()).filter(|(own, _)| own.origin == origin)
        else {
            return;
        };
        let claims = |flight| claims_of(flight, 0, 0, u64::MAX);
        let ties = |other: Claim| claims(own).any(|claim| rules::is_tie(&claim, &other));
        let tied = (others.iter())
            .filter(|other| other.rnti == own.rnti && other.block.channel == Channel::Pucch)
            .find(|other| claims(other).any(ties));
        if let Some(Origin::Grant { id: other, .. }) = tied.map(|other| other.origin) {
            self.flights.pop();
            self.resolver.resolution_mut().entries[0].error = Some(refusal!(
                InvalidPucch,
                "it overlaps the PUCCH of grant {}, with the same priority and the same first slot; a repeated PUCCH allows no such tie",
                other
            ));
        }
    }
}
