//! The choice of the time domain resource allocation list, and of its row [214 6.1.2.1.1].

use super::STAGE;
use crate::stages::request::{Request, Source};
use crate::tables::J;
use crate::trace::Trace;
use crate::{Error, MsgAResource, RepetitionType, SearchSpace, TdraAllocation, TdraRow};

/// A row, with the default for its K2 filled in.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub k2: u8,
    allocations: &'a [TdraAllocation],
    /// The MsgA resource, when it has a SLIV of its own in place of a row.
    own: Option<&'a MsgAResource>,
}

impl Row<'_> {
    #[inline]
    pub fn count(&self) -> u8 {
        self.allocations.len().max(1) as u8
    }

    #[inline]
    pub fn allocation(&self, index: usize) -> TdraAllocation {
        match self.own {
            Some(&MsgAResource {
                mapping_type, sliv, ..
            }) => TdraAllocation {
                mapping_type,
                sliv,
                ..TdraAllocation::default()
            },
            None => self.allocations[index],
        }
    }
}

/// The first configured list of those that the grant may use, its name, and the reason.
#[inline(always)]
fn list<'a>(request: &Request<'a>) -> (&'a [TdraRow], &'static str, &'static str) {
    let config = &request.ue().pusch_config;
    let source = match request.type1().map(|rrc| rrc.repetition_type) {
        Some(RepetitionType::A) => Source::Dci0_0,
        Some(RepetitionType::B) if config.dci0_1.repetition_type == RepetitionType::A => {
            Source::Dci0_2
        }
        _ => request.source,
    };
    let common_only = request.is_rar()
        || source == Source::MsgA
        || request.grant.search_space == SearchSpace::Coreset0;
    let own = "this format has a list of its own";
    match source {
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
        _ if request.context.common_rows_are_default => (
            &request.context.common_rows,
            "default table A",
            "no list that this grant may use is configured",
        ),
        _ if common_only => (
            &request.context.common_rows,
            "the list in pusch-ConfigCommon",
            "random access and CORESET 0 use no dedicated list",
        ),
        _ => (
            &request.context.common_rows,
            "the list in pusch-ConfigCommon",
            "pusch-Config has no list for this grant",
        ),
    }
}

/// The row that the grant picks.
#[inline(always)]
pub(super) fn row<'a>(request: &Request<'a>, trace: &mut impl Trace) -> Result<Row<'a>, Error> {
    let index = match request.msga {
        Some(resource) if resource.sliv.is_some() => {
            step!(
                trace,
                "214 6.1.2.1",
                "startSymbolAndLengthMsgA-PO takes the place of a row"
            );
            return Ok(Row {
                k2: 0,
                allocations: &[],
                own: Some(resource),
            });
        }
        Some(resource) => resource.time_domain_allocation - 1,
        None => request.grant.tdra,
    };
    let (rows, name, why) = list(request);
    step!(
        trace,
        "214 6.1.2.1.1",
        "value {index} is row {} of {name}: {why}",
        index + 1
    );
    let Some(row) = rows.get(usize::from(index)) else {
        return Err(refusal!(
            InvalidTdraRow,
            "tdra is {}; the list in force has values 0 to {}",
            index,
            rows.len() - 1
        ));
    };
    let k2 = row
        .k2
        .unwrap_or(J[usize::from(request.context.bwp.scs.mu())]);
    Ok(Row {
        k2,
        allocations: &row.allocations,
        own: None,
    })
}
