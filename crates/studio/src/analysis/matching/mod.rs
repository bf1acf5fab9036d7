//! Matching: from a recording to its twin, which is a mode, a body, controls and a gesture.
//!
//! `excerpt` takes a stretch, and `guess` says which modes are likely. `recipe` makes a `draft` in each
//! from what was heard, with a body from `voicing` and a gesture from `movement`. `search` improves
//! the most promising against the `target`.

mod contacts;
mod cues;
mod draft;
mod excerpt;
mod guess;
mod movement;
mod recipe;
mod search;
mod target;
mod twin;
mod voicing;

pub use cues::cues_of;
pub use excerpt::LONGEST_STRETCH;
pub use twin::{Options, Twin};

#[cfg(test)]
mod tests;
