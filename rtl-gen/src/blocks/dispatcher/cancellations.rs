//! The symbols that are cancelled in the coming slot, for each UE.

use crate::Parameters;
use crate::blocks::parts::{build, constant, ram};
use crate::layout::CommandRecord;
use pusch_hdl::prelude::*;

/// A mask for each context. Cancel commands add to it, and it is cleared after every tick.
#[derive(LogicBlock)]
pub(super) struct Cancellations {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub command: Signal<In, CommandRecord>,
    /// Read the mask of `swept_ue` rather than that of the command.
    pub sweeping: Signal<In, Bit>,
    pub swept_ue: Signal<In, Bits<9>>,
    /// The mask, two clocks later.
    pub symbols: Signal<Out, Bits<14>>,
    /// Add the command's symbols to the mask that has been read.
    pub add: Signal<In, Bit>,
    /// Clear the mask of the command's UE.
    pub forget: Signal<In, Bit>,
    /// Start to clear every mask.
    pub clear: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    last_context: Constant<Bits<9>>,
    /// Some mask is not empty.
    marked: DFF<Bit>,
    clearing: DFF<Bit>,
    cursor: DFF<Bits<9>>,
    masks: Ram<Bits<14>, 9>,
}

impl Cancellations {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            last_context: constant(parameters.contexts() - 1),
            masks: ram(parameters.contexts()),
            ..clock, rst, command, sweeping, swept_ue, symbols, add, forget, clear, busy, marked,
            clearing, cursor
        }
    }
}

impl Logic for Cancellations {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module cancellations: the symbols that are cancelled in the coming slot");
        dff_setup!(self, clock, marked, clearing, cursor);
        clock!(self, clock, masks);

        self.masks.read_enable.next = true;
        self.masks.output_enable.next = true;
        self.masks.read_address.next = self.command.val().ue;
        if self.sweeping.val() {
            self.masks.read_address.next = self.swept_ue.val();
        }
        self.symbols.next = self.masks.read_data.val();

        self.masks.write_enable.next = self.add.val() | self.forget.val() | self.clearing.q.val();
        self.masks.write_address.next = self.command.val().ue;
        self.masks.write_data.next = 0.into();
        if self.add.val() {
            self.masks.write_data.next = self.symbols.val() | self.command.val().symbols;
            self.marked.d.next = true;
        }

        self.cursor.d.next = 0.into();
        if self.clearing.q.val() {
            self.masks.write_address.next = self.cursor.q.val();
            self.cursor.d.next = self.cursor.q.val() + 1;
            self.clearing.d.next = self.cursor.q.val() != self.last_context.val();
            self.marked.d.next = false;
        } else if self.clear.val() {
            self.clearing.d.next = self.marked.q.val();
        }
        self.busy.next = self.clearing.q.val();

        if self.rst.val() {
            self.marked.d.next = true;
            self.clearing.d.next = false;
        }
    }
}
