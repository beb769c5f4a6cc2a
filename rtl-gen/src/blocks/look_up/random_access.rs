//! The tables of MsgA and of Msg3 repetition.

use crate::Parameters;
use crate::blocks::parts::{ConfigTable, TableWrite, build};
use crate::layout::{GrantKind, GrantRecord, Msg3Entry, MsgaFrequency, MsgaTime, Region};
use pusch_hdl::prelude::*;

record! {
    pub(super) struct RandomAccessWords {
        msga_time: MsgaTime,
        msga_frequency: MsgaFrequency,
        msg3_repetitions: Msg3Entry,
        msg3_mcs: Msg3Entry,
    }
}

/// Two clocks from a grant to its words.
#[derive(LogicBlock)]
pub(super) struct RandomAccessTables {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, TableWrite>,
    pub grant: Signal<In, GrantRecord>,
    /// The context's MsgA configuration.
    pub msga: Signal<In, Bits<3>>,
    pub stored: Signal<Out, RandomAccessWords>,
    msga_row: Signal<Local, Bits<16>>,
    repetitions_codepoint: Signal<Local, Bits<2>>,
    mcs_codepoint: Signal<Local, Bits<3>>,
    msga_time: ConfigTable<MsgaTime>,
    msga_frequency: ConfigTable<MsgaFrequency>,
    msg3_repetitions: ConfigTable<Msg3Entry>,
    msg3_mcs: ConfigTable<Msg3Entry>,
}

impl RandomAccessTables {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            msga_time: ConfigTable::new(Region::MsgaTime, parameters),
            msga_frequency: ConfigTable::new(Region::MsgaFrequency, parameters),
            msg3_repetitions: ConfigTable::new(Region::Msg3Repetitions, parameters),
            msg3_mcs: ConfigTable::new(Region::Msg3Mcs, parameters),
            ..clock, write, grant, msga, stored, msga_row, repetitions_codepoint, mcs_codepoint
        }
    }
}

impl Logic for RandomAccessTables {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module random_access_tables: reads the words of MsgA and of Msg3 repetition");
        clock!(self, clock, msga_time, msga_frequency, msg3_repetitions);
        clock!(self, clock, msg3_mcs);

        self.msga_row.next = (self.msga.val().get_bits::<16>(0) << 1)
            | bits_from::<16>(self.grant.val().msga_group_b);

        self.msga_time.write.next = self.write.val();
        self.msga_time.enable.next = true;
        self.msga_time.index.next = self.msga_row.val();
        self.stored.next.msga_time = self.msga_time.word.val();

        self.msga_frequency.write.next = self.write.val();
        self.msga_frequency.enable.next = true;
        self.msga_frequency.index.next = self.msga_row.val();
        self.stored.next.msga_frequency = self.msga_frequency.word.val();

        comment!(
            "Msg3 repetition splits the MCS field: 2 + 2 bits in a RAR, 2 + 3 in a DCI [213 8.3]."
        );
        self.repetitions_codepoint.next = self.grant.val().mcs.get_bits::<2>(3);
        self.mcs_codepoint.next = self.grant.val().mcs.get_bits::<3>(0);
        if self.grant.val().kind == GrantKind::Rar {
            self.repetitions_codepoint.next = self.grant.val().mcs.get_bits::<2>(2);
            self.mcs_codepoint.next = self.grant.val().mcs.get_bits::<3>(0) & 3;
        }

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
