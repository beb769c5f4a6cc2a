//! The definitions of `pusch_core_pkg.sv`.

use heck::ToSnakeCase;

use super::catalog::{self, shout};
use super::{comment, lines};
use crate::Parameters;
use crate::layout::{Region, Register};
use crate::verilog::is_keyword;
use pusch_hdl::{CodeList, Codes, Field, Layout, Shape};

pub(super) fn definitions(parameters: &Parameters) -> String {
    let constants = catalog::constants(parameters).map(|(name, value, doc)| {
        let doc = comment("//", doc);
        format!("{doc}\nlocalparam logic [31:0] {name} = 32'h{value:08x};")
    });
    let registers = Register::ALL.iter().zip(Register::LIST.codes);
    let registers = registers.map(|(register, code)| {
        address(
            code.doc,
            &format!("REG_{}", shout(code.name)),
            register.address(),
        )
    });
    let tables = Region::ALL.iter().map(|&region| {
        let name = format!("TABLE_{}", shout(region.name()));
        let first = address(&catalog::describe(region), &name, region.address(0));
        let size = region.rows(parameters);
        format!("{first}\nlocalparam int {name}_SIZE = {size};")
    });

    let mut parts = vec![lines(constants), lines(registers), lines(tables)];
    parts.extend(catalog::code_lists().into_iter().map(enumeration));
    parts.extend(catalog::records().into_iter().map(structure));
    parts.join("\n\n")
}

fn address(doc: &str, name: &str, address: u32) -> String {
    let doc = comment("//", doc);
    format!("{doc}\nlocalparam logic [23:0] {name} = 24'h{address:06x};")
}

fn enumeration(list: &CodeList) -> String {
    let width = list.width;
    let codes = catalog::named_codes(list).map(|(name, code)| {
        let doc = comment("  //", code.doc);
        format!("{doc}\n  {name} = {width}'d{}", code.value)
    });
    format!(
        "{}\ntypedef enum {} {{\n{}\n}} {};",
        comment("//", list.doc),
        vector(width),
        Vec::from_iter(codes).join(",\n"),
        type_name(list.name)
    )
}

/// A packed struct has its highest bits first.
fn structure(layout: &Layout) -> String {
    format!(
        "{}\ntypedef struct packed {{\n{}\n}} {};",
        comment("//", layout.doc),
        lines(layout.fields.iter().rev().map(member)),
        type_name(layout.name)
    )
}

fn member(field: &Field) -> String {
    let ty = match field.shape {
        Shape::Codes(list) => type_name(list.name),
        Shape::Record(layout) => type_name(layout.name),
        _ => vector(field.width),
    };
    let escape = if is_keyword(field.name) { "_" } else { "" };
    let declaration = format!("  {ty} {}{escape};", field.name);
    if field.is_reserved() {
        return declaration;
    }
    format!("{}\n{declaration}", comment("  //", field.doc))
}

fn vector(width: usize) -> String {
    match width {
        1 => "logic".to_owned(),
        _ => format!("logic [{}:0]", width - 1),
    }
}

fn type_name(name: &str) -> String {
    name.to_snake_case() + "_t"
}
