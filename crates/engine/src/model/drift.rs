//! What wanders on several time scales at once, as a surface, a hand or a stream does.

use super::{noise::Noise, scene::Scene};
use crate::{params::Control, random::Stream};

/// How many times a second each scale takes a new turn, and its share of the whole.
const SCALES: [(f32, f32); 3] = [(0.9, 0.45), (3.1, 0.35), (11.0, 0.2)];

pub struct Drift([Noise; SCALES.len()]);

impl Drift {
    /// Those of one note that have another `number` are unrelated.
    pub fn new(scene: &Scene, number: usize) -> Self {
        let stream = |scale: usize| Stream::Drift(SCALES.len() * number + scale);
        Self(std::array::from_fn(|scale| Noise::new(scene.random(stream(scale)))))
    }

    /// Moves on by a block, and gives where it is, within ±1.
    pub fn wander(&mut self, scene: &Scene) -> f32 {
        let step =
            |(noise, (rate, share)): (&mut Noise, _)| share * noise.advance(rate * scene.span());
        self.0.iter_mut().zip(SCALES).map(step).sum()
    }

    /// As [`wander`](Self::wander), within ± the sound's Drift. A loop must join, so it has less.
    pub fn advance(&mut self, scene: &Scene) -> f32 {
        const IN_A_LOOP: f32 = 0.4;
        match scene[Control::Drift] {
            0.0 => 0.0,
            drift => drift * self.wander(scene) * scene.looped.map_or(1.0, |_| IN_A_LOOP),
        }
    }
}
