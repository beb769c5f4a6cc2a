//! The PRBs of both hops, which must lie in the bandwidth part [214 6.3.1].

use super::Prbs;
use super::hopping::Hop;
use crate::blocks::parts::build;
use pusch_hdl::prelude::*;

record! {
    /// An allocation in PRBs, whose second hop is still to be placed.
    pub(super) struct Placing {
        prbs: Prbs,
        hop: Hop,
        size: Bits<9>,
        origin: Bits<9>,
        transform_precoding: Bit,
        /// One past the last PRB of the hop being checked.
        end: Bits<10>,
        second_start: Bits<10>,
    }
}

/// Whether transform precoding can take this many PRBs [211 6.3.1.4].
fn has_only_factors_2_3_5(mut prbs: usize) -> bool {
    for factor in [2, 3, 5] {
        while prbs > 0 && prbs.is_multiple_of(factor) {
            prbs /= factor;
        }
    }
    prbs == 1
}

/// Clocks 17 to 20 of the frequency domain.
#[derive(LogicBlock)]
pub(super) struct Hops {
    pub clock: Signal<In, Clock>,
    /// At clock 16.
    pub placing: Signal<In, Placing>,
    pub prbs: Signal<Out, Prbs>,
    s17: DFF<Placing>,
    s18: DFF<Placing>,
    s19: DFF<Placing>,
    s20: DFF<Prbs>,
    count: Signal<Local, Bits<9>>,
    count18: Signal<Local, Bits<9>>,
    wrapped: Signal<Local, Bits<10>>,
    precodable: Table<Bit, 9>,
}

impl Hops {
    pub fn new() -> Self {
        let title = "precodable_sizes: the numbers of PRBs that transform precoding can take";
        build! {
            precodable: Table::new(title, |prbs| prbs <= 275 && has_only_factors_2_3_5(prbs)),
            ..clock, placing, prbs, s17, s18, s19, s20, count, count18, wrapped
        }
    }
}

impl Logic for Hops {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "module hops: places the second hop, and checks that both end in the bandwidth part"
        );
        dff_setup!(self, clock, s17, s18, s19, s20);

        comment!("Clock 17: the first hop's end, and the second one's start.");
        self.count.next = self.placing.val().prbs.resource_blocks.rb_size;
        self.precodable.index.next = self.count.val();
        self.s17.d.next = self.placing.val();
        self.s17.d.next.prbs.invalid_prb_count =
            self.placing.val().transform_precoding & !self.precodable.value.val();
        self.s17.d.next.end = self.placing.val().prbs.first_hop.get_bits::<10>(0)
            + self.count.val().get_bits::<10>(0);
        self.s17.d.next.second_start = self.placing.val().prbs.first_hop.get_bits::<10>(0)
            + self.placing.val().hop.offset.get_bits::<10>(0);

        comment!("Clock 18: that start wraps.");
        self.wrapped.next =
            self.s17.q.val().second_start - self.s17.q.val().hop.modulus.get_bits::<10>(0);
        self.s18.d.next = self.s17.q.val();
        if !self.wrapped.val().get_bit(9) {
            self.s18.d.next.second_start = self.wrapped.val();
        }
        if self.s17.q.val().end > self.s17.q.val().size.get_bits::<10>(0) {
            self.s18.d.next.prbs.invalid_fdra = true;
        }

        comment!("Clock 19: the second hop's end. Both starts move to their origin.");
        self.count18.next = self.s18.q.val().prbs.resource_blocks.rb_size;
        self.s19.d.next = self.s18.q.val();
        self.s19.d.next.end = self.s18.q.val().second_start + self.count18.val().get_bits::<10>(0);
        self.s19.d.next.prbs.first_hop = self.s18.q.val().prbs.first_hop + self.s18.q.val().origin;
        self.s19.d.next.prbs.second_hop =
            self.s18.q.val().second_start.get_bits::<9>(0) + self.s18.q.val().origin;

        comment!("Clock 20: the second hop may not wrap in its middle.");
        self.s20.d.next = self.s19.q.val().prbs;
        self.s20.d.next.invalid_hopping = self.s19.q.val().hop.enabled
            & (self.s19.q.val().hop.invalid
                | (self.s19.q.val().end > self.s19.q.val().size.get_bits::<10>(0))
                | (self.s19.q.val().end > self.s19.q.val().hop.modulus.get_bits::<10>(0)));
        self.prbs.next = self.s20.q.val();
    }
}
