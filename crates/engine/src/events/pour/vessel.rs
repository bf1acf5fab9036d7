//! The vessel: how it fills, and how the drops are heard through its wall and its air.

use super::{
    drop::{self, SplashSound},
    flow::Flow,
};
use crate::{
    model::{
        Force, Model, Scene,
        level::{self, Aim, Pulse},
    },
    params::Control,
    powers::powf,
};
use std::f32::consts::PI;

#[derive(Default)]
pub struct Vessel {
    /// The share of its empty space that this note has filled.
    poured: f32,
    /// The N·s of the usual drop at 1 m/s.
    impulse: f32,
    /// What turns a bubble's sound into an impulse on the wall, and on the air above the water.
    wall_coupling: f32,
    air_coupling: f32,
}

impl Vessel {
    /// Raises the water by a block of `rate` drops a second, which shortens the air above it.
    pub fn fill(&mut self, scene: &Scene, model: &mut Model, rate: f32) {
        /// Its volume against that of a cube of its size.
        const VOLUME: f32 = 0.4;
        /// How full it starts at full Load.
        const FULLEST_START: f32 = 0.9;
        let duration = scene[Control::Duration];
        let share_a_second = if duration > 0.0 && rate > 0.0 {
            1.0 / duration
        } else {
            rate * 4.0 / 3.0 * PI * drop::radius(scene).powi(3)
                / (VOLUME * scene[Control::Size].powi(3))
        };
        self.poured += scene.span() * share_a_second;
        let start = FULLEST_START * scene[Control::Load];
        let fill = start + (1.0 - start) * self.poured.min(1.0);
        model.resonators.fill_to(scene, fill);
        let load = scene[Control::Vessel] * (1.0 - scene[Control::Baked]);
        model.resonators.bend(scene, wall_pitch(load, fill));
    }

    /// Fits the damping and the level to the controls.
    pub fn fit(&mut self, scene: &Scene, model: &mut Model, flow: Flow) {
        /// Water damps the body that holds it, or that it streams over.
        const DEEP_WATER_DAMPING: f32 = 0.3;
        const STREAM_DAMPING: f32 = 0.4;
        /// A drop clicks as a ball of this many times its radius.
        const CLICK_RADIUS: f32 = 2.0;
        /// kg/m³.
        const WATER_DENSITY: f32 = 1000.0;
        const LEVEL: f32 = 0.27;
        let damping =
            DEEP_WATER_DAMPING * (1.0 - drop::dryness(scene)) + STREAM_DAMPING * flow.stream;
        model.resonators.damp_by_contact(scene, damping);
        let radius = drop::radius(scene);
        self.impulse = WATER_DENSITY * 4.0 / 3.0 * PI * radius.powi(3);
        let pulse = Pulse { impulse: self.impulse, duration: drop::tick_time(scene) };
        let aim = Aim { level: LEVEL, easing: level::speed_easing(scene[Control::Speed]) };
        let times = model.set_level_for_pulses(scene, pulse, CLICK_RADIUS * radius, aim);
        self.wall_coupling = level::steady_coupling(scene, times.body);
        self.air_coupling = level::steady_coupling(scene, times.striker);
    }

    /// Adds a block's forces. Ticks reach the wall best when it is dry, and the air when it is not.
    pub fn excite(&self, scene: &Scene, model: &mut Model, flow: Flow, sound: &SplashSound) {
        const TICK_ON_WALL: f32 = 0.12;
        const MORE_IF_DRY: f32 = 0.45;
        const TICK_IN_AIR: f32 = 0.15;
        const CLICK: f32 = 0.45;
        const BUBBLE_ON_WALL: f32 = 0.14;
        /// An unbroken stream adds 1 to this.
        const BUBBLE_IN_AIR: f32 = 0.2;
        /// What full Vessel adds to each. At full Through the body stands for wall and air alike.
        const ENCLOSED_WALL: f32 = 0.15;
        const ENCLOSED_AIR: f32 = 0.5;
        const MORE_IF_THROUGH: f32 = 1.35;
        let dryness = drop::dryness(scene);
        let tick_on_wall = TICK_ON_WALL + MORE_IF_DRY * dryness * (1.0 + dryness);
        let tick_in_air = TICK_IN_AIR * (1.0 - dryness);
        let vessel = scene[Control::Vessel];
        let enclosed = ENCLOSED_WALL + MORE_IF_THROUGH * scene[Control::Through];
        let bubble_on_wall = (BUBBLE_ON_WALL + enclosed * vessel) * self.wall_coupling;
        let bubble_in_air =
            (BUBBLE_IN_AIR + flow.stream + ENCLOSED_AIR * vessel) * self.air_coupling;
        // On a surface the drops land on that, and the body stands in their spray.
        const SPRAY_ON_BODY: f32 = 0.4;
        let ([tick_on_wall, bubble_on_wall], [tick_in_air, bubble_in_air]) = match scene.surface {
            Some(_) => {
                ([tick_on_wall, bubble_on_wall].map(|own| SPRAY_ON_BODY * own), [tick_on_wall, 0.0])
            }
            None => ([tick_on_wall, bubble_on_wall], [tick_in_air, bubble_in_air]),
        };
        model.forces.add(|sample| {
            let [tick, bubbles] =
                [&sound.ticks, &sound.bubbles].map(|own| self.impulse * own[sample]);
            Force {
                body: tick_on_wall * tick + bubble_on_wall * bubbles,
                striker: tick_in_air * tick + bubble_in_air * bubbles,
                click: CLICK * tick,
            }
        });
    }
}

/// What a wall's partials are multiplied by when the vessel is `fill` full. The water moves with the
/// wall, which moves most near its rim, so the mass that it adds grows with the fourth power of its
/// depth (French 1983).
fn wall_pitch(vessel: f32, fill: f32) -> f32 {
    const FULL_WATER_TO_WALL: f32 = 1.4;
    const DEPTH_EXPONENT: i32 = 4;
    powf(1.0 + FULL_WATER_TO_WALL * vessel * fill.powi(DEPTH_EXPONENT), -0.5)
}
