//! The tables that are read once for each PUSCH.

use super::hop_lists::{HopList, HopLists};
use super::lists::Listed;
use super::random_access::{RandomAccessTables, RandomAccessWords};
use crate::Parameters;
use crate::blocks::parts::{ConfigTable, TableWrite, build, constant};
use crate::layout::{
    Allocation, BandwidthPart, CommonAllocation, ConfiguredPeriod, ConfiguredProcedures,
    ConfiguredRepetition, FormatFrequency, FormatProcedures, GrantKind, GrantRecord, Region,
    ReportOffsets, SlotSettings, Timing,
};
use pusch_hdl::prelude::*;

record! {
    /// The words that may concern one PUSCH. Those that its kind does not read hold anything.
    pub(super) struct Stored {
        bwp: BandwidthPart,
        timing: Timing,
        slots: SlotSettings,
        frequency: FormatFrequency,
        format: FormatProcedures,
        hop_list: HopList,
        allocation: Allocation,
        common: CommonAllocation,
        reports: ReportOffsets,
        configuration: ConfiguredProcedures,
        period: ConfiguredPeriod,
        repetition: ConfiguredRepetition,
        random_access: RandomAccessWords,
    }
}

/// Two clocks from a PUSCH to its words.
#[derive(LogicBlock)]
pub(super) struct Contexts {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, TableWrite>,
    pub pusch: Signal<In, Listed>,
    pub stored: Signal<Out, Stored>,
    allocations_log2: Constant<Bits<4>>,
    /// Keeps a row that runs past the last allocation inside its own UE's.
    allocation_mask: Constant<Bits<8>>,
    grant: Signal<Local, GrantRecord>,
    ue: Signal<Local, Bits<16>>,
    row: Signal<Local, Bits<16>>,
    format_row: Signal<Local, Bits<16>>,
    configured_row: Signal<Local, Bits<16>>,
    bwp: ConfigTable<BandwidthPart>,
    timing: ConfigTable<Timing>,
    slots: ConfigTable<SlotSettings>,
    frequency: ConfigTable<FormatFrequency>,
    format: ConfigTable<FormatProcedures>,
    hop_lists: HopLists,
    allocation: ConfigTable<Allocation>,
    common: ConfigTable<CommonAllocation>,
    reports: ConfigTable<ReportOffsets>,
    configuration: ConfigTable<ConfiguredProcedures>,
    period: ConfigTable<ConfiguredPeriod>,
    repetition: ConfigTable<ConfiguredRepetition>,
    random_access: RandomAccessTables,
}

impl Contexts {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            allocations_log2: constant(clog2(parameters.allocations)),
            allocation_mask: constant(parameters.allocations - 1),
            bwp: ConfigTable::new(Region::BandwidthParts, parameters),
            timing: ConfigTable::new(Region::Timing, parameters),
            slots: ConfigTable::new(Region::SlotSettings, parameters),
            frequency: ConfigTable::new(Region::FormatFrequency, parameters),
            format: ConfigTable::new(Region::FormatProcedures, parameters),
            hop_lists: HopLists::new(parameters),
            allocation: ConfigTable::new(Region::Allocations, parameters),
            common: ConfigTable::new(Region::CommonAllocations, parameters),
            reports: ConfigTable::new(Region::ReportOffsets, parameters),
            configuration: ConfigTable::new(Region::ConfiguredProcedures, parameters),
            period: ConfigTable::new(Region::ConfiguredPeriods, parameters),
            repetition: ConfigTable::new(Region::ConfiguredRepetitions, parameters),
            random_access: RandomAccessTables::new(parameters),
            ..clock, write, pusch, stored, grant, ue, row, format_row, configured_row
        }
    }
}

impl Logic for Contexts {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module contexts: reads every table word that may concern a PUSCH");
        clock!(self, clock, bwp, timing, slots, frequency, format);
        clock!(self, clock, hop_lists, allocation, common, reports);
        clock!(self, clock, configuration, period, repetition);
        clock!(self, clock, random_access);

        self.grant.next = self.pusch.val().request.grant;
        self.ue.next = self.grant.val().ue.get_bits::<16>(0);
        self.row.next = self.grant.val().tdra.get_bits::<4>(0).get_bits::<16>(0);
        self.format_row.next = (self.ue.val() << 2) | (bits_pack::<16>(self.grant.val().kind) & 3);
        self.configured_row.next = self.grant.val().configuration.get_bits::<16>(0);

        self.bwp.write.next = self.write.val();
        self.bwp.enable.next = true;
        self.bwp.index.next = self.ue.val();
        self.stored.next.bwp = self.bwp.word.val();

        self.timing.write.next = self.write.val();
        self.timing.enable.next = true;
        self.timing.index.next = self.ue.val();
        self.stored.next.timing = self.timing.word.val();

        self.slots.write.next = self.write.val();
        self.slots.enable.next = true;
        self.slots.index.next = self.ue.val();
        self.stored.next.slots = self.slots.word.val();

        self.frequency.write.next = self.write.val();
        self.frequency.enable.next = true;
        self.frequency.index.next = self.format_row.val();
        self.stored.next.frequency = self.frequency.word.val();

        self.format.write.next = self.write.val();
        self.format.enable.next = true;
        self.format.index.next = self.format_row.val();
        self.stored.next.format = self.format.word.val();

        self.hop_lists.write.next = self.write.val();
        self.hop_lists.index.next = (self.ue.val().get_bits::<14>(0) << 1)
            | bits_from::<14>(self.grant.val().kind == GrantKind::Dci02);
        self.stored.next.hop_list = self.hop_lists.list.val();

        self.allocation.write.next = self.write.val();
        self.allocation.enable.next = true;
        self.allocation.index.next = (self.ue.val() << self.allocations_log2.val())
            | (self.pusch.val().allocation & self.allocation_mask.val()).get_bits::<16>(0);
        self.stored.next.allocation = self.allocation.word.val();

        self.common.write.next = self.write.val();
        self.common.enable.next = true;
        self.common.index.next =
            (self.pusch.val().common_list.get_bits::<16>(0) << 4) | self.row.val();
        self.stored.next.common = self.common.word.val();

        self.reports.write.next = self.write.val();
        self.reports.enable.next = true;
        self.reports.index.next = (self.ue.val() << 5)
            | (bits_from::<16>(self.grant.val().kind == GrantKind::Dci02) << 4)
            | self.row.val();
        self.stored.next.reports = self.reports.word.val();

        self.configuration.write.next = self.write.val();
        self.configuration.enable.next = true;
        self.configuration.index.next = self.configured_row.val();
        self.stored.next.configuration = self.configuration.word.val();

        self.period.write.next = self.write.val();
        self.period.enable.next = true;
        self.period.index.next = self.configured_row.val();
        self.stored.next.period = self.period.word.val();

        self.repetition.write.next = self.write.val();
        self.repetition.enable.next = true;
        self.repetition.index.next = self.configured_row.val();
        self.stored.next.repetition = self.repetition.word.val();

        self.random_access.write.next = self.write.val();
        self.random_access.grant.next = self.grant.val();
        self.random_access.msga.next = self.pusch.val().msga;
        self.stored.next.random_access = self.random_access.stored.val();
    }
}
