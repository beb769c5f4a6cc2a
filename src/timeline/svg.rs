//! Timelines as one SVG picture. All its text is ours: numbers and fixed words.

use super::{Burst, Slot, Symbol, Timeline, Use};

const SYMBOL_WIDTH: usize = 11;
const SLOTS_IN_A_BAND: usize = 6;
/// The room on the left for the names of rows.
const MARGIN: usize = 104;
const PADDING: usize = 16;
const LINE: usize = 20;
const LANE: usize = 38;
const BURST_HEIGHT: usize = 20;

const INK: &str = "#1f2933";
const FAINT_INK: &str = "#616e7c";
const GRID: &str = "#cbd2d9";
const DOWNLINK: &str = "#8fb8e8";
const FLEXIBLE: &str = "#e4e7eb";
const UPLINK: &str = "#b5e2c4";
const SSB: &str = "#6a4fb6";
const INVALID: &str = "#d64545";
const DATA: &str = "#2f9e68";
const DMRS: &str = "#f7c948";
const OMITTED: &str = "url(#omitted)";

/// The picture so far, and the height that it has reached.
#[derive(Default)]
struct Canvas {
    shapes: String,
    y: usize,
}

impl Canvas {
    fn rectangle(
        &mut self,
        (x, y): (usize, usize),
        (width, height): (usize, usize),
        fill: &str,
        stroke: &str,
    ) {
        self.shapes += &format!(
            "<rect x='{x}' y='{y}' width='{width}' height='{height}' fill='{fill}' stroke='{stroke}'/>\n"
        );
    }

    fn text(&mut self, (x, y): (usize, usize), style: &str, text: &str) {
        self.shapes += &format!("<text x='{x}' y='{y}' {style}>{}</text>\n", text.trim_end());
    }

    fn row_name(&mut self, y: usize, name: &str) {
        self.text(
            (MARGIN - 8, y),
            &format!("fill='{FAINT_INK}' text-anchor='end'"),
            name,
        );
    }

    /// Up to [`SLOTS_IN_A_BAND`] slots side by side.
    fn band(&mut self, timeline: &Timeline, slots: &[Slot]) {
        let cell_y = self.y + LINE;
        let lanes_y = cell_y + LINE;
        let windows_y = lanes_y + LANE * timeline.lanes.len() + 4;
        let bottom = windows_y + if timeline.has_windows() { LINE } else { 0 };
        self.row_name(cell_y - 6, "slot");
        self.row_name(cell_y + 12, "cell");
        for (lane, name) in timeline.lanes.iter().enumerate() {
            self.row_name(lanes_y + LANE * (lane + 1) - 6, name);
        }
        if timeline.has_windows() {
            self.row_name(windows_y + 12, "window");
        }
        let mut left = MARGIN;
        for slot in slots {
            let width = slot.symbols.len() * SYMBOL_WIDTH;
            self.text((left + 3, cell_y - 6), "", &slot.label);
            for (index, symbol) in slot.symbols.iter().enumerate() {
                let x = left + index * SYMBOL_WIDTH;
                self.rectangle(
                    (x, cell_y),
                    (SYMBOL_WIDTH, LINE - 4),
                    colour(symbol),
                    "white",
                );
                if symbol.invalid || matches!(symbol.used_for, Use::Downlink | Use::Ssb) {
                    self.rectangle(
                        (x, lanes_y),
                        (SYMBOL_WIDTH, bottom - lanes_y),
                        "#f1f3f6",
                        "none",
                    );
                }
            }
            self.rectangle((left, self.y), (width, bottom - self.y), "none", GRID);
            left += width;
        }
        let mut left = MARGIN;
        for slot in slots {
            for burst in &slot.bursts {
                self.burst(
                    burst,
                    left,
                    lanes_y + LANE * (burst.lane + 1) - BURST_HEIGHT,
                    windows_y,
                );
            }
            left += slot.symbols.len() * SYMBOL_WIDTH;
        }
        self.y = bottom + PADDING;
    }

    fn burst(&mut self, burst: &Burst, slot_x: usize, y: usize, windows_y: usize) {
        let x_of = |symbol: u8| slot_x + usize::from(symbol) * SYMBOL_WIDTH;
        let (x, width) = (x_of(burst.start), usize::from(burst.length) * SYMBOL_WIDTH);
        for symbol in burst.start..burst.start + burst.length {
            let sent = if burst.dmrs >> symbol & 1 == 1 {
                DMRS
            } else {
                DATA
            };
            self.rectangle(
                (x_of(symbol), y),
                (SYMBOL_WIDTH, BURST_HEIGHT),
                burst.omitted.map_or(sent, |_| OMITTED),
                "white",
            );
        }
        self.rectangle((x, y), (width, BURST_HEIGHT), "none", INK);
        if let Some(rv) = burst.rv {
            let label = if burst.length > 2 {
                format!("RV {rv}")
            } else {
                rv.to_string()
            };
            self.text(
                (x + width / 2, y - 4),
                "text-anchor='middle' font-size='11'",
                &label,
            );
        }
        if let Some(window) = burst.window {
            self.rectangle(
                (x, windows_y + 1),
                (width, 14),
                ["#fde3c8", "#d9e8fb"][usize::from(window % 2)],
                "none",
            );
            self.text(
                (x + width / 2, windows_y + 12),
                "text-anchor='middle' font-size='11'",
                &window.to_string(),
            );
        }
    }

    /// Draws the legend, and gives its right edge.
    fn legend(&mut self) -> usize {
        let keys = [
            (DOWNLINK, "downlink"),
            (FLEXIBLE, "flexible"),
            (UPLINK, "uplink"),
            (SSB, "SS/PBCH"),
            (INVALID, "invalid"),
            (DATA, "data"),
            (DMRS, "DM-RS"),
            (OMITTED, "omitted"),
        ];
        let mut x = MARGIN;
        for (fill, meaning) in keys {
            self.rectangle((x, self.y), (SYMBOL_WIDTH, 14), fill, GRID);
            self.text(
                (x + SYMBOL_WIDTH + 5, self.y + 11),
                &format!("fill='{FAINT_INK}'"),
                meaning,
            );
            x += 88;
        }
        self.y += 14 + PADDING;
        x
    }
}

fn colour(symbol: &Symbol) -> &'static str {
    match symbol.used_for {
        _ if symbol.invalid => INVALID,
        Use::Downlink => DOWNLINK,
        Use::Flexible => FLEXIBLE,
        Use::Uplink => UPLINK,
        Use::Ssb => SSB,
    }
}

/// The timelines, one beneath the other.
pub fn draw(timelines: &[Timeline]) -> String {
    let mut canvas = Canvas {
        y: PADDING,
        ..Canvas::default()
    };
    let mut right = 0;
    for timeline in timelines {
        canvas.text(
            (MARGIN, canvas.y + 12),
            "font-size='14' font-weight='bold'",
            &timeline.title,
        );
        canvas.y += LINE + 4;
        for slots in timeline.slots.chunks(SLOTS_IN_A_BAND) {
            canvas.band(timeline, slots);
            right = right.max(
                MARGIN
                    + slots
                        .iter()
                        .map(|slot| slot.symbols.len() * SYMBOL_WIDTH)
                        .sum::<usize>(),
            );
        }
    }
    let width = right.max(canvas.legend()) + PADDING;
    let Canvas { shapes, y: height } = canvas;
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
         role='img' font-family='Helvetica, Arial, sans-serif' font-size='12' fill='{INK}'>
<title>PUSCH occasions by slot and symbol</title>
<defs><pattern id='omitted' width='5' height='5' patternUnits='userSpaceOnUse' patternTransform='rotate(45)'>\
<rect width='5' height='5' fill='white'/><rect width='2' height='5' fill='{FAINT_INK}'/></pattern></defs>
<rect width='{width}' height='{height}' rx='6' fill='white'/>
{shapes}</svg>
"
    )
}
