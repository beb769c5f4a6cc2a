//! From units, which may be groups, to PRBs [214 6.1.2.2].

use super::hopping::Hop;
use super::hops::Placing;
use super::{Grid, Units};
use pusch_hdl::prelude::*;

record! {
    /// An allocation on its way from units to PRBs.
    struct Scaling {
        grid: Grid,
        units: Units,
        /// The PRBs that the first group lacks.
        short_below: Bits<4>,
        /// The PRBs that the last group lacks.
        short_above: Bits<4>,
        /// Those of both that the allocation lacks.
        lacking: Bits<5>,
    }
}

/// Clocks 12 to 16 of the frequency domain. Each input comes at the clock it names.
#[derive(LogicBlock, Default)]
pub(super) struct UnitScaling {
    pub clock: Signal<In, Clock>,
    /// At clock 11.
    pub grid: Signal<In, Grid>,
    /// The field read as type 0, at clock 13.
    pub bitmap_units: Signal<In, Units>,
    /// The field read as type 1, at clock 13.
    pub riv_units: Signal<In, Units>,
    /// At clock 15.
    pub hop: Signal<In, Hop>,
    pub placing: Signal<Out, Placing>,
    s12: DFF<Scaling>,
    s13: DFF<Scaling>,
    s14: DFF<Scaling>,
    s15: DFF<Scaling>,
    s16: DFF<Placing>,
}

impl Logic for UnitScaling {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module unit_scaling: turns an allocation of groups or PRBs into PRBs");
        dff_setup!(self, clock, s12, s13, s14, s15, s16);

        comment!("Clocks 12 and 13: the first and the last group may be short [214 6.1.2.2.1].");
        self.s12.d.next = bits_zero::<Scaling>(0);
        self.s12.d.next.grid = self.grid.val();
        if self.grid.val().grouped {
            self.s12.d.next.short_below = self.grid.val().format.bwp_start;
            self.s12.d.next.short_above = bits::<4>(0)
                - self.grid.val().format.bwp_start
                - self.grid.val().size.get_bits::<4>(0);
        }
        self.s13.d.next = self.s12.q.val();
        self.s13.d.next.short_below = self.s12.q.val().short_below
            & !(bits::<4>(15) << self.s12.q.val().grid.format.unit_log2);
        self.s13.d.next.short_above = self.s12.q.val().short_above
            & !(bits::<4>(15) << self.s12.q.val().grid.format.unit_log2);

        comment!("Clock 14: the units that apply.");
        self.s14.d.next = self.s13.q.val();
        if self.s13.q.val().grid.msga {
            self.s14.d.next.units.valid = true;
            self.s14.d.next.units.start = self.s13.q.val().grid.msga_frequency.first_prb;
            self.s14.d.next.units.count =
                self.s13.q.val().grid.msga_frequency.prbs.get_bits::<9>(0);
        } else if self.s13.q.val().grid.is_bitmap {
            self.s14.d.next.units = self.bitmap_units.val();
        } else {
            self.s14.d.next.units = self.riv_units.val();
        }

        comment!("Clocks 15 and 16: from units to PRBs.");
        self.s15.d.next = self.s14.q.val();
        self.s15.d.next.units.start =
            self.s14.q.val().units.start << self.s14.q.val().grid.format.unit_log2;
        self.s15.d.next.units.count =
            self.s14.q.val().units.count << self.s14.q.val().grid.format.unit_log2;
        if self.s14.q.val().units.reaches_top {
            self.s15.d.next.lacking = self.s14.q.val().short_above.get_bits::<5>(0);
        }
        if !self.s14.q.val().units.start.any() {
            self.s15.d.next.short_below = 0.into();
            self.s15.d.next.lacking = self.s14.q.val().short_below.get_bits::<5>(0);
            if self.s14.q.val().units.reaches_top {
                self.s15.d.next.lacking = self.s14.q.val().short_below.get_bits::<5>(0)
                    + self.s14.q.val().short_above.get_bits::<5>(0);
            }
        }
        self.s16.d.next = bits_zero::<Placing>(0);
        self.s16.d.next.prbs.first_hop =
            self.s15.q.val().units.start - self.s15.q.val().short_below.get_bits::<9>(0);
        self.s16.d.next.prbs.resource_blocks.rb_size =
            self.s15.q.val().units.count - self.s15.q.val().lacking.get_bits::<9>(0);
        self.s16.d.next.prbs.resource_blocks.rbg_bitmap = self.s15.q.val().grid.bitmap;
        self.s16
            .d
            .next
            .prbs
            .resource_blocks
            .intra_slot_frequency_hopping = self.s15.q.val().grid.intra_slot;
        self.s16.d.next.prbs.invalid_fdra =
            !self.s15.q.val().units.valid | self.s15.q.val().grid.too_wide;
        self.s16.d.next.hop = self.hop.val();
        self.s16.d.next.size = self.s15.q.val().grid.size;
        self.s16.d.next.origin = self.s15.q.val().grid.origin;
        self.s16.d.next.transform_precoding = self.s15.q.val().grid.transform_precoding;
        if self.s15.q.val().grid.is_bitmap {
            comment!("Type 0 goes with neither hopping nor transform precoding [214 6.1.2.2].");
            self.s16.d.next.prbs.resource_blocks.rbg_size_log2 =
                self.s15.q.val().grid.format.unit_log2;
            self.s16.d.next.hop.invalid = true;
            if self.s15.q.val().grid.transform_precoding {
                self.s16.d.next.prbs.invalid_fdra = true;
            }
        }
        self.placing.next = self.s16.q.val();
    }
}
