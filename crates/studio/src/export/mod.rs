//! Offline takes, and the WAV files that hold them.

mod batch;
mod finish;
mod lead_in;
mod metadata;
mod mix;
mod prop;
mod recipe;
mod seam;
mod silence;
mod source;
mod spool;
mod steps;
mod stored;
mod take;
mod wav;

pub use batch::{Batch, Item, Naming};
pub use metadata::title;
pub use prop::Prop;
pub use recipe::{LONGEST_TAKE, Level, RATES, Recipe, Section};
pub use source::Source;
pub use steps::{Spread, Steps, Target};
pub use stored::{is_untouched_take, stored};
pub use take::Take;
