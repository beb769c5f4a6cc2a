//! The rows of configured grants.

use pusch_model::{self as model, Bwp, Cell, ConfiguredGrant, Grant, RepetitionType, Ue};

use super::HostError;
use super::formats::{dmrs, groups, hop_offset, hopping, mapping_pattern, mcs_setting, precoder};
use super::words::{Image, fit};
use crate::layout::{
    ConfiguredPeriod, ConfiguredProcedures, ConfiguredRepetition, GrantKind, Region, RvSequence,
    Waveform,
};
use pusch_hdl::prelude::*;

/// The largest `cg-nrofSlots`. Only FR2-2 has larger ones.
const MOST_SLOTS: u16 = 40;

/// The context and `configuredGrantConfigIndex` that hold each row.
#[derive(Clone, Debug)]
pub(super) struct ConfiguredRows {
    holders: Vec<Option<(usize, u8)>>,
    /// The rows of Type 1 whose start the core refused.
    refused: Vec<bool>,
}

impl ConfiguredRows {
    pub fn new(rows: usize) -> Self {
        Self {
            holders: vec![None; rows],
            refused: vec![false; rows],
        }
    }

    pub fn find(&self, context: usize, index: u8) -> Option<usize> {
        self.holders
            .iter()
            .position(|&row| row == Some((context, index)))
    }

    pub fn note_refused_start(&mut self, context: usize, index: u8) {
        if let Some(row) = self.find(context, index) {
            self.refused[row] = true;
        }
    }

    /// Stops and frees a context's configured grants, except those whose index is `kept`.
    pub fn stop_all_but(&mut self, image: &mut Image, context: usize, kept: impl Fn(u8) -> bool) {
        for (number, row) in self.holders.iter_mut().enumerate() {
            if row
                .take_if(|(holder, index)| *holder == context && !kept(*index))
                .is_some()
            {
                image.set(
                    Region::ConfiguredProcedures,
                    number,
                    ConfiguredProcedures::default(),
                );
            }
        }
    }

    /// Writes a UE's configured grants, and returns the indices of the ones of Type 1 to start. One
    /// that still has its row keeps running.
    pub fn write(
        &mut self,
        image: &mut Image,
        cell: &Cell,
        ue: &Ue,
        context: usize,
        tdd_profile: Bits<4>,
    ) -> Result<Vec<u8>, HostError> {
        let bwp = ue.active_bwp(cell);
        let mut type1_starts = Vec::new();
        for grant in &ue.configured_grants {
            let held = self.find(context, grant.index);
            let full =
                HostError::parameter("configured grants", "configured_grants", self.holders.len());
            let row = held
                .or_else(|| self.holders.iter().position(Option::is_none))
                .ok_or(full)?;
            let repetition = repetition(grant, bwp, tdd_profile)?;
            image.set(Region::ConfiguredRepetitions, row, repetition);
            if held.is_none() {
                self.holders[row] = Some((context, grant.index));
                image.set(Region::ConfiguredPeriods, row, period(grant, bwp));
                image.set(Region::ConfiguredProcedures, row, procedures(grant, bwp));
            }
            if std::mem::take(&mut self.refused[row]) || held.is_none() {
                type1_starts.extend(grant.rrc_grant.as_ref().map(|_| grant.index));
            }
        }
        Ok(type1_starts)
    }
}

pub(super) fn by_index(ue: &Ue, index: u8) -> Option<&ConfiguredGrant> {
    ue.configured_grants
        .iter()
        .find(|grant| grant.index == index)
}

/// The index that a DCI with CS-RNTI names: that of its HARQ process for a retransmission, else the
/// one in its HARQ field [213 10.2; 321 5.4.1].
pub(super) fn named_by(dci: &Grant, ue: &Ue) -> Option<u8> {
    let all = &ue.configured_grants;
    if dci.configured_grant_index.is_some() {
        return dci.configured_grant_index;
    }
    if dci.ndi % 2 == 1 {
        let owner = all.iter().position(|grant| {
            (grant.harq_offset..grant.harq_offset + grant.harq_processes).contains(&dci.harq)
        });
        return all.get(owner.unwrap_or(0)).map(|grant| grant.index);
    }
    let type2 = || all.iter().filter(|grant| grant.rrc_grant.is_none());
    if type2().count() > 1 {
        return Some(dci.harq);
    }
    let only = type2().next().filter(|_| dci.harq == 0);
    only.map(|grant| grant.index)
}

/// The row of the format tables that a Type 1 configured grant reads [214 6.1.2.3].
pub(super) fn type1_format(ue: &Ue, rrc: &model::RrcGrant) -> GrantKind {
    match (rrc.repetition_type, ue.pusch_config.dci0_1.repetition_type) {
        (RepetitionType::A, _) => GrantKind::Dci00,
        (_, RepetitionType::B) => GrantKind::Dci01,
        (_, RepetitionType::A) => GrantKind::Dci02,
    }
}

/// Whether a configured grant, its bandwidth part and its format are as in the UE's earlier
/// configuration.
pub(super) fn is_unchanged(cell: &Cell, ue: &Ue, earlier: Option<&Ue>, index: u8) -> bool {
    let rrc = by_index(ue, index).and_then(|grant| grant.rrc_grant.as_ref());
    earlier.is_some_and(|earlier| {
        earlier.active_bwp(cell) == ue.active_bwp(cell)
            && earlier.use_interlace == ue.use_interlace
            && (by_index(earlier, index).zip(by_index(ue, index)))
                .is_some_and(|(old, new)| old.schedules_as(new))
            && rrc.is_none_or(|rrc| type1_format(earlier, rrc) == type1_format(ue, rrc))
    })
}

/// Whether a configured grant of the UE can have repetition Type B, which its format must have.
pub(super) fn may_use_type_b(ue: &Ue) -> bool {
    let formats = [&ue.pusch_config.dci0_1, &ue.pusch_config.dci0_2];
    !ue.configured_grants.is_empty()
        && formats
            .iter()
            .any(|format| format.repetition_type == RepetitionType::B)
}

fn procedures(grant: &ConfiguredGrant, bwp: &Bwp) -> ConfiguredProcedures {
    let rrc = grant.rrc_grant.as_ref();
    let repetition_type = rrc.map_or(RepetitionType::A, |rrc| rrc.repetition_type);
    let hopping_type_b = rrc.and_then(|rrc| rrc.hopping_type_b);
    ConfiguredProcedures {
        type1: rrc.is_some(),
        repetition_type_b: repetition_type == RepetitionType::B,
        groups: groups(bwp, grant.resource_allocation, grant.rbg_size_config2),
        waveform: Waveform {
            hopping: hopping(repetition_type, grant.hopping, hopping_type_b),
            transform_precoder: precoder(grant.transform_precoder),
            mcs_table: mcs_setting(grant.mcs_table),
            mcs_table_transform_precoder: mcs_setting(grant.mcs_table_transform_precoder),
            mapping_pattern: mapping_pattern(grant.mapping_pattern),
            rv_offset: fit(u8::from(grant.rep_k_rv.is_some()) * grant.sequence_offset_for_rv),
        },
        dmrs: dmrs(&grant.dmrs),
        rv_sequence: match grant.rep_k_rv {
            None | Some(model::RvSequence::S0000) => RvSequence::S0000,
            Some(model::RvSequence::S0231) => RvSequence::S0231,
            Some(model::RvSequence::S0303) => RvSequence::S0303,
        },
        starts_at_first_only: !grant.starting_from_rv0,
    }
}

fn period(grant: &ConfiguredGrant, bwp: &Bwp) -> ConfiguredPeriod {
    let symbols_per_slot = u32::from(bwp.symbols_per_slot());
    ConfiguredPeriod {
        slots: fit(grant.period_symbols / symbols_per_slot),
        symbols: fit(grant.period_symbols % symbols_per_slot),
        harq_processes: fit(grant.harq_processes),
        harq_offset: fit(grant.harq_offset),
        ue_selects: grant.retransmission_timer,
    }
}

fn repetition(
    grant: &ConfiguredGrant,
    bwp: &Bwp,
    tdd_profile: Bits<4>,
) -> Result<ConfiguredRepetition, HostError> {
    if let Some(slots) = grant.slots.filter(|&slots| slots > MOST_SLOTS) {
        return Err(HostError::limit(
            "cg-nrofSlots",
            format!("{slots} is above {MOST_SLOTS}"),
        ));
    }
    // The core takes a slot that is further ahead for one that has passed.
    let half_wrap = bwp.scs.slots_per_wrap() / 2;
    let first_slot = grant
        .rrc_grant
        .as_ref()
        .map_or(0, |rrc| rrc.time_domain_offset);
    if u32::from(first_slot) >= half_wrap {
        let problem = format!(
            "{first_slot} is above {}, the slots of 5.12 s",
            half_wrap - 1
        );
        return Err(HostError::limit("timeDomainOffset", problem));
    }
    let absent = u8::from(grant.slots.is_some() || grant.puschs_in_slot.is_some());
    let offset = grant.rrc_grant.as_ref().and_then(|rrc| rrc.hopping_offset);
    Ok(ConfiguredRepetition {
        repetitions: fit(grant.rep_k),
        slots: fit(grant.slots.unwrap_or(absent.into())),
        puschs_in_slot: fit(grant.puschs_in_slot.unwrap_or(absent)),
        hop_offset: hop_offset(offset, bwp),
        tdd_profile,
    })
}
