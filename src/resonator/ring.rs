//! The paths for a body that nothing presses on: a few vectors of partials at a time run through a
//! whole span with their state in registers.

use super::{
    FRAME, Frame,
    group::{Group, LANES, Lanes},
};
use fearless_simd::prelude::*;
use std::ops::Range;

/// A vector of partials: its group, and its first lane there.
type Slot = (usize, usize);

/// A way to play vectors of partials.
pub trait Path<S: Simd> {
    /// Each step of a partial waits on the last, so this many independent vectors, 4 or 6, keep the
    /// multipliers busy.
    const IN_FLIGHT: usize;

    /// Moves these vectors on by one sample for each of `sums`, and adds what the ears hear to it.
    fn run<const COUNT: usize>(
        &self,
        simd: S,
        groups: &mut [Group],
        slots: [Slot; COUNT],
        sums: &mut [[S::f32s; 2]],
    );
}

#[inline(always)]
pub fn ring<S: Simd, P: Path<S>>(
    simd: S,
    path: P,
    groups: &mut [Group],
    span: Range<usize>,
    out: &mut Frame,
) {
    // Lanes are summed once a sample for the whole bank, not once for each vector.
    let mut sums = [[S::f32s::splat(simd, 0.0); 2]; FRAME];
    let sums = &mut sums[span.clone()];
    let (mut slots, mut waiting) = ([(0, 0); 6], 0);
    for index in 0..groups.len() {
        if !groups[index].awake {
            continue;
        }
        for lane in (0..LANES).step_by(S::f32s::LEN) {
            slots[waiting] = (index, lane);
            waiting += 1;
            if waiting == P::IN_FLIGHT {
                match P::IN_FLIGHT {
                    6 => path.run(simd, groups, slots, sums),
                    _ => path.run(simd, groups, [slots[0], slots[1], slots[2], slots[3]], sums),
                }
                waiting = 0;
            }
        }
    }
    if P::IN_FLIGHT > 4 && waiting >= 4 {
        waiting -= 4;
        path.run(simd, groups, [0, 1, 2, 3].map(|index| slots[waiting + index]), sums);
    }
    if waiting >= 2 {
        path.run(simd, groups, [slots[0], slots[1]], sums);
    }
    if waiting % 2 == 1 {
        path.run(simd, groups, [slots[waiting - 1]], sums);
    }
    for (index, [left, right]) in span.zip(sums) {
        out.left[index] += left.reduce_sum();
        out.right[index] += right.reduce_sum();
    }
}

#[inline(always)]
fn part<S: Simd>(simd: S, lanes: &Lanes, lane: usize) -> S::f32s {
    S::f32s::from_slice(simd, &lanes[lane..lane + S::f32s::LEN])
}

#[inline(always)]
fn store<S: Simd>(group: &mut Group, lane: usize, (re, im): (S::f32s, S::f32s)) {
    re.store_slice(&mut group.re[lane..lane + S::f32s::LEN]);
    im.store_slice(&mut group.im[lane..lane + S::f32s::LEN]);
}

/// What pushes the partials in one sample.
pub trait Kick: Copy {
    fn add<S: Simd>(self, drive: S::f32s, re: S::f32s, im: S::f32s) -> (S::f32s, S::f32s);
}

impl Kick for f32 {
    #[inline(always)]
    fn add<S: Simd>(self, drive: S::f32s, re: S::f32s, im: S::f32s) -> (S::f32s, S::f32s) {
        (drive.mul_add(self, re), im)
    }
}

/// The second acts a quarter of a turn from the first.
impl Kick for [f32; 2] {
    #[inline(always)]
    fn add<S: Simd>(self, drive: S::f32s, re: S::f32s, im: S::f32s) -> (S::f32s, S::f32s) {
        (drive.mul_add(self[0], re), drive.mul_add(self[1], im))
    }
}

/// Any span, with a kick in each of its samples.
pub struct Driven<'a, const PHASED: bool, K>(pub &'a [K]);

impl<S: Simd, const PHASED: bool, K: Kick> Path<S> for Driven<'_, PHASED, K> {
    const IN_FLIGHT: usize = 4;

    #[inline(always)]
    fn run<const COUNT: usize>(
        &self,
        simd: S,
        groups: &mut [Group],
        slots: [Slot; COUNT],
        sums: &mut [[S::f32s; 2]],
    ) {
        let mut vectors = [[S::f32s::splat(simd, 0.0); 9]; COUNT];
        for (vector, (index, lane)) in vectors.iter_mut().zip(slots) {
            let Group { re, im, poles, drive, left, right, phase: [cos, sin], .. } = &groups[index];
            let all = [re, im, &poles.re, &poles.im, drive, left, right, cos, sin];
            for (own, lanes) in vector.iter_mut().zip(all) {
                *own = part(simd, lanes, lane);
            }
        }
        for (sum, &kick) in sums.iter_mut().zip(self.0) {
            let mut ears = *sum;
            for [re, im, pole_re, pole_im, drive, left, right, cos, sin] in &mut vectors {
                let kicked = kick.add::<S>(*drive, *re, *im);
                (*re, *im) = turn(kicked.0, kicked.1, *pole_re, *pole_im);
                let heard = if PHASED { *cos * *re - *sin * *im } else { *re };
                ears = [left.mul_add(heard, ears[0]), right.mul_add(heard, ears[1])];
            }
            *sum = ears;
        }
        for (vector, (index, lane)) in vectors.iter().zip(slots) {
            store::<S>(&mut groups[index], lane, (vector[0], vector[1]));
        }
    }
}

/// A whole frame with no force, in half the multiplications.
///
/// What the left ear hears of a partial, y, obeys a real recurrence of its own: y ← y − |p − 1|²·d,
/// then d ← |p|²·d + y. It is started afresh from the state in each frame, and the state leaps the
/// frame in one turn, so its rounding never adds up.
pub struct Free<const PHASED: bool>;

impl<S: Simd, const PHASED: bool> Path<S> for Free<PHASED> {
    const IN_FLIGHT: usize = 6;

    #[inline(always)]
    fn run<const COUNT: usize>(
        &self,
        simd: S,
        groups: &mut [Group],
        slots: [Slot; COUNT],
        sums: &mut [[S::f32s; 2]],
    ) {
        let mut vectors = [[S::f32s::splat(simd, 0.0); 5]; COUNT];
        for (vector, (index, lane)) in vectors.iter_mut().zip(slots) {
            let group = &mut groups[index];
            let (mut re, mut im) = (part(simd, &group.re, lane), part(simd, &group.im, lane));
            let leap = (part(simd, &group.leap.re, lane), part(simd, &group.leap.im, lane));
            store::<S>(group, lane, turn(re, im, leap.0, leap.1));
            if PHASED {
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
            let distance = pole_re.mul_add(pole_re, pole_im * pole_im).max(1e-30);
            let kept = pole_re.mul_add(2.0, distance) + 1.0;
            let d = left * (pole_im * im - pole_re * re) / distance;
            *vector = [left * re, d, -distance, kept, balance];
        }
        for sum in sums {
            let [mut left, mut right] = *sum;
            for [y, d, pull, kept, balance] in &mut vectors {
                *y = pull.mul_add(*d, *y);
                *d = kept.mul_add(*d, *y);
                left += *y;
                right = balance.mul_add(*y, right);
            }
            *sum = [left, right];
        }
    }
}

/// z + (p − 1)·z.
#[inline(always)]
pub fn turn<S: Simd, V: SimdFloat<S> + std::ops::Neg<Output = V>>(
    re: V,
    im: V,
    pole_re: V,
    pole_im: V,
) -> (V, V) {
    ((-pole_im).mul_add(im, pole_re.mul_add(re, re)), pole_im.mul_add(re, pole_re.mul_add(im, im)))
}
