//! Everyday sounds from physics. It has no files, threads or clock, and promises nothing: use `knockabout`.
#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

pub mod amplitude;
pub mod body;
pub mod error;
pub mod events;
pub mod excite;
pub mod interactor;
pub mod model;
pub mod params;
pub mod pool;
mod powers;
pub mod random;
pub mod resonator;
pub mod sound;
pub mod voice;
