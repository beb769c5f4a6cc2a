//! The parameters of a module.

use rust_hdl_core::prelude::{
    Atom, AtomKind, PinConstraint, Probe, TypeDescriptor, TypeKind, VCDValue, VerilogLiteral,
};

use crate::prelude::*;

/// A field that is a `parameter` of its block's module, so that one module serves instances that
/// differ. Its name is the field's, in capitals.
///
/// A sub-block's parameter with the same name and value is handed down from this one.
#[derive(Clone, Copy)]
pub struct Parameter<T: Synth = Bits<32>> {
    value: T,
    form: Form<'static>,
}

/// What a parameter stands for.
#[derive(Clone, Copy)]
pub(crate) enum Form<'a> {
    Value,
    Text(&'a str),
    WidthOf(&'a str),
}

impl<T: Synth> Parameter<T> {
    /// A value that `update` may read, like a `Constant`.
    pub fn new(value: T) -> Self {
        let form = Form::Value;
        Self { value, form }
    }

    /// The value.
    #[inline]
    pub fn val(&self) -> T {
        self.value
    }
}

impl Parameter {
    /// A number that only sub-blocks or a primitive's own text need.
    pub fn integer(value: usize) -> Self {
        Self::new(value.to_bits())
    }

    /// A string, likewise.
    pub fn text(text: &'static str) -> Self {
        let (value, form) = (Bits::default(), Form::Text(text));
        Self { value, form }
    }

    /// The width of some signals, such as `"word, ram.write_data"`. The first is the block's own.
    /// The printer follows the assignments to the other signals and the numbers of this width.
    pub fn width_of(signals: &'static str) -> Self {
        let (value, form) = (Bits::default(), Form::WidthOf(signals));
        Self { value, form }
    }
}

/// rust-hdl shows the printer nothing but signals, so the form travels in the name of the type.
impl<'a> Form<'a> {
    fn type_name(self) -> String {
        match self {
            Self::Value => "#".to_owned(),
            Self::Text(text) => format!("#text:{text}"),
            Self::WidthOf(signal) => format!("#width:{signal}"),
        }
    }

    /// `None` for a signal that is no parameter.
    pub(crate) fn from_type_name(name: &'a str) -> Option<Self> {
        Some(match name.strip_prefix('#')?.split_once(':') {
            Some(("text", text)) => Self::Text(text),
            Some((_, signal)) => Self::WidthOf(signal),
            None => Self::Value,
        })
    }
}

impl<T: Synth> Logic for Parameter<T> {
    fn update(&mut self) {}
}

impl<T: Synth> Block for Parameter<T> {
    fn connect_all(&mut self) {}

    #[inline]
    fn update_all(&mut self) {}

    #[inline]
    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_atom(name, self);
    }
}

impl<T: Synth> Atom for Parameter<T> {
    fn bits(&self) -> usize {
        T::BITS
    }

    fn connected(&self) -> bool {
        true
    }

    fn changed(&self) -> bool {
        false
    }

    fn kind(&self) -> AtomKind {
        AtomKind::Constant
    }

    fn descriptor(&self) -> TypeDescriptor {
        let (name, kind) = (self.form.type_name(), TypeKind::Bits(T::BITS));
        TypeDescriptor { name, kind }
    }

    fn vcd(&self) -> VCDValue {
        self.value.vcd()
    }

    fn id(&self) -> usize {
        0
    }

    fn verilog(&self) -> VerilogLiteral {
        self.value.verilog()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}
