//! Which of the stored settings apply to a PUSCH.

use super::classifier::{Classed, Classifier};
use super::contexts::Stored;
use super::frequency_span::FrequencySpan;
use super::grant_checker::GrantChecker;
use super::lists::Listed;
use super::own_fields::OwnFields;
use super::row_choice::RowChoice;
use super::{Class, Pusch};
use crate::blocks::parts::build;
use crate::layout::{CellSettings, GrantRecord, Hopping, PrecoderSetting};
use pusch_hdl::prelude::*;

/// Three clocks from a listed PUSCH to one with its settings. `stored` comes two clocks after `listed`.
#[derive(LogicBlock)]
pub(super) struct Settings {
    pub clock: Signal<In, Clock>,
    pub cell_wide: Signal<In, CellSettings>,
    pub listed: Signal<In, Listed>,
    pub stored: Signal<In, Stored>,
    pub pusch: Signal<Out, Pusch>,
    s3: DFF<Pusch>,
    grant: Signal<Local, GrantRecord>,
    kind: Signal<Local, Class>,
    precoder: Signal<Local, PrecoderSetting>,
    own: Signal<Local, Classed>,
    classifier: Classifier,
    own_fields: OwnFields,
    row_choice: RowChoice,
    frequency_span: FrequencySpan,
    grant_checker: GrantChecker,
}

impl Settings {
    pub fn new() -> Self {
        build! {
            row_choice: RowChoice::new(),
            ..clock, cell_wide, listed, stored, pusch, s3, grant, kind, precoder, own, classifier,
            own_fields, frequency_span, grant_checker
        }
    }
}

impl Logic for Settings {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module settings: classifies a grant, and picks the settings that apply to it");
        dff_setup!(self, clock, s3);
        clock!(self, clock, classifier, own_fields);

        comment!("Clocks 1 and 2: what follows from the grant alone.");
        self.classifier.listed.next = self.listed.val();
        self.own_fields.classed.next = self.classifier.classed.val();
        self.own.next = self.own_fields.own.val();

        comment!("Clock 3: the stored words are here.");
        self.grant.next = self.own.val().listed.request.grant;
        self.kind.next = self.own.val().class;
        self.s3.d.next.valid = self.own.val().listed.valid;
        self.s3.d.next.last = !self.own.val().listed.later.any();
        self.s3.d.next.index_in_row = self.own.val().listed.pusch;
        self.s3.d.next.grant = self.grant.val();
        self.s3.d.next.bundle_start = self.own.val().listed.request.start;
        self.s3.d.next.class = self.kind.val();
        self.s3.d.next.connected = self.own.val().listed.connected;
        self.s3.d.next.cell = self.cell_wide.val();
        self.s3.d.next.bwp = self.stored.val().bwp;
        self.s3.d.next.timing = self.stored.val().timing;
        self.s3.d.next.slots = self.stored.val().slots;
        self.s3.d.next.format = self.stored.val().format;
        self.s3.d.next.hop_list = self.stored.val().hop_list;
        self.s3.d.next.reports = self.stored.val().reports;
        self.s3.d.next.msga_time = self.stored.val().random_access.msga_time;
        self.s3.d.next.msga_frequency = self.stored.val().random_access.msga_frequency;
        self.s3.d.next.configuration = self.stored.val().configuration;
        self.s3.d.next.period = self.stored.val().period;
        self.s3.d.next.repetition = self.stored.val().repetition;
        self.s3.d.next.msg3_repetitions = 1.into();
        if self.kind.val().msg3_repetition {
            self.s3.d.next.msg3_repetitions =
                self.stored.val().random_access.msg3_repetitions.value;
            self.s3.d.next.grant.mcs = self.stored.val().random_access.msg3_mcs.value;
        }
        if self.kind.val().bundle & !self.own.val().listed.request.first_bundle {
            self.s3.d.next.slots.tdd_profile = self.stored.val().repetition.tdd_profile;
        }

        self.row_choice.own.next = self.own.val();
        self.row_choice.stored.next = self.stored.val();
        self.s3.d.next.allocation = self.row_choice.row.val().allocation;
        self.s3.d.next.k2_above_j = self.row_choice.row.val().k2_above_j;
        self.s3.d.next.mapping_type_b = self.row_choice.row.val().mapping_type_b;
        self.s3.d.next.repetition_type_b = self.row_choice.row.val().repetition_type_b;
        self.grant_checker.own.next = self.own.val();
        self.grant_checker.stored.next = self.stored.val();
        self.grant_checker.no_row.next = self.row_choice.row.val().invalid;
        self.s3.d.next.checks = self.grant_checker.checks.val();

        comment!("Transform precoding [214 6.1.3].");
        self.precoder.next = PrecoderSetting::Absent;
        if self.kind.val().msga {
            self.precoder.next = self.stored.val().random_access.msga_time.transform_precoder;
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
        } else if self.kind.val().msg3_repetition
            & (self.stored.val().random_access.msg3_repetitions.value != 1)
        {
            self.s3.d.next.hopping = Hopping::InterSlot;
        } else if self.kind.val().msg3 | self.kind.val().msga {
            self.s3.d.next.hopping = Hopping::IntraSlot;
        } else if self.kind.val().type1
            | (self.kind.val().configured & !self.row_choice.row.val().repetition_type_b)
        {
            self.s3.d.next.hopping = self.stored.val().configuration.waveform.hopping;
        } else {
            self.s3.d.next.hopping = self.stored.val().format.waveform.hopping;
        }

        self.frequency_span.own.next = self.own.val();
        self.frequency_span.stored.next = self.stored.val();
        self.frequency_span.cell_wide.next = self.cell_wide.val();
        self.s3.d.next.frequency = self.frequency_span.frequency.val();
        self.pusch.next = self.s3.q.val();
    }
}
