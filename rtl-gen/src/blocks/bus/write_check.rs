//! Whether the address map has a place for a write.

use crate::Parameters;
use crate::blocks::parts::{TableWrite, build, constant, number};
use crate::layout::{Region, Register};
use pusch_hdl::prelude::*;

/// One clock from a write to whether it names a word of a table, or releases a context that exists.
#[derive(LogicBlock)]
pub(super) struct WriteCheck {
    pub clock: Signal<In, Clock>,
    pub pending: Signal<In, TableWrite>,
    pub in_map: Signal<Out, Bit>,
    contexts: Constant<Bits<9>>,
    release_ue: Constant<Bits<16>>,
    words: DFF<Bits<17>>,
    releases: DFF<Bit>,
    region_words: Table<Bits<17>, 6>,
}

impl WriteCheck {
    pub fn new(parameters: &Parameters) -> Self {
        let words = |place: usize| {
            let region = Region::ALL.iter().find(|&&region| region as usize == place);
            number(region.map_or(0, |region| region.rows(parameters)))
        };
        build! {
            contexts: constant(parameters.contexts()),
            release_ue: constant(Register::ReleaseUe.code() as usize),
            region_words: Table::new("region_words: the words of each region of the address map", words),
            ..clock, pending, in_map, words, releases
        }
    }
}

impl Logic for WriteCheck {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module write_check: whether the address map has a place for a write");
        dff_setup!(self, clock, words, releases);

        self.region_words.index.next = self.pending.val().region;
        self.words.d.next = self.region_words.value.val();
        self.releases.d.next = !self.pending.val().region.any()
            & (self.pending.val().index == self.release_ue.val())
            & !self.pending.val().data.get_bits::<23>(9).any()
            & (self.pending.val().data.get_bits::<9>(0) < self.contexts.val());
        self.in_map.next = self.releases.q.val()
            | (self.pending.val().index.get_bits::<17>(0) < self.words.q.val());
    }
}
