//! What a configured grant keeps of the grant that started it.

use crate::blocks::items::{Plan, Report, SlotNumber};
use crate::blocks::look_up::Request;
use crate::layout::{CommandRecord, GrantKind, GrantRecord, Refusal, RntiType, SearchSpace};
use pusch_hdl::prelude::*;

record! {
    /// The fields that every bundle repeats. They fill two block RAMs.
    pub(super) struct BundleFields {
        tag: Bits<16>,
        ue: Bits<9>,
        format: Bits<2>,
        search_space: SearchSpace,
        tdra: Bits<6>,
        fdra: Bits<20>,
        mcs: Bits<5>,
        hopping: Bit,
        invalid_symbol_pattern: Bit,
        extra_layers: Bits<2>,
        has_antenna_ports: Bit,
        /// The antenna ports field; or the CDM groups, and above them the double-symbol flag.
        ports: Bits<5>,
        srs_resource_set: Bits<2>,
    }

    /// A Type 2 activation, or the start of a Type 1 configured grant.
    pub(super) struct Activation {
        kept: BundleFields,
        type1: Bit,
        configuration: Bits<8>,
        /// Ks; or, for `Task::Shift`, the slot that the clock is set to.
        slot: SlotNumber,
        /// S.
        symbol: Bits<4>,
        extended_cp: Bit,
    }
}

/// Watches the resolver. The dispatcher lets no grant follow an activation until it is answered, so
/// the last grant and the last plan are the activation's.
#[derive(LogicBlock, Default)]
pub(super) struct ActivationWatch {
    pub clock: Signal<In, Clock>,
    /// The host's grant may be taken at this clock.
    pub open: Signal<In, Bit>,
    pub grant: Signal<In, GrantRecord>,
    pub planned: Signal<In, Bit>,
    pub plan: Signal<In, Plan>,
    /// A command is being read, so no activation is under way.
    pub reading: Signal<In, Bit>,
    pub command: Signal<In, CommandRecord>,
    pub activation: Signal<Out, Activation>,
    /// Gives `bundle` the fields that were kept.
    pub kept: Signal<In, BundleFields>,
    pub bundle: Signal<Out, Request>,
    pub resolved: Signal<In, Report>,
    /// The last answer was that of an activation, and no refusal.
    pub accepted: Signal<Out, Bit>,
    /// The last answer was a release.
    pub released: Signal<Out, Bit>,
    seen: DFF<Activation>,
    last_accepted: DFF<Bit>,
    last_released: DFF<Bit>,
}

impl Logic for ActivationWatch {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module activation_watch: what a configured grant keeps of its activation");
        dff_setup!(self, clock, seen, last_accepted, last_released);

        if self.open.val() {
            self.seen.d.next.type1 = self.grant.val().starts_type1;
            self.seen.d.next.configuration = self.grant.val().configuration.get_bits::<8>(0);
            self.seen.d.next.kept.tag = self.grant.val().tag;
            self.seen.d.next.kept.ue = self.grant.val().ue;
            self.seen.d.next.kept.format = bits_pack::<3>(self.grant.val().kind).get_bits::<2>(0);
            self.seen.d.next.kept.search_space = self.grant.val().search_space;
            self.seen.d.next.kept.tdra = self.grant.val().tdra;
            self.seen.d.next.kept.fdra = self.grant.val().fdra.get_bits::<20>(0);
            self.seen.d.next.kept.mcs = self.grant.val().mcs;
            self.seen.d.next.kept.hopping = self.grant.val().hopping;
            self.seen.d.next.kept.invalid_symbol_pattern = self.grant.val().invalid_symbol_pattern;
            self.seen.d.next.kept.extra_layers = self.grant.val().extra_layers;
            self.seen.d.next.kept.has_antenna_ports = self.grant.val().has_antenna_ports;
            self.seen.d.next.kept.ports = self.grant.val().cdm_groups.get_bits::<5>(0)
                | (bits_from::<5>(self.grant.val().double_symbol) << 2);
            if self.grant.val().has_antenna_ports {
                self.seen.d.next.kept.ports = self.grant.val().antenna_ports;
            }
            self.seen.d.next.kept.srs_resource_set = self.grant.val().srs_resource_set;
        }
        if self.planned.val() {
            self.seen.d.next.slot = self.plan.val().slot;
            self.seen.d.next.symbol = self.plan.val().start;
            self.seen.d.next.extended_cp = self.plan.val().rules.sequence.extended_cp;
        }
        if self.reading.val() {
            self.seen.d.next.slot.sfn = self.command.val().sfn;
            self.seen.d.next.slot.slot = self.command.val().slot;
        }
        self.activation.next = self.seen.q.val();

        if self.resolved.val().valid {
            self.last_accepted.d.next = (self.resolved.val().refusal == Refusal::None)
                & self.resolved.val().dispatch.activation;
            self.last_released.d.next = self.resolved.val().release;
        }
        self.accepted.next = self.last_accepted.q.val();
        self.released.next = self.last_released.q.val();

        comment!("A bundle is the activation once more, for another slot and HARQ process.");
        self.bundle.next = bits_zero::<Request>(0);
        self.bundle.next.bundle = true;
        self.bundle.next.grant.rnti_type = RntiType::Cs;
        self.bundle.next.grant.has_configuration = true;
        self.bundle.next.grant.tag = self.kept.val().tag;
        self.bundle.next.grant.ue = self.kept.val().ue;
        self.bundle.next.grant.kind =
            bits_unpack::<GrantKind>(self.kept.val().format.get_bits::<32>(0));
        self.bundle.next.grant.search_space = self.kept.val().search_space;
        self.bundle.next.grant.tdra = self.kept.val().tdra;
        self.bundle.next.grant.fdra = self.kept.val().fdra.get_bits::<24>(0);
        self.bundle.next.grant.mcs = self.kept.val().mcs;
        self.bundle.next.grant.hopping = self.kept.val().hopping;
        self.bundle.next.grant.invalid_symbol_pattern = self.kept.val().invalid_symbol_pattern;
        self.bundle.next.grant.extra_layers = self.kept.val().extra_layers;
        self.bundle.next.grant.has_antenna_ports = self.kept.val().has_antenna_ports;
        self.bundle.next.grant.antenna_ports = self.kept.val().ports;
        self.bundle.next.grant.cdm_groups = self.kept.val().ports.get_bits::<2>(0);
        self.bundle.next.grant.double_symbol = self.kept.val().ports.get_bit(2);
        self.bundle.next.grant.srs_resource_set = self.kept.val().srs_resource_set;
    }
}
