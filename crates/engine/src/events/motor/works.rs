//! What else turns in a machine. Each source has its own shaft and its own noise, so they do not pulse
//! as one.

use super::source::{Build, Source};
use crate::{
    excite::rotor::{CYCLES_A_METRE, speed_gain},
    model::Scene,
    params::Control,
    powers::powf,
    resonator::{BLOCK, Impulses},
};

/// The motor's turns in one cycle of a machine of the usual size. A smaller motor turns faster.
const MOTOR_TURNS: f32 = 4.3;

/// The armature's imbalance, and its twelve slots with a sideband of the shaft to each side.
const WHINE: Build = Build {
    amount: |scene| scene[Control::Whine],
    ratio: 1.0,
    orders: [1.0, 2.0, 3.0, 4.0, 6.0, 11.0, 12.0, 13.0, 18.0, 24.0, 36.0, 48.0],
    levels: [0.7, 0.3, 0.15, 0.15, 0.25, 0.15, 0.7, 0.15, 0.15, 0.4, 0.2, 0.1],
    noise_hz: 4500.0,
    noise_exponent: 0.2,
    noise: 0.35,
    bursts: (1.0, 0.5),
    level_exponent: 1.0,
    vented: 0.6,
};

/// A pinion of 17 teeth, whose mesh has a sideband of the shaft to each side, and a slower stage.
const GEARS: Build = Build {
    amount: |scene| scene[Control::Gears],
    ratio: 0.61,
    orders: [16.0, 17.0, 18.0, 33.0, 34.0, 35.0, 51.0, 68.0, 5.3, 10.6, 15.9, 21.2],
    levels: [0.3, 0.7, 0.3, 0.2, 0.4, 0.2, 0.25, 0.15, 0.35, 0.3, 0.2, 0.15],
    noise_hz: 1800.0,
    noise_exponent: 0.4,
    noise: 0.6,
    bursts: (1.0, 0.6),
    level_exponent: 1.0,
    vented: 0.35,
};

/// Seven blades. The eddies that they shed rise in pitch with their speed, by Strouhal's law.
const FAN: Build = Build {
    amount: |scene| scene[Control::Fan],
    ratio: 0.43,
    orders: [1.0, 2.0, 6.0, 7.0, 8.0, 14.0, 21.0, 28.0, 35.0, 42.0, 49.0, 56.0],
    levels: [0.1, 0.05, 0.03, 0.3, 0.03, 0.15, 0.08, 0.05, 0.03, 0.02, 0.02, 0.01],
    noise_hz: 200.0,
    noise_exponent: 1.0,
    noise: 1.4,
    bursts: (1.0, 0.15),
    level_exponent: 1.4,
    vented: 0.75,
};

/// Nine balls pass a point of the outer race 3.58 times a turn, and of the inner one 5.42 times. Their
/// cage turns 0.4 times.
const BEARINGS: Build = Build {
    amount: |scene| scene[Control::Bearings],
    ratio: 1.0,
    orders: [3.58, 7.16, 10.74, 14.32, 17.9, 21.48, 5.42, 10.84, 16.26, 21.68, 27.1, 32.52],
    levels: [0.05, 0.06, 0.08, 0.08, 0.08, 0.06, 0.05, 0.06, 0.08, 0.08, 0.06, 0.05],
    noise_hz: 4200.0,
    noise_exponent: 0.3,
    noise: 1.2,
    bursts: (0.4, 0.35),
    level_exponent: 0.8,
    vented: 0.4,
};

/// A rotor that is out of true. It thumps in its mounts, which gives half orders too, and rubs once a turn.
const IMBALANCE: Build = Build {
    amount: beyond_clearance,
    ratio: 0.47,
    orders: [0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0, 7.0, 8.0],
    levels: [0.4, 0.65, 0.35, 0.5, 0.25, 0.35, 0.15, 0.2, 0.1, 0.07, 0.05, 0.04],
    noise_hz: 5500.0,
    noise_exponent: 0.2,
    noise: 0.7,
    bursts: (0.25, 1.0),
    level_exponent: 1.0,
    vented: 0.7,
};

const BUILDS: [&Build; 5] = [&WHINE, &GEARS, &FAN, &BEARINGS, &IMBALANCE];

/// It is 0 while a rotor stays within its Clearance. A slow one is not flung so far.
fn beyond_clearance(scene: &Scene) -> f32 {
    const GAIN: f32 = 1.4;
    GAIN * (scene[Control::Asymmetry] - scene[Control::Clearance]).max(0.0)
        * scene[Control::Speed].min(1.0).sqrt()
}

/// A block of all the sources.
pub struct WorksSound {
    pub vented: Impulses,
    pub on_housing: Impulses,
}

pub struct Works([Source; BUILDS.len()]);

impl Works {
    pub fn new(scene: &Scene) -> Self {
        Self(std::array::from_fn(|number| Source::new(scene, BUILDS[number], number)))
    }

    pub fn is_silent(&self) -> bool {
        self.0.iter().all(Source::is_silent)
    }

    /// The share of the main shaft's hum that is left. The sources share one motor's power.
    pub fn share_left(scene: &Scene) -> f32 {
        const WEIGHT: f32 = 6.0;
        let taken: f32 = BUILDS.iter().map(|build| (build.amount)(scene).powi(2)).sum();
        powf(1.0 + WEIGHT * taken, -0.5)
    }

    /// A block that ends at `rate` cycles a second.
    pub fn block(&mut self, scene: &Scene, rate: f32) -> WorksSound {
        const SHARE: f32 = 0.85;
        const UNLOADED: f32 = 0.8;
        const MORE_AT_FULL_LOAD: f32 = 0.6;
        const VENTED_AT_FULL_THROUGH: f32 = 0.3;
        let mut all = WorksSound { vented: [0.0; BLOCK], on_housing: [0.0; BLOCK] };
        let hz = MOTOR_TURNS * rate / scene.relative_size().sqrt();
        let level =
            SHARE * Self::share_left(scene) * (UNLOADED + MORE_AT_FULL_LOAD * scene[Control::Load]);
        let open = powf(VENTED_AT_FULL_THROUGH, scene[Control::Through]);
        for source in &mut self.0 {
            let Build { amount, level_exponent, vented, .. } = *source.build;
            let level = level * amount(scene) * powf(speed_gain(rate), level_exponent);
            if level > 0.0 || !source.is_silent() {
                let sound = source.block(scene, hz, rate / CYCLES_A_METRE, level);
                for (sample, own) in sound.into_iter().enumerate() {
                    all.vented[sample] += open * vented * own;
                    all.on_housing[sample] += (1.0 - open * vented) * own;
                }
            }
        }
        all
    }
}
