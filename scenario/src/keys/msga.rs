//! `MsgA-PUSCH-Config`.

use pusch_model::{MsgAConfig, MsgAResource};

use super::{enabled, tdra, unused};
use crate::mapping::{Codec, int, number_as_bits, numbered, record, words};

pub(super) fn config() -> impl Codec<MsgAConfig> {
    record("MsgA-PUSCH-Config", |fields, config: &mut MsgAConfig| {
        fields.unused(unused::MSGA_PUSCH_CONFIG);
        fields.optional("msgA-PUSCH-ResourceGroupA", &mut config.group_a, resource());
        fields.optional("msgA-PUSCH-ResourceGroupB", &mut config.group_b, resource());
        fields.optional(
            "msgA-TransformPrecoder",
            &mut config.transform_precoder,
            enabled(),
        );
    })
}

/// An ENUMERATED {one, two, ...} of `$name = $count`, for which the plain number does too.
macro_rules! counted {
    ($($name:ident = $count:literal),*) => {
        words(&[$((stringify!($name), $count),)* $((stringify!($count), $count),)*])
    };
}

fn resource() -> impl Codec<MsgAResource> {
    record(
        "MsgA-PUSCH-Resource",
        |fields, resource: &mut MsgAResource| {
            fields.wrappers(&["msgA-DMRS-Config"]);
            fields.unused(unused::MSGA_PUSCH_RESOURCE);
            fields.required("msgA-MCS", &mut resource.mcs, int(0..=15));
            fields.field("nrofSlotsMsgA-PUSCH", &mut resource.slots, int(1..=4));
            fields.field(
                "nrofMsgA-PO-PerSlot",
                &mut resource.occasions_per_slot,
                counted!(one = 1, two = 2, three = 3, six = 6),
            );
            fields.required(
                "msgA-PUSCH-TimeDomainOffset",
                &mut resource.time_domain_offset,
                int(1..=32),
            );
            fields.field(
                "msgA-PUSCH-TimeDomainAllocation",
                &mut resource.time_domain_allocation,
                int(1..=16),
            );
            fields.optional(
                "startSymbolAndLengthMsgA-PO",
                &mut resource.sliv,
                int(0..=127),
            );
            fields.optional(
                "mappingTypeMsgA-PUSCH",
                &mut resource.mapping_type,
                tdra::mapping_type(),
            );
            fields.field(
                "guardPeriodMsgA-PUSCH",
                &mut resource.guard_period,
                int(0..=3),
            );
            fields.field("guardBandMsgA-PUSCH", &mut resource.guard_band, int(0..=1));
            fields.field(
                "frequencyStartMsgA-PUSCH",
                &mut resource.frequency_start,
                int(0..=274),
            );
            fields.required("nrofPRBs-PerMsgA-PO", &mut resource.prbs, int(1..=32));
            fields.field(
                "nrofMsgA-PO-FDM",
                &mut resource.occasions_fdm,
                counted!(one = 1, two = 2, four = 4, eight = 8),
            );
            fields.field(
                "msgA-IntraSlotFrequencyHopping",
                &mut resource.intra_slot_hopping,
                enabled(),
            );
            let hopping_bits = number_as_bits(2).convert(|bits| bits as u8, |&bits| bits.into());
            fields.field("msgA-HoppingBits", &mut resource.hopping_bits, hopping_bits);
            fields.field(
                "interlaceIndexFirstPO-MsgA-PUSCH",
                &mut resource.first_interlace,
                int(1..=10),
            );
            fields.field(
                "nrofInterlacesPerMsgA-PO",
                &mut resource.interlaces,
                int(1..=10),
            );
            fields.inside("msgA-DMRS-Config", |fields| {
                fields.field(
                    "msgA-DMRS-AdditionalPosition",
                    &mut resource.dmrs_additional_position,
                    numbered("pos", &[0, 1, 2, 3]),
                );
                fields.field(
                    "msgA-MaxLength",
                    &mut resource.dmrs_length,
                    numbered("len", &[1, 2]),
                );
            });
        },
    )
}
