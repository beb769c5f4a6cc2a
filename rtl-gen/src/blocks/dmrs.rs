//! The DM-RS of a PUSCH [214 6.2.2], and the resource elements that it leaves [214 6.1.4.2].

use pusch_model::tables::{PORTS_TRANSFORM_PRECODED, PORTS_TYPE1, PORTS_TYPE2};

use super::dmrs_positions::{PositionKey, symbol_count};
use super::look_up::Pusch;
use super::parts::{build, number};
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    /// What the meaning of the antenna ports field depends on.
    struct PortsKey {
        value: Bits<5>,
        extra_layers: Bits<2>,
        type2: Bit,
        transform_precoding: Bit,
    }

    /// A row of an antenna ports table. A reserved one has no CDM group.
    struct PortsRow {
        cdm_groups: Bits<2>,
        double_symbol: Bit,
        ports: Bits<12>,
    }

    /// What the DM-RS elements of one PRB depend on.
    struct OverheadKey {
        symbols: Bits<3>,
        cdm_groups: Bits<2>,
        type2: Bit,
    }

    /// The DM-RS of a PUSCH, but for its symbols, which the formatter places for each occasion.
    pub(crate) struct Demodulation {
        ports: Ports,
        additional_position: Bits<2>,
        /// N'_RE, at most 156.
        resource_elements: Bits<8>,
        invalid_antenna_ports: Bit,
        invalid_dmrs: Bit,
        no_resource_elements: Bit,
    }

    struct Choosing {
        result: Demodulation,
        key: PositionKey,
        field: PortsKey,
        /// The antenna ports field applies.
        by_field: Bit,
        /// The length decides the CDM groups.
        by_length: Bit,
        max_length_2: Bit,
        pi2_bpsk_sequences: Bit,
        /// xOverhead over 6.
        overhead: Bits<2>,
        symbols: Bits<3>,
        /// Resource elements are counted in pairs from here on.
        dmrs_pairs: Bits<5>,
        free_pairs: Bits<8>,
    }
}

/// [212 Tables 7.3.1.1.2-6 to -23]
fn ports_row(key: usize) -> PortsRow {
    let key = PortsKey::from_words(&[key as u32]);
    let table = match (key.transform_precoding, key.type2) {
        (true, _) => PORTS_TRANSFORM_PRECODED,
        (false, false) => PORTS_TYPE1[key.extra_layers.index()],
        (false, true) => PORTS_TYPE2[key.extra_layers.index()],
    };
    let row = table.get(key.value.index());
    row.map_or_else(PortsRow::default, |row| PortsRow {
        cdm_groups: number(row.cdm_groups),
        double_symbol: row.front_load_symbols == 2,
        ports: number(row.ports),
    })
}

/// Half of N_DMRS. A CDM group takes 6 elements of a symbol, or 4 with type 2.
fn dmrs_pairs(key: usize) -> Bits<5> {
    let key = OverheadKey::from_words(&[key as u32]);
    let (most_groups, pairs) = if key.type2 { (3, 2) } else { (2, 3) };
    number(key.symbols.index().min(4) * key.cdm_groups.index().min(most_groups) * pairs)
}

/// Seven clocks from look-up to its DM-RS.
#[derive(LogicBlock)]
pub(crate) struct Dmrs {
    pub clock: Signal<In, Clock>,
    pub pusch: Signal<In, Pusch>,
    /// L, at clock 1.
    pub length: Signal<In, Bits<4>>,
    /// At clock 3.
    pub modulation: Signal<In, Modulation>,
    pub demodulation: Signal<Out, Demodulation>,
    s1: DFF<Choosing>,
    s2: DFF<Choosing>,
    s3: DFF<Choosing>,
    s4: DFF<Choosing>,
    s5: DFF<Choosing>,
    s6: DFF<Choosing>,
    s7: DFF<Demodulation>,
    row2: DFF<PortsRow>,
    setting: Signal<Local, DmrsConfig>,
    ports: Signal<Local, Ports>,
    overhead_key: Signal<Local, OverheadKey>,
    sixths: Signal<Local, Bits<8>>,
    antenna_ports: Table<PortsRow, 9>,
    symbol_counts: Table<Bits<3>, 10>,
    overheads: Table<Bits<5>, 6>,
}

impl Dmrs {
    pub fn new() -> Self {
        build! {
            antenna_ports: Table::new("antenna_ports", ports_row),
            symbol_counts: Table::new("dmrs_symbol_counts", symbol_count),
            overheads: Table::new("dmrs_overheads", dmrs_pairs),
            ..clock, pusch, length, modulation, demodulation, s1, s2, s3, s4, s5, s6, s7, row2,
            setting, ports, overhead_key, sixths
        }
    }
}

impl Logic for Dmrs {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module dmrs: the DM-RS of a PUSCH, and the resource elements that it leaves");
        dff_setup!(self, clock, s1, s2, s3, s4, s5, s6, s7, row2);

        comment!(
            "Clock 1: the configuration. RAR and DCI 0_0 have type 1 at pos2, or pos1 when they hop."
        );
        self.setting.next = bits_zero::<DmrsConfig>(0);
        if self.pusch.val().class.msga {
            self.setting.next.additional_position = self.pusch.val().msga_time.additional_position;
            self.setting.next.max_length_2 = true;
        } else if self.pusch.val().class.configured {
            self.setting.next = self.pusch.val().configuration.dmrs;
        } else if self.pusch.val().class.full & self.pusch.val().mapping_type_b {
            self.setting.next = self.pusch.val().format.dmrs_b;
        } else if self.pusch.val().class.full {
            self.setting.next = self.pusch.val().format.dmrs_a;
        } else if self.pusch.val().hopping == Hopping::IntraSlot {
            self.setting.next.additional_position = 1.into();
        } else {
            self.setting.next.additional_position = 2.into();
        }
        self.s1.d.next = bits_zero::<Choosing>(0);
        self.s1.d.next.result.ports.dmrs_config_type = self.setting.val().type2;
        self.s1.d.next.result.additional_position = self.setting.val().additional_position;
        self.s1.d.next.max_length_2 = self.setting.val().max_length_2;
        self.s1.d.next.pi2_bpsk_sequences = self.setting.val().pi2_bpsk_sequences;
        self.s1.d.next.key.additional_position = self.setting.val().additional_position;
        self.s1.d.next.key.mapping_type_b = self.pusch.val().mapping_type_b;
        self.s1.d.next.key.type_a_position_3 = self.pusch.val().cell.type_a_position_3;
        self.s1.d.next.key.intra_slot_hopping = self.pusch.val().hopping == Hopping::IntraSlot;
        self.s1.d.next.field.value = self.pusch.val().grant.antenna_ports;
        self.s1.d.next.field.extra_layers = self.pusch.val().grant.extra_layers;
        self.s1.d.next.field.type2 = self.setting.val().type2;
        self.s1.d.next.field.transform_precoding = self.pusch.val().transform_precoding;
        if self.pusch.val().class.msga {
            self.s1.d.next.result.ports.num_dmrs_cdm_grps_no_data = 2.into();
            self.s1.d.next.result.ports.double_symbol = self.pusch.val().msga_time.double_symbol;
        } else if self.pusch.val().class.full {
            self.s1.d.next.by_field = self.pusch.val().grant.has_antenna_ports;
            self.s1.d.next.result.ports.num_dmrs_cdm_grps_no_data =
                self.pusch.val().grant.cdm_groups;
            self.s1.d.next.result.ports.double_symbol = self.pusch.val().grant.double_symbol;
        } else {
            self.s1.d.next.by_length = true;
            self.s1.d.next.result.ports.dmrs_ports = 1.into();
        }
        if !self.pusch.val().class.msg3 & !self.pusch.val().class.msga {
            self.s1.d.next.overhead = self.pusch.val().bwp.overhead;
        }

        comment!(
            "Clock 2: the antenna ports field; without one, up to two symbols keep a group for data."
        );
        self.antenna_ports.index.next = bits_pack::<9>(self.s1.q.val().field);
        self.row2.d.next = self.antenna_ports.value.val();
        self.s2.d.next = self.s1.q.val();
        self.s2.d.next.key.length = self.length.val();
        if self.s1.q.val().by_length {
            self.s2.d.next.result.ports.num_dmrs_cdm_grps_no_data = 2.into();
            if (self.length.val() > 2) & self.s1.q.val().field.type2 {
                self.s2.d.next.result.ports.num_dmrs_cdm_grps_no_data = 3.into();
            }
            if (self.length.val() <= 2) & !self.s1.q.val().field.transform_precoding {
                self.s2.d.next.result.ports.num_dmrs_cdm_grps_no_data = 1.into();
            }
        }

        self.s3.d.next = self.s2.q.val();
        self.s3.d.next.key.double_symbol = self.s2.q.val().result.ports.double_symbol;
        if self.s2.q.val().by_field {
            self.s3.d.next.result.ports.num_dmrs_cdm_grps_no_data = self.row2.q.val().cdm_groups;
            self.s3.d.next.result.ports.double_symbol = self.row2.q.val().double_symbol;
            self.s3.d.next.result.ports.dmrs_ports = self.row2.q.val().ports;
            self.s3.d.next.key.double_symbol = self.row2.q.val().double_symbol;
        }

        comment!(
            "Clock 4: the ports must suit the configuration, and the tables must have positions."
        );
        self.ports.next = self.s3.q.val().result.ports;
        self.symbol_counts.index.next = bits_pack::<10>(self.s3.q.val().key);
        self.s4.d.next = self.s3.q.val();
        self.s4.d.next.symbols = self.symbol_counts.value.val();
        self.s4.d.next.result.invalid_antenna_ports =
            !self.ports.val().num_dmrs_cdm_grps_no_data.any()
                | (self.ports.val().num_dmrs_cdm_grps_no_data.all()
                    & !self.ports.val().dmrs_config_type)
                | (self.ports.val().double_symbol & !self.s3.q.val().max_length_2)
                | (self.s3.q.val().field.transform_precoding
                    & (self.ports.val().dmrs_config_type
                        | (self.ports.val().num_dmrs_cdm_grps_no_data != 2)))
                | (self.s3.q.val().field.extra_layers.get_bit(1)
                    & (self.ports.val().num_dmrs_cdm_grps_no_data == 1)
                    & !self.ports.val().double_symbol);
        if self.s3.q.val().by_field
            & self.s3.q.val().pi2_bpsk_sequences
            & self.modulation.val().qam_mod_order.get_bit(0)
        {
            comment!(
                "With pi/2-BPSK an odd port means the even one with n_SCID 1 [212 Tables 7.3.1.1.2-6A, -7A]."
            );
            self.s4.d.next.result.ports.dmrs_ports =
                (self.ports.val().dmrs_ports | (self.ports.val().dmrs_ports >> 1)) & 0x55;
            self.s4.d.next.result.ports.has_scid = true;
            self.s4.d.next.result.ports.scid = (self.ports.val().dmrs_ports & 0xaa).any();
        }

        comment!("Clocks 5 to 7: N'_RE = 12 * L - N_DMRS - xOverhead, and at most 156.");
        self.overhead_key.next.symbols = self.s4.q.val().symbols;
        self.overhead_key.next.cdm_groups = self.s4.q.val().result.ports.num_dmrs_cdm_grps_no_data;
        self.overhead_key.next.type2 = self.s4.q.val().field.type2;
        self.overheads.index.next = bits_pack::<6>(self.overhead_key.val());
        self.s4.d.next.free_pairs = (self.s3.q.val().key.length.get_bits::<8>(0) << 1)
            - self.s3.q.val().overhead.get_bits::<8>(0);
        self.sixths.next = self.s4.q.val().free_pairs;
        self.s5.d.next = self.s4.q.val();
        self.s5.d.next.result.invalid_dmrs = !self.s4.q.val().symbols.any();
        self.s5.d.next.dmrs_pairs = self.overheads.value.val();
        self.s5.d.next.free_pairs = (self.sixths.val() << 1) + self.sixths.val();

        self.s6.d.next = self.s5.q.val();
        self.s6.d.next.free_pairs =
            self.s5.q.val().free_pairs - self.s5.q.val().dmrs_pairs.get_bits::<8>(0);

        self.s7.d.next = self.s6.q.val().result;
        self.s7.d.next.no_resource_elements =
            self.s6.q.val().free_pairs.get_bit(7) | !self.s6.q.val().free_pairs.any();
        self.s7.d.next.resource_elements = self.s6.q.val().free_pairs << 1;
        if self.s6.q.val().free_pairs > 78 {
            self.s7.d.next.resource_elements = 156.into();
        }
        self.demodulation.next = self.s7.q.val();
    }
}
