//! The hand that holds the tool. Asymmetry makes its speed and its pressure unsteady.

use crate::{
    excite::Bearing,
    model::{Noise, Scene},
    params::Control,
    powers::powf,
    random::Stream,
};
use libm::exp2f;

pub struct Hand {
    speed: Noise,
    pressure: Noise,
    bearing: Bearing,
}

impl Hand {
    pub fn new(scene: &Scene) -> Self {
        Self {
            speed: Noise::new(scene.random(Stream::Speed)),
            pressure: Noise::new(scene.random(Stream::Pressure)),
            bearing: Bearing::new(scene),
        }
    }

    /// Moves on by a block, at `mean_speed` m/s.
    pub fn advance(&mut self, scene: &Scene, mean_speed: f32) -> Stroke {
        /// How many times a second each takes a new turn.
        const SPEED_RATE: f32 = 7.0;
        const PRESSURE_RATE: f32 = 19.0;
        let unevenness = scene[Control::Asymmetry];
        Stroke {
            swell: scene.run_up().sqrt() * self.bearing.advance(scene),
            blows: powf(WORN_BLOWS, scene[Control::Wear])
                / scene.breadth(mean_speed).max(1.0).sqrt(),
            mean_speed,
            unevenness,
            speed: unevenness * self.speed.advance(SPEED_RATE * scene.span()),
            pressure: unevenness * self.pressure.advance(PRESSURE_RATE * scene.span()),
        }
    }
}

/// What is left of the tip's own blows on a worn surface.
const WORN_BLOWS: f32 = 0.4;
/// In s/m. The tip is eased off at speed, where its chatter would drown all else.
const EASING: f32 = 1.5;

/// About how firmly a steady hand couples the tip to the body at `speed` m/s.
pub fn usual_engagement(scene: &Scene, speed: f32) -> f32 {
    powf(WORN_BLOWS, scene[Control::Wear]) / (1.0 + EASING * speed)
}

/// What the hand does during one block.
pub struct Stroke {
    /// m/s.
    mean_speed: f32,
    unevenness: f32,
    /// How firmly the present stretch bears on the tip, and how much of the tip's blows is heard.
    swell: f32,
    blows: f32,
    /// How far each is from its mean, within ±`unevenness`.
    speed: f32,
    pressure: f32,
}

impl Stroke {
    /// m/s.
    pub fn speed(&self) -> f32 {
        const MOST_OCTAVES: f32 = 1.3;
        self.mean_speed * exp2f(MOST_OCTAVES * self.speed)
    }

    /// The load on the tip, against its mean.
    pub fn load(&self) -> f32 {
        const DEPTH: f32 = 0.6;
        1.0 + DEPTH * self.pressure
    }

    /// How hard the grit is caught, against its mean.
    pub fn grit_firmness(&self) -> f32 {
        const DEPTH: f32 = 0.7;
        self.swell * (1.0 + DEPTH * self.pressure)
    }

    /// How firmly the tip is coupled to the body, from 0 to 1.
    pub fn engagement(&self) -> f32 {
        /// At this speed in m/s it has faded to a half, on the way to rest.
        const CRAWL_SPEED: f32 = 0.005;
        /// How far it follows the pressure. Its peaks stay where a steady hand would have it.
        const DEPTH: f32 = 0.8;
        let speed = self.mean_speed;
        let steady = speed / (speed + CRAWL_SPEED) / (1.0 + EASING * speed);
        let steady = steady * (self.swell * self.blows).min(1.0);
        steady * (1.0 + DEPTH * self.pressure) / (1.0 + DEPTH * self.unevenness)
    }
}
