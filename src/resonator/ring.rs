//! The path for a body that rings or is driven: a few vectors of partials at a time run through
//! the whole span with their state in registers.

use super::{
    FRAME, Frame, Impulses,
    group::{Group, LANES, Lanes},
};
use fearless_simd::prelude::*;
use std::ops::Range;

/// Each step of a partial waits on the last, so this many independent vectors keep the
/// multipliers busy.
const IN_FLIGHT: usize = 4;

/// A vector of partials: its group, and its first lane there.
type Slot = (usize, usize);

#[inline(always)]
pub fn ring<S: Simd, const DRIVEN: bool, const PHASED: bool>(
    simd: S,
    groups: &mut [Group],
    span: Range<usize>,
    kicks: &Impulses,
    out: &mut Frame,
) {
    // Lanes are summed once a sample for the whole bank, not once for each vector.
    let mut sums = [[S::f32s::splat(simd, 0.0); 2]; FRAME];
    let (sums, kicks) = (&mut sums[span.clone()], &kicks[span.clone()]);
    let mut slots = [(0, 0); IN_FLIGHT];
    let mut waiting = 0;
    for index in 0..groups.len() {
        if !groups[index].awake {
            continue;
        }
        for lane in (0..LANES).step_by(S::f32s::LEN) {
            slots[waiting] = (index, lane);
            waiting += 1;
            if waiting == IN_FLIGHT {
                run::<S, IN_FLIGHT, DRIVEN, PHASED>(simd, groups, slots, kicks, sums);
                waiting = 0;
            }
        }
    }
    if waiting >= 2 {
        run::<S, 2, DRIVEN, PHASED>(simd, groups, [slots[0], slots[1]], kicks, sums);
    }
    if waiting % 2 == 1 {
        run::<S, 1, DRIVEN, PHASED>(simd, groups, [slots[waiting - 1]], kicks, sums);
    }
    for (index, [left, right]) in span.zip(sums) {
        out.left[index] += left.reduce_sum();
        out.right[index] += right.reduce_sum();
    }
}

#[derive(Clone, Copy)]
struct Vector<V> {
    re: V,
    im: V,
    pole_re: V,
    pole_im: V,
    drive: V,
    left: V,
    right: V,
    phase: [V; 2],
}

#[inline(always)]
fn load<S: Simd>(simd: S, group: &Group, lane: usize) -> Vector<S::f32s> {
    #[inline(always)]
    fn part<S: Simd>(simd: S, lanes: &Lanes, lane: usize) -> S::f32s {
        S::f32s::from_slice(simd, &lanes[lane..lane + S::f32s::LEN])
    }
    Vector {
        re: part(simd, &group.re, lane),
        im: part(simd, &group.im, lane),
        pole_re: part(simd, &group.poles.re, lane),
        pole_im: part(simd, &group.poles.im, lane),
        drive: part(simd, &group.drive, lane),
        left: part(simd, &group.left, lane),
        right: part(simd, &group.right, lane),
        phase: [part(simd, &group.phase[0], lane), part(simd, &group.phase[1], lane)],
    }
}

#[inline(always)]
fn run<S: Simd, const COUNT: usize, const DRIVEN: bool, const PHASED: bool>(
    simd: S,
    groups: &mut [Group],
    slots: [Slot; COUNT],
    kicks: &[f32],
    sums: &mut [[S::f32s; 2]],
) {
    let mut vectors = [load(simd, &groups[slots[0].0], slots[0].1); COUNT];
    for (vector, (index, lane)) in vectors.iter_mut().zip(slots) {
        *vector = load(simd, &groups[index], lane);
    }
    for (sum, &kick) in sums.iter_mut().zip(kicks) {
        let [mut left, mut right] = *sum;
        for v in &mut vectors {
            let re = if DRIVEN { v.drive.mul_add(kick, v.re) } else { v.re };
            (v.re, v.im) = turn(re, v.im, v.pole_re, v.pole_im);
            let heard = if PHASED { v.phase[0] * v.re - v.phase[1] * v.im } else { v.re };
            left = v.left.mul_add(heard, left);
            right = v.right.mul_add(heard, right);
        }
        *sum = [left, right];
    }
    for (vector, (index, lane)) in vectors.iter().zip(slots) {
        vector.re.store_slice(&mut groups[index].re[lane..lane + S::f32s::LEN]);
        vector.im.store_slice(&mut groups[index].im[lane..lane + S::f32s::LEN]);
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
