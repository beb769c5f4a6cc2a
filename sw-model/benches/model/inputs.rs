//! The seeded inputs of the benchmarks.

use fastrand::Rng;
use pusch_model::*;

/// The inputs that a benchmark cycles through: too many for a branch predictor to learn.
pub const INPUTS: usize = 65_536;

pub const UES: u16 = 64;

/// [`INPUTS`] values, the same in every run.
pub fn draw<T>(make: fn(&mut Rng) -> T) -> Vec<T> {
    let mut rng = Rng::with_seed(1);
    (0..INPUTS).map(|_| make(&mut rng)).collect()
}

/// Any table, PRBs and rank, with one to three DM-RS symbols.
pub fn tbs_input(rng: &mut Rng) -> TbsInput {
    let mut input = TbsInput::default();
    (input.mcs_table, input.mcs) = (McsTable::ALL[rng.usize(..5)], rng.u8(..28));
    (input.prbs, input.symbols, input.layers) = (rng.u16(1..=273), rng.u8(4..=14), rng.u8(1..=4));
    input.dmrs_re_per_prb = 12 * rng.u8(1..=3);
    input
}

/// 100 MHz at 30 kHz with three uplink slots in five, and 64 UEs with 16 rows each.
pub fn network(repetition_type: RepetitionType) -> (Cell, Vec<Ue>) {
    let mut cell = Cell::new(Bwp::new(0, 273, SubcarrierSpacing::KHz30));
    cell.tdd = Some(TddCommon::new(
        SubcarrierSpacing::KHz30,
        TddPattern::new(2500, (1, 6), (3, 4)),
    ));
    cell.ssb = Some(Ssb::new(SsbCase::C, 0b0011, 20));
    cell.phys_cell_id = Some(1);
    let mut rng = Rng::with_seed(2);
    let mut row = || {
        let (k2, length) = (rng.u8(2..=4), rng.u8(4..=14));
        let allocation = match repetition_type {
            RepetitionType::A => {
                TdraAllocation::type_a(MappingType::A, encode_sliv(0, length).expect("fits a slot"))
            }
            RepetitionType::B => TdraAllocation::type_b(rng.u8(..14), length, 4),
        };
        TdraRow::new(Some(k2), allocation)
    };
    let ue = |rnti| {
        let mut ue = Ue::new(rnti);
        let format = &mut ue.pusch_config.dci0_1;
        format.repetition_type = repetition_type;
        format.tdra_list = (0..16).map(|_| row()).collect();
        format.mcs_table = [McsTableSetting::Qam64, McsTableSetting::Qam256][usize::from(rnti % 2)];
        if repetition_type == RepetitionType::A {
            // DCI 0_0 and 0_2 get the same rows.
            ue.pusch_config.tdra_list = format.tdra_list.clone();
        }
        ue
    };
    (cell, (0..UES).map(ue).collect())
}

/// DCI 0_1 in the first slot of a TDD period.
pub fn grant(rng: &mut Rng) -> Grant {
    let mut grant = Grant::new(
        GrantKind::Dci0_1,
        rng.u16(..UES),
        rng.u16(..1024),
        5 * rng.u16(..4),
    );
    (grant.tdra, grant.mcs, grant.harq, grant.rv) =
        (rng.u8(..16), rng.u8(..28), rng.u8(..16), rng.u8(..4));
    grant.frequency = Frequency::Field(rng.u32(..273 * 274 / 2));
    (grant.layers, grant.ports) = (rng.u8(1..=4), Ports::Field(0));
    grant
}
