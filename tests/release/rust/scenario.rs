//! The released items of `pusch-scenario`.

use std::fmt::{Debug, Display};
use std::path::Path;

use pusch_model as model;
use pusch_scenario::document::{MAX_ALIAS_NODES, MAX_DEPTH, Node, Value};
use pusch_scenario::rrc::{Dumps, MAX_MESSAGE_VALUES, Options};
use pusch_scenario::{Error, Location, MAX_INPUT_BYTES, Scenario, Source};

use super::{Auto, Data};

implements! { Error: Data, Display, std::error::Error }
functions! { Error =>
    location(&Error) -> &Location;
    field(&Error) -> &str;
    message(&Error) -> &str;
    in_key(Error, &str) -> Error;
    in_item(Error, usize) -> Error;
}

implements! { Location: Data, Default }
functions! { Location =>
    at_line(&Location, usize) -> Location;
    file(&Location) -> Option<&str>;
    line(&Location) -> Option<usize>;
}
fn location_new(file: impl Into<std::sync::Arc<str>>, line: usize) -> Location {
    Location::new(file, line)
}
fn location_error(this: &Location, message: impl Into<String>) -> Error {
    Location::error(this, message)
}

implements! { Scenario: Auto, Clone, Debug, Default, PartialEq }
fields! { Scenario =>
    cell: model::Cell, ues: Vec<model::Ue>, grants: Vec<model::Grant>, events: Vec<model::Event>,
}
functions! { Scenario =>
    new(model::Cell, Vec<model::Ue>, Vec<model::Grant>) -> Scenario;
    read(&Source) -> pusch_scenario::Result<Scenario>;
    read_over(&Source, Option<&Node>) -> pusch_scenario::Result<Scenario>;
    slots(&Scenario, model::SlotTime, model::SlotTime) -> Result<model::Slots, model::ConfigError>;
    to_yaml(&Scenario) -> String;
    to_json(&Scenario) -> String;
    json_schema() -> String;
}

implements! { Source: Auto, Clone, Debug }
functions! { Source =>
    from_bytes(&str, Vec<u8>) -> pusch_scenario::Result<Source>;
    name(&Source) -> &str;
    text(&Source) -> &str;
    at_line(&Source, usize) -> Location;
}
fn source_open(path: impl AsRef<Path>) -> pusch_scenario::Result<Source> {
    Source::open(path)
}
fn source_from_reader(name: &str, reader: impl std::io::Read) -> pusch_scenario::Result<Source> {
    Source::from_reader(name, reader)
}
fn source_new(name: &str, text: impl Into<String>) -> Source {
    Source::new(name, text)
}

implements! { Node: Auto, Clone, Debug, Default, PartialEq, From<Value> }
const _: fn(&serde_json::Value) -> Node = |json| Node::from(json);
fields! { Node => location: Location, value: Value }
functions! { Node =>
    to_yaml(&Node) -> String;
    to_json(&Node) -> String;
    new(Location, Value) -> Node;
    as_str(&Node) -> Option<&str>;
    items(&Node) -> &[Node];
    entries(&Node) -> &[(String, Node)];
    get<'a>(&'a Node, &str) -> Option<&'a Node>;
    without_setup(&Node) -> &Node;
    is_release(&Node) -> bool;
}
fn node_scalar(text: impl ToString) -> Node {
    Node::scalar(text)
}
fn node_string(text: impl ToString) -> Node {
    Node::string(text)
}
fn node_error(this: &Node, message: impl Into<String>) -> Error {
    Node::error(this, message)
}
fn node_expected(this: &Node, allowed: impl Display) -> Error {
    Node::expected(this, allowed)
}

implements! { Value: Auto, Clone, Debug, Default, PartialEq }
cases! { Value => Null, Scalar(a: String), List(a: Vec<Node>), Map(a: Vec<(String, Node)>) }

implements! { Dumps: Auto, Clone, Debug }
functions! { Dumps =>
    tree(&Dumps) -> &Node;
    notes(&Dumps) -> Vec<String>;
    scenario(&mut Dumps, &Source) -> pusch_scenario::Result<Scenario>;
    check(&Dumps) -> pusch_scenario::Result<()>;
}
fn dumps_read(
    sources: impl IntoIterator<Item = pusch_scenario::Result<impl std::borrow::Borrow<Source>>>,
    options: &Options,
) -> pusch_scenario::Result<Dumps> {
    Dumps::read(sources, options)
}

implements! { Options: Auto, Clone, Debug, Default }
fields! { Options => asn1_type: Option<String>, active_bwp: Option<u8>, python: std::ffi::OsString }

same_type! { pusch_scenario::Result<u8> = Result<u8, Error> }
constants! {
    MAX_INPUT_BYTES: u64 = 1_073_741_824,
    MAX_ALIAS_NODES: usize = 1_000_000,
    MAX_DEPTH: usize = 200,
    MAX_MESSAGE_VALUES: usize = 1_000_000,
}
functions! { pusch_scenario => kind_name(model::GrantKind) -> &'static str; }
functions! { pusch_scenario::document => parse(&Source) -> pusch_scenario::Result<Node>; }
