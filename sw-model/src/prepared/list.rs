//! The choice of the time domain resource allocation list [214 6.1.2.1.1].

use std::borrow::Cow;

use super::row::{self, Allocation};
use super::settings::{Settings, Source};
use crate::tables::{DEFAULT_TDRA_A, J};
use crate::{Bwp, RepetitionType, SearchSpace, TdraAllocation, TdraRow, encode_sliv};

/// The list of one scheme.
#[derive(Clone, Debug)]
pub(crate) struct List {
    /// Its name, for an explanation.
    pub name: &'static str,
    /// Why it applies.
    pub why: &'static str,
    /// The allocations of all rows, one row after the other.
    allocations: Vec<Allocation>,
    /// Where each row starts in `allocations`, and where the last one ends.
    starts: Vec<u16>,
}

impl List {
    pub(super) fn new(settings: &Settings) -> Self {
        let (rows, name, why) = list(settings);
        let mut allocations = Vec::with_capacity(rows.len());
        let mut starts = Vec::with_capacity(rows.len() + 1);
        starts.push(0);
        for row in rows.iter() {
            allocations.extend(row::allocations(settings, row));
            starts.push(allocations.len() as u16);
        }
        Self {
            name,
            why,
            allocations,
            starts,
        }
    }

    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    /// The allocation of each PUSCH of a row.
    #[inline]
    pub fn row(&self, index: u8) -> Option<&[Allocation]> {
        let &[start, end] = self.starts.get(index.into()..)?.first_chunk()?;
        self.allocations.get(start.into()..end.into())
    }
}

/// The first configured list of those that the scheme may use, its name, and the reason.
fn list<'a>(settings: &Settings<'a>) -> (Cow<'a, [TdraRow]>, &'static str, &'static str) {
    if let Some(resource) = settings.msga.filter(|resource| resource.sliv.is_some()) {
        let own = TdraAllocation {
            mapping_type: resource.mapping_type,
            sliv: resource.sliv,
            ..TdraAllocation::default()
        };
        let why = "takes the place of a row";
        return (
            vec![TdraRow::new(None, own)].into(),
            "startSymbolAndLengthMsgA-PO",
            why,
        );
    }
    let (ue, config) = (settings.ue, &settings.ue.pusch_config);
    let source = match settings.type1().map(|rrc| rrc.repetition_type) {
        Some(RepetitionType::A) => Source::Dci0_0,
        Some(RepetitionType::B) if config.dci0_1.repetition_type == RepetitionType::A => {
            Source::Dci0_2
        }
        _ => settings.source,
    };
    let common = (ue.common_tdra_list.as_ref()).unwrap_or(&settings.cell.common_tdra_list);
    let common_only = matches!(settings.search_space, None | Some(SearchSpace::Coreset0));
    let own = "this format has a list of its own";
    let (rows, name, why) = match source {
        Source::Dci0_1 if !config.dci0_1.tdra_list.is_empty() => (
            &config.dci0_1.tdra_list,
            "pusch-TimeDomainAllocationListDCI-0-1",
            own,
        ),
        Source::Dci0_1 if !config.multi_pusch_tdra_list.is_empty() => (
            &config.multi_pusch_tdra_list,
            "pusch-TimeDomainAllocationListForMultiPUSCH",
            own,
        ),
        Source::Dci0_2 if !config.dci0_2.tdra_list.is_empty() => (
            &config.dci0_2.tdra_list,
            "pusch-TimeDomainAllocationListDCI-0-2",
            own,
        ),
        _ if !common_only && !config.tdra_list.is_empty() => (
            &config.tdra_list,
            "the list in pusch-Config",
            "it comes before the common list outside CORESET 0",
        ),
        _ if common.is_empty() => {
            let why = "no list that this grant may use is configured";
            return (default_rows(settings.bwp()).into(), "default table A", why);
        }
        _ if common_only => (
            common,
            "the list in pusch-ConfigCommon",
            "random access and CORESET 0 use no dedicated list",
        ),
        _ => (
            common,
            "the list in pusch-ConfigCommon",
            "pusch-Config has no list for this grant",
        ),
    };
    (rows.into(), name, why)
}

/// Default table A as a list [214 6.1.2.1.1].
fn default_rows(bwp: &Bwp) -> Vec<TdraRow> {
    let j = J[usize::from(bwp.scs.mu())];
    let rows = DEFAULT_TDRA_A.iter().map(|row| {
        let length = if bwp.extended_cp {
            row.length_extended_cp
        } else {
            row.length
        };
        let (mapping_type, sliv) = (Some(row.mapping_type), encode_sliv(row.start, length));
        TdraRow::new(
            Some(j + row.k2_above_j),
            TdraAllocation {
                mapping_type,
                sliv,
                ..TdraAllocation::default()
            },
        )
    });
    rows.collect()
}
