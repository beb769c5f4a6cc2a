//! `MsgA-PUSCH-Config`.

use pusch_model::{MsgAConfig, MsgAResource, ranges};

use super::{enabled, receiver, tdra, unused};
use crate::mapping::{Codec, int, named, number_as_bits, numbered, record};

pub(super) fn config() -> impl Codec<MsgAConfig> {
    record("MsgA-PUSCH-Config", |fields, config: &mut MsgAConfig| {
        fields.unused(unused::MSGA_PUSCH_CONFIG);
        fields.for_receiver(|fields| {
            fields.optional(
                "msgA-DataScramblingIndex",
                &mut config.data_scrambling_index,
                int(ranges::DATA_SCRAMBLING_ID),
            );
        });
        fields.optional("msgA-PUSCH-ResourceGroupA", &mut config.group_a, resource());
        fields.optional("msgA-PUSCH-ResourceGroupB", &mut config.group_b, resource());
        fields.optional(
            "msgA-TransformPrecoder",
            &mut config.transform_precoder,
            enabled(),
        );
    })
}

/// An ENUMERATED {one, two, ...} , for which the plain number does too.
fn counted(values: &'static [u8]) -> impl Codec<u8> {
    const WORDS: [&str; 8] = [
        "one", "two", "three", "four", "five", "six", "seven", "eight",
    ];
    named(|count| WORDS[usize::from(count) - 1].to_owned(), values)
}

fn resource() -> impl Codec<MsgAResource> {
    record(
        "MsgA-PUSCH-Resource",
        |fields, resource: &mut MsgAResource| {
            fields.wrappers(&["msgA-DMRS-Config"]);
            fields.unused(unused::MSGA_PUSCH_RESOURCE);
            fields.required("msgA-MCS", &mut resource.mcs, int(ranges::MSGA_MCS));
            fields.field(
                "nrofSlotsMsgA-PUSCH",
                &mut resource.slots,
                int(ranges::MSGA_SLOTS),
            );
            fields.field(
                "nrofMsgA-PO-PerSlot",
                &mut resource.occasions_per_slot,
                counted(ranges::MSGA_OCCASIONS_PER_SLOT),
            );
            fields.required(
                "msgA-PUSCH-TimeDomainOffset",
                &mut resource.time_domain_offset,
                int(ranges::MSGA_TIME_DOMAIN_OFFSET),
            );
            fields.field(
                "msgA-PUSCH-TimeDomainAllocation",
                &mut resource.time_domain_allocation,
                int(ranges::MSGA_ROW),
            );
            fields.optional(
                "startSymbolAndLengthMsgA-PO",
                &mut resource.sliv,
                int(ranges::SLIV),
            );
            fields.optional(
                "mappingTypeMsgA-PUSCH",
                &mut resource.mapping_type,
                tdra::mapping_type(),
            );
            fields.field(
                "guardPeriodMsgA-PUSCH",
                &mut resource.guard_period,
                int(ranges::MSGA_GUARD_PERIOD),
            );
            fields.field(
                "guardBandMsgA-PUSCH",
                &mut resource.guard_band,
                int(ranges::MSGA_GUARD_BAND),
            );
            fields.field(
                "frequencyStartMsgA-PUSCH",
                &mut resource.frequency_start,
                int(ranges::PRB),
            );
            fields.required(
                "nrofPRBs-PerMsgA-PO",
                &mut resource.prbs,
                int(ranges::MSGA_PRBS),
            );
            fields.field(
                "nrofMsgA-PO-FDM",
                &mut resource.occasions_fdm,
                counted(ranges::MSGA_OCCASIONS_FDM),
            );
            fields.field(
                "msgA-IntraSlotFrequencyHopping",
                &mut resource.intra_slot_hopping,
                enabled(),
            );
            let hopping_bits = number_as_bits(ranges::MSGA_HOPPING_BITS)
                .convert(|bits| bits as u8, |&bits| bits.into());
            fields.field("msgA-HoppingBits", &mut resource.hopping_bits, hopping_bits);
            fields.field(
                "interlaceIndexFirstPO-MsgA-PUSCH",
                &mut resource.first_interlace,
                int(ranges::MSGA_INTERLACE),
            );
            fields.field(
                "nrofInterlacesPerMsgA-PO",
                &mut resource.interlaces,
                int(ranges::MSGA_INTERLACE),
            );
            fields.inside("msgA-DMRS-Config", |fields| {
                fields.field(
                    "msgA-DMRS-AdditionalPosition",
                    &mut resource.dmrs_additional_position,
                    numbered("pos", ranges::DMRS_ADDITIONAL_POSITION),
                );
                fields.field(
                    "msgA-MaxLength",
                    &mut resource.dmrs_length,
                    numbered("len", ranges::DMRS_MAX_LENGTH),
                );
                receiver::identities(
                    fields,
                    ["msgA-ScramblingID0", "msgA-ScramblingID1"],
                    &mut resource.scrambling_ids,
                );
            });
        },
    )
}
