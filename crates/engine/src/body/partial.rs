//! One resonance of a body.

use super::{Loss, Properties};
use libm::{exp2f, tanhf};

/// One resonance, before Material and Size have tuned it.
#[derive(Debug, Clone, Copy, Default)]
pub struct Partial {
    /// Multiplied by [`Properties::transpose`] when it sounds.
    pub hz: f32,
    /// Its decay against what the material law gives.
    pub loss: f32,
    /// The fraction by which Asymmetry 1 moves its frequency.
    pub split: f32,
    /// The octaves by which Asymmetry 1 moves its decay rate. Flaws and supports catch some
    /// partials at an antinode and miss others.
    pub flaw: f32,
    /// The fraction by which its frequency wanders: 0 except in the dense response.
    pub wander: f32,
    /// Its level in the sum of the two ears, and in their difference.
    pub mid: f32,
    pub side: f32,
    /// The degrees by which what is heard of it leads its velocity.
    pub phase: Option<f32>,
    /// The loss factor of the air in a hollow body, if it is that which rings. Material then leaves it alone.
    pub air: Option<f32>,
    /// It only shapes a recorded attack, and so does not count towards the body's level.
    pub fleeting: bool,
    /// It still counts towards the body's level, so that muting others does not turn it up.
    pub muted: bool,
}

impl Partial {
    /// `pan` is how far it favours one ear. It is bounded so that the ears never oppose each other.
    pub fn new(hz: f32, level: f32, pan: f32) -> Self {
        Self { hz, loss: 1.0, mid: level, side: 0.6 * level * tanhf(pan), ..Self::default() }
    }

    /// Its level in the left ear and in the right.
    #[inline]
    pub fn ears(self) -> [f32; 2] {
        if self.muted { [0.0; 2] } else { [self.mid + self.side, self.mid - self.side] }
    }

    /// The size of its level in the sum of the ears.
    pub fn level(self) -> f32 {
        if self.muted { 0.0 } else { self.mid.abs() }
    }

    /// As it is listed in a body with these `properties`.
    pub fn within(self, properties: Properties) -> Self {
        let Some(factor) = self.air else { return self };
        let hz = self.hz * properties.air_transpose;
        let loss = Loss { factor, mounting: 0.0 }.decay(hz) / properties.loss.decay(hz);
        Self { hz: hz / properties.transpose, loss, air: None, ..self }
    }

    /// The partial at a setting of Asymmetry.
    pub fn uneven(self, asymmetry: f32) -> Self {
        let (hz, octaves) = self.unevenness(asymmetry);
        Self { hz, loss: self.loss * exp2f(octaves), ..self }
    }

    /// Its frequency at a setting of Asymmetry, and the octaves by which its loss then moves.
    #[inline(always)]
    pub fn unevenness(&self, asymmetry: f32) -> (f32, f32) {
        (self.hz * (1.0 + asymmetry * self.split), asymmetry.sqrt() * self.flaw)
    }
}
