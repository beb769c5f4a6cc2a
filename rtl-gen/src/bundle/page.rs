//! The tables of the manual's register page.

use super::ports::{self, Port};
use super::{catalog, lines};
use crate::Parameters;
use crate::layout::{Region, Register, VERSION};
use pusch_hdl::{CodeList, Codes, Field, Layout, Shape};

/// The values for the page's template.
pub(super) fn parts(parameters: &Parameters, ports: &[Port]) -> Vec<(&'static str, String)> {
    let interfaces = ports::grouped(ports).map(|(interface, _)| {
        let any = if interface.prefix.ends_with('_') {
            "*"
        } else {
            ""
        };
        format!("| `{}{any}` | {} |", interface.prefix, interface.doc)
    });
    let ports = ports.iter().map(|port| {
        let record = port.record.as_deref().map(link).unwrap_or_default();
        let (name, direction, width) = (&port.name, port.direction, port.width);
        format!("| `{name}` | {direction} | {width} | {record} |")
    });
    let registers = Register::ALL.iter().zip(Register::LIST.codes);
    let registers = registers.map(|(register, code)| {
        format!(
            "| `{:#04x}` | `{}` | {} |",
            register.address(),
            code.name,
            code.doc
        )
    });
    let tables = Region::ALL.iter().map(|&region| {
        format!(
            "| `{:#08x}` | `{}` | {} | {} | `{}` |",
            region.address(0),
            region.name(),
            link(region.layout().name),
            region.rows(parameters),
            region.index(),
        )
    });
    let sections = |layouts: &[&Layout]| Vec::from_iter(layouts.iter().copied().map(record));
    let codes = Vec::from_iter(catalog::code_lists().into_iter().map(codes));
    vec![
        ("VERSION", format!("{}.{}", VERSION >> 16, VERSION & 0xffff)),
        ("INTERFACES", lines(interfaces)),
        ("PORTS", lines(ports)),
        ("REGISTER_RULES", Register::LIST.doc.to_owned()),
        ("REGISTERS", lines(registers)),
        (
            "REGISTER_RECORDS",
            sections(&catalog::REGISTER_RECORDS).join("\n\n"),
        ),
        (
            "STREAM_RECORDS",
            sections(&catalog::STREAM_RECORDS).join("\n\n"),
        ),
        ("TABLES", lines(tables)),
        (
            "TABLE_RECORDS",
            sections(&catalog::table_records()).join("\n\n"),
        ),
        ("CODES", codes.join("\n\n")),
    ]
}

fn record(layout: &Layout) -> String {
    format!(
        "### {}\n\n{}\n\n| bits | field | holds |\n| --- | --- | --- |\n{}",
        layout.name,
        layout.doc,
        lines(rows(layout, "", 0))
    )
}

/// A record inside a record has a row of its own, and then those of its fields.
fn rows(layout: &Layout, prefix: &str, offset: usize) -> Vec<String> {
    let of_field = |field: &Field| {
        let (name, low) = (format!("{prefix}{}", field.name), offset + field.offset);
        let bits = match field.width {
            1 => low.to_string(),
            width => format!("{}:{low}", low + width - 1),
        };
        match field.shape {
            Shape::Record(inner) => {
                let row = format!("| | **`{name}`** | {} {} |", field.doc, remarks(inner));
                [
                    vec![row.replace("  |", " |")],
                    rows(inner, &format!("{name}."), low),
                ]
                .concat()
            }
            Shape::Codes(list) => {
                vec![format!(
                    "| {bits} | `{name}` | {} See {}. |",
                    field.doc,
                    link(list.name)
                )]
            }
            _ => vec![format!("| {bits} | `{name}` | {} |", field.doc)],
        }
    };
    let fields = layout.fields.iter().filter(|field| !field.is_reserved());
    fields.flat_map(of_field).collect()
}

/// What a record's description says after the sentence that names it.
fn remarks(layout: &Layout) -> &'static str {
    layout.doc.split_once(". ").map_or("", |(_, rest)| rest)
}

fn codes(list: &CodeList) -> String {
    let rows = (list.codes.iter())
        .map(|code| format!("| {} | `{}` | {} |", code.value, code.name, code.doc));
    format!(
        "### {}\n\n{}\n\n| value | name | means |\n| --- | --- | --- |\n{}",
        list.name,
        list.doc,
        lines(rows)
    )
}

fn link(name: &str) -> String {
    format!("[{name}](#{})", name.to_lowercase())
}
