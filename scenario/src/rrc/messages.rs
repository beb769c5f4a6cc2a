//! Finds the RRC messages in a tree, whatever wraps them.

use super::forms::MALFORMED;
use super::tree::Tree;
use crate::document::{Node, Value};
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
    /// RRCSetup or RRCReestablishment: a connection starts afresh [331 5.3.3.4, 5.3.7.2].
    Setup(&'a Node),
    /// An RRCReconfiguration or RRCResume, whose content follows if it has any of interest.
    Reconfiguration,
    /// The master cell group that follows changes one that the UE has.
    Delta(&'a Node),
    /// `fullConfig`: the UE forgets its dedicated configuration.
    FullConfig(&'a Node),
    /// An OCTET STRING that the dump did not decode, and the type that it contains.
    Container(&'a Node, &'static str),
    /// Something that is left out, and why.
    Skipped(&'a Node, &'static str),
    /// Something that may hide a message but is not one, and the note that says so.
    Loss(&'a Node, &'static str),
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

/// What is left out: gaps, and configurations that are not, or not yet, those of the serving cell.
const LEFT_OUT: [(&str, &str); 7] = [
    (
        "mgrp",
        "measurement gaps are not read; give a `cancel` event for what the UE does not send in one",
    ),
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

const UNDECODED: &str = "an RRC message here is ciphered or was not decoded; if it configures a UE, \
    that is missed";

const FOLDED: &str = "the content of this message is not shown; expand every subtree";

const UNFINISHED: &str = "Wireshark stopped inside this message, which is malformed, ciphered or \
    cut short; if the rest of it configures a UE, that is missed";

const STRAY: &str =
    "this part of a configuration lies in no message that is known, and is not read";

/// The parts of a configuration that are read only through the message around them.
const PARTS: [&str; 8] = [
    "spcellconfigcommon",
    "spcellconfigdedicated",
    "uplinkconfig",
    "uplinkconfigcommon",
    "initialuplinkbwp",
    "puschconfig",
    "puschconfigcommon",
    "configuredgrantconfig",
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

/// Why what lies under the normalised `name` is not all there, if so.
fn loss(name: &str, node: &Node, parent: &Node) -> Option<&'static str> {
    let is_octets = node.as_str().is_some();
    match name {
        "rrccontainer"
        | "dutocurrccontainer"
        | "handovercommandmessage"
        | "signallingdata"
        | "dedicatedsysteminformationdelivery"
            if is_octets =>
        {
            Some(UNDECODED)
        }
        "sibmessage" if is_octets && parent.text("sIBtype") == Some("19") => {
            Some("this SIB19 was not decoded; give its hex in a file named x.SIB19-r17.hex")
        }
        "dldcchmessage" | "dlccchmessage" | "bcchdlschmessage" if node.at(MALFORMED).is_some() => {
            Some(UNFINISHED)
        }
        "dldcchmessage"
        | "dlccchmessage"
        | "bcchdlschmessage"
        | "rrcsetup"
        | "systeminformationblocktype1"
            if node.value == Value::Map(Vec::new()) =>
        {
            Some(FOLDED)
        }
        "c1" | "message" | "criticalextensions"
            if node
                .as_str()
                .is_some_and(|arm| arm == "c1" || arm.starts_with("rrc")) =>
        {
            Some(FOLDED)
        }
        _ if node.at(MALFORMED).is_some() && (name == "f1ap" || name == "f1appdu") => {
            Some(UNFINISHED)
        }
        _ if name.starts_with("[packetsizelimited")
            || name == "short"
                && node
                    .as_str()
                    .is_some_and(|text| text.starts_with("[Packet")) =>
        {
            Some("this frame was captured only in part, so a message in it may be lost")
        }
        _ => PARTS.contains(&name).then_some(STRAY),
    }
}

fn walk<'a>(node: &'a Node, found: &mut Vec<Message<'a>>) {
    if node.get("cellGroupId").is_some() || node.get("spCellConfig").is_some() {
        return found.push(Message::CellGroup(node));
    }
    if node.get("subCarrierSpacingCommon").is_some() && node.get("pdcch-ConfigSIB1").is_some() {
        return found.push(Message::Mib(node));
    }
    if let Some(group) = node.get("masterCellGroup") {
        let last = found
            .iter()
            .rfind(|message| !matches!(message, Message::Skipped(..)));
        match (node.get("fullConfig"), last) {
            (Some(_), _) => found.push(Message::FullConfig(group)),
            (None, Some(Message::Reconfiguration)) => found.push(Message::Delta(group)),
            (None, _) => {}
        }
    }
    for (name, inner) in node.entries() {
        let name = key::normalise(name);
        if let Some(remark) = loss(&name, inner, node) {
            found.push(Message::Loss(inner, remark));
        }
        match (
            name.as_str(),
            look_up(&LEFT_OUT, &name),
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
                found.push(Message::Setup(inner));
                walk(inner, found);
            }
            ("rrcreestablishment", ..) if inner.get("nextHopChainingCount").is_some() => {
                found.push(Message::Setup(inner));
            }
            ("rrcreconfiguration" | "rrcresume", ..)
                if inner.get("criticalExtensions").is_some() =>
            {
                found.push(Message::Reconfiguration);
                walk(inner, found);
            }
            _ => walk(inner, found),
        }
    }
    node.items().iter().for_each(|item| walk(item, found));
}
