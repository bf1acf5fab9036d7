//! What knocks in a cycle: evenly spaced strokes, and loose parts. Impulses are shares of a full knock.

use crate::excite::rotor::{Turn, speed_gain};
use crate::{
    interactor::Pulses,
    model::{Model, Scene},
    params::Control,
    powers::powf,
    random::{Random, Stream},
    resonator::Impulses,
};
use libm::expf;

const MOST_PARTS: usize = 8;

#[derive(Clone, Copy)]
struct Part {
    /// Where in the cycle it knocks.
    phase: f32,
    /// How hard, against the first part.
    strength: f32,
}

pub struct Knocks {
    parts: [Part; MOST_PARTS],
    /// The luck of the strokes and of each part. One stream would be dealt out by where the blocks fall.
    strokes: Random,
    rattles: [Random; MOST_PARTS],
    pulses: Pulses,
    /// The gas of the last stroke, dying away.
    puff: f32,
    /// The seconds over which the housing spreads a knock.
    ring_time: f32,
}

impl Knocks {
    pub fn new(scene: &Scene) -> Self {
        const PHASE: [f32; 2] = [0.02, 0.98];
        /// Each part against the one before.
        const STRENGTH_RATIO: f32 = 0.75;
        let mut random = scene.random(Stream::Mechanism);
        let parts = std::array::from_fn(|index| Part {
            phase: random.within(PHASE),
            strength: powf(STRENGTH_RATIO, index as f32),
        });
        Self {
            parts,
            strokes: scene.random(Stream::Strokes),
            rattles: std::array::from_fn(|index| scene.random(Stream::LoosePart(index))),
            pulses: Pulses::new(scene.period),
            puff: 0.0,
            ring_time: 1.0,
        }
    }

    pub fn set_ring_time(&mut self, seconds: f32) {
        self.ring_time = seconds;
    }

    pub fn is_empty(&self) -> bool {
        self.pulses.is_empty()
    }

    pub fn puff(&self) -> f32 {
        self.puff
    }

    /// The impulses of this block.
    pub fn block(&mut self) -> Impulses {
        self.pulses.block()
    }

    /// The switch is thrown and the slack is taken up, for a run at `rate` cycles a second.
    pub fn switch_on(&mut self, scene: &Scene, rate: f32) {
        const IMPULSE: f32 = 0.4;
        const LONGEST_SECONDS: f32 = 5e-4;
        let duration = knock_time(scene).min(LONGEST_SECONDS);
        self.pulses.add(0.0, IMPULSE * speed_gain(rate).min(1.0), duration);
    }

    /// Sets off whatever lies within this `turn`.
    pub fn pass(&mut self, scene: &Scene, model: &mut Model, turn: &Turn) {
        /// A puff dies away by this many nepers in a second, and this many more before the next stroke.
        const PUFF_DECAY: f32 = 40.0;
        const PUFF_DECAY_A_STROKE: f32 = 2.5;
        let strokes = scene[Control::Sides];
        self.puff *= expf(-scene.span() * (PUFF_DECAY + PUFF_DECAY_A_STROKE * strokes * turn.rate));
        let mut stroke = (turn.from * strokes).ceil();
        while stroke < turn.to * strokes {
            self.strike(scene, model, turn, stroke);
            stroke += 1.0;
        }
        for index in 0..MOST_PARTS {
            let ahead = (self.parts[index].phase - turn.from).rem_euclid(1.0);
            if ahead < turn.to - turn.from {
                self.rattle(scene, model, turn, index, ahead);
            }
        }
    }

    /// Sounds the `stroke` of that number in the cycle.
    fn strike(&mut self, scene: &Scene, model: &mut Model, turn: &Turn, stroke: f32) {
        const IMPULSE: f32 = 0.7;
        /// The share of strokes that misfire at full Asymmetry, and the force that they keep.
        const MISFIRES: f32 = 0.3;
        const MISFIRE_FORCE: f32 = 0.15;
        /// What was struck drops into place after this share of a stroke, or sooner.
        const SETTLING_SHARE: f32 = 0.15;
        const LONGEST_SETTLING_SECONDS: f32 = 0.009;
        const SETTLING_FORCE: f32 = 0.7;
        let (unevenness, strokes) = (scene[Control::Asymmetry], scene[Control::Sides]);
        // No two cylinders, or the two pallets of a clock, are quite alike. A part's phase serves
        // as a number that stays with each.
        let part = self.parts[stroke as usize % strokes as usize % MOST_PARTS];
        let own = 1.0 - unevenness * part.phase;
        let misfires = self.strokes.unit() < MISFIRES * unevenness * unevenness;
        let force = own * turn.effort * if misfires { MISFIRE_FORCE } else { 1.0 };
        let delay = (stroke / strokes - turn.from) / turn.rate;
        let impulse = IMPULSE * force * self.overlap_gain(strokes, turn.rate);
        let duration = knock_time(scene);
        self.pulses.add(delay, impulse, duration);
        model.mark_contact(scene, delay, impulse, 1.0);
        let settling =
            (SETTLING_SHARE * own / (strokes * turn.rate)).min(LONGEST_SETTLING_SECONDS * own);
        let rebound = SETTLING_FORCE * impulse * scene[Control::Elasticity];
        self.pulses.add(delay + settling, rebound, duration);
        self.puff = force;
    }

    /// Knocks the part of that `index`, which lies `ahead` cycles on, if it is loose.
    fn rattle(&mut self, scene: &Scene, model: &mut Model, turn: &Turn, index: usize, ahead: f32) {
        /// How late it may knock at full Asymmetry, in cycles and at most.
        const LATENESS: f32 = 0.15;
        const LATEST_SECONDS: f32 = 0.1;
        const REBOUND_SECONDS: [f32; 2] = [0.002, 0.009];
        const REBOUND_FORCE: f32 = 0.6;
        let (unevenness, random) = (scene[Control::Asymmetry], &mut self.rattles[index]);
        let (late, weakness, rebound) =
            (random.unit(), random.unit(), random.within(REBOUND_SECONDS));
        let impulse = self.rattle_impulse(scene, turn.rate)
            * self.parts[index].strength
            * looseness(scene, index)
            * (1.0 - unevenness.sqrt() * weakness);
        if impulse > 0.0 {
            let delay = ((ahead + LATENESS * unevenness * late) / turn.rate).min(LATEST_SECONDS);
            let duration = knock_time(scene);
            self.pulses.add(delay, impulse, duration);
            model.mark_contact(scene, delay, impulse, 1.0);
            let impulse = REBOUND_FORCE * impulse * scene[Control::Elasticity];
            self.pulses.add(delay + rebound, impulse, duration);
        }
    }

    /// The impulse of the first part's hardest knock, at `rate` cycles a second.
    fn rattle_impulse(&self, scene: &Scene, rate: f32) -> f32 {
        const IMPULSE: f32 = 1.2;
        const MOST_SPEED_GAIN: f32 = 1.3;
        /// The parts together count as this many full knocks a cycle.
        const KNOCKS_A_CYCLE: f32 = 2.0;
        IMPULSE
            * scene[Control::Hardness]
            * speed_gain(rate).min(MOST_SPEED_GAIN)
            * self.overlap_gain(KNOCKS_A_CYCLE, rate)
    }

    /// Knocks that overlap in the housing add up, so each of `count` a cycle is turned down.
    fn overlap_gain(&self, count: f32, rate: f32) -> f32 {
        /// A knock overlaps those within this many ring times.
        const RING_TIMES: f32 = 6.0;
        1.0 / (1.0 + RING_TIMES * count * rate * self.ring_time).sqrt()
    }
}

/// How loose a part is, from 0 to 1. Density loosens one after another. Something always knocks: a
/// stroke, or else the first part.
fn looseness(scene: &Scene, index: usize) -> f32 {
    let loose = (MOST_PARTS as f32 * scene[Control::Density]).max(1.0 - scene[Control::Sides]);
    (loose - index as f32).clamp(0.0, 1.0)
}

/// The seconds that a knock lasts.
fn knock_time(scene: &Scene) -> f32 {
    const HARDEST_SECONDS: f32 = 1.2e-4;
    const SOFTEST_TO_HARDEST: f32 = 25.0;
    const SIZE_EXPONENT: f32 = 0.3;
    HARDEST_SECONDS
        * powf(SOFTEST_TO_HARDEST, 1.0 - scene[Control::Hardness])
        * powf(scene.relative_size(), SIZE_EXPONENT)
        * scene.growth().sqrt()
}
