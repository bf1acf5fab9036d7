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
// Much that is private serves only the fronts, and the build with all of them finds what is unused.
#![cfg_attr(not(all(feature = "editor", feature = "cli")), allow(dead_code, unused_imports))]

// Each module uses only those above it, which `tests/layout` checks.
mod amplitude;
mod batch;
mod error;
mod files;
mod random;
mod threads;

mod controls;

mod body;

mod resonator;

mod interactor;

mod voice;

mod modes;

mod preset;

mod engine;

#[cfg(feature = "files")]
mod mutation;

#[cfg(feature = "files")]
mod import;

#[cfg(feature = "files")]
mod export;

#[cfg(feature = "files")]
mod analysis;

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "editor")]
mod editor;
#[cfg(feature = "plugin")]
mod plugin;

#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench;

#[cfg(all(any(fuzzing, test), feature = "files", feature = "plugin"))]
#[doc(hidden)]
pub mod fuzz;

#[cfg(feature = "cli")]
pub use cli::run_command;
pub use controls::{Control, Mode};
pub use engine::Engine;
pub use error::Error;
#[cfg(feature = "standalone")]
pub use plugin::run_standalone;
pub use preset::Preset;
