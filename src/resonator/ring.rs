//! The paths for a body that nothing presses on: a few vectors of partials at a time run through a
//! whole span with their state in registers.

use super::{
    FRAME, Frame,
    group::{Group, LANES, Lanes},
    simd::{fused, fuses},
    sums::Ears,
};
use fearless_simd::prelude::*;
use std::ops::Neg;

/// A way to play vectors of partials.
pub trait Path<S: Simd> {
    /// Each step of a partial waits on the last, so this many independent vectors, 4 or 6, keep the
    /// multipliers busy.
    const IN_FLIGHT: usize;

    /// Moves the vectors that begin at this `lane` of the `chosen` groups through its span, and adds
    /// them to what is `heard`, in order.
    fn run<const COUNT: usize, const EXACT: bool>(
        &self,
        simd: S,
        groups: &mut [Group],
        chosen: [usize; COUNT],
        lane: usize,
        heard: &mut Ears,
    );
}

/// Plays the path from the sample `first` on. If it is to be `exact`, it gives the same bits on every processor.
#[inline(always)]
pub fn ring<S: Simd, P: Path<S>>(
    simd: S,
    path: P,
    exact: bool,
    groups: &mut [Group],
    first: usize,
    out: &mut Frame,
) {
    let heard = &mut Ears::new();
    for lane in (0..LANES).step_by(S::f32s::LEN) {
        if const { fuses::<S>() } || !exact {
            in_batches(simd, &path, groups, lane, heard);
        } else {
            for index in 0..groups.len() {
                if groups[index].awake {
                    path.run::<1, true>(simd, groups, [index], lane, heard);
                }
            }
        }
    }
    heard.add_to(simd, first, out);
}

#[inline(always)]
fn in_batches<S: Simd, P: Path<S>>(
    simd: S,
    path: &P,
    groups: &mut [Group],
    lane: usize,
    heard: &mut Ears,
) {
    let mut next = 0;
    while next < groups.len() {
        let (mut all, mut count) = ([0; 6], 0);
        while next < groups.len() && count < P::IN_FLIGHT {
            all[count] = next;
            count += usize::from(groups[next].awake);
            next += 1;
        }
        let [a, b, c, d, ..] = all;
        match count {
            0 => {}
            1 => path.run::<1, false>(simd, groups, [a], lane, heard),
            2 => path.run::<2, false>(simd, groups, [a, b], lane, heard),
            3 => path.run::<3, false>(simd, groups, [a, b, c], lane, heard),
            6 if const { P::IN_FLIGHT == 6 } => {
                path.run::<6, false>(simd, groups, all, lane, heard)
            }
            _ => {
                path.run::<4, false>(simd, groups, [a, b, c, d], lane, heard);
                next = if count == 4 { next } else { d + 1 };
            }
        }
    }
}

#[inline(always)]
pub fn part<S: Simd>(simd: S, lanes: &Lanes, lane: usize) -> S::f32s {
    S::f32s::from_slice(simd, &lanes[lane..lane + S::f32s::LEN])
}

#[inline(always)]
pub fn store<S: Simd>([one, other]: [&mut Lanes; 2], lane: usize, vectors: (S::f32s, S::f32s)) {
    vectors.0.store_slice(&mut one[lane..lane + S::f32s::LEN]);
    vectors.1.store_slice(&mut other[lane..lane + S::f32s::LEN]);
}

/// What pushes the partials in one sample.
pub trait Kick: Copy {
    /// The push, and any other that acts a quarter of a turn from it.
    fn parts(self) -> (f32, Option<f32>);
}

impl Kick for f32 {
    #[inline(always)]
    fn parts(self) -> (f32, Option<f32>) {
        (self, None)
    }
}

impl Kick for [f32; 2] {
    #[inline(always)]
    fn parts(self) -> (f32, Option<f32>) {
        (self[0], Some(self[1]))
    }
}

/// Any span, with a kick in each of its samples.
pub struct Driven<'a, const PHASED: bool, K>(pub &'a [K]);

impl<S: Simd, const PHASED: bool, K: Kick> Path<S> for Driven<'_, PHASED, K> {
    const IN_FLIGHT: usize = 4;

    #[inline(always)]
    fn run<const COUNT: usize, const EXACT: bool>(
        &self,
        simd: S,
        groups: &mut [Group],
        chosen: [usize; COUNT],
        lane: usize,
        heard: &mut Ears,
    ) {
        let mut vectors = [[S::f32s::splat(simd, 0.0); 9]; COUNT];
        for (vector, index) in vectors.iter_mut().zip(chosen) {
            let Group { re, im, poles, drive, left, right, phase: [cos, sin], .. } = &groups[index];
            let all = [re, im, &poles.re, &poles.im, drive, left, right, cos, sin];
            for (own, lanes) in vector.iter_mut().zip(all) {
                *own = part(simd, lanes, lane);
            }
        }
        for (sample, &kick) in self.0.iter().enumerate() {
            let ears = heard.at(sample);
            let mut sums = (part(simd, &ears[0], lane), part(simd, &ears[1], lane));
            let (first, second) = kick.parts();
            for [re, im, pole_re, pole_im, drive, left, right, cos, sin] in &mut vectors {
                *re = fused::<EXACT, S, _>(*drive, S::f32s::splat(simd, first), *re);
                if let Some(second) = second {
                    *im = fused::<EXACT, S, _>(*drive, S::f32s::splat(simd, second), *im);
                }
                (*re, *im) = turn::<EXACT, S, _>(*re, *im, *pole_re, *pole_im);
                let sound = if PHASED { *cos * *re - *sin * *im } else { *re };
                sums.0 = fused::<EXACT, S, _>(*left, sound, sums.0);
                sums.1 = fused::<EXACT, S, _>(*right, sound, sums.1);
            }
            store::<S>(ears.each_mut(), lane, sums);
        }
        for (vector, index) in vectors.iter().zip(chosen) {
            let Group { re, im, .. } = &mut groups[index];
            store::<S>([re, im], lane, (vector[0], vector[1]));
        }
    }
}

/// A whole frame with no force, in half the multiplications.
///
/// What the left ear hears of a partial, y, obeys a real recurrence of its own: y ← y − |p − 1|²·d,
/// then d ← |p|²·d + y. It is started afresh from the state in each frame, and the state leaps the
/// frame in one turn, so its rounding never adds up.
pub struct Free {
    pub phased: bool,
}

impl<S: Simd> Path<S> for Free {
    const IN_FLIGHT: usize = 6;

    #[inline(always)]
    fn run<const COUNT: usize, const EXACT: bool>(
        &self,
        simd: S,
        groups: &mut [Group],
        chosen: [usize; COUNT],
        lane: usize,
        heard: &mut Ears,
    ) {
        let mut vectors = [[S::f32s::splat(simd, 0.0); 5]; COUNT];
        for (vector, index) in vectors.iter_mut().zip(chosen) {
            let group = &mut groups[index];
            let (mut re, mut im) = (part(simd, &group.re, lane), part(simd, &group.im, lane));
            let leap = (part(simd, &group.leap.re, lane), part(simd, &group.leap.im, lane));
            let leapt = turn::<EXACT, S, _>(re, im, leap.0, leap.1);
            store::<S>([&mut group.re, &mut group.im], lane, leapt);
            if self.phased {
                let (cos, sin) =
                    (part(simd, &group.phase[0], lane), part(simd, &group.phase[1], lane));
                (re, im) = (cos * re - sin * im, cos * im + sin * re);
            }
            let (pole_re, pole_im) =
                (part(simd, &group.poles.re, lane), part(simd, &group.poles.im, lane));
            let (left, right) = (part(simd, &group.left, lane), part(simd, &group.right, lane));
            // The right ear's is a multiple of the left's, which therefore may not be quite 0.
            let least = right.abs() * 1e-7;
            let left = left.abs().max(least).copysign(left);
            let balance = right / left.abs().max(1e-30).copysign(left);
            let distance = fused::<EXACT, S, _>(pole_re, pole_re, pole_im * pole_im).max(1e-30);
            let kept = (pole_re + pole_re + distance) + 1.0;
            let d = left * (pole_im * im - pole_re * re) / distance;
            *vector = [left * re, d, -distance, kept, balance];
        }
        for sample in 0..FRAME {
            let ears = heard.at(sample);
            let (mut left, mut right) = (part(simd, &ears[0], lane), part(simd, &ears[1], lane));
            for [y, d, pull, kept, balance] in &mut vectors {
                *y = fused::<EXACT, S, _>(*pull, *d, *y);
                *d = fused::<EXACT, S, _>(*kept, *d, *y);
                left += *y;
                right = fused::<EXACT, S, _>(*balance, *y, right);
            }
            store::<S>(ears.each_mut(), lane, (left, right));
        }
    }
}

/// z + (p − 1)·z.
#[inline(always)]
pub fn turn<const EXACT: bool, S: Simd, V: SimdFloat<S> + Neg<Output = V>>(
    re: V,
    im: V,
    pole_re: V,
    pole_im: V,
) -> (V, V) {
    (
        fused::<EXACT, S, V>(-pole_im, im, fused::<EXACT, S, V>(pole_re, re, re)),
        fused::<EXACT, S, V>(pole_im, re, fused::<EXACT, S, V>(pole_re, im, im)),
    )
}
