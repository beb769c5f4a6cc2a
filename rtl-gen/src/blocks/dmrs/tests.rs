//! Values worked from TS 38.214 6.2.2 and 6.1.4.2.

use pusch_hdl::Bench;

use super::*;
use crate::blocks::latencies::DMRS;
use crate::blocks::testing::pulse;

fn resolve(pusch: Pusch, length: u64) -> Demodulation {
    let mut bench = Bench::new(Dmrs::new(), |block| &mut block.clock);
    bench.length.next = length.into();
    pulse(&mut bench, |block| &mut block.pusch, pusch, DMRS);
    bench.demodulation.val()
}

#[test]
fn dci_0_0_leaves_data_on_a_dmrs_symbol_only_in_two_symbols_or_fewer() {
    let mut pusch = Pusch::default();
    assert_eq!(resolve(pusch, 14).resource_elements, 12 * 14 - 3 * 12);
    pusch.mapping_type_b = true;
    assert_eq!(resolve(pusch, 3).resource_elements, 12 * 3 - 12);
    assert_eq!(resolve(pusch, 2).resource_elements, 12 * 2 - 6);
    pusch.transform_precoding = true;
    assert!(resolve(pusch, 1).no_resource_elements);
}

#[test]
fn the_antenna_ports_field_gives_the_ports_and_the_overhead() {
    // [212 Table 7.3.1.1.2-8], with one DM-RS symbol. 162 elements count as 156.
    let mut pusch = Pusch::default();
    (pusch.class.full, pusch.grant.has_antenna_ports) = (true, true);
    for (value, overhead, ports, elements) in
        [(0, 0, 0b1, 156), (1, 2, 0b10, 150), (5, 1, 0b1000, 150)]
    {
        (pusch.grant.antenna_ports, pusch.bwp.overhead) = (value.into(), overhead.into());
        let dmrs = resolve(pusch, 14);
        assert!(!dmrs.invalid_antenna_ports && !dmrs.invalid_dmrs);
        assert_eq!(
            (
                dmrs.ports.dmrs_ports.index(),
                dmrs.resource_elements.index()
            ),
            (ports, elements)
        );
    }
    pusch.grant.antenna_ports = 6.into();
    assert!(resolve(pusch, 14).invalid_antenna_ports);
}
