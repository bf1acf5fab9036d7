//! How keys and controllers reach a sound.

/// Seconds.
pub const LONGEST_DELAY: f32 = 30.0;

/// Whether a control can learn this MIDI controller. The rest set channels up or end notes.
pub fn is_learnable(controller: u8) -> bool {
    !matches!(controller, 0 | 6 | 32 | 38 | 96..=101 | 120..)
}

/// When a kit's sound plays.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Keying {
    pub lowest: u8,
    pub highest: u8,
    /// Seconds after the note.
    pub delay: f32,
}

impl Keying {
    pub fn on(key: u8) -> Self {
        Self { lowest: key, highest: key, delay: 0.0 }
    }

    pub fn has(self, key: u8) -> bool {
        (self.lowest..=self.highest).contains(&key)
    }

    /// The key that plays the sound as set.
    pub fn root(self) -> u8 {
        if self.has(60) { 60 } else { self.lowest }
    }
}
