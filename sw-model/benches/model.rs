//! The model's speed on varied inputs: `cargo bench -p pusch-model`.
//!
//! The allocation profiler adds lines to the report for any benchmark that allocates.

use divan::{AllocProfiler, Bencher, black_box};
use fastrand::Rng;
use pusch_model::*;

#[global_allocator]
static ALLOCATOR: AllocProfiler = AllocProfiler::system();

/// The inputs that a benchmark cycles through: too many for a branch predictor to learn.
const INPUTS: usize = 16_384;

const UES: u16 = 64;

fn main() {
    divan::main();
}

/// Times `work` on each of the inputs in turn.
fn cycle<T, R>(
    bencher: Bencher,
    mut make: impl FnMut(&mut Rng) -> T,
    mut work: impl FnMut(&T) -> R,
) {
    let mut rng = Rng::with_seed(1);
    let inputs: Vec<_> = (0..INPUTS).map(|_| make(&mut rng)).collect();
    inputs.iter().for_each(|input| drop(work(input)));
    let mut next = 0;
    bencher.bench_local(|| {
        next = (next + 1) % INPUTS;
        work(black_box(&inputs[next]))
    });
}

#[divan::bench(sample_size = 16_384)]
fn transport_block_size(bencher: Bencher) {
    let make = |rng: &mut Rng| {
        let mut input = TbsInput::default();
        (input.mcs_table, input.mcs) = (McsTable::ALL[rng.usize(..5)], rng.u8(..28));
        (input.prbs, input.symbols, input.layers) =
            (rng.u16(1..=273), rng.u8(4..=14), rng.u8(1..=4));
        input.dmrs_re_per_prb = 12 * rng.u8(1..=3);
        input
    };
    cycle(bencher, make, |input| tbs(input).ok());
}

/// 100 MHz at 30 kHz with three uplink slots in five, and 64 UEs with 16 rows each.
fn network(repetition_type: RepetitionType) -> (Cell, Vec<Ue>) {
    let mut cell = Cell::new(Bwp::new(0, 273, SubcarrierSpacing::KHz30));
    cell.tdd = Some(TddCommon::new(
        SubcarrierSpacing::KHz30,
        TddPattern::new(2500, (1, 6), (3, 4)),
    ));
    cell.ssb = Some(Ssb::new(SsbCase::C, 0b0011, 20));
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
        ue
    };
    (cell, (0..UES).map(ue).collect())
}

/// DCI 0_1 in the first slot of a TDD period.
fn grant(rng: &mut Rng) -> Grant {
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

fn resolve(bencher: Bencher, repetition_type: RepetitionType) {
    let (cell, ues) = network(repetition_type);
    let mut resolver = Resolver::new(&cell, &ues).expect("a valid network");
    cycle(bencher, grant, |grant| {
        black_box(resolver.resolve(grant))
            .first()
            .expect("a valid grant")
            .occasions
            .len()
    });
}

#[divan::bench(sample_size = 16_384)]
fn single_slot_grant(bencher: Bencher) {
    resolve(bencher, RepetitionType::A);
}

#[divan::bench(sample_size = 16_384)]
fn type_b_grant_of_four_repetitions(bencher: Bencher) {
    resolve(bencher, RepetitionType::B);
}

/// Each slot takes 64 grants, and lists 64 PUSCHs on average.
#[divan::bench(sample_size = 100)]
fn busy_slot(bencher: Bencher) {
    let (mut cell, ues) = network(RepetitionType::A);
    cell.tdd = None;
    let mut dispatcher =
        Dispatcher::start(&cell, &ues, SlotTime::default()).expect("a valid network");
    let mut rng = Rng::with_seed(3);
    let grants: Vec<_> = (0..INPUTS).map(|_| grant(&mut rng)).collect();
    let mut grants = grants.into_iter().cycle();
    bencher.bench_local(|| {
        let now = dispatcher.now();
        for (id, mut grant) in grants.by_ref().take(UES.into()).enumerate() {
            (grant.sfn, grant.slot) = (now.sfn, now.slot);
            dispatcher.grant(id, &grant);
        }
        dispatcher.tick().transmissions.len()
    });
}
