//! Listening to recordings: finding their strikes, fitting a body to one, cutting grains, and
//! matching a whole sound.

pub mod cut;
mod fit;
mod hearing;
mod matching;
mod strikes;

pub use fit::Fit;
pub use matching::{LONGEST_STRETCH, Options, Twin, cues_of};
