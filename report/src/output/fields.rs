//! The fields of a result, named once for JSON Lines, CSV and `pusch compare`.

use pusch_model::{
    Block, DmrsType, MappingType, Occasion, Omission, RepetitionType, Size, Transmission, Uci,
};

use super::Value;
use super::channels::or_null;

/// A field's name and value.
pub type Field = (&'static str, Value);

pub fn size_fields(size: Option<Size>) -> [Field; 3] {
    [
        ("tbs", size.map(|size| size.tbs).into()),
        ("base_graph", size.map(|size| size.base_graph).into()),
        ("code_blocks", size.map(|size| size.code_blocks).into()),
    ]
}

/// What the occasions of a transport block share.
pub fn block_fields(block: &Block) -> [Field; 29] {
    let [tbs, base_graph, code_blocks] = size_fields(block.size);
    let letter = |is_a: bool| if is_a { "A" } else { "B" };
    [
        ("mcs_table", block.mcs_table.name().into()),
        ("mcs", block.mcs.into()),
        ("qm", block.qm.into()),
        ("rate_x2048", block.rate_x2048.into()),
        ("layers", block.layers.into()),
        ("transform_precoding", block.transform_precoding.into()),
        tbs,
        base_graph,
        code_blocks,
        ("pusch", block.pusch.into()),
        ("harq", block.harq.into()),
        ("ndi", u8::from(block.ndi).into()),
        (
            "repetition_type",
            letter(block.repetition_type == RepetitionType::A).into(),
        ),
        ("repetitions", block.repetitions.into()),
        ("slots_per_block", block.slots_per_block.into()),
        (
            "mapping_type",
            letter(block.mapping_type == MappingType::A).into(),
        ),
        (
            "dmrs_type",
            (1 + u8::from(block.dmrs_type == DmrsType::Type2)).into(),
        ),
        ("cdm_groups", block.cdm_groups.into()),
        ("dmrs_length", block.dmrs_length.into()),
        ("dmrs_ports", Value::Set(block.dmrs_ports)),
        ("n_scid", block.n_scid.into()),
        ("rbg_bitmap", block.rbgs.map(|rbgs| rbgs.bitmap).into()),
        ("rbg_size", block.rbgs.map(|rbgs| rbgs.size).into()),
        (
            "interlaces",
            block.interlaces.map_or(Value::Null, Value::Set),
        ),
        ("hop_gap", block.hop_gap.into()),
        ("ue_selects", block.ue_selects.into()),
        ("supplementary_uplink", block.supplementary_uplink.into()),
        ("uci", block.uci.map(Uci::name).into()),
        ("pdsch", block.pusch.into()),
    ]
}

pub fn occasion_fields(occasion: &Occasion) -> [Field; 17] {
    [
        ("sfn", occasion.sfn.into()),
        ("slot", occasion.slot.into()),
        ("start", occasion.start.into()),
        ("length", occasion.length.into()),
        ("nominal", occasion.nominal.into()),
        ("rv", occasion.rv.into()),
        ("prb_start", occasion.prb_start.into()),
        ("prb_count", occasion.prb_count.into()),
        ("hop2_prb_start", occasion.hop2_prb_start.into()),
        ("dmrs", Value::Set(occasion.dmrs)),
        ("window", occasion.window.into()),
        ("omitted", occasion.omitted.map(Omission::name).into()),
        ("window_first", occasion.window_first.into()),
        ("srs_resource_set", occasion.srs_resource_set.into()),
        ("csi", occasion.csi.into()),
        ("may_start", occasion.may_start.into()),
        ("spatial_setting", occasion.spatial_setting.into()),
    ]
}

/// The fields of `resolve` that stand before the occasions. A release has no block.
pub fn grant_fields(
    index: usize,
    rnti: u16,
    block: Option<&Block>,
) -> impl Iterator<Item = Field> + use<> {
    let shown = block.filter(|block| !block.release);
    let fields = shown.map_or_else(|| nulls(block_fields(&Block::default())), block_fields);
    let release = ("release", block.map(|block| block.release).into());
    let channel = ("channel", block.map(|block| block.channel.name()).into());
    [("grant", index.into()), ("rnti", rnti.into())]
        .into_iter()
        .chain(fields)
        .chain([release, channel])
}

/// A line of `slots`.
pub fn transmission_fields(sent: &Transmission) -> impl Iterator<Item = Field> + use<> {
    let (channel, extension) = (sent.block.channel, sent.cp_extension);
    let who = [
        ("channel", channel.name().into()),
        ("rnti", sent.rnti.into()),
        ("grant", sent.grant.into()),
    ];
    let place = [
        ("configured_grant", sent.configured_grant.into()),
        ("bundle_first", sent.bundle_first.into()),
        ("bundle_last", sent.bundle_last.into()),
        ("window_last", sent.window_last.into()),
        ("cp_extension_index", extension.map(|own| own.index).into()),
        (
            "cp_extension_ns",
            extension.map(|own| own.nanoseconds).into(),
        ),
    ];
    who.into_iter()
        .chain(occasion_fields(&sent.occasion))
        .chain(block_fields(&sent.block))
        .chain(place)
        .map(move |field| or_null(channel, field))
}

/// The same fields with no values.
pub fn nulls<const N: usize>(fields: [Field; N]) -> [Field; N] {
    fields.map(|(name, _)| (name, Value::Null))
}
