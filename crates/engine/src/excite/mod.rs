//! What events share. Each turns a motion into forces on the model.

mod asperities;
mod bearing;
mod bubbles;
mod crackle;
mod debris;
mod engagement;
mod fall;
mod flaws;
mod grit;
mod hits;
mod hops;
mod journey;
mod particles;
mod points;
mod profile;
mod roller;
pub mod rotor;
mod shard;
mod shower;

pub use bearing::Bearing;
pub use bubbles::{Bubble, Bubbles, MINNAERT_HZ_METRES};
pub use debris::{Balance, Debris, MOST_PIECES, Plan};
pub use engagement::Engagement;
pub use fall::{Bouncing, Fall, Jostling, Timing};
pub use grit::{Crunch, Grit};
pub use hits::Hits;
pub use journey::{Journey, Location};
pub use particles::Particles;
pub use profile::Profile;
pub use roller::{Motion, Roller, Wheel};
pub use shard::{Pattern, Reserved, Shard};
pub use shower::{Countdown, Shower};
