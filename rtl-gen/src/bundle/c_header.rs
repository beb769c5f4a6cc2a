//! The definitions of `pusch_core.h`.

use super::catalog::{self, shout};
use super::{comment, lines};
use crate::Parameters;
use crate::layout::{Region, Register};
use pusch_hdl::{CodeList, Codes, Layout};

pub(super) fn definitions(parameters: &Parameters) -> String {
    let mut parts = vec![heading("Constants")];
    let constants = catalog::constants(parameters);
    parts.push(lines(constants.map(|(name, value, doc)| {
        documented(doc, &[define(name, format!("{value:#010x}u"))])
    })));

    parts.push(heading("Registers, by byte address"));
    let registers = Register::ALL.iter().zip(Register::LIST.codes);
    parts.push(lines(registers.map(|(register, code)| {
        let name = format!("REG_{}", shout(code.name));
        let address = format!("{:#04x}u", register.address());
        documented(code.doc, &[define(&name, address)])
    })));

    parts.push(heading("Tables: the byte address of a word, and the words"));
    parts.push(lines(Region::ALL.iter().map(|&region| {
        let name = format!("TABLE_{}", shout(region.name()));
        let address = format!("({:#08x}u + 4u * (index))", region.address(0));
        let defines = [
            define(&format!("{name}(index)"), address),
            define(&format!("{name}_SIZE"), region.rows(parameters)),
        ];
        documented(&catalog::describe(region), &defines)
    })));

    parts.extend(catalog::outer_records().into_iter().map(record));
    parts.extend(catalog::code_lists().into_iter().map(codes));
    parts.join("\n\n")
}

fn record(layout: &Layout) -> String {
    let prefix = shout(layout.name.trim_end_matches("Record"));
    let words = define(&format!("{prefix}_WORDS"), layout.width.div_ceil(32));
    let leaves = layout.leaves().into_iter();
    let fields = leaves.filter(|(_, field)| !field.is_reserved());
    let fields = fields.map(|(name, field)| {
        let name = format!("{prefix}_{}", name.replace('.', "_").to_uppercase());
        let defines = [
            define(&format!("{name}_LSB"), field.offset),
            define(&format!("{name}_WIDTH"), field.width),
        ];
        documented(field.doc, &defines)
    });
    let head = [heading(layout.name), documented(layout.doc, &[words])];
    lines(head.into_iter().chain(fields))
}

fn codes(list: &CodeList) -> String {
    let codes = catalog::named_codes(list)
        .map(|(name, code)| documented(code.doc, &[define(&name, code.value)]));
    let head = [heading(list.name), comment("//", list.doc), String::new()];
    lines(head.into_iter().chain(codes))
}

fn heading(title: &str) -> String {
    format!("// {:-<97}", format!("{title} "))
}

fn documented(doc: &str, defines: &[String]) -> String {
    format!("{}\n{}", comment("//", doc), defines.join("\n"))
}

fn define(name: &str, value: impl std::fmt::Display) -> String {
    format!("#define PUSCH_{name} {value}")
}
