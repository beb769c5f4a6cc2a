//! A timeline in characters, one for each symbol. Colour adds nothing that the letters do not say.

use std::io::{self, Write};

use anstyle::{AnsiColor, Color, Style};

use super::{Burst, Slot, Symbol, Timeline, Use};

const WIDTH_IN_A_PIPE: usize = 100;

type Mark = (char, Style);

const BLANK: Mark = (' ', Style::new());
const DOWNLINK: Mark = ('D', AnsiColor::Blue.on_default());
const FLEXIBLE: Mark = ('F', Style::new().dimmed());
const UPLINK: Mark = ('U', AnsiColor::Green.on_default());
const SSB: Mark = ('S', AnsiColor::Magenta.on_default().bold());
const INVALID: Mark = ('x', AnsiColor::Red.on_default().bold());
const DATA: Mark = (
    '=',
    AnsiColor::Black
        .on_default()
        .bg_color(Some(Color::Ansi(AnsiColor::Green))),
);
const DMRS: Mark = (
    'R',
    AnsiColor::Black
        .on_default()
        .bg_color(Some(Color::Ansi(AnsiColor::Yellow))),
);
const OMITTED: Mark = ('o', AnsiColor::Red.on_default());

fn painted((character, style): Mark) -> String {
    format!("{style}{character}{style:#}")
}

/// What the marks stand for.
pub fn legend(out: &mut impl Write) -> io::Result<()> {
    let marks = [
        (DOWNLINK, "downlink"),
        (FLEXIBLE, "flexible"),
        (UPLINK, "uplink"),
        (SSB, "SS/PBCH"),
        (INVALID, "invalid"),
        (DATA, "data"),
        (DMRS, "DM-RS"),
        (OMITTED, "omitted"),
    ];
    writeln!(
        out,
        "{}",
        marks
            .map(|(mark, meaning)| format!("{} {meaning}", painted(mark)))
            .join("  ")
    )
}

fn symbol_mark(symbol: &Symbol) -> Mark {
    match symbol.used_for {
        _ if symbol.invalid => INVALID,
        Use::Downlink => DOWNLINK,
        Use::Flexible => FLEXIBLE,
        Use::Uplink => UPLINK,
        Use::Ssb => SSB,
    }
}

/// A slot's row, with the marks that `marks` gives for each burst from its first symbol on.
fn row(slot: &Slot, marks: impl Fn(&Burst) -> Vec<Mark>) -> Vec<Mark> {
    let mut row = vec![BLANK; slot.symbols.len()];
    for burst in &slot.bursts {
        row.iter_mut()
            .skip(burst.start.into())
            .zip(marks(burst))
            .for_each(|(place, mark)| *place = mark);
    }
    row
}

fn plain(text: &str) -> Vec<Mark> {
    text.chars()
        .map(|character| (character, Style::new()))
        .collect()
}

fn symbols_of(burst: &Burst) -> Vec<Mark> {
    let mark = |symbol: u8| match burst.omitted {
        Some(_) => OMITTED,
        None if burst.dmrs >> symbol & 1 == 1 => DMRS,
        None => DATA,
    };
    (burst.start..burst.start + burst.length)
        .map(mark)
        .collect()
}

/// Draws the timeline, folded to the terminal's width.
pub fn draw(out: &mut impl Write, timeline: &Timeline) -> io::Result<()> {
    let terminal = terminal_size::terminal_size_of(io::stdout());
    let width = terminal.map_or(WIDTH_IN_A_PIPE, |(width, _)| width.0.into());
    let margin = timeline
        .lanes
        .iter()
        .map(String::len)
        .fold("window".len(), usize::max)
        + 2;
    writeln!(out, "{}", timeline.title)?;
    for slots in timeline
        .slots
        .chunks((width.saturating_sub(margin) / 15).max(1))
    {
        let mut line = |name: &str, marks: &dyn Fn(&Slot) -> Vec<Mark>| {
            let cells = |slot| marks(slot).into_iter().chain([BLANK]).map(painted);
            writeln!(
                out,
                "{}",
                format!(
                    "{name:margin$}{}",
                    slots.iter().flat_map(cells).collect::<String>()
                )
                .trim_end()
            )
        };
        line("slot", &|slot| {
            plain(&format!("{:1$.1$}", slot.label, slot.symbols.len()))
        })?;
        line("cell", &|slot| {
            slot.symbols.iter().map(symbol_mark).collect()
        })?;
        if slots.iter().any(|slot| !slot.bursts.is_empty()) {
            for (lane, name) in timeline.lanes.iter().enumerate() {
                line(name, &|slot| {
                    row(slot, |burst| {
                        if burst.lane == lane {
                            symbols_of(burst)
                        } else {
                            Vec::new()
                        }
                    })
                })?;
            }
            line("rv", &|slot| {
                row(slot, |burst| {
                    burst.rv.map_or(Vec::new(), |rv| plain(&rv.to_string()))
                })
            })?;
            if timeline.has_windows() {
                let bar = |burst: &Burst| {
                    burst
                        .window
                        .map(|window| plain(&format!("{window:-<0$}", burst.length.into())))
                };
                line("window", &|slot| {
                    row(slot, |burst| bar(burst).unwrap_or_default())
                })?;
            }
        }
        writeln!(out)?;
    }
    Ok(())
}
