//! Machine: Gaver's FM model, sounding through a housing.
//!
//! Size sets the carrier, Speed the rate at which it throbs, and Load its bandwidth. Around that
//! hum are the things that make it a real mechanism: air and bearing noise that pulse with the
//! cycle, strokes, and loose parts that knock. The housing's partials stay put as the speed moves.

use super::{
    AT_REST, Parties, Scene,
    hum::{Hum, Running},
    looping::Beat,
    roll::slowing,
};
use crate::{
    chance::{Dice, Purpose},
    controls::Control,
    interactor::Pulses,
    resonator::{FRAME, Frame},
};
use std::f32::consts::TAU;

/// Cycles a second at 1 m/s.
pub const CYCLES_A_METRE: f32 = 20.0;

/// The carrier makes this many waves a cycle in a machine of 1 m: smaller ones have finer teeth.
const TEETH: f32 = 3.0;

const MOST_PARTS: usize = 8;

pub struct Machine {
    /// Cycles a second.
    rate: f32,
    /// How far through its cycle it is, and how fast and how hard this cycle runs.
    phase: f32,
    pace: f32,
    effort: f32,
    beat: Beat,
    /// Where in the cycle each loose part knocks, and how hard.
    parts: [(f32, f32); MOST_PARTS],
    dice: Dice,
    knocks: Pulses,
    hum: Hum,
    /// The gas of the last stroke, dying away.
    puff: f32,
    /// What turns a steady sound into a push on the body.
    coupling: f32,
    /// Seconds over which the housing spreads a knock.
    ring_time: f32,
}

impl Machine {
    pub fn new(scene: &Scene) -> Self {
        let mut build = scene.chance.dice(Purpose::Cycle, 1);
        Self {
            rate: 0.0,
            phase: 0.0,
            pace: 1.0,
            effort: 1.0,
            beat: Beat::default(),
            parts: std::array::from_fn(|index| {
                (build.between(0.02, 0.98), 0.75f32.powi(index as i32))
            }),
            dice: scene.chance.dice(Purpose::Cycle, 0),
            knocks: Pulses::new(scene.period),
            hum: Hum::new(scene),
            puff: 0.0,
            coupling: 0.0,
            ring_time: 1.0,
        }
    }

    pub fn play(&mut self, scene: &Scene, parties: &mut Parties, out: &mut Frame) -> bool {
        let target = if scene.held { target(scene) } else { 0.0 };
        let starting = self.rate == 0.0 && target >= CYCLES_A_METRE * AT_REST;
        self.spin(scene, target);
        if self.rate == 0.0 && self.knocks.is_empty() && self.hum.is_silent() {
            parties.let_go(scene);
            parties.ring(0..FRAME, out);
            return scene.held;
        }
        if scene.changed || !parties.is_held() {
            // The works are bolted to the housing.
            parties.bear_on(scene, 1.8);
            parties.touch(scene, scene[Control::Position], 0.5);
            [self.ring_time, _] = parties.level_pushes(scene, 3e-4, 0.03 * scene[Control::Size]);
            self.coupling = scene.period * (6000.0 / self.ring_time).sqrt();
        }
        if starting {
            // The switch, and the slack being taken up.
            self.knocks.add(0.0, 0.04 * vigour(target).min(1.0), knock_duration(scene).min(5e-4));
        }
        self.turn(scene, parties);

        let knocks = self.knocks.frame();
        let hum = self.hum.frame(scene, self.running(scene));
        for sample in 0..FRAME {
            let [tone, air] = hum[sample];
            parties.pushes.body[sample] = knocks[sample] + self.coupling * (0.6 * tone + air);
            parties.pushes.striker[sample] = 0.25 * knocks[sample];
            parties.pushes.click[sample] = 0.2 * knocks[sample];
            // Some of it gets out through the vents.
            out.add(sample, 0.45 * tone + 0.3 * air, 0.0);
        }
        parties.ring(0..FRAME, out);
        true
    }

    /// The steady sound at this point of the cycle.
    fn running(&self, scene: &Scene) -> Running {
        let (rate, load) = (self.rate * self.pace, scene[Control::Load]);
        let swing = (TAU * self.phase).sin();
        // The effort of a cycle shows in its middle, so that the level has no step between cycles.
        let effort = 1.0 + (self.effort - 1.0) * (1.0 - (TAU * self.phase).cos());
        let throb = vigour(rate) * effort * (1.0 + (0.2 + 0.6 * scene[Control::Asymmetry]) * swing);
        // With strokes, the sound comes in their puffs.
        let gate = if scene[Control::Sides] > 0.0 { 0.25 + 1.8 * self.puff } else { 1.0 };
        Running {
            carrier: TEETH / scene[Control::Size] * rate,
            index: (0.6 + 9.0 * load) * (0.6 + 0.4 * swing),
            tone: 0.04 * (0.3 + load.sqrt()) * throb * gate,
            air: 0.1 * scene[Control::Roughness] * throb * gate,
            air_hz: 900.0
                * (rate / CYCLES_A_METRE + 0.2).sqrt()
                * (0.3 / scene[Control::Size]).sqrt(),
        }
    }

    /// Inertia: the motor draws the rate towards `target`, and friction stops it in a finite time.
    fn spin(&mut self, scene: &Scene, target: f32) {
        let lag = lag(scene[Control::Mass]);
        if target >= CYCLES_A_METRE * AT_REST {
            self.rate += (target - self.rate) * scene.span() / lag;
        } else {
            let drag = (self.rate + 2.0) * (0.4 + 0.6 * scene[Control::Load]) / lag;
            self.rate = (self.rate - drag * scene.span()).max(0.0);
        }
    }

    /// Moves through the cycle, and sets off whatever happens on the way.
    fn turn(&mut self, scene: &Scene, parties: &mut Parties) {
        let (uneven, strokes) = (scene[Control::Asymmetry], scene[Control::Sides]);
        let rate = self.rate * self.pace;
        let (from, to) = (self.phase, self.phase + rate * scene.span());
        let duration = knock_duration(scene);
        // Knocks that overlap in the housing add up, so each counts for less.
        let crowd = |count: f32| 1.0 / (1.0 + 6.0 * count * rate * self.ring_time).sqrt();
        self.puff *= (-scene.span() * (40.0 + 2.5 * strokes * rate)).exp();

        let mut stroke = (from * strokes).ceil();
        while stroke < to * strokes {
            // No two cylinders, or the two pallets of a clock, are quite alike.
            let own = 1.0 - uneven * self.parts[stroke as usize % strokes as usize % MOST_PARTS].0;
            let misfire = self.dice.unit() < 0.3 * uneven * uneven;
            let force = own * self.effort * if misfire { 0.15 } else { 1.0 };
            let (delay, impulse) =
                ((stroke / strokes - from) / rate, 0.07 * force * crowd(strokes));
            self.knocks.add(delay, impulse, duration);
            parties.contact(scene, delay, 10.0 * impulse, 1.0);
            // What was struck drops into place a moment later.
            let settling = (0.15 * own / (strokes * rate)).min(0.009 * own);
            self.knocks.add(delay + settling, 0.7 * impulse * scene[Control::Elasticity], duration);
            self.puff = force;
            stroke += 1.0;
        }

        // Something always knocks: a stroke, or else at least one part.
        let loose = (MOST_PARTS as f32 * scene[Control::Density]).max(1.0 - strokes);
        let clatter = 0.12 * scene[Control::Hardness] * vigour(rate).min(1.3) * crowd(2.0);
        for (index, &(place, strength)) in self.parts.iter().enumerate() {
            let ahead = (place - from).rem_euclid(1.0);
            if ahead < to - from {
                let (late, force, rebound) =
                    (self.dice.unit(), self.dice.unit(), self.dice.between(0.002, 0.009));
                let force = clatter
                    * strength
                    * (loose - index as f32).clamp(0.0, 1.0)
                    * (1.0 - uneven.sqrt() * force);
                let delay = (ahead + 0.15 * uneven * late) / rate;
                if force > 0.0 {
                    self.knocks.add(delay.min(0.1), force, duration);
                    parties.contact(scene, delay.min(0.1), 10.0 * force, 1.0);
                    self.knocks.add(
                        delay.min(0.1) + rebound,
                        0.6 * force * scene[Control::Elasticity],
                        duration,
                    );
                }
            }
        }

        self.phase = to.fract();
        if to >= 1.0 {
            // A loaded machine labours: its pace wanders further.
            let wander = uneven * (0.02 + 0.08 * scene[Control::Load].powi(2));
            self.pace = 1.0 + 0.6 * (self.pace - 1.0) + wander * self.dice.signed();
            if scene.looped.is_some() {
                self.pace = 1.0 / self.beat.steer(scene, 1.0 / self.pace, 0.3);
            }
            self.effort = 1.0 + 0.5 * uneven * self.dice.signed();
        }
    }
}

/// Cycles a second. A loop that is too short for two holds whole strokes.
fn target(scene: &Scene) -> f32 {
    let (rate, strokes) =
        (CYCLES_A_METRE * scene[Control::Speed] * slowing(scene), scene[Control::Sides].max(1.0));
    match scene.looped {
        Some(seconds) if rate * seconds < 1.5 => scene.whole(rate * strokes) / strokes,
        _ => scene.whole(rate),
    }
}

/// The time constant of its spin-up, in seconds.
pub fn lag(mass: f32) -> f32 {
    0.1 * (mass / 0.02).powf(0.3)
}

/// How loud it runs at `rate` cycles a second, against 1 m/s.
fn vigour(rate: f32) -> f32 {
    let speed = rate / CYCLES_A_METRE;
    speed / (0.6 * speed + 0.4).powf(0.7)
}

fn knock_duration(scene: &Scene) -> f32 {
    1.2e-4 * 25f32.powf(1.0 - scene[Control::Hardness]) * (scene[Control::Size] / 0.3).powf(0.3)
}
