//! What every mode works with: the physical model of one voice, and the exciters that drive it.
//!
//! A mode reads the [`Scene`], and acts on the [`Model`]'s parts through their methods.
//!
//! A number in this folder was tuned against the spectrograms of recordings, unless its comment
//! names a source. Saved sounds depend on all of them.

mod bench;
mod countdown;
mod crowd;
mod damper;
mod drift;
pub mod exciter;
mod flex;
mod forces;
mod grains;
pub mod level;
mod looping;
mod model;
mod noise;
mod path;
mod quantities;
mod rattle;
mod resonators;
mod ringer;
mod scene;
mod strides;
mod striker;

pub use countdown::Countdown;
pub use crowd::Tap;
pub use drift::Drift;
pub use forces::Force;
pub use looping::{Beat, whole_rate};
pub use model::Model;
pub use noise::Noise;
pub use path::Path;
pub use quantities::{AT_REST, USUAL_MASS, USUAL_SIZE};
pub use resonators::MIDDLE;
pub use ringer::Ringer;
pub use scene::Scene;
pub use strides::Strides;
pub use striker::{Striker, StrikerBodies, ball_radius};
