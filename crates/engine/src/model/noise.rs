//! Noise that is the same at every sample rate.

use crate::random::Random;

/// A random line through points from −1 to 1. It is a function of time or distance, not of
/// samples, so it is the same at every rate: hiss when read quickly, an unsteady hand when slowly.
#[derive(Clone)]
pub struct Noise {
    random: Random,
    points: [f32; 2],
    part: f32,
}

impl Noise {
    pub fn new(mut random: Random) -> Self {
        Self { points: [0.0, random.signed()], random, part: 0.0 }
    }

    /// Moves on by this many points.
    pub fn advance(&mut self, points: f32) -> f32 {
        self.part += points;
        while self.part >= 1.0 {
            self.points = [self.points[1], self.random.signed()];
            self.part -= 1.0;
        }
        self.points[0] + self.part * (self.points[1] - self.points[0])
    }
}
