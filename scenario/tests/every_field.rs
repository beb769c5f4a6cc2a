//! No field of the model's configuration, grants or events is beyond a scenario's reach.
//!
//! A field that the reader lacks keeps its default everywhere. So each field that `Debug` shows must
//! take two values over `every_key.yaml` and `fewest_keys.yaml`, and come back when it is printed.

use std::collections::{BTreeMap, BTreeSet};

use pusch_scenario::{Scenario, Source};

/// Adds the text of each field of each struct in `debug`, under `Struct.field`.
fn collect(debug: &str, values: &mut BTreeMap<String, BTreeSet<String>>) {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let lines: Vec<_> = debug.lines().collect();
    for (index, line) in lines.iter().enumerate() {
        let Some((field, start)) = line.trim().split_once(": ") else {
            continue;
        };
        let opener = lines[..index]
            .iter()
            .rfind(|outer| indent(outer) < indent(line))
            .unwrap();
        let owner = opener.split_whitespace().rev().nth(1).unwrap();
        let rest = lines[index + 1..]
            .iter()
            .take_while(|inner| indent(inner) > indent(line));
        let value = rest.fold(start.to_owned(), |value, inner| value + inner.trim());
        values
            .entry(format!("{owner}.{field}"))
            .or_default()
            .insert(value);
    }
}

#[test]
fn every_field_of_the_model_is_read_and_printed() {
    let read = |text: &str| Scenario::read(&Source::new("f", text)).unwrap();
    let mut values = BTreeMap::new();
    for text in [
        include_str!("every_key.yaml"),
        include_str!("fewest_keys.yaml"),
        // The spacings of those two rule this key out.
        "cell: {size: 51, subcarrierSpacing: 30, useInterlacePUCCH-PUSCH: enabled}",
    ] {
        let scenario = read(text);
        assert_eq!(read(&scenario.to_yaml()), scenario);
        let Scenario {
            cell,
            ues,
            grants,
            events,
            ..
        } = scenario;
        collect(&format!("{:#?}", (cell, ues, grants, events)), &mut values);
    }
    assert!(values.contains_key("Grant.mcs") && values.contains_key("DmrsConfig.max_length"));
    values.retain(|_, values| values.len() < 2);
    assert!(
        values.is_empty(),
        "give these a key in src/keys, and another value in every_key.yaml: {:?}",
        values.keys()
    );
}
