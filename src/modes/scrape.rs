//! Scrape: a tool is pressed on the body and dragged across it by a springy arm.
//!
//! The rough surface shakes the tip, which is the grit. Friction falls as the tip speeds up, so at
//! low speeds it sticks and slips, which is the creak, and can feed a partial, which is the squeal.

use super::{
    AT_REST, Parties, Scene,
    grit::Grit,
    impact::heft,
    level,
    noise::Noise,
    relief::{Presence, Relief},
    roll::slowing,
    roller::roam,
};
use crate::{
    chance::Purpose,
    controls::Control,
    interactor::{Friction, GRAVITY, Grip, HuntCrossley, Linear, Rider},
    resonator::{FRAME, Frame, Interactor},
};
use std::f32::consts::TAU;

/// Steps a second, at least. Friction switches faster than the lower sample rates can follow.
const STEP_RATE: f32 = 88_000.0;

/// A force along a wall bends it only by leverage on its thickness, which grows with frequency up
/// to about this many rad/s.
const LEVERAGE: f64 = 5000.0;

pub struct Scrape {
    tool: Tool,
    grit: Grit,

    /// The unsteadiness of the hand, in speed and in pressure.
    stroke: [Noise; 2],
    /// Newtons on the tip, on average.
    load: f64,
    /// How far it has gone, in body sizes.
    distance: f64,
}

impl Scrape {
    pub fn new(scene: &Scene) -> Self {
        let tool = Tool {
            tip: Rider::default(),
            relief: Relief::new(scene),
            friction: Friction::default(),
            presence: Presence::default(),
            arm: Arm { velocity: scene[Control::Speed].into(), ..Arm::default() },
            pressed: 0.0,
            slow_drag: 0.0,
        };
        let stroke = [0, 1].map(|index| Noise::new(scene.chance.dice(Purpose::Stroke, index)));
        Self { tool, grit: Grit::new(scene), stroke, load: 0.0, distance: 0.0 }
    }

    pub fn play(&mut self, scene: &Scene, parties: &mut Parties, out: &mut Frame) -> bool {
        let speed = scene.over_whole_seams(scene[Control::Speed] * slowing(scene));
        let moving = scene.held && speed >= AT_REST;
        let uneven = scene[Control::Asymmetry];
        let [hurry, lean] = [(0, 7.0), (1, 19.0)]
            .map(|(i, rate)| uneven * self.stroke[i].advance(rate * scene.span()));
        let presence = if moving {
            // Fast chatter would drown all else.
            speed / (speed + 0.005) / (1.0 + 1.5 * speed) * (1.0 + 0.8 * lean)
                / (1.0 + 0.8 * uneven)
        } else {
            0.0
        };
        self.tool.presence.target = presence.into();
        if !self.tool.presence.is_bearing() {
            parties.let_go(scene);
        }
        if !self.tool.presence.is_touching() {
            parties.ring(0..FRAME, out);
            return scene.held;
        }
        if moving && (scene.changed || !parties.is_held()) {
            self.fit(scene, parties);
        }
        self.tool.arm.speed = (speed * (1.3 * hurry).exp2()).into();
        self.tool.pressed = self.load * f64::from(1.0 + 0.6 * lean);
        self.distance += self.tool.arm.speed * f64::from(scene.span() / scene[Control::Size]);
        parties.touch(scene, roam(scene, self.distance), 0.5);
        let pace = if moving { self.tool.arm.speed as f32 } else { 0.0 };
        self.grit.push(scene, parties, pace, 1.0 + 0.7 * lean, scene.seams(), out);
        parties.carry(scene, &mut self.tool, (STEP_RATE * scene.period).ceil() as usize, out);
        true
    }

    fn fit(&mut self, scene: &Scene, parties: &mut Parties) {
        /// Only the very end of the tool follows the grain.
        const TIP_SHARE: f32 = 0.06;
        const TIP_RADIUS: f32 = 2e-3;
        /// How fast the tip may ring against the surface, and the stuck tool along it, in rad/s.
        const HIGHEST_RING: f32 = TAU * 7000.0;
        const BRISTLE_RING: f32 = TAU * 3500.0;
        const SLIPS_A_SECOND: f32 = 120.0;
        /// The default scrape in pascals squared, and how loud it is to be.
        const USUAL_POWER: f32 = 0.5;
        const LEVEL: f32 = 0.034;
        let (speed, elasticity) = (scene[Control::Speed], scene[Control::Elasticity]);
        parties.bear_on(scene, 1.2 - elasticity.powi(8));
        let mass = parties.moving_mass(scene);
        let (tip_mass, load) =
            (TIP_SHARE * mass, mass * GRAVITY * (2.0 + 60.0 * scene[Control::Load]));
        // Hertz's spring, as stiff as it is under this load.
        let stiffness = (1.5 * scene.stiffness().powf(2.0 / 3.0) * load.cbrt())
            .min(tip_mass * HIGHEST_RING.powi(2));
        let resistance = 0.5 * (stiffness * tip_mass).sqrt();

        let tool = &mut self.tool;
        tool.tip.refit(
            Linear { stiffness: stiffness.into(), resistance: resistance.into() },
            tip_mass.into(),
            [self.load, load.into()],
        );

        let height = scene.roughness().min(0.1 * TIP_RADIUS);
        let slope = height / tool.relief.fit(scene, TIP_RADIUS, height, 0.0, speed);
        let stiction = 0.9 * elasticity.powi(4);
        tool.friction.regrip(Grip {
            resting: (0.3 + stiction).into(),
            sliding: 0.3,
            stribeck: 0.012,
            stiffness: (mass * BRISTLE_RING * BRISTLE_RING).into(),
            damping: (0.5 * mass * BRISTLE_RING).into(),
            viscosity: (0.02 * load).into(),
        });
        let swing = TAU * 600.0 * (scene[Control::Mass] / 0.02).powf(-0.2);
        tool.arm.refit(mass.into(), swing.into());
        self.load = load.into();

        // The tip lands as often as the load brings it back, but no more often than it can ring.
        let bump_speed = 2.0 * slope.max(0.03);
        let hits = (load / tip_mass / bump_speed).min((stiffness / tip_mass).sqrt() / TAU);
        let level = LEVEL * heft(scene) * (0.6 + 1.3 * scene[Control::Load].sqrt())
            / (0.5 + speed).powf(0.2);
        // A grain is caught and let go sooner than the whole tool could rebound.
        let duration = HuntCrossley::duration(scene.stiffness(), tip_mass, bump_speed);
        let duration = 1e-4 * (duration / 1e-4).powf(0.6);
        let impulse = parties.hit_impulse(scene, tip_mass, bump_speed, duration);
        // Friction's own jerks may outweigh the landings, and then set the level in their place.
        let jerks = (stiction + 0.05) * load / LEVERAGE as f32 * SLIPS_A_SECOND.sqrt();
        let outweighed = (jerks / (impulse * hits.sqrt())).hypot(1.0);
        parties.level_contact(scene, tip_mass, bump_speed, duration, |heard| {
            level / outweighed * level::make_up(heard.energy * hits, USUAL_POWER)
        });
        let coarseness = 1.0 + 1.2 * scene[Control::Roughness];
        self.grit.strength = impulse * hits.sqrt() * outweighed.powf(0.93) * coarseness;
        (self.grit.duration, self.grit.level) = (duration, level);
    }
}

/// The tool's mass, on the spring of the arm that drags it.
#[derive(Default)]
struct Arm {
    mass: f64,
    /// Its natural frequency, rad/s.
    swing: f64,
    /// The hand's speed and the tool's, m/s.
    speed: f64,
    velocity: f64,
    /// The spring's pull for each kg, beyond what steady sliding needs.
    pull: f64,
}

impl Arm {
    fn refit(&mut self, mass: f64, swing: f64) {
        (self.mass, self.swing) = (mass, swing);
    }

    /// Lets the spring and the `steady` newtons that sliding needs act for `step` seconds.
    fn draw(&mut self, steady: f64, step: f64) {
        const DAMPING_RATIO: f64 = 0.025;
        let lag = self.speed - self.velocity;
        self.pull += self.swing * self.swing * lag * step;
        self.velocity +=
            (self.pull + 2.0 * DAMPING_RATIO * self.swing * lag + steady / self.mass) * step;
    }
}

struct Tool {
    tip: Rider<Linear>,
    relief: Relief,
    friction: Friction,
    presence: Presence,
    arm: Arm,
    /// Newtons.
    pressed: f64,
    /// The part of the friction, in newtons beyond the steady, that changes too slowly to bend the body.
    slow_drag: f64,
}

impl Interactor for Tool {
    #[inline(always)]
    fn impulse(&mut self, yielding: f64, mobility: f64, step: f64) -> f64 {
        let presence = self.presence.advance(step);
        let (yielding, mobility) = (presence * yielding, presence * presence * mobility);
        // The body has long since given way to the steady forces, and feels only what changes.
        let rise = self.relief.advance(self.arm.velocity.abs() * step);
        let pressed = self.pressed * step;
        let normal =
            self.tip.step(self.pressed, rise, yielding - 0.5 * mobility * pressed, mobility, step)
                - pressed;

        let steady = self.friction.grip.coefficient(self.arm.speed) * self.pressed;
        let before = self.arm.velocity;
        self.arm.draw(steady, step);
        let unfelt = steady + self.slow_drag;
        let surface = yielding + mobility * (normal - 0.5 * unfelt * step);
        let give = 0.5 * (1.0 / self.arm.mass + mobility) * step;
        let drag = self.friction.force(
            self.tip.force,
            0.5 * (before + self.arm.velocity) - surface,
            give,
            step,
        );
        self.arm.velocity -= drag * step / self.arm.mass;
        self.slow_drag += (drag - unfelt) * LEVERAGE * step;
        presence * (normal + (drag - unfelt) * step)
    }
}
