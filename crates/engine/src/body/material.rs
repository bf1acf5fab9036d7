//! What a body is made of, and how quickly that lets its partials die.

use crate::params::MATERIALS;
use crate::powers::powf;
use std::{
    f32::consts::PI,
    ops::{Add, Mul},
};

/// The material law, d = π·f·η + d₀.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Loss {
    /// The loss factor η.
    pub factor: f32,
    /// d₀ in 1/s: the air and the mounting, which take from every partial alike.
    pub mounting: f32,
}

impl Loss {
    /// What a hand adds at this setting of Damping.
    pub fn of_hand(damping: f32) -> Self {
        Self { factor: 0.04, mounting: 80.0 }.times(damping.powi(3))
    }

    /// The decay rate in 1/s of a partial at `hz`, or of a vector of them.
    #[inline(always)]
    pub fn decay<Hz: Mul<f32, Output = Hz> + Add<f32, Output = Hz>>(self, hz: Hz) -> Hz {
        hz * PI * self.factor + self.mounting
    }

    pub fn times(self, scale: f32) -> Self {
        Self { factor: self.factor * scale, mounting: self.mounting * scale }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { factor: self.factor + other.factor, mounting: self.mounting + other.mounting }
    }
}

/// A partial's decay rate times its ring time, T60.
pub const T60_DECAY: f32 = 6.907_755;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Material {
    /// kg/m³.
    pub density: f32,
    /// Young's modulus in GPa.
    pub stiffness: f32,
    pub loss: Loss,
}

const fn stop(density: f32, stiffness: f32, factor: f32, mounting: f32) -> Material {
    Material { density, stiffness, loss: Loss { factor, mounting } }
}

/// In the order of [`MATERIALS`]. docs/bodies.md gives the sources.
const STOPS: [Material; MATERIALS.len()] = [
    stop(1100.0, 0.1, 0.15, 25.0),
    stop(1070.0, 1.4, 0.03, 15.0),
    stop(750.0, 11.0, 0.011, 12.0),
    stop(2600.0, 50.0, 0.008, 20.0),
    stop(2700.0, 72.0, 0.0025, 2.0),
    stop(2600.0, 62.0, 0.0011, 1.5),
    stop(2700.0, 69.0, 0.0009, 1.2),
    stop(7850.0, 200.0, 0.0006, 0.8),
    stop(8600.0, 105.0, 0.0003, 0.5),
];

impl Material {
    /// The material at a setting of the control, from 0 to 8.
    pub fn at(setting: f32) -> Self {
        let below = (setting as usize).min(STOPS.len() - 2);
        STOPS[below].moved(STOPS[below], STOPS[below + 1], setting - below as f32)
    }

    /// This material, with each constant changed by a `part` of the ratio between two others.
    pub fn moved(self, from: Self, to: Self, part: f32) -> Self {
        let scaled = |own: f32, from: f32, to: f32| own * powf(to / from, part);
        stop(
            scaled(self.density, from.density, to.density),
            scaled(self.stiffness, from.stiffness, to.stiffness),
            scaled(self.loss.factor, from.loss.factor, to.loss.factor),
            scaled(self.loss.mounting, from.loss.mounting, to.loss.mounting),
        )
    }

    /// The speed of sound along a bar, √(E/ρ), in m/s.
    pub fn speed(self) -> f32 {
        (self.stiffness * 1e9 / self.density).sqrt()
    }
}
