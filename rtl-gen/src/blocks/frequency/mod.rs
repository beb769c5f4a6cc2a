//! The frequency domain: from the field to the PRBs of each hop [214 6.1.2.2, 6.3].

mod bitmap;
mod field;
mod hopping;
mod riv;

use self::bitmap::Bitmap;
use self::field::FieldParts;
use self::hopping::{Hop, HopOffsets};
use self::riv::Riv;
use super::look_up::Pusch;
use super::parts::{Product, TableWrite, build};
use crate::Parameters;
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    /// An allocation in units of one PRB or of one group.
    struct Units {
        valid: Bit,
        start: Bits<9>,
        count: Bits<9>,
        /// It has the last unit, which may be short.
        reaches_top: Bit,
    }

    /// What the later clocks need of the PUSCH.
    struct Grid {
        format: FormatFrequency,
        size: Bits<9>,
        /// The PRB that the allocation counts from.
        origin: Bits<9>,
        /// Type 1 counts in groups, whose edges are those of the common resource blocks.
        grouped: Bit,
        transform_precoding: Bit,
        intra_slot: Bit,
        msga: Bit,
        msga_frequency: MsgaFrequency,
        msga_occasion: Bits<3>,
        /// The PRBs from one MsgA occasion to the next; later, to this one from the first.
        msga_stride: Bits<9>,
        is_bitmap: Bit,
        bitmap: Bits<19>,
        too_wide: Bit,
    }

    /// The PRBs of a PUSCH.
    pub(crate) struct Prbs {
        resource_blocks: ResourceBlocks,
        first_hop: Bits<9>,
        second_hop: Bits<9>,
        invalid_fdra: Bit,
        invalid_hopping: Bit,
        invalid_prb_count: Bit,
    }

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

    struct Placing {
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

/// Twenty clocks from look-up to its PRBs.
#[derive(LogicBlock)]
pub(crate) struct Frequency {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, TableWrite>,
    pub pusch: Signal<In, Pusch>,
    /// L, at clock 1.
    pub length: Signal<In, Bits<4>>,
    /// The grant has the fields of a release, at clock 5.
    pub releases: Signal<Out, Bit>,
    /// The number of PRBs, at clock 16.
    pub count: Signal<Out, Bits<9>>,
    pub prbs: Signal<Out, Prbs>,
    s1: DFF<Grid>,
    s2: DFF<Grid>,
    s3: DFF<Grid>,
    s4: DFF<Grid>,
    s12: DFF<Scaling>,
    s13: DFF<Scaling>,
    s14: DFF<Scaling>,
    s15: DFF<Scaling>,
    s16: DFF<Placing>,
    s17: DFF<Placing>,
    s18: DFF<Placing>,
    s19: DFF<Placing>,
    s20: DFF<Prbs>,
    wrapped: Signal<Local, Bits<10>>,
    field: FieldParts,
    riv: Riv,
    bitmap: Bitmap,
    hop_offsets: HopOffsets,
    msga_product: Product<9>,
    grid11: Delay<Grid>,
    hop15: Delay<Hop>,
    precodable: Table<Bit, 9>,
}

impl Frequency {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            bitmap: Bitmap::new(),
            hop_offsets: HopOffsets::new(parameters),
            grid11: Delay::new(11 - 4),
            hop15: Delay::new(15 - 6),
            precodable: Table::new("precodable", |prbs| prbs <= 275 && has_only_factors_2_3_5(prbs)),
            ..clock, write, pusch, length, releases, count, prbs, s1, s2, s3, s4, s12, s13, s14, s15,
            s16, s17, s18, s19, s20, wrapped, field, riv, msga_product
        }
    }
}

impl Logic for Frequency {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module frequency: from the frequency domain field to the PRBs of each hop");
        dff_setup!(
            self, clock, s1, s2, s3, s4, s12, s13, s14, s15, s16, s17, s18, s19, s20
        );
        clock!(self, clock, field, riv, bitmap, hop_offsets, grid11, hop15);

        comment!(
            "Clocks 1 to 3: take the field apart. MsgA has none: its occasions lie side by side [213 8.1A]."
        );
        self.field.pusch.next = self.pusch.val();
        self.releases.next = self.field.releases.val();
        self.s1.d.next = bits_zero::<Grid>(0);
        self.s1.d.next.format = self.pusch.val().frequency;
        self.s1.d.next.size = self.pusch.val().bwp.size;
        if self.pusch.val().class.msg3 {
            self.s1.d.next.origin = self.pusch.val().bwp.msg3_first_prb;
        }
        self.s1.d.next.grouped = self.pusch.val().grant.kind == GrantKind::Dci02;
        self.s1.d.next.transform_precoding = self.pusch.val().transform_precoding;
        self.s1.d.next.intra_slot = self.pusch.val().hopping == Hopping::IntraSlot;
        self.s1.d.next.msga = self.pusch.val().class.msga;
        self.s1.d.next.msga_frequency = self.pusch.val().msga_frequency;
        self.s1.d.next.msga_occasion = self.pusch.val().grant.msga_frequency;
        self.s1.d.next.msga_stride = (self.pusch.val().msga_frequency.prbs
            + self.pusch.val().msga_frequency.guard_prb)
            .get_bits::<9>(0);
        self.msga_product.wide.next = self.s1.q.val().msga_stride;
        self.msga_product.narrow.next = self.s1.q.val().msga_occasion.get_bits::<4>(0);
        self.s2.d.next = self.s1.q.val();
        self.s2.d.next.msga_stride = self.msga_product.product.val();
        self.s3.d.next = self.s2.q.val();
        self.s3.d.next.msga_frequency.first_prb =
            self.s2.q.val().msga_frequency.first_prb + self.s2.q.val().msga_stride;

        comment!("Clocks 4 to 13: decode it as both types, and find the hopping offset.");
        self.s4.d.next = self.s3.q.val();
        self.s4.d.next.is_bitmap = self.field.parts.val().is_bitmap;
        self.s4.d.next.bitmap = self.field.parts.val().bitmap;
        if self.field.parts.val().is_bitmap {
            self.s4.d.next.format.unit_log2 = self.s3.q.val().format.groups.size_log2;
            self.s4.d.next.grouped = true;
        }
        self.grid11.d.next = self.s4.q.val();
        self.grid11.d.next.too_wide = self.field.too_wide.val();
        self.riv.riv.next = self.field.parts.val().riv;
        self.riv.size.next = self.s3.q.val().format.units;
        self.bitmap.bitmap.next = self.grid11.q.val().bitmap;
        self.bitmap.groups.next = self.grid11.q.val().format.groups.count;
        self.hop_offsets.write.next = self.write.val();
        self.hop_offsets.pusch.next = self.pusch.val();
        self.hop_offsets.length.next = self.length.val();
        self.hop_offsets.index.next = self.field.parts.val().hop_index;
        self.hop15.d.next = self.hop_offsets.hop.val();

        comment!("The first and the last group may be short [214 6.1.2.2.1].");
        self.s12.d.next = bits_zero::<Scaling>(0);
        self.s12.d.next.grid = self.grid11.q.val();
        if self.grid11.q.val().grouped {
            self.s12.d.next.short_below = self.grid11.q.val().format.bwp_start;
            self.s12.d.next.short_above = bits::<4>(0)
                - self.grid11.q.val().format.bwp_start
                - self.grid11.q.val().size.get_bits::<4>(0);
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
            self.s14.d.next.units = self.bitmap.units.val();
        } else {
            self.s14.d.next.units = self.riv.units.val();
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
        self.s16.d.next.hop = self.hop15.q.val();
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
        self.count.next = self.s16.q.val().prbs.resource_blocks.rb_size;

        comment!(
            "Clocks 17 to 20: the second hop's start wraps, and both hops must end in the bandwidth part."
        );
        self.precodable.index.next = self.count.val();
        self.s17.d.next = self.s16.q.val();
        self.s17.d.next.prbs.invalid_prb_count =
            self.s16.q.val().transform_precoding & !self.precodable.value.val();
        self.s17.d.next.end =
            self.s16.q.val().prbs.first_hop.get_bits::<10>(0) + self.count.val().get_bits::<10>(0);
        self.s17.d.next.second_start = self.s16.q.val().prbs.first_hop.get_bits::<10>(0)
            + self.s16.q.val().hop.offset.get_bits::<10>(0);

        self.wrapped.next =
            self.s17.q.val().second_start - self.s17.q.val().hop.modulus.get_bits::<10>(0);
        self.s18.d.next = self.s17.q.val();
        if !self.wrapped.val().get_bit(9) {
            self.s18.d.next.second_start = self.wrapped.val();
        }
        if self.s17.q.val().end > self.s17.q.val().size.get_bits::<10>(0) {
            self.s18.d.next.prbs.invalid_fdra = true;
        }

        self.s19.d.next = self.s18.q.val();
        self.s19.d.next.end = self.s18.q.val().second_start
            + self
                .s18
                .q
                .val()
                .prbs
                .resource_blocks
                .rb_size
                .get_bits::<10>(0);
        self.s19.d.next.prbs.first_hop = self.s18.q.val().prbs.first_hop + self.s18.q.val().origin;
        self.s19.d.next.prbs.second_hop =
            self.s18.q.val().second_start.get_bits::<9>(0) + self.s18.q.val().origin;

        self.s20.d.next = self.s19.q.val().prbs;
        self.s20.d.next.invalid_hopping = self.s19.q.val().hop.enabled
            & (self.s19.q.val().hop.invalid
                | (self.s19.q.val().end > self.s19.q.val().size.get_bits::<10>(0))
                | (self.s19.q.val().end > self.s19.q.val().hop.modulus.get_bits::<10>(0)));
        self.prbs.next = self.s20.q.val();
    }
}
