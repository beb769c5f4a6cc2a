//! The words that hold for the whole cell.

use pusch_model::{Cell, MsgAResource};

use super::formats::precoder;
use super::lists::sliv_and_mapping;
use super::words::{Image, fit, riv_bits};
use crate::layout::{CellSettings, Msg3Entry, MsgaFrequency, MsgaTime, Region};

pub(super) fn write(image: &mut Image, cell: &Cell) {
    let initial_size = cell.initial_uplink_bwp.size;
    let settings = CellSettings {
        initial_size: fit(initial_size),
        initial_riv_bits: riv_bits(initial_size),
        type_a_position_3: cell.dmrs_type_a_position == 3,
        msg3_transform_precoder: cell.msg3_transform_precoder,
        shared_spectrum: cell.shared_spectrum,
        koffset_frames: fit(cell.cell_specific_koffset / 10),
        koffset_subframes: fit(cell.cell_specific_koffset % 10),
        invalid_koffset: false,
    };
    image.set(Region::Cell, 0, settings);

    for (region, list) in [
        (Region::Msg3Repetitions, &cell.msg3_repetitions[..]),
        (Region::Msg3Mcs, &cell.msg3_repetition_mcs),
    ] {
        for (codepoint, &value) in list.iter().enumerate() {
            image.set(region, codepoint, Msg3Entry { value: fit(value) });
        }
    }

    // The cell has one MsgA configuration, which every context finds as number 0.
    for (group, resource) in [&cell.msga.group_a, &cell.msga.group_b].iter().enumerate() {
        let (time, frequency) = resource.as_ref().map(|r| msga(cell, r)).unwrap_or_default();
        image.set(Region::MsgaTime, group, time);
        image.set(Region::MsgaFrequency, group, frequency);
    }
}

fn msga(cell: &Cell, resource: &MsgAResource) -> (MsgaTime, MsgaFrequency) {
    let time = MsgaTime {
        present: true,
        slot_offset: fit(resource.time_domain_offset),
        slots: fit(resource.slots),
        occasions_per_slot: fit(resource.occasions_per_slot),
        guard_symbols: fit(resource.guard_period),
        has_symbols: resource.sliv.is_some(),
        symbols: sliv_and_mapping(resource.sliv, resource.mapping_type),
        transform_precoder: precoder(cell.msga.transform_precoder),
        additional_position: fit(resource.dmrs_additional_position),
        double_symbol: resource.dmrs_length == 2,
    };
    let frequency = MsgaFrequency {
        first_prb: fit(resource.frequency_start),
        prbs: fit(resource.prbs),
        guard_prb: resource.guard_band != 0,
        occasions: fit(resource.occasions_fdm),
        hopping_bits: fit(resource.hopping_bits),
    };
    (time, frequency)
}
