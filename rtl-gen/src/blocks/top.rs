//! The top of the core.

use super::bus::{AxiLite, DispatcherState, Events, Housekeeping, Registers};
use super::dispatcher::Dispatcher;
use super::egress::Egress;
use super::formatter::Formatter;
use super::items::Report;
use super::look_up::Request;
use super::parts::{SkidBuffer, build};
use super::resolver::Resolver;
use crate::Parameters;
use crate::layout::*;
use pusch_hdl::prelude::*;

/// The module `pusch_core`. Its public fields are its ports, and every output is a register.
///
/// Without a dispatcher the command port takes and counts commands as bad ones, and the slot stream
/// is silent.
#[derive(LogicBlock)]
#[allow(missing_docs, reason = "the ports have the names that AXI gives them")]
pub struct Core {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,

    pub s_axil_awaddr: Signal<In, Bits<24>>,
    pub s_axil_awprot: Signal<In, Bits<3>>,
    pub s_axil_awvalid: Signal<In, Bit>,
    pub s_axil_awready: Signal<Out, Bit>,
    pub s_axil_wdata: Signal<In, Bits<32>>,
    pub s_axil_wstrb: Signal<In, Bits<4>>,
    pub s_axil_wvalid: Signal<In, Bit>,
    pub s_axil_wready: Signal<Out, Bit>,
    pub s_axil_bresp: Signal<Out, Bits<2>>,
    pub s_axil_bvalid: Signal<Out, Bit>,
    pub s_axil_bready: Signal<In, Bit>,
    pub s_axil_araddr: Signal<In, Bits<24>>,
    pub s_axil_arprot: Signal<In, Bits<3>>,
    pub s_axil_arvalid: Signal<In, Bit>,
    pub s_axil_arready: Signal<Out, Bit>,
    pub s_axil_rdata: Signal<Out, Bits<32>>,
    pub s_axil_rresp: Signal<Out, Bits<2>>,
    pub s_axil_rvalid: Signal<Out, Bit>,
    pub s_axil_rready: Signal<In, Bit>,

    pub s_axis_grant_tdata: Signal<In, GrantRecord>,
    pub s_axis_grant_tvalid: Signal<In, Bit>,
    pub s_axis_grant_tready: Signal<Out, Bit>,

    pub m_axis_occasion_tdata: Signal<Out, OccasionRecord>,
    pub m_axis_occasion_tlast: Signal<Out, Bit>,
    pub m_axis_occasion_tvalid: Signal<Out, Bit>,
    pub m_axis_occasion_tready: Signal<In, Bit>,

    pub s_axis_command_tdata: Signal<In, CommandRecord>,
    pub s_axis_command_tvalid: Signal<In, Bit>,
    pub s_axis_command_tready: Signal<Out, Bit>,

    pub m_axis_slot_tdata: Signal<Out, OccasionRecord>,
    pub m_axis_slot_tlast: Signal<Out, Bit>,
    pub m_axis_slot_tvalid: Signal<Out, Bit>,
    pub m_axis_slot_tready: Signal<In, Bit>,

    /// The requests that the resolver has taken, and those it has answered.
    taken: DFF<Bits<8>>,
    answered: DFF<Bits<8>>,
    took: DFF<Bit>,
    /// One bit for each clock since a report reached the formatter.
    formatting: DFF<Bits<5>>,
    quiet: DFF<Bit>,
    discards_commands: DFF<Bit>,
    clearing: Signal<Local, Bit>,
    pause: Signal<Local, Bit>,
    request_valid: Signal<Local, Bit>,
    takes: Signal<Local, Bit>,
    listing: Signal<Local, Bit>,
    report: Signal<Local, Report>,
    events: Signal<Local, Events>,
    axi_lite: AxiLite,
    housekeeping: Housekeeping,
    registers: Registers,
    ingress: SkidBuffer<GrantRecord>,
    resolver: Resolver,
    /// None or one.
    dispatcher: Vec<Dispatcher>,
    formatter: Formatter,
    egress: Egress,
}

impl Core {
    /// Describes a core.
    ///
    /// # Panics
    ///
    /// If the parameters fail [`Parameters::validate`].
    pub fn new(parameters: &Parameters) -> Self {
        assert_eq!(parameters.validate(), Ok(()));
        build! {
            axi_lite: AxiLite::new(parameters),
            housekeeping: Housekeeping::new(parameters),
            registers: Registers::new(parameters),
            resolver: Resolver::new(parameters),
            dispatcher: Vec::from_iter(parameters.dispatcher.then(|| Dispatcher::new(parameters))),
            formatter: Formatter::new(),
            egress: Egress::new(),
            ..clk, rst, s_axil_awaddr, s_axil_awprot, s_axil_awvalid, s_axil_awready, s_axil_wdata,
            s_axil_wstrb, s_axil_wvalid, s_axil_wready, s_axil_bresp, s_axil_bvalid, s_axil_bready,
            s_axil_araddr, s_axil_arprot, s_axil_arvalid, s_axil_arready, s_axil_rdata, s_axil_rresp,
            s_axil_rvalid, s_axil_rready, s_axis_grant_tdata, s_axis_grant_tvalid,
            s_axis_grant_tready, m_axis_occasion_tdata, m_axis_occasion_tlast, m_axis_occasion_tvalid,
            m_axis_occasion_tready, s_axis_command_tdata, s_axis_command_tvalid,
            s_axis_command_tready, m_axis_slot_tdata, m_axis_slot_tlast, m_axis_slot_tvalid,
            m_axis_slot_tready, taken, answered, took, formatting, quiet, discards_commands, clearing,
            pause, request_valid, takes, listing, report, events, ingress
        }
    }
}

impl Logic for Core {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module core: resolves 5G NR uplink grants, and lists the PUSCHs of each slot");
        dff_setup!(
            self,
            clk,
            taken,
            answered,
            took,
            formatting,
            quiet,
            discards_commands
        );
        clock!(
            self,
            clk,
            axi_lite,
            housekeeping,
            registers,
            ingress,
            resolver,
            formatter,
            egress
        );

        comment!(
            "Only the ports see rst itself. The rest is reset for as long as housekeeping clears the tables."
        );
        self.clearing.next = self.housekeeping.clearing.val();
        self.housekeeping.rst.next = self.rst.val();
        self.housekeeping.write.next = self.axi_lite.write.val();
        self.housekeeping.host_writing.next = self.axi_lite.writing.val();

        self.axi_lite.rst.next = self.rst.val();
        self.axi_lite.awaddr.next = self.s_axil_awaddr.val();
        self.axi_lite.awvalid.next = self.s_axil_awvalid.val();
        self.axi_lite.wdata.next = self.s_axil_wdata.val();
        self.axi_lite.wstrb.next = self.s_axil_wstrb.val();
        self.axi_lite.wvalid.next = self.s_axil_wvalid.val();
        self.axi_lite.bready.next = self.s_axil_bready.val();
        self.axi_lite.araddr.next = self.s_axil_araddr.val();
        self.axi_lite.arvalid.next = self.s_axil_arvalid.val();
        self.axi_lite.rready.next = self.s_axil_rready.val();
        self.axi_lite.hold.next = self.housekeeping.holds_writes.val();
        self.axi_lite.value.next = self.registers.value.val();
        self.s_axil_awready.next = self.axi_lite.write_ready.val();
        self.s_axil_wready.next = self.axi_lite.write_ready.val();
        self.s_axil_bresp.next = self.axi_lite.bresp.val();
        self.s_axil_bvalid.next = self.axi_lite.bvalid.val();
        self.s_axil_arready.next = self.axi_lite.arready.val();
        self.s_axil_rdata.next = self.axi_lite.rdata.val();
        self.s_axil_rresp.next = self.axi_lite.rresp.val();
        self.s_axil_rvalid.next = self.axi_lite.rvalid.val();

        comment!("The resolver alone: grants go straight in, and reports straight out.");
        self.pause.next = false;
        self.ingress.out_ready.next = self.resolver.ready.val();
        self.request_valid.next = self.ingress.out_valid.val();
        self.resolver.request.next = bits_zero::<Request>(0);
        self.resolver.request.next.grant = self.ingress.out_data.val();
        self.report.next = self.resolver.report.val();
        self.formatter.not_filed.next = Refusal::None;
        self.listing.next = false;
        self.housekeeping.wants_release.next = false;
        self.housekeeping.ue.next = 0.into();
        self.registers.dispatcher.next = bits_zero::<DispatcherState>(0);
        self.discards_commands.d.next = !self.rst.val() & !self.clearing.val();
        self.s_axis_command_tready.next = self.discards_commands.q.val();
        self.events.next = bits_zero::<Events>(0);
        self.events.next.bad_command =
            self.s_axis_command_tvalid.val() & self.discards_commands.q.val();

        comment!("A dispatcher stands on both sides of it.");
        for i in 0..self.dispatcher.len() {
            clock!(self, clk, dispatcher[i]);
            self.dispatcher[i].rst.next = self.clearing.val();
            self.dispatcher[i].rst_now.next = self.rst.val();
            self.dispatcher[i].write.next = self.axi_lite.write.val();
            self.dispatcher[i].erasure.next = self.housekeeping.erasure.val();
            self.dispatcher[i].housekeeping_busy.next = self.housekeeping.busy.val();
            self.dispatcher[i].takes_release.next = self.housekeeping.takes_release.val();
            self.dispatcher[i].command_valid.next = self.s_axis_command_tvalid.val();
            self.dispatcher[i].command.next = self.s_axis_command_tdata.val();
            self.dispatcher[i].grant_valid.next = self.ingress.out_valid.val();
            self.dispatcher[i].grant.next = self.ingress.out_data.val();
            self.dispatcher[i].request_ready.next = self.resolver.ready.val();
            self.dispatcher[i].planned.next = self.resolver.planned.val();
            self.dispatcher[i].plan.next = self.resolver.plan.val();
            self.dispatcher[i].resolved.next = self.resolver.report.val();
            self.dispatcher[i].quiet.next = self.quiet.q.val();
            self.dispatcher[i].room.next = self.egress.room.val();
            self.dispatcher[i].stalled.next = self.egress.stalled.val();
            self.pause.next = self.dispatcher[i].pause.val();
            self.ingress.out_ready.next = self.dispatcher[i].grant_ready.val();
            self.request_valid.next = self.dispatcher[i].request_valid.val();
            self.resolver.request.next = self.dispatcher[i].request.val();
            self.report.next = self.dispatcher[i].report.val();
            self.formatter.not_filed.next = self.dispatcher[i].not_filed.val();
            self.listing.next = self.dispatcher[i].listing.val();
            self.housekeeping.wants_release.next = self.dispatcher[i].wants_release.val();
            self.housekeeping.ue.next = self.dispatcher[i].released_ue.val();
            self.registers.dispatcher.next = self.dispatcher[i].state.val();
            self.s_axis_command_tready.next = self.dispatcher[i].command_ready.val();
            self.events.next = self.dispatcher[i].events.val();
        }

        self.ingress.rst.next = self.rst.val() | self.clearing.val();
        self.ingress.pause.next = self.pause.val();
        self.ingress.in_valid.next = self.s_axis_grant_tvalid.val();
        self.ingress.in_data.next = self.s_axis_grant_tdata.val();
        self.s_axis_grant_tready.next = self.ingress.in_ready.val();

        self.resolver.rst.next = self.clearing.val();
        self.resolver.write.next = self.axi_lite.write.val();
        self.resolver.lists_write.next = self.housekeeping.lists_write.val();
        self.resolver.cell_wide.next = self.registers.cell_wide.val();
        self.resolver.erasure.next = self.housekeeping.erasure.val();
        self.resolver.valid.next = self.request_valid.val();
        self.resolver.room.next = self.egress.room.val();

        self.formatter.type_a_position_3.next = self.registers.cell_wide.val().type_a_position_3;
        self.formatter.listing.next = self.listing.val();
        self.formatter.report.next = self.report.val();

        self.egress.rst.next = self.rst.val() | self.clearing.val();
        self.egress.listing.next = self.listing.val();
        self.egress.push.next = self.formatter.valid.val();
        self.egress.tail.next = self.formatter.beat.val();
        self.egress.occasion_ready.next = self.m_axis_occasion_tready.val();
        self.egress.slot_ready.next = self.m_axis_slot_tready.val();
        self.m_axis_occasion_tdata.next = self.egress.beat.val().record;
        self.m_axis_occasion_tlast.next = self.egress.beat.val().last;
        self.m_axis_occasion_tvalid.next = self.egress.occasion_valid.val();
        self.m_axis_slot_tdata.next = self.egress.beat.val().record;
        self.m_axis_slot_tlast.next = self.egress.beat.val().last;
        self.m_axis_slot_tvalid.next = self.egress.slot_valid.val();

        comment!(
            "Quiet: every request is answered, and every record has left. Fewer than 256 are ever inside."
        );
        self.takes.next = self.request_valid.val() & self.resolver.ready.val();
        self.took.d.next = self.takes.val();
        self.taken.d.next = self.taken.q.val() + self.took.q.val();
        self.answered.d.next = self.answered.q.val()
            + (self.resolver.report.val().valid
                & self.resolver.report.val().grant_last
                & self.resolver.report.val().occasion.last);
        self.formatting.d.next =
            (self.formatting.q.val() << 1) | bits_from::<5>(self.report.val().valid);
        self.quiet.d.next = !self.request_valid.val()
            & !self.took.q.val()
            & (self.taken.q.val() == self.answered.q.val())
            & !self.formatting.q.val().any()
            & self.egress.empty.val();
        if self.clearing.val() {
            self.taken.d.next = 0.into();
            self.answered.d.next = 0.into();
        }

        self.registers.rst.next = self.clearing.val();
        self.registers.write.next = self.axi_lite.write.val();
        self.registers.register.next = self.axi_lite.register.val();
        self.registers.busy.next =
            !self.quiet.q.val() | self.ingress.out_valid.val() | self.housekeeping.busy.val();
        self.registers.events.next = self.events.val();
        if self.formatter.answers.val() {
            self.registers.events.next.answered = true;
            self.registers.events.next.refused = self.formatter.refusal.val() != Refusal::None;
            self.registers.events.next.table_full =
                self.formatter.refusal.val() == Refusal::TableFull;
            self.registers.events.next.too_late = self.formatter.refusal.val() == Refusal::TooLate;
        }
    }
}
