//! A multiplier too small to deserve a DSP block.

use super::build;
use pusch_hdl::prelude::*;

/// The low `P` bits of `wide` times `narrow`, by shifts and additions, with no register. A bit of
/// `narrow` that is tied to zero costs nothing.
#[derive(LogicBlock)]
pub(crate) struct Product<const P: usize> {
    pub wide: Signal<In, Bits<P>>,
    pub narrow: Signal<In, Bits<4>>,
    pub product: Signal<Out, Bits<P>>,
    width: Parameter,
    shifted: Signal<Local, Bits<P>>,
    term: Signal<Local, Bits<P>>,
}

impl<const P: usize> Default for Product<P> {
    fn default() -> Self {
        build! { width: Parameter::width_of("product"), ..wide, narrow, product, shifted, term }
    }
}

impl<const P: usize> Logic for Product<P> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module product: a small multiplier in LUTs");
        self.product.next = 0.into();
        self.shifted.next = self.wide.val();
        for i in 0..4 {
            self.term.next = 0.into();
            if self.narrow.val().get_bit(i) {
                self.term.next = self.shifted.val();
            }
            self.product.next = self.product.val() + self.term.val();
            self.shifted.next = self.shifted.val() << 1;
        }
    }
}
