//! N'_RE, the resource elements of one PRB that are left for data [214 6.1.4.2].

use super::{Choosing, Demodulation};
use crate::blocks::dmrs_positions::symbol_count;
use crate::blocks::parts::{build, number};
use pusch_hdl::prelude::*;

record! {
    /// What the DM-RS elements of one PRB depend on.
    struct OverheadKey {
        symbols: Bits<3>,
        cdm_groups: Bits<2>,
        type2: Bit,
    }
}

/// Half of N_DMRS. A CDM group takes 6 elements of a symbol, or 4 with type 2.
fn dmrs_pairs(key: usize) -> Bits<5> {
    let key = OverheadKey::from_words(&[key as u32]);
    let (most_groups, pairs) = if key.type2 { (3, 2) } else { (2, 3) };
    number(key.symbols.index().min(4) * key.cdm_groups.index().min(most_groups) * pairs)
}

/// Clocks 4 to 7 of the DM-RS: N'_RE = 12 * L - N_DMRS - xOverhead, and at most 156.
#[derive(LogicBlock)]
pub(super) struct ResourceElements {
    pub clock: Signal<In, Clock>,
    /// At clock 3.
    pub chosen: Signal<In, Choosing>,
    /// The DM-RS with its ports checked, at clock 4.
    pub checked: Signal<In, Demodulation>,
    pub demodulation: Signal<Out, Demodulation>,
    symbols4: DFF<Bits<3>>,
    /// What xOverhead leaves, in units of six elements.
    sixes4: DFF<Bits<8>>,
    /// Elements are counted in pairs from here on.
    dmrs_pairs5: DFF<Bits<5>>,
    free_pairs5: DFF<Bits<8>>,
    free_pairs6: DFF<Bits<8>>,
    s5: DFF<Demodulation>,
    s6: DFF<Demodulation>,
    s7: DFF<Demodulation>,
    overhead_key: Signal<Local, OverheadKey>,
    symbol_counts: Table<Bits<3>, 10>,
    overheads: Table<Bits<5>, 6>,
}

impl ResourceElements {
    pub fn new() -> Self {
        build! {
            symbol_counts: Table::new("dmrs_symbol_counts: the DM-RS symbols of a PUSCH, counted", symbol_count),
            overheads: Table::new("dmrs_overheads: half of the DM-RS elements of a PRB", dmrs_pairs),
            ..clock, chosen, checked, demodulation, symbols4, sixes4, dmrs_pairs5, free_pairs5,
            free_pairs6, s5, s6, s7, overhead_key
        }
    }
}

impl Logic for ResourceElements {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module resource_elements: N'_RE, the elements of a PRB that are left for data");
        dff_setup!(self, clock, symbols4, sixes4, dmrs_pairs5, free_pairs5);
        dff_setup!(self, clock, free_pairs6, s5, s6, s7);

        comment!("Clock 4: the DM-RS symbols, and 12 * L - xOverhead.");
        self.symbol_counts.index.next = bits_pack::<10>(self.chosen.val().key);
        self.symbols4.d.next = self.symbol_counts.value.val();
        self.sixes4.d.next = (self.chosen.val().key.length.get_bits::<8>(0) << 1)
            - self.chosen.val().overhead.get_bits::<8>(0);

        comment!("Clock 5: N_DMRS. Where the tables have no positions there is no symbol.");
        self.overhead_key.next.symbols = self.symbols4.q.val();
        self.overhead_key.next.cdm_groups = self.checked.val().ports.num_dmrs_cdm_grps_no_data;
        self.overhead_key.next.type2 = self.checked.val().ports.dmrs_config_type;
        self.overheads.index.next = bits_pack::<6>(self.overhead_key.val());
        self.s5.d.next = self.checked.val();
        self.s5.d.next.invalid_dmrs = !self.symbols4.q.val().any();
        self.dmrs_pairs5.d.next = self.overheads.value.val();
        self.free_pairs5.d.next = (self.sixes4.q.val() << 1) + self.sixes4.q.val();

        comment!("Clock 6: the difference.");
        self.s6.d.next = self.s5.q.val();
        self.free_pairs6.d.next =
            self.free_pairs5.q.val() - self.dmrs_pairs5.q.val().get_bits::<8>(0);

        comment!("Clock 7: it must be above 0, and counts up to 156.");
        self.s7.d.next = self.s6.q.val();
        self.s7.d.next.no_resource_elements =
            self.free_pairs6.q.val().get_bit(7) | !self.free_pairs6.q.val().any();
        self.s7.d.next.resource_elements = self.free_pairs6.q.val() << 1;
        if self.free_pairs6.q.val() > 78 {
            self.s7.d.next.resource_elements = 156.into();
        }
        self.demodulation.next = self.s7.q.val();
    }
}
