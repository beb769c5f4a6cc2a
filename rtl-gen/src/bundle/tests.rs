use std::collections::HashSet;

use super::*;

#[test]
fn every_port_is_in_one_interface() {
    let ports = ports::of(&Core::new(&Parameters::default()));
    let grouped = ports::grouped(&ports).flat_map(|(_, ports)| ports);
    assert_eq!(
        Vec::from_iter(grouped.map(|port| &port.name)),
        Vec::from_iter(ports.iter().map(|port| &port.name))
    );
    assert_eq!(ports[0].name, "clk");
}

#[test]
fn no_macro_of_the_header_is_defined_twice() {
    let definitions = c_header::definitions(&Parameters::default());
    let mut names = HashSet::new();
    for line in definitions.lines() {
        if let Some(definition) = line.strip_prefix("#define ") {
            assert!(names.insert(definition.split([' ', '(']).next()), "{line}");
        }
    }
    assert!(names.contains(&Some("PUSCH_OCCASION_SIZE_TB_SIZE_LSB")));
}

#[test]
fn every_field_fits_the_accessors_of_the_header() {
    for layout in catalog::outer_records() {
        for (name, field) in layout.leaves() {
            assert!(field.width <= 32 || field.is_reserved(), "{name}");
        }
    }
}
