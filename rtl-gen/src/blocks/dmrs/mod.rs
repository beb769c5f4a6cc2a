//! The DM-RS of a PUSCH [214 6.2.2], and the resource elements that it leaves [214 6.1.4.2].

mod config;
mod resource_elements;

use pusch_model::tables::{PORTS_TRANSFORM_PRECODED, PORTS_TYPE1, PORTS_TYPE2};

use self::config::ConfigChoice;
use self::resource_elements::ResourceElements;
use super::dmrs_positions::PositionKey;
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

    /// A DM-RS whose ports are still to be settled.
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
    s2: DFF<Choosing>,
    s3: DFF<Choosing>,
    s4: DFF<Demodulation>,
    row2: DFF<PortsRow>,
    ports: Signal<Local, Ports>,
    choice: ConfigChoice,
    antenna_ports: Table<PortsRow, 9>,
    elements: ResourceElements,
}

impl Dmrs {
    pub fn new() -> Self {
        build! {
            antenna_ports: Table::new("antenna_ports: the meaning of the DCI's antenna ports field", ports_row),
            elements: ResourceElements::new(),
            ..clock, pusch, length, modulation, demodulation, s2, s3, s4, row2, ports, choice
        }
    }
}

impl Logic for Dmrs {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module dmrs: the DM-RS of a PUSCH, and the resource elements that it leaves");
        dff_setup!(self, clock, s2, s3, s4, row2);
        clock!(self, clock, choice, elements);

        comment!("Clock 1: the configuration.");
        self.choice.pusch.next = self.pusch.val();

        comment!(
            "Clock 2: the antenna ports field; without one, up to two symbols keep a group for data."
        );
        self.antenna_ports.index.next = bits_pack::<9>(self.choice.chosen.val().field);
        self.row2.d.next = self.antenna_ports.value.val();
        self.s2.d.next = self.choice.chosen.val();
        self.s2.d.next.key.length = self.length.val();
        if self.choice.chosen.val().by_length {
            self.s2.d.next.result.ports.num_dmrs_cdm_grps_no_data = 2.into();
            if (self.length.val() > 2) & self.choice.chosen.val().field.type2 {
                self.s2.d.next.result.ports.num_dmrs_cdm_grps_no_data = 3.into();
            }
            if (self.length.val() <= 2) & !self.choice.chosen.val().field.transform_precoding {
                self.s2.d.next.result.ports.num_dmrs_cdm_grps_no_data = 1.into();
            }
        }

        comment!("Clock 3: the field's row, where it applies.");
        self.s3.d.next = self.s2.q.val();
        self.s3.d.next.key.double_symbol = self.s2.q.val().result.ports.double_symbol;
        if self.s2.q.val().by_field {
            self.s3.d.next.result.ports.num_dmrs_cdm_grps_no_data = self.row2.q.val().cdm_groups;
            self.s3.d.next.result.ports.double_symbol = self.row2.q.val().double_symbol;
            self.s3.d.next.result.ports.dmrs_ports = self.row2.q.val().ports;
            self.s3.d.next.key.double_symbol = self.row2.q.val().double_symbol;
        }

        comment!("Clock 4: the ports must suit the configuration.");
        self.ports.next = self.s3.q.val().result.ports;
        self.s4.d.next = self.s3.q.val().result;
        self.s4.d.next.invalid_antenna_ports = !self.ports.val().num_dmrs_cdm_grps_no_data.any()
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
            self.s4.d.next.ports.dmrs_ports =
                (self.ports.val().dmrs_ports | (self.ports.val().dmrs_ports >> 1)) & 0x55;
            self.s4.d.next.ports.has_scid = true;
            self.s4.d.next.ports.scid = (self.ports.val().dmrs_ports & 0xaa).any();
        }

        comment!("Clocks 4 to 7: the resource elements that are left.");
        self.elements.chosen.next = self.s3.q.val();
        self.elements.checked.next = self.s4.q.val();
        self.demodulation.next = self.elements.demodulation.val();
    }
}

#[cfg(test)]
mod tests;
