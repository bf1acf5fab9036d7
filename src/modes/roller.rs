//! A ball under its weight on the filtered surface.

use super::{
    AT_REST, Parties, Scene,
    grit::Grit,
    impact::heft,
    level,
    relief::{Presence, Relief},
    striker::{self, Role},
};
use crate::{
    controls::Control,
    interactor::{GRAVITY, HuntCrossley, Rider},
    resonator::{FRAME, Frame, Interactor},
};
use std::f32::consts::{PI, TAU};

/// What the ball is doing during a frame.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Motion {
    /// Along the surface, m/s.
    pub speed: f32,
    /// Metres.
    pub radius: f32,
    /// Turns a second.
    pub turns: f32,
    /// How far it is out of round, from 0 to 1.
    pub wobble: f32,
    /// Flats around it.
    pub sides: f32,
    /// From 0, off the body, to 1.
    pub presence: f32,
    /// Where it is on the body, unless it roams about Position.
    pub place: Option<f32>,
}

impl Motion {
    /// The scene's ball, rolling without slipping.
    pub fn rolling(scene: &Scene, speed: f32) -> Self {
        let radius = striker::ball_radius(scene);
        let presence = if speed < AT_REST { 0.0 } else { (speed / (speed + 0.01)).sqrt() };
        Self {
            speed,
            radius,
            turns: scene.whole(speed / (TAU * radius)),
            wobble: scene[Control::Asymmetry],
            sides: scene[Control::Sides],
            presence,
            place: None,
        }
    }
}

pub struct Roller {
    ball: Ball,
    grit: Grit,
    /// The speed that the ball is fitted to.
    fitted: Option<f32>,
    steps: usize,
    /// Metres rolled.
    distance: f64,
}

impl Roller {
    pub fn new(scene: &Scene) -> Self {
        let ball = Ball {
            rider: Rider::default(),
            relief: Relief::new(scene),
            presence: Presence::default(),
            weight: 0.0,
            sway: 0.0,
            speed: 0.0,
            turns: 0.0,
            turn: 0.0,
            sides: 0.0,
            corner: 0.0,
        };
        Self { ball, grit: Grit::new(scene), fitted: None, steps: 1, distance: 0.0 }
    }

    pub fn is_touching(&self) -> bool {
        self.ball.presence.is_touching()
    }

    pub fn play(&mut self, scene: &Scene, parties: &mut Parties, motion: Motion, out: &mut Frame) {
        self.ball.presence.target = motion.presence.into();
        if !self.ball.presence.is_bearing() {
            self.fitted = None;
            parties.let_go(scene);
        }
        if !self.is_touching() {
            return parties.ring(0..FRAME, out);
        }
        let fits = self.fitted.is_some_and(|speed| (motion.speed / speed - 1.0).abs() < 0.01);
        if motion.presence > 0.0 && (scene.changed || !fits) {
            self.fit(scene, parties, motion);
        }
        self.travel(scene, parties, motion);
        self.grit.push(
            scene,
            parties,
            self.ball.speed as f32,
            self.ball.presence.target as f32,
            None,
            out,
        );
        parties.carry(scene, &mut self.ball, self.steps, out);
    }

    fn fit(&mut self, scene: &Scene, parties: &mut Parties, motion: Motion) {
        /// The default roll in pascals squared, and how loud it is to be.
        const USUAL_POWER: f32 = 0.02;
        const LEVEL: f32 = 0.02;
        /// Steps a second. Six to a cycle at the top of hearing follow the hardest ball.
        const MOST_STEP_RATE: f32 = 132_000.0;
        self.fitted = Some(motion.speed);
        // A body that spins on the floor touches it at one point only.
        parties.bear_on(scene, if parties.role == Role::Floor { 0.15 } else { 1.25 });
        let (mass, stiffness) = (parties.moving_mass(scene), scene.stiffness());
        let mut gravity = GRAVITY * (1.0 + 6.0 * scene[Control::Load].powi(2));
        if scene.body.lap.is_some() {
            // The wall of a bowl also has to turn the ball.
            gravity = gravity
                .hypot((motion.speed.powi(2) / (0.5 * scene[Control::Size])).min(8.0 * GRAVITY));
        }
        let ball = &mut self.ball;
        let height = scene.roughness().min(0.05 * motion.radius);
        let dent = (mass * gravity / stiffness).powf(2.0 / 3.0).min(0.1 * motion.radius);
        let bump = ball.relief.fit(scene, motion.radius, height, dent, motion.speed);
        ball.relief.lay_seams(scene);
        let slope = height / bump;
        // A ball that is sunk in sways on its spring at least this fast.
        let sway = (gravity * dent).sqrt();
        let bump_speed = (2.0 * slope * motion.speed).hypot(sway).max(1e-3);
        let contact =
            HuntCrossley::new(stiffness, 0.1 + 0.7 * scene[Control::Elasticity], bump_speed);
        let weight = f64::from(mass * gravity);
        ball.rider.refit(contact, mass.into(), [ball.weight, weight]);
        ball.weight = weight;
        let duration = HuntCrossley::duration(stiffness, mass.min(0.01), bump_speed);
        self.steps = (scene.period * (10.0 / duration).min(MOST_STEP_RATE)).ceil() as usize;

        // At 1 m/s, a ball that bounces lands as often as gravity brings it back. One that sinks in
        // deeper than the roughness is shaken once by every bump.
        let hits = (gravity / (2.0 * slope)).min(1.0 / bump);
        // A slow ball is turned up a little, so that it is still heard near the end of a curve.
        // A fast one spends its speed on flights, and is turned up so that faster is always louder.
        let level =
            LEVEL * heft(scene) * (0.8 + 0.2 / (motion.speed + 0.1) + 0.5 * motion.speed.min(3.0));
        parties.level_contact(scene, mass, (2.0 * slope).hypot(0.15 * sway), 2.0 * bump, |heard| {
            level * level::make_up(heard.energy * hits + 1.5 * heard.power, USUAL_POWER)
        });

        // Loose grains crack under it, and are as short as they are small, however heavy it is.
        (self.grit.duration, self.grit.level) = (1.4e-4 * scene.softness(), level);
        let heard = parties.hear_push(scene, self.grit.duration);
        let crunch = 2.2 * scene[Control::Roughness].powi(2) * scene[Control::Hardness] * level;
        self.grit.strength = crunch / (heard.energy + 2e-3 * heard.power).sqrt();
    }

    /// Moves the ball over the body and through its turn.
    fn travel(&mut self, scene: &Scene, parties: &mut Parties, motion: Motion) {
        let ball = &mut self.ball;
        let lean = motion.wobble * (TAU * ball.turn as f32).sin();
        // A centre of mass off the axis is flung round with the square of the speed (Rath), and the
        // ball hurries as that falls and drags as it climbs.
        let fling = 0.1 * motion.speed.powi(2) / motion.radius / GRAVITY;
        ball.sway = ball.weight * f64::from(lean * 0.95 * (fling + 0.3) / (fling + 1.0));
        ball.speed = (motion.speed * (1.0 + 0.7 * lean)).into();
        ball.presence.target *= f64::from((1.0 + 0.9 * lean) / (1.0 + 0.9 * motion.wobble));
        ball.turns = motion.turns.into();
        ball.sides = motion.sides.into();
        // Worn corners lift the centre by a part of what a true polygon's would.
        ball.corner = (0.2 * motion.radius * 2.0 * PI * PI / motion.sides.max(3.0).powi(2)).into();

        self.distance += f64::from(motion.speed * scene.span() / scene[Control::Size]);
        match scene.body.lap.as_ref().filter(|_| motion.place.is_none()) {
            Some(lap) => {
                let laps = self.distance / f64::from(PI) + f64::from(scene[Control::Position]);
                parties.body.touch(lap.at(laps.fract() as f32));
                // No orbit is round: the ball dips and climbs, and passes the listener once a lap.
                ball.presence.target *= 0.8 + 0.2 * (std::f64::consts::TAU * laps).cos();
            }
            None => {
                let place = motion.place.unwrap_or_else(|| roam(scene, self.distance));
                parties.body.touch(scene.body.stations.at(place));
            }
        }
        parties.touch_striker(scene, 2.0 * ball.turn as f32);
    }
}

/// The place on the body after `distance` times its size: to and fro about Position.
pub fn roam(scene: &Scene, distance: f64) -> f32 {
    const REACH: f64 = 0.2;
    scene[Control::Position] + (REACH * (0.5 * distance / REACH).sin()) as f32
}

struct Ball {
    rider: Rider<HuntCrossley>,
    relief: Relief,
    presence: Presence,
    /// Newtons: steady, and from the wobble.
    weight: f64,
    sway: f64,
    speed: f64,
    /// Turns a second, and how far through a turn it is.
    turns: f64,
    turn: f64,
    sides: f64,
    /// The scale in metres of the arcs that its centre follows from corner to corner.
    corner: f64,
}

impl Interactor for Ball {
    #[inline(always)]
    fn impulse(&mut self, yielding: f64, mobility: f64, step: f64) -> f64 {
        let turned = self.turns * step;
        self.turn += turned;
        if self.turn >= 1.0 {
            self.turn = self.turn.fract();
        }
        let mut rise = self.relief.advance(self.speed * step);
        if self.sides > 0.0 {
            rise -=
                2.0 * self.corner * ((self.turn * self.sides).fract() - 0.5) * turned * self.sides;
        }
        // The body has long since sagged under the steady weight, and feels only what changes.
        let (presence, steady) = (self.presence.advance(step), (self.weight + self.sway) * step);
        let mobility = presence * presence * mobility;
        let yielding = presence * yielding - 0.5 * mobility * steady;
        presence
            * (self.rider.step(self.weight + self.sway, rise, yielding, mobility, step) - steady)
    }
}
