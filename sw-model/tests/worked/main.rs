//! One worked example or more for each rule. Every expected value is worked from the standard.

mod collisions;
mod configured_grants;
mod cp_extension;
mod csi;
mod dispatcher;
mod dmrs;
mod explain;
mod frequency;
mod look_up;
mod mcs;
mod multi_pusch;
mod pdsch;
mod pucch;
mod random_access;
mod random_channels;
mod receiver;
mod retransmissions;
mod setup;
mod sizes;
mod slot_maps;
mod supplementary_uplink;
mod time_domain;
mod type_a;
mod type_b;
mod validation;
mod windows;
