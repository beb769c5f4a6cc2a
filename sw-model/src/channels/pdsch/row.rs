//! The choice of the time domain resource allocation list, and of its row [214 5.1.2.1.1].

use super::{Request, STAGE};
use crate::slot_maps::multiplexing_pattern;
use crate::tables::pdsch::*;
use crate::trace::Trace;
use crate::{Error, GrantKind, PdschAllocation, RntiType, SearchSpace, SsbCase, encode_sliv};

/// The allocations of the row that the DCI picks, and whether a default table gave them.
pub(super) fn row(
    request: &Request,
    trace: &mut impl Trace,
) -> Result<(Vec<PdschAllocation>, bool), Error> {
    let (grant, downlink) = (request.grant, &request.context.ue.downlink);
    let config = &downlink.pdsch_config;
    let common = (downlink.common_tdra_list.as_ref()).unwrap_or(&request.cell.pdsch_tdra_list);
    let dedicated = request.is_unicast() && grant.search_space != SearchSpace::Coreset0;
    let single = |rows: &[PdschAllocation]| rows.iter().map(|&row| vec![row]).collect();

    let (rows, name): (Vec<Vec<PdschAllocation>>, _) = match grant.kind {
        GrantKind::Dci1_1 if !config.multi_pdsch_tdra_list.is_empty() => (
            config.multi_pdsch_tdra_list.clone(),
            "pdsch-TimeDomainAllocationListForMultiPDSCH",
        ),
        GrantKind::Dci1_2 if !config.tdra_list_dci1_2.is_empty() => (
            single(&config.tdra_list_dci1_2),
            "pdsch-TimeDomainAllocationListDCI-1-2",
        ),
        _ if dedicated && !config.tdra_list.is_empty() => {
            (single(&config.tdra_list), "the list in pdsch-Config")
        }
        _ if !request.is_sib1() && !common.is_empty() => {
            (single(common), "the list in pdsch-ConfigCommon")
        }
        _ => return Ok((vec![default_row(request, trace)?], true)),
    };
    step!(
        trace,
        "214 5.1.2.1.1",
        "row {} of {name}, the first configured list that this DCI may use",
        grant.tdra + 1
    );
    Ok((pick(&rows, grant.tdra)?.clone(), false))
}

fn pick<T>(rows: &[T], tdra: u8) -> Result<&T, Error> {
    rows.get(usize::from(tdra)).ok_or_else(|| {
        refusal!(
            InvalidTdraRow,
            "tdra is {}; the list in force has values 0 to {}",
            tdra,
            rows.len() - 1
        )
    })
}

/// System information and paging go by the multiplexing pattern of CORESET 0, and all else by A.
fn default_table(request: &Request) -> (&'static PdschTable, &'static str) {
    let cell = request.cell;
    let by_pattern = matches!(request.grant.rnti_type, RntiType::Si | RntiType::P);
    let is_case_f_or_g = (cell.ssb.as_ref()).is_some_and(|ssb| ssb.case >= SsbCase::F);
    match if by_pattern {
        multiplexing_pattern(cell)
    } else {
        1
    } {
        2 => (&PDSCH_DEFAULT_B, "B"),
        3 if is_case_f_or_g => (&PDSCH_DEFAULT_C_CASES_F_G, "C"),
        3 => (&PDSCH_DEFAULT_C, "C"),
        _ if request.has_extended_cp() => (&PDSCH_DEFAULT_A_EXTENDED_CP, "A for the extended CP"),
        _ if cell.shared_spectrum && !cell.is_fr2() => {
            (&PDSCH_DEFAULT_A_SHARED, "A for shared spectrum")
        }
        _ => (&PDSCH_DEFAULT_A, "A"),
    }
}

fn default_row(request: &Request, trace: &mut impl Trace) -> Result<PdschAllocation, Error> {
    let ((table, name), tdra) = (default_table(request), request.grant.tdra);
    step!(
        trace,
        "214 5.1.2.1.1",
        "row {} of default table {name}: no list that this DCI may use is configured",
        tdra + 1
    );
    let Some(row) = pick(table, tdra)? else {
        return Err(refusal!(
            InvalidTdraRow,
            "tdra is {}, which is reserved in the default table",
            tdra
        ));
    };
    require!(
        row.for_sib1 || !request.is_sib1(),
        InvalidTdraRow,
        "tdra is {}, a row of the default table that SIB1 does not use",
        tdra
    );
    let (start, length) = row.symbols[usize::from(request.cell.dmrs_type_a_position - 2)];
    let sliv = encode_sliv(start, length).unwrap_or(u8::MAX);
    Ok(PdschAllocation::new(row.k0, row.mapping_type, sliv))
}
