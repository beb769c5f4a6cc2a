//! A program that uses every documented item of the released crates, by its released path. A
//! change that would break a user's program makes this one fail to compile.
#![allow(dead_code, reason = "compiling is the check")]
#![allow(clippy::type_complexity, reason = "the types are the released ones")]

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// The traits that the compiler gives a type, and takes away in silence.
trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

trait Data: Auto + Clone + Debug + Eq {}
impl<T: Auto + Clone + Debug + Eq> Data for T {}

trait Plain: Data + Copy + Default {}
impl<T: Data + Copy + Default> Plain for T {}

/// An argument for a call that is compiled and never made.
const fn any<T>() -> T {
    unreachable!()
}

macro_rules! implements {
    ($type:ty: $($trait:path),+ $(,)?) => {
        const _: () = {
            const fn check<T: $($trait +)+>() {}
            check::<$type>()
        };
    };
}

macro_rules! same_type {
    ($alias:ty = $type:ty) => {
        const _: Option<$alias> = None::<$type>;
    };
}

/// The public fields of a struct that may gain others.
macro_rules! fields {
    ($type:ty => $($field:ident: $of:ty),+ $(,)?) => {
        const _: fn($type) = |value| {
            $(let _: *const $of = &raw const value.$field;)+
        };
    };
}

/// The fields of a struct that users write as a literal.
macro_rules! all_fields {
    ($type:ident => $($field:ident: $of:ty),+ $(,)?) => {
        fields! { $type => $($field: $of),+ }
        const _: fn() -> $type = || $type { $($field: super::any()),+ };
    };
}

/// The variants of an enum that may gain others, with what `as` gives for them.
macro_rules! variants {
    ($type:ident => $($variant:ident = $value:literal),+ $(,)?) => {
        $(const _: () = assert!($type::$variant as u64 == $value);)+
    };
}

/// The variants of an enum that users match with no wildcard.
macro_rules! all_variants {
    ($type:ident => $($variant:ident = $value:literal),+ $(,)?) => {
        variants! { $type => $($variant = $value),+ }
        all_cases! { $type => $($variant),+ }
    };
}

/// As `variants`, for variants that hold data. `; ..` marks one that may gain fields.
macro_rules! cases {
    ($type:ty => $($cases:tt)+) => { matched! { $type, [_ => {}] $($cases)+ } };
}

/// As `all_variants`, for variants that hold data.
macro_rules! all_cases {
    ($type:ty => $($cases:tt)+) => { matched! { $type, [] $($cases)+ } };
}

macro_rules! matched {
    ($type:ty, [$($wildcard:tt)*] $(
        $variant:ident
        $(($($item:ident: $item_type:ty),+))?
        $({ $($field:ident: $field_type:ty),+ $(; $rest:tt)? })?
    ),+ $(,)?) => {
        const _: fn($type) = |value| {
            type Enum = $type;
            match value {
                $(Enum::$variant $(($($item),+))? $({ $($field,)+ $($rest)? })? => {
                    $($(let _: *const $item_type = &raw const $item;)+)?
                    $($(let _: *const $field_type = &raw const $field;)+)?
                })+
                $($wildcard)*
            }
        };
    };
}

/// The functions of a type or module, with their signatures. A generic one is written out instead.
macro_rules! functions {
    ($($owner:ident)::+ => $($name:ident $(<$life:lifetime>)? ($($input:ty),*) $(-> $output:ty)?;)+) => {
        const _: () = {
            use $($owner)::+ as owner;
            $(let _: $(for<$life>)? fn($($input),*) $(-> $output)? = owner::$name;)+
        };
    };
}

/// As `functions`, for those that a constant may call.
macro_rules! const_functions {
    ($($owner:ident)::+ => $($name:ident ($($input:ty),*) -> $output:ty;)+) => {
        functions! { $($owner)::+ => $($name($($input),*) -> $output;)+ }
        const _: () = {
            use $($owner)::+ as owner;
            $(const fn $name() -> impl Sized {
                owner::$name($(super::any::<$input>()),*)
            })+
        };
    };
}

/// Constants with their types, and numbers with their values. `values` has those of the others.
macro_rules! constants {
    ($($($name:ident)::+: $type:ty $(= $value:literal)?),+ $(,)?) => {
        $(const _: () = {
            let _value: $type = $($name)::+;
            $(assert!(_value == $value);)?
        };)+
    };
}

mod model;
mod rtl;
mod scenario;
mod sim;
mod values;
