//! The waves of a break: the first crack, and then each large piece that lands and breaks again.

use super::timing::falling_time;
use crate::{
    model::Scene,
    params::Control,
    powers::powf,
    random::{Random, Stream},
};
use libm::expf;

const LATER_WAVES: usize = 4;

#[derive(Clone, Copy)]
struct Wave {
    /// Seconds from the note.
    time: f32,
    /// Its share of the pieces, against the first crack's.
    weight: f32,
}

pub struct Waves {
    later: [Wave; LATER_WAVES],
    /// The seconds that the first crack takes to run, beyond what its material needs.
    pub running: f32,
}

impl Waves {
    pub fn new(scene: &Scene) -> Self {
        const RUNNING_SECONDS: [f32; 2] = [0.005, 0.06];
        const APART_SECONDS: [f32; 2] = [0.04, 0.2];
        const WEIGHT: [f32; 2] = [0.05, 1.2];
        /// Each wave against the one before.
        const WEAKENING: f32 = 0.55;
        let (amount, falling) = (scene[Control::Waves], falling_time(scene));
        let (mut random, mut time) = (scene.random(Stream::Waves), 0.0);
        let later = std::array::from_fn(|index| {
            time += falling * random.log_within(APART_SECONDS);
            Wave { time, weight: amount * random.within(WEIGHT) * powf(WEAKENING, index as f32) }
        });
        Self { later, running: amount * falling * random.within(RUNNING_SECONDS) }
    }

    /// The seconds by which a piece is late, for the wave that it belongs to.
    pub fn draw_delay(&self, random: &mut Random) -> f32 {
        let mut lot =
            random.unit() * (1.0 + self.later.iter().map(|wave| wave.weight).sum::<f32>());
        let is_drawn = |wave: &&Wave| {
            lot -= wave.weight;
            lot < 0.0
        };
        self.later.iter().find(is_drawn).map_or(0.0, |wave| wave.time)
    }

    /// How much dust is in the air at `time` seconds, against what one crack sheds at once.
    pub fn dust(&self, scene: &Scene, time: f32) -> f32 {
        const USUAL_TIME_CONSTANT_SECONDS: f32 = 0.11;
        /// What comes in waves has less in each, which is sooner down.
        const IN_WAVES: f32 = 0.4;
        let time_constant = USUAL_TIME_CONSTANT_SECONDS
            * falling_time(scene)
            * powf(IN_WAVES, scene[Control::Waves]);
        let after = |time: f32| if time < 0.0 { 0.0 } else { expf(-(time / time_constant)) };
        let first = after(time) * if time < self.running { time / self.running } else { 1.0 };
        self.later.iter().fold(first, |sum, wave| sum + wave.weight * after(time - wave.time))
    }
}
