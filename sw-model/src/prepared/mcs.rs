//! The waveform and the MCS table [214 6.1.3, 6.1.4.1].

use super::Reasoned;
use super::settings::{Settings, Source};
use crate::McsTableSetting::{self, Qam64, Qam64LowSe, Qam256};
use crate::{ConfiguredGrant, McsTable};

/// What turns an MCS index into a modulation order and a rate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Waveform {
    /// Whether transform precoding is on, and the field that says so.
    pub transform_precoding: Reasoned<bool>,
    /// The table, unless MCS-C-RNTI or a retransmission by CS-RNTI picks another.
    pub table: Reasoned<McsTable>,
    /// The table of MCS-C-RNTI.
    pub low_se_table: McsTable,
    /// Whether `tp-pi2BPSK` applies.
    pub pi2_bpsk: bool,
}

pub(super) fn waveform(settings: &Settings) -> Waveform {
    let transform_precoding = transform_precoding(settings);
    let precoded = transform_precoding.0;
    Waveform {
        transform_precoding,
        table: table(settings, precoded),
        low_se_table: of_setting(Qam64LowSe, precoded),
        pi2_bpsk: pi2_bpsk(settings),
    }
}

/// Whether `tp-pi2BPSK` applies: never in random access [214 6.1.4.1], and to a configured grant
/// only if that has a `transformPrecoder` [214 6.1].
fn pi2_bpsk(settings: &Settings) -> bool {
    settings.ue.pusch_config.tp_pi2_bpsk
        && !settings.source.is_random_access()
        && (settings.configured).is_none_or(|config| config.transform_precoder.is_some())
}

/// Whether transform precoding is on [214 6.1.3].
fn transform_precoding(settings: &Settings) -> Reasoned<bool> {
    let (own, name) = match (settings.configured, settings.source) {
        (Some(config), _) => (
            config.transform_precoder,
            "transformPrecoder of the configured grant",
        ),
        (None, Source::Dci0_1 | Source::Dci0_2) => (
            settings.ue.pusch_config.transform_precoder,
            "transformPrecoder of pusch-Config",
        ),
        (None, Source::MsgA) => (
            settings.cell.msga.transform_precoder,
            "msgA-TransformPrecoder",
        ),
        (None, Source::Dci0_0 | Source::Msg3) => (None, ""),
    };
    let msg3 = settings.cell.msg3_transform_precoder;
    own.map_or((msg3, "msg3-transformPrecoder"), |on| (on, name))
}

/// The table of random access, of a configured grant, or of C-RNTI and SP-CSI-RNTI [214 6.1.4.1].
fn table(settings: &Settings, precoded: bool) -> Reasoned<McsTable> {
    if settings.configured.is_some() {
        return configured_table(settings.configured, precoded);
    }
    let format = settings.format();
    let own = if precoded {
        format.mcs_table_transform_precoder
    } else {
        format.mcs_table
    };
    let (setting, why) = match own {
        _ if settings.source.is_random_access() => (Qam64, "random access uses no other"),
        Qam64 => (
            Qam64,
            "pusch-Config sets no other for this format and waveform",
        ),
        Qam256 if settings.source == Source::Dci0_0 => (Qam64, "DCI 0_0 ignores qam256"),
        Qam64LowSe if settings.ue.mcs_c_rnti.is_some() => (
            Qam64,
            "a UE with mcs-C-RNTI gets qam64LowSE by that RNTI only",
        ),
        Qam64LowSe if !settings.in_ue_search_space() => {
            (Qam64, "a common search space ignores qam64LowSE")
        }
        setting => (setting, "pusch-Config sets it for this format and waveform"),
    };
    (of_setting(setting, precoded), why)
}

/// The table of CS-RNTI, which follows the configured grant that the DCI is for [214 6.1.4.1].
pub(crate) fn configured_table(
    config: Option<&ConfiguredGrant>,
    precoded: bool,
) -> Reasoned<McsTable> {
    let follows = "CS-RNTI follows the configured grant's setting";
    let (setting, why) = match config {
        Some(config) if precoded => (config.mcs_table_transform_precoder, follows),
        Some(config) => (config.mcs_table, follows),
        None => (Qam64, "CS-RNTI has no configured grant to follow"),
    };
    (of_setting(setting, precoded), why)
}

/// Which of the five tables a setting stands for.
fn of_setting(setting: McsTableSetting, precoded: bool) -> McsTable {
    match (setting, precoded) {
        (Qam256, _) => McsTable::Qam256,
        (Qam64, false) => McsTable::Qam64,
        (Qam64, true) => McsTable::TpQam64,
        (Qam64LowSe, false) => McsTable::Qam64LowSe,
        (Qam64LowSe, true) => McsTable::TpQam64LowSe,
    }
}
