//! Dumps of real networks, in `$PUSCH_SHARED_DIR/rrc-samples`, against the values listed with them.

use std::collections::BTreeSet;
use std::path::Path;

use super::*;

/// The start of each file's name, and what it holds. A BWP is start/size/spacing, a TDD pattern is
/// its period and four counts, and a TDRA row is k2/mapping/SLIV.
#[rustfmt::skip]
const SAMPLES: [(&str, &str); 17] = [
    ("srsran-n3", "bwp 0/106/kHz15; common 4/A/27; A default; tp disabled"),
    ("oai-n78-nsa", "bwp 41/24/kHz30; active 0/106/kHz30; tdd ms5/7/6/2/4; common 2/B/55 2/B/69 7/B/52; \
        own 2/B/55 2/B/69 7/B/52; B default; tp disabled; position pos2"),
    ("osc-odu", "dedicated 4/A/66 5/A/66; A pos0; tp disabled"),
    ("qcat-n41-", QCAT),
    ("qcat-n41.", QCAT),
    ("wireshark-n78", "bwp 0/273/kHz30; tdd ms2p5/3/10/1/2; then ms2p5/2/10/2/2; \
        common 1/A/27 2/A/27 3/A/27 4/A/27 5/A/27; position pos2"),
    ("wireshark-oai", "bwp 0/106/kHz30; tdd ms5/7/6/2/4; common 6/B/41 6/B/38; position pos2"),
    ("tshark-n78-1", "bwp 84/48/kHz30; tdd ms2p5/3/10/1/2; common 1/B/27 2/B/27 4/B/27 6/B/27 7/B/27 8/B/27 1/B/41 4/B/41"),
    ("tshark-n78-2", "dedicated 4/B/27 6/B/27 7/B/27 8/B/27; A pos1; B pos1; tp disabled"),
    ("live-n78-1", "position pos2"),
    ("live-n78-2", "bwp 0/273/kHz30; tdd ms2p5/3/10/1/2; common 1/B/27 3/B/27 4/B/27 6/B/27 7/B/27 8/B/27"),
    ("live-n78-3", "dedicated 3/B/27 4/B/27 6/B/27 7/B/27 8/B/27; A pos1; B pos1; tp disabled"),
    ("live-n78-4", "active 0/273/kHz30; own 1/B/27 3/B/27 4/B/27 6/B/27 7/B/27 8/B/27; \
        dedicated 3/B/27 4/B/27 6/B/27 7/B/27 8/B/27; A pos1/len2; B pos1/len2; mcs qam256; mcs-tp qam256; tp disabled"),
    ("oai-phytest", "bwp 84/50/kHz30; active 0/217/kHz30; tdd ms5/2/1/7/7; common 2/B/55 2/B/69; own 2/B/55 2/B/69; \
        B default; tp disabled; msg3 enabled; position pos2"),
    ("oai-gnb-n254", "bwp 0/25/kHz15; position pos2; koffset 40; harq n32"),
    ("srsran-gnb-n78", "bwp 0/273/kHz30; tdd ms5/7/6/2/4"),
    ("srsran-geo", "koffset 150"),
];

const QCAT: &str = "bwp 0/273/kHz30; tdd ms5/7/6/2/4; \
    common 1/A/27 2/A/27 3/A/27 4/A/27 5/A/27 6/A/27 7/A/27 2/A/55 3/A/55 4/A/55 5/A/55 9/A/27; \
    dedicated 1/A/27 2/A/27 3/A/27 4/A/27 5/A/27 6/A/27 7/A/27 2/A/55 3/A/55 4/A/55 5/A/55 9/A/27; A pos0; position pos2";

const FIELDS: [(&str, &str); 16] = [
    ("bwp", "cell initialUplinkBWP"),
    ("active", "ues uplinkBWP"),
    ("tdd", "cell tdd-UL-DL-ConfigurationCommon pattern1"),
    ("then", "cell tdd-UL-DL-ConfigurationCommon pattern2"),
    (
        "common",
        "cell pusch-ConfigCommon pusch-TimeDomainAllocationList",
    ),
    (
        "own",
        "ues pusch-ConfigCommon pusch-TimeDomainAllocationList",
    ),
    (
        "dedicated",
        "ues pusch-Config pusch-TimeDomainAllocationList",
    ),
    ("A", "ues pusch-Config dmrs-UplinkForPUSCH-MappingTypeA"),
    ("B", "ues pusch-Config dmrs-UplinkForPUSCH-MappingTypeB"),
    ("mcs", "ues pusch-Config mcs-Table"),
    ("mcs-tp", "ues pusch-Config mcs-TableTransformPrecoder"),
    ("tp", "ues pusch-Config transformPrecoder"),
    ("msg3", "cell msg3-transformPrecoder"),
    ("position", "cell dmrs-TypeA-Position"),
    ("koffset", "cell cellSpecificKoffset"),
    (
        "harq",
        "ues pusch-ServingCellConfig nrofHARQ-ProcessesForPUSCH",
    ),
];

fn brief(node: &Node) -> String {
    let values: Vec<_> = node
        .entries()
        .iter()
        .filter_map(|(_, value)| value.as_str())
        .collect();
    match (node.as_str(), node.items(), &values[..]) {
        (Some(text), ..) => text.to_owned(),
        (_, [], []) => "default".to_owned(),
        (_, [], _) => values.join("/").replace("type", ""),
        (_, rows, _) => rows.iter().map(brief).collect::<Vec<_>>().join(" "),
    }
}

fn summary(tree: &Node) -> String {
    let found = FIELDS.iter().filter_map(|(label, path)| {
        let node = path.split(' ').try_fold(tree, |node, key| {
            node.items().first().unwrap_or(node).get(key)
        })?;
        Some(format!("{label} {}", brief(node)))
    });
    found.collect::<Vec<_>>().join("; ")
}

#[test]
#[ignore = "needs the dumps in PUSCH_SHARED_DIR, and pycrate"]
fn every_sample_gives_its_listed_values() {
    let folder = std::env::var_os("PUSCH_SHARED_DIR").expect("PUSCH_SHARED_DIR is set");
    let files = std::fs::read_dir(Path::new(&folder).join("rrc-samples")).unwrap();
    let paths: BTreeSet<_> = files
        .map(|file| file.unwrap().path())
        .filter(|path| !path.ends_with("README.md"))
        .collect();
    assert_eq!(paths.len(), SAMPLES.len());
    for path in paths {
        let name = path.file_name().unwrap().to_str().unwrap();
        let (_, expected) = SAMPLES
            .iter()
            .find(|(start, _)| name.starts_with(start))
            .unwrap();
        let options = if name.ends_with(".hex") {
            with_codec()
        } else {
            without_codec()
        };
        let mut dumps = Dumps::read([Source::open(&path)], &options).unwrap();
        assert_eq!(summary(dumps.tree()), *expected, "{name}");
        let rest = if expected.contains("bwp") {
            ""
        } else {
            "cell: {initialUplinkBWP: {size: 273, subcarrierSpacing: kHz30}}"
        };
        assert_eq!(
            over(&mut dumps, &format!("{rest}\nues: [{{rnti: 1}}]")).ues[0].rnti,
            1,
            "{name}"
        );
    }
}
