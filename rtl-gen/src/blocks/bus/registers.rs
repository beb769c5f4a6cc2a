//! The registers that the host reads, and the cell's one word of settings.

use crate::Parameters;
use crate::blocks::items::SlotNumber;
use crate::blocks::parts::{TableWrite, build, constant, number};
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    /// What is counted, in the order of the counters' registers. Each is set for one clock.
    pub(crate) struct Events {
        answered: Bit,
        refused: Bit,
        table_full: Bit,
        too_late: Bit,
        sent: Bit,
        cancelled: Bit,
        dropped: Bit,
        skipped_tick: Bit,
        delayed_tick: Bit,
        bad_command: Bit,
    }

    /// What the dispatcher shows of itself.
    pub(crate) struct DispatcherState {
        busy: Bit,
        running: Bit,
        /// The slot of the coming tick.
        now: SlotNumber,
        occupancy: Occupancy,
    }
}

/// The counters have the word addresses from 16 on.
const COUNTERS: usize = Events::BITS;

/// One clock from a register's number to its value.
#[derive(LogicBlock)]
pub(crate) struct Registers {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub write: Signal<In, TableWrite>,
    pub cell_wide: Signal<Out, CellSettings>,
    pub events: Signal<In, Events>,
    /// Something other than the dispatcher is at work.
    pub busy: Signal<In, Bit>,
    pub dispatcher: Signal<In, DispatcherState>,
    pub register: Signal<In, Bits<5>>,
    pub value: Signal<Out, Bits<32>>,
    identity: Constant<Bits<32>>,
    version: Constant<Bits<32>>,
    resolver_capacity: Constant<Bits<32>>,
    dispatcher_capacity: Constant<Bits<32>>,
    cell_region: Constant<Bits<6>>,
    cell_addressed: DFF<Bit>,
    cell_settings: DFF<CellSettings>,
    happened: DFF<Bits<COUNTERS>>,
    counters: [DFF<Bits<32>>; COUNTERS],
    status: DFF<Status>,
    fetched: DFF<Bits<32>>,
    counted: DFF<Bits<32>>,
}

impl Registers {
    pub fn new(parameters: &Parameters) -> Self {
        let resolver = ResolverCapacity {
            ues: number(parameters.ues),
            msg3_contexts: number(parameters.msg3_contexts),
            tdd_profiles: number(parameters.tdd_profiles),
            allocations_log2: number(clog2(parameters.allocations)),
            ssb_map_slots_log2: number(clog2(parameters.ssb_map_slots)),
            configured_grants_log2: number(clog2(parameters.configured_grants)),
        };
        let dispatcher = parameters.dispatcher.then(|| DispatcherCapacity {
            grants: number(parameters.grants),
            occasions: number(parameters.occasions),
        });
        build! {
            identity: Constant::new(IDENTITY.to_bits()),
            version: Constant::new(VERSION.to_bits()),
            resolver_capacity: Constant::new(bits_pack(resolver)),
            dispatcher_capacity: Constant::new(bits_pack(dispatcher.unwrap_or_default())),
            cell_region: constant(Region::Cell as usize),
            ..clock, rst, write, cell_wide, events, busy, dispatcher, register, value, cell_addressed,
            cell_settings, happened, counters, status, fetched, counted
        }
    }
}

impl Logic for Registers {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module registers: the status, the counters and the settings of the cell");
        dff_setup!(
            self,
            clock,
            cell_addressed,
            cell_settings,
            happened,
            status,
            fetched,
            counted
        );

        self.cell_addressed.d.next =
            self.write.val().strobe & (self.write.val().region == self.cell_region.val());
        if self.rst.val() {
            self.cell_settings.d.next = bits_zero::<CellSettings>(0);
        } else if self.cell_addressed.q.val() {
            self.cell_settings.d.next = bits_unpack::<CellSettings>(self.write.val().data);
        }
        self.cell_wide.next = self.cell_settings.q.val();

        self.status.d.next = bits_zero::<Status>(0);
        self.status.d.next.busy = self.busy.val() | self.dispatcher.val().busy;
        self.status.d.next.dispatching = self.dispatcher.val().running;
        self.status.d.next.sfn = self.dispatcher.val().now.sfn;
        self.status.d.next.slot = self.dispatcher.val().now.slot;

        comment!("Identity, version, the two capacities, status and occupancy.");
        match self.register.val().get_bits::<3>(0).index() {
            0 => self.fetched.d.next = self.identity.val(),
            1 => self.fetched.d.next = self.version.val(),
            2 => self.fetched.d.next = self.resolver_capacity.val(),
            3 => self.fetched.d.next = self.dispatcher_capacity.val(),
            4 => self.fetched.d.next = bits_pack::<32>(self.status.q.val()),
            _ => self.fetched.d.next = bits_pack::<32>(self.dispatcher.val().occupancy),
        }

        comment!("The counters.");
        self.happened.d.next = bits_pack::<COUNTERS>(self.events.val());
        self.counted.d.next = 0.into();
        for i in 0..COUNTERS {
            dff_setup!(self, clock, counters[i]);
            if self.rst.val() {
                self.counters[i].d.next = 0.into();
            } else if self.happened.q.val().get_bit(i) {
                self.counters[i].d.next = self.counters[i].q.val() + 1;
            }
            if self.register.val().get_bits::<4>(0) == i.to_bits::<4>() {
                self.counted.d.next = self.counters[i].q.val();
            }
        }
        self.value.next = self.fetched.q.val();
        if self.register.val().get_bit(4) {
            self.value.next = self.counted.q.val();
        }
    }
}
