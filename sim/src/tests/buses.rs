//! The registers, the errors of AXI4-Lite, and reset.

use pusch_model::{ConfiguredGrant, RrcGrant};
use pusch_rtl::Parameters;
use pusch_rtl::hdl::Codes;
use pusch_rtl::host::{Write, start_record, tick_record};
use pusch_rtl::layout::{
    DispatcherCapacity, IDENTITY, Refusal, Region, Register, ResolverCapacity, VERSION,
};

use super::*;

#[test]
fn the_core_says_what_it_is() {
    let mut bench = Options::default().bench().unwrap();
    assert_eq!(bench.read(Register::Identity), Ok(IDENTITY));
    assert_eq!(bench.read(Register::Version), Ok(VERSION));
    let resolver = ResolverCapacity::from_words(&[bench.read(Register::ResolverCapacity).unwrap()]);
    let sizes: Vec<_> = resolver
        .values()
        .into_iter()
        .map(|(_, value)| value)
        .collect();
    assert_eq!(sizes, [64, 16, 8, 7, 7, 7]);
    let dispatcher =
        DispatcherCapacity::from_words(&[bench.read(Register::DispatcherCapacity).unwrap()]);
    assert_eq!(
        (dispatcher.grants.index(), dispatcher.occasions.index()),
        (256, 4096)
    );
}

#[test]
fn bad_accesses_get_slverr_and_change_nothing() {
    let mut bench = Options {
        stalls: true,
        ..Options::default()
    }
    .bench()
    .unwrap();
    let mut host = configure(&mut bench, &[Ue::new(RNTI)]);
    let zero = |address| Write { address, word: 0 };
    for strobes in 0..0xf {
        bench
            .write_refused(zero(Region::Lists.address(0)), strobes)
            .unwrap();
    }
    let past_tables = Region::ALL
        .iter()
        .map(|region| region.address(region.rows(&Parameters::default())));
    let read_only = Register::ALL
        .iter()
        .filter(|&&register| register != Register::ReleaseUe);
    let unmapped = [7 << 2, 26 << 2, 1 << 17, 9 << 18, 63 << 18];
    for address in past_tables
        .chain(read_only.map(|register| register.address()))
        .chain(unmapped)
    {
        bench.write_refused(zero(address), 0xf).unwrap();
    }
    for address in Region::ALL
        .iter()
        .map(|region| region.address(0))
        .chain(unmapped)
    {
        assert_eq!(bench.read_address(address), Ok(None), "{address:#x}");
    }

    bench
        .send_grant(&host.grant(&grant(RNTI, 0, 0), 0).unwrap())
        .unwrap();
    bench.settle().unwrap();
    assert_eq!(
        packets(&mut bench.occasions)[0][0].size.tb_size.index(),
        1800 / 8
    );
}

/// Configures a core, and queues a little of everything.
fn traffic(bench: &mut Bench) {
    let mut ue = ue(RNTI, &[(1, type_a(0, 14, 4))]);
    let mut configured = ConfiguredGrant::default();
    (configured.period_symbols, configured.rrc_grant) = (14, Some(RrcGrant::default()));
    ue.configured_grants = vec![configured];
    let mut host = configure(bench, &[ue]);
    let first = SlotTime::new(100, 0);
    bench.queue_command(&start_record(first, KHz30).unwrap());
    bench.queue_grant(&host.start_type1(RNTI, 0, first, 0).unwrap());
    for slot in 0..2 {
        // The first has no size to inherit, unless one has outlived a reset.
        for mcs in [29, 9, 29] {
            let mut grant = grant(RNTI, slot, 0);
            grant.mcs = mcs;
            bench.queue_grant(&host.grant(&grant, 1).unwrap());
        }
        bench.queue_command(&tick_record(SlotTime::new(100, slot)));
    }
}

/// All that the core puts out from here on, and then its registers.
fn outcome(bench: &mut Bench) -> ([Vec<Vec<OccasionRecord>>; 2], Vec<Option<u32>>) {
    bench.settle().unwrap();
    let registers = Register::ALL
        .iter()
        .map(|register| bench.read_address(register.address()).unwrap());
    let registers = registers.collect();
    (
        [packets(&mut bench.occasions), packets(&mut bench.slots)],
        registers,
    )
}

#[test]
fn reset_at_any_clock_leaves_a_clean_core() {
    let mut bench = Options::default().bench().unwrap();
    let idle = outcome(&mut bench);
    traffic(&mut bench);
    let start = bench.clock;
    let clean = outcome(&mut bench);
    assert_eq!(clean.0[0][1][0].refusal, Refusal::NoEarlierSize);
    assert_eq!(
        clean.0[1].iter().map(Vec::len).collect::<Vec<_>>(),
        [1 + 1, 1 + 2 + 1]
    );

    for clocks in (0..bench.slots.taken_at - start).step_by(sized(251, 1)) {
        bench.reset();
        traffic(&mut bench);
        bench.write(
            [Write {
                address: Region::Timing.address(63),
                word: 0,
            }; 50],
        );
        // With a stream blocked, the reset finds the queues full.
        bench.occasions.blocked = clocks % 3 == 1;
        let until = bench.clock + clocks;
        bench
            .run_until("the reset", |bench| bench.clock == until)
            .unwrap();
        bench.reset();
        assert_eq!(outcome(&mut bench), idle, "after {clocks} clocks");
        traffic(&mut bench);
        assert_eq!(outcome(&mut bench), clean, "after {clocks} clocks");
    }
}
