//! What a retransmission takes from its block's earlier grants: with a reserved MCS index the size
//! [214 6.1.4.2], and with any index the base graph [212 6.2.2].

use super::look_up::named_configuration;
use super::request::Request;
use crate::prepared::Source;
use crate::trace::Trace;
use crate::{Error, RntiType, Size};

const STAGE: &str = "size_memory";

/// What kind of grant gave a size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Origin {
    /// C-RNTI or MCS-C-RNTI, with this NDI.
    Dynamic(bool),
    Msg3,
    MsgA,
    /// CS-RNTI with NDI 1.
    Retransmission,
}

impl Origin {
    #[inline]
    fn of(request: &Request, ndi: bool) -> Self {
        match request.source {
            Source::Msg3 => Self::Msg3,
            Source::MsgA => Self::MsgA,
            _ if request.grant.rnti_type == RntiType::Cs => Self::Retransmission,
            _ => Self::Dynamic(ndi),
        }
    }

    /// Whether a grant of this kind can retransmit the block that an `earlier` one scheduled.
    fn continues(self, earlier: Self) -> bool {
        self == earlier
            || (self != Self::Retransmission && matches!(earlier, Self::Msg3 | Self::MsgA))
    }
}

/// The sizes of one RNTI.
#[derive(Clone, Debug, Default)]
pub(crate) struct SizeMemory {
    processes: [Option<(Size, Origin)>; 32],
    /// By `configuredGrantConfigIndex`, the size of the latest activation or Type 1 start.
    activations: [Option<Size>; 12],
}

impl SizeMemory {
    /// Forgets the activations of the configured grants that are not to be kept.
    pub fn keep_activations(&mut self, keep: impl Fn(u8) -> bool) {
        for (index, size) in (0..).zip(&mut self.activations) {
            size.take_if(|_| !keep(index));
        }
    }

    /// Gives a Type 1 configured grant its size, unless it runs on and so has one.
    pub fn start_type1(&mut self, index: u8, size: Size) {
        self.activations[usize::from(index)].get_or_insert(size);
    }

    /// Forgets the size of a HARQ process.
    pub fn forget(&mut self, harq: u8) {
        if let Some(process) = self.processes.get_mut(usize::from(harq)) {
            *process = None;
        }
    }

    /// The size of the MsgA that was the latest block of process 0.
    pub(super) fn msga(&self) -> Option<Size> {
        self.processes[0]
            .filter(|(_, origin)| *origin == Origin::MsgA)
            .map(|(size, _)| size)
    }

    /// The stage: remembers the `size` of an ordinary index, or recalls one for a reserved index.
    #[inline(always)]
    pub(super) fn size_memory(
        &mut self,
        request: &Request,
        size: Option<Size>,
        harq: Option<u8>,
        ndi: bool,
        trace: &mut impl Trace,
    ) -> Result<Option<Size>, Error> {
        if let Some(config) = request.configured {
            require!(
                size.is_some(),
                NoEarlierSize,
                "MCS index {} is reserved; a configured grant needs one with a code rate",
                request.grant.mcs
            );
            match harq {
                Some(harq) => self.processes[usize::from(harq)] = None,
                None => self.activations[usize::from(config.index)] = size,
            }
            return Ok(size);
        }
        let Some(harq) = harq else { return Ok(size) };
        let origin = Origin::of(request, ndi);
        let Some(size) = size else {
            return self.recall(request, harq, origin, trace).map(Some);
        };
        let first = self.first_transmission(request, harq, origin, size);
        if let Some(first) = first.filter(|&first| first != size) {
            step!(
                trace,
                "212 6.2.2",
                "the block is sent again, and keeps base graph {} with {} code block(s)",
                first.base_graph,
                first.code_blocks
            );
        }
        let size = first.unwrap_or(size);
        self.processes[usize::from(harq)] = Some((size, origin));
        Ok(Some(size))
    }

    /// The latest size of the block that a grant can retransmit, and what gave it. `None` stands
    /// for a configured grant.
    #[inline]
    fn earlier(
        &self,
        request: &Request,
        harq: u8,
        origin: Origin,
    ) -> Option<(Size, Option<Origin>)> {
        match self.processes[usize::from(harq)] {
            Some((size, earlier)) if origin.continues(earlier) => Some((size, Some(earlier))),
            _ if origin == Origin::Retransmission => {
                let config = named_configuration(request.ue(), request.grant)?;
                Some((self.activations[usize::from(config.index)]?, None))
            }
            _ => None,
        }
    }

    /// How the block was first coded, if a grant that has a size of its `own` sends it again.
    ///
    /// A RAR and a MsgA always start a block [321 5.4.2.1]. So does a C-RNTI after one of them,
    /// since it has no NDI to compare with.
    #[inline]
    fn first_transmission(
        &self,
        request: &Request,
        harq: u8,
        origin: Origin,
        own: Size,
    ) -> Option<Size> {
        let (size, earlier) = self.earlier(request, harq, origin)?;
        let after_random_access = matches!(earlier, Some(Origin::Msg3 | Origin::MsgA));
        let is_new = !request.grant.is_dci() || (after_random_access && origin != Origin::Msg3);
        (size.tbs == own.tbs && !is_new).then_some(size)
    }

    fn recall(
        &self,
        request: &Request,
        harq: u8,
        origin: Origin,
        trace: &mut impl Trace,
    ) -> Result<Size, Error> {
        let Some((size, earlier)) = self.earlier(request, harq, origin) else {
            return Err(refusal!(
                NoEarlierSize,
                "the MCS index is reserved, and no earlier grant gave a size to this transport block of HARQ process {}",
                harq
            ));
        };
        step!(
            trace,
            "214 6.1.4.2",
            "TBS = {} and base graph {}, from {}",
            size.tbs,
            size.base_graph,
            match earlier {
                Some(_) => format!("the latest grant of HARQ process {harq} with a code rate"),
                None => "the configured grant".into(),
            }
        );
        Ok(size)
    }
}
