//! The cell, UE and grant that each example starts from.

pub use pusch_model::ErrorCode::*;
pub use pusch_model::GrantKind::*;
pub use pusch_model::InvalidSymbolPattern;
pub use pusch_model::MappingType::{A, B};
pub use pusch_model::SubcarrierSpacing::*;
pub use pusch_model::*;

pub const RNTI: u16 = 0x4601;

/// An edit that a table of cases can hold.
pub type Change<T> = fn(&mut T);

/// A changed copy.
pub fn with<T: Clone>(value: &T, change: impl FnOnce(&mut T)) -> T {
    let mut copy = value.clone();
    change(&mut copy);
    copy
}

pub fn allocation(mapping: MappingType, start: u8, length: u8) -> TdraAllocation {
    TdraAllocation::type_a(mapping, encode_sliv(start, length).unwrap())
}

pub fn list(k2: u8, mapping: MappingType, start: u8, length: u8) -> Vec<TdraRow> {
    vec![TdraRow::new(Some(k2), allocation(mapping, start, length))]
}

pub fn prbs(start: u16, count: u16) -> Frequency {
    Frequency::Prbs {
        start,
        count,
        hop_index: 0,
    }
}

pub fn bits(text: &str) -> Vec<bool> {
    text.bytes().map(|bit| bit == b'1').collect()
}

/// The numbers of the bits that are set.
pub fn ones(mask: u16) -> Vec<u8> {
    (0..16).filter(|bit| mask >> bit & 1 == 1).collect()
}

#[derive(Clone)]
pub struct Setup {
    pub cell: Cell,
    pub ue: Ue,
    pub grant: Grant,
}

impl Setup {
    /// 52 PRBs at 15 kHz, and DCI 0_1 in slot 10.0 for PRBs 0 to 9 at MCS 9.
    pub fn paired() -> Self {
        let grant = with(&Grant::new(Dci0_1, RNTI, 10, 0), |g| {
            (g.frequency, g.mcs) = (prbs(0, 10), 9)
        });
        Self {
            cell: Cell::default(),
            ue: Ue::new(RNTI),
            grant,
        }
    }

    /// The same with 51 PRBs at 30 kHz. Of every five slots, 0 to 2 are downlink; 3 has downlink
    /// symbols 0 to 5, flexible 6 to 9 and uplink 10 to 13; and 4 is uplink.
    pub fn unpaired() -> Self {
        with(&Self::paired(), |s| {
            s.cell.initial_uplink_bwp = Bwp::new(0, 51, KHz30);
            s.cell.tdd = Some(TddCommon::new(KHz30, TddPattern::new(2500, (3, 6), (1, 4))));
        })
    }

    pub fn and(&self, change: impl FnOnce(&mut Self)) -> Self {
        with(self, change)
    }

    /// With a change to `pusch-Config`.
    pub fn config(&self, change: impl FnOnce(&mut PuschConfig)) -> Self {
        self.and(|s| change(&mut s.ue.pusch_config))
    }

    /// With a change to the grant.
    pub fn dci(&self, change: impl FnOnce(&mut Grant)) -> Self {
        self.and(|s| change(&mut s.grant))
    }

    /// With one row for DCI 0_1, of mapping type B and `k` repetitions of Type A.
    pub fn type_a(&self, k2: u8, start: u8, length: u8, k: u8) -> Self {
        let entry = with(&allocation(B, start, length), |entry| {
            entry.repetitions = Some(k)
        });
        self.config(|c| c.dci0_1.tdra_list = vec![TdraRow::new(Some(k2), entry)])
    }

    /// With that row's blocks spread over `n` slots.
    pub fn over_slots(&self, n: u8) -> Self {
        self.config(|c| c.dci0_1.tdra_list[0].allocations[0].slots_tboms = Some(n))
    }

    /// With one row for DCI 0_1, of `k` repetitions of Type B.
    pub fn type_b(&self, k2: u8, start: u8, length: u8, k: u8) -> Self {
        self.config(|c| {
            c.dci0_1.repetition_type = RepetitionType::B;
            c.dci0_1.tdra_list = vec![TdraRow::new(
                Some(k2),
                TdraAllocation::type_b(start, length, k),
            )];
        })
    }

    /// With the indicator for two SRS resource sets.
    pub fn two_sets(&self, indicator: u8, pattern: Option<MappingPattern>) -> Self {
        self.config(|c| (c.dci0_1.two_srs_resource_sets, c.mapping_pattern) = (true, pattern))
            .dci(|g| g.srs_resource_set = indicator)
    }

    /// With DCI 0_1 hopping by 20 PRBs.
    pub fn hopping(&self, mode: HoppingMode) -> Self {
        self.dci(|g| g.hopping = true).config(|c| {
            (c.dci0_1.hopping_type_a, c.dci0_1.hopping_type_b) = (Some(mode), Some(mode));
            c.dci0_1.hopping_offsets = vec![20];
        })
    }

    /// With a configured grant of Type 2, which the DCI activates.
    pub fn activating(&self, change: impl FnOnce(&mut ConfiguredGrant)) -> Self {
        self.and(|s| {
            s.ue.configured_grants = vec![with(&ConfiguredGrant::default(), change)];
            s.grant.rnti_type = RntiType::Cs;
        })
    }

    /// With a half-duplex UE and one block at 15 kHz, on symbols 2 to 5 of every fifth slot.
    pub fn half_duplex(&self) -> Self {
        self.and(|s| (s.ue.half_duplex, s.cell.ssb) = (true, Some(Ssb::new(SsbCase::A, 1, 5))))
    }

    pub fn resolver(&self) -> Resolver {
        Resolver::new(&self.cell, std::slice::from_ref(&self.ue)).unwrap()
    }

    pub fn results(&self) -> Vec<Result<Pusch, Error>> {
        self.resolver().resolve(&self.grant).to_vec()
    }

    #[track_caller]
    pub fn pusch(&self) -> Pusch {
        self.results().remove(0).unwrap()
    }

    #[track_caller]
    pub fn refusal(&self) -> ErrorCode {
        self.results().remove(0).unwrap_err().code
    }

    #[track_caller]
    pub fn block(&self) -> Block {
        self.pusch().block
    }

    #[track_caller]
    pub fn tbs(&self) -> u32 {
        self.block().size.unwrap().tbs
    }

    /// The first occasion.
    #[track_caller]
    pub fn first(&self) -> Occasion {
        self.pusch().occasions[0]
    }

    /// One field of each occasion.
    #[track_caller]
    pub fn each<T>(&self, field: impl Fn(&Occasion) -> T) -> Vec<T> {
        self.pusch().occasions.iter().map(field).collect()
    }

    /// The occasions as `SFN.SLOT S+L`, each with the reason if it is omitted.
    #[track_caller]
    pub fn times(&self) -> String {
        self.each(time).join(", ")
    }

    #[track_caller]
    pub fn warnings(&self) -> Vec<WarningCode> {
        self.pusch()
            .warnings
            .iter()
            .map(|warning| warning.code)
            .collect()
    }
}

pub fn time(occasion: &Occasion) -> String {
    let Occasion {
        sfn,
        slot,
        start,
        length,
        omitted,
        ..
    } = occasion;
    let reason = omitted
        .map(|reason| format!(" {}", reason.name()))
        .unwrap_or_default();
    format!("{sfn}.{slot} {start}+{length}{reason}")
}
