//! The model's speed on varied inputs: `make bench`.

mod inputs;

use divan::{Bencher, black_box};
use inputs::{INPUTS, UES, draw, grant, network, tbs_input};
use pusch_model::*;

fn main() {
    divan::main();
}

/// Times `work` on each of the inputs in turn.
fn cycle<T, R>(bencher: Bencher, inputs: &[T], mut work: impl FnMut(&T) -> R) {
    let mut inputs = inputs.iter().cycle();
    bencher.bench_local(|| inputs.next().map(|input| work(black_box(input))));
}

#[divan::bench(sample_size = INPUTS as u32)]
fn transport_block_size(bencher: Bencher) {
    cycle(bencher, &draw(tbs_input), |input| {
        tbs(input).expect("a valid input")
    });
}

fn resolve(bencher: Bencher, repetition_type: RepetitionType, kind: GrantKind) {
    let (cell, ues) = network(repetition_type);
    let mut resolver = Resolver::new(&cell, &ues).expect("a valid network");
    let mut grants = draw(grant);
    grants.iter_mut().for_each(|grant| grant.kind = kind);
    cycle(bencher, &grants, |grant| {
        let resolution = black_box(resolver.resolve(grant));
        resolution.first().expect("a valid grant").occasions.len()
    });
}

#[divan::bench(sample_size = INPUTS as u32)]
fn single_slot_grant(bencher: Bencher) {
    resolve(bencher, RepetitionType::A, GrantKind::Dci0_1);
}

#[divan::bench(sample_size = INPUTS as u32)]
fn single_slot_grant_by_dci0_0(bencher: Bencher) {
    resolve(bencher, RepetitionType::A, GrantKind::Dci0_0);
}

#[divan::bench(sample_size = INPUTS as u32)]
fn single_slot_grant_by_dci0_2(bencher: Bencher) {
    resolve(bencher, RepetitionType::A, GrantKind::Dci0_2);
}

#[divan::bench(sample_size = INPUTS as u32)]
fn type_b_grant_of_four_repetitions(bencher: Bencher) {
    resolve(bencher, RepetitionType::B, GrantKind::Dci0_1);
}

/// A single-slot grant with all three kinds of UCI and a limited buffer. What this takes beyond
/// `single_slot_grant` is the time for one occasion's receiver parameters.
#[divan::bench(sample_size = INPUTS as u32)]
fn single_slot_grant_with_receiver(bencher: Bencher) {
    let (mut cell, mut ues) = network(RepetitionType::A);
    cell.tdd = None;
    ues.iter_mut()
        .for_each(|ue| ue.coding.limited_buffer = true);
    let resolver = Resolver::new(&cell, &ues).and_then(Resolver::with_receiver);
    let mut resolver = resolver.expect("a valid network");
    let grants = draw(|rng| {
        let mut grant = grant(rng);
        grant.uci = UciBits::new(rng.u16(..20), rng.u16(1..40), rng.u16(..100));
        grant
    });
    cycle(bencher, &grants, |grant| {
        let pusch = black_box(resolver.resolve(grant)).first();
        let reception = &pusch.expect("a valid grant").receivers[0];
        reception.as_ref().expect("it is sent").is_ok()
    });
}

/// Each slot takes 64 grants, and lists 64 PUSCHs on average.
#[divan::bench(sample_size = 100)]
fn busy_slot(bencher: Bencher) {
    let (mut cell, ues) = network(RepetitionType::A);
    cell.tdd = None;
    let mut dispatcher =
        Dispatcher::start(&cell, &ues, SlotTime::default()).expect("a valid network");
    let mut grants = draw(grant).into_iter().cycle();
    bencher.bench_local(|| {
        let now = dispatcher.now();
        for (id, mut grant) in grants.by_ref().take(UES.into()).enumerate() {
            (grant.sfn, grant.slot) = (now.sfn, now.slot);
            dispatcher.grant(id, &grant);
        }
        dispatcher.tick().transmissions.len()
    });
}
