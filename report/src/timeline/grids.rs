//! What each resource element of an occasion carries, laid out once for the terminal and for SVG.

use std::io::{self, Write};

use anstyle::{AnsiColor, Color, Style};
use pusch_model::SlotTime;
use pusch_model::receiver::{Element, Grid};
use pusch_scenario::Scenario;

use super::svg;
use crate::note::{refusal, refusals};
use crate::output::members;
use crate::output::receiver::{self, Shown};
use crate::run::{for_each_chosen, outside};
use crate::{Error, Level, Note, Outcome, Result, count};

/// The most occasions in a picture.
const MOST_OCCASIONS: usize = 64;

const fn black_on(background: AnsiColor) -> Style {
    AnsiColor::Black
        .on_default()
        .bg_color(Some(Color::Ansi(background)))
}

/// Each kind of element, with its letter, its colour in a terminal, and its meaning.
pub(super) const LEGEND: [(Element, char, Style, &str); 8] = [
    (Element::Ulsch, '=', AnsiColor::Green.on_default(), "UL-SCH"),
    (Element::Dmrs, 'R', black_on(AnsiColor::Yellow), "DM-RS"),
    (Element::Ptrs, 'P', black_on(AnsiColor::White), "PT-RS"),
    (Element::Ack, 'A', black_on(AnsiColor::Red), "HARQ-ACK"),
    (Element::CgUci, 'G', black_on(AnsiColor::Cyan), "CG-UCI"),
    (Element::Csi1, '1', black_on(AnsiColor::Blue), "CSI part 1"),
    (
        Element::Csi2,
        '2',
        black_on(AnsiColor::Magenta),
        "CSI part 2",
    ),
    (Element::Empty, '.', Style::new().dimmed(), "nothing"),
];

/// One hop: its PRBs, and each of its symbols with 12 elements for each PRB.
pub(super) struct Hop {
    pub prbs: Vec<u16>,
    pub symbols: Vec<(u8, Vec<Element>)>,
}

/// One occasion.
pub(super) struct Drawn {
    pub title: String,
    pub hops: Vec<Hop>,
}

/// The resource grids of occasions, to draw as text or as SVG. The scenario must come from
/// [`Scenario::with_receiver`].
pub struct Grids {
    drawn: Vec<Drawn>,
    outcome: Outcome,
}

impl Grids {
    /// For each grant, the occasion of this number among those that it sends.
    ///
    /// `grants` are indices in the scenario. With none, the first 20 are drawn.
    pub fn of_grants(
        scenario: &Scenario,
        grants: &[usize],
        occasion: usize,
        mut notes: impl FnMut(Note),
    ) -> Result<Self> {
        let mut grids = Self::empty(scenario)?;
        let left_out = for_each_chosen(scenario, grants, |resolver, index, grant| {
            let (name, resolution) = (format!("grant {index}"), resolver.resolve(grant));
            for error in resolution.iter().filter_map(Result::err) {
                grids.outcome = Outcome::Refused;
                notes(refusal(&name, error));
            }
            let sent: Vec<_> = (resolution.iter().flatten())
                .flat_map(|pusch| {
                    (0..pusch.occasions.len()).filter_map(|at| receiver::of_occasion(pusch, at))
                })
                .collect();
            match sent.get(occasion) {
                Some(&shown) => grids.push(&name, shown, &mut notes),
                None if sent.is_empty() => Ok(()),
                None => Err(Error::Request(format!(
                    "--occasion {occasion}: {name} sends {}, counted from 0",
                    count(sent.len(), "occasion")
                ))),
            }
        })?;
        left_out.into_iter().for_each(&mut notes);
        Ok(grids.finish(notes))
    }

    /// Each PUSCH that [`slots`](crate::slots) lists.
    pub fn of_slots(
        scenario: &Scenario,
        range: (SlotTime, SlotTime),
        mut notes: impl FnMut(Note),
    ) -> Result<Self> {
        let mut grids = Self::empty(scenario)?;
        let mut slots =
            (scenario.slots(range.0, range.1)).map_err(|error| scenario.locate(error))?;
        for report in &mut slots {
            for refusal in refusals(&report) {
                grids.outcome = Outcome::Refused;
                notes(refusal);
            }
            for (sent, reception) in receiver::sent(&report) {
                if let Some(shown) = receiver::of_transmission(sent, reception) {
                    grids.push(&format!("RNTI {:#06x}", sent.rnti), shown, &mut notes)?;
                }
            }
        }
        outside(&slots, range).for_each(&mut notes);
        Ok(grids.finish(notes))
    }

    /// Whether something was refused, and so is not drawn.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// Writes a row for each symbol and a letter for each subcarrier, folded to `width` columns.
    /// The text has ANSI colours.
    pub fn write_text(&self, width: usize, mut out: impl Write) -> io::Result<()> {
        const MARGIN: usize = "symbol 13".len();
        let letters = |elements: &[Element]| -> String {
            let runs = elements.chunk_by(|own, next| own == next).map(|run| {
                let (_, letter, style, _) = LEGEND
                    .into_iter()
                    .find(|key| key.0 == run[0])
                    .unwrap_or(LEGEND[7]);
                format!("{style}{}{style:#}", letter.to_string().repeat(run.len()))
            });
            runs.collect()
        };
        let in_band = (width.saturating_sub(MARGIN + 1) / 13).max(1);
        for drawn in &self.drawn {
            writeln!(out, "{}\n", drawn.title)?;
            for hop in &drawn.hops {
                for (band, prbs) in hop.prbs.chunks(in_band).enumerate() {
                    let numbers: String = prbs.iter().map(|prb| format!(" {prb:<12}")).collect();
                    writeln!(out, "{:MARGIN$} {}", "PRB", numbers.trim_end())?;
                    for (symbol, elements) in &hop.symbols {
                        let own = elements.chunks(12).skip(band * in_band).take(in_band);
                        writeln!(
                            out,
                            "symbol {symbol:>2}  {}",
                            Vec::from_iter(own.map(letters)).join(" ")
                        )?;
                    }
                    writeln!(out)?;
                }
            }
        }
        let keys = self
            .legend()
            .map(|(element, name)| format!("{} {name}", letters(&[element])));
        if !self.drawn.is_empty() {
            writeln!(out, "{}", Vec::from_iter(keys).join("  "))?;
        }
        out.flush()
    }

    /// One picture, which follows the reader's light or dark theme.
    pub fn to_svg(&self) -> String {
        svg::grids::draw(&self.drawn, self.legend())
    }

    /// The kinds of element that are drawn, with their meanings.
    fn legend(&self) -> impl Iterator<Item = (Element, &'static str)> {
        let keys = LEGEND
            .into_iter()
            .map(|(element, _, _, name)| (element, name));
        keys.filter(|(element, _)| {
            let mut symbols = self
                .drawn
                .iter()
                .flat_map(|own| &own.hops)
                .flat_map(|hop| &hop.symbols);
            symbols.any(|(_, elements)| elements.contains(element))
        })
    }

    fn empty(scenario: &Scenario) -> Result<Self> {
        if !scenario.has_receiver() {
            return Err(Error::Request(
                "a resource grid needs receiver parameters".to_owned(),
            ));
        }
        Ok(Self {
            drawn: Vec::new(),
            outcome: Outcome::Fine,
        })
    }

    fn push(&mut self, name: &str, shown: Shown, mut notes: impl FnMut(Note)) -> Result<()> {
        if self.drawn.len() == MOST_OCCASIONS {
            return Err(Error::Request(format!(
                "the picture would pass the limit of {MOST_OCCASIONS} grids; draw fewer slots or grants"
            )));
        }
        let Shown {
            block,
            occasion,
            receiver,
        } = shown;
        let title = format!(
            "{name}: slot {}",
            SlotTime::new(occasion.sfn, occasion.slot)
        );
        let hops = receiver.map_err(|error| *error).and_then(|receiver| {
            let grid = Grid::new(block, occasion, receiver)?;
            let hops = receiver.place.hops().map(|hop| Hop {
                prbs: hop.prbs.iter().collect(),
                symbols: members(hop.symbols)
                    .map(|symbol| (symbol, grid.symbol(symbol).collect()))
                    .collect(),
            });
            Ok(hops.collect())
        });
        match hops {
            Ok(hops) => {
                let remark = if block.transform_precoding {
                    ", with data symbols before the DFT"
                } else {
                    ""
                };
                self.drawn.push(Drawn {
                    title: title + remark,
                    hops,
                });
            }
            Err(error) => {
                self.outcome = Outcome::Refused;
                notes(refusal(title, &error));
            }
        }
        Ok(())
    }

    fn finish(self, mut notes: impl FnMut(Note)) -> Self {
        if self.drawn.is_empty() {
            notes(Level::Remark.note("there is no PUSCH to draw"));
        }
        self
    }
}
