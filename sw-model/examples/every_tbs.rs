//! Writes every input that the hardware's TBS block can be given, with the model's result, for
//! `make exact-verilog`. Each case is 16 bytes, in the order of `verification/tbs/bench.sv`.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};

use pusch_model::{ErrorCode, McsTable, Size, TbsInput, tbs};

/// Layers and N: a transport block over several slots has one layer.
const SHAPES: [(u8, u8); 7] = [(1, 1), (2, 1), (3, 1), (4, 1), (1, 2), (1, 4), (1, 8)];

/// One input for each pair of modulation order and rate that some table has.
fn modulations() -> BTreeMap<(u8, u16), TbsInput> {
    let mut found = BTreeMap::new();
    for table in McsTable::ALL {
        for (mcs, row) in (0..).zip(table.rows()) {
            for pi2_bpsk in [false, true] {
                let mut input = TbsInput::default();
                (input.mcs_table, input.mcs, input.pi2_bpsk) = (table, mcs, pi2_bpsk);
                if let (qm, Some(rate)) = row.get(pi2_bpsk) {
                    found.insert((qm, rate), input);
                }
            }
        }
    }
    found
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut out = BufWriter::new(io::stdout().lock());
    for ((qm, rate), mut input) in modulations() {
        for (layers, slots) in SHAPES {
            for elements in 1..=156 {
                for prbs in 1..=275 {
                    (input.layers, input.slots, input.prbs) = (layers, slots, prbs);
                    (input.symbols, input.dmrs_re_per_prb) = (14, 168 - elements);
                    let size = match tbs(&input) {
                        Err(error) if error.code == ErrorCode::TbomsTooLarge => Size::new(0, 0, 0),
                        size => size?,
                    };
                    out.write_all(&[
                        elements,
                        qm,
                        layers,
                        slots.ilog2() as u8,
                        0,
                        size.base_graph,
                    ])?;
                    for half in [rate, prbs, size.code_blocks] {
                        out.write_all(&half.to_be_bytes())?;
                    }
                    out.write_all(&size.tbs.to_be_bytes())?;
                }
            }
        }
    }
    // The bench takes this for the end, and fails without it.
    out.write_all(&[0; 16])?;
    Ok(out.flush()?)
}
