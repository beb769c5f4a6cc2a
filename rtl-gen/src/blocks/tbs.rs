//! N_info and its quantization [214 5.1.3.2, 6.1.4.2]. The size table does the rest.

use super::items::SizeKey;
use super::latencies::{FACTORS, N_INFO};
use super::parts::{Product, build};
use pusch_hdl::prelude::*;

record! {
    /// The factors of N_info, but for the PRBs.
    pub(crate) struct Factors {
        /// N'_RE, at most 156.
        resource_elements: Bits<8>,
        /// R times 2048.
        rate: Bits<11>,
        order: Bits<4>,
        layers: Bits<3>,
        /// The logarithm of N. With more than one slot there is one layer.
        slots_log2: Bits<2>,
    }

    /// How the rate compares with the thresholds of the standard.
    struct Rate {
        /// At most 1/4.
        low: Bit,
        /// Above 0.67.
        high: Bit,
    }

    /// N_info on its way to a row of the size table.
    struct Quantizing {
        rate: Rate,
        /// N_info is at most 3824.
        small: Bit,
        /// floor(N_info), of which the small case needs bits 11 to 3.
        whole: Bits<12>,
        small_row: Bits<8>,
        /// floor(N_info - 24) from bit 5 up: lower ones cannot change the rounding.
        excess: Bits<17>,
        /// floor(log2(N_info - 24)) - 11.
        exponent: Bits<4>,
        /// The six bits after the leading one.
        fraction: Bits<6>,
    }
}

/// Ten clocks from the factors to the key of the size. `prbs` comes two clocks after them.
///
/// N_info times 2048 is an integer, so nothing is rounded before the standard says so.
#[derive(LogicBlock)]
pub(crate) struct Tbs {
    pub clock: Signal<In, Clock>,
    pub factors: Signal<In, Factors>,
    pub prbs: Signal<In, Bits<9>>,
    pub key: Signal<Out, SizeKey>,
    s1: DFF<Factors>,
    s2: DFF<Factors>,
    bits_per_element1: DFF<Bits<6>>,
    bits_per_element2: DFF<Bits<7>>,
    elements3: DFF<Bits<17>>,
    efficiency3: DFF<Bits<18>>,
    elements4: DFF<Bits<16>>,
    efficiency4: DFF<Bits<17>>,
    scaled5: DFF<Bits<33>>,
    scaled6: DFF<Bits<33>>,
    s7: DFF<Quantizing>,
    s8: DFF<Quantizing>,
    s9: DFF<Quantizing>,
    s10: DFF<SizeKey>,
    rounded: Signal<Local, Bits<10>>,
    product: Product<6>,
    rate6: Delay<Rate>,
}

impl Tbs {
    pub fn new() -> Self {
        build! {
            // It follows `s1`.
            rate6: Delay::new(N_INFO - (FACTORS + 1)),
            ..clock, factors, prbs, key, s1, s2, bits_per_element1, bits_per_element2, elements3,
            efficiency3, elements4, efficiency4, scaled5, scaled6, s7, s8, s9, s10, rounded, product
        }
    }
}

impl Logic for Tbs {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module tbs: N_info in exact integers, and its quantization");
        dff_setup!(self, clock, s1, s2, bits_per_element1, bits_per_element2);
        dff_setup!(
            self,
            clock,
            elements3,
            efficiency3,
            elements4,
            efficiency4,
            scaled5,
            scaled6
        );
        dff_setup!(self, clock, s7, s8, s9, s10);
        clock!(self, clock, rate6);

        comment!("Clocks 1 and 2: Qm * layers * N. A rate of 1/4 is 512, and 0.67 is 1372.16.");
        self.product.wide.next = self.factors.val().order.get_bits::<6>(0);
        self.product.narrow.next = self.factors.val().layers.get_bits::<4>(0);
        self.s1.d.next = self.factors.val();
        self.bits_per_element1.d.next = self.product.product.val();
        self.s2.d.next = self.s1.q.val();
        self.bits_per_element2.d.next =
            self.bits_per_element1.q.val().get_bits::<7>(0) << self.s1.q.val().slots_log2;
        self.rate6.d.next.low = self.s1.q.val().rate <= 512;
        self.rate6.d.next.high = self.s1.q.val().rate > 1372;

        comment!(
            "Clocks 3 to 6: three multipliers, each with a register to cross the die after it."
        );
        self.elements3.d.next =
            bits_mul::<17, 8>(self.s2.q.val().resource_elements) * self.prbs.val();
        self.efficiency3.d.next =
            bits_mul::<18, 11>(self.s2.q.val().rate) * self.bits_per_element2.q.val();
        self.elements4.d.next = self.elements3.q.val().get_bits::<16>(0);
        self.efficiency4.d.next = self.efficiency3.q.val().get_bits::<17>(0);
        self.scaled5.d.next = bits_mul::<33, 16>(self.elements4.q.val()) * self.efficiency4.q.val();
        self.scaled6.d.next = self.scaled5.q.val();

        comment!(
            "Clock 7: the fraction counts in the comparison with 3824, which is 7831552 / 2048."
        );
        self.s7.d.next = bits_zero::<Quantizing>(0);
        self.s7.d.next.rate = self.rate6.q.val();
        self.s7.d.next.small = !self.scaled6.q.val().get_bits::<10>(23).any()
            & (self.scaled6.q.val().get_bits::<23>(0) <= 7_831_552);
        self.s7.d.next.whole = self.scaled6.q.val().get_bits::<12>(11);
        self.s7.d.next.excess = (self.scaled6.q.val().get_bits::<19>(14) - 3).get_bits::<17>(2);

        comment!(
            "Clock 8: the leading one. A small N_info keeps seven bits, and none under bit 3."
        );
        self.s8.d.next = self.s7.q.val();
        for i in 1..11 {
            if self.s7.q.val().excess.get_bit(6 + i) {
                self.s8.d.next.exponent = i.to_bits();
            }
        }
        if self.s7.q.val().whole.get_bit(11) {
            self.s8.d.next.small_row = self.s7.q.val().whole.get_bits::<8>(5) | 0xc0;
        } else if self.s7.q.val().whole.get_bit(10) {
            self.s8.d.next.small_row = self.s7.q.val().whole.get_bits::<8>(4) ^ 0xc0;
        } else {
            self.s8.d.next.small_row = self.s7.q.val().whole.get_bits::<8>(3);
        }

        comment!(
            "Clocks 9 and 10: round to five bits, ties up. A carry runs on into the exponent."
        );
        self.s9.d.next = self.s8.q.val();
        self.s9.d.next.fraction =
            (self.s8.q.val().excess >> self.s8.q.val().exponent).get_bits::<6>(0);
        self.rounded.next = (((self.s9.q.val().exponent.get_bits::<10>(0) << 6)
            | self.s9.q.val().fraction.get_bits::<10>(0))
            + 1)
            >> 1;
        self.s10.d.next.high_rate = self.s9.q.val().rate.high;
        if self.s9.q.val().small {
            self.s10.d.next.row = self.s9.q.val().small_row.get_bits::<10>(0);
        } else if self.s9.q.val().rate.low {
            self.s10.d.next.row = self.rounded.val() | 256;
        } else {
            self.s10.d.next.row = self.rounded.val() | 512;
        }
        self.key.next = self.s10.q.val();
    }
}

#[cfg(test)]
mod tests {
    use pusch_hdl::Bench;

    use super::*;
    use crate::blocks::latencies::{PRB_COUNT, SIZE_KEY};
    use crate::blocks::size_table::size_row;
    use crate::blocks::testing::pulse;

    /// The bits and the code blocks of N'_RE, the PRBs, R * 2048, Qm, the layers and log2(N).
    fn size([elements, prbs, rate, order, layers, slots_log2]: [u64; 6]) -> (usize, usize) {
        let factors = Factors {
            resource_elements: elements.into(),
            rate: rate.into(),
            order: order.into(),
            layers: layers.into(),
            slots_log2: slots_log2.into(),
        };
        let mut bench = Bench::new(Tbs::new(), |block| &mut block.clock);
        pulse(
            &mut bench,
            |block| &mut block.factors,
            factors,
            PRB_COUNT - FACTORS,
        );
        pulse(
            &mut bench,
            |block| &mut block.prbs,
            prbs.into(),
            SIZE_KEY - PRB_COUNT,
        );
        let row = size_row(bench.key.val().row.index());
        (8 * row.bytes.index(), row.code_blocks.index())
    }

    /// TS 38.101-1 Tables A.2.2.3-1, A.2.2.6-1, A.2.2.7-1 and A.2.2.9-1.
    #[test]
    fn the_reference_channels_have_their_printed_sizes() {
        assert_eq!(size([132, 10, 680, 4, 1, 0]), (1800, 1));
        assert_eq!(size([132, 95, 386, 2, 1, 0]), (4744, 2));
        assert_eq!(size([132, 135, 680, 4, 1, 0]), (23_568, 3));
        assert_eq!(size([132, 9, 1365, 8, 1, 0]), (6272, 1));
        assert_eq!(size([132, 189, 1365, 8, 1, 0]), (131_176, 16));
    }

    #[test]
    fn a_tie_rounds_up() {
        // N_info - 24 is 4416, or 34.5 * 128. N'_info is 4480, in two code blocks.
        assert_eq!(size([64, 74, 240, 2, 4, 0]), (4488, 2));
    }

    #[test]
    fn a_fraction_above_3824_is_a_large_size() {
        // N_info is 3824.53.
        assert_eq!(size([82, 199, 240, 2, 1, 0]), (3848, 2));
    }

    #[test]
    fn several_slots_multiply_n_info() {
        // N_info is 4 * 67.5, and N'_info 264.
        assert_eq!(size([144, 2, 240, 2, 1, 2]), (272, 1));
    }
}
