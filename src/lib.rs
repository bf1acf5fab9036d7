//! Everyday sounds from physics: impact, bounce, break, roll, scrape, drip and machine.
//!
//! Without its default features this crate is the engine alone, for games and user interfaces.
//!
//! ```
//! use knockabout::{Control, Engine, Mode, Preset};
//!
//! let mut engine = Engine::new(&Preset::named("Oak")?, 48_000.0)?;
//! engine.set(Control::Mode, Mode::Roll.into());
//! engine.note_on(60, 1.0);
//!
//! let (mut left, mut right) = ([0.0; 512], [0.0; 512]);
//! for speed in [0.5, 1.0, 1.5] {
//!     engine.set(Control::Speed, speed);
//!     engine.process(&mut left, &mut right);
//! }
//! assert!(left.iter().any(|&sample| sample != 0.0));
//! # Ok::<(), knockabout::Error>(())
//! ```
#![warn(missing_docs)]

mod api;

pub use api::{Engine, Pool, Preset, Sound};
#[cfg(feature = "cli")]
pub use command::run_command;
pub use engine::{
    error::{Error, ErrorKind},
    params::{Control, Mode},
    pool::Handle,
};
// Linking it exports the plugins' entry points.
#[cfg(feature = "plugin")]
use plugin as _;
#[cfg(feature = "standalone")]
pub use plugin::run_standalone;
