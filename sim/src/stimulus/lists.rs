//! Random time domain allocation lists, with a few bad rows in them.

use fastrand::Rng;
use pusch_model::{MappingType, RepetitionType, TdraAllocation, TdraRow, encode_sliv};

use super::draw::Draw;

/// `numberOfRepetitions`, weighted toward the short bundles that keep a run quick.
const REPETITIONS: [(u32, u8); 12] = [
    (24, 1),
    (16, 2),
    (8, 3),
    (10, 4),
    (2, 7),
    (3, 8),
    (1, 12),
    (1, 16),
    (1, 20),
    (1, 24),
    (1, 28),
    (1, 32),
];

/// A SLIV that mostly suits the mapping type.
pub(super) fn sliv(rng: &mut Rng, mapping_type: MappingType) -> u8 {
    if rng.chance(3) {
        return rng.u8(..128);
    }
    let end = rng.pick(&[12, 14, 14]);
    let (start, length) = match mapping_type {
        MappingType::A => (0, rng.edgy(4..=end)),
        MappingType::B => {
            let length = rng.edgy(1..=end);
            (rng.edgy(0..=end - length), length)
        }
    };
    encode_sliv(start as u8, length as u8).unwrap_or(0)
}

fn type_a(rng: &mut Rng) -> TdraAllocation {
    let mapping_type = rng.pick(&[MappingType::A, MappingType::B]);
    TdraAllocation::type_a(mapping_type, sliv(rng, mapping_type))
}

fn k2(rng: &mut Rng) -> Option<u8> {
    let largest = rng.pick(&[4, 8, 32]);
    rng.chance(85).then(|| rng.edgy(0..=largest) as u8)
}

/// A common or dedicated `pusch-TimeDomainAllocationList`.
pub(super) fn basic_list(rng: &mut Rng) -> Vec<TdraRow> {
    rng.list(1..=16, |rng| TdraRow::new(k2(rng), type_a(rng)))
}

/// The list of DCI 0_1 or 0_2.
pub(super) fn format_list(rng: &mut Rng, repetition_type: RepetitionType) -> Vec<TdraRow> {
    let most_rows = rng.pick(&[8, 16, 16, 64]);
    rng.list(1..=most_rows, |rng| {
        let mut allocation = match (repetition_type == RepetitionType::B) != rng.chance(2) {
            true => type_b(rng),
            false => repeated_type_a(rng),
        };
        if rng.chance(1) {
            (allocation.mapping_type, allocation.length) = (None, None);
        }
        TdraRow::new(k2(rng), allocation)
    })
}

fn repeated_type_a(rng: &mut Rng) -> TdraAllocation {
    let mut allocation = type_a(rng);
    allocation.repetitions = rng.chance(75).then(|| rng.weighted(&REPETITIONS));
    allocation.slots_tboms = rng.maybe_pick(30, &[1, 2, 2, 2, 4, 4, 8]);
    allocation
}

fn type_b(rng: &mut Rng) -> TdraAllocation {
    let (start, length) = (rng.edgy(0..=13) as u8, rng.edgy(1..=14) as u8);
    let mut allocation = TdraAllocation::type_b(start, length, rng.weighted(&REPETITIONS));
    allocation.repetitions.take_if(|_| rng.chance(15));
    allocation
}

/// A `pusch-TimeDomainAllocationListForMultiPUSCH`.
pub(super) fn multi_pusch_list(rng: &mut Rng, symbols_per_slot: u8) -> Vec<TdraRow> {
    let (most_rows, most_puschs) = rng.pick(&[(16, 1), (64, 2), (16, 4), (12, 8), (12, 8)]);
    let extended_k2 = rng.bool();
    rng.list(1..=most_rows, |rng| {
        let mut row = TdraRow::default();
        row.k2 = k2(rng);
        let mut start = rng.u8(..symbols_per_slot);
        let mut last_k2 = rng.pick(&[0, 0, 0, 2, 30, 100]);
        row.allocations = rng.list(1..=most_puschs, |rng| {
            if extended_k2 && rng.chance(95) {
                let mut allocation = type_a(rng);
                last_k2 += rng.u8(..5);
                allocation.extended_k2 = Some(last_k2.min(128));
                return allocation;
            }
            if rng.chance(4) {
                return type_a(rng);
            }
            let room = symbols_per_slot - start;
            let length = if rng.bool() { room } else { rng.u8(1..=room) };
            let mapping_a = start == 0 && length >= 4 && rng.bool();
            let mapping_type = if mapping_a {
                MappingType::A
            } else {
                MappingType::B
            };
            let sliv = encode_sliv(start, length).unwrap_or(0);
            start = (start + length) % symbols_per_slot;
            TdraAllocation::type_a(mapping_type, sliv)
        });
        row
    })
}
