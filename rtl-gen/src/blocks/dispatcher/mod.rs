//! The dispatcher: keeps the occasions that the resolver finds, and lists them slot by slot.

mod activation;
mod cancellations;
mod configured_grants;
mod control;
mod filer;
mod harq_process;
mod slot_count;
mod store;
mod sweeper;

use self::activation::ActivationWatch;
use self::cancellations::Cancellations;
use self::configured_grants::ConfiguredGrants;
use self::control::{Control, Orders};
use self::filer::Filer;
use self::store::Store;
use self::sweeper::Sweeper;
use super::bus::{DispatcherState, Events};
use super::items::{Erasure, Plan, Report};
use super::look_up::Request;
use super::parts::{TableWrite, build};
use crate::Parameters;
use crate::layout::*;
use pusch_hdl::prelude::*;

/// Stands on both sides of the resolver: it adds the configured bundles to the host's grants, and
/// files the reports that come out.
#[derive(LogicBlock)]
pub(crate) struct Dispatcher {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Set from the first clock of reset, one before `rst`.
    pub rst_now: Signal<In, Bit>,
    pub write: Signal<In, TableWrite>,
    pub erasure: Signal<In, Erasure>,
    pub housekeeping_busy: Signal<In, Bit>,
    pub wants_release: Signal<Out, Bit>,
    pub released_ue: Signal<Out, Bits<9>>,
    pub takes_release: Signal<In, Bit>,

    pub command_valid: Signal<In, Bit>,
    pub command: Signal<In, CommandRecord>,
    pub command_ready: Signal<Out, Bit>,
    /// The grant port must take nothing from the next clock on.
    pub pause: Signal<Out, Bit>,
    pub grant_valid: Signal<In, Bit>,
    pub grant: Signal<In, GrantRecord>,
    pub grant_ready: Signal<Out, Bit>,

    pub request_valid: Signal<Out, Bit>,
    pub request: Signal<Out, Request>,
    pub request_ready: Signal<In, Bit>,
    pub planned: Signal<In, Bit>,
    pub plan: Signal<In, Plan>,
    pub resolved: Signal<In, Report>,

    /// Every request is answered, and every record has left.
    pub quiet: Signal<In, Bit>,
    pub room: Signal<In, Bit>,
    /// The consumer has left a record waiting.
    pub stalled: Signal<In, Bit>,
    /// The reports are for the slot stream.
    pub listing: Signal<Out, Bit>,
    pub report: Signal<Out, Report>,
    pub not_filed: Signal<Out, Refusal>,
    pub state: Signal<Out, DispatcherState>,
    pub events: Signal<Out, Events>,

    last_accepted: DFF<Bit>,
    last_released: DFF<Bit>,
    orders: Signal<Local, Orders>,
    control: Control,
    watch: ActivationWatch,
    configured_grants: ConfiguredGrants,
    filer: Filer,
    store: Store,
    sweeper: Sweeper,
    cancellations: Cancellations,
}

impl Dispatcher {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            control: Control::new(parameters),
            configured_grants: ConfiguredGrants::new(parameters),
            filer: Filer::new(parameters),
            store: Store::new(parameters),
            sweeper: Sweeper::new(parameters),
            cancellations: Cancellations::new(parameters),
            ..clock, rst, rst_now, write, erasure, housekeeping_busy, wants_release, released_ue,
            takes_release, command_valid, command, command_ready, pause, grant_valid, grant,
            grant_ready, request_valid, request, request_ready, planned, plan, resolved, quiet, room,
            stalled, listing, report, not_filed, state, events, last_accepted, last_released, orders, watch
        }
    }
}

impl Logic for Dispatcher {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module dispatcher: keeps the occasions in flight, and lists them slot by slot");
        dff_setup!(self, clock, last_accepted, last_released);
        clock!(
            self,
            clock,
            control,
            watch,
            configured_grants,
            filer,
            store,
            sweeper,
            cancellations
        );
        self.orders.next = self.control.orders.val();

        comment!(
            "The resolver takes the host's grants while the gate is open, and bundles otherwise."
        );
        self.grant_ready.next = self.control.open.val() & self.request_ready.val();
        self.request_valid.next =
            (self.control.open.val() & self.grant_valid.val()) | self.configured_grants.valid.val();
        self.request.next = self.configured_grants.request.val();
        if self.control.open.val() {
            self.request.next = bits_zero::<Request>(0);
            self.request.next.grant = self.grant.val();
        }
        if self.resolved.val().valid {
            self.last_accepted.d.next = (self.resolved.val().refusal == Refusal::None)
                & self.resolved.val().dispatch.activation;
            self.last_released.d.next = self.resolved.val().release;
        }

        self.control.rst.next = self.rst.val();
        self.control.rst_now.next = self.rst_now.val();
        self.control.command_valid.next = self.command_valid.val();
        self.control.command_data.next = self.command.val();
        self.control.grant_waits.next = self.grant_valid.val();
        self.control.activation_passes.next = self.grant_valid.val()
            & self.request_ready.val()
            & (self.grant.val().rnti_type == RntiType::Cs)
            & !self.grant.val().ndi.get_bit(0);
        self.control.accepted.next =
            self.last_accepted.q.val() & (self.filer.not_filed.val() == Refusal::None);
        self.control.released.next = self.last_released.q.val();
        self.control.quiet.next = self.quiet.val();
        self.control.room.next = self.room.val();
        self.control.stalled.next = self.stalled.val();
        self.control.sweeper_busy.next = self.sweeper.busy.val();
        self.control.others_busy.next = self.configured_grants.busy.val()
            | self.cancellations.busy.val()
            | self.housekeeping_busy.val();
        self.control.takes_release.next = self.takes_release.val();
        self.command_ready.next = self.control.command_ready.val();
        self.pause.next = self.control.pause.val();
        self.wants_release.next = self.control.wants_release.val();
        self.released_ue.next = self.control.command.val().ue;
        self.listing.next = self.control.listing.val();

        self.watch.open.next = self.control.open.val();
        self.watch.grant.next = self.grant.val();
        self.watch.planned.next = self.planned.val() & !self.configured_grants.busy.val();
        self.watch.plan.next = self.plan.val();
        self.watch.reading.next = self.control.reading.val();
        self.watch.command.next = self.control.command.val();
        self.watch.kept.next = self.configured_grants.kept.val();

        self.configured_grants.rst.next = self.rst.val();
        self.configured_grants.write.next = self.write.val();
        self.configured_grants.erasure.next = self.erasure.val();
        self.configured_grants.numerology.next = self.control.numerology.val();
        self.configured_grants.now.next = self.control.now.val();
        self.configured_grants.order.next = self.orders.val().task_for_grants;
        self.configured_grants.ue.next = self.control.command.val().ue;
        self.configured_grants.activation.next = self.watch.activation.val();
        self.configured_grants.template.next = self.watch.bundle.val();
        self.configured_grants.ready.next = self.request_ready.val();

        self.filer.rst.next = self.rst.val();
        self.filer.running.next = self.control.running.val();
        self.filer.numerology.next = self.control.numerology.val();
        self.filer.now.next = self.control.now.val();
        self.filer.report.next = self.resolved.val();
        self.filer.freed.next = self.sweeper.freed.val();

        self.store.writes.next = self.filer.writes.val();
        self.store.change.next = self.sweeper.change.val();
        self.store.progress_entry.next = self.sweeper.progress_entry.val();
        self.store.facts_entry.next = self.sweeper.facts_entry.val();
        self.store.place.next = self.sweeper.place.val();

        self.sweeper.rst.next = self.rst.val();
        self.sweeper.start.next = self.orders.val().sweep;
        self.sweeper.errand.next = self.control.errand.val();
        self.sweeper.command.next = self.control.command.val();
        self.sweeper.now.next = self.control.now.val();
        self.sweeper.room.next = self.room.val();
        self.sweeper.progress.next = self.store.progress.val();
        self.sweeper.facts.next = self.store.facts.val();
        self.sweeper.filed.next = self.store.filed.val();
        self.sweeper.next_page.next = self.store.next_page.val();
        self.sweeper.cancelled.next = self.cancellations.symbols.val();

        self.cancellations.rst.next = self.rst.val();
        self.cancellations.command.next = self.control.command.val();
        self.cancellations.sweeping.next = self.listing.val();
        self.cancellations.swept_ue.next = self.store.progress.val().ue;
        self.cancellations.add.next = self.orders.val().add_cancellation;
        self.cancellations.forget.next = self.orders.val().forget_cancellation;
        self.cancellations.clear.next = self.orders.val().clear_cancellations;

        comment!(
            "The formatter serves the resolver, or else a list: its PUSCHs, then a mark with the tick's slot."
        );
        self.report.next = self.resolved.val();
        self.not_filed.next = self.filer.not_filed.val();
        if self.listing.val() {
            self.not_filed.next = Refusal::None;
            self.report.next = self.sweeper.report.val();
            self.report.next.occasion.slot.sfn = self.control.command.val().sfn;
            self.report.next.occasion.slot.slot = self.control.command.val().slot;
            if self.orders.val().close {
                self.report.next.valid = true;
                self.report.next.grant_last = true;
                self.report.next.has_block = false;
                self.report.next.stale_tick = self.control.stale.val();
            }
        }

        self.state.next.busy = self.control.busy.val();
        self.state.next.running = self.control.running.val();
        self.state.next.now = self.control.now.val();
        self.state.next.occupancy = self.filer.occupancy.val();
        self.events.next = bits_zero::<Events>(0);
        self.events.next.sent = self.sweeper.report.val().valid
            & (self.sweeper.report.val().occasion.omitted == Omission::None);
        self.events.next.cancelled = self.sweeper.report.val().valid
            & (self.sweeper.report.val().occasion.omitted != Omission::None);
        self.events.next.dropped = self.sweeper.drops.val();
        self.events.next.skipped_tick = self.orders.val().skipped_tick;
        self.events.next.delayed_tick = self.orders.val().delayed_tick;
        self.events.next.bad_command = self.orders.val().bad_command;
    }
}
