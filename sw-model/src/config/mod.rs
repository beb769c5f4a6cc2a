//! What RRC configures, with the names of TS 38.331.
//!
//! `Default` gives what an absent field means. An empty list is a list that is not configured.

mod cell;
mod configured_grant;
mod msga;
mod pusch;
mod slot_format;
mod ue;

pub use cell::*;
pub use configured_grant::*;
pub use msga::*;
pub use pusch::*;
pub use slot_format::*;
pub use ue::*;
