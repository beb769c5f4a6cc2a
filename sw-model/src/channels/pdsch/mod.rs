//! The slots and symbols of the PDSCHs that a DCI schedules [214 5.1.2.1].

mod place;
mod row;

use super::own_slot;
use crate::prepared::Context;
use crate::slot_maps::Grid;
use crate::stages::{all_omitted, dci_without_downlink, rv_cycle};
use crate::trace::Trace;
use crate::{
    Block, Cell, Channel, Error, Grant, GrantKind, Occasion, Omission, PdschAllocation,
    PdschConfig, Resolution, RntiType, SearchSpace, SlotTime, SubcarrierSpacing,
};
use place::Place;

const STAGE: &str = "pdsch";

/// A DCI with the settings that apply to it.
struct Request<'a> {
    cell: &'a Cell,
    context: &'a Context,
    grant: &'a Grant,
    /// The DCI's slot, counted from frame 0 in the PDCCH's numerology.
    slot: u32,
    /// The PDSCH's spacing.
    scs: SubcarrierSpacing,
    extended_cp: bool,
}

impl Request<'_> {
    fn config(&self) -> &PdschConfig {
        &self.context.ue.downlink.pdsch_config
    }

    /// Whether the RNTI is one of a connected UE.
    fn is_unicast(&self) -> bool {
        matches!(
            self.grant.rnti_type,
            RntiType::C | RntiType::McsC | RntiType::Cs
        )
    }

    /// Whether this is SI-RNTI in the Type0-PDCCH search space.
    fn is_sib1(&self) -> bool {
        self.grant.rnti_type == RntiType::Si && !self.grant.si_message
    }

    /// SIB1 has the normal cyclic prefix, whatever the bandwidth part has.
    fn has_extended_cp(&self) -> bool {
        self.extended_cp && !self.is_sib1()
    }

    fn time(&self, slot: u32) -> SlotTime {
        SlotTime::from_count(slot.into(), self.scs)
    }

    /// Whether the PDSCH's symbols of a slot meet a semi-static uplink symbol [213 11.1].
    fn meets_uplink(&self, slot: u32, place: Place) -> bool {
        let span = Grid::new(self.scs, self.has_extended_cp()).span_in(
            slot.into(),
            place.start,
            place.length,
        );
        (Grid::of(&self.context.bwp).overlapped(span))
            .any(|(slot, symbols)| self.context.maps.at(slot as u32).uplink & symbols != 0)
    }
}

/// Resolves each PDSCH of the DCI's row into `out`. A fault refuses them all.
pub(super) fn resolve(
    cell: &Cell,
    context: &Context,
    grant: &Grant,
    out: &mut Resolution,
    trace: &mut impl Trace,
) -> Result<(), Error> {
    check_rnti(context, grant)?;
    let (scs, extended_cp) = context.ue.downlink_numerology(cell);
    let request = Request {
        cell,
        context,
        grant,
        slot: own_slot(grant, context.pdcch_scs)?,
        scs,
        extended_cp,
    };
    let (row, is_default) = row::row(&request, trace)?;
    let places = (row.iter())
        .map(|allocation| place::place(&request, allocation, trace))
        .collect::<Result<Vec<_>, _>>()?;
    let count = row.len();
    if count > 1 {
        check_multi_pdsch(&request, &places)?;
    }
    if request.is_unicast() && !(is_default && grant.search_space == SearchSpace::Coreset0) {
        check_minimum_k0(&request, &row)?;
    }
    let repetitions = repetitions(&request, &row, trace)?;
    let processes = context.ue.downlink.harq_processes;
    let has_harq = !grant.rnti_type.is_broadcast();
    require!(
        !has_harq || grant.harq < processes,
        InvalidHarq,
        "harq is {}; nrofHARQ-ProcessesForPDSCH allows 0 to {}",
        grant.harq,
        processes - 1
    );

    out.len = count;
    let mut processes_used = 0;
    for (index, (entry, place)) in out.entries.iter_mut().zip(places).enumerate() {
        // Each PDSCH of a row has one bit of these two fields, the last the lowest [214 5.1.3].
        let own_bit = |field: u8| field >> (count - 1 - index) & 1;
        let first_rv = if count > 1 {
            2 * own_bit(grant.rv)
        } else {
            grant.rv
        };
        entry.clear();
        for (nominal, rv) in (0..repetitions).zip(rv_cycle(first_rv).into_iter().cycle()) {
            let occasion = occasion(&request, place, nominal, rv, trace);
            entry.pusch.occasions.push(occasion);
        }
        // A PDSCH of a row that meets uplink symbols uses no process [214 5.1].
        let dropped = count > 1 && entry.pusch.occasions[0].omitted.is_some();
        entry.pusch.block = Block {
            channel: Channel::Pdsch,
            pusch: index as u8,
            harq: (has_harq && !dropped).then(|| (grant.harq + processes_used) % processes),
            ndi: own_bit(grant.ndi) == 1,
            repetitions,
            mapping_type: row[index].mapping_type,
            ..Block::default()
        };
        processes_used += u8::from(!dropped);
    }
    if count == 1 || processes_used == 0 {
        for entry in &mut out.entries[..out.len] {
            all_omitted(&entry.pusch.occasions, &mut entry.pusch.warnings);
        }
    }
    dci_without_downlink(context, grant, &mut out.entries[0].pusch.warnings);
    Ok(())
}

/// Checks that the RNTI goes with the format and the search space [212 7.3.1.2; 213 10.1].
fn check_rnti(context: &Context, grant: &Grant) -> Result<(), Error> {
    let (is_fallback, in_uss) = (
        grant.kind == GrantKind::Dci1_0,
        grant.search_space == SearchSpace::Ue,
    );
    require!(
        grant.rnti_type != RntiType::SpCsi,
        InvalidRntiType,
        "SP-CSI-RNTI schedules no PDSCH"
    );
    if grant.rnti_type == RntiType::Tc || grant.rnti_type.is_broadcast() {
        require!(
            is_fallback && !in_uss,
            InvalidRntiType,
            "SI-, P-, RA- and TC-RNTI go with DCI 1_0 in a common search space only"
        );
    }
    require!(
        is_fallback || in_uss,
        InvalidRntiType,
        "DCI 1_1 and 1_2 need a UE-specific search space"
    );
    require!(
        grant.rnti_type != RntiType::McsC || context.ue.mcs_c_rnti.is_some(),
        InvalidRntiType,
        "the DCI uses MCS-C-RNTI, but the UE has no mcs-C-RNTI"
    );
    Ok(())
}

/// The rules for a row of several PDSCHs.
fn check_multi_pdsch(request: &Request, places: &[Place]) -> Result<(), Error> {
    require!(
        request.grant.rnti_type != RntiType::Cs,
        InvalidMultiPdsch,
        "CS-RNTI needs a row of one PDSCH"
    );
    for (index, pair) in (1..).zip(places.windows(2)) {
        let (before, place) = (pair[0], pair[1]);
        require!(
            (before.slot, before.start + before.length) <= (place.slot, place.start),
            InvalidMultiPdsch,
            "PDSCH {} of the row starts before the one before it has ended",
            index
        );
        require!(
            before.slot != place.slot || request.scs < SubcarrierSpacing::KHz480,
            InvalidMultiPdsch,
            "PDSCH {} of the row shares its slot; at 480 and 960 kHz a slot holds one",
            index
        );
    }
    require!(
        (places.iter()).any(|&place| !request.meets_uplink(place.slot, place)),
        InvalidMultiPdsch,
        "every PDSCH of the row meets uplink symbols; one at least must not"
    );
    Ok(())
}

/// `minimumSchedulingOffsetK0` [212 Table 7.3.1.1.2-33].
fn check_minimum_k0(request: &Request, row: &[PdschAllocation]) -> Result<(), Error> {
    let index = usize::from(request.grant.minimum_k2_index);
    let minimum = request.config().minimum_k0.get(index).copied();
    let (k0, minimum) = (row[0].k0, minimum.unwrap_or(0));
    require!(
        k0 >= minimum,
        K0TooSmall,
        "K0 is {}; minimumSchedulingOffsetK0 needs {} or more",
        k0,
        minimum
    );
    Ok(())
}

/// The consecutive slots of each PDSCH.
fn repetitions(
    request: &Request,
    row: &[PdschAllocation],
    trace: &mut impl Trace,
) -> Result<u8, Error> {
    let (grant, config) = (request.grant, request.config());
    if grant.kind == GrantKind::Dci1_0 {
        return Ok(1);
    }
    let has_multi_pdsch = (config.multi_pdsch_tdra_list.iter()).any(|row| row.len() > 1);
    if grant.kind == GrantKind::Dci1_1 && has_multi_pdsch {
        require!(
            (row.iter()).all(|allocation| allocation.repetitions.is_none()),
            InvalidRepetition,
            "repetitionNumber is not allowed in a list that has a row of several PDSCHs"
        );
        step!(
            trace,
            "214 5.1.2.1",
            "the list has a row of several PDSCHs, so pdsch-AggregationFactor does not apply"
        );
        return Ok(1);
    }
    let activates_sps = grant.rnti_type == RntiType::Cs && grant.ndi & 1 == 0;
    let sps_factor = (request.context.ue.downlink.sps_aggregation_factor).filter(|_| activates_sps);
    let (count, field) = match (row[0].repetitions, sps_factor.or(config.aggregation_factor)) {
        (None, None) => return Ok(1),
        (Some(count), None) => (count, "repetitionNumber"),
        (None, Some(count)) => (count, "pdsch-AggregationFactor"),
        (Some(own), Some(factor)) => {
            return Err(refusal!(
                InvalidRepetition,
                "repetitionNumber is {} and pdsch-AggregationFactor is {}; only one of the two is allowed",
                own,
                factor
            ));
        }
    };
    step!(
        trace,
        "214 5.1.2.1",
        "{field} gives {count} consecutive slot(s)"
    );
    Ok(count)
}

/// Slot `nominal` of a PDSCH. One that meets uplink symbols is omitted, and still counts.
fn occasion(
    request: &Request,
    place: Place,
    nominal: u8,
    rv: u8,
    trace: &mut impl Trace,
) -> Occasion {
    let slot = place.slot + u32::from(nominal);
    let (time, omitted) = (request.time(slot), request.meets_uplink(slot, place));
    step!(
        trace,
        "214 5.1.2.1",
        "slot {time}, symbols {} to {}, RV {rv}: {}",
        place.start,
        place.start + place.length - 1,
        if omitted {
            "omitted but counted, because it meets uplink symbols"
        } else {
            "received"
        }
    );
    Occasion {
        sfn: time.sfn,
        slot: time.slot,
        start: place.start,
        length: place.length,
        nominal,
        rv,
        omitted: omitted.then_some(Omission::Uplink),
        ..Occasion::default()
    }
}
