//! The DM-RS symbols of one occasion [211 6.4.1.1.3].

use crate::blocks::dmrs_positions::{PositionKey, Positions, positions};
use crate::blocks::items::Shared;
use crate::blocks::parts::build;
use crate::layout::Transmission;
use pusch_hdl::prelude::*;

record! {
    /// The symbols from which the DM-RS positions of each hop count.
    struct Origins {
        first_hop: Bits<4>,
        second_hop: Bits<4>,
    }
}

/// Three clocks from an occasion to one bit for each DM-RS symbol of its slot.
#[derive(LogicBlock)]
pub(super) struct DmrsSymbols {
    pub clock: Signal<In, Clock>,
    pub type_a_position_3: Signal<In, Bit>,
    pub shared: Signal<In, Shared>,
    pub transmission: Signal<In, Transmission>,
    pub symbols: Signal<Out, Bits<14>>,
    origins1: DFF<Origins>,
    origins2: DFF<Origins>,
    symbols3: DFF<Bits<14>>,
    key: Signal<Local, PositionKey>,
    positions: Rom<Positions, 10>,
}

impl DmrsSymbols {
    pub fn new() -> Self {
        build! {
            positions: Rom::new("dmrs_positions: the DM-RS symbols of each hop", positions),
            ..clock, type_a_position_3, shared, transmission, symbols, origins1, origins2, symbols3, key
        }
    }
}

impl Logic for DmrsSymbols {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module dmrs_symbols: the DM-RS symbols of one occasion");
        dff_setup!(self, clock, origins1, origins2, symbols3);
        clock!(self, clock, positions);

        comment!("Clocks 1 and 2: each actual repetition has the DM-RS of its own length.");
        self.key.next.length = self.transmission.val().nr_of_symbols;
        self.key.next.additional_position = self.shared.val().additional_position;
        self.key.next.mapping_type_b = self.shared.val().repetition.mapping_type_b;
        self.key.next.type_a_position_3 = self.type_a_position_3.val();
        self.key.next.double_symbol = self.shared.val().ports.double_symbol;
        self.key.next.intra_slot_hopping = self
            .shared
            .val()
            .resource_blocks
            .intra_slot_frequency_hopping;
        self.positions.read_enable.next = true;
        self.positions.read_address.next = bits_pack::<10>(self.key.val());

        comment!("Mapping type A starts at symbol 0, so both types count from the first symbol.");
        self.origins1.d.next.first_hop = self.transmission.val().start_symbol_index;
        self.origins1.d.next.second_hop =
            self.shared.val().resource_blocks.hop_gap.get_bits::<4>(0)
                + (self.key.val().length >> 1);
        self.origins2.d.next.first_hop = self.origins1.q.val().first_hop;
        self.origins2.d.next.second_hop =
            self.origins1.q.val().first_hop + self.origins1.q.val().second_hop;

        comment!("Clock 3: both hops in one mask.");
        self.symbols3.d.next = (self.positions.read_data.val().first_hop.get_bits::<14>(0)
            << self.origins2.q.val().first_hop)
            | (self.positions.read_data.val().second_hop.get_bits::<14>(0)
                << self.origins2.q.val().second_hop);
        self.symbols.next = self.symbols3.q.val();
    }
}

#[cfg(test)]
mod tests {
    use pusch_hdl::Bench;

    use super::*;
    use crate::blocks::testing::pulse;

    /// The DM-RS symbols of the symbols `start` to `start + length - 1`.
    fn symbols(shared: Shared, l0: usize, start: u64, length: u64) -> Vec<usize> {
        let mut bench = Bench::new(DmrsSymbols::new(), |block| &mut block.clock);
        (bench.shared.next, bench.type_a_position_3.next) = (shared, l0 == 3);
        let transmission = Transmission {
            start_symbol_index: start.into(),
            nr_of_symbols: length.into(),
            ..Transmission::default()
        };
        pulse(&mut bench, |block| &mut block.transmission, transmission, 3);
        Vec::from_iter((0..14).filter(|symbol| bench.symbols.val().get_bit(*symbol)))
    }

    fn shared(mapping_type_b: bool, additional_position: u64) -> Shared {
        let mut shared = Shared::default();
        shared.repetition.mapping_type_b = mapping_type_b;
        shared.additional_position = additional_position.into();
        shared
    }

    /// [211 Table 6.4.1.1.3-3]
    #[test]
    fn single_symbols_count_from_the_slot_or_from_the_first_symbol() {
        assert_eq!(symbols(shared(false, 2), 2, 0, 14), [2, 7, 11]);
        assert_eq!(symbols(shared(false, 3), 2, 0, 14), [2, 5, 8, 11]);
        assert_eq!(symbols(shared(false, 1), 3, 0, 10), [3, 9]);
        assert_eq!(symbols(shared(true, 2), 3, 2, 9), [2, 5, 8]);
    }

    /// [211 Table 6.4.1.1.3-4]
    #[test]
    fn double_symbols_come_in_pairs() {
        let mut shared = shared(false, 1);
        shared.ports.double_symbol = true;
        assert_eq!(symbols(shared, 3, 0, 14), [3, 4, 10, 11]);
    }

    /// [211 Table 6.4.1.1.3-6]
    #[test]
    fn each_hop_has_its_own_symbols() {
        let hopping = |mut shared: Shared| {
            shared.resource_blocks.intra_slot_frequency_hopping = true;
            shared
        };
        assert_eq!(symbols(hopping(shared(false, 1)), 2, 0, 14), [2, 6, 7, 11]);
        assert_eq!(symbols(hopping(shared(true, 1)), 2, 3, 9), [3, 7, 11]);
    }
}
