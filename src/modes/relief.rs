//! Everything under a ball or tip that lifts it: the rough surface, and seams across it.

use super::Scene;
use crate::{
    chance::{Dice, Purpose},
    controls::Control,
    interactor::{Surface, Track},
};

pub struct Relief {
    track: Track,
    /// The roughness in metres, and the track's units in a metre.
    height: f64,
    scale: f64,
    radius: f64,
    /// Metres between seams, or 0 for none.
    spacing: f64,
    unevenness: f32,
    /// From the last seam to here, and to the next, in spacings.
    along: f64,
    gap: f64,
    /// The heights in metres of the last seam and the next, and how far they lift the ball now.
    seams: [f64; 2],
    lift: f64,
    dice: Dice,
}

impl Relief {
    pub fn new(scene: &Scene) -> Self {
        Self {
            track: Track::new(Surface::new(scene.chance.dice(Purpose::Surface, 0))),
            height: 0.0,
            scale: 0.0,
            radius: 1.0,
            spacing: 0.0,
            unevenness: 0.0,
            along: 0.5,
            gap: 1.0,
            seams: [0.0, 1.0],
            lift: 0.0,
            dice: scene.chance.dice(Purpose::Surface, 2),
        }
    }

    /// Fits the relief to a ball of `radius` metres at about `speed` m/s, on unevenness of `height`
    /// metres, into which it sinks by `dent` metres. Gives the usual length of a bump.
    pub fn fit(&mut self, scene: &Scene, radius: f32, height: f32, dent: f32, speed: f32) -> f32 {
        /// Past this many bumps a second a ball skims the finest, which also keeps them below Nyquist.
        const MOST_BUMPS: f32 = 7000.0;
        // Nothing shorter than the patch of contact is felt.
        let bump = (2.0 * radius * (height + dent)).sqrt();
        let skimmed = bump.hypot(speed / MOST_BUMPS);
        (self.height, self.scale, self.radius) =
            (height.into(), (1.0 / skimmed).into(), radius.into());
        self.track.surface.tallest = 2.0 + 1.2e-4 / height;
        self.track.surface.grit = 0.002 + 0.04 * scene[Control::Roughness].powi(2);
        bump
    }

    /// Lays the scene's seams across the way.
    pub fn lay_seams(&mut self, scene: &Scene) {
        self.spacing = scene.seams().unwrap_or(0.0).into();
        self.unevenness = scene[Control::Asymmetry];
    }

    /// Moves on by `distance` metres, and gives the rise in metres.
    #[inline(always)]
    pub fn advance(&mut self, distance: f64) -> f64 {
        let rough = self.height * self.track.advance(distance * self.scale);
        if self.spacing == 0.0 { rough } else { rough + self.cross_seams(distance) }
    }

    fn cross_seams(&mut self, distance: f64) -> f64 {
        self.along += distance / self.spacing;
        if self.along >= self.gap {
            self.along = (self.along - self.gap).min(0.5);
            self.gap = (1.0 + 0.3 * self.unevenness * self.dice.signed()).into();
            self.seams = [self.seams[1], self.dice.octaves(0.5, 1.5).into()];
        }
        // Boards never lie quite level, so a seam stands well above the grain. The ball pivots on it.
        let height = (20.0 * self.height + 2e-5).min(self.spacing.powi(2) / (16.0 * self.radius));
        let pivot = |seam: f64, away: f64| {
            seam * height - (away * self.spacing).powi(2) / (2.0 * self.radius)
        };
        let lift = pivot(self.seams[0], self.along)
            .max(pivot(self.seams[1], self.gap - self.along))
            .max(0.0);
        // Moving a control moves the seams, and must not throw the ball.
        let steepest = distance * (4.0 * height / self.radius).sqrt();
        (lift - std::mem::replace(&mut self.lift, lift)).clamp(-steepest, steepest)
    }
}

/// How firmly a rider is on the body, from 0 to 1. It scales the force on the body and the body's
/// motion as the rider feels it alike, as a lever would, and so makes no energy.
#[derive(Default)]
pub struct Presence {
    now: f64,
    pub target: f64,
}

impl Presence {
    pub fn advance(&mut self, step: f64) -> f64 {
        /// Seconds. Quick enough to start with the note, slow enough not to click.
        const PRESS: f64 = 0.003;
        const LIFT: f64 = 0.012;
        let rate = if self.target > 0.0 { 1.0 / PRESS } else { 1.0 / LIFT };
        self.now += (self.target - self.now) * (step * rate);
        self.now
    }

    /// Whether it is on the body firmly enough to damp it.
    pub fn is_bearing(&self) -> bool {
        self.target > 0.0 || self.now > 0.1
    }

    pub fn is_touching(&self) -> bool {
        self.target > 0.0 || self.now > 1e-4
    }
}
