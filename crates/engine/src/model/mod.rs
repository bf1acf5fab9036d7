//! What every event drives: the physical model of one voice.
//!
//! An event reads the [`Scene`], and acts on the [`Model`]'s parts through their methods.
//!
//! A number in this folder was tuned against the spectrograms of recordings, unless its comment
//! names a source.

mod bench;
mod cover;
mod crowd;
mod damper;
mod drift;
mod flex;
mod forces;
mod grains;
mod hiss;
pub mod level;
mod looping;
mod noise;
mod parts;
mod path;
mod quantities;
mod rattle;
mod resonators;
mod ringer;
mod scene;
mod striker;
mod sub_steps;
mod swell;

pub use cover::Loose;
pub use crowd::Tap;
pub use drift::Drift;
pub use forces::{Force, Forces};
pub use hiss::Hiss;
pub use looping::{Beat, whole_rate};
pub use noise::Noise;
pub use parts::Model;
pub use path::Path;
pub use quantities::{AT_REST, USUAL_MASS, USUAL_SIZE};
pub use resonators::MIDDLE;
pub use ringer::Ringer;
pub use scene::Scene;
pub use striker::{Striker, StrikerBodies, ball_radius};
pub use sub_steps::{SubSteps, USUAL_STEP};
pub use swell::Swell;
