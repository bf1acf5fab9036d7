//! A ball's way over a surface.

use super::{
    rolling::RollingFilter,
    texture::{REACH, Texture},
};
use crate::resonator::{BLOCK, best_level};
use fearless_simd::{dispatch, f64x8, prelude::*};

#[derive(Clone)]
pub struct Track {
    pub texture: Texture,
    filter: RollingFilter,
    place: f64,
    /// The place of the next point to be made.
    made: f64,
    height: f64,
}

impl Track {
    pub fn new(texture: Texture) -> Self {
        let mut track =
            Self { texture, filter: RollingFilter::new(), place: 0.0, made: -REACH, height: 0.0 };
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
        rises: &mut [f64; BLOCK],
        mut meanwhile: impl FnMut(usize),
    ) {
        /// The peaks of so much more of the surface always fit in the filter.
        const FURTHEST: f64 = 12.0;
        /// Points are made after so many steps, whose waits then hide the work.
        const STRIDE: usize = 8;
        let (mut place, is_short) = (self.place, distance * BLOCK as f64 <= FURTHEST);
        let surely_reached =
            if is_short { place + (BLOCK - 1) as f64 * distance + REACH } else { f64::MIN };
        for (stride, places) in rises.as_chunks_mut::<STRIDE>().0.iter_mut().enumerate() {
            for (index, next) in places.iter_mut().enumerate() {
                place += distance;
                *next = place;
                meanwhile(STRIDE * stride + index);
            }
            if self.made < surely_reached {
                self.make_point();
            }
        }
        self.place = place;
        if is_short {
            while self.made < place + REACH {
                self.make_point();
            }
            self.rise_through(rises, unit);
        } else {
            rises.iter_mut().for_each(|rise| *rise = unit * self.rise_to(*rise));
        }
    }

    /// Turns `places` into the rises that lead to them.
    #[inline(never)]
    fn rise_through(&mut self, places: &mut [f64; BLOCK], unit: f64) {
        dispatch!(best_level(), simd => {
            let mut last = f64x8::splat(simd, self.height);
            let heights = self.filter.heights(places);
            for (rises, heights) in places.as_chunks_mut().0.iter_mut().zip(heights.as_chunks().0) {
                let heights = f64x8::load_array_ref(simd, heights);
                ((heights - last.slide::<7>(heights)) * unit).store_array(rises);
                last = heights;
            }
            self.height = heights[BLOCK - 1];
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
        let (height, gap) = self.texture.next_point();
        self.filter.push(self.made, height);
        self.made += gap;
    }
}
