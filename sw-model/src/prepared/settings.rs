//! One way of scheduling a UE, and the RRC that applies to it.

use crate::{
    Bwp, Cell, ConfiguredGrant, FormatConfig, MsgAResource, RepetitionType, RrcGrant, SearchSpace,
    Ue,
};

/// Whose rules a PUSCH follows. A configured grant of Type 1 follows those of DCI 0_1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    /// DCI 0_0 with any RNTI but TC-RNTI.
    Dci0_0,
    Dci0_1,
    Dci0_2,
    /// A RAR, a fallbackRAR, or DCI 0_0 with TC-RNTI.
    Msg3,
    MsgA,
}

impl Source {
    /// Whether this is DCI 0_1 or 0_2.
    #[inline]
    pub fn is_non_fallback(self) -> bool {
        matches!(self, Self::Dci0_1 | Self::Dci0_2)
    }

    #[inline]
    pub fn is_random_access(self) -> bool {
        matches!(self, Self::Msg3 | Self::MsgA)
    }

    /// The fields of `pusch-Config` for this format. DCI 0_0 has those of DCI 0_1.
    #[inline]
    pub fn format(self, ue: &Ue) -> &FormatConfig {
        match self {
            Self::Dci0_2 => &ue.pusch_config.dci0_2,
            _ => &ue.pusch_config.dci0_1,
        }
    }
}

/// What a [`Scheme`](super::Scheme) is worked out from.
#[derive(Clone, Copy)]
pub(super) struct Settings<'a> {
    pub cell: &'a Cell,
    pub ue: &'a Ue,
    pub source: Source,
    /// Where the DCI is. `None` for a RAR and for MsgA, which have no DCI.
    pub search_space: Option<SearchSpace>,
    /// The configured grant that is activated, or whose period it is.
    pub configured: Option<&'a ConfiguredGrant>,
    pub msga: Option<&'a MsgAResource>,
}

impl<'a> Settings<'a> {
    /// The active bandwidth part.
    pub fn bwp(&self) -> &'a Bwp {
        self.ue.active_bwp(self.cell)
    }

    pub fn format(&self) -> &'a FormatConfig {
        self.source.format(self.ue)
    }

    pub fn is_rar(&self) -> bool {
        self.source == Source::Msg3 && self.search_space.is_none()
    }

    pub fn in_ue_search_space(&self) -> bool {
        self.search_space == Some(SearchSpace::Ue)
    }

    /// The grant of a Type 1 configuration.
    pub fn type1(&self) -> Option<&'a RrcGrant> {
        self.configured?.rrc_grant.as_ref()
    }

    /// Only DCI 0_1, DCI 0_2 and Type 1 grants can have repetition Type B [214 6.1.2.1, 6.1.2.3].
    pub fn repetition_type(&self) -> RepetitionType {
        match self.type1() {
            _ if !self.source.is_non_fallback() => RepetitionType::A,
            Some(rrc) => rrc.repetition_type,
            None => self.format().repetition_type,
        }
    }

    /// Whether `useInterlacePUCCH-PUSCH` applies [214 6.1.2.2].
    pub fn is_interlaced(&self) -> bool {
        (self.cell.use_interlace || self.ue.use_interlace) && self.source != Source::Dci0_2
    }
}
