//! From notes to voices to space to output.
//!
//! Only [`Engine::new`] and [`Engine::load`] may allocate or free. Everything else is safe on an
//! audio thread.

mod audition;
mod channels;
mod effect;
mod expression;
mod instrument;
mod midi;
mod notes;
mod output;
mod performer;
mod playing;
mod room;
mod space;
mod spot;
mod tails;
mod voice;
mod watching;
mod world;

pub(crate) use audition::{AUDITION_RATE, audition, audition_hold, audition_key, key_hold};
pub(crate) use effect::{Effect, TRACE_STEP, Traced, last_phrase, moved_mode};
pub(crate) use expression::{Controllers, Expression, Sparse};
pub use instrument::Engine;
#[cfg(feature = "plugin")]
pub(crate) use instrument::RATES;
pub(crate) use instrument::VOICES;
pub(crate) use midi::resting_value;
pub(crate) use performer::pace;
pub(crate) use playing::Note;

#[cfg(test)]
mod tests;
