//! The fields of any value, read off its `Debug` output.
//!
//! The model's types are non-exhaustive, so no pattern outside it can name all their fields.

use std::fmt::Debug;

/// The path and the value of each field, such as `occasions[1].rv` and `2`. A field that holds
/// others comes before them, with the name of its type or variant as its value.
pub(crate) fn leaves(value: &impl Debug) -> Vec<(String, String)> {
    let mut leaves = Vec::new();
    // The path of each open bracket, and its members so far. Those of `Some` and `Ok` need no number.
    let mut open: Vec<(String, Option<usize>)> = Vec::new();
    for line in format!("{value:#?}").lines() {
        let line = line.trim().trim_end_matches(',');
        if matches!(line, "}" | "]" | ")") {
            open.pop();
            continue;
        }
        let named = line.split_once(": ").filter(|_| !line.starts_with('"'));
        let path = match (open.last_mut(), named) {
            (None, _) => String::new(),
            (Some((outer, _)), Some((name, _))) => {
                format!("{outer}.{name}").trim_start_matches('.').to_owned()
            }
            (Some((outer, None)), None) => outer.clone(),
            (Some((outer, Some(members))), None) => {
                *members += 1;
                format!("{outer}[{}]", *members - 1)
            }
        };
        let value = named.map_or(line, |(_, value)| value);
        let head = value.strip_suffix(['{', '[', '(']).map(str::trim_end);
        if let Some(head) = head {
            let is_wrapper = matches!(head, "Some" | "Ok" | "Err");
            open.push((path.clone(), (!is_wrapper).then_some(0)));
        }
        leaves.push((path, head.unwrap_or(value).to_owned()));
    }
    leaves
}

#[test]
fn leaves_have_their_paths() {
    let value = (Some(pusch_model::Size::new(24, 2, 1)), [None, Some(7)]);
    let found = leaves(&value).into_iter();
    let found: Vec<_> = found.map(|(path, value)| path + "=" + &value).collect();
    assert_eq!(
        found.join(" "),
        "= [0]=Some [0]=Size [0].tbs=24 [0].base_graph=2 [0].code_blocks=1 \
         [1]= [1][0]=None [1][1]=Some [1][1]=7"
    );
}
