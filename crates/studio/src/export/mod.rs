//! Offline takes, and the WAV files that hold them.

mod batch;
mod finish;
mod layers;
mod lead_in;
mod metadata;
mod recipe;
mod seam;
mod silence;
mod source;
mod stored;
mod take;
mod wav;

pub use batch::{Batch, Naming};
pub use layers::{Spread, Steps, Target};
pub use metadata::title;
pub use recipe::{LONGEST_TAKE, Level, RATES, Recipe, Section};
pub use source::Source;
pub use stored::{is_untouched_take, stored};
pub use take::Take;
