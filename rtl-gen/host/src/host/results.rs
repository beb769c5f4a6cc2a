//! The core's records as the model's results, and the other way round.

use pusch_model::{
    self as model, Block, DmrsType, ErrorCode, MappingType, Occasion, Pusch, Rbgs, RepetitionType,
};

use super::words::{fit, log2};
use crate::layout::{
    Harq, McsTable, Modulation, OccasionRecord, Omission, Ports, Refusal, Repetition,
    ResourceBlocks, Size, Source, Transmission, Window,
};

/// The model's MCS tables, by the core's code.
const MCS_TABLES: [model::McsTable; 5] = [
    model::McsTable::Qam64,
    model::McsTable::Qam256,
    model::McsTable::Qam64LowSe,
    model::McsTable::TpQam64,
    model::McsTable::TpQam64LowSe,
];

/// The records that the occasion stream gives for one result.
pub fn encode_result(
    source: Source,
    result: Result<&Pusch, ErrorCode>,
) -> impl Iterator<Item = OccasionRecord> + '_ {
    let bare = OccasionRecord {
        source,
        ..OccasionRecord::default()
    };
    let (shared, occasions) = match result {
        Err(code) => {
            let refusal = Refusal::from_code(code.number().into());
            (OccasionRecord { refusal, ..bare }, &[][..])
        }
        Ok(pusch) if pusch.block.release => {
            let release = true;
            (OccasionRecord { release, ..bare }, &[][..])
        }
        Ok(pusch) => (with_block(bare, &pusch.block), &pusch.occasions[..]),
    };
    let records = occasions.len().max(1);
    (0..records).map(move |index| OccasionRecord {
        block_last: index + 1 == records,
        ..occasions
            .get(index)
            .map_or(shared, |occasion| with_occasion(shared, occasion))
    })
}

/// The record that the slot stream gives for one transmission.
pub fn encode_transmission(source: Source, transmission: &model::Transmission) -> OccasionRecord {
    let bare = OccasionRecord {
        source,
        block_first: transmission.bundle_first,
        block_last: transmission.bundle_last,
        ..OccasionRecord::default()
    };
    let mut record = with_occasion(
        with_block(bare, &transmission.block),
        &transmission.occasion,
    );
    record.window.last = transmission.window_last;
    record
}

/// The result in one transport block's records from the occasion stream. It has no warnings.
pub fn decode_result(records: &[OccasionRecord]) -> Result<Pusch, ErrorCode> {
    let first = records.first().copied().unwrap_or_default();
    if let Some(code) = ErrorCode::from_number(first.refusal.code() as u8) {
        return Err(code);
    }
    let mut pusch = Pusch::default();
    pusch.block.release = first.release;
    if !first.release {
        pusch.block = block(&first);
    }
    let occasions = records.iter().filter(|record| record.has_occasion);
    pusch.occasions = occasions.map(occasion).collect();
    Ok(pusch)
}

/// The transmission in a record from the slot stream. The caller, who knows the record's tag and
/// context, fills in the RNTI, the grant and the configured grant.
pub fn decode_transmission(record: &OccasionRecord) -> model::Transmission {
    let mut transmission = model::Transmission::default();
    transmission.block = block(record);
    transmission.occasion = occasion(record);
    transmission.bundle_first = record.block_first;
    transmission.bundle_last = record.block_last;
    transmission.window_last = record.window.last;
    transmission
}

fn with_block(record: OccasionRecord, block: &Block) -> OccasionRecord {
    let table = MCS_TABLES
        .iter()
        .position(|&table| table == block.mcs_table);
    let (size, rbgs) = (
        block.size.unwrap_or_default(),
        block.rbgs.unwrap_or_default(),
    );
    OccasionRecord {
        modulation: Modulation {
            mcs_table: McsTable::from_code(table.unwrap_or(0) as u64),
            mcs_index: fit(block.mcs),
            qam_mod_order: fit(block.qm),
            target_code_rate: fit(block.rate_x2048.unwrap_or(0)),
            nr_of_layers: fit(block.layers),
            transform_precoding: block.transform_precoding,
        },
        size: Size {
            tb_size: fit(size.tbs / 8),
            ldpc_base_graph: fit(size.base_graph),
            num_cb: fit(size.code_blocks),
        },
        ports: Ports {
            dmrs_config_type: block.dmrs_type == DmrsType::Type2,
            num_dmrs_cdm_grps_no_data: fit(block.cdm_groups),
            double_symbol: block.dmrs_length == 2,
            dmrs_ports: fit(block.dmrs_ports),
            has_scid: block.n_scid.is_some(),
            scid: block.n_scid == Some(1),
        },
        harq: Harq {
            has_process: block.harq.is_some(),
            harq_process_id: fit(block.harq.unwrap_or(0)),
            new_data_indicator: block.ndi,
        },
        resource_blocks: ResourceBlocks {
            rbg_bitmap: fit(rbgs.bitmap),
            rbg_size_log2: log2(rbgs.size),
            hop_gap: fit(block.hop_gap),
            ..ResourceBlocks::default()
        },
        repetition: Repetition {
            mapping_type_b: block.mapping_type == MappingType::B,
            repetition_type_b: block.repetition_type == RepetitionType::B,
            slots_per_block_log2: log2(block.slots_per_block),
            repetitions: fit(block.repetitions),
            ue_selects: block.ue_selects,
        },
        ..record
    }
}

fn with_occasion(record: OccasionRecord, occasion: &Occasion) -> OccasionRecord {
    OccasionRecord {
        has_occasion: true,
        omitted: Omission::from_code(occasion.omitted.map_or(0, |reason| reason as u64)),
        sfn: fit(occasion.sfn),
        slot: fit(occasion.slot),
        transmission: Transmission {
            start_symbol_index: fit(occasion.start),
            nr_of_symbols: fit(occasion.length),
            nominal: fit(occasion.nominal),
            rv_index: fit(occasion.rv),
            second_srs_resource_set: occasion.srs_resource_set == 1,
            csi: occasion.csi,
            may_start: occasion.may_start,
        },
        ul_dmrs_symb_pos: fit(occasion.dmrs),
        rb_start: fit(occasion.prb_start),
        second_hop_rb_start: fit(occasion.hop2_prb_start.unwrap_or(0)),
        window: Window {
            bundled: occasion.window.is_some(),
            number: fit(occasion.window.unwrap_or(0)),
            first: occasion.window_first,
            last: false,
        },
        resource_blocks: ResourceBlocks {
            rb_size: fit(occasion.prb_count),
            intra_slot_frequency_hopping: occasion.hop2_prb_start.is_some(),
            ..record.resource_blocks
        },
        ..record
    }
}

fn block(record: &OccasionRecord) -> Block {
    let OccasionRecord {
        modulation,
        size,
        ports,
        harq,
        resource_blocks,
        repetition,
        ..
    } = record;
    let mut block = Block::default();
    block.pusch = record.source.pusch.to_u8();
    block.harq = harq.has_process.then(|| harq.harq_process_id.to_u8());
    block.ndi = harq.new_data_indicator;
    block.mcs_table = MCS_TABLES[modulation.mcs_table.code() as usize];
    block.mcs = modulation.mcs_index.to_u8();
    block.qm = modulation.qam_mod_order.to_u8();
    block.rate_x2048 = Some(modulation.target_code_rate.to_u16()).filter(|&rate| rate != 0);
    block.layers = modulation.nr_of_layers.to_u8();
    block.transform_precoding = modulation.transform_precoding;
    block.size = size.tb_size.any().then(|| {
        let tbs = 8 * size.tb_size.to_u32();
        model::Size::new(tbs, size.ldpc_base_graph.to_u8(), size.num_cb.to_u16())
    });
    block.slots_per_block = 1 << repetition.slots_per_block_log2.to_u8();
    block.repetitions = repetition.repetitions.to_u8();
    block.mapping_type = [MappingType::A, MappingType::B][usize::from(repetition.mapping_type_b)];
    block.repetition_type =
        [RepetitionType::A, RepetitionType::B][usize::from(repetition.repetition_type_b)];
    block.ue_selects = repetition.ue_selects;
    block.dmrs_type = [DmrsType::Type1, DmrsType::Type2][usize::from(ports.dmrs_config_type)];
    block.cdm_groups = ports.num_dmrs_cdm_grps_no_data.to_u8();
    block.dmrs_length = 1 + u8::from(ports.double_symbol);
    block.dmrs_ports = ports.dmrs_ports.to_u16();
    block.n_scid = ports.has_scid.then_some(u8::from(ports.scid));
    block.rbgs = resource_blocks.rbg_bitmap.any().then(|| Rbgs {
        bitmap: resource_blocks.rbg_bitmap.to_u32(),
        size: 1 << resource_blocks.rbg_size_log2.to_u8(),
    });
    block.hop_gap = resource_blocks.hop_gap.to_u8();
    block
}

fn occasion(record: &OccasionRecord) -> Occasion {
    let (transmission, blocks) = (&record.transmission, &record.resource_blocks);
    let mut reasons = model::Omission::ALL.iter().copied();
    let mut occasion = Occasion::default();
    occasion.sfn = record.sfn.to_u16();
    occasion.slot = record.slot.to_u16();
    occasion.start = transmission.start_symbol_index.to_u8();
    occasion.length = transmission.nr_of_symbols.to_u8();
    occasion.nominal = transmission.nominal.to_u8();
    occasion.rv = transmission.rv_index.to_u8();
    occasion.prb_start = record.rb_start.to_u16();
    occasion.prb_count = blocks.rb_size.to_u16();
    occasion.hop2_prb_start =
        (blocks.intra_slot_frequency_hopping).then(|| record.second_hop_rb_start.to_u16());
    occasion.dmrs = record.ul_dmrs_symb_pos.to_u16();
    occasion.window = record.window.bundled.then(|| record.window.number.to_u16());
    occasion.window_first = record.window.first;
    occasion.omitted = reasons.find(|&reason| reason as u64 == record.omitted.code());
    occasion.srs_resource_set = transmission.second_srs_resource_set.into();
    occasion.csi = transmission.csi;
    occasion.may_start = transmission.may_start;
    occasion
}
