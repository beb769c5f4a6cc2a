//! Which of one UE's claims yield.

use std::cmp::Reverse;

use super::{Claim, Turn, Verdict, overlap};
use crate::prepared::{Context, Duplex};
use crate::slot_maps::{Grid, Span, microseconds};
use crate::{Channel, CollisionCause as Cause, Uci};

/// Applies each rule in the order of TS 38.213 clause 9: overlaps first, as if all were sent, and
/// then the limits on what the UE can send.
pub(super) fn settle(claims: &mut [Claim], context: &Context) {
    rank_pucchs(claims);
    let is_pusch = |claim: &Claim| claim.block.channel == Channel::Pusch;
    yield_where(claims, Cause::RepeatedPucch, 0, |own, other| {
        is_pusch(own) && other.is_repeated_pucch()
    });
    yield_where(claims, Cause::SchedulingRequest, 0, |own, other| {
        is_pusch(own) && own.standing.only_csi && other.block.uci == Some(Uci::Sr)
    });
    let meets_pusch = |own: &Claim, other: &Claim| {
        own.block.channel == Channel::Pucch && !own.is_repeated_pucch() && is_pusch(other)
    };
    yield_where(claims, Cause::PuschWithCsi, 0, |own, other| {
        meets_pusch(own, other) && own.block.uci == Some(Uci::Csi) && other.has_report
    });
    yield_where(claims, Cause::Pusch, 0, |own, other| {
        meets_pusch(own, other) && !other.standing.msg3 && !other.barred
    });
    yield_where(claims, Cause::UnsentPusch, 0, |own, other| {
        meets_pusch(own, other) && !other.standing.msg3
    });
    yield_where(claims, Cause::Msg3, 0, |own, other| {
        meets_pusch(own, other) && !other.barred
    });
    if context.duplex != Duplex::Full {
        yield_where(claims, Cause::Pdsch, 0, yields_to_pdsch);
    }
    if let Some(switching) = Switching::of(context) {
        switching.apply(claims);
    }
    interrupt_windows(claims);
}

/// Makes each claim yield that comes within `margin` of one that stands, where `yields` says so.
fn yield_where(
    claims: &mut [Claim],
    cause: Cause,
    margin: i64,
    yields: impl Fn(&Claim, &Claim) -> bool,
) {
    for index in 0..claims.len() {
        let own = &claims[index];
        let verdict = (claims.iter())
            .filter(|other| own.stands() && other.stands() && yields(own, other))
            .find_map(|other| {
                let taken = other.span.start - margin..other.span.end + margin;
                Some(Verdict::new(cause, overlap(&own.span, &taken)?, other))
            });
        if let Some(verdict) = verdict.filter(|_| own.turn != Turn::Past) {
            cancel(claims, index, &verdict);
        }
    }
}

/// Cancels a claim. The core cancels symbols, so one of its PUSCHs takes with it any other on them.
fn cancel(claims: &mut [Claim], index: usize, verdict: &Verdict) {
    let in_core = |claim: &Claim| !claim.block.is_model_only() && !claim.barred;
    let by_symbols = in_core(&claims[index]);
    for (other, claim) in claims.iter_mut().enumerate() {
        let shares = by_symbols && in_core(claim) && claim.turn != Turn::Past && claim.stands();
        if let Some(span) = overlap(&claim.span, &verdict.span).filter(|_| other == index || shares)
        {
            claim.verdict = Some(Verdict { span, ..*verdict });
        }
    }
}

impl Verdict {
    fn new(cause: Cause, span: Span, other: &Claim) -> Self {
        Self {
            cause,
            span,
            semi_static: other.standing.configured,
        }
    }
}

/// Takes the earliest and then longest repeated PUCCH with all that overlap it, keeps the best,
/// and goes on until no repeated PUCCH overlaps another [213 9.2.6].
fn rank_pucchs(claims: &mut [Claim]) {
    let mut repeated: Vec<usize> = (0..claims.len())
        .filter(|&index| claims[index].is_repeated_pucch())
        .collect();
    repeated.sort_by_key(|&index| (claims[index].span.start, Reverse(claims[index].span.end)));
    let contends = |claim: &Claim| {
        claim.block.channel == Channel::Pucch && claim.turn != Turn::Past && claim.stands()
    };
    for first in repeated {
        let group: Vec<usize> = (0..claims.len())
            .filter(|&index| contends(&claims[first]) && contends(&claims[index]))
            .filter(|&index| overlap(&claims[first].span, &claims[index].span).is_some())
            .collect();
        let rank = |index: &usize| (claims[*index].standing.priority, claims[*index].began);
        let Some(best) = group.iter().copied().min_by_key(rank) else {
            continue;
        };
        for index in group.into_iter().filter(|&index| index != best) {
            let span = claims[index].span.clone();
            claims[index].verdict = Some(Verdict::new(Cause::PucchPriority, span, &claims[best]));
        }
    }
}

/// Whether two PUCCHs overlap with nothing to rank them, which a UE does not expect [213 9.2.6].
pub(super) fn is_tie(one: &Claim, other: &Claim) -> bool {
    (one.is_repeated_pucch() || other.is_repeated_pucch())
        && (one.standing.priority, one.began) == (other.standing.priority, other.began)
        && overlap(&one.span, &other.span).is_some()
}

/// A configured transmission yields to a PDSCH whose DCI came T_proc,2 before it [213 11.1, 17.2].
fn yields_to_pdsch(own: &Claim, other: &Claim) -> bool {
    own.standing.configured
        && !own.block.supplementary_uplink
        && other.block.channel == Channel::Pdsch
        && (other.standing.pdcch)
            .is_some_and(|pdcch| pdcch.ready(own.standing.grid.scs, 1) <= own.span.start)
}

/// `uplinkTxSwitching` between the normal and the supplementary uplink [214 6.1.6, 6.1.6.3].
struct Switching {
    gap: i64,
    /// Whether it is the supplementary uplink that gives up the time.
    on_supplementary: bool,
}

impl Switching {
    fn of(context: &Context) -> Option<Self> {
        let ue = &context.ue;
        let on_supplementary = (ue.supplementary_uplink.as_ref()?.switching_period_location)
            .or(ue.switching_period_location.map(|on_normal| !on_normal))?;
        let period = if ue.switching_2t_mode {
            ue.capabilities.switching_period_2t_us
        } else {
            ue.capabilities.switching_period_us
        };
        Some(Self {
            gap: microseconds(period.into()),
            on_supplementary,
        })
    }

    /// Whether the UE switches between two transmissions: they are on different uplinks, and the
    /// later one is configured or has its DCI by T0 - Toffset.
    fn separates(&self, one: &Claim, other: &Claim) -> bool {
        let in_time = |claim: &Claim| {
            let (scs, start) = (claim.standing.grid.scs, claim.span.start);
            (claim.standing.pdcch).is_none_or(|pdcch| pdcch.ready(scs, 0) + self.gap <= start)
        };
        let is_later = |claim: &&Claim| claim.span.start == one.span.start.max(other.span.start);
        one.block.supplementary_uplink != other.block.supplementary_uplink
            && one.is_transmitted()
            && other.is_transmitted()
            && [one, other].into_iter().filter(is_later).all(in_time)
    }

    fn apply(&self, claims: &mut [Claim]) {
        // What has been listed cannot make room any more, whichever uplink it is on.
        yield_where(claims, Cause::SwitchingGap, self.gap, |own, other| {
            other.turn == Turn::Past && self.separates(own, other)
        });
        yield_where(claims, Cause::SwitchingGap, self.gap, |own, other| {
            own.block.supplementary_uplink == self.on_supplementary && self.separates(own, other)
        });
        self.note_second_switches(claims);
    }

    /// A UE expects one switch at most in a slot of the larger numerology.
    fn note_second_switches(&self, claims: &mut [Claim]) {
        let mut sent: Vec<&mut Claim> = (claims.iter_mut())
            .filter(|claim| claim.is_transmitted())
            .collect();
        sent.sort_by_key(|claim| claim.span.start);
        let mut previous_slot = None;
        for index in 1..sent.len() {
            let (before, own) = (&sent[index - 1], &sent[index]);
            if !self.separates(before, own) {
                continue;
            }
            let grid = Grid::normal(before.standing.grid.scs.max(own.standing.grid.scs));
            let slot = (grid.overlapped(own.span.clone()).next()).map(|(slot, _)| slot);
            if std::mem::replace(&mut previous_slot, slot) == slot {
                let verdict = Verdict::new(Cause::SecondSwitch, own.span.clone(), before);
                sent[index].verdict = Some(verdict);
            }
        }
    }
}

/// A transmission between two repetitions ends their bundling window [214 6.1.7].
fn interrupt_windows(claims: &mut [Claim]) {
    for index in 0..claims.len() {
        let own = &claims[index];
        // The core takes an event at the start of a slot only.
        let in_core = !own.block.is_model_only();
        if !own.is_transmitted() || (in_core && own.bundled_gap.start > own.slot_start) {
            continue;
        }
        let between = claims.iter().find(|other| {
            other.is_transmitted()
                && (!in_core || other.block.is_model_only())
                && overlap(&own.bundled_gap, &other.span).is_some()
        });
        if let Some(other) = between {
            claims[index].verdict =
                Some(Verdict::new(Cause::Interruption, own.span.clone(), other));
        }
    }
}
