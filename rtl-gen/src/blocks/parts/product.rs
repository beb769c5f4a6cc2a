//! A multiplier too small to deserve a DSP block.

use pusch_hdl::prelude::*;

/// `wide` times `narrow`, by shifts and additions, with no register.
#[derive(LogicBlock, Default)]
pub(crate) struct Product<const P: usize, const B: usize> {
    pub wide: Signal<In, Bits<P>>,
    pub narrow: Signal<In, Bits<B>>,
    pub product: Signal<Out, Bits<P>>,
    shifted: Signal<Local, Bits<P>>,
    term: Signal<Local, Bits<P>>,
}

impl<const P: usize, const B: usize> Logic for Product<P, B> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module product: a small multiplier in LUTs");
        self.product.next = 0.into();
        self.shifted.next = self.wide.val();
        for i in 0..B {
            self.term.next = 0.into();
            if self.narrow.val().get_bit(i) {
                self.term.next = self.shifted.val();
            }
            self.product.next = self.product.val() + self.term.val();
            self.shifted.next = self.shifted.val() << 1;
        }
    }
}
