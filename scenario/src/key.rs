//! When two spellings name the same field.

/// `name` without its release suffixes: `repK-v1710` gives `repK`.
pub fn without_release(mut name: &str) -> &str {
    while let Some((stem, suffix)) = name.rsplit_once(['-', '_']) {
        let is_release = match suffix.as_bytes() {
            [b'r' | b'R', b'1' | b'2', digit] => digit.is_ascii_digit(),
            [b'v' | b'V', b'1' | b'2', digit, minor, patch] => {
                digit.is_ascii_digit()
                    && minor.is_ascii_alphanumeric()
                    && patch.is_ascii_alphanumeric()
            }
            _ => false,
        };
        if !is_release {
            break;
        }
        name = stem;
    }
    name
}

fn significant(name: &str) -> impl Iterator<Item = u8> {
    without_release(name.trim())
        .bytes()
        .filter(|byte| !matches!(byte, b'-' | b'_' | b' '))
        .map(|byte| byte.to_ascii_lowercase())
}

/// `name` in lower case, without its release suffix, hyphens, underscores and spaces.
///
/// ```
/// assert_eq!(pusch_scenario::key::normalise("pusch_RepTypeIndicatorDCI_0_1_r16"), "puschreptypeindicatordci01");
/// ```
pub fn normalise(name: &str) -> String {
    String::from_utf8_lossy(&significant(name).collect::<Vec<u8>>()).into_owned()
}

/// Whether two names are equal once [`normalise`]d.
pub fn same(left: &str, right: &str) -> bool {
    left == right || significant(left).eq(significant(right))
}

/// A number that is equal for names that are the [`same`], and rarely for others (FNV-1a).
pub(crate) fn fingerprint(name: &str) -> u32 {
    significant(name).fold(0x811c_9dc5, |hash, byte| {
        (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
    })
}

/// The release suffix of `name` in a form that sorts by age: `1700` for `-r17`, empty for none.
pub(crate) fn release(name: &str) -> String {
    match name.get(without_release(name).len() + 2..) {
        Some(digits) => format!("{digits:0<4}"),
        None => String::new(),
    }
}

/// Whether the suffix of `name` is that of Release 18 or a later one.
pub(crate) fn is_after_release_17(name: &str) -> bool {
    release(name).as_str() >= "18"
}

/// The one of `names`, which spaces separate, that is the [`same`] as `name`.
pub(crate) fn among<'a>(names: &'a str, name: &str) -> Option<&'a str> {
    let (stem, names) = (without_release(name), names.split_ascii_whitespace());
    // Most files spell a name as the standard does, and that is quick to find.
    let exact = names.clone().find(|listed| *listed == stem);
    exact.or_else(|| names.clone().find(|listed| same(listed, stem)))
}

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_NAME: usize = 100;
    if name.len() > LONGEST_NAME {
        return None;
    }
    let name = normalise(name);
    candidates
        .into_iter()
        .map(|candidate| {
            (
                strsim::osa_distance(&name, &normalise(candidate)),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= (name.len() / 3).max(1))
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_release_suffixes_are_dropped() {
        assert_eq!(without_release("repK-v1710"), "repK");
        assert_eq!(without_release("k2_r16"), "k2");
        assert_eq!(without_release("x-v16a0"), "x");
        assert_eq!(without_release("repK-RV"), "repK-RV");
        assert_eq!(without_release("mcs-TableDCI-0-2"), "mcs-TableDCI-0-2");
    }

    #[test]
    fn case_and_separators_do_not_count() {
        assert!(same("MCS_table", "mcs-Table-r16"));
        assert!(!same("mcs-Table", "mcs-TableDCI-0-2"));
    }

    #[test]
    fn a_slip_finds_its_key_and_a_stranger_finds_none() {
        assert_eq!(closest("tdar", ["fdra", "tdra"]), Some("tdra"));
        assert_eq!(closest("colour", ["fdra", "tdra"]), None);
    }
}
