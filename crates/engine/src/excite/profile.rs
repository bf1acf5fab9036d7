//! The profile under a ball or tip: the rough surface, and seams across it.

use crate::{
    interactor::{Texture, Track},
    model::Scene,
    params::Control,
    powers::powf,
    random::{Random, Stream},
    resonator::BLOCK,
};
use libm::hypotf;

/// How far a rider may be past a seam at the start, or after a step that leaps one, in spacings.
const MIDWAY: f64 = 0.5;

pub struct Profile {
    track: Track,
    /// The roughness in metres, and the track's units in a metre.
    height: f64,
    scale: f64,
    /// The rider's, in metres.
    radius: f64,
    /// Metres between seams, or 0 for none.
    spacing: f64,
    asymmetry: f32,
    /// From the last seam to here, and to the next, in spacings.
    along: f64,
    gap: f64,
    /// The heights of the last seam and the next, against the usual.
    seams: [f64; 2],
    /// The metres by which they lift the rider now.
    lift: f64,
    random: Random,
}

impl Profile {
    pub fn new(scene: &Scene) -> Self {
        Self {
            track: Track::new(Texture::new(scene.random(Stream::RiddenSurface))),
            height: 0.0,
            scale: 0.0,
            radius: 1.0,
            spacing: 0.0,
            asymmetry: 0.0,
            along: MIDWAY,
            gap: 1.0,
            seams: [0.0, 1.0],
            lift: 0.0,
            random: scene.random(Stream::Seams),
        }
    }

    /// Fits the profile to a ball of `radius` metres at about `speed` m/s, on unevenness of `height`
    /// metres, into which it sinks by `dent` metres. Gives the usual length of a bump in metres.
    pub fn fit(&mut self, scene: &Scene, radius: f32, height: f32, dent: f32, speed: f32) -> f32 {
        /// Past this many bumps a second a ball skims the finest, which also keeps them below Nyquist.
        const MOST_BUMPS: f32 = 7000.0;
        /// The tallest grit is this many times the roughness, and a speck of dust more.
        const TALLEST: f32 = 2.0;
        const DUST_METRES: f32 = 1.2e-4;
        /// The share of the surface's points that carry grit.
        const POLISH_GRIT: f32 = 0.002;
        const GRAVEL_EXTRA_GRIT: f32 = 0.04;
        /// What is left of the tallest grit on a worn surface, in octaves of height.
        const WORN_GRIT: f32 = 0.1;
        // Nothing shorter than the patch of contact is felt.
        let bump = (2.0 * radius * (height + dent)).sqrt();
        let skimmed = hypotf(bump, speed / MOST_BUMPS);
        (self.height, self.scale, self.radius) =
            (height.into(), (1.0 / skimmed).into(), radius.into());
        let texture = &mut self.track.texture;
        let blunting = powf(WORN_GRIT, scene[Control::Wear]);
        texture.tallest = powf(TALLEST + DUST_METRES / height, blunting);
        texture.grit = POLISH_GRIT + GRAVEL_EXTRA_GRIT * scene[Control::Roughness].powi(2);
        bump
    }

    /// Lays the scene's seams across the way.
    pub fn lay_seams(&mut self, scene: &Scene) {
        self.spacing = scene.seams().unwrap_or(0.0).into();
        self.asymmetry = scene[Control::Asymmetry];
    }

    /// Moves on by `distance` metres, and gives the rise in metres.
    #[inline(always)]
    pub fn advance(&mut self, distance: f64) -> f64 {
        let rough = self.height * self.track.advance(distance * self.scale);
        if self.spacing == 0.0 { rough } else { rough + self.cross_seams(distance) }
    }

    /// As [`advance`](Self::advance), once for each of the `rises`, which it fills in. `meanwhile` is
    /// given the number of each.
    #[inline(always)]
    pub fn pass(&mut self, distance: f64, rises: &mut [f64; BLOCK], meanwhile: impl FnMut(usize)) {
        self.track.pass(distance * self.scale, self.height, rises, meanwhile);
        if self.spacing != 0.0 {
            rises.iter_mut().for_each(|rise| *rise += self.cross_seams(distance));
        }
    }

    fn cross_seams(&mut self, distance: f64) -> f64 {
        /// How far the gaps differ at full Asymmetry, and how far the heights always do.
        const SPACING_SPREAD: f32 = 0.3;
        const HEIGHT_SPREAD: [f32; 2] = [0.5, 1.5];
        self.along += distance / self.spacing;
        if self.along >= self.gap {
            self.along = (self.along - self.gap).min(MIDWAY);
            self.gap = (1.0 + SPACING_SPREAD * self.asymmetry * self.random.signed()).into();
            self.seams = [self.seams[1], self.random.log_within(HEIGHT_SPREAD).into()];
        }
        let height = self.seam_height();
        // The ball pivots on a seam, so its centre follows an arc.
        let arc = |seam: f64, away: f64| {
            seam * height - (away * self.spacing).powi(2) / (2.0 * self.radius)
        };
        let lift =
            arc(self.seams[0], self.along).max(arc(self.seams[1], self.gap - self.along)).max(0.0);
        // Moving a control moves the seams, and must not throw the ball.
        let steepest = distance * (4.0 * height / self.radius).sqrt();
        (lift - std::mem::replace(&mut self.lift, lift)).clamp(-steepest, steepest)
    }

    /// Boards never lie quite level, so a seam stands well above the grain. This is in metres.
    fn seam_height(&self) -> f64 {
        const TIMES_ROUGHNESS: f64 = 20.0;
        const LEAST_METRES: f64 = 2e-5;
        /// A ball dips by spacing²/(8·radius) between two seams. At half that it still comes down.
        const DIP_DIVISOR: f64 = 16.0;
        (TIMES_ROUGHNESS * self.height + LEAST_METRES)
            .min(self.spacing.powi(2) / (DIP_DIVISOR * self.radius))
    }
}
