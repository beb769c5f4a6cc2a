//! How each log and protocol writes the [`Names`] of a UE.

use super::{Enumerations, integer_of};
use crate::document::{Node, Value};
use crate::rrc::identity::{Label, Names};

/// The names on the line that introduces a message.
pub(super) fn in_header(header: &str) -> Names {
    let number =
        |pattern: &regex::Regex| u32::from_str_radix(&pattern.captures(header)?[1], 16).ok();
    let rnti = number(pattern!(
        r"(?i)(?:^|[^\w-])(?:t?c[-_]?)?rnti[=: ]+0x([0-9a-f]+)"
    ));
    // Amarisoft's `DL 0001 01 DCCH-NR:`, srsRAN's `ue=1`, and an RNTI with no `0x`: nothing shows
    // whether that is decimal, but it tells UEs apart all the same.
    let label = number(pattern!(r"^\s*[DU]L +([0-9a-f]{4,8}) "))
        .or_else(|| number(pattern!(r"(?-u:\b)ue=([0-9]+)")))
        .or_else(|| {
            number(pattern!(
                r"(?i)(?:^|[^\w-])(?:t?c[-_]?)?rnti[=: ]+([0-9a-f]{1,5})(?-u:\b)"
            ))
        });
    Names {
        rnti: rnti.and_then(|rnti| rnti.try_into().ok()),
        label: label.map(Label::Log),
    }
}

/// The phone, of two in one device, that QCAT names some lines above a message.
pub(super) fn subscription(before: &str) -> Names {
    let found = pattern!(r"Subscription ID = ([0-9]+)").captures_iter(before);
    Names {
        rnti: None,
        label: found
            .last()
            .and_then(|id| id[1].parse().ok().map(Label::Log)),
    }
}

/// The ties in Amarisoft's lines `UL 0001 01 4601 10.19 PUSCH:`. A downlink line may have an
/// RA-RNTI or the SI-RNTI in that place.
pub(super) fn in_lines(text: &str) -> impl Iterator<Item = Names> {
    pattern!(r"(?m)^ *UL +([0-9a-f]{4,8}) +[0-9a-f]{2} +([0-9a-f]{4}) +[0-9.]+ PU[CS]CH:")
        .captures_iter(text)
        .map(|line| Names {
            rnti: u16::from_str_radix(&line[2], 16).ok(),
            label: u32::from_str_radix(&line[1], 16).ok().map(Label::Log),
        })
}

/// `tree` in parts that each concern one UE at most, with the names in each.
pub(super) fn parts(tree: Node, enumerations: Enumerations) -> Vec<(Node, Names)> {
    let mut fields = Fields::default();
    fields.gather(&tree, enumerations);
    if !fields.has_several_ues || is_f1ap_message(&tree) {
        return vec![(tree, fields.names())];
    }
    let inner = match tree.value {
        Value::List(items) => items,
        Value::Map(entries) => match <[_; 1]>::try_from(entries) {
            Ok([(_, only)]) => vec![only],
            Err(entries) => entries
                .into_iter()
                .map(|entry| Node::new(entry.1.location.clone(), Value::Map(vec![entry])))
                .collect(),
        },
        _ => Vec::new(),
    };
    inner
        .into_iter()
        .flat_map(|part| parts(part, enumerations))
        .collect()
}

fn is_f1ap_message(node: &Node) -> bool {
    node.entries()
        .iter()
        .any(|(name, _)| name == "procedureCode")
}

/// The first value of each field that names a UE. An F1AP message has the UE's own id before the
/// one that it had before a reestablishment [473 9.2.3.2].
#[derive(Default)]
struct Fields {
    rnti: Option<u32>,
    /// An RNTI that may be decimal or hexadecimal.
    doubtful_rnti: Option<u32>,
    capture: Option<u32>,
    cu: Option<u32>,
    du: Option<u32>,
    has_procedure: bool,
    has_several_ues: bool,
}

impl Fields {
    fn gather(&mut self, node: &Node, enumerations: Enumerations) {
        for item in node.items() {
            self.gather(item, enumerations);
        }
        for (name, inner) in node.entries() {
            let Some(text) = inner.as_str().or((name == "procedureCode").then_some("")) else {
                self.gather(inner, enumerations);
                continue;
            };
            let decimal = || integer_of(text.trim_end_matches(']'))?.try_into().ok();
            let is_plain = text.starts_with("0x") || enumerations == Enumerations::Indices;
            let (field, value) = match name.as_str() {
                "C-RNTI" | "C_RNTI" | "[RNTI" | "RNTI" => (&mut self.rnti, decimal()),
                "rnti" if is_plain => (&mut self.rnti, decimal()),
                "rnti" => (&mut self.doubtful_rnti, u32::from_str_radix(text, 16).ok()),
                "ueid" | "[UEId" | "[UE" => (&mut self.capture, decimal()),
                "GNB-CU-UE-F1AP-ID" | "GNB_CU_UE_F1AP_ID" => (&mut self.cu, decimal()),
                "GNB-DU-UE-F1AP-ID" | "GNB_DU_UE_F1AP_ID" => (&mut self.du, decimal()),
                "procedureCode" => {
                    self.has_several_ues |= std::mem::replace(&mut self.has_procedure, true);
                    continue;
                }
                _ => continue,
            };
            self.has_several_ues |= field.zip(value).is_some_and(|(first, new)| first != new);
            *field = field.or(value);
        }
    }

    fn names(&self) -> Names {
        let Self { cu, du, .. } = *self;
        Names {
            rnti: self.rnti.and_then(|rnti| rnti.try_into().ok()),
            label: (cu.or(du).map(|_| Label::F1 { cu, du }))
                .or(self.capture.map(Label::Capture))
                .or(self.doubtful_rnti.map(Label::Log)),
        }
    }
}
