//! One blow, from first touch until the striker is clear.

use super::{HuntCrossley, Rider, Track};
use crate::resonator::Interactor;

/// Steps across a contact. With fewer, its spectrum would depend on the sample rate.
const STEPS_A_CONTACT: f32 = 20.0;
const MOST_STEPS: f32 = 24.0;

#[derive(Debug, Clone, Copy)]
pub struct Blow {
    /// kg.
    pub mass: f32,
    /// m/s, above 0.
    pub speed: f32,
    /// N/m^1.5.
    pub stiffness: f32,
    /// Above 0, up to 1.
    pub restitution: f32,
    /// The height in metres of the unevenness that the striker grinds across.
    pub roughness: f32,
}

#[derive(Clone)]
pub struct Strike {
    rider: Rider<HuntCrossley>,
    speed: f64,
    /// Metres of roughness, and units of the track a second.
    roughness: f64,
    sliding: f64,
    /// Seconds since first touch, and since the last.
    age: f64,
    apart: f64,
    /// How long the body may take to spring back and hit the striker again.
    patience: f64,
    /// Steps a sample.
    pub steps: usize,
}

impl Strike {
    pub fn new(blow: Blow, period: f32) -> Self {
        /// What a blow meets at first is only the part of the body near it, and that is light.
        const LOCAL_MASS: f32 = 0.01;
        /// Asperities crushed a second, which is where the top of a real hit's spectrum comes from.
        const CRUSH_RATE: f64 = 9000.0;
        let duration = HuntCrossley::duration(blow.stiffness, blow.mass, blow.speed);
        let attack = HuntCrossley::duration(blow.stiffness, blow.mass.min(LOCAL_MASS), blow.speed);
        // The unevenness that counts is no deeper than the dent, which is a third of speed × time.
        let dent = blow.speed * attack / 3.0;
        Self {
            rider: Rider {
                contact: HuntCrossley::new(blow.stiffness, blow.restitution, blow.speed),
                mass: blow.mass.into(),
                velocity: blow.speed.into(),
                ..Rider::default()
            },
            speed: blow.speed.into(),
            roughness: (1.0 / (1.0 / blow.roughness + 6.0 / dent)).into(),
            sliding: CRUSH_RATE,
            age: 0.0,
            apart: 0.0,
            patience: f64::from(2.0 * duration).clamp(0.001, 0.02),
            steps: (STEPS_A_CONTACT * period / attack).ceil().clamp(1.0, MOST_STEPS) as usize,
        }
    }

    /// The strike as an interactor, over a stretch of `track`.
    pub fn on<'a>(&'a mut self, track: &'a mut Track) -> impl Interactor + 'a {
        Grinding { strike: self, track }
    }

    pub fn is_over(&self) -> bool {
        self.apart > self.patience && self.rider.velocity <= 0.0
    }

    pub fn is_pressing(&self) -> bool {
        self.rider.force > 0.0
    }
}

struct Grinding<'a> {
    strike: &'a mut Strike,
    track: &'a mut Track,
}

impl Interactor for Grinding<'_> {
    #[inline(always)]
    fn impulse(&mut self, yielding: f64, mobility: f64, step: f64) -> f64 {
        /// After this many seconds the hand draws a striker back from a body that keeps giving way.
        const FOLLOW_THROUGH: f64 = 0.05;
        let strike = &mut *self.strike;
        strike.age += step;
        let late = (strike.age / FOLLOW_THROUGH - 1.0).max(0.0);
        let pull = strike.rider.mass * strike.speed / FOLLOW_THROUGH * late;
        let rise = strike.roughness * self.track.advance(strike.sliding * step);
        let impulse = strike.rider.step(-pull, rise, yielding, mobility, step);
        strike.apart = if impulse > 0.0 { 0.0 } else { strike.apart + step };
        impulse
    }

    fn is_over(&self) -> bool {
        self.strike.is_over()
    }
}
