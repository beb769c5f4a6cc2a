//! The MCS table, the modulation order and the target code rate [214 6.1.4.1].

use pusch_model::tables::{MCS_TABLES, McsRow};

use super::look_up::Pusch;
use super::parts::{build, number};
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    /// A row of an MCS table. The modulation order is 0 where it is q; the rate is then for q = 1.
    struct TableRow {
        order: Bits<4>,
        rate: Bits<11>,
    }
}

/// Row `index mod 32` of table `index / 32`.
fn table_row(index: usize) -> TableRow {
    let (order, rate) = match MCS_TABLES.get(index / 32).map(|rows| rows[index % 32]) {
        Some(McsRow::Rate(order, rate)) => (order, rate),
        Some(McsRow::RateOverQ(rate)) => (0, rate),
        Some(McsRow::Reserved(order)) => (order, 0),
        Some(McsRow::ReservedQ) | None => (0, 0),
    };
    TableRow {
        order: number(order),
        rate: number(rate),
    }
}

/// Three clocks from look-up to its modulation.
#[derive(LogicBlock)]
pub(crate) struct Mcs {
    pub clock: Signal<In, Clock>,
    pub pusch: Signal<In, Pusch>,
    pub modulation: Signal<Out, Modulation>,
    s1: DFF<Modulation>,
    s2: DFF<Modulation>,
    s3: DFF<Modulation>,
    pi2_bpsk: DFF<Bits<2>>,
    random_access: Signal<Local, Bit>,
    waveform: Signal<Local, Waveform>,
    setting: Signal<Local, McsSetting>,
    qam256: Signal<Local, Bit>,
    low_se: Signal<Local, Bit>,
    rows: Table<TableRow, 8>,
}

impl Mcs {
    pub fn new() -> Self {
        build! {
            rows: Table::new("mcs_tables: the rows of the five MCS tables", table_row),
            ..clock, pusch, modulation, s1, s2, s3, pi2_bpsk, random_access, waveform, setting,
            qam256, low_se
        }
    }
}

impl Logic for Mcs {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module mcs: the MCS table, the modulation order and the target code rate");
        dff_setup!(self, clock, s1, s2, s3, pi2_bpsk);

        comment!(
            "Clock 1: the table. CS-RNTI reads the configured grant's field, even to retransmit."
        );
        self.waveform.next = self.pusch.val().format.waveform;
        if self.pusch.val().class.cs {
            self.waveform.next = self.pusch.val().configuration.waveform;
        }
        self.setting.next = self.waveform.val().mcs_table;
        if self.pusch.val().transform_precoding {
            self.setting.next = self.waveform.val().mcs_table_transform_precoder;
        }
        self.random_access.next = self.pusch.val().class.msg3 | self.pusch.val().class.msga;
        self.qam256.next = self.setting.val() == McsSetting::Qam256;
        self.low_se.next = self.setting.val() == McsSetting::Qam64LowSe;
        if self.random_access.val()
            | (self.pusch.val().class.cs & !self.pusch.val().grant.has_configuration)
        {
            self.qam256.next = false;
            self.low_se.next = false;
        } else if self.pusch.val().grant.rnti_type == RntiType::McsC {
            self.qam256.next = false;
            self.low_se.next = true;
        } else if !self.pusch.val().class.cs {
            self.qam256.next = self.qam256.val() & self.pusch.val().class.full;
            self.low_se.next = self.low_se.val()
                & !self.pusch.val().format.has_mcs_c_rnti
                & (self.pusch.val().grant.search_space == SearchSpace::Ue);
        }
        self.s1.d.next = bits_zero::<Modulation>(0);
        if self.qam256.val() {
            self.s1.d.next.mcs_table = McsTable::Qam256;
        } else if self.pusch.val().transform_precoding & self.low_se.val() {
            self.s1.d.next.mcs_table = McsTable::TpQam64LowSe;
        } else if self.pusch.val().transform_precoding {
            self.s1.d.next.mcs_table = McsTable::TpQam64;
        } else if self.low_se.val() {
            self.s1.d.next.mcs_table = McsTable::Qam64LowSe;
        }
        self.s1.d.next.mcs_index = self.pusch.val().grant.mcs;
        self.s1.d.next.nr_of_layers = self.pusch.val().grant.extra_layers.get_bits::<3>(0) + 1;
        self.s1.d.next.transform_precoding = self.pusch.val().transform_precoding;
        comment!("A configured grant has pi/2-BPSK only with its own transformPrecoder [214 6.1].");
        self.pi2_bpsk.d.next = (self.pi2_bpsk.q.val() << 1)
            | bits_from::<2>(
                self.pusch.val().format.pi2_bpsk
                    & !self.random_access.val()
                    & (!self.pusch.val().class.configured
                        | (self.pusch.val().configuration.waveform.transform_precoder
                            != PrecoderSetting::Absent)),
            );

        comment!("Clock 2: the row.");
        self.rows.index.next = (bits_pack::<8>(self.s1.q.val().mcs_table) << 5)
            | self.s1.q.val().mcs_index.get_bits::<8>(0);
        self.s2.d.next = self.s1.q.val();
        self.s2.d.next.qam_mod_order = self.rows.value.val().order;
        self.s2.d.next.target_code_rate = self.rows.value.val().rate;

        comment!("Clock 3: q is 1 with pi/2-BPSK, else 2.");
        self.s3.d.next = self.s2.q.val();
        if !self.s2.q.val().qam_mod_order.any() {
            self.s3.d.next.qam_mod_order = 1.into();
            if !self.pi2_bpsk.q.val().get_bit(1) {
                self.s3.d.next.qam_mod_order = 2.into();
                self.s3.d.next.target_code_rate = self.s2.q.val().target_code_rate >> 1;
            }
        }
        self.modulation.next = self.s3.q.val();
    }
}

#[cfg(test)]
mod tests {
    use pusch_hdl::Bench;

    use super::*;
    use crate::blocks::latencies::MODULATION;
    use crate::blocks::testing::pulse;

    /// Qm, and R * 2048.
    fn modulation(mut pusch: Pusch, mcs: u64) -> (usize, usize) {
        pusch.grant.mcs = mcs.into();
        let mut bench = Bench::new(Mcs::new(), |block| &mut block.clock);
        pulse(&mut bench, |block| &mut block.pusch, pusch, MODULATION);
        let found = bench.modulation.val();
        (found.qam_mod_order.index(), found.target_code_rate.index())
    }

    /// [214 Tables 5.1.3.1-1, -2]
    #[test]
    fn dci_0_0_never_has_256qam() {
        let mut pusch = Pusch::default();
        pusch.format.waveform.mcs_table = McsSetting::Qam256;
        assert_eq!(modulation(pusch, 20), (6, 2 * 567));
        pusch.class.full = true;
        assert_eq!(modulation(pusch, 20), (8, 1365));
    }

    /// [214 Table 6.1.4.1-1]
    #[test]
    fn q_is_1_with_pi2_bpsk_but_not_for_msg3() {
        let mut pusch = Pusch::default();
        (pusch.transform_precoding, pusch.format.pi2_bpsk) = (true, true);
        assert_eq!(modulation(pusch, 1), (1, 2 * 314));
        pusch.class.msg3 = true;
        assert_eq!(modulation(pusch, 1), (2, 314));
    }
}
