//! Random grants. Each group of fields can be drawn again, to mend what the model refuses.

use fastrand::Rng;
use pusch_model::{
    Cell, ErrorCode, Frequency, Grant, GrantKind, MsgAOccasion, Ports, RntiType, SearchSpace, Ue,
    encode_riv,
};

use super::draw::Draw;

/// Draws the fields of grants for one RNTI.
pub(super) struct Fields<'a> {
    pub rng: &'a mut Rng,
    pub cell: &'a Cell,
    /// The RNTI's UE, or one with nothing configured.
    pub ue: &'a Ue,
}

/// A resource indication value over `units`, for few PRBs as often as for many.
pub(super) fn riv(rng: &mut Rng, units: u16) -> u32 {
    let (start, count) = span(rng, units);
    encode_riv(start, count, units).unwrap_or(0)
}

fn span(rng: &mut Rng, units: u16) -> (u16, u16) {
    let most = rng.pick(&[6, 40, 275]).min(units);
    let count = rng.edgy(1..=most);
    (rng.edgy(0..=units - count), count)
}

impl Fields<'_> {
    /// Draws every field but the kind, the RNTI and the slot. Those that the kind lacks are drawn
    /// too, to show that they are ignored.
    pub fn all(&mut self, grant: &mut Grant) {
        self.rnti_type(grant);
        self.row(grant);
        self.frequency(grant);
        self.ports(grant);
        self.csi(grant);
        self.msga(grant);
        self.process(grant);
        let rng = &mut *self.rng;
        let indices = rng.pick(&[28, 28, 28, 32]);
        grant.mcs = rng.u8(..indices);
        grant.last_symbol = rng.u8(..3);
        grant.invalid_symbol_pattern = rng.bool();
        grant.msg3_repetition = rng.bool();
        grant.recurrence = rng.bool();
        grant.srs_resource_set = rng.pick(&[0, 0, 1, 2, 2, 3, 3]);
        grant.minimum_k2_index = rng.u8(..2);
        if !self.has_two_srs_resource_sets(grant) && self.rng.chance(97) {
            grant.srs_resource_set = 0;
        }
    }

    /// Draws again the fields that may have caused a refusal.
    pub fn mend(&mut self, grant: &mut Grant, code: ErrorCode) {
        use ErrorCode::*;
        match code {
            InvalidRntiType => self.rnti_type(grant),
            InvalidConfiguredGrant | InvalidHarq => self.process(grant),
            InvalidMsgA => self.msga(grant),
            InvalidFdra | InvalidHopping | InvalidPrbCount | TbomsTooLarge => self.frequency(grant),
            InvalidLayers | InvalidAntennaPorts => self.ports(grant),
            InvalidSymbolPattern => grant.invalid_symbol_pattern = false,
            NoEarlierSize => grant.mcs = self.rng.u8(..28),
            InvalidCsi => {
                self.csi(grant);
                self.row(grant);
            }
            _ => {
                self.row(grant);
                self.ports(grant);
                self.msga(grant);
            }
        }
    }

    fn has_two_srs_resource_sets(&self, grant: &Grant) -> bool {
        let config = &self.ue.pusch_config;
        let format = if grant.kind == GrantKind::Dci0_2 {
            &config.dci0_2
        } else {
            &config.dci0_1
        };
        format.two_srs_resource_sets
    }

    fn rnti_type(&mut self, grant: &mut Grant) {
        use {RntiType::*, SearchSpace::*};
        let (ue, fallback) = (self.ue, grant.kind == GrantKind::Dci0_0);
        let if_so = |condition: bool, weight: u32| if condition { weight } else { 1 };
        grant.rnti_type = self.rng.weighted(&[
            (100, C),
            (if_so(ue.mcs_c_rnti.is_some(), 25), McsC),
            (if_so(!ue.configured_grants.is_empty(), 60) + 2, Cs),
            (if_so(fallback, 20), Tc),
            (if_so(!fallback && !ue.csi_reports.is_empty(), 25), SpCsi),
        ]);
        let common = if_so(fallback, 40);
        let own = if_so(grant.rnti_type != Tc, 150);
        grant.search_space = self
            .rng
            .weighted(&[(own, Ue), (common, Common), (common, Coreset0)]);
    }

    fn row(&mut self, grant: &mut Grant) {
        let config = &self.ue.pusch_config;
        let own = match grant.kind {
            GrantKind::Dci0_1 => config.dci0_1.tdra_list.len() + config.multi_pusch_tdra_list.len(),
            GrantKind::Dci0_2 => config.dci0_2.tdra_list.len(),
            _ => 0,
        };
        let rows = if own == 0 {
            self.rng.pick(&[4, 16, 16])
        } else {
            own as u8
        };
        grant.tdra = self.rng.weighted(&[(98, rows), (1, rows + 1), (1, 64)]);
        grant.tdra = self.rng.edgy(0..=(grant.tdra - 1).min(63).into()) as u8;
    }

    fn frequency(&mut self, grant: &mut Grant) {
        let rng = &mut *self.rng;
        let (active, initial) = (self.ue.active_bwp(self.cell), &self.cell.initial_uplink_bwp);
        let in_active = match grant.kind {
            GrantKind::Dci0_0 => grant.search_space == SearchSpace::Ue && !self.ue.scaled_dci0_0,
            kind => matches!(kind, GrantKind::Dci0_1 | GrantKind::Dci0_2),
        };
        let size = if in_active { active.size } else { initial.size };
        let granularity = self.ue.pusch_config.type1_granularity_dci0_2;
        let unit = granularity
            .filter(|_| grant.kind == GrantKind::Dci0_2)
            .map_or(1, u16::from);
        let units = (size + active.start % unit).div_ceil(unit);
        let values = u32::from(units) * (u32::from(units) + 1) / 2;
        let riv_bits = values.next_power_of_two().ilog2();
        let (width, jitter) = (rng.u32(1..=20), rng.u32(..3));
        grant.hopping = rng.chance(40);
        grant.frequency = match rng.u8(..32) {
            0..10 => {
                let (start, count) = span(rng, size);
                let hop_index = rng.u8(..4) >> rng.u8(..2);
                Frequency::Prbs {
                    start,
                    count,
                    hop_index,
                }
            }
            10..15 => Frequency::Field(riv(rng, units)),
            15..19 => Frequency::Field(rng.u32(..1 << riv_bits)),
            // With hopping bits, and with the type bit of dynamicSwitch wherever that may be.
            19..22 => {
                Frequency::Field(riv(rng, units) | rng.u32(..4) << riv_bits.saturating_sub(2))
            }
            22..26 => Frequency::Field(rng.u32(..1 << riv_bits) | 1 << rng.u32(riv_bits..20)),
            26..30 => Frequency::Field(rng.u32(..1 << width)),
            30 => Frequency::Field(values - 1 + jitter),
            _ => {
                Frequency::Field(rng.pick(&[0, (1 << width) - 1, 1 << riv_bits, 1 << 23, u32::MAX]))
            }
        };
    }

    fn ports(&mut self, grant: &mut Grant) {
        let rng = &mut *self.rng;
        grant.layers = rng.weighted(&[(5, 1), (1, 2), (1, 3), (1, 4)]);
        grant.ports = match rng.pick(&[0, 0, 0, 4, 8, 16, 32]) {
            0 => Ports::Groups {
                cdm_groups: rng.pick(&[1, 2, 2, 2, 3]),
                dmrs_length: rng.pick(&[1, 1, 1, 2]),
            },
            values => Ports::Field(rng.u8(..values)),
        };
    }

    fn csi(&mut self, grant: &mut Grant) {
        let (rng, reports) = (&mut *self.rng, &self.ue.csi_reports);
        grant.ul_sch = !rng.chance(if reports.is_empty() { 1 } else { 15 });
        grant.csi_reports = 0;
        if !grant.ul_sch || grant.rnti_type == RntiType::SpCsi || rng.chance(30) {
            for report in reports {
                grant.csi_reports |= u64::from(rng.bool()) << report.id;
            }
            grant.csi_reports |= u64::from(rng.chance(3)) << rng.u8(..48);
        }
    }

    fn msga(&mut self, grant: &mut Grant) {
        let rng = &mut *self.rng;
        let mut index = |values: u8| rng.u8(..values) >> rng.u8(..4);
        grant.msga_occasion = MsgAOccasion {
            slot: index(4),
            time: index(8),
            frequency: index(8),
        };
        grant.msga_group_b = rng.chance(30);
    }

    /// The HARQ process, NDI and RV, which also make a CS-RNTI DCI an activation.
    fn process(&mut self, grant: &mut Grant) {
        let (rng, configured) = (&mut *self.rng, &self.ue.configured_grants);
        let processes = rng.pick(&[2, 16, self.ue.harq_processes, 32]);
        (grant.harq, grant.ndi, grant.rv) = (rng.u8(..processes), rng.u8(..), rng.u8(..));
        grant.configured_grant_index = None;
        if grant.rnti_type != RntiType::Cs {
            return;
        }
        let named = rng.choice(configured).filter(|_| rng.chance(95));
        let index = named.map_or(rng.u8(..12), |configuration| configuration.index);
        grant.configured_grant_index = rng.chance(30).then_some(index);
        grant.ndi = grant.ndi & !1 | u8::from(rng.chance(30));
        if grant.ndi & 1 == 0 && rng.chance(97) {
            let type2 = configured.iter().filter(|c| c.rrc_grant.is_none());
            let by_index = type2.count() > 1 || rng.chance(20);
            (grant.harq, grant.rv) = (if by_index { index } else { 0 }, grant.rv & !3);
        }
    }
}
