//! A rough surface as a function of distance, in the units of the rolling filter.

use super::rolling::RollingFilter;
use crate::{
    random::Random,
    resonator::{FRAME, best_level},
};
use fearless_simd::{dispatch, f64x8, prelude::*};

/// The mean distance between points of the surface.
const SPACING: f64 = 0.5;

/// No point lies further than this from the mean, which bounds how far ahead a ball can touch.
const HIGHEST: f32 = 40.0;
const REACH: f64 = 7.0;

/// So many points are drawn at a time, which costs far less than drawing each as it is needed.
const BATCH: usize = 16;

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
pub struct Surface {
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

impl Surface {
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
                gap: 0.3 + (1.7f32 - 0.3) * gap,
            };
        }
        self.given = 0;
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
        self.rise_to(self.place)
    }

    /// As [`advance`](Self::advance), once for each of the `rises`, which it fills in for this `unit` of
    /// height. Each place waits on the last, so it costs next to nothing to do other such work `meanwhile`.
    #[inline(always)]
    pub fn pass(
        &mut self,
        distance: f64,
        unit: f64,
        rises: &mut [f64; FRAME],
        mut meanwhile: impl FnMut(usize),
    ) {
        /// The peaks of so much more of the surface always fit in the filter.
        const FURTHEST: f64 = 12.0;
        /// Points are made after so many steps, whose waits then hide the work.
        const STRIDE: usize = 8;
        let (mut place, is_short) = (self.place, distance * FRAME as f64 <= FURTHEST);
        for (stride, places) in rises.as_chunks_mut::<STRIDE>().0.iter_mut().enumerate() {
            for (index, next) in places.iter_mut().enumerate() {
                place += distance;
                *next = place;
                meanwhile(STRIDE * stride + index);
            }
            while is_short && self.made < place + REACH {
                self.make_point();
            }
        }
        self.place = place;
        if is_short {
            self.rise_through(rises, unit);
        } else {
            rises.iter_mut().for_each(|rise| *rise = unit * self.rise_to(*rise));
        }
    }

    /// Turns `places` into the rises that lead to them.
    #[inline(never)]
    fn rise_through(&mut self, places: &mut [f64; FRAME], unit: f64) {
        dispatch!(best_level(), simd => {
            let mut last = f64x8::splat(simd, self.height);
            let heights = self.filter.heights(places);
            for (rises, heights) in places.as_chunks_mut().0.iter_mut().zip(heights.as_chunks().0) {
                let heights = f64x8::load_array_ref(simd, heights);
                ((heights - last.slide::<7>(heights)) * unit).store_array(rises);
                last = heights;
            }
            self.height = heights[FRAME - 1];
        });
    }

    #[inline(always)]
    fn rise_to(&mut self, place: f64) -> f64 {
        if self.made < place + REACH {
            self.make_points(place);
        }
        let height = self.filter.height(place);
        height - std::mem::replace(&mut self.height, height)
    }

    /// Makes those that a ball at this `place` can reach.
    #[inline(never)]
    fn make_points(&mut self, place: f64) {
        while self.made < place + REACH {
            self.make_point();
        }
    }

    #[inline(always)]
    fn make_point(&mut self) {
        let (height, gap) = self.surface.next_point();
        self.filter.push(self.made, height);
        self.made += gap;
    }
}
