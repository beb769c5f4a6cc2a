//! Explanations and messages.

use crate::setup::*;

#[track_caller]
fn assert_explains(setup: &Setup, expected: &[(&str, &str)]) {
    let mut resolver = setup.resolver();
    let (steps, resolution) = resolver.explain(&setup.grant);
    assert_eq!(resolution.to_vec(), setup.results());
    let mut rest = steps.iter();
    for (stage, text) in expected {
        assert!(
            rest.any(|step| step.stage == *stage && step.text.contains(text)),
            "no `{text}` in its place in {steps:#?}"
        );
    }
}

#[test]
fn an_explanation_gives_the_values_and_the_reasons() {
    let setup = Setup::unpaired()
        .type_a(3, 0, 14, 2)
        .config(|c| (c.available_slot_counting, c.bundling.enabled) = (true, true));
    assert_explains(
        &setup,
        &[
            (
                "time_domain",
                "row 1 of pusch-TimeDomainAllocationListDCI-0-1",
            ),
            ("time_domain", "SLIV 27 gives S = 0, L = 14"),
            ("time_domain", "Ks is 10.3"),
            ("mcs", "the table is qam64"),
            ("frequency", "RIV 459 over 51 PRBs"),
            ("dmrs", "symbol(s) 0, 5, 10"),
            ("tbs", "= 1750.546875"),
            ("tbs", "N'_info = 1744"),
            (
                "expansion",
                "slot 10.3 is not counted: symbol(s) 0-5 are downlink",
            ),
            ("expansion", "slot 10.9, symbols 0 to 13, RV 2: sent"),
            (
                "windows",
                "window 1 opens at symbol 0 of slot 10.9: the gap",
            ),
        ],
    );
    assert_explains(
        &Setup::unpaired()
            .type_b(3, 4, 11, 1)
            .config(|c| c.switching_symbols = 2),
        &[
            ("expansion", "symbol(s) 4-5 are invalid: downlink"),
            (
                "expansion",
                "symbol(s) 6-7 are invalid: numberOfInvalidSymbolsForDL-UL-Switching",
            ),
            ("expansion", "because it is a single symbol"),
        ],
    );
}

#[test]
fn a_refusal_gives_the_value_and_what_is_allowed() {
    let message = |setup: Setup| setup.results().remove(0).unwrap_err().to_string();
    assert_eq!(
        message(Setup::paired().dci(|g| g.tdra = 16)),
        "tdra is 16; the list in force has values 0 to 15"
    );
    assert_eq!(
        message(Setup::paired().dci(|g| g.layers = 0)),
        "layers is 0; allowed: 1 to 4"
    );
    assert_eq!(
        Error::from(TableFull).to_string(),
        "the dispatcher has no room for the grant"
    );
    assert_eq!(
        (
            ErrorCode::from_number(7),
            ErrorCode::from_number(0),
            InvalidSliv.name()
        ),
        (Some(InvalidSliv), None, "invalid_sliv")
    );
}

#[test]
fn the_smallest_n_info_is_raised_to_24() {
    // At most 24 resource elements, at Qm = 2 and R = 120/1024, carry under 6 bits.
    let setup = Setup::paired()
        .type_a(1, 0, 2, 1)
        .dci(|g| (g.mcs, g.frequency) = (0, prbs(0, 1)));
    assert_explains(&setup, &[("tbs", "N'_info = 24")]);
}

#[test]
fn a_dropped_occasion_is_named_as_the_end_of_a_window() {
    // Slots 5 to 7 are downlink, and slot 8 begins so.
    let setup = Setup::unpaired()
        .type_a(4, 0, 14, 7)
        .config(|c| c.bundling.enabled = true);
    let why = "slot 10.9: an occasion before it was dropped";
    assert_explains(&setup, &[("windows", why)]);
}
