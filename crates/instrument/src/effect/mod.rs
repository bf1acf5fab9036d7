//! Playing an engine by audio.

mod ear;
mod listener;
mod notes;
mod onsets;
mod ring;
mod trace;

pub use listener::Effect;
pub use notes::moved_mode;
pub use trace::{TRACE_STEP, Traced, keep_move, last_phrase};
