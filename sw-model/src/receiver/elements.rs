//! The resource elements that reference signals leave to data and UCI [212 6.2.7].

use super::Ptrs;
use crate::{Block, DmrsType};

/// The symbols and the width of one transmission, with its reference signals.
#[derive(Clone, Copy, Debug)]
pub(super) struct Elements {
    pub symbols: u16,
    pub dmrs: u16,
    pub ptrs: Option<Ptrs>,
    pub prbs: u16,
}

/// The subcarriers of a PRB that a CDM group has, as a mask [211 6.4.1.1.3].
pub(super) fn cdm_subcarriers(dmrs_type: DmrsType, group: u8) -> u16 {
    match dmrs_type {
        DmrsType::Type1 => 0b0101_0101_0101 << group,
        DmrsType::Type2 => 0b0000_1100_0011 << (2 * group),
    }
}

/// The symbols from the first that follows the first run of DM-RS among `symbols`.
pub(super) fn after_first_dmrs(symbols: u16, dmrs: u16) -> u16 {
    let own = u32::from(symbols & dmrs);
    let first = own.trailing_zeros().min(16);
    symbols & (u32::MAX << (first + (own >> first).trailing_ones())) as u16
}

impl Elements {
    /// Σ M_sc^UCI(l) over these symbols: those with DM-RS carry no UCI.
    pub fn for_uci(&self, symbols: u16) -> u32 {
        let ptrs = self.ptrs.map_or(0, |ptrs| {
            (ptrs.symbols & symbols).count_ones() * u32::from(ptrs.per_symbol(self.prbs))
        });
        (symbols & !self.dmrs).count_ones() * 12 * u32::from(self.prbs) - ptrs
    }

    /// All that can carry UL-SCH, which may also lie beside DM-RS.
    pub fn for_data(&self, block: &Block) -> u32 {
        let taken = cdm_subcarriers(block.dmrs_type, 0).count_ones() * u32::from(block.cdm_groups);
        self.for_uci(self.symbols) + self.dmrs.count_ones() * (12 - taken) * u32::from(self.prbs)
    }
}
