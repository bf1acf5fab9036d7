//! Offline work, which the editor and the command share.
#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

// What these work out is stored in a preset, so its last bits may differ between systems.
#[allow(clippy::disallowed_methods)]
pub mod analysis;
#[allow(clippy::disallowed_methods)]
pub mod solve;

pub mod export;
pub mod fourier;
pub mod import;
pub mod mutation;
mod threads;
