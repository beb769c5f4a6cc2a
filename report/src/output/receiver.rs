//! The receiver parameters of an occasion, named once for the table, JSON Lines, CSV and `compare`.

use std::io::{self, Write};

use pusch_model::receiver::{DmrsSequence, Hop, PtrsPattern, PtrsPort, UciPart};
use pusch_model::{Block, Error, Occasion, Pusch, Receiver, Reception, SlotReport, Transmission};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::lines::json_error;
use super::table::span;
use super::{Field, Value};

/// The key of the object in JSON Lines.
pub const KEY: &str = "receiver";
/// The column that says why an occasion has no parameters.
pub const ERROR: &str = "receiver_error";

/// An occasion with its parameters, or why it has none.
#[derive(Clone, Copy)]
pub struct Shown<'a> {
    pub block: &'a Block,
    pub occasion: &'a Occasion,
    pub receiver: Result<&'a Receiver, &'a Error>,
}

/// `None` unless the occasion is sent and its parameters were asked for.
pub fn of_occasion(pusch: &Pusch, index: usize) -> Option<Shown<'_>> {
    Some(Shown {
        receiver: pusch.receivers.get(index)?.as_ref()?.as_ref(),
        block: &pusch.block,
        occasion: pusch.occasions.get(index)?,
    })
}

/// The same for an entry of a slot's list.
pub fn of_transmission<'a>(sent: &'a Transmission, reception: &'a Reception) -> Option<Shown<'a>> {
    Some(Shown {
        receiver: reception.as_ref()?.as_ref(),
        block: &sent.block,
        occasion: &sent.occasion,
    })
}

/// The transmissions of a slot that take place.
pub fn sent(report: &SlotReport) -> impl Iterator<Item = (&Transmission, &Reception)> {
    let receptions = report.receivers.iter().chain(std::iter::repeat(&None));
    let all = report.transmissions.iter().zip(receptions);
    all.filter(|(listed, _)| listed.occasion.omitted.is_none())
}

fn list<T: Into<u32>>(numbers: impl IntoIterator<Item = T>) -> Value {
    Value::List(numbers.into_iter().map(Into::into).collect())
}

/// The PRBs of a hop as runs, such as `0-3 8-11`.
fn runs(hop: Hop) -> Value {
    let prbs: Vec<u16> = hop.prbs.iter().collect();
    let runs = prbs.chunk_by(|prb, next| prb + 1 == *next);
    Value::Text(Vec::from_iter(runs.map(|run| span(run[0], run.len() as u16))).join(" "))
}

fn place(receiver: &Receiver) -> Vec<Field> {
    let (place, second) = (&receiver.place, receiver.place.second_hop);
    vec![
        ("bwp_start", place.bwp_start.into()),
        ("bwp_size", place.bwp_size.into()),
        ("numerology", place.scs.mu().into()),
        ("extended_cp", place.extended_cp.into()),
        ("hop1_prbs", runs(place.first_hop)),
        ("hop2_prbs", second.map(runs).into()),
        (
            "hop2_symbol",
            second.map(|hop| hop.symbols.trailing_zeros()).into(),
        ),
    ]
}

fn scrambling(receiver: &Receiver) -> Vec<Field> {
    let own = receiver.scrambling;
    vec![
        ("n_rnti", own.rnti.into()),
        ("n_id", own.identity.into()),
        ("c_init_data", own.c_init.into()),
    ]
}

fn dmrs(block: &Block, occasion: &Occasion, receiver: &Receiver) -> Vec<Field> {
    let (own, count) = (&receiver.dmrs, occasion.dmrs.count_ones() as usize);
    let (name, has_seed, has_group) = match own.sequence {
        DmrsSequence::PseudoRandom => ("pseudo_random", true, false),
        DmrsSequence::LowPaprType1 => ("low_papr1", false, true),
        _ => ("low_papr2", true, true),
    };
    let each = |numbers: [u32; 4]| numbers.into_iter().take(count);
    let seeds = || list(each(own.own_c_init(block.dmrs_type)));
    let all_seeds = || {
        list(
            own.c_init
                .into_iter()
                .take(block.cdm_groups.into())
                .flat_map(each),
        )
    };
    vec![
        ("dmrs_sequence", name.into()),
        ("ports", Value::Set(own.ports)),
        ("dmrs_n_scid", has_seed.then_some(own.n_scid).into()),
        ("dmrs_id", has_seed.then(|| own.scrambling_id()).into()),
        ("c_init_dmrs", has_seed.then(seeds).into()),
        (
            "c_init_by_cdm_group",
            own.by_cdm_group.then(all_seeds).into(),
        ),
        ("n_id_rs", has_group.then_some(own.pusch_identity).into()),
        (
            "sequence_hopping",
            has_group.then(|| own.hopping.name()).into(),
        ),
        (
            "u",
            has_group.then(|| list(each(own.u.map(u32::from)))).into(),
        ),
        (
            "v",
            has_group.then(|| list(each(own.v.map(u32::from)))).into(),
        ),
    ]
}

fn ptrs(receiver: &Receiver) -> Vec<Field> {
    let (subcarriers, samples) = match receiver.ptrs.map(|own| own.pattern) {
        Some(PtrsPattern::Subcarriers {
            frequency_density,
            first_prb,
            ports,
            power,
        }) => (Some((frequency_density, first_prb, ports, power)), None),
        Some(PtrsPattern::Samples {
            groups,
            samples,
            c_init,
        }) => (None, Some((groups, samples, c_init))),
        None => (None, None),
    };
    let of_ports = |part: fn(u8, PtrsPort) -> u8| -> Value {
        let ports = subcarriers.map(|own| {
            (0..)
                .zip(own.2)
                .filter_map(|(index, port)| Some(part(index, port?)))
        });
        ports.map(list).into()
    };
    vec![
        (
            "ptrs_symbols",
            receiver.ptrs.map(|own| Value::Set(own.symbols)).into(),
        ),
        (
            "ptrs_time_density",
            receiver.ptrs.map(|own| own.time_density).into(),
        ),
        (
            "ptrs_frequency_density",
            subcarriers.map(|own| own.0).into(),
        ),
        ("ptrs_first_prb", subcarriers.map(|own| own.1).into()),
        ("ptrs_ports", of_ports(|index, _| index)),
        ("ptrs_dmrs_ports", of_ports(|_, port| port.dmrs_port)),
        ("ptrs_subcarriers", of_ports(|_, port| port.subcarrier)),
        ("ptrs_power", subcarriers.map(|own| own.3).into()),
        ("ptrs_groups", samples.map(|own| own.0).into()),
        ("ptrs_samples", samples.map(|own| own.1).into()),
        ("c_init_ptrs", samples.map(|own| own.2).into()),
    ]
}

fn uci(receiver: &Receiver) -> Vec<Field> {
    let own = &receiver.uci;
    let parts: [([&str; 3], UciPart); 4] = [
        (["ack_bits", "beta_ack_index", "g_ack"], own.ack),
        (["cg_uci_bits", "beta_cg_uci_index", "g_cg_uci"], own.cg_uci),
        (["csi1_bits", "beta_csi1_index", "g_csi1"], own.csi1),
        (["csi2_bits", "beta_csi2_index", "g_csi2"], own.csi2),
    ];
    let has_any = parts.iter().any(|(_, part)| part.bits > 0);
    let fields = parts.into_iter().flat_map(|([bits, beta, g], part)| {
        let index = (part.bits > 0).then_some(part.beta_index);
        [
            (bits, part.bits.into()),
            (beta, index.into()),
            (g, part.g.into()),
        ]
    });
    let others = [
        ("g_ack_reserved", own.g_ack_reserved.into()),
        (
            "alpha_percent",
            has_any.then_some(own.scaling_percent).into(),
        ),
    ];
    fields.chain(others).collect()
}

fn coding(receiver: &Receiver) -> Vec<Field> {
    let own = receiver.ulsch;
    vec![
        ("g_total", receiver.g_total.into()),
        ("g_ulsch", own.map_or(0, |it| it.g).into()),
        ("code_rate_x2048", own.map(|it| it.rate_x2048).into()),
        ("crc_bits", own.map(|it| it.crc_bits).into()),
        ("zc", own.map(|it| it.zc).into()),
        ("k", own.map(|it| it.k).into()),
        ("fillers", own.map(|it| it.fillers).into()),
    ]
}

fn rate_matching(receiver: &Receiver) -> Vec<Field> {
    let (own, groups) = (receiver.ulsch, receiver.ulsch.and_then(|it| it.groups));
    vec![
        ("n_cb", own.map(|it| it.n_cb).into()),
        ("tbs_lbrm", own.and_then(|it| it.tbs_lbrm).into()),
        ("k0", own.map(|it| it.k0).into()),
        ("e_short", own.map(|it| it.e_short).into()),
        ("e_long", own.map(|it| it.e_long).into()),
        ("short_blocks", own.map(|it| it.short_blocks).into()),
        ("sent_blocks", own.map(|it| it.sent_blocks).into()),
        ("cb_groups", groups.map(|it| it.count).into()),
        (
            "sent_groups",
            groups.map(|it| Value::Set(it.sent.into())).into(),
        ),
        ("new_data", own.map(|it| it.new_data).into()),
    ]
}

/// The fields, under the titles of the table's lines. One that does not apply is null.
fn parts(
    block: &Block,
    occasion: &Occasion,
    receiver: &Receiver,
) -> [(&'static str, Vec<Field>); 7] {
    [
        ("place", place(receiver)),
        ("scrambling", scrambling(receiver)),
        ("DM-RS", dmrs(block, occasion, receiver)),
        ("PT-RS", ptrs(receiver)),
        ("UCI", uci(receiver)),
        ("coding", coding(receiver)),
        ("buffer", rate_matching(receiver)),
    ]
}

fn fields(
    block: &Block,
    occasion: &Occasion,
    receiver: &Receiver,
) -> impl Iterator<Item = Field> + use<> {
    parts(block, occasion, receiver)
        .into_iter()
        .flat_map(|(_, fields)| fields)
}

/// The columns of CSV, if they `are_wanted`.
pub fn columns(are_wanted: bool, shown: Option<Shown>) -> Vec<Field> {
    if !are_wanted {
        return Vec::new();
    }
    let mut columns: Vec<_> = match shown {
        Some(Shown {
            block,
            occasion,
            receiver: Ok(receiver),
        }) => fields(block, occasion, receiver).collect(),
        _ => {
            let names = fields(
                &Block::default(),
                &Occasion::default(),
                &Receiver::default(),
            );
            names.map(|(name, _)| (name, Value::Null)).collect()
        }
    };
    let error = shown.and_then(|own| own.receiver.err());
    columns.push((ERROR, error.map(|error| error.code.name()).into()));
    columns
}

impl Serialize for Shown<'_> {
    fn serialize<S: Serializer>(&self, json: S) -> Result<S::Ok, S::Error> {
        match self.receiver {
            Ok(receiver) => json.collect_map(fields(self.block, self.occasion, receiver)),
            Err(error) => json.collect_map([("error", json_error(error))]),
        }
    }
}

/// An object of `fields`, and of the parameters if there are any.
pub fn json_object<S: Serializer>(
    json: S,
    mut fields: impl Iterator<Item = Field>,
    shown: Option<Shown>,
) -> Result<S::Ok, S::Error> {
    let mut object = json.serialize_map(None)?;
    fields.try_for_each(|(name, value)| object.serialize_entry(name, &value))?;
    if let Some(shown) = shown {
        object.serialize_entry(KEY, &shown)?;
    }
    object.end()
}

/// The lines beneath an occasion's row in the table. They leave out UCI that is not there.
pub fn table_lines(out: &mut impl Write, shown: Option<Shown>) -> io::Result<()> {
    const INDENT: &str = "       ";
    /// The columns after the title that keep a line within the table's width.
    const WIDTH: usize = 82;
    let Some(Shown {
        block,
        occasion,
        receiver,
    }) = shown
    else {
        return Ok(());
    };
    let receiver = match receiver {
        Ok(receiver) => receiver,
        Err(error) => {
            return writeln!(
                out,
                "{INDENT}no receiver parameters, {}: {error}",
                error.code.name()
            );
        }
    };
    for (title, fields) in parts(block, occasion, receiver) {
        let is_absent = |(name, value): &Field| match value {
            Value::Number(0) => title == "UCI" && !name.starts_with("beta"),
            value => *value == Value::Null,
        };
        let mut lines: Vec<String> = Vec::new();
        for (name, value) in fields.iter().filter(|field| !is_absent(field)) {
            let cell = format!("{name} {value}");
            match lines.last_mut() {
                Some(line) if line.len() + cell.len() < WIDTH => *line += &format!(", {cell}"),
                _ => lines.push(cell),
            }
        }
        for (line, title) in lines
            .iter()
            .zip([title].into_iter().chain(std::iter::repeat("")))
        {
            writeln!(out, "{INDENT}{title:<10}  {line}")?;
        }
    }
    Ok(())
}
