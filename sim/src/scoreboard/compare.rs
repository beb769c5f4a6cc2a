//! Names the fields in which two records differ.

use pusch_rtl::hdl::{Field, Record, Shape};
use pusch_rtl::layout::OccasionRecord;

use crate::Difference;
use crate::bench::Words;

/// The fields that differ, with both values. They are read from the bus words, so that reserved
/// bits and values with no name count too. Beside another refusal the rest says nothing.
pub(super) fn differences(model: &Words, hardware: &Words) -> Vec<Difference> {
    let mut differences = Vec::new();
    for (name, field) in OccasionRecord::LAYOUT.leaves() {
        let (model, hardware) = (value(&field, model), value(&field, hardware));
        if model != hardware {
            differences.push(Difference::new(&name, model, hardware));
            if name == "refusal" {
                break;
            }
        }
    }
    differences
}

fn value(field: &Field, words: &Words) -> String {
    let bit = |index: usize| u64::from(words[index / 32] >> (index % 32) & 1);
    let number: u64 = (0..field.width)
        .map(|index| bit(field.offset + index) << index)
        .sum();
    let name = match field.shape {
        Shape::Codes(list) => list.codes.iter().find(|code| code.value == number),
        _ => None,
    };
    name.map_or_else(
        || number.to_string(),
        |code| format!("{number} ({})", code.name),
    )
}
