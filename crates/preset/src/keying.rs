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
    /// The earlier sound at whose end it starts. One that the key does not play is passed over.
    pub after: Option<usize>,
    /// Seconds after the note, or after that end.
    pub delay: f32,
    /// The seconds for which it is held. At 0 that is as long as the key is.
    pub hold: f32,
    /// It still takes its time, for any that follow it.
    pub muted: bool,
}

impl Keying {
    pub const EVERYWHERE: Self =
        Self { lowest: 0, highest: 127, after: None, delay: 0.0, hold: 0.0, muted: false };

    pub fn on(key: u8) -> Self {
        Self { lowest: key, highest: key, ..Self::EVERYWHERE }
    }

    pub fn has_keys_of(self, other: Self) -> bool {
        (self.lowest, self.highest) == (other.lowest, other.highest)
    }

    pub fn has(self, key: u8) -> bool {
        (self.lowest..=self.highest).contains(&key)
    }

    /// The key that plays the sound as set.
    pub fn root(self) -> u8 {
        if self.has(60) { 60 } else { self.lowest }
    }
}
