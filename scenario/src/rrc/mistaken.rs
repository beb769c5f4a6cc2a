//! What to say of a dump that was given in place of a scenario.

use super::forms::hex::HexFile;
use super::forms::{oai, srsran};
use crate::text::Binary;
use crate::{Error, Location, Source};

/// The error for `source` as a scenario, if it has none of a scenario's keys and looks like a dump.
pub(crate) fn for_a_scenario(source: &Source) -> Option<Error> {
    let (file, text) = (source.at_line(0), source.text());
    let has_keys = pattern!(r#"(?m)(?:^\{? *|")(?:cell|ues|grants|events)"? *:"#).is_match(text);
    let logged =
        pattern!(r"(?m)^[^#\n]{0,60}(?:[0-9]{2}:[0-9]{2}:[0-9]{2}|\[(?:NR_)?(?:PHY|MAC|RRC) *\])");
    let message = pattern!(r"[cC]ellGroup|[cC]ellConfig|rrcSetup|rrcReconfiguration|ConfigSIB1");
    let kind = match source.binary() {
        Some(Binary::Capture(_)) => "a packet capture",
        Some(Binary::Other(_)) => "a binary file",
        None if has_keys => return None,
        None if pattern!("nr-rrc|NR Radio Resource").is_match(text) => "an RRC dump",
        None if logged.is_match(text) => "a log",
        None if oai::is_in(text) || srsran::is_in(text) => "a gNB's configuration file",
        None if message.is_match(text) => "an RRC dump",
        None if text.trim().len() >= 6 && HexFile::new(&file, text).is_some() => "a dump in hex",
        None => return None,
    };
    Some(misplaced(&file, &format!("{kind}, not a scenario")))
}

/// The error for a `file` that is `what`, with the commands that take such a file.
pub(crate) fn misplaced(file: &Location, what: &str) -> Error {
    let name = file.file().filter(|name| *name != "<stdin>").unwrap_or("-");
    file.error(format!(
        "is {what}; `pusch config --rrc {name}` prints the cell and UEs in it, and \
         `pusch resolve grants.yaml --rrc {name}` resolves a scenario's grants against them"
    ))
}
