//! What a receiver needs for an occasion, beyond its [`Block`] and its [`Occasion`].
//!
//! These values are worked out only after [`Resolver::with_receiver`](crate::Resolver::with_receiver)
//! or [`Dispatcher::with_receiver`](crate::Dispatcher::with_receiver). Sizes are in bits.
//!
//! ```
//! use pusch_model::{Cell, Frequency, Grant, GrantKind, Resolver, Ue};
//!
//! let mut cell = Cell::default();
//! cell.phys_cell_id = Some(7);
//! let mut resolver = Resolver::new(&cell, &[Ue::new(0x4601)])?.with_receiver()?;
//! let mut grant = Grant::new(GrantKind::Dci0_1, 0x4601, 100, 9);
//! grant.frequency = Frequency::Prbs { start: 0, count: 10, hop_index: 0 };
//! grant.mcs = 9;
//!
//! let pusch = resolver.resolve(&grant).first().map_err(|error| *error)?;
//! let receiver = pusch.receivers[0].expect("the occasion is sent")?;
//! assert_eq!(receiver.scrambling.c_init, (0x4601 << 15) + 7);
//! assert_eq!(receiver.ulsch.map(|ulsch| ulsch.zc), Some(192));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod elements;
mod gold;
mod grid;
mod history;
mod ldpc;
mod place;
mod plan;
mod ptrs;
mod seeds;
mod state;
mod uci;

pub use grid::{Element, Grid};
pub use ldpc::tbs_lbrm;
pub use uci::cg_uci_bits;

pub use crate::result::receiver::{
    CodeBlockGroups, Dmrs, DmrsSequence, Hop, Place, PrbSet, Ptrs, PtrsPattern, PtrsPort, Receiver,
    Reception, Scrambling, SequenceHopping, UciPart, UciParts, Ulsch,
};

pub(crate) use plan::{Plan, Turn};
pub(crate) use state::{Planned, State};

#[cfg(doc)]
use crate::{Block, Occasion};

const STAGE: &str = "receiver";
