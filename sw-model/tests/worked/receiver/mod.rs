//! Receiver parameters.
//!
//! The usual grant here is in slot 10.1, with DM-RS on symbols 2, 7 and 11. Its other 11 symbols
//! have 11 · 120 = 1320 resource elements of QPSK. Its 1800 bits and their CRC make one code block
//! of base graph 2, with Zc = 192 and K = 1920.

mod grid;
mod ldpc;
mod ptrs;
mod seeds;
mod slots;
mod uci;

use crate::setup::*;
use pusch_model::receiver::*;

const CELL_ID: u16 = 7;
const CS_RNTI: u16 = 0x5000;

fn usual() -> Setup {
    Setup::paired().and(|s| (s.cell.phys_cell_id, s.ue.cs_rnti) = (Some(CELL_ID), Some(CS_RNTI)))
}

impl Setup {
    fn receiving(&self) -> Resolver {
        self.resolver().with_receiver().unwrap()
    }

    fn uci(&self, ack: u16, csi1: u16, csi2: u16) -> Self {
        self.dci(|g| g.uci = UciBits::new(ack, csi1, csi2))
    }

    /// With a change to the reference signals of both mapping types.
    fn signals(&self, change: impl Fn(&mut ReferenceSignals)) -> Self {
        self.config(|c| c.dci0_1.signals.iter_mut().for_each(change))
    }

    fn precoded(&self) -> Self {
        self.config(|c| c.transform_precoder = Some(true))
    }

    /// The parameters of each occasion that is sent, when `earlier` grants have come before.
    #[track_caller]
    fn receivers_after(&self, earlier: &[Grant]) -> Vec<Receiver> {
        let mut resolver = self.receiving();
        for grant in earlier {
            resolver.resolve(grant).first().unwrap();
        }
        let all = resolver.resolve(&self.grant).iter();
        all.flat_map(|pusch| pusch.unwrap().receivers.iter().flatten())
            .map(|own| own.unwrap())
            .collect()
    }

    #[track_caller]
    fn receivers(&self) -> Vec<Receiver> {
        self.receivers_after(&[])
    }

    #[track_caller]
    fn receiver(&self) -> Receiver {
        self.receivers()[0]
    }

    /// Why the first occasion has no parameters.
    #[track_caller]
    fn lack(&self) -> ErrorCode {
        let mut resolver = self.receiving();
        let pusch = resolver.resolve(&self.grant).first().unwrap();
        pusch.receivers[0].unwrap().unwrap_err().code
    }

    #[track_caller]
    fn grid(&self) -> Grid {
        Grid::new(&self.block(), &self.first(), &self.receiver()).unwrap()
    }
}

#[test]
fn parameters_are_there_only_on_request_and_change_nothing_else() {
    let setup = usual().uci(4, 20, 0).type_a(1, 0, 14, 4);
    let plain = setup.pusch();
    let mut asked = setup
        .receiving()
        .resolve(&setup.grant)
        .to_vec()
        .remove(0)
        .unwrap();
    assert_eq!((plain.receivers.len(), asked.receivers.len()), (0, 4));
    asked.receivers.clear();
    assert_eq!(asked, plain);
}

#[test]
fn a_setting_that_only_a_receiver_needs_fails_only_a_receiver() {
    let cases: [(Change<Setup>, &str); 4] = [
        (|s| s.cell.phys_cell_id = None, "cell.physCellId"),
        (
            |s| s.ue.pusch_config.data_scrambling_identity = Some(1024),
            "ues[0].pusch-Config.dataScramblingIdentityPUSCH",
        ),
        (
            |s| {
                let reserved = with(&BetaOffsets::default(), |set| set.csi1[1] = 19);
                s.ue.pusch_config.dci0_1.uci.beta_offsets = BetaChoice::SemiStatic(reserved);
            },
            "ues[0].pusch-Config.uci-OnPUSCH.betaOffsets.semiStatic.betaOffsetCSI-Part1-Index2",
        ),
        (
            |s| {
                let falling = with(&PtrsConfig::default(), |p| {
                    p.time_density = Some([9, 5, 20])
                });
                s.ue.pusch_config.dci0_2.signals[1].ptrs = Some(falling);
            },
            "ues[0].pusch-Config.dmrs-UplinkForPUSCH-MappingTypeB-DCI-0-2.phaseTrackingRS.timeDensity",
        ),
    ];
    for (change, field) in cases {
        let setup = usual().and(change);
        assert_eq!(setup.tbs(), 1800);
        assert_eq!(setup.resolver().with_receiver().unwrap_err().field, field);
    }
}

#[test]
fn each_hop_has_its_symbols_and_prbs() {
    let hops = |setup: &Setup| -> Vec<(Vec<u8>, Vec<u16>)> {
        let place = setup.receiver().place;
        let hop = |hop: &Hop| (ones(hop.symbols), hop.prbs.iter().collect());
        place.hops().map(hop).collect()
    };
    // 7 symbols hop after ⌊7/2⌋ = 3, by 20 PRBs.
    let hopping = usual().type_a(1, 2, 7, 1).hopping(HoppingMode::IntraSlot);
    assert_eq!(
        hops(&hopping.dci(|g| g.frequency = prbs(11, 2))),
        [
            (vec![2, 3, 4], vec![11, 12]),
            (vec![5, 6, 7, 8], vec![31, 32])
        ]
    );
    // 52 PRBs from common RB 3 have ⌈55/4⌉ = 14 groups. The first has 1 PRB and the last 3.
    let groups = usual()
        .and(|s| s.cell.initial_uplink_bwp.start = 3)
        .config(|c| c.dci0_1.resource_allocation = ResourceAllocation::Type0)
        .dci(|g| g.frequency = Frequency::Field(0b10_1000_0000_0001));
    assert_eq!(hops(&groups)[0].1, [0, 5, 6, 7, 8, 49, 50, 51]);
    // Interlace 0 of ten has common RBs 10, 20 and so on.
    let interlaced = groups
        .and(|s| s.cell.use_interlace = true)
        .dci(|g| g.frequency = Frequency::Field(0));
    assert_eq!(hops(&interlaced)[0].1, [7, 17, 27, 37, 47]);
    let bytes = PrbSet::contiguous(30, 4).to_bytes();
    assert_eq!((bytes[3], bytes[4]), (0xc0, 0x03));
}

#[test]
fn each_rule_is_explained() {
    let setup = usual()
        .uci(4, 0, 0)
        .signals(|s| s.ptrs = Some(PtrsConfig::default()));
    let steps = setup.receiving().explain(&setup.grant).0;
    let clauses: Vec<_> = steps
        .iter()
        .filter(|step| step.stage == "receiver")
        .map(|step| step.clause)
        .collect();
    for clause in [
        "211 6.3.1.1",
        "211 6.4.1.1.1.1",
        "214 6.2.3.1",
        "211 6.4.1.2.2",
        "212 5.2.2",
        "212 5.4.2.1",
        "212 6.3.2.4",
        "321 5.4.2.1",
    ] {
        assert!(
            clauses.contains(&format!("TS 38.{clause}").as_str()),
            "{clause}"
        );
    }
}
