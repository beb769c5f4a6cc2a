//! What the occasions of a PUSCH share, and the receiver parameters of each.

use super::elements::Elements;
use super::history::First;
use super::ptrs::{self, Density};
use super::uci::{self, Offsets};
use super::{Receiver, STAGE, UciParts, ldpc, seeds};
use crate::numerology::symbol_mask;
use crate::stages::request::Request;
use crate::stages::type_b::nominal_repetition;
use crate::trace::Trace;
use crate::{Block, Error, Occasion, Pusch, SlotTime, UciBits};

/// What RRC and the grant fix for all occasions of a PUSCH. A later configuration leaves it as it is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    /// The parameters that the occasions share.
    shared: Receiver,
    ptrs: Option<Density>,
    offsets: Option<Offsets>,
    /// For repetition Type B, the symbols and the DM-RS of an uncut repetition from symbol 0.
    nominal: Option<(u16, u16)>,
}

/// What an occasion gets by its turn among the others.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Turn {
    pub uci: UciBits,
    pub new_data: bool,
}

impl Plan {
    pub(super) fn new(
        request: &Request,
        pusch: &Pusch,
        first: &First,
        is_only: bool,
        trace: &mut impl Trace,
    ) -> Result<Self, Error> {
        request.grant.check_channel_ranges()?;
        let (block, cell_id) = (&pusch.block, request.cell.phys_cell_id.unwrap_or(0));
        let scrambling = seeds::scrambling(request, cell_id, trace)?;
        let dmrs = seeds::identities(request, block, cell_id, trace)?;
        let signals = seeds::signals(request, block).0;
        let inputs = ptrs::Inputs {
            prbs: pusch.occasions.first().map_or(0, |first| first.prb_count),
            mcs: first.mcs,
            rnti: scrambling.rnti,
            dmrs_ports: dmrs.ports,
            identity: signals.pusch_identity.unwrap_or(cell_id),
        };
        let ptrs = match &signals.ptrs {
            Some(config) => ptrs::density(request, block, config, &inputs, trace)?,
            None => None,
        };
        let offsets = uci::offsets(request)?;
        let ulsch = (block.size)
            .map(|size| ldpc::code_blocks(request, size, first, is_only, trace))
            .transpose()?;
        Ok(Self {
            shared: Receiver {
                place: super::Place::in_bwp(&request.context.bwp),
                scrambling,
                dmrs,
                ulsch,
                ..Receiver::default()
            },
            ptrs,
            offsets,
            nominal: nominal_repetition(request, block)
                .map(|(length, dmrs)| (symbol_mask(0, length), dmrs)),
        })
    }

    /// Whether the PUSCH can carry UCI.
    pub fn takes_uci(&self) -> bool {
        self.offsets.is_some()
    }

    /// The parameters of an occasion that is sent.
    pub fn receiver(
        &self,
        block: &Block,
        occasion: &Occasion,
        turn: Turn,
        trace: &mut impl Trace,
    ) -> Result<Receiver, Error> {
        let mut own = self.shared;
        own.place = own.place.with_hops(block, occasion);
        let (before, prbs) = (own.place.symbols_before(occasion.slot), occasion.prb_count);
        let elements = |symbols, dmrs| Elements {
            symbols,
            dmrs,
            ptrs: (self.ptrs.as_ref())
                .and_then(|density| density.on(symbols, dmrs, occasion.srs_resource_set, before)),
            prbs,
        };
        let actual = elements(own.place.symbols(), occasion.dmrs);
        own.ptrs = actual.ptrs;
        own.g_total = actual.for_data(block) * u32::from(block.qm * block.layers);
        step!(
            trace,
            "211 6.3.1.6",
            "slot {}, from symbol {}: reference signals leave {} resource elements, or {} coded bits",
            SlotTime::new(occasion.sfn, occasion.slot),
            occasion.start,
            actual.for_data(block),
            own.g_total
        );
        seeds::seed(&mut own.dmrs, block, before, occasion.dmrs, prbs, trace);
        if let Some(ptrs) = &own.ptrs {
            ptrs::explain(ptrs, prbs, trace);
        }

        let k_sent = (own.ulsch).map_or(0, |it| u32::from(it.k) * u32::from(it.sent_blocks));
        own.uci = if let Some(offsets) = &self.offsets {
            let nominal = (self.nominal).map_or(actual, |(all, dmrs)| elements(all, dmrs));
            offsets.multiplex(block, turn.uci, [&nominal, &actual], k_sent, trace)?
        } else {
            require!(
                turn.uci == UciBits::default(),
                InvalidUci,
                "Msg3 and MsgA carry no UCI"
            );
            UciParts::default()
        };
        if let Some(ulsch) = &mut own.ulsch {
            let g = own.g_total - own.uci.g_taken();
            ulsch.rate_match(block, occasion, [g, own.g_total], trace);
            ulsch.new_data = turn.new_data;
        }
        Ok(own)
    }
}
