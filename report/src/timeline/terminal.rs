//! A timeline in characters, one for each symbol. Colour adds nothing that the letters do not say.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::{Bar, LEGEND, Slot, Symbol, Timeline};

type Mark = (char, Style);

const BLANK: Mark = (' ', Style::new());

fn mark(symbol: Symbol) -> Mark {
    match symbol {
        Symbol::Downlink => ('D', AnsiColor::Blue.on_default()),
        Symbol::Flexible => ('F', Style::new().dimmed()),
        Symbol::Uplink => ('U', AnsiColor::Green.on_default()),
        Symbol::Ssb => ('S', AnsiColor::Magenta.on_default().bold()),
        Symbol::Invalid => ('x', AnsiColor::Red.on_default().bold()),
        Symbol::Data => ('=', AnsiColor::Black.on(AnsiColor::Green)),
        Symbol::Dmrs => ('R', AnsiColor::Black.on(AnsiColor::Yellow)),
        Symbol::Omitted => ('o', AnsiColor::Red.on_default()),
    }
}

fn painted((character, style): Mark) -> String {
    format!("{style}{character}{style:#}")
}

/// What the marks stand for.
pub fn legend(out: &mut impl Write) -> io::Result<()> {
    let keys = LEGEND.map(|(symbol, meaning)| format!("{} {meaning}", painted(mark(symbol))));
    writeln!(out, "{}", keys.join("  "))
}

/// A slot's row, with each run of marks from its first symbol on.
fn row(slot: &Slot, runs: impl IntoIterator<Item = (u8, Vec<Mark>)>) -> Vec<Mark> {
    let mut row = vec![BLANK; slot.symbols.len()];
    for (start, marks) in runs {
        let places = row.iter_mut().skip(start.into());
        places.zip(marks).for_each(|(place, mark)| *place = mark);
    }
    row
}

fn plain(text: &str) -> Vec<Mark> {
    text.chars()
        .map(|character| (character, Style::new()))
        .collect()
}

fn label(slot: &Slot) -> Vec<Mark> {
    let gap = if slot.after_gap { "... " } else { "" };
    let text = format!("{gap}{} {}", slot.time, slot.carrier.unwrap_or_default());
    row(slot, [(0, plain(&text))])
}

fn bars(slot: &Slot, bars: &[Bar]) -> Vec<Mark> {
    let drawn = |bar: &Bar| plain(&format!("{:-<1$}", bar.number, bar.length.into()));
    row(slot, bars.iter().map(|bar| (bar.start, drawn(bar))))
}

fn lane(slot: &Slot, lane: usize) -> Vec<Mark> {
    let bursts = slot.bursts.iter().filter(|burst| burst.lane == lane);
    row(
        slot,
        bursts.map(|burst| (burst.start, burst.symbols().map(mark).collect())),
    )
}

fn rvs(slot: &Slot) -> Vec<Mark> {
    let bursts = slot.bursts.iter();
    row(
        slot,
        bursts.filter_map(|burst| Some((burst.start, plain(&burst.rv?.to_string())))),
    )
}

/// Draws the timeline, folded to `width` columns.
pub fn draw(out: &mut impl Write, timeline: &Timeline, width: usize) -> io::Result<()> {
    let names = timeline.lanes.iter().map(String::len);
    let margin = names.fold("nominal".len(), usize::max) + 2;
    let [above, beneath] = timeline.bar_rows();
    writeln!(out, "{}", timeline.title)?;
    for slots in timeline
        .slots
        .chunks((width.saturating_sub(margin) / 15).max(1))
    {
        let mut line = |name: &str, marks: &dyn Fn(&Slot) -> Vec<Mark>| {
            let cells = |slot| marks(slot).into_iter().chain([BLANK]).map(painted);
            let cells: String = slots.iter().flat_map(cells).collect();
            writeln!(out, "{}", format!("{name:margin$}{cells}").trim_end())
        };
        line("slot", &label)?;
        line("cell", &|slot| {
            slot.symbols.iter().copied().map(mark).collect()
        })?;
        if slots.iter().any(Slot::is_busy) {
            if let Some((name, of)) = above {
                line(name, &|slot| bars(slot, of(slot)))?;
            }
            for (index, name) in timeline.lanes.iter().enumerate() {
                line(name, &|slot| lane(slot, index))?;
            }
            let mut bursts = slots.iter().flat_map(|slot| &slot.bursts);
            if bursts.any(|burst| burst.rv.is_some()) {
                line("rv", &rvs)?;
            }
            if let Some((name, of)) = beneath {
                line(name, &|slot| bars(slot, of(slot)))?;
            }
        }
        writeln!(out)?;
    }
    Ok(())
}
