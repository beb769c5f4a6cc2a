//! The rank of a Type 1 configured grant, which RRC gives only through a table [212 7.3.1.1.2].

use crate::document::Node;
use crate::key;
use crate::mapping::{integer, truth};

/// Runs of (rows, layers). The rows of each codebook subset, and of each L_max, come first.
type Table = &'static [(i64, u8)];

/// Table 7.3.1.1.2-2.
#[rustfmt::skip]
const FOUR_PORTS: Table = &[
    (4, 1), (6, 2), (1, 3), (1, 4), (8, 1), (8, 2), (2, 3), (2, 4), (16, 1), (8, 2), (4, 3), (2, 4),
];
/// Table 7.3.1.1.2-2A: `fullpowerMode1` with `maxRank` 2.
const FOUR_PORTS_MODE_1_RANK_2: Table = &[(4, 1), (6, 2), (1, 1), (1, 2), (11, 1), (7, 2)];
/// Table 7.3.1.1.2-2B: `fullpowerMode1` with `maxRank` 3 or 4.
#[rustfmt::skip]
const FOUR_PORTS_MODE_1: Table = &[
    (4, 1), (6, 2), (1, 3), (1, 4), (1, 1), (1, 2), (1, 3), (11, 1), (7, 2), (1, 3), (2, 4),
];
/// Table 7.3.1.1.2-4. Table -4A, for `fullpowerMode1`, is its first four rows.
const TWO_PORTS: Table = &[(2, 1), (1, 2), (4, 1), (2, 2)];
/// Tables 7.3.1.1.2-28 to -31, for two to four SRS resources: their subsets, the smaller first.
const SUBSETS: [Table; 3] = [
    &[(2, 1), (1, 2)],
    &[(3, 1), (3, 2), (1, 3)],
    &[(4, 1), (6, 2), (4, 3), (1, 4)],
];

/// What is said of a grant whose rank is not found.
pub(crate) const UNKNOWN: &str = "`txConfig`, `maxRank` and `srs-Config` do not tell this configured \
    grant's rank, so it is 1; give `layers` in the scenario";

/// The settings of a bandwidth part that pick the table, spelled as in a dump or a scenario.
#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    pub(crate) pusch_config: Option<&'a Node>,
    pub(crate) srs_config: Option<&'a Node>,
    pub(crate) msg3_transform_precoder: bool,
}

impl<'a> Settings<'a> {
    pub(crate) fn max_rank(&self) -> Option<i64> {
        number(self.pusch_config?, "maxRank")
    }

    /// The layers of `grant`, an `rrc-ConfiguredUplinkGrant` beside this `transformPrecoder`.
    pub(crate) fn layers(&self, grant: &Node, transform_precoder: Option<&Node>) -> Option<u8> {
        let precoding = number(grant, "precodingAndNumberOfLayers").unwrap_or(0);
        let indicator = number(grant, "srs-ResourceIndicator").unwrap_or(0);
        if self.is("txConfig", "nonCodebook") && indicator > 1 {
            let resources = self.resources("nonCodebook")?.len();
            return look_up(SUBSETS.get(resources.checked_sub(2)?)?, indicator);
        }
        // The grant's own setting, or else that of Msg3 [214 6.1.3].
        let is_precoded = transform_precoder
            .and_then(|setting| truth(setting.as_str()?))
            .unwrap_or(self.msg3_transform_precoder);
        // Tables -3, -3A, -5 and -5A have one layer only, and so have rows 0 and 1 of the others.
        if is_precoded || self.max_rank() == Some(1) || self.is("txConfig", "nonCodebook") {
            return Some(1);
        }
        let is_codebook = self.is("txConfig", "codebook") || self.max_rank().is_some();
        if precoding <= 1 {
            return (is_codebook || indicator <= 1).then_some(1);
        }
        let table = match self.ports(indicator)? {
            1 => return Some(1),
            2 => TWO_PORTS,
            _ if !self.is("ul-FullPowerTransmission", "fullpowerMode1") => FOUR_PORTS,
            _ if self.max_rank()? == 2 => FOUR_PORTS_MODE_1_RANK_2,
            _ => FOUR_PORTS_MODE_1,
        };
        look_up(table, precoding)
    }

    fn is(&self, field: &str, value: &str) -> bool {
        self.pusch_config
            .is_some_and(|config| has(config, field, value))
    }

    /// The identifiers of the resources in the first SRS resource set of this usage.
    fn resources(&self, usage: &str) -> Option<&'a [Node]> {
        let config = self.srs_config?;
        let lists = [
            "srs-ResourceSetToAddModList",
            "srs-ResourceSetToAddModListDCI-0-2",
        ];
        let mut sets = lists
            .iter()
            .filter_map(|list| config.get(list))
            .flat_map(Node::items);
        Some(
            sets.find(|set| has(set, "usage", usage))?
                .get("srs-ResourceIdList")?
                .items(),
        )
    }

    /// The ports of the codebook resource that the SRI picks (Tables 7.3.1.1.2-32 to -32B).
    fn ports(&self, indicator: i64) -> Option<u8> {
        let id = self
            .resources("codebook")?
            .get(usize::try_from(indicator).ok()?)?;
        let id = integer(id.as_str()?)?;
        let resources = self.srs_config?.get("srs-ResourceToAddModList")?.items();
        let resource = resources
            .iter()
            .find(|resource| number(resource, "srs-ResourceId") == Some(id))?;
        let ports = resource.get("nrofSRS-Ports")?.as_str()?;
        let count = ports.trim_start_matches(char::is_alphabetic).parse().ok();
        count.filter(|count| [1, 2, 4].contains(count))
    }
}

fn number(parent: &Node, field: &str) -> Option<i64> {
    integer(parent.get(field)?.as_str()?)
}

fn has(parent: &Node, field: &str, value: &str) -> bool {
    let text = parent.get(field).and_then(Node::as_str);
    text.is_some_and(|text| key::same(text, value))
}

/// The layers in `row`, unless it is reserved.
fn look_up(runs: Table, mut row: i64) -> Option<u8> {
    runs.iter().find_map(|&(rows, layers)| {
        row -= rows;
        (row < 0).then_some(layers)
    })
}
