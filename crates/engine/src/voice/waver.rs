//! How a hand departs from its gesture: smoothly, on several time scales, and as far as Variation
//! lets it. The numbers are tuned.

use crate::{
    params::Mode,
    random::{NoteSeed, Random, Stream},
};
use libm::exp2f;

/// The seconds between turns, and how many seconds early or late it may be at full Variation. Their
/// slopes sum to less than 1, so the gesture never runs backwards.
const TIMING: [[f32; 2]; 3] = [[1.5, 0.09], [0.4, 0.035], [0.12, 0.008]];

/// The seconds between turns, and the octaves of effort at full Variation: the take's own vigour,
/// the arm, the wrist, and tremor.
const EFFORT: [[f32; 2]; 4] = [[2.5, 0.35], [0.6, 0.3], [0.16, 0.22], [0.05, 0.1]];

pub struct Waver {
    timing: [Drift; TIMING.len()],
    effort: [Drift; EFFORT.len()],
}

impl Waver {
    pub fn new(seed: NoteSeed) -> Self {
        let drift = |index| Drift::new(seed.random(Stream::Waver(index)));
        let mut timing: [Drift; _] = std::array::from_fn(drift);
        // Every take begins with its note.
        timing.iter_mut().for_each(|drift| drift.turns[0] = 0.0);
        Self { timing, effort: std::array::from_fn(|index| drift(TIMING.len() + index)) }
    }

    /// Moves on by `seconds`, and gives how many seconds early it is.
    pub fn lead(&mut self, seconds: f32) -> f32 {
        sum(&mut self.timing, &TIMING, seconds)
    }

    /// Moves on by `seconds`, and gives how hard it works against what is drawn.
    pub fn effort(&mut self, seconds: f32, mode: Mode) -> f32 {
        /// What has inertia of its own passes on only this share of the wavering.
        const BALL: f32 = 0.5;
        const MOTOR: f32 = 0.15;
        let share = match mode {
            Mode::Roll => BALL,
            Mode::Machine => MOTOR,
            _ => 1.0,
        };
        exp2f(share * sum(&mut self.effort, &EFFORT, seconds))
    }
}

fn sum(drifts: &mut [Drift], scales: &[[f32; 2]], seconds: f32) -> f32 {
    drifts
        .iter_mut()
        .zip(scales)
        .map(|(drift, [period, size])| size * drift.advance(seconds / period))
        .sum()
}

/// A smooth line that turns at random points within ±Variation.
struct Drift {
    random: Random,
    turns: [f32; 2],
    /// How far it is from the first to the second.
    part: f32,
}

impl Drift {
    fn new(mut random: Random) -> Self {
        Self { turns: [random.deviation(), random.deviation()], random, part: 0.0 }
    }

    fn advance(&mut self, turns: f32) -> f32 {
        self.part += turns;
        if self.part >= 1.0 {
            (self.turns, self.part) = ([self.turns[1], self.random.deviation()], self.part.fract());
        }
        let eased = self.part * self.part * (3.0 - 2.0 * self.part);
        self.turns[0] + eased * (self.turns[1] - self.turns[0])
    }
}
