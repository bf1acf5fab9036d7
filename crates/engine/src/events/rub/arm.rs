//! The tool's mass, on the spring of the arm that drags it.

use crate::{model::Scene, powers::powf};
use std::f32::consts::TAU;

#[derive(Default)]
pub struct Arm {
    /// kg.
    pub mass: f64,
    /// Its natural frequency, rad/s.
    natural: f64,
    /// The hand's speed and the tool's, m/s.
    pub hand_speed: f64,
    pub tool_speed: f64,
    /// The spring's pull for each kg, beyond what steady sliding needs.
    pull: f64,
}

impl Arm {
    /// The tool is already moving at `speed` m/s when it is put down.
    pub fn new(speed: f32) -> Self {
        Self { tool_speed: speed.into(), ..Self::default() }
    }

    /// Gives it a tool of `mass` kg. A heavier tool is held more stiffly, but still judders lower.
    pub fn fit(&mut self, scene: &Scene, mass: f32) {
        const USUAL_HZ: f32 = 600.0;
        const MASS_EXPONENT: f32 = -0.2;
        self.mass = mass.into();
        self.natural = (TAU * USUAL_HZ * powf(scene.relative_mass(), MASS_EXPONENT)).into();
    }

    /// Lets the spring, and the `steady` newtons that sliding needs, act for `step` seconds.
    #[inline(always)]
    pub fn draw(&mut self, steady: f64, step: f64) {
        const DAMPING_RATIO: f64 = 0.025;
        let lag = self.hand_speed - self.tool_speed;
        self.pull += self.natural * self.natural * lag * step;
        self.tool_speed +=
            (self.pull + 2.0 * DAMPING_RATIO * self.natural * lag + steady / self.mass) * step;
    }
}
