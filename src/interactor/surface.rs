//! A rough surface as a function of distance, in the units of the rolling filter.

use super::rolling::{Peak, RollingFilter};
use crate::{random::Random, resonator::best_level};
use arrayvec::ArrayVec;
use fearless_simd::dispatch;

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

    /// Makes the points that a move of `distance` will need, or the first of them.
    fn look_ahead(&mut self, distance: f64) {
        /// So many more peaks always fit in the filter.
        const MOST_POINTS: usize = 24;
        /// Rounding must not make a point before its time, when the surface may be another.
        const SHORT: f64 = 0.999;
        let end = self.place + SHORT * distance + REACH;
        let mut points = ArrayVec::<_, MOST_POINTS>::new();
        while self.made < end && !points.is_full() {
            let (height, gap) = self.surface.next_point();
            points.push((self.made, height));
            self.made += gap;
        }
        for &(place, height) in &points {
            self.filter.push(place, height);
        }
    }

    /// Moves the ball on by `distance`, and gives how far that lifts it.
    #[inline(always)]
    pub fn advance(&mut self, distance: f64) -> f64 {
        self.place += distance;
        let height = self.peak(self.place).0.lift(self.place);
        height - std::mem::replace(&mut self.height, height)
    }

    /// As [`advance`](Self::advance), once for each of the `steps`, which `lift` is given with its rise.
    #[inline(always)]
    pub fn pass<T>(
        &mut self,
        distance: f64,
        steps: impl ExactSizeIterator<Item = T>,
        mut lift: impl FnMut(T, f64),
    ) {
        self.look_ahead(distance * steps.len() as f64);
        let (mut place, mut last, mut made) = (self.place, self.height, self.made);
        let (mut peak, mut until) = self.filter.peak(place);
        for step in steps {
            place += distance;
            if until <= place || made < place + REACH {
                std::hint::cold_path();
                ((peak, until), made) = (self.peak(place), self.made);
            }
            let height = peak.lift(place);
            lift(step, height - std::mem::replace(&mut last, height));
        }
        (self.place, self.height) = (place, last);
    }

    #[inline(always)]
    fn peak(&mut self, place: f64) -> (Peak, f64) {
        while self.made < place + REACH {
            self.make_point();
        }
        self.filter.peak(place)
    }

    #[inline(never)]
    fn make_point(&mut self) {
        let (height, gap) = self.surface.next_point();
        self.filter.push(self.made, height);
        self.made += gap;
    }
}
