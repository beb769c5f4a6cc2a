//! The start symbol and the length [214 6.1.2.1; 213 8.1A].

use crate::blocks::look_up::Pusch;
use crate::blocks::parts::{Product, build, number};
use pusch_hdl::prelude::*;

record! {
    /// A decoded SLIV. The length is 0 for a value that is no encoding.
    struct Sliv {
        start: Bits<4>,
        length: Bits<4>,
    }

    /// The symbols of a PUSCH.
    pub(super) struct Span {
        start: Bits<4>,
        length: Bits<4>,
        /// One past the last symbol, counted on into the next slot.
        end: Bits<5>,
        /// The symbols of a slot.
        slot_symbols: Bits<4>,
        /// The guard between MsgA's hops, which `end` includes from clock 5.
        hop_gap: Bits<2>,
        invalid_sliv: Bit,
        invalid_symbols: Bit,
    }

    /// A span on its way to its place in the slot.
    struct Placing {
        span: Span,
        mapping_type_b: Bit,
        repetition_type_b: Bit,
        msga: Bit,
        /// A bundle whose period is under a slot starts at `bundle_start`.
        moved: Bit,
        bundle_start: Bits<4>,
        /// MsgA's earlier occasions in the slot, or all the PUSCHs of `cg-nrofPUSCH-InSlot`.
        neighbours: Bits<3>,
        /// The symbols that each of them takes.
        stride: Bits<5>,
        /// What they take together.
        taken: Bits<7>,
        /// One past the last symbol that must lie in the slot.
        reach: Bits<8>,
    }
}

/// [214 6.1.2.1]
fn decode(sliv: usize) -> Sliv {
    let (quotient, remainder) = (sliv / 14, sliv % 14);
    let (start, length) = match sliv {
        105.. => (0, 0),
        _ if quotient + remainder < 14 => (remainder, quotient + 1),
        _ => (13 - remainder, 15 - quotient),
    };
    Sliv {
        start: number(start),
        length: number(length),
    }
}

/// Decodes and checks the row's symbols, then places them in the slot.
#[derive(LogicBlock)]
pub(super) struct Symbols {
    pub clock: Signal<In, Clock>,
    pub pusch: Signal<In, Pusch>,
    /// L, at clock 1.
    pub length: Signal<Out, Bits<4>>,
    /// The symbols as the row gives them, at clock 3.
    pub row: Signal<Out, Span>,
    /// The symbols of the first occasion, at clock 5.
    pub placed: Signal<Out, Span>,
    s1: DFF<Placing>,
    s2: DFF<Placing>,
    s3: DFF<Placing>,
    s4: DFF<Placing>,
    s5: DFF<Span>,
    guard: Signal<Local, Bits<5>>,
    span: Signal<Local, Span>,
    sliv: Table<Sliv, 7>,
    product: Product<7>,
}

impl Symbols {
    pub fn new() -> Self {
        build! {
            sliv: Table::new("sliv: S and L, by SLIV", decode),
            ..clock, pusch, length, row, placed, s1, s2, s3, s4, s5, guard, span, product
        }
    }
}

impl Logic for Symbols {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module symbols: the start symbol and the length of a PUSCH");
        dff_setup!(self, clock, s1, s2, s3, s4, s5);

        comment!("Clock 1: S and L, from the SLIV or, for repetition Type B, as they stand.");
        self.sliv.index.next = self.pusch.val().allocation.symbols.get_bits::<7>(0);
        self.s1.d.next = bits_zero::<Placing>(0);
        self.s1.d.next.span.start = self.sliv.value.val().start;
        self.s1.d.next.span.length = self.sliv.value.val().length;
        if self.pusch.val().repetition_type_b {
            self.s1.d.next.span.start = self.pusch.val().allocation.symbols.get_bits::<4>(0);
            self.s1.d.next.span.length = self.pusch.val().allocation.symbols.get_bits::<4>(4);
        }
        self.s1.d.next.span.slot_symbols = 14.into();
        if self.pusch.val().bwp.extended_cp {
            self.s1.d.next.span.slot_symbols = 12.into();
        }
        self.s1.d.next.mapping_type_b = self.pusch.val().mapping_type_b;
        self.s1.d.next.repetition_type_b = self.pusch.val().repetition_type_b;
        self.s1.d.next.msga = self.pusch.val().class.msga;
        self.s1.d.next.moved =
            self.pusch.val().class.bundle & self.pusch.val().period.symbols.any();
        self.s1.d.next.bundle_start = self.pusch.val().bundle_start;
        self.guard.next = self.pusch.val().msga_time.guard_symbols.get_bits::<5>(0);
        if self.pusch.val().class.msga {
            comment!("A guard follows each MsgA occasion, and each of its hops [213 8.1A].");
            self.s1.d.next.neighbours = self.pusch.val().grant.msga_time;
            self.s1.d.next.stride = self.guard.val();
            if self.pusch.val().grant.hopping {
                self.s1.d.next.span.hop_gap = self.pusch.val().msga_time.guard_symbols;
                self.s1.d.next.stride = self.guard.val() << 1;
            }
        } else if self.pusch.val().class.configured & !self.pusch.val().repetition_type_b {
            self.s1.d.next.neighbours = self.pusch.val().repetition.puschs_in_slot;
        }
        self.length.next = self.s1.q.val().span.length;

        comment!("Clock 2: sums.");
        self.s2.d.next = self.s1.q.val();
        self.s2.d.next.span.end =
            self.s1.q.val().span.start.get_bits::<5>(0) + self.length.val().get_bits::<5>(0);
        self.s2.d.next.stride = self.s1.q.val().stride + self.length.val().get_bits::<5>(0);
        self.s2.d.next.span.invalid_sliv = !self.length.val().any();

        comment!("Clock 3: the valid combinations [214 Table 6.1.2.1-1].");
        self.span.next = self.s2.q.val().span;
        self.product.wide.next = self.s2.q.val().stride.get_bits::<7>(0);
        self.product.narrow.next = self.s2.q.val().neighbours.get_bits::<4>(0);
        self.s3.d.next = self.s2.q.val();
        self.s3.d.next.taken = self.product.product.val();
        self.s3.d.next.span.invalid_symbols = (self.span.val().start
            >= self.span.val().slot_symbols)
            | (self.span.val().length > self.span.val().slot_symbols)
            | (!self.s2.q.val().repetition_type_b
                & (self.span.val().end > self.span.val().slot_symbols.get_bits::<5>(0)))
            | (!self.s2.q.val().mapping_type_b
                & (self.span.val().start.any() | (self.span.val().length < 4)));
        self.s3.d.next.reach = self.span.val().start.get_bits::<8>(0);
        if self.s2.q.val().msga {
            self.s3.d.next.reach =
                (self.span.val().end + self.span.val().hop_gap.get_bits::<5>(0)).get_bits::<8>(0);
        }
        self.row.next = self.s3.q.val().span;

        comment!("Clock 4: move past the earlier MsgA occasions, or to where the period starts.");
        self.s4.d.next = self.s3.q.val();
        self.s4.d.next.reach = self.s3.q.val().reach + self.s3.q.val().taken.get_bits::<8>(0);
        self.s4.d.next.stride =
            self.row.val().length.get_bits::<5>(0) + self.row.val().hop_gap.get_bits::<5>(0);
        if self.s3.q.val().msga {
            self.s4.d.next.span.start =
                self.row.val().start + self.s3.q.val().taken.get_bits::<4>(0);
        } else if self.s3.q.val().moved {
            self.s4.d.next.span.start = self.s3.q.val().bundle_start;
        }

        comment!("Clock 5: all of those must lie in the slot.");
        self.s5.d.next = self.s4.q.val().span;
        self.s5.d.next.end = self.s4.q.val().span.start.get_bits::<5>(0) + self.s4.q.val().stride;
        self.s5.d.next.invalid_symbols = self.s4.q.val().span.invalid_symbols
            | (self.s4.q.val().reach > self.s4.q.val().span.slot_symbols.get_bits::<8>(0))
            | (self.s4.q.val().msga
                & !self.s4.q.val().mapping_type_b
                & self.s4.q.val().neighbours.any());
        self.placed.next = self.s5.q.val();
    }
}
