//! The ranges of a cell's fields, and of the parts that a UE has too.

use super::{Checked, each, holds, one_of, range, slot_format, within};
use crate::slot_maps::monitoring_occasions;
use crate::{Bwp, Cell, MsgAResource, SubcarrierSpacing, TdraAllocation, TdraRow, ranges};

impl Cell {
    /// Checks that each field is in its range, and that the fields fit together.
    ///
    /// # Errors
    /// The first field at fault.
    pub fn validate(&self) -> Checked {
        if let Some(tdd) = &self.tdd {
            within("tdd-UL-DL-ConfigurationCommon", slot_format::tdd(tdd))?;
        }
        within(
            "initialUplinkBWP",
            bwp(&self.initial_uplink_bwp, self, false),
        )?;
        tdra_list(
            "pusch-ConfigCommon.pusch-TimeDomainAllocationList",
            &self.common_tdra_list,
            ListKind::Basic,
        )?;
        one_of(
            "dmrs-TypeA-Position",
            self.dmrs_type_a_position,
            ranges::DMRS_TYPE_A_POSITION,
        )?;
        self.ssb.as_ref().map_or(Ok(()), slot_format::ssb)?;
        monitoring_occasions(self)?;
        self.pdcch_scs
            .map_or(Ok(()), |scs| data_scs("pdcch_scs", scs))?;
        each(
            "numberOfMsg3-RepetitionsList",
            &self.msg3_repetitions,
            4,
            |&k| one_of("", k, ranges::REPETITIONS),
        )?;
        each(
            "mcs-Msg3-Repetitions",
            &self.msg3_repetition_mcs,
            8,
            |&mcs| range("", mcs, ranges::MCS),
        )?;
        for (group, resource) in [("A", &self.msga.group_a), ("B", &self.msga.group_b)] {
            let checked = resource.as_ref().map_or(Ok(()), msga);
            within(
                format_args!("msgA-PUSCH-Config.msgA-PUSCH-ResourceGroup{group}"),
                checked,
            )?;
        }
        range(
            "cellSpecificKoffset",
            self.cell_specific_koffset,
            ranges::KOFFSET,
        )?;
        let idle = self.idle_periods.map_or(Ok(()), |idle| {
            slot_format::idle(idle, &self.initial_uplink_bwp)
        });
        within("semiStaticChannelAccessConfig", idle)?;
        super::channels::cell(self)
    }
}

/// A spacing that a data or control channel can have.
pub(super) fn data_scs(field: &str, scs: SubcarrierSpacing) -> Checked {
    one_of(field, scs.khz(), &[15, 30, 60, 120, 480, 960])
}

pub(super) fn bwp(bwp: &Bwp, cell: &Cell, dedicated_interlace: bool) -> Checked {
    range("start", bwp.start, ranges::BWP_START)?;
    range("size", bwp.size, ranges::BWP_SIZE)?;
    data_scs("subcarrierSpacing", bwp.scs)?;
    let khz = bwp.scs.khz();
    holds(
        !bwp.extended_cp || khz == 60,
        "cyclicPrefix",
        format_args!("is extended at {khz} kHz; allowed at 60 kHz only"),
    )?;
    holds(
        !(cell.use_interlace || dedicated_interlace) || khz <= 30,
        "subcarrierSpacing",
        format_args!("is {khz} kHz; useInterlacePUCCH-PUSCH allows 15 or 30 kHz"),
    )?;
    let reference = cell.tdd.as_ref().map_or(15, |tdd| tdd.reference_scs.khz());
    holds(
        reference <= khz,
        "subcarrierSpacing",
        format_args!("is {khz} kHz; allowed: at least referenceSubcarrierSpacing, {reference} kHz"),
    )?;
    each(
        "rb_sets",
        &bwp.rb_sets,
        ranges::MOST_RB_SETS,
        |&(start, size)| {
            range("start", start, 0..=bwp.size - 1)?;
            range("size", size, 1..=bwp.size - start)
        },
    )?;
    let rising = bwp
        .rb_sets
        .windows(2)
        .all(|pair| pair[0].0 + pair[0].1 <= pair[1].0);
    holds(
        rising,
        "rb_sets",
        "overlap or are out of order; each must start after the one before",
    )
}

/// What the rows of a TDRA list can hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ListKind {
    /// A mapping type and a SLIV.
    Basic,
    /// The Release 16 fields too.
    PerFormat,
    /// Several allocations too.
    MultiPusch,
}

pub(super) fn tdra_list(field: &str, rows: &[TdraRow], kind: ListKind) -> Checked {
    each(
        field,
        rows,
        if kind == ListKind::Basic {
            ranges::MOST_BASIC_ROWS
        } else {
            ranges::MOST_ROWS
        },
        |row| {
            range("k2", row.k2, ranges::K2)?;
            holds(
                !row.allocations.is_empty(),
                "puschAllocationList",
                "is empty; a row needs an allocation",
            )?;
            let most = if kind == ListKind::MultiPusch {
                ranges::MOST_ALLOCATIONS
            } else {
                1
            };
            each("puschAllocationList", &row.allocations, most, |entry| {
                allocation(entry, kind, row.allocations.len() > 1)
            })
        },
    )
}

fn allocation(entry: &TdraAllocation, kind: ListKind, one_of_several: bool) -> Checked {
    range("startSymbolAndLength", entry.sliv, ranges::SLIV)?;
    range("startSymbol", entry.start_symbol, ranges::SYMBOL)?;
    range("length", entry.length, ranges::LENGTH)?;
    one_of(
        "numberOfRepetitions",
        entry.repetitions,
        ranges::REPETITIONS_EXT,
    )?;
    one_of("numberOfSlotsTBoMS", entry.slots_tboms, ranges::SLOTS_TBOMS)?;
    range("extendedK2", entry.extended_k2, ranges::EXTENDED_K2)?;
    let basic = kind == ListKind::Basic;
    holds(
        !basic || entry.extended_k2.is_none(),
        "extendedK2",
        "is not allowed in this list",
    )?;
    [
        ("startSymbol", entry.start_symbol),
        ("length", entry.length),
        ("numberOfRepetitions", entry.repetitions),
        ("numberOfSlotsTBoMS", entry.slots_tboms),
    ]
    .into_iter()
    .try_for_each(|(field, value)| {
        let problem = "is allowed only in a row of one allocation, in a DCI-0-1 or DCI-0-2 list";
        holds(
            value.is_none() || !(basic || one_of_several),
            field,
            problem,
        )
    })
}

fn msga(resource: &MsgAResource) -> Checked {
    range("msgA-MCS", resource.mcs, ranges::MSGA_MCS)?;
    range("nrofSlotsMsgA-PUSCH", resource.slots, ranges::MSGA_SLOTS)?;
    one_of(
        "nrofMsgA-PO-PerSlot",
        resource.occasions_per_slot,
        ranges::MSGA_OCCASIONS_PER_SLOT,
    )?;
    range(
        "msgA-PUSCH-TimeDomainOffset",
        resource.time_domain_offset,
        ranges::MSGA_TIME_DOMAIN_OFFSET,
    )?;
    range(
        "msgA-PUSCH-TimeDomainAllocation",
        resource.time_domain_allocation,
        ranges::MSGA_ROW,
    )?;
    range("startSymbolAndLengthMsgA-PO", resource.sliv, ranges::SLIV)?;
    range(
        "guardPeriodMsgA-PUSCH",
        resource.guard_period,
        ranges::MSGA_GUARD_PERIOD,
    )?;
    range(
        "guardBandMsgA-PUSCH",
        resource.guard_band,
        ranges::MSGA_GUARD_BAND,
    )?;
    range(
        "frequencyStartMsgA-PUSCH",
        resource.frequency_start,
        ranges::PRB,
    )?;
    range("nrofPRBs-PerMsgA-PO", resource.prbs, ranges::MSGA_PRBS)?;
    one_of(
        "nrofMsgA-PO-FDM",
        resource.occasions_fdm,
        ranges::MSGA_OCCASIONS_FDM,
    )?;
    range(
        "msgA-HoppingBits",
        resource.hopping_bits,
        0..=(1 << ranges::MSGA_HOPPING_BITS) - 1,
    )?;
    range(
        "interlaceIndexFirstPO-MsgA-PUSCH",
        resource.first_interlace,
        ranges::MSGA_INTERLACE,
    )?;
    range(
        "nrofInterlacesPerMsgA-PO",
        resource.interlaces,
        ranges::MSGA_INTERLACE,
    )?;
    one_of(
        "msgA-DMRS-AdditionalPosition",
        resource.dmrs_additional_position,
        ranges::DMRS_ADDITIONAL_POSITION,
    )?;
    one_of(
        "msgA-MaxLength",
        resource.dmrs_length,
        ranges::DMRS_MAX_LENGTH,
    )
}
