//! The periods and HARQ processes of one configured grant [321 5.4.1, 5.8.2].

use pusch_hdl::Bench;
use pusch_hdl::prelude::*;

use super::slot_distance::SlotDistance;
use super::{ConfiguredGrants, Task};
use crate::Parameters;
use crate::blocks::items::SlotNumber;
use crate::layout::{ConfiguredPeriod, Region};

fn slot(sfn: u64, slot: u64) -> SlotNumber {
    let (sfn, slot) = (sfn.into(), slot.into());
    SlotNumber { slot, sfn }
}

#[test]
fn a_distance_goes_the_short_way_round_the_sfn_cycle() {
    let mut distance = Bench::new(SlotDistance::default(), |distance| &mut distance.clock);
    distance.numerology.next = 1.into();
    let (earlier, later) = (slot(1023, 18), slot(0, 3));
    for (now, target, slots) in [(earlier, later, 5), (later, earlier, (1 << 17) - 5)] {
        distance.now.next = now;
        distance.target.next = target;
        distance.run(4);
        assert_eq!(distance.slots.val().index(), slots);
    }
}

/// Gives an order at a slot of frame 100, and returns the HARQ process of each bundle that follows.
fn order(grants: &mut Bench<ConfiguredGrants>, task: Task, now: u64) -> Vec<usize> {
    grants.now.next = slot(100, now);
    grants.run(4);
    grants.order.next = task;
    grants.tick();
    grants.order.next = Task::None;
    let mut processes = Vec::new();
    grants.run_until(200, |grants| {
        let process = grants.request.val().grant.harq.index();
        processes.extend(grants.valid.val().then_some(process));
        !grants.busy.val()
    });
    processes
}

#[test]
fn each_period_has_a_bundle_with_the_next_harq_process() {
    let mut parameters = Parameters::default();
    parameters.configured_grants = 2;
    let mut grants = Bench::new(ConfiguredGrants::new(&parameters), |grants| {
        &mut grants.clock
    });
    let period = ConfiguredPeriod {
        slots: 4.into(),
        harq_processes: 3.into(),
        ..ConfiguredPeriod::default()
    };
    grants.write.next.region = (Region::ConfiguredPeriods as u64).into();
    grants.write.next.data = bits_pack(period);
    grants.write.next.strobe = true;
    grants.tick();
    grants.write.next.strobe = false;
    grants.ready.next = true;
    grants.numerology.next = 1.into();
    grants.activation.next.slot = slot(100, 2);
    assert!(order(&mut grants, Task::Activate, 0).is_empty());

    // Slot 100.2 is number 2,002, which is in period 500. That is 2 modulo 3.
    let bundles = [1, 2, 3, 4, 5, 6].map(|now| order(&mut grants, Task::Generate, now));
    assert_eq!(bundles, [vec![], vec![2], vec![], vec![], vec![], vec![0]]);
}
