//! All that is promised of the inner crates.

mod engine;
mod pool;
mod preset;

pub use engine::Engine;
pub use pool::{Pool, Sound};
pub use preset::Preset;
