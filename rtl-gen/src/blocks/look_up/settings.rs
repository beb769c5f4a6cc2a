//! Which of the stored settings apply to a PUSCH.

use pusch_model::MappingType;
use pusch_model::tables::DEFAULT_TDRA_A;

use super::contexts::Stored;
use super::lists::{List, Listed};
use super::{Class, Pusch};
use crate::blocks::parts::{build, number};
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    /// A row of default table A, in the form of a configured one.
    struct DefaultRow {
        symbols: Bits<8>,
        k2_above_j: Bits<2>,
    }

    /// A PUSCH whose class is known.
    struct Classed {
        listed: Listed,
        class: Class,
        invalid_rnti_type: Bit,
    }
}

/// Row `index mod 16` of default table A; the upper half is for the extended cyclic prefix.
fn default_row(index: usize) -> DefaultRow {
    let row = DEFAULT_TDRA_A[index % 16];
    let length = [row.length, row.length_extended_cp][index / 16];
    // [214 6.1.2.1]
    let sliv = if length <= 8 {
        14 * (length - 1) + row.start
    } else {
        14 * (15 - length) + 13 - row.start
    };
    DefaultRow {
        symbols: number(sliv | u8::from(row.mapping_type == MappingType::B) << 7),
        k2_above_j: number(row.k2_above_j),
    }
}

/// Three clocks from a listed PUSCH to one with its settings. `stored` comes two clocks after `listed`.
#[derive(LogicBlock)]
pub(super) struct Settings {
    pub clock: Signal<In, Clock>,
    pub cell_wide: Signal<In, CellSettings>,
    pub listed: Signal<In, Listed>,
    pub stored: Signal<In, Stored>,
    pub pusch: Signal<Out, Pusch>,
    s1: DFF<Classed>,
    s2: DFF<Classed>,
    s3: DFF<Pusch>,
    given: Signal<Local, GrantRecord>,
    dci: Signal<Local, Bit>,
    grant: Signal<Local, GrantRecord>,
    kind: Signal<Local, Class>,
    type_b: Signal<Local, Bit>,
    allocation: Signal<Local, Allocation>,
    precoder: Signal<Local, PrecoderSetting>,
    default_table: Table<DefaultRow, 5>,
}

impl Settings {
    pub fn new() -> Self {
        build! {
            default_table: Table::new("default_tdra: the rows of default table A", default_row),
            ..clock, cell_wide, listed, stored, pusch, s1, s2, s3, given, dci, grant, kind, type_b,
            allocation, precoder
        }
    }
}

impl Logic for Settings {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module settings: classifies a grant, and picks the settings that apply to it");
        dff_setup!(self, clock, s1, s2, s3);

        comment!("Clock 1: the class of the grant.");
        self.given.next = self.listed.val().request.grant;
        self.dci.next = bits_pack::<3>(self.given.val().kind) < 3;
        self.s1.d.next.listed = self.listed.val();
        self.s1.d.next.class = bits_zero::<Class>(0);
        self.s1.d.next.class.several = self.listed.val().several;
        self.s1.d.next.class.msga = self.given.val().kind == GrantKind::Msga;
        if (self.given.val().kind == GrantKind::Rar)
            | (self.given.val().kind == GrantKind::FallbackRar)
        {
            self.s1.d.next.class.rar = true;
            self.s1.d.next.class.msg3 = true;
            self.s1.d.next.class.msg3_repetition =
                self.given.val().msg3_repetition & (self.given.val().kind == GrantKind::Rar);
        }
        self.s1.d.next.invalid_rnti_type = bits_pack::<3>(self.given.val().kind) > 5;
        if self.dci.val() {
            self.s1.d.next.class.full = self.given.val().kind != GrantKind::Dci00;
            self.s1.d.next.invalid_rnti_type = (bits_pack::<3>(self.given.val().rnti_type) > 4)
                | ((self.given.val().kind != GrantKind::Dci00)
                    & (self.given.val().search_space != SearchSpace::Ue));
            if self.given.val().rnti_type == RntiType::Tc {
                self.s1.d.next.class.msg3 = true;
                self.s1.d.next.class.msg3_repetition = self.given.val().msg3_repetition;
                self.s1.d.next.invalid_rnti_type = (self.given.val().kind != GrantKind::Dci00)
                    | (self.given.val().search_space == SearchSpace::Ue);
            }
            if self.given.val().rnti_type == RntiType::SpCsi {
                self.s1.d.next.class.recurrence = self.given.val().recurrence;
                self.s1.d.next.class.direct = self.given.val().recurrence;
                if self.given.val().kind == GrantKind::Dci00 {
                    self.s1.d.next.invalid_rnti_type = true;
                }
            }
            self.s1.d.next.class.cs = self.given.val().rnti_type == RntiType::Cs;
            if (self.given.val().rnti_type == RntiType::Cs) & !self.given.val().ndi.get_bit(0) {
                self.s1.d.next.class.configured = true;
                self.s1.d.next.class.type1 = self.given.val().starts_type1;
                self.s1.d.next.class.bundle = self.listed.val().request.bundle;
                self.s1.d.next.class.direct =
                    self.given.val().starts_type1 | self.listed.val().request.bundle;
                self.s1.d.next.class.full =
                    self.given.val().starts_type1 | (self.given.val().kind != GrantKind::Dci00);
            } else if self.given.val().kind != GrantKind::Dci00 {
                self.s1.d.next.class.no_block = self.given.val().no_transport_block
                    | (self.given.val().rnti_type == RntiType::SpCsi);
                self.s1.d.next.class.csi = self.given.val().csi_reports.any();
            }
        }

        comment!(
            "Clock 2: this PUSCH's own fields. In a row of several, the first has the top bit [214 6.1.4]."
        );
        self.s2.d.next = self.s1.q.val();
        self.s2.d.next.listed.request.grant.ndi = bits_from::<8>(
            self.s1
                .q
                .val()
                .listed
                .request
                .grant
                .ndi
                .get_bit(self.s1.q.val().listed.later.index()),
        );
        self.s2.d.next.listed.request.grant.rv = self.s1.q.val().listed.request.grant.rv & 3;
        if self.s1.q.val().class.several & !self.s1.q.val().class.cs {
            comment!("One bit means RV 0 or 2 [212 Table 7.3.1.1.2-34].");
            self.s2.d.next.listed.request.grant.rv = bits_from::<8>(
                self.s1
                    .q
                    .val()
                    .listed
                    .request
                    .grant
                    .rv
                    .get_bit(self.s1.q.val().listed.later.index()),
            ) << 1;
        }
        if self.s1.q.val().class.several {
            comment!("CSI goes on the second PUSCH of two, else on the last but one [214 5.2.3].");
            self.s2.d.next.class.csi = self.s1.q.val().class.csi
                & self.s1.q.val().listed.pusch.any()
                & ((self.s1.q.val().listed.later == 1)
                    | ((self.s1.q.val().listed.pusch == 1) & !self.s1.q.val().listed.later.any()));
        }
        if self.s1.q.val().class.msg3 | self.s1.q.val().class.msga {
            self.s2.d.next.listed.request.grant.harq = 0.into();
            self.s2.d.next.listed.request.grant.ndi = 0.into();
        }
        if self.s1.q.val().class.rar | self.s1.q.val().class.msga {
            self.s2.d.next.listed.request.grant.rv = 0.into();
            self.s2.d.next.listed.request.grant.mcs = self.s1.q.val().listed.request.grant.mcs & 15;
        }
        if !self.s1.q.val().class.full {
            self.s2.d.next.listed.request.grant.extra_layers = 0.into();
            self.s2.d.next.listed.request.grant.srs_resource_set = 0.into();
        }

        comment!("Clock 3: the stored words are here.");
        self.grant.next = self.s2.q.val().listed.request.grant;
        self.kind.next = self.s2.q.val().class;
        self.s3.d.next.valid = self.s2.q.val().listed.valid;
        self.s3.d.next.last = !self.s2.q.val().listed.later.any();
        self.s3.d.next.index_in_row = self.s2.q.val().listed.pusch;
        self.s3.d.next.grant = self.grant.val();
        self.s3.d.next.bundle_start = self.s2.q.val().listed.request.start;
        self.s3.d.next.class = self.kind.val();
        self.s3.d.next.connected = self.s2.q.val().listed.connected;
        self.s3.d.next.cell = self.cell_wide.val();
        self.s3.d.next.bwp = self.stored.val().bwp;
        self.s3.d.next.timing = self.stored.val().timing;
        self.s3.d.next.slots = self.stored.val().slots;
        self.s3.d.next.frequency = self.stored.val().frequency;
        self.s3.d.next.format = self.stored.val().format;
        self.s3.d.next.hop_list = self.stored.val().hop_list;
        self.s3.d.next.reports = self.stored.val().reports;
        self.s3.d.next.msga_time = self.stored.val().msga_time;
        self.s3.d.next.msga_frequency = self.stored.val().msga_frequency;
        self.s3.d.next.configuration = self.stored.val().configuration;
        self.s3.d.next.period = self.stored.val().period;
        self.s3.d.next.repetition = self.stored.val().repetition;
        self.s3.d.next.msg3_repetitions = 1.into();
        if self.kind.val().msg3_repetition {
            self.s3.d.next.msg3_repetitions = self.stored.val().msg3_repetitions.value;
            self.s3.d.next.grant.mcs = self.stored.val().msg3_mcs.value;
        }
        if self.kind.val().bundle & !self.s2.q.val().listed.request.first_bundle {
            self.s3.d.next.slots.tdd_profile = self.stored.val().repetition.tdd_profile;
        }

        comment!("The repetition type [214 6.1.2.1, 6.1.2.3].");
        self.type_b.next = self.kind.val().full & self.stored.val().format.repetition_type_b;
        if self.kind.val().type1 {
            self.type_b.next = self.stored.val().configuration.repetition_type_b;
        }
        self.s3.d.next.repetition_type_b = self.type_b.val();

        comment!("The row. Only a list of repetition Type B has a start and a length for it.");
        self.default_table.index.next = (bits_from::<5>(self.stored.val().bwp.extended_cp) << 4)
            | (self.grant.val().tdra.get_bits::<5>(0) & 15);
        self.allocation.next = bits_zero::<Allocation>(0);
        self.s3.d.next.k2_above_j = 0.into();
        self.s3.d.next.checks.invalid_tdra_row = self.s2.q.val().listed.no_row;
        match self.s2.q.val().listed.list {
            List::DefaultA => {
                self.allocation.next.k2 = 255.into();
                self.allocation.next.symbols = self.default_table.value.val().symbols;
                self.s3.d.next.k2_above_j = self.default_table.value.val().k2_above_j;
            }
            List::Common => {
                self.allocation.next.k2 = self.stored.val().common.k2;
                self.allocation.next.symbols = self.stored.val().common.symbols;
                self.s3.d.next.checks.invalid_tdra_row =
                    self.s2.q.val().listed.no_row | !self.stored.val().common.present;
            }
            _ => self.allocation.next = self.stored.val().allocation,
        }
        if self.kind.val().msga & self.stored.val().msga_time.has_symbols {
            self.allocation.next.symbols = self.stored.val().msga_time.symbols;
            self.s3.d.next.checks.invalid_tdra_row = false;
        }
        self.s3.d.next.allocation = self.allocation.val();
        self.s3.d.next.mapping_type_b =
            self.type_b.val() | self.allocation.val().symbols.get_bit(7);
        if self.type_b.val()
            & ((self.s2.q.val().listed.list != List::Format)
                | !self.stored.val().format.repetition_type_b)
        {
            self.s3.d.next.allocation.symbols = 0.into();
        }

        comment!("Transform precoding [214 6.1.3].");
        self.precoder.next = PrecoderSetting::Absent;
        if self.kind.val().msga {
            self.precoder.next = self.stored.val().msga_time.transform_precoder;
        } else if self.kind.val().configured {
            self.precoder.next = self.stored.val().configuration.waveform.transform_precoder;
        } else if self.kind.val().full {
            self.precoder.next = self.stored.val().format.waveform.transform_precoder;
        }
        self.s3.d.next.transform_precoding = (self.precoder.val() == PrecoderSetting::Enabled)
            | ((self.precoder.val() == PrecoderSetting::Absent)
                & self.cell_wide.val().msg3_transform_precoder);

        comment!("The hopping mode [214 6.3.1, 6.3.2].");
        if !self.grant.val().hopping {
            self.s3.d.next.hopping = Hopping::None;
        } else if self.kind.val().msg3_repetition & (self.stored.val().msg3_repetitions.value != 1)
        {
            self.s3.d.next.hopping = Hopping::InterSlot;
        } else if self.kind.val().msg3 | self.kind.val().msga {
            self.s3.d.next.hopping = Hopping::IntraSlot;
        } else if self.kind.val().type1 | (self.kind.val().configured & !self.type_b.val()) {
            self.s3.d.next.hopping = self.stored.val().configuration.waveform.hopping;
        } else {
            self.s3.d.next.hopping = self.stored.val().format.waveform.hopping;
        }

        comment!("What the frequency domain field spans [214 6.1.2.2, 6.1.2.3; 213 8.3].");
        if self.kind.val().configured & self.kind.val().full {
            self.s3.d.next.frequency.groups = self.stored.val().configuration.groups;
        }
        if self.kind.val().type1 {
            self.s3.d.next.frequency.units = self.stored.val().bwp.size;
            self.s3.d.next.frequency.riv_bits = self.stored.val().bwp.riv_bits;
            self.s3.d.next.frequency.unit_log2 = 0.into();
        } else if self.kind.val().rar
            | self.kind.val().msga
            | (self.grant.val().search_space != SearchSpace::Ue)
        {
            self.s3.d.next.frequency.groups.allocation_type = AllocationType::Type1;
            self.s3.d.next.frequency.units = self.cell_wide.val().initial_size;
            self.s3.d.next.frequency.riv_bits = self.cell_wide.val().initial_riv_bits;
            self.s3.d.next.frequency.unit_log2 = 0.into();
        }

        comment!("The checks of a whole grant.");
        self.s3.d.next.checks.unknown_ue = !self.s2.q.val().listed.known
            | !(self.s2.q.val().listed.connected | self.kind.val().msg3 | self.kind.val().msga);
        self.s3.d.next.checks.unsupported_numerology = self.stored.val().bwp.unsupported_numerology;
        self.s3.d.next.checks.unsupported_interlace = self.stored.val().bwp.interlaced;
        self.s3.d.next.checks.invalid_rnti_type = self.s2.q.val().invalid_rnti_type
            | (!self.kind.val().rar
                & !self.kind.val().msga
                & (self.grant.val().rnti_type == RntiType::McsC)
                & !self.stored.val().format.has_mcs_c_rnti);
        self.s3.d.next.checks.invalid_configured_grant = self.kind.val().configured
            & (!self.grant.val().has_configuration
                | (self.stored.val().configuration.type1 != self.kind.val().type1)
                | self.grant.val().rv.any());
        self.s3.d.next.checks.invalid_msga = self.kind.val().msga
            & (!self.stored.val().msga_time.present
                | (self.grant.val().msga_slot.get_bits::<3>(0)
                    >= self.stored.val().msga_time.slots)
                | (self.grant.val().msga_time >= self.stored.val().msga_time.occasions_per_slot)
                | (self.grant.val().msga_frequency.get_bits::<4>(0)
                    >= self.stored.val().msga_frequency.occasions));

        self.pusch.next = self.s3.q.val();
    }
}
