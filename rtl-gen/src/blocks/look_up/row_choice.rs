//! The time domain allocation of a PUSCH, from whichever list it is in [214 6.1.2.1].

use super::Class;
use super::classifier::Classed;
use super::contexts::Stored;
use super::lists::List;
use crate::blocks::parts::{build, number};
use crate::layout::{Allocation, GrantRecord};
use pusch_hdl::prelude::*;
use pusch_model::MappingType;
use pusch_model::tables::DEFAULT_TDRA_A;

record! {
    /// A row of default table A, in the form of a configured one.
    struct DefaultRow {
        symbols: Bits<8>,
        k2_above_j: Bits<2>,
    }

    pub(super) struct ChosenRow {
        allocation: Allocation,
        /// What default table A adds to j.
        k2_above_j: Bits<2>,
        mapping_type_b: Bit,
        repetition_type_b: Bit,
        /// The list has no such row.
        invalid: Bit,
    }
}

/// Row `index mod 16` of default table A; the upper half is for the extended cyclic prefix.
fn default_row(index: usize) -> DefaultRow {
    let row = DEFAULT_TDRA_A[index % 16];
    let length = [row.length, row.length_extended_cp][index / 16];
    // [214 6.1.2.1]
    let sliv = if length <= 8 {
        14 * (length - 1) + row.start
    } else {
        14 * (15 - length) + 13 - row.start
    };
    DefaultRow {
        symbols: number(sliv | u8::from(row.mapping_type == MappingType::B) << 7),
        k2_above_j: number(row.k2_above_j),
    }
}

/// It has no register.
#[derive(LogicBlock)]
pub(super) struct RowChoice {
    pub own: Signal<In, Classed>,
    pub stored: Signal<In, Stored>,
    pub row: Signal<Out, ChosenRow>,
    grant: Signal<Local, GrantRecord>,
    kind: Signal<Local, Class>,
    type_b: Signal<Local, Bit>,
    allocation: Signal<Local, Allocation>,
    default_table: Table<DefaultRow, 5>,
}

impl RowChoice {
    pub fn new() -> Self {
        build! {
            default_table: Table::new("default_tdra: the rows of default table A", default_row),
            ..own, stored, row, grant, kind, type_b, allocation
        }
    }
}

impl Logic for RowChoice {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "module row_choice: the time domain allocation of a PUSCH, from whichever list it is in"
        );
        self.grant.next = self.own.val().listed.request.grant;
        self.kind.next = self.own.val().class;

        comment!("The repetition type [214 6.1.2.1, 6.1.2.3].");
        self.type_b.next = self.kind.val().full & self.stored.val().format.repetition_type_b;
        if self.kind.val().type1 {
            self.type_b.next = self.stored.val().configuration.repetition_type_b;
        }
        self.row.next.repetition_type_b = self.type_b.val();

        comment!("The row. Only a list of repetition Type B has a start and a length for it.");
        self.default_table.index.next = (bits_from::<5>(self.stored.val().bwp.extended_cp) << 4)
            | (self.grant.val().tdra.get_bits::<5>(0) & 15);
        self.allocation.next = bits_zero::<Allocation>(0);
        self.row.next.k2_above_j = 0.into();
        self.row.next.invalid = self.own.val().listed.no_row;
        match self.own.val().listed.list {
            List::DefaultA => {
                self.allocation.next.k2 = 255.into();
                self.allocation.next.symbols = self.default_table.value.val().symbols;
                self.row.next.k2_above_j = self.default_table.value.val().k2_above_j;
            }
            List::Common => {
                self.allocation.next.k2 = self.stored.val().common.k2;
                self.allocation.next.symbols = self.stored.val().common.symbols;
                self.row.next.invalid =
                    self.own.val().listed.no_row | !self.stored.val().common.present;
            }
            _ => self.allocation.next = self.stored.val().allocation,
        }
        if self.kind.val().msga & self.stored.val().random_access.msga_time.has_symbols {
            self.allocation.next.symbols = self.stored.val().random_access.msga_time.symbols;
            self.row.next.invalid = false;
        }
        self.row.next.allocation = self.allocation.val();
        self.row.next.mapping_type_b = self.type_b.val() | self.allocation.val().symbols.get_bit(7);
        if self.type_b.val()
            & ((self.own.val().listed.list != List::Format)
                | !self.stored.val().format.repetition_type_b)
        {
            self.row.next.allocation.symbols = 0.into();
        }
    }
}
