//! Listening to recordings: finding their strikes, fitting a body to one, and cutting grains.

pub mod cut;
mod fit;
mod strikes;

pub use fit::Fit;
