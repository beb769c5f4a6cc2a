//! Ks, the slot in which a PUSCH starts [214 6.1.2.1; 213 8.1A, 8.3].

use super::STAGE;
use crate::prepared::Source;
use crate::stages::request::Request;
use crate::tables::DELTA;
use crate::trace::Trace;
use crate::{CaSlotOffset, Error, SubcarrierSpacing};

/// Ks, counted from the latest frame 0, and how many slots after the grant's own it is.
#[inline(always)]
pub(super) fn first_slot(
    request: &Request,
    row_k2: u8,
    trace: &mut impl Trace,
) -> Result<(u32, u32), Error> {
    let (context, ue) = (request.context, request.ue());
    let scs = context.bwp.scs;
    if let Some(period) = request.period {
        return Ok((period.first_symbol / u32::from(context.symbols_per_slot), 0));
    }
    let k2 = if request.has_block {
        row_k2
    } else {
        csi_k2(request, trace)?
    };
    let n = (request.grant_slot() << scs.mu()) >> request.grant_scs.mu();
    let mut shift = 0;
    let delay = if let Some(resource) = request.msga {
        let (offset, slot) = (
            resource.time_domain_offset,
            request.grant.msga_occasion.slot,
        );
        step!(
            trace,
            "213 8.1A",
            "msgA-PUSCH-TimeDomainOffset is {offset}, and the occasion is in MsgA slot {slot}"
        );
        u32::from(offset + slot)
    } else if request.is_recurrence() {
        step!(
            trace,
            "214 5.2.1.4",
            "a later occasion of semi-persistent CSI is in the slot given"
        );
        0
    } else if request.source == Source::Msg3 {
        let delta = if request.is_rar() {
            DELTA[usize::from(scs.mu())]
        } else {
            0
        };
        step!(trace, "213 8.3", "K2 = {k2}, Δ = {delta}");
        u32::from(k2 + delta) + koffset(request, 0, trace)?
    } else {
        check_minimum_k2(request, k2)?;
        step!(trace, "214 6.1.2.1", "K2 = {k2}");
        if ue.ca_slot_offset.is_some() || ue.pdcch_ca_slot_offset.is_some() {
            shift = ca_slot_shift(ue.pdcch_ca_slot_offset, ue.ca_slot_offset, scs);
            step!(
                trace,
                "214 6.1.2.1",
                "ca-SlotOffset adds {shift} slot(s), and Koffset does not apply"
            );
            k2.into()
        } else {
            u32::from(k2) + koffset(request, ue.differential_koffset, trace)?
        }
    };
    let (slot, wrap) = ((n + delay) as i32 + shift, scs.slots_per_wrap() as i32);
    let slot = if (0..wrap).contains(&slot) {
        slot
    } else {
        slot.rem_euclid(wrap)
    } as u32;
    step!(
        trace,
        "214 6.1.2.1",
        "the grant is in uplink slot {}, so Ks is {}",
        request.time(n),
        request.time(slot)
    );
    Ok((slot, delay))
}

/// K2 of CSI with no transport block: the largest offset of the triggered reports.
fn csi_k2(request: &Request, trace: &mut impl Trace) -> Result<u8, Error> {
    require!(
        request.csi_reports != 0,
        InvalidCsi,
        "the grant has no transport block and triggers no CSI report with a reportQuantity, so no PUSCH is sent"
    );
    let row = request.grant.tdra;
    let mut k2 = 0;
    for id in (0..48).filter(|id| request.csi_reports >> id & 1 == 1) {
        let Some(report) = request
            .ue()
            .csi_reports
            .iter()
            .find(|report| report.id == id)
        else {
            return Err(refusal!(
                InvalidCsi,
                "the grant triggers CSI report {}, which the UE does not have",
                id
            ));
        };
        let own = if request.source == Source::Dci0_2 {
            &report.slot_offsets_dci0_2
        } else {
            &report.slot_offsets_dci0_1
        };
        let offsets = if own.is_empty() {
            &report.slot_offsets
        } else {
            own
        };
        let Some(&offset) = offsets.get(usize::from(row)) else {
            return Err(refusal!(
                InvalidCsi,
                "tdra is {}, but CSI report {} has only {} slot offset(s)",
                row,
                id,
                offsets.len()
            ));
        };
        step!(
            trace,
            "214 6.1.2.1",
            "no transport block: CSI report {id} needs K2 of at least {offset}"
        );
        k2 = k2.max(offset);
    }
    Ok(k2)
}

/// `minimumSchedulingOffsetK2` [212 Table 7.3.1.1.2-33].
#[inline]
fn check_minimum_k2(request: &Request, k2: u8) -> Result<(), Error> {
    let values = &request.ue().pusch_config.minimum_k2;
    let minimum = values
        .get(usize::from(request.grant.minimum_k2_index))
        .copied()
        .unwrap_or(0);
    require!(
        k2 >= minimum,
        K2TooSmall,
        "K2 is {}; minimumSchedulingOffsetK2 needs {} or more",
        k2,
        minimum
    );
    Ok(())
}

/// The slots that Koffset adds. It counts slots of 15 kHz [213 4.2; 331 NTN-Config].
#[inline]
fn koffset(request: &Request, differential: u8, trace: &mut impl Trace) -> Result<u32, Error> {
    let common = request.cell.cell_specific_koffset;
    let Some(koffset) = common.checked_sub(differential.into()) else {
        return Err(refusal!(
            InvalidKoffset,
            "the differential Koffset is {}; cellSpecificKoffset allows up to {}",
            differential,
            common
        ));
    };
    let slots = u32::from(koffset) << request.context.bwp.scs.mu();
    if koffset > 0 {
        step!(
            trace,
            "213 4.2",
            "Koffset = {common} - {differential} = {koffset} ms, which is {slots} slots"
        );
    }
    Ok(slots)
}

/// The slots that `ca-SlotOffset` adds, rounded down [211 4.5].
pub(crate) fn ca_slot_shift(
    pdcch: Option<CaSlotOffset>,
    data: Option<CaSlotOffset>,
    scs: SubcarrierSpacing,
) -> i32 {
    let eighths_of_ms = |offset: Option<CaSlotOffset>| {
        offset.map_or(0, |offset| i32::from(offset.slots) << (3 - offset.scs.mu()))
    };
    ((eighths_of_ms(pdcch) - eighths_of_ms(data)) << scs.mu()) >> 3
}
