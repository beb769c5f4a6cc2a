//! Checks against the CSV files in `$PUSCH_SHARED_DIR/reference`, which come from other
//! implementations and from 3GPP's printed tables.

use std::collections::HashMap;
use std::path::PathBuf;

use pusch_model::*;

/// A line of a CSV file, by column.
struct Row(HashMap<String, String>);

impl Row {
    fn text(&self, column: &str) -> &str {
        self.0.get(column).map_or("", String::as_str)
    }

    fn optional<T: std::str::FromStr<Err: std::fmt::Debug>>(&self, column: &str) -> Option<T> {
        Some(self.text(column))
            .filter(|text| !text.is_empty())
            .map(|text| text.parse().unwrap())
    }

    fn number<T: std::str::FromStr<Err: std::fmt::Debug>>(&self, column: &str) -> T {
        self.optional(column).unwrap()
    }
}

fn rows(file: &str) -> Vec<Row> {
    let folder = std::env::var_os("PUSCH_SHARED_DIR").expect("PUSCH_SHARED_DIR is set");
    let mut reader =
        csv::Reader::from_path(PathBuf::from(folder).join("reference").join(file)).unwrap();
    let rows: Vec<_> = reader.deserialize().map(|row| Row(row.unwrap())).collect();
    assert!(!rows.is_empty(), "{file} has no rows");
    println!("{file}: {} rows", rows.len());
    rows
}

#[test]
#[ignore = "needs the reference data, in PUSCH_SHARED_DIR"]
fn sizes_match_the_reference_files() {
    for row in ["tbs.csv", "tbs_disputed.csv", "frc.csv"]
        .into_iter()
        .flat_map(rows)
    {
        let mut input = TbsInput::default();
        input.mcs_table = McsTable::ALL
            .into_iter()
            .find(|table| table.name() == row.text("mcs_table"))
            .unwrap();
        (input.mcs, input.pi2_bpsk) = (row.number("mcs"), row.text("qm") == "1");
        (input.prbs, input.symbols, input.layers) = (
            row.number("n_prb"),
            row.number("n_symbols"),
            row.number("layers"),
        );
        (input.dmrs_re_per_prb, input.x_overhead) =
            (row.number("n_dmrs_re_per_prb"), row.number("x_overhead"));

        let entry = input.mcs_table.rows()[usize::from(input.mcs)].get(input.pi2_bpsk);
        assert_eq!(
            entry,
            (row.number("qm"), row.optional("rate_x2048")),
            "{input:?}"
        );
        let size = tbs(&input).unwrap();
        let base_graph = row.optional("base_graph").unwrap_or(size.base_graph);
        let code_blocks = row.optional("code_blocks").unwrap_or(size.code_blocks);
        assert_eq!(
            size,
            Size::new(row.number("tbs"), base_graph, code_blocks),
            "{input:?}"
        );
    }
}

#[test]
#[ignore = "needs the reference data, in PUSCH_SHARED_DIR"]
fn dmrs_positions_match_the_reference_file() {
    for row in rows("dmrs.csv") {
        let mapping = if row.text("mapping_type") == "A" {
            MappingType::A
        } else {
            MappingType::B
        };
        let sliv = encode_sliv(row.number("start"), row.number("length")).unwrap();
        let mut cell = Cell::default();
        cell.dmrs_type_a_position = row.number("type_a_position");
        cell.common_tdra_list = vec![TdraRow::new(None, TdraAllocation::type_a(mapping, sliv))];
        let mut ue = Ue::default();
        let config = DmrsConfig::new(DmrsType::Type1, row.number("additional_position"), 2);
        (
            ue.pusch_config.dci0_1.dmrs_mapping_a,
            ue.pusch_config.dci0_1.dmrs_mapping_b,
        ) = (config, config);
        let mut grant = Grant::default();
        grant.ports = Ports::Groups {
            cdm_groups: 1,
            dmrs_length: row.number("dmrs_length"),
        };

        let mut resolver = Resolver::new(&cell, &[ue]).unwrap();
        let found = resolver
            .resolve(&grant)
            .first()
            .map(|pusch| pusch.occasions[0].dmrs);
        let expected = row
            .text("symbols")
            .split(' ')
            .fold(0, |mask, symbol| mask | 1 << symbol.parse::<u8>().unwrap());
        assert_eq!(found, Ok(expected), "{:?}", row.0);
    }
}
