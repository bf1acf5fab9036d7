//! The unevenness of a surface as a function of distance, in the units of the rolling filter.

use crate::{random::Random, resonator::best_level};
use fearless_simd::dispatch;

/// The mean distance between points of the surface.
const SPACING: f64 = 0.5;

/// No point lies further than this from the mean, which bounds how far ahead a ball can touch.
const HIGHEST: f32 = 40.0;
pub(super) const REACH: f64 = 7.0;

/// So many points are drawn at a time, which costs far less than drawing each as it is needed.
const BATCH: usize = 32;

/// All of a point that the controls have no say in.
#[derive(Clone, Copy, Default)]
struct Point {
    unevenness: f32,
    /// How rough its stretch is against the average.
    swell: f32,
    /// It carries a grain if this is below the share that do.
    draw: f32,
    /// Against the mean.
    gap: f32,
}

/// Fractal noise, as layers of unevenness each four times as long as the last, with grit on top.
#[derive(Clone)]
pub struct Texture {
    random: Random,
    layers: [f32; 3],
    patch: f32,
    batch: [Point; BATCH],
    /// How many of the batch have been given out.
    given: usize,
    /// The share of points that carry a grain of grit.
    pub grit: f32,
    /// The height past which a grain is crushed or pushed aside.
    pub tallest: f32,
}

impl Texture {
    pub fn new(random: Random) -> Self {
        let batch = [Point::default(); BATCH];
        Self {
            random,
            layers: [0.0; 3],
            patch: 0.0,
            batch,
            given: BATCH,
            grit: 0.0,
            tallest: HIGHEST,
        }
    }

    /// The next point's height, and the gap after it. Even gaps would be heard as a pitch.
    #[inline(always)]
    pub fn next_point(&mut self) -> (f64, f64) {
        if self.given >= BATCH {
            std::hint::cold_path();
            self.draw();
        }
        let Point { unevenness, swell, draw, gap } = self.batch[self.given];
        self.given += 1;
        // Grains follow a power law: one twice as high is half as common.
        let grain = if draw < self.grit {
            (3.0 * self.grit / draw.max(1e-9)).min(self.tallest)
        } else {
            0.0
        };
        (((unevenness + grain) * swell).clamp(-HIGHEST, HIGHEST).into(), SPACING * f64::from(gap))
    }

    #[inline(never)]
    fn draw(&mut self) {
        const FORGETTING: [f32; 3] = [1.0 / 4.0, 1.0 / 16.0, 1.0 / 64.0];
        /// Each layer is about a third higher than the last: worn, but not polished flat.
        const STEP: [f32; 3] = [0.6, 0.42, 0.3];
        /// Patches are some hundreds of points long.
        const PATCH: f32 = 1.0 / 300.0;
        /// The least and the most, against the mean.
        const GAPS: [f32; 2] = [0.3, 1.7];
        let units = dispatch!(best_level(), _simd => self.random.units::<{ 4 * BATCH }>());
        for (point, &[fine, coarse, draw, gap]) in self.batch.iter_mut().zip(units.as_chunks().0) {
            let (fine, coarse) = (2.0 * fine - 1.0, 2.0 * coarse - 1.0);
            self.patch += (6.0 * PATCH).sqrt() * fine - PATCH * self.patch;
            for (index, layer) in self.layers.iter_mut().enumerate() {
                *layer += STEP[index] * coarse - FORGETTING[index] * *layer;
            }
            *point = Point {
                unevenness: fine + 0.5 * self.layers.iter().sum::<f32>(),
                swell: (1.0 + 0.25 * self.patch).max(0.2),
                draw,
                gap: GAPS[0] + (GAPS[1] - GAPS[0]) * gap,
            };
        }
        self.given = 0;
    }
}
