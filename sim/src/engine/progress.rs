//! Tells of a run that takes long.

use std::time::{Duration, Instant};

use super::{Engine, EngineError, Inputs, Outputs};

/// The time between two reports of progress.
pub const PROGRESS_INTERVAL: Duration = Duration::from_secs(2);

/// The clocks between two looks at the time.
const CLOCKS_BETWEEN_LOOKS: u64 = 64;

/// An engine that says now and then how many clocks it has run.
pub(crate) struct WithProgress {
    engine: Box<dyn Engine>,
    tell: fn(u64),
    clocks: u64,
    told_at: Instant,
}

impl WithProgress {
    pub fn new(engine: Box<dyn Engine>, tell: fn(u64)) -> Self {
        Self {
            engine,
            tell,
            clocks: 0,
            told_at: Instant::now(),
        }
    }
}

impl Engine for WithProgress {
    fn outputs(&self) -> &Outputs {
        self.engine.outputs()
    }

    fn clock(&mut self, inputs: &Inputs) {
        self.engine.clock(inputs);
        self.clocks += 1;
        if self.clocks.is_multiple_of(CLOCKS_BETWEEN_LOOKS)
            && self.told_at.elapsed() >= PROGRESS_INTERVAL
        {
            self.told_at = Instant::now();
            (self.tell)(self.clocks);
        }
    }

    fn finish(&mut self) -> Result<(), EngineError> {
        self.engine.finish()
    }
}
