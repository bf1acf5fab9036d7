//! The ways to get a preset: by name, from a file, or from text.

use super::{Preset, library, read};
use engine::error::Error;
use std::{path::Path, str::FromStr};

impl Preset {
    /// The preset of this name, in any case, from the user's folder or else the factory's.
    pub fn named(name: &str) -> Result<Self, Error> {
        library::find(name).map(Self::built)
    }

    /// Reads a preset file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        read::file(path.as_ref()).map(Self::built)
    }
}

impl FromStr for Preset {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        read::preset(text).map(Self::built)
    }
}
