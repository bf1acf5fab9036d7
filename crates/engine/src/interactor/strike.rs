//! One blow, from first touch until the striker is clear.

use super::{HuntCrossley, Rider, Track, rider::PRESSED_STEP_RATE};
use crate::resonator::Interactor;

/// Steps across a contact. With fewer, its spectrum would depend on the sample rate.
const STEPS_A_CONTACT: f32 = 20.0;
const MOST_STEPS: f32 = 24.0;

/// After this many seconds the hand draws a striker back from a body that keeps giving way.
const FOLLOW_THROUGH: f64 = 0.05;

/// A shorter flight, in samples, is sooner stepped through than leapt.
const SHORTEST_LEAP: f64 = 2.0;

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

impl Blow {
    /// The seconds that its sharpest part lasts.
    pub fn attack(self) -> f32 {
        /// What a blow meets at first is only the part of the body near it, and that is light.
        const LOCAL_MASS: f32 = 0.01;
        HuntCrossley::duration(self.stiffness, self.mass.min(LOCAL_MASS), self.speed)
    }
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
    /// Seconds a sample.
    period: f64,
    /// Steps a sample: through an attack, and once a contact has lasted for `easing` seconds.
    steps: [usize; 2],
    easing: f64,
    /// Seconds since the striker was last clear.
    pressing: f64,
    /// The gap in metres from which a leap may be worth while.
    clearance: f64,
}

impl Strike {
    pub fn new(blow: Blow, period: f32) -> Self {
        /// Asperities crushed a second, which is where the top of a real hit's spectrum comes from.
        const CRUSH_RATE: f64 = 9000.0;
        /// A contact that has lasted for this many attacks changes no faster than the body moves.
        const EASING_ATTACKS: f32 = 2.0;
        let duration = HuntCrossley::duration(blow.stiffness, blow.mass, blow.speed);
        let attack = blow.attack();
        // The unevenness that counts is no deeper than the dent, which is a third of speed × time.
        let dent = blow.speed * attack / 3.0;
        let steps = (STEPS_A_CONTACT * period / attack).ceil().clamp(1.0, MOST_STEPS) as usize;
        let eased = steps.min((PRESSED_STEP_RATE * period).ceil() as usize);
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
            period: period.into(),
            steps: [steps, eased],
            easing: (EASING_ATTACKS * attack).into(),
            pressing: 0.0,
            clearance: if steps > 1 { (blow.speed * period).into() } else { f64::INFINITY },
        }
    }

    /// The steps a sample that it now needs.
    pub fn steps(&self) -> usize {
        self.steps[usize::from(self.pressing > self.easing)]
    }

    /// Whether the striker may be clear enough to [`leap`](Self::leap).
    pub fn is_clear(&self) -> bool {
        -self.rider.depth > self.clearance
    }

    /// For how many samples it cannot touch a surface that moves at up to `top_speed` m/s. If that
    /// is 0, it is no longer clear.
    pub fn flight(&mut self, top_speed: f32) -> usize {
        /// The most that the track rises under it, against its roughness.
        const TALLEST: f64 = 6.0;
        let closing = (f64::from(top_speed) + self.rider.velocity).max(0.0) * self.period;
        let bumps = TALLEST * self.roughness;
        self.clearance = bumps + SHORTEST_LEAP * closing;
        // It ends at the sample at which it would have if it were stepped through.
        let waiting = ((self.patience - self.apart) / self.period).ceil();
        let waiting = if self.rider.velocity > 0.0 { f64::INFINITY } else { waiting.max(1.0) };
        let unpulled = (FOLLOW_THROUGH - self.age) / self.period;
        let samples = ((-self.rider.depth - bumps) / closing).min(waiting).min(unpulled);
        if self.is_clear() && samples < 1.0 {
            self.forgo_leaps();
        }
        if self.is_clear() { samples as usize } else { 0 }
    }

    /// Has the rest of it stepped through.
    pub fn forgo_leaps(&mut self) {
        self.clearance = f64::INFINITY;
    }

    /// Flies for so many `samples`, in which the surface has `given` way by so many metres.
    pub fn leap(&mut self, track: &mut Track, samples: usize, given: f32) {
        let seconds = samples as f64 * self.period;
        let rise = self.roughness * track.advance(self.sliding * seconds);
        let closed = self.rider.velocity * seconds + rise - f64::from(given);
        self.rider.depth = (self.rider.depth + closed).min(0.0);
        (self.age, self.apart) = (self.age + seconds, self.apart + seconds);
    }

    /// The strike as an interactor, over a stretch of `track`, for as long as it needs the same steps.
    pub fn on<'a>(&'a mut self, track: &'a mut Track) -> impl Interactor + 'a {
        Grinding { steps: self.steps(), strike: self, track }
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
    steps: usize,
}

impl Interactor for Grinding<'_> {
    #[inline(always)]
    fn impulse(&mut self, yielding: f64, mobility: f64, step: f64) -> f64 {
        let strike = &mut *self.strike;
        strike.age += step;
        let mut pull = 0.0;
        if strike.age > FOLLOW_THROUGH {
            let late = strike.age / FOLLOW_THROUGH - 1.0;
            pull = strike.rider.mass * strike.speed / FOLLOW_THROUGH * late;
        }
        let rise = strike.roughness * self.track.advance(strike.sliding * step);
        let impulse = strike.rider.step(-pull, rise, yielding, mobility, step);
        (strike.pressing, strike.apart) =
            if impulse > 0.0 { (strike.pressing + step, 0.0) } else { (0.0, strike.apart + step) };
        impulse
    }

    fn is_over(&self) -> bool {
        self.strike.is_over() || self.strike.is_clear() || self.strike.steps() != self.steps
    }
}
