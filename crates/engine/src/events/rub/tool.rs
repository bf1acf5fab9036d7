//! The tool: a tip that rides the surface, and the friction that holds it back.

use super::arm::Arm;
use crate::{
    excite::{Engagement, Profile},
    interactor::{Friction, GRAVITY, Grip, Linear, Rider},
    model::Scene,
    params::Control,
    powers::powf,
    resonator::Interactor,
};
use libm::cbrtf;
use std::f32::consts::TAU;

/// A force along a wall bends it only by leverage on its thickness, which grows with frequency up
/// to about this many rad/s.
pub const LEVERAGE: f64 = 5000.0;

/// How the tip meets the body.
pub struct Contact {
    /// kg.
    pub tip_mass: f32,
    /// Newtons, on average.
    pub load: f32,
    /// N/m.
    pub stiffness: f32,
    /// The usual slope of the surface's bumps.
    pub slope: f32,
    /// How far the coefficient of friction at rest is above that in sliding.
    pub stiction: f32,
}

pub struct Tool {
    pub engagement: Engagement,
    tip: Rider<Linear>,
    profile: Profile,
    friction: Friction,
    arm: Arm,
    /// The newtons on the tip: on average, and now.
    mean_load: f64,
    load: f64,
    /// The part of the friction, in newtons beyond the steady, that changes too slowly to bend the body.
    slow_drag: f64,
}

impl Tool {
    pub fn new(scene: &Scene) -> Self {
        Self {
            engagement: Engagement::default(),
            tip: Rider::default(),
            profile: Profile::new(scene),
            friction: Friction::default(),
            arm: Arm::new(scene[Control::Speed] * scene.run_up()),
            mean_load: 0.0,
            load: 0.0,
            slow_drag: 0.0,
        }
    }

    /// Sets the hand's `speed` in m/s, and the `load` against its mean.
    pub fn drive(&mut self, speed: f32, load: f32) {
        self.arm.hand_speed = speed.into();
        self.load = self.mean_load * f64::from(load);
    }

    /// Fits it to the controls, with a `mass` in kg.
    pub fn fit(&mut self, scene: &Scene, mass: f32) -> Contact {
        /// Only the very end of the tool follows the grain.
        const TIP_SHARE: f32 = 0.06;
        const TIP_RADIUS_METRES: f32 = 2e-3;
        /// The tip cannot climb a bump that is taller than this share of its radius.
        const TALLEST_BUMP: f32 = 0.1;
        let (tip_mass, load) = (TIP_SHARE * mass, load(scene, mass));
        let stiffness = tip_stiffness(scene, tip_mass, load);
        let resistance = resistance(stiffness, tip_mass);
        let spring = Linear { stiffness: stiffness.into(), resistance: resistance.into() };
        self.tip.refit(spring, tip_mass.into(), [self.mean_load, load.into()]);
        self.mean_load = load.into();

        let height = scene.roughness().min(TALLEST_BUMP * TIP_RADIUS_METRES);
        let bump = self.profile.fit(scene, TIP_RADIUS_METRES, height, 0.0, scene[Control::Speed]);
        let stiction = stiction(scene[Control::Elasticity]);
        self.friction.regrip(grip(mass, load, stiction));
        self.arm.fit(scene, mass);
        Contact { tip_mass, load, stiffness, slope: height / bump, stiction }
    }
}

impl Interactor for Tool {
    #[inline(always)]
    fn impulse(&mut self, yielding: f64, mobility: f64, step: f64) -> f64 {
        let engagement = self.engagement.advance(step);
        let (yielding, mobility) = (engagement * yielding, engagement * engagement * mobility);
        // The body has long since given way to the steady forces, and feels only what changes.
        let rise = self.profile.advance(self.arm.tool_speed.abs() * step);
        let pressed = self.load * step;
        let normal =
            self.tip.step(self.load, rise, yielding - 0.5 * mobility * pressed, mobility, step)
                - pressed;

        let steady = self.friction.grip.coefficient(self.arm.hand_speed) * self.load;
        let before = self.arm.tool_speed;
        self.arm.draw(steady, step);
        let unfelt = steady + self.slow_drag;
        let surface = yielding + mobility * (normal - 0.5 * unfelt * step);
        let give = 0.5 * (1.0 / self.arm.mass + mobility) * step;
        let sliding = 0.5 * (before + self.arm.tool_speed) - surface;
        let drag = self.friction.force(self.tip.force, sliding, give, step);
        self.arm.tool_speed -= drag * step / self.arm.mass;
        self.slow_drag += (drag - unfelt) * LEVERAGE * step;
        engagement * (normal + (drag - unfelt) * step)
    }
}

/// The newtons with which a tool of `mass` kg is pressed down.
fn load(scene: &Scene, mass: f32) -> f32 {
    /// In the tool's own weights.
    const LIGHTEST: f32 = 2.0;
    const MORE_AT_FULL_LOAD: f32 = 60.0;
    mass * GRAVITY * (LIGHTEST + MORE_AT_FULL_LOAD * scene[Control::Load])
}

/// Hertz's spring in N/m, as stiff as it is under `load` newtons.
fn tip_stiffness(scene: &Scene, tip_mass: f32, load: f32) -> f32 {
    /// Hertz: force grows with this power of depth.
    const DEPTH_EXPONENT: f32 = 1.5;
    /// How fast the tip may ring against the surface, in rad/s.
    const HIGHEST_RING: f32 = TAU * 7000.0;
    (DEPTH_EXPONENT * powf(scene.stiffness(), 1.0 / DEPTH_EXPONENT) * cbrtf(load))
        .min(tip_mass * HIGHEST_RING.powi(2))
}

/// The tip's resistance in N·s/m.
fn resistance(stiffness: f32, tip_mass: f32) -> f32 {
    const DAMPING_RATIO: f32 = 0.25;
    2.0 * DAMPING_RATIO * (stiffness * tip_mass).sqrt()
}

/// Only the top of Elasticity's range sticks enough to creak.
fn stiction(elasticity: f32) -> f32 {
    const MOST: f32 = 0.9;
    const STEEPNESS: i32 = 4;
    MOST * elasticity.powi(STEEPNESS)
}

fn grip(mass: f32, load: f32, stiction: f32) -> Grip {
    const SLIDING_COEFFICIENT: f64 = 0.3;
    /// The speed in m/s over which friction falls from resting to sliding.
    const STRIBECK_SPEED: f64 = 0.012;
    /// How fast the stuck tool rings along the surface, in rad/s.
    const BRISTLE_RING: f32 = TAU * 3500.0;
    const BRISTLE_DAMPING_RATIO: f32 = 0.25;
    /// The rise in the coefficient for each m/s.
    const VISCOSITY: f32 = 0.02;
    Grip {
        resting: (SLIDING_COEFFICIENT as f32 + stiction).into(),
        sliding: SLIDING_COEFFICIENT,
        stribeck: STRIBECK_SPEED,
        stiffness: (mass * BRISTLE_RING * BRISTLE_RING).into(),
        damping: (2.0 * BRISTLE_DAMPING_RATIO * mass * BRISTLE_RING).into(),
        viscosity: (VISCOSITY * load).into(),
    }
}
