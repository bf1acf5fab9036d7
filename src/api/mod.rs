//! All that is promised of the inner crates.

mod engine;
mod preset;

pub use engine::Engine;
pub use preset::Preset;
