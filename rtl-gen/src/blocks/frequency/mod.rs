//! The frequency domain: from the field to the PRBs of each hop [214 6.1.2.2, 6.3].

mod bitmap;
mod field;
mod hopping;
mod hops;
mod riv;
mod scaling;

use self::bitmap::Bitmap;
use self::field::FieldParts;
use self::hopping::{Hop, HopOffsets};
use self::hops::Hops;
use self::riv::Riv;
use self::scaling::UnitScaling;
use super::latencies::{BITMAP, FIELD_PARTS, HOP_OFFSET, PRB_COUNT};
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
    field: FieldParts,
    riv: Riv,
    bitmap: Bitmap,
    hop_offsets: HopOffsets,
    msga_product: Product<9>,
    grid11: Delay<Grid>,
    hop15: Delay<Hop>,
    scaling: UnitScaling,
    hops: Hops,
}

impl Frequency {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            bitmap: Bitmap::new(),
            hop_offsets: HopOffsets::new(parameters),
            // It follows `s4`, and the hop meets the allocation just before the PRBs are counted.
            grid11: Delay::new(BITMAP - (FIELD_PARTS + 1)),
            hop15: Delay::new(PRB_COUNT - 1 - HOP_OFFSET),
            hops: Hops::new(),
            ..clock, write, pusch, length, releases, count, prbs, s1, s2, s3, s4, field, riv,
            msga_product, scaling
        }
    }
}

impl Logic for Frequency {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module frequency: from the frequency domain field to the PRBs of each hop");
        dff_setup!(self, clock, s1, s2, s3, s4);
        clock!(self, clock, scaling, hops);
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

        comment!("Clocks 12 to 20: from units to the PRBs of each hop.");
        self.scaling.grid.next = self.grid11.q.val();
        self.scaling.bitmap_units.next = self.bitmap.units.val();
        self.scaling.riv_units.next = self.riv.units.val();
        self.scaling.hop.next = self.hop15.q.val();
        self.count.next = self.scaling.placing.val().prbs.resource_blocks.rb_size;
        self.hops.placing.next = self.scaling.placing.val();
        self.prbs.next = self.hops.prbs.val();
    }
}

#[cfg(test)]
mod tests;
