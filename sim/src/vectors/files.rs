//! The vectors as `$readmemh` files, and again as CSV.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use pusch_rtl::hdl::{Field, Layout, Record};
use pusch_rtl::layout::{CommandRecord, GrantRecord, OccasionRecord, Region, Register};

use super::script::Step;
use super::{Error, FORMAT, Totals, Vectors};
use crate::bench::Words;

/// The flags above an expected record: `tlast`, and that only its source and refusal are known.
const LAST: u8 = 1;
const OPEN: u8 = 2;

pub(super) fn write(vectors: &Vectors, folder: &Path) -> Result<Totals, Error> {
    fs::create_dir_all(folder).map_err(cannot_write(folder))?;
    let mut files = Files {
        hex: Output::create(folder, "stimulus.hex")?,
        csv: Output::create(folder, "stimulus.csv")?,
        steps: 0,
        grants: Sheet::create(folder, "grants.csv", "step", GrantRecord::LAYOUT)?,
        commands: Sheet::create(folder, "commands.csv", "step", CommandRecord::LAYOUT)?,
        occasions: Expected::create(folder, "occasions")?,
        bundles: Expected::create(folder, "bundles")?,
        slots: Expected::create(folder, "slots")?,
    };
    files
        .csv
        .line(|out| write!(out, "step,action,address,name,data,mask"))?;
    vectors.steps.iter().try_for_each(|step| files.step(step))?;
    let totals = files.close()?;

    let Totals {
        steps,
        occasions,
        bundles,
        slots,
    } = totals;
    let (resolver, dispatcher) = (
        vectors.parameters.resolver_capacity(),
        vectors.parameters.dispatcher_capacity(),
    );
    let words = [FORMAT as usize, steps, occasions, bundles, slots];
    let mut hex = Output::create(folder, "header.hex")?;
    for word in words {
        hex.line(|out| write!(out, "{word:08x}"))?;
    }
    hex.close()?;
    let mut csv = Output::create(folder, "header.csv")?;
    csv.line(|out| {
        writeln!(
            out,
            "format,steps,occasions,bundles,slots,resolver_capacity,dispatcher_capacity"
        )?;
        write!(
            out,
            "{FORMAT},{steps},{occasions},{bundles},{slots},{resolver:#010x},{dispatcher:#010x}"
        )
    })?;
    csv.close()?;
    Ok(totals)
}

struct Files {
    hex: Output,
    csv: Output,
    steps: usize,
    grants: Sheet,
    commands: Sheet,
    occasions: Expected,
    bundles: Expected,
    slots: Expected,
}

impl Files {
    fn step(&mut self, step: &Step) -> Result<(), Error> {
        let number = self.steps;
        match *step {
            Step::Reset => self.stimulus(1, &[], "reset,,,,"),
            Step::Write(write) => {
                let (address, word, name) = (write.address, write.word, name_of(write.address));
                let cells = format!("write,{address:#08x},{name},{word:#010x},");
                self.stimulus(2, &[word, address], &cells)
            }
            Step::Read {
                register,
                mask,
                value,
            } => {
                let address = register.address();
                let cells = format!("read,{address:#08x},{register:?},{value:#010x},{mask:#010x}");
                self.stimulus(3, &[value, address, mask], &cells)
            }
            Step::Grant {
                ref record,
                ref answer,
                is_open,
            } => {
                self.grants.row(&number.to_string(), record)?;
                self.occasions.packet(number, answer, is_open)?;
                self.stimulus(4, record, "grant,,,,")
            }
            Step::Command {
                ref record,
                ref list,
            } => {
                self.commands.row(&number.to_string(), record)?;
                self.slots.packet(number, list, false)?;
                self.stimulus(5, record, "command,,,,")
            }
            Step::Settle => {
                let due = [&self.occasions, &self.bundles, &self.slots];
                self.stimulus(6, &due.map(|file| file.records as u32), "settle,,,,")
            }
            Step::WindDown => self.stimulus(7, &[], "wind_down,,,,"),
            Step::RefusedBundle(record) => self.bundles.packet(number - 1, &[record], false),
        }
    }

    fn stimulus(&mut self, action: u8, data: &[u32], cells: &str) -> Result<(), Error> {
        let mut words = [0; GrantRecord::WORDS];
        words[..data.len()].copy_from_slice(data);
        self.hex.hex(action, &words)?;
        self.csv.line(|out| write!(out, "{},{cells}", self.steps))?;
        self.steps += 1;
        Ok(())
    }

    fn close(self) -> Result<Totals, Error> {
        let outputs = [self.hex, self.csv, self.grants.output, self.commands.output];
        outputs.into_iter().try_for_each(Output::close)?;
        Ok(Totals {
            steps: self.steps,
            occasions: self.occasions.close()?,
            bundles: self.bundles.close()?,
            slots: self.slots.close()?,
        })
    }
}

/// The table and index of an address that is written, or its register.
fn name_of(address: u32) -> String {
    match Region::ALL
        .iter()
        .rfind(|region| region.address(0) <= address)
    {
        Some(region) => format!("{}[{}]", region.name(), (address - region.address(0)) / 4),
        None => format!("{:?}", Register::from_code((address / 4).into())),
    }
}

/// The records that one stream must give, in both forms.
struct Expected {
    hex: Output,
    sheet: Sheet,
    records: usize,
}

impl Expected {
    fn create(folder: &Path, name: &str) -> Result<Self, Error> {
        let (hex, csv) = (format!("{name}.hex"), format!("{name}.csv"));
        Ok(Self {
            hex: Output::create(folder, &hex)?,
            sheet: Sheet::create(folder, &csv, "step,tlast,open", OccasionRecord::LAYOUT)?,
            records: 0,
        })
    }

    fn packet(&mut self, step: usize, records: &[Words], is_open: bool) -> Result<(), Error> {
        for (index, record) in records.iter().enumerate() {
            let (last, open) = (u8::from(index + 1 == records.len()), u8::from(is_open));
            self.hex.hex(last * LAST + open * OPEN, record)?;
            self.sheet.row(&format!("{step},{last},{open}"), record)?;
        }
        self.records += records.len();
        Ok(())
    }

    fn close(self) -> Result<usize, Error> {
        self.hex.close()?;
        self.sheet.output.close()?;
        Ok(self.records)
    }
}

/// A CSV file with a column for each field of a record. No cell needs quotes.
struct Sheet {
    output: Output,
    fields: Vec<Field>,
}

impl Sheet {
    fn create(
        folder: &Path,
        name: &str,
        first_columns: &str,
        layout: &Layout,
    ) -> Result<Self, Error> {
        let leaves = layout.leaves().into_iter();
        let (names, fields): (Vec<_>, _) = leaves.filter(|(_, field)| !field.is_reserved()).unzip();
        let mut output = Output::create(folder, name)?;
        output.line(|out| write!(out, "{first_columns},{}", names.join(",")))?;
        Ok(Self { output, fields })
    }

    fn row(&mut self, first_cells: &str, words: &[u32]) -> Result<(), Error> {
        let word = |index: usize| u64::from(words.get(index).copied().unwrap_or(0));
        self.output.line(|out| {
            write!(out, "{first_cells}")?;
            self.fields.iter().try_for_each(|field| {
                let pair = word(field.offset / 32) | word(field.offset / 32 + 1) << 32;
                write!(
                    out,
                    ",{}",
                    pair >> (field.offset % 32) & ((1 << field.width) - 1)
                )
            })
        })
    }
}

struct Output {
    path: PathBuf,
    file: BufWriter<File>,
}

impl Output {
    fn create(folder: &Path, name: &str) -> Result<Self, Error> {
        let path = folder.join(name);
        let file = BufWriter::new(File::create(&path).map_err(cannot_write(&path))?);
        Ok(Self { path, file })
    }

    fn line(
        &mut self,
        text: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<(), Error> {
        let written = text(&mut self.file).and_then(|()| writeln!(self.file));
        written.map_err(cannot_write(&self.path))
    }

    /// One word of a `$readmemh` file: a digit above the words of a record.
    fn hex(&mut self, digit: u8, words: &[u32]) -> Result<(), Error> {
        self.line(|out| {
            write!(out, "{digit:x}")?;
            words
                .iter()
                .rev()
                .try_for_each(|word| write!(out, "_{word:08x}"))
        })
    }

    fn close(mut self) -> Result<(), Error> {
        self.file.flush().map_err(cannot_write(&self.path))
    }
}

fn cannot_write(path: &Path) -> impl FnOnce(io::Error) -> Error {
    |source| Error::Write {
        path: path.to_owned(),
        source,
    }
}
