//! The rank of a Type 1 configured grant, which RRC gives only through a table [212 7.3.1.1.2].

use crate::document::Node;
use crate::rrc::tree::Tree;

/// Runs of (rows, layers) in Tables 7.3.1.1.2-2 and -4. Each codebook subset is a prefix.
const FOUR_PORTS: &[(i64, i64)] = &[
    (4, 1),
    (6, 2),
    (1, 3),
    (1, 4),
    (8, 1),
    (8, 2),
    (2, 3),
    (2, 4),
    (16, 1),
    (8, 2),
    (4, 3),
    (2, 4),
];
const TWO_PORTS: &[(i64, i64)] = &[(2, 1), (1, 2), (4, 1), (2, 2)];

/// The layers of `grant` on the dedicated bandwidth part `bwp`, if the dump tells.
pub(super) fn of_configured_grant(grant: &Node, bwp: &Node) -> Option<i64> {
    let precoding = grant.number("precodingAndNumberOfLayers")?;
    let indicator = grant.number("srs-ResourceIndicator").unwrap_or(0);
    let Some(scheme) = bwp.text("pusch-Config.txConfig") else {
        return (precoding == 0).then_some(1);
    };
    let is_codebook = scheme == "codebook";
    if is_codebook && (precoding == 0 || bwp.number("pusch-Config.maxRank") == Some(1))
        || !is_codebook && indicator == 0
    {
        return Some(1);
    }
    let sets = bwp.list("srs-Config.srs-ResourceSetToAddModList");
    let ids = sets
        .iter()
        .find(|set| set.text("usage") == Some(scheme))?
        .list("srs-ResourceIdList");
    if !is_codebook {
        // Tables 7.3.1.1.2-28 to -31 list the subsets of the resources, the smaller first.
        let subsets: &[_] = match ids.len() {
            2 => &[(2, 1), (1, 2)],
            3 => &[(3, 1), (3, 2), (1, 3)],
            4 => &[(4, 1), (6, 2), (4, 3), (1, 4)],
            _ => &[],
        };
        return look_up(subsets, indicator);
    }
    if bwp.text("pusch-Config.ul-FullPowerTransmission-r16") == Some("fullpowerMode1") {
        return None;
    }
    let id = ids.get(usize::try_from(indicator).ok()?);
    let resources = bwp.list("srs-Config.srs-ResourceToAddModList");
    match resources
        .iter()
        .find(|resource| resource.at("srs-ResourceId") == id)?
        .text("nrofSRS-Ports")?
    {
        "ports4" => look_up(FOUR_PORTS, precoding),
        "ports2" => look_up(TWO_PORTS, precoding),
        _ => Some(1),
    }
}

fn look_up(runs: &[(i64, i64)], mut row: i64) -> Option<i64> {
    runs.iter().find_map(|&(rows, layers)| {
        row -= rows;
        (row < 0).then_some(layers)
    })
}
