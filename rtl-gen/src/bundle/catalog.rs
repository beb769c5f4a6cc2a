//! Every record, code and constant that a host meets, for the headers and the manual alike.

use heck::ToShoutySnakeCase;

use crate::Parameters;
use crate::layout::*;
use pusch_hdl::{Code, CodeList, Field, Layout, Record, Shape};

pub(super) const STREAM_RECORDS: [&Layout; 3] = [
    GrantRecord::LAYOUT,
    CommandRecord::LAYOUT,
    OccasionRecord::LAYOUT,
];

pub(super) const REGISTER_RECORDS: [&Layout; 4] = [
    ResolverCapacity::LAYOUT,
    DispatcherCapacity::LAYOUT,
    Status::LAYOUT,
    Occupancy::LAYOUT,
];

/// The words of the tables.
pub(super) fn table_records() -> Vec<&'static Layout> {
    distinct(Region::ALL.iter().map(|region| region.layout()))
}

/// The records that travel on a bus as they are.
pub(super) fn outer_records() -> Vec<&'static Layout> {
    [&STREAM_RECORDS[..], &REGISTER_RECORDS, &table_records()].concat()
}

/// Those, each after the records inside it.
pub(super) fn records() -> Vec<&'static Layout> {
    fn with_inner(layout: &'static Layout) -> Vec<&'static Layout> {
        let inner = layout.fields.iter().flat_map(|field| match field.shape {
            Shape::Record(inner) => with_inner(inner),
            _ => Vec::new(),
        });
        inner.chain([layout]).collect()
    }
    distinct(outer_records().into_iter().flat_map(with_inner))
}

/// The lists of codes that their fields take.
pub(super) fn code_lists() -> Vec<&'static CodeList> {
    let fields = records().into_iter().flat_map(|layout| layout.fields);
    distinct(fields.filter_map(|field| match field.shape {
        Shape::Codes(list) => Some(list),
        _ => None,
    }))
}

/// The codes of a list that have a use, under their names in a header.
pub(super) fn named_codes(list: &CodeList) -> impl Iterator<Item = (String, &'static Code)> {
    let used = (list.codes.iter()).filter(|code| !code.name.starts_with("Reserved"));
    used.map(|code| (format!("{}_{}", shout(list.name), shout(code.name)), code))
}

/// What the registers that never change read, with what a header says of each.
pub(super) fn constants(parameters: &Parameters) -> [(&'static str, u32, &'static str); 4] {
    [
        ("CORE_IDENTITY", IDENTITY, "What Identity reads."),
        (
            "CORE_VERSION",
            VERSION,
            "What Version reads: the major version in the upper half. A minor version only adds.",
        ),
        (
            "CORE_RESOLVER_CAPACITY",
            parameters.resolver_capacity(),
            "What ResolverCapacity reads in the core of this bundle.",
        ),
        (
            "CORE_DISPATCHER_CAPACITY",
            parameters.dispatcher_capacity(),
            "What DispatcherCapacity reads in the core of this bundle.",
        ),
    ]
}

/// What a header says of a table.
pub(super) fn describe(region: Region) -> String {
    let (word, index) = (region.layout().name, region.index());
    format!("{word} words, at index {index}.")
}

/// The field of a record that has this name.
pub(super) fn field(layout: &Layout, name: &str) -> Field {
    let mut fields = layout.fields.iter();
    *(fields.find(|field| field.name == name)).expect("the generator names only fields that exist")
}

/// A name as a constant has it.
pub(super) fn shout(name: &str) -> String {
    name.to_shouty_snake_case()
}

fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
