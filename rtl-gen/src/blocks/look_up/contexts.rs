//! The tables that are read once for each PUSCH.

use super::hop_lists::{HopList, HopLists};
use super::lists::Listed;
use crate::Parameters;
use crate::blocks::parts::{ConfigTable, TableWrite, build, constant};
use crate::layout::*;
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
        msga_time: MsgaTime,
        msga_frequency: MsgaFrequency,
        configuration: ConfiguredProcedures,
        period: ConfiguredPeriod,
        repetition: ConfiguredRepetition,
        msg3_repetitions: Msg3Entry,
        msg3_mcs: Msg3Entry,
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
    msga_row: Signal<Local, Bits<16>>,
    configured_row: Signal<Local, Bits<16>>,
    repetitions_codepoint: Signal<Local, Bits<2>>,
    mcs_codepoint: Signal<Local, Bits<3>>,
    bwp: ConfigTable<BandwidthPart>,
    timing: ConfigTable<Timing>,
    slots: ConfigTable<SlotSettings>,
    frequency: ConfigTable<FormatFrequency>,
    format: ConfigTable<FormatProcedures>,
    hop_lists: HopLists,
    allocation: ConfigTable<Allocation>,
    common: ConfigTable<CommonAllocation>,
    reports: ConfigTable<ReportOffsets>,
    msga_time: ConfigTable<MsgaTime>,
    msga_frequency: ConfigTable<MsgaFrequency>,
    configuration: ConfigTable<ConfiguredProcedures>,
    period: ConfigTable<ConfiguredPeriod>,
    repetition: ConfigTable<ConfiguredRepetition>,
    msg3_repetitions: ConfigTable<Msg3Entry>,
    msg3_mcs: ConfigTable<Msg3Entry>,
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
            msga_time: ConfigTable::new(Region::MsgaTime, parameters),
            msga_frequency: ConfigTable::new(Region::MsgaFrequency, parameters),
            configuration: ConfigTable::new(Region::ConfiguredProcedures, parameters),
            period: ConfigTable::new(Region::ConfiguredPeriods, parameters),
            repetition: ConfigTable::new(Region::ConfiguredRepetitions, parameters),
            msg3_repetitions: ConfigTable::new(Region::Msg3Repetitions, parameters),
            msg3_mcs: ConfigTable::new(Region::Msg3Mcs, parameters),
            ..clock, write, pusch, stored, grant, ue, row, format_row, msga_row, configured_row,
            repetitions_codepoint, mcs_codepoint
        }
    }
}

impl Logic for Contexts {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module contexts: reads every table word that may concern a PUSCH");
        clock!(
            self, clock, bwp, timing, slots, frequency, format, allocation, common, reports
        );
        clock!(
            self,
            clock,
            msga_time,
            msga_frequency,
            msg3_repetitions,
            msg3_mcs
        );
        clock!(self, clock, configuration, period, repetition, hop_lists);

        self.grant.next = self.pusch.val().request.grant;
        self.ue.next = self.grant.val().ue.get_bits::<16>(0);
        self.row.next = self.grant.val().tdra.get_bits::<4>(0).get_bits::<16>(0);
        self.format_row.next = (self.ue.val() << 2) | (bits_pack::<16>(self.grant.val().kind) & 3);
        self.msga_row.next = (self.pusch.val().msga.get_bits::<16>(0) << 1)
            | bits_from::<16>(self.grant.val().msga_group_b);
        self.configured_row.next = self.grant.val().configuration.get_bits::<16>(0);

        comment!(
            "Msg3 repetition splits the MCS field: 2 + 2 bits in a RAR, 2 + 3 in a DCI [213 8.3]."
        );
        self.repetitions_codepoint.next = self.grant.val().mcs.get_bits::<2>(3);
        self.mcs_codepoint.next = self.grant.val().mcs.get_bits::<3>(0);
        if self.grant.val().kind == GrantKind::Rar {
            self.repetitions_codepoint.next = self.grant.val().mcs.get_bits::<2>(2);
            self.mcs_codepoint.next = self.grant.val().mcs.get_bits::<3>(0) & 3;
        }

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

        self.msga_time.write.next = self.write.val();
        self.msga_time.enable.next = true;
        self.msga_time.index.next = self.msga_row.val();
        self.stored.next.msga_time = self.msga_time.word.val();

        self.msga_frequency.write.next = self.write.val();
        self.msga_frequency.enable.next = true;
        self.msga_frequency.index.next = self.msga_row.val();
        self.stored.next.msga_frequency = self.msga_frequency.word.val();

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

        self.msg3_repetitions.write.next = self.write.val();
        self.msg3_repetitions.enable.next = true;
        self.msg3_repetitions.index.next = self.repetitions_codepoint.val().get_bits::<16>(0);
        self.stored.next.msg3_repetitions = self.msg3_repetitions.word.val();

        self.msg3_mcs.write.next = self.write.val();
        self.msg3_mcs.enable.next = true;
        self.msg3_mcs.index.next = self.mcs_codepoint.val().get_bits::<16>(0);
        self.stored.next.msg3_mcs = self.msg3_mcs.word.val();
    }
}
