//! The saved form of a sound or a material, and the library of them.
#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod category;
mod contents;
mod design;
mod fields;
mod gesture;
mod grains;
mod keying;
mod kit;
mod label;
mod layers;
pub mod library;
mod mesh;
pub mod migrate;
mod open;
mod packed;
mod program;
mod read;
pub mod search;
mod surface;
mod write;

pub use category::check_category;
pub use contents::{Kind, MOST_TAKES, Part, Preset};
pub use design::{Design, Table};
pub use keying::{Keying, LONGEST_DELAY, is_learnable};
pub use layers::{Layer, Stretch, usual_hold};
pub use program::Program;

#[cfg(test)]
mod tests;
