//! Finds the RRC messages in a tree, whatever wraps them.

use super::tree::Tree;
use crate::document::Node;
use crate::key;

/// Something in a dump that bears on the configuration.
pub(super) enum Message<'a> {
    Mib(&'a Node),
    /// The `servingCellConfigCommon` of a SIB1, or one that stands on its own.
    Sib1(&'a Node),
    /// The `ntn-Config` of a SIB19.
    Sib19(&'a Node),
    CellGroup(&'a Node),
    /// A part of a `CellGroupConfig` on its own, and its path there.
    Fragment(&'a Node, &'static str),
    /// RRCSetup: a connection starts.
    Setup,
    /// `fullConfig`: the UE forgets its dedicated configuration.
    FullConfig,
    /// An OCTET STRING that the dump did not decode, and the type that it contains.
    Container(&'a Node, &'static str),
    /// Something that is left out, and why.
    Skipped(&'a Node, &'static str),
}

/// The fields of RRC, E-UTRA RRC and F1AP that contain a message, and its type.
const CONTAINERS: [(&str, &str); 8] = [
    ("mastercellgroup", "CellGroupConfig"),
    ("secondarycellgroup", "CellGroupConfig"),
    ("cellgroupconfig", "CellGroupConfig"),
    ("nrsecondarycellgroupconfig", "RRCReconfiguration"),
    ("dedicatedsib1delivery", "SIB1"),
    ("sib1message", "SIB1"),
    ("mibmessage", "MIB"),
    ("scgcellgroupconfig", "RRCReconfiguration"),
];

/// Configurations that are not, or not yet, those of the serving cell.
const OTHER_CELLS: [(&str, &str); 6] = [
    (
        "mrdcsecondarycellgroupconfig",
        "the secondary cell group of NR-DC is not read",
    ),
    (
        "conditionalreconfiguration",
        "conditional reconfigurations are not applied",
    ),
    (
        "ltmconfig",
        "the candidate cells of `ltm-Config` are not applied",
    ),
    ("ntnneighcellconfiglist", ""),
    ("ntnneighcellconfiglistext", ""),
    ("satswitchwithresync", ""),
];

pub(super) const COMMON: &str = "spCellConfig.reconfigurationWithSync.spCellConfigCommon";
pub(super) const DEDICATED: &str = "spCellConfig.spCellConfigDedicated";

/// The names under which people paste a part of a message.
const FRAGMENTS: [(&str, &str); 8] = [
    ("spcellconfig", "spCellConfig"),
    ("spcellconfigcommon", COMMON),
    ("servingcellconfigcommon", COMMON),
    ("servingcellconfigcommonsib", COMMON),
    ("spcellconfigdedicated", DEDICATED),
    ("servingcellconfig", DEDICATED),
    (
        "uplinkconfig",
        "spCellConfig.spCellConfigDedicated.uplinkConfig",
    ),
    (
        "puschconfig",
        "spCellConfig.spCellConfigDedicated.uplinkConfig.initialUplinkBWP.pusch-Config",
    ),
];

fn look_up(table: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    table
        .iter()
        .find(|(known, _)| *known == name)
        .map(|(_, value)| *value)
}

/// Whether a value of this name is read even with no message around it.
pub(super) fn is_fragment(name: &str) -> bool {
    look_up(&FRAGMENTS, &key::normalise(name)).is_some()
}

/// The messages in `tree`, in order.
pub(super) fn find(tree: &Node) -> Vec<Message<'_>> {
    let mut found = Vec::new();
    if let [(name, part)] = tree.entries()
        && let Some(path) = look_up(&FRAGMENTS, &key::normalise(name))
    {
        return vec![if path == COMMON {
            Message::Sib1(part)
        } else {
            Message::Fragment(part, path)
        }];
    }
    walk(tree, &mut found);
    found
}

/// Whether `tree` configures a cell or a UE, as a right guess of a type does.
pub(super) fn configures(tree: &Node) -> bool {
    find(tree).iter().any(|message| match message {
        Message::Mib(_) | Message::Sib1(_) | Message::Sib19(_) => true,
        Message::CellGroup(group) => group.at("spCellConfig").is_some(),
        _ => false,
    })
}

fn walk<'a>(node: &'a Node, found: &mut Vec<Message<'a>>) {
    if node.get("cellGroupId").is_some() || node.get("spCellConfig").is_some() {
        return found.push(Message::CellGroup(node));
    }
    if node.get("subCarrierSpacingCommon").is_some() && node.get("pdcch-ConfigSIB1").is_some() {
        return found.push(Message::Mib(node));
    }
    if node.get("masterCellGroup").is_some() && node.get("fullConfig").is_some() {
        found.push(Message::FullConfig);
    }
    for (name, inner) in node.entries() {
        let name = key::normalise(name);
        match (
            name.as_str(),
            look_up(&OTHER_CELLS, &name),
            look_up(&CONTAINERS, &name),
        ) {
            (_, Some(""), _) => {}
            (_, Some(reason), _) => found.push(Message::Skipped(inner, reason)),
            (_, _, Some(asn1_type)) if inner.as_str().is_some() => {
                found.push(Message::Container(inner, asn1_type))
            }
            ("servingcellconfigcommon", ..) => found.push(Message::Sib1(inner)),
            ("ntnconfig", ..) => found.push(Message::Sib19(inner)),
            ("rrcsetup", ..) if inner.get("masterCellGroup").is_some() => {
                found.push(Message::Setup);
                walk(inner, found);
            }
            _ => walk(inner, found),
        }
    }
    node.items().iter().for_each(|item| walk(item, found));
}
