//! The saved form of a sound.

use crate::Error;
use std::{fmt, path::Path, str::FromStr};

/// A whole sound, a kit of sounds on keys, a material or a surface. The last two leave the action as it is when loaded.
///
/// Making one solves its body's shape, which can take a few tenths of a second, so do it off the
/// audio thread. It reads from and displays as the TOML text of a preset file.
#[derive(Debug, Clone, Default)]
pub struct Preset(pub(super) preset::Preset);

impl Preset {
    /// The preset of this name, in any case, from the user's folder or else the factory's.
    pub fn named(name: &str) -> Result<Self, Error> {
        preset::Preset::named(name).map(Self)
    }

    /// The surface of this name or in this file, or a material as one. Loading it puts the sound on it.
    pub fn surface(name: &str) -> Result<Self, Error> {
        preset::library::find_surface(name).map(|own| Self(own.built()))
    }

    /// Reads a preset file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        preset::Preset::open(path).map(Self)
    }

    /// The name that its author gave it.
    pub fn name(&self) -> &str {
        &self.0.name
    }
}

impl FromStr for Preset {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse().map(Self)
    }
}

impl fmt::Display for Preset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
