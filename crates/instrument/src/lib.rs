//! From notes to voices to space to output.
//!
//! Only [`Engine::new`] and [`Engine::load`] may allocate or free. Everything else is safe on an
//! audio thread.
#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod audition;
mod channels;
mod effect;
mod expression;
mod instrument;
mod midi;
mod notes;
mod output;
mod playing;
mod room;
mod space;
mod spot;
mod strip;
mod tails;
mod tone;
mod watching;
mod world;

pub use audition::{AUDITION_RATE, audition, audition_hold, audition_key, key_hold};
pub use effect::{Effect, TRACE_STEP, Traced, keep_move, last_phrase, moved_mode};
pub use expression::{Controllers, Expression, Sparse};
pub use instrument::{Engine, VOICES};
pub use midi::resting_value;
pub use playing::Note;
pub use tone::Tone;

#[cfg(test)]
mod tests;
