//! Where on the body and on the surface a moving contact is.

use super::{noise::Noise, resonators::MIDDLE, scene::Scene};
use crate::{params::Control, random::Stream};
use libm::sin;
use std::f64::consts::TAU;

pub struct Path {
    /// How far it has gone, in body sizes and in metres.
    pub distance: f64,
    metres: f64,
    wander: Noise,
    /// Where the wander has taken it, from −1 to 1.
    aside: f32,
}

impl Path {
    pub fn new(scene: &Scene) -> Self {
        Self {
            distance: 0.0,
            metres: 0.0,
            wander: Noise::new(scene.random(Stream::Path)),
            aside: 0.0,
        }
    }

    /// Moves on by so many body `sizes`.
    pub fn advance(&mut self, scene: &Scene, sizes: f64) {
        const TURNS_A_SIZE: f32 = 1.0;
        /// At full Roam. On a small body a hand keeps to one stretch, and does not dart about it.
        const MOST_TURNS_A_SECOND: f32 = 3.25;
        /// A loop must end where it began, so there it swings, and less far.
        const SWINGS_A_SECOND: f32 = 0.4;
        const SWING: f32 = 0.3;
        self.distance += sizes;
        self.metres += sizes * f64::from(scene[Control::Size]);
        let most = MOST_TURNS_A_SECOND * scene[Control::Roam] * scene.span();
        self.aside = if scene.looped.is_some() {
            SWING * sin(TAU * f64::from(scene.loop_rate(SWINGS_A_SECOND)) * scene.time) as f32
        } else {
            self.wander.advance((TURNS_A_SIZE * sizes as f32).min(most))
        };
    }

    /// Its place on the surface, if there is one. It crosses that, so each partial swells and fades as it passes
    /// their nodes.
    pub fn on_surface(&self, scene: &Scene) -> Option<f32> {
        /// The stretch that is crossed, in the surface's own size.
        const STRETCH: f32 = 0.5;
        let across = STRETCH * scene.surface?[Control::Size];
        Some(MIDDLE + (self.metres / f64::from(across) % 2.0) as f32)
    }

    /// It never retraces its way. Past an end of the body, it turns back.
    pub fn position(&self, scene: &Scene) -> f32 {
        /// It goes no further than this, so that the timbre moves but stays that place's.
        const REACH: f32 = 0.2;
        scene[Control::Position] + (0.5 * scene[Control::Roam] * self.aside).clamp(-REACH, REACH)
    }
}
