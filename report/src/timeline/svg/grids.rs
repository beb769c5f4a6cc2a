//! Resource grids as one SVG picture: a row for each symbol, and a column for each subcarrier.

use pusch_model::receiver::Element;

use super::{CHARACTER, Canvas, INK, PADDING, Paint, SHADE, Symbol, WIDE, card};
use crate::timeline::grids::{Drawn, Hop};

/// The PRBs of one band.
const BAND: usize = 10;
/// The room for a subcarrier and for a symbol, each with a line of paper after it.
const PITCH: (usize, usize) = (7, 14);
/// The room for a PRB, with the space after it.
const PRB: usize = 12 * PITCH.0 + 3;

fn paint(element: Element) -> Paint {
    match element {
        Element::Ulsch => super::paint(Symbol::Uplink),
        Element::Dmrs => super::paint(Symbol::Dmrs),
        Element::Ptrs => INK,
        Element::Ack => Paint("ack", "#d9342b", "#f4645a"),
        Element::CgUci => Paint("cg", "#0f8b8d", "#39c5cf"),
        Element::Csi1 => Paint("csi1", "#2563c9", "#5c9cf5"),
        Element::Csi2 => Paint("csi2", "#c79bf2", "#a371f7"),
        _ => SHADE,
    }
}

impl Canvas {
    /// The PRBs of a hop from its `first` on, as far as a band goes.
    fn grid_band(&mut self, hop: &Hop, first: usize) {
        let y = self.row("PRB", PITCH.1 + 2, PITCH.1);
        for (index, prb) in hop.prbs[first..].iter().take(BAND).enumerate() {
            self.text((self.margin + index * PRB, y + 10), INK, "", prb);
            self.right = self.right.max(self.margin + (index + 1) * PRB);
        }
        for (symbol, elements) in &hop.symbols {
            let y = self.row(&format!("symbol {symbol}"), PITCH.1, PITCH.1);
            for (index, own) in elements.chunks(12).skip(first).take(BAND).enumerate() {
                let mut x = self.margin + index * PRB;
                for run in own.chunk_by(|own, next| own == next) {
                    let width = run.len() * PITCH.0;
                    self.rectangle((x, y), (width - 1, PITCH.1 - 1), 0, paint(run[0]));
                    x += width;
                }
            }
        }
        self.y += PADDING / 2;
    }
}

/// The grids, one beneath the other.
pub(in crate::timeline) fn draw(
    grids: &[Drawn],
    legend: impl Iterator<Item = (Element, &'static str)>,
) -> String {
    let mut canvas = Canvas {
        margin: PADDING + 10 + CHARACTER * "symbol 13".len(),
        y: PADDING,
        ..Canvas::default()
    };
    for grid in grids {
        canvas.title(&grid.title);
        for hop in &grid.hops {
            (0..hop.prbs.len())
                .step_by(BAND)
                .for_each(|first| canvas.grid_band(hop, first));
        }
        canvas.y += PADDING / 2;
    }
    let mut x = canvas.margin;
    for (element, meaning) in legend {
        canvas.key(&mut x, paint(element), meaning);
    }
    canvas.right = canvas.right.max(x - 20);
    canvas.y += WIDE + PADDING;
    card(
        canvas,
        "PUSCH resource elements by symbol and subcarrier",
        Element::ALL.iter().map(|&own| paint(own)),
    )
}
