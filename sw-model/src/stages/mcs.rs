//! The waveform, modulation order and code rate [214 6.1.3, 6.1.4.1].

use super::look_up::named_configuration;
use super::request::{Request, Source};
use crate::trace::Trace;
use crate::{McsTable, McsTableSetting, RntiType, SearchSpace};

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
    let transform_precoding = transform_precoding(request, trace);
    let table = table(request, transform_precoding, trace);
    let index = index(request);
    let pi2_bpsk = request.ue().pusch_config.tp_pi2_bpsk && !request.is_random_access();
    let (qm, rate_x2048) = table.modulation(index, pi2_bpsk);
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

/// Whether transform precoding is on [214 6.1.3].
#[inline(always)]
fn transform_precoding(request: &Request, trace: &mut impl Trace) -> bool {
    let (own, name) = match (request.configured, request.source) {
        (Some(config), _) => (
            config.transform_precoder,
            "transformPrecoder of the configured grant",
        ),
        (None, Source::Dci0_1 | Source::Dci0_2) => (
            request.ue().pusch_config.transform_precoder,
            "transformPrecoder of pusch-Config",
        ),
        (None, Source::MsgA) => (
            request.cell.msga.transform_precoder,
            "msgA-TransformPrecoder",
        ),
        (None, Source::Dci0_0 | Source::Msg3) => (None, ""),
    };
    let on = own.unwrap_or(request.cell.msg3_transform_precoder);
    step!(
        trace,
        "214 6.1.3",
        "transform precoding is {}, by {}",
        if on { "on" } else { "off" },
        own.map_or("msg3-transformPrecoder", |_| name)
    );
    on
}

/// The choice among the five tables [214 6.1.4.1].
#[inline(always)]
fn table(request: &Request, transform_precoding: bool, trace: &mut impl Trace) -> McsTable {
    use McsTableSetting::{Qam64, Qam64LowSe, Qam256};
    let pick = |plain, precoded| if transform_precoding { precoded } else { plain };
    let (ue, grant) = (request.ue(), request.grant);
    let (setting, why) = match request.rnti_type() {
        None | Some(RntiType::Tc | RntiType::Si | RntiType::P | RntiType::Ra) => {
            (Qam64, "random access uses no other")
        }
        Some(RntiType::McsC) => (Qam64LowSe, "the DCI has MCS-C-RNTI"),
        Some(RntiType::Cs) => match request
            .configured
            .or_else(|| named_configuration(ue, grant))
        {
            Some(config) => (
                pick(config.mcs_table, config.mcs_table_transform_precoder),
                "CS-RNTI follows the configured grant's setting",
            ),
            None => (Qam64, "CS-RNTI has no configured grant to follow"),
        },
        Some(RntiType::C | RntiType::SpCsi) => match pick(
            request.format.mcs_table,
            request.format.mcs_table_transform_precoder,
        ) {
            Qam64 => (
                Qam64,
                "pusch-Config sets no other for this format and waveform",
            ),
            Qam256 if request.source == Source::Dci0_0 => (Qam64, "DCI 0_0 ignores qam256"),
            Qam64LowSe if ue.mcs_c_rnti.is_some() => (
                Qam64,
                "a UE with mcs-C-RNTI gets qam64LowSE by that RNTI only",
            ),
            Qam64LowSe if grant.search_space != SearchSpace::Ue => {
                (Qam64, "a common search space ignores qam64LowSE")
            }
            setting => (setting, "pusch-Config sets it for this format and waveform"),
        },
    };
    let table = match (setting, transform_precoding) {
        (Qam256, _) => McsTable::Qam256,
        (Qam64, false) => McsTable::Qam64,
        (Qam64, true) => McsTable::TpQam64,
        (Qam64LowSe, false) => McsTable::Qam64LowSe,
        (Qam64LowSe, true) => McsTable::TpQam64LowSe,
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
