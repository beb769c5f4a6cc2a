//! The command takes the released flags, and gives the released output for stored input.

use serde_json::Value;

use crate::common::{command, project_file, pusch, run};

const FOLDER: &str = "tests/release/command";

/// The one field whose words may change.
const MESSAGE: &str = "message";

/// `fresh` has every member of `stored`, and may have others.
fn assert_json_kept(fresh: &Value, stored: &Value, place: &str) {
    match (fresh, stored) {
        (Value::Object(fresh), Value::Object(stored)) => {
            for (key, stored) in stored {
                let place = format!("{place}.{key}");
                let fresh = fresh.get(key).unwrap_or_else(|| panic!("{place} is gone"));
                if key == MESSAGE {
                    assert!(fresh.is_string(), "{place}");
                } else {
                    assert_json_kept(fresh, stored, &place);
                }
            }
        }
        (Value::Array(fresh), Value::Array(stored)) => {
            assert_eq!(fresh.len(), stored.len(), "the length of {place}");
            for (index, (fresh, stored)) in fresh.iter().zip(stored).enumerate() {
                assert_json_kept(fresh, stored, &format!("{place}[{index}]"));
            }
        }
        _ => assert_eq!(fresh, stored, "{place}"),
    }
}

/// Each row of `fresh` starts with that of `stored`, so that a column keeps its number.
fn assert_csv_kept(fresh: &str, stored: &str, place: &str) {
    let [fresh, stored] = [fresh, stored].map(|text| {
        let mut reader = csv::ReaderBuilder::new();
        let rows = reader.has_headers(false).from_reader(text.as_bytes());
        rows.into_records().map(Result::unwrap).collect::<Vec<_>>()
    });
    assert_eq!(fresh.len(), stored.len(), "the rows of {place}");
    for (row, (fresh, cells)) in fresh.iter().zip(&stored).enumerate() {
        for (column, (name, cell)) in stored[0].iter().zip(cells).enumerate() {
            let (fresh, place) = (fresh.get(column), format!("{place}: {name} of row {row}"));
            if name == MESSAGE && row > 0 {
                assert_eq!(fresh.map(str::is_empty), Some(cell.is_empty()), "{place}");
            } else {
                assert_eq!(fresh, Some(cell), "{place}");
            }
        }
    }
}

fn json_values(text: &str) -> Value {
    let values = serde_json::Deserializer::from_str(text).into_iter::<Value>();
    values.map(Result::unwrap).collect()
}

/// A run in the transcript is `$ ARGUMENTS`, `exit STATUS`, and the output unless it is for people.
#[test]
fn stored_input_gives_the_stored_output() {
    let transcript = format!("\n{}", project_file(&format!("{FOLDER}/transcript.txt")));
    let runs: Vec<_> = transcript.split("\n$ ").skip(1).collect();
    assert!(!runs.is_empty());
    for stored in runs {
        let (arguments, stored) = stored.split_once("\nexit ").unwrap();
        let (status, stored) = stored.split_once('\n').unwrap_or((stored, ""));
        let folder = format!("{}/{FOLDER}", env!("CARGO_MANIFEST_DIR"));
        let fresh = run(command(arguments).current_dir(folder), "");
        let said = &fresh.stderr;
        assert_eq!(fresh.status.to_string(), status, "{arguments}: {said}");
        if stored.starts_with('{') {
            assert_json_kept(&json_values(&fresh.stdout), &json_values(stored), arguments);
        } else if !stored.is_empty() {
            assert_csv_kept(&fresh.stdout, stored, arguments);
        }
    }
}

/// A line is a command and its flags, each with its values between bars. A flag or value that the
/// command does not take is refused before the `--help` after it is reached.
#[test]
fn every_released_flag_is_accepted() {
    pusch("tbs --no-such-flag --help").exits(2);
    pusch("tbs --format=no-such-value --help").exits(2);
    for arguments in ["-h", "--help", "help", "-V", "--version"] {
        pusch(arguments).exits(0);
    }
    for line in project_file(&format!("{FOLDER}/flags.txt")).lines() {
        let (name, flags) = line.split_once(' ').unwrap();
        for flag in flags.split(' ') {
            let (flag, values) = flag.split_once('=').unwrap_or((flag, ""));
            for value in values.split('|') {
                pusch(&format!("{name} {flag} {value} --help")).exits(0);
            }
        }
    }
}
