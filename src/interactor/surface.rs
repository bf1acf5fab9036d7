//! A rough surface as a function of distance, in the units of the rolling filter.

use super::rolling::RollingFilter;
use crate::random::Random;

/// The mean distance between points of the surface.
const SPACING: f64 = 0.5;

/// No point lies further than this from the mean, which bounds how far ahead a ball can touch.
const HIGHEST: f32 = 40.0;
const REACH: f64 = 7.0;

/// Fractal noise, as layers of unevenness each four times as long as the last, with grit on top.
#[derive(Clone)]
pub struct Surface {
    random: Random,
    layers: [f32; 3],
    /// How rough the present stretch is against the average.
    patch: f32,
    /// The share of points that carry a grain of grit.
    pub grit: f32,
    /// The height past which a grain is crushed or pushed aside.
    pub tallest: f32,
}

impl Surface {
    pub fn new(random: Random) -> Self {
        Self { random, layers: [0.0; 3], patch: 0.0, grit: 0.0, tallest: HIGHEST }
    }

    /// The next point's height, and the gap after it. Even gaps would be heard as a pitch.
    pub fn next_point(&mut self) -> (f64, f64) {
        const FORGETTING: [f32; 3] = [1.0 / 4.0, 1.0 / 16.0, 1.0 / 64.0];
        /// Each layer is about a third higher than the last: worn, but not polished flat.
        const STEP: [f32; 3] = [0.6, 0.42, 0.3];
        /// Patches are some hundreds of points long.
        const PATCH: f32 = 1.0 / 300.0;
        let fine = self.random.signed();
        let (coarse, draw) = (self.random.signed(), self.random.unit());
        self.patch += (6.0 * PATCH).sqrt() * fine - PATCH * self.patch;
        for (index, layer) in self.layers.iter_mut().enumerate() {
            *layer += STEP[index] * coarse - FORGETTING[index] * *layer;
        }
        // Grains follow a power law: one twice as high is half as common.
        let grain = if draw < self.grit {
            (3.0 * self.grit / draw.max(1e-9)).min(self.tallest)
        } else {
            0.0
        };
        let height = (fine + 0.5 * self.layers.iter().sum::<f32>() + grain)
            * (1.0 + 0.25 * self.patch).max(0.2);
        (height.clamp(-HIGHEST, HIGHEST).into(), SPACING * f64::from(self.random.between(0.3, 1.7)))
    }
}

/// A ball's way over a surface.
#[derive(Clone)]
pub struct Track {
    pub surface: Surface,
    filter: RollingFilter,
    place: f64,
    /// The place of the next point to be made.
    made: f64,
    height: f64,
}

impl Track {
    pub fn new(surface: Surface) -> Self {
        let mut track =
            Self { surface, filter: RollingFilter::new(), place: 0.0, made: -REACH, height: 0.0 };
        track.advance(0.0);
        track
    }

    /// Moves the ball on by `distance`, and gives how far that lifts it.
    #[inline(always)]
    pub fn advance(&mut self, distance: f64) -> f64 {
        self.place += distance;
        while self.made < self.place + REACH {
            self.make_point();
        }
        let height = self.filter.height(self.place);
        height - std::mem::replace(&mut self.height, height)
    }

    #[inline(never)]
    fn make_point(&mut self) {
        let (height, gap) = self.surface.next_point();
        self.filter.push(self.made, height);
        self.made += gap;
    }
}
