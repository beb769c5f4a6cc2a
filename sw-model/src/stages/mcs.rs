//! The waveform, modulation order and code rate [214 6.1.3, 6.1.4.1].

use super::look_up::named_configuration;
use super::request::Request;
use crate::prepared::configured_table;
use crate::trace::Trace;
use crate::{McsTable, RntiType};

const STAGE: &str = "mcs";

/// The waveform and the row of the MCS table.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mcs {
    pub transform_precoding: bool,
    pub table: McsTable,
    pub index: u8,
    pub qm: u8,
    /// `None` for a reserved index.
    pub rate_x2048: Option<u16>,
}

/// The stage. It refuses nothing.
#[inline(always)]
pub(super) fn mcs(request: &Request, trace: &mut impl Trace) -> Mcs {
    let waveform = &request.scheme.waveform;
    let (transform_precoding, by) = waveform.transform_precoding;
    step!(
        trace,
        "214 6.1.3",
        "transform precoding is {}, by {by}",
        if transform_precoding { "on" } else { "off" }
    );
    let (table, index) = (table(request, trace), index(request));
    let (qm, rate_x2048) = table.modulation(index, waveform.pi2_bpsk);
    step!(
        trace,
        "214 6.1.4.1",
        "I_MCS = {index} gives Qm = {qm} and {}",
        match rate_x2048 {
            Some(rate) => format!("R = {}/1024", f64::from(rate) / 2.0),
            None => "no rate: the index is reserved".into(),
        }
    );
    Mcs {
        transform_precoding,
        table,
        index,
        qm,
        rate_x2048,
    }
}

/// The scheme's table, or the one that the RNTI picks [214 6.1.4.1].
#[inline(always)]
fn table(request: &Request, trace: &mut impl Trace) -> McsTable {
    let waveform = &request.scheme.waveform;
    let (table, why) = match request.rnti_type() {
        Some(RntiType::McsC) => (waveform.low_se_table, "the DCI has MCS-C-RNTI"),
        Some(RntiType::Cs) if request.configured.is_none() => configured_table(
            named_configuration(request.ue(), request.grant),
            waveform.transform_precoding.0,
        ),
        _ => waveform.table,
    };
    step!(trace, "214 6.1.4.1", "the table is {}: {why}", table.name());
    table
}

/// I_MCS. A repeated Msg3 has an index into `mcs-Msg3-Repetitions` [214 Tables 6.1.4.1-3, -4].
#[inline(always)]
fn index(request: &Request) -> u8 {
    let field = request.grant.mcs;
    match (request.msga, request.repeats_msg3(), request.is_rar()) {
        (Some(resource), ..) => resource.mcs,
        (None, true, true) => request.cell.msg3_repetition_mcs[usize::from(field & 3)],
        (None, true, false) => request.cell.msg3_repetition_mcs[usize::from(field & 7)],
        (None, false, true) => field & 15,
        (None, false, false) => field,
    }
}
