//! Matching: from a recording to its twin, which is an event, a body, controls and a gesture.
//!
//! `excerpt` takes a stretch, and `guess` says which events are likely. `recipe` makes a `draft` in each from what was
//! heard, with a gesture from `movement`. Its body is from `voicing`, or it is a factory sound from `kin` under `toning`.
//! `search` improves the most promising against the `target`.

mod contacts;
mod cues;
mod draft;
mod excerpt;
mod guess;
mod kin;
mod movement;
mod recipe;
mod search;
mod target;
mod toning;
mod twin;
mod voicing;

pub use cues::cues_of;
pub use excerpt::LONGEST_STRETCH;
pub use twin::{Options, Twin};

#[cfg(test)]
mod tests;
