//! `ConfiguredGrantConfig`.

use pusch_model::{ConfiguredGrant, Precoding, RrcGrant, RvSequence, StartingOffsets, ranges};

use super::{enabled, presence, pusch, rank, receiver, unused};
use crate::document::Node;
use crate::mapping::{
    Codec, Fields, flag, int, integer, list, notation, number_as_bits, numbered, record, words,
};

/// What a configured grant's keys mean depends on these facts about the UE.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) symbols_per_slot: u32,
    pub(super) rank: rank::Settings<'a>,
}

pub(super) fn config(context: Context) -> impl Codec<ConfiguredGrant> {
    record(
        "ConfiguredGrantConfig",
        move |fields, config: &mut ConfiguredGrant| {
            fields.unused(unused::CONFIGURED_GRANT_CONFIG);
            fields.field(
                "configuredGrantConfigIndex",
                &mut config.index,
                int(ranges::CONFIGURED_GRANT_INDEX),
            );
            period(fields, &mut config.period_symbols, context.symbols_per_slot);
            fields.field(
                "nrofHARQ-Processes",
                &mut config.harq_processes,
                int(ranges::CONFIGURED_HARQ_PROCESSES),
            );
            fields.field("repK", &mut config.rep_k, numbered("n", ranges::REP_K));
            let sequences = &[
                ("s1-0231", RvSequence::S0231),
                ("s2-0303", RvSequence::S0303),
                ("s3-0000", RvSequence::S0000),
            ];
            fields.optional("repK-RV", &mut config.rep_k_rv, words(sequences));
            fields.field(
                "startingFromRV0",
                &mut config.starting_from_rv0,
                flag("on", "off"),
            );
            fields.field(
                "resourceAllocation",
                &mut config.resource_allocation,
                pusch::resource_allocation(),
            );
            fields.field("rbg-Size", &mut config.rbg_size_config2, pusch::rbg_size());
            pusch::dmrs(
                fields,
                "cg-DMRS-Configuration",
                &mut config.dmrs,
                &mut config.reception.signals,
            );
            receiver::configured_grant(fields, &mut config.reception);
            fields.field("mcs-Table", &mut config.mcs_table, pusch::mcs_table());
            fields.field(
                "mcs-TableTransformPrecoder",
                &mut config.mcs_table_transform_precoder,
                pusch::mcs_table(),
            );
            fields.optional(
                "transformPrecoder",
                &mut config.transform_precoder,
                enabled(),
            );
            fields.optional(
                "frequencyHopping",
                &mut config.hopping,
                pusch::hopping_type_a(),
            );
            fields.optional(
                "mappingPattern",
                &mut config.mapping_pattern,
                pusch::mapping_pattern(),
            );
            fields.field(
                "sequenceOffsetForRV",
                &mut config.sequence_offset_for_rv,
                int(ranges::RV_OFFSET),
            );
            let mut timer = config.retransmission_timer.then_some(());
            fields.optional("cg-RetransmissionTimer", &mut timer, presence(1, 64));
            config.retransmission_timer = timer.is_some();
            harq_offset(fields, config);
            fields.optional(
                "cg-nrofSlots",
                &mut config.slots,
                int(ranges::CONFIGURED_SLOTS),
            );
            fields.optional(
                "cg-nrofPUSCH-InSlot",
                &mut config.puschs_in_slot,
                int(ranges::PUSCHS_IN_SLOT),
            );
            let delay = symbols(14, u16::MAX.into())
                .convert(|symbols| symbols as u16, |&symbols| symbols.into());
            fields.field("cg-minDFI-Delay", &mut config.min_dfi_delay, delay);
            fields.field(
                "cg-StartingOffsets",
                &mut config.starting_offsets,
                starting_offsets(),
            );

            let layers = fields
                .peek("rrc-ConfiguredUplinkGrant")
                .and_then(|grant| context.rank.layers(grant, fields.peek("transformPrecoder")));
            let precoding = (fields.peek("rrc-ConfiguredUplinkGrant")).map(|grant| {
                context
                    .rank
                    .precoding(grant, fields.peek("transformPrecoder"))
            });
            let own = &mut config.reception;
            let mut type1 =
                (config.rrc_grant.take()).map(|grant| (grant, own.dmrs_seq_init, own.precoding));
            fields.optional(
                "rrc-ConfiguredUplinkGrant",
                &mut type1,
                rrc_grant(layers, precoding, context.rank.max_rank()),
            );
            if let Some((grant, dmrs_seq_init, precoding)) = type1 {
                (config.rrc_grant, own.dmrs_seq_init, own.precoding) =
                    (Some(grant), dmrs_seq_init, precoding);
            }
            let mut second_set = config
                .rrc_grant
                .as_ref()
                .filter(|grant| grant.two_srs_resource_sets)
                .map(|_| ());
            fields.optional("p0-PUSCH-Alpha2", &mut second_set, presence(0, 29));
            if let Some(grant) = &mut config.rrc_grant {
                grant.two_srs_resource_sets = second_set.is_some();
            }
        },
    )
}

/// The first HARQ process. `harq-ProcID-Offset` counts only with `cg-RetransmissionTimer`, and then
/// comes first [321 5.8.2].
fn harq_offset(fields: &mut Fields, config: &mut ConfiguredGrant) {
    let offset = Some(config.harq_offset).filter(|&offset| offset > 0);
    let timer = config.retransmission_timer;
    let (mut timed, mut untimed) = (offset.filter(|_| timer), offset.filter(|_| !timer));
    fields.optional("harq-ProcID-Offset2", &mut untimed, int(ranges::HARQ));
    if timer || !fields.is_reading() {
        fields
            .optional("harq-ProcID-Offset", &mut timed, int(ranges::HARQ))
            .about("The first HARQ process. It is read only with cg-RetransmissionTimer.");
    } else {
        fields.unused("harq-ProcID-Offset");
    }
    config.harq_offset = timed.or(untimed).unwrap_or(0);
}

/// `periodicity`, unless `periodicityExt` overrides it.
fn period(fields: &mut Fields, period_symbols: &mut u32, symbols_per_slot: u32) {
    const MOST_SLOTS: u32 = 40960;
    const LISTED_SLOTS: [u32; 16] = [
        1, 2, 4, 5, 8, 10, 16, 20, 32, 40, 64, 80, 128, 160, 320, 640,
    ];

    let whole_slots = period_symbols
        .is_multiple_of(symbols_per_slot)
        .then(|| *period_symbols / symbols_per_slot);
    let mut slots =
        whole_slots.filter(|slots| !fields.is_reading() && !LISTED_SLOTS.contains(slots));
    let mut listed = Some(*period_symbols).filter(|_| !fields.is_reading() && slots.is_none());
    fields.optional(
        "periodicity",
        &mut listed,
        symbols(symbols_per_slot, MOST_SLOTS * 14),
    );
    fields.optional("periodicityExt", &mut slots, int(1..=MOST_SLOTS));
    match slots.map(|slots| slots * symbols_per_slot).or(listed) {
        Some(symbols) => *period_symbols = symbols,
        None => _ = fields.require("periodicity"),
    }
}

/// A number of symbols: `sym7`, `sym10x14`, or the plain number.
fn symbols(symbols_per_slot: u32, most: u32) -> impl Codec<u32> {
    notation(
        move |node| {
            let text = node
                .as_str()
                .unwrap_or_default()
                .trim()
                .to_ascii_lowercase();
            let text = text.strip_prefix("sym").unwrap_or(&text);
            let count = match text
                .strip_suffix(&format!("x{symbols_per_slot}"))
                .filter(|&slots| slots != "0")
            {
                Some(slots) => {
                    integer(slots).and_then(|slots| slots.checked_mul(symbols_per_slot.into()))
                }
                None => integer(text),
            };
            let count = count
                .and_then(|count| u32::try_from(count).ok())
                .filter(|&count| count <= most);
            count.ok_or_else(|| {
                node.expected(format_args!(
                    "a number of symbols, such as sym2 or sym10x{symbols_per_slot}"
                ))
            })
        },
        move |&count| match (count / symbols_per_slot, count % symbols_per_slot) {
            (slots @ 1.., 0) => Node::scalar(format!("sym{slots}x{symbols_per_slot}")),
            _ => Node::scalar(format!("sym{count}")),
        },
        || serde_json::json!({"type": ["string", "integer"], "pattern": "^sym[0-9]+(x1[24])?$"}),
    )
}

fn starting_offsets() -> impl Codec<StartingOffsets> {
    record(
        "CG-StartingOffsets",
        |fields, offsets: &mut StartingOffsets| {
            let (one, several) = (
                || int(ranges::STARTING_OFFSET),
                || {
                    list(
                        int(ranges::STARTING_OFFSET),
                        0..=ranges::MOST_STARTING_OFFSETS,
                    )
                },
            );
            fields.field(
                "cg-StartingFullBW-InsideCOT",
                &mut offsets.full_inside,
                several(),
            );
            fields.field(
                "cg-StartingFullBW-OutsideCOT",
                &mut offsets.full_outside,
                several(),
            );
            fields.optional(
                "cg-StartingPartialBW-InsideCOT",
                &mut offsets.partial_inside,
                one(),
            );
            fields.optional(
                "cg-StartingPartialBW-OutsideCOT",
                &mut offsets.partial_outside,
                one(),
            );
        },
    )
}

/// A Type 1 grant, with its `dmrs-SeqInitialization` and its precoding.
type Type1 = (RrcGrant, u8, [Precoding; 2]);

/// `layers` and `implied` are what the precoding and SRS fields mean, if the UE's entry tells.
fn rrc_grant(
    layers: Option<u8>,
    implied: Option<[Precoding; 2]>,
    max_rank: Option<i64>,
) -> impl Codec<Type1> {
    record(
        "rrc-ConfiguredUplinkGrant",
        move |fields, (grant, dmrs_seq_init, precoding): &mut Type1| {
            *precoding = implied.unwrap_or(*precoding);
            fields.for_receiver(|fields| {
                fields.field("dmrs-SeqInitialization", dmrs_seq_init, int(ranges::BIT));
                receiver::precoding(fields, precoding);
            });
            fields.unused(unused::RRC_CONFIGURED_UPLINK_GRANT);
            fields.required(
                "timeDomainOffset",
                &mut grant.time_domain_offset,
                int(ranges::TIME_DOMAIN_OFFSET),
            );
            fields.field(
                "timeReferenceSFN",
                &mut grant.time_reference_sfn,
                numbered("sfn", ranges::TIME_REFERENCE_SFN),
            );
            fields.required("timeDomainAllocation", &mut grant.tdra, int(ranges::TDRA));
            fields.required(
                "frequencyDomainAllocation",
                &mut grant.fdra,
                number_as_bits(ranges::CONFIGURED_FDRA_BITS),
            );
            fields.field(
                "antennaPort",
                &mut grant.antenna_port,
                int(ranges::ANTENNA_PORTS),
            );
            fields.required("mcsAndTBS", &mut grant.mcs, int(ranges::MCS));
            fields.optional(
                "frequencyHoppingOffset",
                &mut grant.hopping_offset,
                int(ranges::HOPPING_OFFSET),
            );
            fields.field(
                "pusch-RepTypeIndicator",
                &mut grant.repetition_type,
                pusch::repetition_type(),
            );
            fields.optional(
                "frequencyHoppingPUSCH-RepTypeB",
                &mut grant.hopping_type_b,
                pusch::hopping_type_b(),
            );
            fields
                .field("layers", &mut grant.layers, int(ranges::LAYERS))
                .about("The rank. Default: what precodingAndNumberOfLayers or the SRI means.");
            let precoding = fields.input("precodingAndNumberOfLayers", int(0..=63_u8));
            if fields.peek("layers").is_some() {
                return;
            }
            match layers {
                Some(layers) => grant.layers = layers,
                None if max_rank > Some(1) && precoding > Some(1) => fields.fail(
                    "precodingAndNumberOfLayers",
                    "may mean several layers under this maxRank; give layers (1 to 4) beside it",
                ),
                None => fields.note("mcsAndTBS", rank::UNKNOWN),
            }
        },
    )
}
