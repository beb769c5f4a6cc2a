//! Random gaps and back-pressure.

use fastrand::Rng;

/// A handshake that can be held up. The discriminant is its byte in a draw.
#[derive(Clone, Copy)]
pub(super) enum Channel {
    Grant,
    Command,
    Occasion,
    Slot,
    WriteAddress,
    WriteData,
    WriteResponse,
    Read,
}

/// How often a channel stalls during one spell, in 256ths. Spells with no stall fill the pipeline,
/// and those with hardly a transfer fill the queues.
const LEVELS: [u8; 32] = [
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, //
    8, 8, 16, 16, 32, 32, 64, 64, 128, 128, 192, 255,
];

/// The longest spell, in clocks.
const LONGEST_SPELL: u32 = 256;

pub(super) struct Stalls {
    rng: Option<Rng>,
    levels: [u8; 8],
    spell_left: u32,
    draw: u64,
}

impl Stalls {
    /// With no seed nothing ever stalls.
    pub fn new(seed: Option<u64>) -> Self {
        Self {
            rng: seed.map(Rng::with_seed),
            levels: [0; 8],
            spell_left: 0,
            draw: 0,
        }
    }

    /// Decides the coming clock.
    pub fn draw(&mut self) {
        let Some(rng) = &mut self.rng else { return };
        if self.spell_left == 0 {
            self.spell_left = rng.u32(1..=LONGEST_SPELL);
            self.levels.fill_with(|| LEVELS[rng.usize(..LEVELS.len())]);
        }
        self.spell_left -= 1;
        self.draw = rng.u64(..);
    }

    /// Whether a channel may move in this clock.
    pub fn go(&self, channel: Channel) -> bool {
        self.draw.to_le_bytes()[channel as usize] >= self.levels[channel as usize]
    }

    /// Puts noise on data that is not valid, so that a core which reads it shows.
    pub fn scramble(&self, words: &mut [u32]) {
        for (index, word) in words.iter_mut().enumerate() {
            *word = self.draw.rotate_right(11 * index as u32) as u32;
        }
    }
}
