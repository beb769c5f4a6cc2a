//! Compares the packet that answers a grant.

use pusch_host::predictor::{Prediction, Results};
use pusch_rtl::hdl::Record;
use pusch_rtl::host;
use pusch_rtl::layout::OccasionRecord;

use super::compare;
use crate::Difference;
use crate::bench::Beat;

/// The first way in which a packet differs from its prediction, and in which record. Its bits are
/// compared with the encoded results, and its `decoded` results with the results themselves. So a
/// value that the encoder drops or cuts short is a difference too.
pub(super) fn compare(
    prediction: &Prediction,
    packet: &[Beat],
    decoded: &Results,
) -> Option<(Option<usize>, Vec<Difference>)> {
    for (index, (record, beat)) in prediction.answer.iter().zip(packet).enumerate() {
        if record.to_words() != beat.words {
            let differences = compare::records(&record.to_words(), &beat.words);
            return Some((Some(index), differences));
        }
    }
    let records = prediction.answer.len();
    if records != packet.len() {
        let difference = Difference::new("records up to tlast", records, packet.len());
        return Some((None, vec![difference]));
    }
    (prediction.results != *decoded).then(|| (None, compare::values(&prediction.results, decoded)))
}

/// The hardware's results in a packet, one for each transport block, with the words that only the
/// `model` has: its warnings, and its message for the same refusal.
pub(super) fn decode(packet: &[Beat], model: &Results) -> Results {
    let records: Vec<_> = packet
        .iter()
        .map(|beat| OccasionRecord::from_words(&beat.words))
        .collect();
    let blocks = records.split_inclusive(|record| record.block_last);
    let mut model = model.iter();
    let annotate = |block| match (host::decode_result(block), model.next()) {
        (Ok(mut pusch), Some(Ok(model))) => {
            pusch.warnings.clone_from(&model.warnings);
            Ok(pusch)
        }
        (Err(code), Some(Err(error))) if error.code == code => Err(*error),
        (hardware, _) => hardware.map_err(Into::into),
    };
    blocks.map(annotate).collect()
}

#[test]
fn a_result_field_with_no_place_in_a_record_is_a_difference() {
    use pusch_model::{Cell, Grant, GrantKind};

    let (mut predictor, _) = crate::Predictor::new(&Default::default(), &Cell::default()).unwrap();
    let mut prediction = (predictor.grant(&Grant::new(GrantKind::Rar, 1, 0, 0), 0)).unwrap();
    let packet = [Beat {
        words: prediction.answer[0].to_words(),
        last: true,
        offered_at: 0,
    }];
    let check = |own: &Prediction| compare(own, &packet, &decode(&packet, &own.results));
    assert_eq!(check(&prediction), None);
    prediction.results[0].as_mut().unwrap().block.interlaces = Some(1);
    let difference = Difference::new("[0].block.interlaces", "Some", "None");
    assert_eq!(check(&prediction), Some((None, vec![difference])));
}
