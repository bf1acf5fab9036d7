//! A ball that rolls under its weight over the body, and crushes the grit there (Rath).

mod ball;
mod motion;
mod run;

pub use motion::{Motion, Wheel};

use super::{
    bearing::Bearing,
    grit::{Crunch, Grit},
};
use crate::{
    model::{
        Model, Path, Scene, Striker, SubSteps,
        level::{self, Aim, Hit, Level, Pair, Pulse},
    },
    params::Control,
    powers::powf,
};
use ball::{Ball, Ride};
use libm::{cos, hypotf};
use run::{Run, Steps};
use std::f32::consts::PI;

pub struct Roller {
    ball: Ball,
    /// Room for the ball's runs, which is kept so that it need not be cleared.
    ahead: Steps,
    grit: Grit,
    /// The speed in m/s that the ball is fitted to, and the steps a sample that it then needs.
    fitted: Option<f32>,
    steps: usize,
    path: Path,
    bearing: Bearing,
}

impl Roller {
    pub fn new(scene: &Scene) -> Self {
        Self {
            ball: Ball::new(scene),
            ahead: Steps::EMPTY,
            grit: Grit::new(scene),
            fitted: None,
            steps: 1,
            path: Path::new(scene),
            bearing: Bearing::new(scene),
        }
    }

    /// About the mean square that is heard of this `wheel` at Speed.
    pub fn forecast(scene: &Scene, wheel: Wheel) -> f32 {
        /// What corners add to the bumps, and what is left of them all at full Through.
        const CORNERS: f32 = 15.0;
        const THROUGH: f32 = 0.16;
        let pair = Pair::foreseen(scene, firmness(scene.striker()));
        let motion = Motion::rolling(scene, scene[Control::Speed], wheel);
        let ride = Ball::new(scene).fit(scene, &motion, scene.reduced_mass(pair.body.properties));
        let (level, (hit, rate)) =
            (level(scene, &pair, &ride, motion.speed), bumps(scene, &pair, &ride));
        let bumps = rate
            * level.loudness(&pair, pair.pulse(scene, hit))
            * (motion.speed * unworn(scene, motion.speed)).powi(2)
            * (1.0 + CORNERS * motion.sides.min(1.0));
        (bumps + crunch(scene, &pair, &level).forecast(scene, &pair, &level))
            * powf(THROUGH, scene[Control::Through])
    }

    pub fn is_touching(&self) -> bool {
        self.ball.engagement.is_touching()
    }

    /// Plays a whole block.
    pub fn play(&mut self, scene: &Scene, model: &mut Model, motion: Motion) {
        /// A smaller change of speed than this share is not worth a new fit.
        const TOLERANCE: f32 = 0.01;
        /// How far it moves a cover at 1 m/s, against a full landing.
        const CRUSHING: f32 = 0.7;
        self.ball.engagement.aim_at(motion.engagement.into());
        if !self.ball.engagement.is_bearing() {
            self.fitted = None;
            model.resonators.undamp(scene);
        }
        if !self.is_touching() {
            return model.ring();
        }
        let fits = self.fitted.is_some_and(|speed| (motion.speed / speed - 1.0).abs() < TOLERANCE);
        if motion.engagement > 0.0 && (scene.changed || !fits) {
            self.fit(scene, model, &motion);
        }
        self.ball.wobble(&motion);
        self.travel(scene, model, &motion);
        let swell = self.bearing.advance(scene);
        let firmness = swell * self.ball.engagement.target() as f32;
        let heard = swell * unworn(scene, motion.speed);
        let heard = heard.min(1.0) * self.grit.footing();
        self.ball.engagement.aim_at(self.ball.engagement.target() * f64::from(heard));
        let crackle = self.grit.crackle(scene, model, self.ball.speed(), firmness, None);
        model.cover.plough(CRUSHING * firmness * self.ball.speed().sqrt());
        let sub_steps = SubSteps::new(scene, self.steps);
        let mut run = Run::new(&mut self.ball, &mut self.ahead, sub_steps);
        run.set_off(crackle.filter());
        crackle.add_to(&mut model.forces);
        model.carry(&mut run, sub_steps);
    }

    fn fit(&mut self, scene: &Scene, model: &mut Model, motion: &Motion) {
        model.resonators.damp_by_contact(scene, firmness(model.resonators.kind));
        let mass = scene.reduced_mass(model.resonators.body_properties);
        let ride = self.ball.fit(scene, motion, mass);
        (self.fitted, self.steps) = (Some(motion.speed), ride.steps);
        let pair = model.pair(scene);
        let level = level(scene, &pair, &ride, motion.speed);
        model.set_level(scene, level);
        self.grit.set(crunch(scene, &pair, &level));
    }

    /// Moves the point of contact over the body and round the ball.
    fn travel(&mut self, scene: &Scene, model: &mut Model, motion: &Motion) {
        /// No orbit is round: the ball dips and climbs, and passes the listener once a lap.
        const ORBIT_MEAN_LEVEL: f64 = 0.8;
        const ORBIT_DEPTH: f64 = 0.2;
        self.path.advance(scene, f64::from(motion.speed * scene.span() / scene[Control::Size]));
        let on_body = match scene.lap().filter(|_| motion.position.is_none()) {
            Some(lap) => {
                let laps = self.path.distance / f64::from(PI) + f64::from(scene[Control::Position]);
                let level = ORBIT_MEAN_LEVEL + ORBIT_DEPTH * cos(std::f64::consts::TAU * laps);
                self.ball.engagement.aim_at(self.ball.engagement.target() * level);
                lap.at(laps.fract() as f32)
            }
            None => {
                let position = motion.position.unwrap_or_else(|| self.path.position(scene));
                scene.body.stations.at(position)
            }
        };
        let on_striker = self.path.on_surface(scene).unwrap_or(2.0 * self.ball.turn());
        model.resonators.touch_at(scene, on_body, on_striker);
    }
}

/// How loud a roll at `speed` m/s is to be, beside what its physics gives.
fn aim(scene: &Scene, speed: f32) -> Aim {
    const LEVEL: f32 = 0.03;
    const BASE: f32 = 0.533;
    /// A slow ball is turned up a little, so that it is still heard near the end of a curve.
    const SLOW_BOOST_SPEED: f32 = 0.133;
    const CRAWL_SPEED: f32 = 0.1;
    /// A fast one spends its speed on flights, and is turned up so that faster is always louder.
    const BOOST_FOR_SPEED: f32 = 0.333;
    const FASTEST_BOOSTED: f32 = 3.0;
    let slow = SLOW_BOOST_SPEED / (speed + CRAWL_SPEED);
    let fast = BOOST_FOR_SPEED * speed.min(FASTEST_BOOSTED);
    Aim {
        level: LEVEL,
        easing: level::give_easing(scene) * level::mass_easing(scene) * (BASE + slow + fast),
    }
}

/// How firmly the body is damped. One that spins on the floor touches it at one point only.
fn firmness(striker: Striker) -> f32 {
    const UNDER_A_BALL: f32 = 1.25;
    const SPINNING: f32 = 0.15;
    if striker == Striker::Floor { SPINNING } else { UNDER_A_BALL }
}

/// What is left of the bumps' own blows on a worn surface. Faster, it skims them.
fn unworn(scene: &Scene, speed: f32) -> f32 {
    const SKIMMING_SPEED: f32 = 0.4;
    powf(SKIMMING_SPEED / speed.max(SKIMMING_SPEED), scene[Control::Wear])
}

/// The usual bump at 1 m/s, and how many are met in a second.
fn bumps(scene: &Scene, pair: &Pair, ride: &Ride) -> (Hit, f32) {
    /// What the sway counts for beside the bumps.
    const SWAY_WEIGHT: f32 = 0.15;
    /// A contact lasts no longer than the ball takes to pass this many bumps.
    const BUMPS_A_CONTACT: f32 = 2.0;
    let (mass, speed) = (
        scene.reduced_mass(pair.body.properties),
        hypotf(2.0 * ride.slope, SWAY_WEIGHT * ride.sway),
    );
    // A ball that bounces lands as often as gravity brings it back. One that sinks in deeper than
    // the roughness is shaken once by every bump.
    let rate = (ride.gravity / (2.0 * ride.slope)).min(1.0 / ride.bump);
    (Hit { mass, speed, longest: BUMPS_A_CONTACT * ride.bump }, rate)
}

/// The level at `speed` m/s, from an estimate of the roll at 1 m/s.
fn level(scene: &Scene, pair: &Pair, ride: &Ride, speed: f32) -> Level {
    /// The default roll in pascals squared.
    const USUAL_POWER: f32 = 0.02;
    /// What a single hit counts for beside the mean of all.
    const SINGLE_HIT_WEIGHT: f32 = 1.5;
    let (hit, rate) = bumps(scene, pair, ride);
    Level::for_hits(scene, pair, hit, aim(scene, speed), |response| {
        level::usual_pressure(
            response.energy * rate + SINGLE_HIT_WEIGHT * response.power,
            USUAL_POWER,
        )
    })
}

/// Loose grit cracks under the ball, and is as short as it is small, however heavy the ball is.
fn crunch(scene: &Scene, pair: &Pair, level: &Level) -> Crunch {
    const USUAL_SECONDS: f32 = 1.4e-4;
    /// Its level against the roll's, on hard gravel.
    const GRAVEL_GAIN: f32 = 2.2;
    /// The level of a worn surface's fine points, which take the place of its bumps.
    const WORN_GAIN: f32 = 0.6;
    /// A crack is heard as lasting at least this long, however soon the body dies away.
    const SHORTEST_HEARD_SECONDS: f32 = 2e-3;
    let duration = USUAL_SECONDS * scene.softness();
    let response = level.answer(pair, |_| Pulse { impulse: 1.0, duration });
    let loose = GRAVEL_GAIN * scene[Control::Roughness].powi(2) * scene[Control::Hardness];
    let gain = hypotf(loose, WORN_GAIN * scene[Control::Wear]);
    let heard = (response.energy + SHORTEST_HEARD_SECONDS * response.power).sqrt();
    let full_strength = level.auto.pascals / heard;
    Crunch { strength: gain * full_strength, full_strength, duration }
}
