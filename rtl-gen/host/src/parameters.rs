//! The sizes that a core is generated with.

use std::ops::RangeInclusive;

/// The sizes of a core's tables. The default is the core that the manual measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameters {
    /// The UE contexts: 1 to 256.
    pub ues: usize,
    /// The contexts for Msg3 in progress, whose UEs have none of their own: 1 to 32.
    pub msg3_contexts: usize,
    /// The time domain allocations of each UE: a power of two from 16 to 256.
    pub allocations: usize,
    /// The 20 ms TDD profiles that contexts point to: 1 to 16.
    pub tdd_profiles: usize,
    /// The slots of one frame in the SS/PBCH block map, over all the different views of it that
    /// contexts need: a power of two from 16 to 512.
    pub ssb_map_slots: usize,
    /// The configured grants of all UEs together: a power of two from 2 to 256.
    pub configured_grants: usize,
    /// Whether the core has a dispatcher.
    pub dispatcher: bool,
    /// The transport blocks in flight in the dispatcher: a power of two from 16 to 1024.
    pub grants: usize,
    /// Their occasions: a power of two from 512 to 16,384.
    pub occasions: usize,
}

impl Default for Parameters {
    fn default() -> Self {
        Self {
            ues: 64,
            msg3_contexts: 16,
            allocations: 128,
            tdd_profiles: 8,
            ssb_map_slots: 128,
            configured_grants: 128,
            dispatcher: true,
            grants: 256,
            occasions: 4096,
        }
    }
}

/// A parameter that no core can have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{name} is {value}, and must be {} from {} to {}",
    if *power_of_two { "a power of two" } else { "a number" }, range.start(), range.end()
)]
pub struct ParameterError {
    name: &'static str,
    value: usize,
    range: RangeInclusive<usize>,
    power_of_two: bool,
}

impl Parameters {
    /// All the contexts: first those of UEs, then those for Msg3.
    pub fn contexts(&self) -> usize {
        self.ues + self.msg3_contexts
    }

    /// Checks every parameter against its range.
    pub fn validate(&self) -> Result<(), ParameterError> {
        let limits = [
            ("ues", self.ues, 1..=256, false),
            ("msg3_contexts", self.msg3_contexts, 1..=32, false),
            ("allocations", self.allocations, 16..=256, true),
            ("tdd_profiles", self.tdd_profiles, 1..=16, false),
            ("ssb_map_slots", self.ssb_map_slots, 16..=512, true),
            ("configured_grants", self.configured_grants, 2..=256, true),
            ("grants", self.grants, 16..=1024, true),
            ("occasions", self.occasions, 512..=16_384, true),
        ];
        for (name, value, range, power_of_two) in limits {
            if !range.contains(&value) || (power_of_two && !value.is_power_of_two()) {
                return Err(ParameterError {
                    name,
                    value,
                    range,
                    power_of_two,
                });
            }
        }
        Ok(())
    }
}
