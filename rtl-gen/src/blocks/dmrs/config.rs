//! The DM-RS configuration that applies to a PUSCH [214 6.2.2].

use super::Choosing;
use crate::blocks::look_up::Pusch;
use crate::layout::*;
use pusch_hdl::prelude::*;

/// One clock from a PUSCH to all of its DM-RS that needs neither L nor a table.
#[derive(LogicBlock, Default)]
pub(super) struct ConfigChoice {
    pub clock: Signal<In, Clock>,
    pub pusch: Signal<In, Pusch>,
    pub chosen: Signal<Out, Choosing>,
    s1: DFF<Choosing>,
    setting: Signal<Local, DmrsConfig>,
}

impl Logic for ConfigChoice {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module dmrs_config: picks the DM-RS configuration of a PUSCH");
        dff_setup!(self, clock, s1);

        comment!("RAR and DCI 0_0 have type 1 at pos2, or pos1 when they hop.");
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

        comment!("The keys of the tables, and the ports where no table gives them.");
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
        self.chosen.next = self.s1.q.val();
    }
}
