//! The ball itself: a mass on a Hunt–Crossley contact, carried over the profile as it turns.

use super::motion::Motion;
use crate::{
    excite::{engagement::Engagement, profile::Profile},
    interactor::{GRAVITY, HuntCrossley, PRESSED_STEP_RATE, Rider},
    model::Scene,
    params::Control,
    powers::powf,
    resonator::BLOCK,
};
use libm::{hypotf, sinf};
use std::f32::consts::{PI, TAU};

/// How a ball rides on the surface that it has been fitted to.
pub struct Ride {
    /// What presses it down, m/s².
    pub gravity: f32,
    /// The usual length of a bump in metres, and its slope.
    pub bump: f32,
    pub slope: f32,
    /// The speed in m/s at which a ball that is sunk in sways on its spring, at the least.
    pub sway: f32,
    /// The steps a sample that its contacts need.
    pub steps: usize,
}

pub struct Ball {
    pub engagement: Engagement,
    pub rider: Rider<HuntCrossley>,
    /// How many metres the body has lately moved during a flight. Nearer than that, it may meet the ball.
    pub clearance: f64,
    profile: Profile,
    /// Newtons: steady, and from the wobble.
    weight: f64,
    wobble_force: f64,
    /// m/s.
    speed: f64,
    /// Turns a second, and how far through a turn it is.
    turns: f64,
    turn: f64,
    sides: f64,
    /// The scale in metres of the arcs that its centre follows from corner to corner.
    corner: f64,
}

impl Ball {
    pub fn new(scene: &Scene) -> Self {
        Self {
            engagement: Engagement::default(),
            rider: Rider::default(),
            clearance: 0.0,
            profile: Profile::new(scene),
            weight: 0.0,
            wobble_force: 0.0,
            speed: 0.0,
            turns: 0.0,
            turn: 0.0,
            sides: 0.0,
            corner: 0.0,
        }
    }

    /// Its speed in m/s at this point of its turn.
    pub fn speed(&self) -> f32 {
        self.speed as f32
    }

    /// How far through a turn it is, from 0 to 1.
    pub fn turn(&self) -> f32 {
        self.turn as f32
    }

    /// Fits its contact and the profile to the controls, for a reduced `mass` in kg.
    pub fn fit(&mut self, scene: &Scene, motion: &Motion, mass: f32) -> Ride {
        /// The roughness and the dent stay small against the radius, as the rolling filter needs.
        const TALLEST_TO_RADIUS: f32 = 0.05;
        const DEEPEST_TO_RADIUS: f32 = 0.1;
        const LEAST_BUMP_SPEED: f32 = 1e-3;
        const LEAST_RESTITUTION: f32 = 0.1;
        const RESTITUTION_RANGE: f32 = 0.7;
        let stiffness = scene.stiffness() / scene.lingering(motion.speed).max(1.0).powi(3);
        let gravity = gravity(scene, motion.speed);
        let height = scene.roughness().min(TALLEST_TO_RADIUS * motion.radius);
        let dent =
            powf(mass * gravity / stiffness, 2.0 / 3.0).min(DEEPEST_TO_RADIUS * motion.radius);
        let bump = self.profile.fit(scene, motion.radius, height, dent, motion.speed);
        self.profile.lay_seams(scene);

        let (slope, sway) = (height / bump, (gravity * dent).sqrt());
        let bump_speed = hypotf(2.0 * slope * motion.speed, sway).max(LEAST_BUMP_SPEED);
        let restitution = LEAST_RESTITUTION + RESTITUTION_RANGE * scene[Control::Elasticity];
        let contact = HuntCrossley::new(stiffness, restitution, bump_speed);
        let weight = f64::from(mass * gravity);
        self.rider.refit(contact, mass.into(), [self.weight, weight]);
        self.weight = weight;
        Ride { gravity, bump, slope, sway, steps: steps(scene, mass, bump_speed) }
    }

    /// Sets its speed and its force for this block. A centre of mass off the axis is flung round with
    /// the square of the speed (Rath), and the ball hurries as that falls and drags as it climbs.
    pub fn wobble(&mut self, motion: &Motion) {
        /// How far the centre of mass lies off the axis, against the radius.
        const ECCENTRICITY: f32 = 0.1;
        /// The force, against the weight: the most, so that it never lifts off, and the share of
        /// that which a slow ball has.
        const MOST_FORCE: f32 = 0.95;
        const SLOW_FORCE: f32 = 0.3;
        /// How far its speed and its level swing in a turn.
        const SPEED_DEPTH: f32 = 0.7;
        const LEVEL_DEPTH: f32 = 0.9;
        /// Worn corners lift the centre by this share of what a true polygon's would.
        const WORN: f32 = 0.2;
        const FEWEST_SIDES: f32 = 3.0;
        let swing = motion.wobble * sinf(TAU * self.turn as f32);
        let fling = ECCENTRICITY * motion.speed.powi(2) / motion.radius / GRAVITY;
        self.wobble_force =
            self.weight * f64::from(swing * MOST_FORCE * (fling + SLOW_FORCE) / (fling + 1.0));
        self.speed = (motion.speed * (1.0 + SPEED_DEPTH * swing)).into();
        let level = (1.0 + LEVEL_DEPTH * swing) / (1.0 + LEVEL_DEPTH * motion.wobble);
        self.engagement.aim_at(self.engagement.target() * f64::from(level));
        (self.turns, self.sides) = (motion.turns.into(), motion.sides.into());
        self.corner =
            (WORN * motion.radius * 2.0 * PI * PI / motion.sides.max(FEWEST_SIDES).powi(2)).into();
    }

    /// The newtons that hold it down.
    pub fn pressed(&self) -> f64 {
        self.weight + self.wobble_force
    }

    /// Rolls on by steps of `step` seconds, and writes the metres by which the surface `rises` under it in
    /// each, and its `engagements`. `meanwhile` is given the number of each.
    #[inline(always)]
    pub fn roll(
        &mut self,
        step: f64,
        rises: &mut [f64; BLOCK],
        engagements: &mut [f64; BLOCK],
        mut meanwhile: impl FnMut(usize),
    ) {
        let turned = self.turns * step;
        let (mut engagement, mut turn) = (self.engagement, self.turn);
        self.profile.pass(self.speed * step, rises, |index| {
            (engagements[index], turn) = (engagement.advance(step), turn + turned);
            meanwhile(index);
        });
        self.engagement = engagement;
        if turn < 1.0 && self.sides <= 0.0 {
            self.turn = turn;
        } else {
            self.turn_by_steps(turned, rises);
        }
    }

    /// Turns it by so much for each of the `rises`, and adds to those what its corners lift it by.
    #[inline(never)]
    fn turn_by_steps(&mut self, turned: f64, rises: &mut [f64]) {
        for rise in rises {
            self.turn += turned;
            if self.turn >= 1.0 {
                self.turn = self.turn.fract();
            }
            if self.sides > 0.0 {
                *rise -= 2.0
                    * self.corner
                    * ((self.turn * self.sides).fract() - 0.5)
                    * turned
                    * self.sides;
            }
        }
    }
}

/// What presses the ball on the surface, in m/s². The wall of a bowl also has to turn it.
fn gravity(scene: &Scene, speed: f32) -> f32 {
    /// Both are in times its own weight.
    const FULL_LOAD: f32 = 6.0;
    const MOST_TURNING: f32 = 8.0;
    let down = GRAVITY * (1.0 + FULL_LOAD * scene[Control::Load].powi(2));
    if scene.lap().is_none() {
        return down;
    }
    hypotf(down, (speed.powi(2) / (0.5 * scene[Control::Size])).min(MOST_TURNING * GRAVITY))
}

/// The steps a sample that follow the contacts of `mass` kg at `speed` m/s.
fn steps(scene: &Scene, mass: f32, speed: f32) -> usize {
    /// What a contact meets at first is only the part of the body near it, and that is light.
    const LOCAL_KG: f32 = 0.01;
    const STEPS_A_CONTACT: f32 = 10.0;
    let duration = HuntCrossley::duration(scene.stiffness(), mass.min(LOCAL_KG), speed);
    (scene.period * (STEPS_A_CONTACT / duration).min(PRESSED_STEP_RATE)).ceil() as usize
}
