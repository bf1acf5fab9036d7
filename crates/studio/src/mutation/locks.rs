//! What a mutation leaves alone.

use engine::{
    error::{Error, Result},
    params::Control,
};
use std::str::FromStr;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Lock {
    /// All that the table shows.
    Body,
    Gesture,
    /// Its knob, and its curve's values.
    Control(Control),
}

impl FromStr for Lock {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "body" => Ok(Self::Body),
            "gesture" => Ok(Self::Gesture),
            id => id.parse().map(Self::Control).map_err(|error| {
                Error::new(format!("{error}, and a lock also takes body or gesture"))
            }),
        }
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Locks(pub Vec<Lock>);

impl Locks {
    pub fn has(&self, lock: Lock) -> bool {
        self.0.contains(&lock)
    }

    pub fn toggle(&mut self, lock: Lock) {
        if self.has(lock) { self.0.retain(|&own| own != lock) } else { self.0.push(lock) }
    }

    /// Whether a control is locked, by itself or with the body.
    pub fn holds(&self, control: Control) -> bool {
        use Control::{Asymmetry, Damping, Material, Position, Size};
        let is_bodys = matches!(control, Material | Size | Position | Damping | Asymmetry);
        self.has(Lock::Control(control)) || (is_bodys && self.has(Lock::Body))
    }
}
