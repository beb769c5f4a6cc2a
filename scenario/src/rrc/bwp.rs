//! `locationAndBandwidth`: a resource indication value over 275 PRBs [213 12; 214 6.1.2.2.2].

const PRBS: i128 = 275;

/// The value for `size` PRBs from `start`, if they fit.
pub(super) fn location_and_bandwidth(start: i128, size: i128) -> Option<i128> {
    if !(0..PRBS).contains(&start) || !(1..=PRBS - start).contains(&size) {
        return None;
    }
    Some(match size - 1 <= PRBS / 2 {
        true => PRBS * (size - 1) + start,
        false => PRBS * (PRBS - size + 1) + (PRBS - 1 - start),
    })
}

/// The start and size that `value` stands for, if any.
pub(super) fn start_and_size(value: i128) -> Option<(i128, i128)> {
    let (quotient, remainder) = (value / PRBS, value % PRBS);
    [
        (remainder, quotient + 1),
        (PRBS - 1 - remainder, PRBS + 1 - quotient),
    ]
    .into_iter()
    .find(|&(start, size)| location_and_bandwidth(start, size) == Some(value))
}
