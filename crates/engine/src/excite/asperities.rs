//! The sharp points of a surface, each of which is met as one pulse of force.

use super::grit::Rubbing;
use super::shower::Countdown;
use crate::{
    interactor::Pulses,
    model::Scene,
    params::Control,
    powers::{logs_e, powf, pows},
    random::{Random, Stream},
    resonator::best_level,
};
use fearless_simd::dispatch;

/// Past this many a second, each stands for several.
pub const MOST_A_SECOND: f32 = 6000.0;

/// A floor under speeds and rates, which are divided by.
pub const SLOWEST: f32 = 1e-6;

/// So many are drawn at a time, which costs far less than drawing each as it is met.
const BATCH: usize = 32;

#[derive(Default)]
struct Batch {
    /// For each, the share of all that are larger, and its size against the usual.
    rarities: [f32; BATCH],
    sizes: [f32; BATCH],
    /// Its duration against the usual for its size.
    lastings: [f32; BATCH],
    /// Which way it pushes.
    signs: [f32; BATCH],
    /// The wait for the next, in mean intervals.
    intervals: [f32; BATCH],
}

impl Batch {
    #[inline(never)]
    fn draw(&mut self, random: &mut Random) {
        const RAREST: f32 = 1e-3;
        const DURATION_SPREAD: [f32; 2] = [0.5, 1.5];
        const LEAST_ODDS: f32 = 1e-4;
        const SHORTEST_INTERVAL: f32 = 0.01;
        const DRAWS: usize = 4;
        let [shortest, longest] = DURATION_SPREAD;
        dispatch!(best_level(), _simd => {
            let units = random.units::<{ DRAWS * BATCH }>();
            let (mut spreads, mut odds) = ([0.0; BATCH], [0.0; BATCH]);
            for (index, &[rarity, spread, sign, wait]) in units.as_chunks().0.iter().enumerate() {
                (self.rarities[index], self.signs[index]) = (rarity.max(RAREST), 2.0 * sign - 1.0);
                (spreads[index], odds[index]) = (spread, wait.max(LEAST_ODDS));
            }
            let (spreads, logs) = (pows([longest / shortest; BATCH], spreads), logs_e(odds));
            for index in 0..BATCH {
                self.lastings[index] = shortest * spreads[index];
                self.intervals[index] = (-logs[index]).max(SHORTEST_INTERVAL);
            }
        });
    }

    /// Their sizes follow a power law with this `tail`.
    #[inline(never)]
    fn size(&mut self, tail: f32) {
        self.sizes = dispatch!(best_level(), _simd => pows(self.rarities, [-tail; BATCH]));
    }
}

/// How they lie at one Roughness.
struct Finish {
    roughness: f32,
    /// The metres between them.
    spacing: f32,
    /// Their sizes follow a power law, with a longer tail on a rougher surface.
    tail: f32,
}

impl Finish {
    fn new(roughness: f32) -> Self {
        const POLISH_METRES: f32 = 8e-6;
        const GRAVEL_TO_POLISH: f32 = 300.0;
        const POLISH_TAIL: f32 = 0.3;
        const GRAVEL_EXTRA_TAIL: f32 = 0.3;
        Self {
            roughness,
            spacing: POLISH_METRES * powf(GRAVEL_TO_POLISH, roughness),
            tail: POLISH_TAIL + GRAVEL_EXTRA_TAIL * roughness.sqrt(),
        }
    }

    /// The inverse of their mean square size.
    fn inverse_square(&self) -> f32 {
        /// An unbounded law's mean square is 1/(1 − 2·tail). These allow for the bound.
        const BOUNDED_ONE: f32 = 1.25;
        const LEAST: f32 = 0.1;
        (BOUNDED_ONE - 2.0 * self.tail).max(LEAST)
    }
}

pub struct Asperities {
    random: Random,
    countdown: Countdown,
    finish: Finish,
    batch: Batch,
    /// How many of the batch have been met.
    met: usize,
}

impl Asperities {
    pub fn new(scene: &Scene) -> Self {
        Self {
            random: scene.random(Stream::Grit),
            countdown: Countdown(0.0),
            finish: Finish::new(scene[Control::Roughness]),
            batch: Batch::default(),
            met: BATCH,
        }
    }

    /// Adds those that are met in a block.
    pub fn pass(&mut self, scene: &Scene, rubbing: Rubbing, pulses: &mut Pulses) {
        let Rubbing { speed, strength, duration } = rubbing;
        if scene[Control::Roughness] != self.finish.roughness {
            self.finish = Finish::new(scene[Control::Roughness]);
            self.batch.size(self.finish.tail);
        }
        let rate = 1.0 / (self.finish.spacing / speed.max(SLOWEST) + 1.0 / MOST_A_SECOND);
        let usual = strength * (speed / rate * self.finish.inverse_square()).sqrt();
        self.countdown = self.countdown.run(scene, rate, |delay| {
            if self.met >= BATCH {
                self.batch.draw(&mut self.random);
                self.batch.size(self.finish.tail);
                self.met = 0;
            }
            let (Batch { sizes, lastings, signs, intervals, .. }, next) = (&self.batch, self.met);
            self.met += 1;
            // A large one holds the tip for longer.
            let duration = duration * sizes[next].sqrt() * lastings[next];
            pulses.add(delay, (usual * sizes[next]).copysign(signs[next]), duration);
            intervals[next]
        });
    }
}
