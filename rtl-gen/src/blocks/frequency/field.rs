//! The parts of the frequency domain resource assignment field [212 7.3.1.1; 213 8.3].

use crate::blocks::look_up::Pusch;
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    /// The field, taken apart.
    pub(super) struct Parts {
        is_bitmap: Bit,
        bitmap: Bits<19>,
        riv: Bits<16>,
        hop_index: Bits<2>,
    }

    /// A field on its way to its parts.
    struct Splitting {
        fdra: Bits<24>,
        allocation_type: AllocationType,
        groups: Bits<5>,
        /// The bits of type 1, with those for hopping; from clock 2, without.
        riv_bits: Bits<5>,
        hop_bits: Bits<2>,
        /// The field's bits, but for the type bit of `dynamicSwitch` until clock 2.
        width: Bits<5>,
        /// Bits above the field are ignored, as in `frequencyDomainAllocation`.
        unbounded: Bit,
        /// All but the field is as in a release [213 10.2].
        may_release: Bit,
        parts: Parts,
        /// The bits that lie outside the field.
        outside: Bits<24>,
    }
}

/// Three clocks from look-up to the parts of its field.
#[derive(LogicBlock, Default)]
pub(super) struct FieldParts {
    pub clock: Signal<In, Clock>,
    pub pusch: Signal<In, Pusch>,
    pub parts: Signal<Out, Parts>,
    /// The value is wider than the field, at clock 4.
    pub too_wide: Signal<Out, Bit>,
    /// The grant has the fields of a release, at clock 5.
    pub releases: Signal<Out, Bit>,
    s1: DFF<Splitting>,
    s2: DFF<Splitting>,
    s3: DFF<Splitting>,
    too_wide4: DFF<Bit>,
    all_ones4: DFF<Bit>,
    releases5: DFF<Bit>,
    format: Signal<Local, FormatFrequency>,
    rar_bits: Signal<Local, Bits<5>>,
    two_hop_bits: Signal<Local, Bit>,
}

impl Logic for FieldParts {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module field_parts: takes the frequency domain resource assignment field apart");
        dff_setup!(self, clock, s1, s2, s3, too_wide4, all_ones4, releases5);

        comment!(
            "Clock 1: the widths. A RAR's field is cut or stretched to the initial bandwidth part."
        );
        self.format.next = self.pusch.val().frequency;
        self.s1.d.next = bits_zero::<Splitting>(0);
        self.s1.d.next.fdra = self.pusch.val().grant.fdra;
        self.s1.d.next.allocation_type = self.format.val().groups.allocation_type;
        self.s1.d.next.groups = self.format.val().groups.count;
        self.s1.d.next.riv_bits = self.format.val().riv_bits;
        self.s1.d.next.width = self.format.val().riv_bits;
        if (self.format.val().groups.allocation_type == AllocationType::Type0)
            | ((self.format.val().groups.allocation_type == AllocationType::DynamicSwitch)
                & (self.format.val().groups.count > self.format.val().riv_bits))
        {
            self.s1.d.next.width = self.format.val().groups.count;
        }
        self.rar_bits.next = 14.into();
        if self.pusch.val().cell.shared_spectrum {
            self.rar_bits.next = 12.into();
        }
        if self.pusch.val().class.rar {
            self.s1.d.next.width = self.rar_bits.val();
            if self.format.val().riv_bits > self.rar_bits.val() {
                self.s1.d.next.riv_bits = self.rar_bits.val();
            }
        }
        comment!("Two offsets give one hopping bit, and four give two [212 7.3.1.1].");
        comment!("Msg3 and other lists have two from 50 PRBs on [213 Table 8.3-1; 214 6.3.1].");
        self.two_hop_bits.next = false;
        if self.pusch.val().class.msg3 {
            self.two_hop_bits.next = self.pusch.val().cell.initial_size >= 50;
        } else if self.pusch.val().hop_list.has_fourth {
            self.two_hop_bits.next = true;
        } else if self.pusch.val().hop_list.has_third | !self.pusch.val().hop_list.has_second {
            self.two_hop_bits.next = self.pusch.val().bwp.size >= 50;
        }
        if self.pusch.val().grant.hopping & !self.pusch.val().class.type1 {
            self.s1.d.next.hop_bits = 1.into();
            if self.two_hop_bits.val() {
                self.s1.d.next.hop_bits = 2.into();
            }
        }
        self.s1.d.next.unbounded = self.pusch.val().class.type1 | self.pusch.val().class.msga;
        self.s1.d.next.may_release = self.pusch.val().class.configured
            & !self.pusch.val().class.direct
            & self.pusch.val().grant.mcs.all();

        comment!("Clock 2: the low bits, read as either type.");
        self.s2.d.next = self.s1.q.val();
        self.s2.d.next.parts.bitmap = self.s1.q.val().fdra.get_bits::<19>(0)
            & !(bits::<19>(0x7ffff) << self.s1.q.val().groups);
        self.s2.d.next.parts.riv = self.s1.q.val().fdra.get_bits::<16>(0)
            & !(bits::<16>(0xffff) << self.s1.q.val().riv_bits);
        self.s2.d.next.parts.is_bitmap = self.s1.q.val().allocation_type == AllocationType::Type0;
        if self.s1.q.val().allocation_type == AllocationType::DynamicSwitch {
            self.s2.d.next.parts.is_bitmap = !self
                .s1
                .q
                .val()
                .fdra
                .get_bits::<20>(0)
                .get_bits::<32>(0)
                .get_bit(self.s1.q.val().width.index());
            self.s2.d.next.width = self.s1.q.val().width + 1;
        }
        self.s2.d.next.riv_bits = 0.into();
        if self.s1.q.val().riv_bits > self.s1.q.val().hop_bits.get_bits::<5>(0) {
            self.s2.d.next.riv_bits =
                self.s1.q.val().riv_bits - self.s1.q.val().hop_bits.get_bits::<5>(0);
        }

        comment!("Clock 3: the hopping bits are those above the RIV.");
        self.s3.d.next = self.s2.q.val();
        self.s3.d.next.parts.riv =
            self.s2.q.val().parts.riv & !(bits::<16>(0xffff) << self.s2.q.val().riv_bits);
        self.s3.d.next.parts.hop_index = (self.s2.q.val().parts.riv
            >> self.s2.q.val().riv_bits.get_bits::<4>(0))
        .get_bits::<2>(0);
        if !self.s2.q.val().parts.is_bitmap {
            self.s3.d.next.parts.bitmap = 0.into();
        }
        self.s3.d.next.outside = bits::<24>(0xff_ffff) << self.s2.q.val().width;
        self.parts.next = self.s3.q.val().parts;

        comment!("Clocks 4 and 5: nothing may lie outside the field, and a release fills it.");
        self.too_wide4.d.next =
            (self.s3.q.val().fdra & self.s3.q.val().outside).any() & !self.s3.q.val().unbounded;
        self.all_ones4.d.next =
            (self.s3.q.val().fdra | self.s3.q.val().outside).all() & self.s3.q.val().may_release;
        self.releases5.d.next = self.all_ones4.q.val() & !self.too_wide4.q.val();
        self.too_wide.next = self.too_wide4.q.val();
        self.releases.next = self.releases5.q.val();
    }
}
