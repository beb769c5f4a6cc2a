//! What the printer knows of a signal's type.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;
use rust_hdl_core::prelude::{TypeDescriptor, TypeKind, VerilogLiteral, clog2};

/// A plain vector, a list of codes or a record.
#[derive(Clone, Debug, Default)]
pub(super) struct Type {
    /// The Rust name of a record or a list of codes; empty for a plain vector.
    pub name: String,
    pub width: usize,
    pub fields: Vec<Field>,
    pub codes: Vec<(String, u64)>,
}

#[derive(Clone, Debug)]
pub(super) struct Field {
    pub name: String,
    pub offset: usize,
    pub ty: Type,
}

impl Type {
    pub fn new(descriptor: &TypeDescriptor) -> Self {
        let mut ty = Self::default();
        match &descriptor.kind {
            TypeKind::Bits(width) | TypeKind::Signed(width) => {
                ty.width = *width;
                // `CodeList::descriptor` lists its codes after the name.
                if let Some((name, codes)) = descriptor.name.split_once(' ') {
                    ty.name = name.to_owned();
                    ty.codes = codes.split(' ').filter_map(parse_code).collect();
                }
            }
            TypeKind::Enum(variants) => ty.width = clog2(variants.len()),
            TypeKind::Composite(fields) => {
                ty.name = descriptor.name.clone();
                for field in fields {
                    let field = Field {
                        name: field.fieldname.clone(),
                        offset: ty.width,
                        ty: Self::new(&field.kind),
                    };
                    ty.width += field.ty.width;
                    ty.fields.push(field);
                }
            }
        }
        ty
    }

    /// The fields that hold all of these bits, outermost first, each with the record it is in.
    /// The list is empty for the whole value.
    pub fn path_to(&self, low: usize, width: usize) -> Vec<(&Type, &Field)> {
        let holds =
            |field: &&Field| field.offset <= low && low + width <= field.offset + field.ty.width;
        match self.fields.iter().find(holds) {
            Some(field) if width < self.width => {
                let mut path = vec![(self, field)];
                path.extend(field.ty.path_to(low - field.offset, width));
                path
            }
            _ => Vec::new(),
        }
    }
}

fn parse_code(text: &str) -> Option<(String, u64)> {
    let (name, value) = text.split_once('=')?;
    Some((name.to_owned(), value.parse().ok()?))
}

/// The width and value of a literal, which rust-hdl shows only as text.
pub(super) fn parse_literal(literal: &VerilogLiteral) -> Option<(usize, BigUint)> {
    let text = format!("{literal:x}");
    let (width, digits) = text.split_once("'h")?;
    Some((
        width.parse().ok()?,
        BigUint::parse_bytes(digits.as_bytes(), 16)?,
    ))
}

/// The codes of a set of types. The syntax tree has only their names.
#[derive(Default)]
pub(super) struct CodeBook {
    meanings: BTreeMap<(String, String), BTreeSet<(usize, u64)>>,
}

impl CodeBook {
    pub fn learn(&mut self, ty: &Type) {
        for (code, value) in &ty.codes {
            let key = (ty.name.clone(), code.clone());
            self.meanings
                .entry(key)
                .or_default()
                .insert((ty.width, *value));
        }
        ty.fields.iter().for_each(|field| self.learn(&field.ty));
    }

    /// The width and value of `ty::code`: several if types share the name.
    pub fn meanings(&self, ty: &str, code: &str) -> Option<&BTreeSet<(usize, u64)>> {
        self.meanings.get(&(ty.to_owned(), code.to_owned()))
    }
}
