//! The paths for a body that nothing presses on: a few vectors of partials at a time run through a
//! whole span with their state in registers.

use super::{
    BLOCK, Block,
    group::{Group, LANES, Lanes},
    sums::{Ears, Sample},
    vector::{Processor, Vector, turn},
};
use arrayvec::ArrayVec;

/// A way to play vectors of partials.
pub trait Path {
    /// Each step of a partial waits on the last, so this many independent vectors, 4 or 6, keep the
    /// multipliers busy.
    const IN_FLIGHT: usize;

    /// Moves the vectors that begin at this `lane` of the `chosen` groups through its span, and adds
    /// them to what is `heard`, in order.
    fn run<P: Processor, const COUNT: usize>(
        &self,
        processor: P,
        groups: &mut [Group],
        chosen: [usize; COUNT],
        lane: usize,
        heard: &mut Ears,
    );
}

/// Plays the path from the sample `first` on.
#[inline(always)]
pub fn ring<P: Processor, Way: Path>(
    processor: P,
    path: Way,
    groups: &mut [Group],
    first: usize,
    out: &mut Block,
) {
    let heard = &mut Ears::new();
    for lane in (0..LANES).step_by(P::Register::LEN) {
        in_batches(processor, &path, groups, lane, heard);
    }
    heard.add_to(processor, first, out);
}

#[inline(always)]
fn in_batches<P: Processor, Way: Path>(
    processor: P,
    path: &Way,
    groups: &mut [Group],
    lane: usize,
    heard: &mut Ears,
) {
    let mut next = 0;
    while next < groups.len() {
        let (mut all, mut count) = ([0; 6], 0);
        while next < groups.len() && count < Way::IN_FLIGHT {
            all[count] = next;
            count += usize::from(groups[next].awake);
            next += 1;
        }
        let [a, b, c, d, ..] = all;
        match count {
            0 => {}
            1 => path.run::<P, 1>(processor, groups, [a], lane, heard),
            2 => path.run::<P, 2>(processor, groups, [a, b], lane, heard),
            3 => path.run::<P, 3>(processor, groups, [a, b, c], lane, heard),
            6 if const { Way::IN_FLIGHT == 6 } => {
                path.run::<P, 6>(processor, groups, all, lane, heard)
            }
            _ => {
                path.run::<P, 4>(processor, groups, [a, b, c, d], lane, heard);
                next = if count == 4 { next } else { d + 1 };
            }
        }
    }
}

#[inline(always)]
pub fn part<P: Processor>(processor: P, lanes: &Lanes, lane: usize) -> P::Register {
    Vector::load(processor, lanes, lane)
}

#[inline(always)]
pub fn store<P: Processor>(
    [one, other]: [&mut Lanes; 2],
    lane: usize,
    vectors: (P::Register, P::Register),
) {
    vectors.0.store(one, lane);
    vectors.1.store(other, lane);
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

impl<const PHASED: bool, K: Kick> Path for Driven<'_, PHASED, K> {
    const IN_FLIGHT: usize = 4;

    #[inline(always)]
    fn run<P: Processor, const COUNT: usize>(
        &self,
        processor: P,
        groups: &mut [Group],
        chosen: [usize; COUNT],
        lane: usize,
        heard: &mut Ears,
    ) {
        let mut vectors = [[P::Register::splat(processor, 0.0); 9]; COUNT];
        for (vector, index) in vectors.iter_mut().zip(chosen) {
            let Group { re, im, poles, drive, left, right, phase: [cos, sin], .. } = &groups[index];
            let all = [re, im, &poles.re, &poles.im, drive, left, right, cos, sin];
            for (own, lanes) in vector.iter_mut().zip(all) {
                *own = part(processor, lanes, lane);
            }
        }
        for (sample, &kick) in self.0.iter().enumerate() {
            let ears = heard.at(sample);
            let mut sums = (part(processor, &ears[0], lane), part(processor, &ears[1], lane));
            let (first, second) = kick.parts();
            for [re, im, pole_re, pole_im, drive, left, right, cos, sin] in &mut vectors {
                *re = drive.fused(P::Register::splat(processor, first), *re);
                if let Some(second) = second {
                    *im = drive.fused(P::Register::splat(processor, second), *im);
                }
                (*re, *im) = turn::<P, _>(*re, *im, *pole_re, *pole_im);
                let sound = if PHASED { *cos * *re - *sin * *im } else { *re };
                sums.0 = left.fused(sound, sums.0);
                sums.1 = right.fused(sound, sums.1);
            }
            store::<P>(ears.each_mut(), lane, sums);
        }
        for (vector, index) in vectors.iter().zip(chosen) {
            let Group { re, im, .. } = &mut groups[index];
            store::<P>([re, im], lane, (vector[0], vector[1]));
        }
    }
}

/// A whole block with no force, in half the multiplications.
///
/// What the left ear hears of a partial, y, obeys a real recurrence of its own: y ← y − |p − 1|²·d,
/// then d ← |p|²·d + y. It is started afresh from the state in each block, and the state leaps the
/// block in one turn, so its rounding never adds up.
pub struct Free {
    pub phased: bool,
}

impl Path for Free {
    const IN_FLIGHT: usize = 6;

    #[inline(always)]
    fn run<P: Processor, const COUNT: usize>(
        &self,
        processor: P,
        groups: &mut [Group],
        chosen: [usize; COUNT],
        lane: usize,
        heard: &mut Ears,
    ) {
        let one = P::Register::splat(processor, 1.0);
        let (faint, tiny) =
            (P::Register::splat(processor, 1e-7), P::Register::splat(processor, 1e-30));
        let mut vectors = ArrayVec::<_, COUNT>::new();
        for index in chosen {
            let group = &mut groups[index];
            let (mut re, mut im) =
                (part(processor, &group.re, lane), part(processor, &group.im, lane));
            let leap =
                (part(processor, &group.leap.re, lane), part(processor, &group.leap.im, lane));
            let leapt = turn::<P, _>(re, im, leap.0, leap.1);
            store::<P>([&mut group.re, &mut group.im], lane, leapt);
            if self.phased {
                let (cos, sin) = (
                    part(processor, &group.phase[0], lane),
                    part(processor, &group.phase[1], lane),
                );
                (re, im) = (cos * re - sin * im, cos * im + sin * re);
            }
            let (pole_re, pole_im) =
                (part(processor, &group.poles.re, lane), part(processor, &group.poles.im, lane));
            let (left, right) =
                (part(processor, &group.left, lane), part(processor, &group.right, lane));
            // The right ear's is a multiple of the left's, which therefore may not be quite 0.
            let least = right.abs() * faint;
            let left = left.abs().max(least).copysign(left);
            let balance = right / left.abs().max(tiny).copysign(left);
            let distance = pole_re.fused(pole_re, pole_im * pole_im).max(tiny);
            let kept = (pole_re + pole_re + distance) + one;
            let d = left * (pole_im * im - pole_re * re) / distance;
            vectors.push([left * re, d, -distance, kept, balance]);
        }
        let Ok(mut vectors) = vectors.into_inner() else { return };
        if let Some(begun) = heard.begun(0..BLOCK) {
            for Sample(ears) in begun {
                recur(processor, &mut vectors, lane, ears);
            }
        } else {
            for sample in 0..BLOCK {
                recur(processor, &mut vectors, lane, heard.at(sample));
            }
        }
    }
}

/// Takes the `vectors` of a [`Free`] ring through one sample, and adds them to the `ears`.
#[inline(always)]
fn recur<P: Processor>(
    processor: P,
    vectors: &mut [[P::Register; 5]],
    lane: usize,
    ears: &mut [Lanes; 2],
) {
    let (mut left, mut right) = (part(processor, &ears[0], lane), part(processor, &ears[1], lane));
    for [y, d, pull, kept, balance] in vectors {
        *y = pull.fused(*d, *y);
        *d = kept.fused(*d, *y);
        left = left + *y;
        right = balance.fused(*y, right);
    }
    store::<P>(ears.each_mut(), lane, (left, right));
}
