//! The generator's parameters as the capacity registers show them.

use super::{DispatcherCapacity, ResolverCapacity};
use crate::Parameters;
use pusch_hdl::prelude::*;

impl Parameters {
    /// What the `ResolverCapacity` register of such a core reads.
    pub fn resolver_capacity(&self) -> u32 {
        let capacity = ResolverCapacity {
            ues: self.ues.to_bits(),
            msg3_contexts: self.msg3_contexts.to_bits(),
            tdd_profiles: self.tdd_profiles.to_bits(),
            allocations_log2: clog2(self.allocations).to_bits(),
            ssb_map_slots_log2: clog2(self.ssb_map_slots).to_bits(),
            configured_grants_log2: clog2(self.configured_grants).to_bits(),
        };
        capacity.to_words()[0]
    }

    /// What its `DispatcherCapacity` register reads.
    pub fn dispatcher_capacity(&self) -> u32 {
        let capacity = self.dispatcher.then(|| DispatcherCapacity {
            grants: self.grants.to_bits(),
            occasions: self.occasions.to_bits(),
        });
        capacity.unwrap_or_default().to_words()[0]
    }

    /// The parameters of a core whose two capacity registers read so. They are not validated.
    pub fn from_capacity(resolver: u32, dispatcher: u32) -> Self {
        let capacity = ResolverCapacity::from_words(&[resolver]);
        let mut parameters = Self {
            ues: capacity.ues.index(),
            msg3_contexts: capacity.msg3_contexts.index(),
            tdd_profiles: capacity.tdd_profiles.index(),
            allocations: 1 << capacity.allocations_log2.index(),
            ssb_map_slots: 1 << capacity.ssb_map_slots_log2.index(),
            configured_grants: 1 << capacity.configured_grants_log2.index(),
            dispatcher: dispatcher != 0,
            ..Self::default()
        };
        if parameters.dispatcher {
            let capacity = DispatcherCapacity::from_words(&[dispatcher]);
            parameters.grants = capacity.grants.index();
            parameters.occasions = capacity.occasions.index();
        }
        parameters
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_capacity_registers_give_the_parameters_back() {
        let largest = Parameters {
            ues: 256,
            msg3_contexts: 32,
            allocations: 256,
            tdd_profiles: 16,
            ssb_map_slots: 512,
            configured_grants: 256,
            dispatcher: true,
            grants: 1024,
            occasions: 16_384,
        };
        let resolver = Parameters {
            dispatcher: false,
            ..Parameters::default()
        };
        for parameters in [largest, resolver] {
            let words = (
                parameters.resolver_capacity(),
                parameters.dispatcher_capacity(),
            );
            assert_eq!(Parameters::from_capacity(words.0, words.1), parameters);
        }
    }
}
