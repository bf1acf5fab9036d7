//! The path for two bodies in contact: a step at a time, with the force fed back from their motion.
//!
//! A step is a kick and then free ringing. The kick's work is its impulse times the mean of the
//! closing speeds before and after it, so an interactor that accounts for that work exactly can
//! gain no energy, however stiff it is.

use super::{Bank, Frame, Impulses, group::Group, ring::turn};
use fearless_simd::{dispatch, f32x16, prelude::*};
use std::ops::Range;

/// Whatever joins two bodies at a point.
pub trait Interactor {
    /// The impulse in N·s that pushes both bodies over the next `step` seconds. Their surfaces
    /// are giving way at `yielding` m/s between them, and each N·s adds `mobility` m/s to that.
    fn impulse(&mut self, yielding: f64, mobility: f64, step: f64) -> f64;

    /// Whether the bodies have parted for good.
    fn is_over(&self) -> bool {
        false
    }
}

/// An interactor that takes several steps for each of the bodies'. They meet it as the free masses
/// that a kick meets, so it still gains no energy, and a step of its own costs far less than theirs.
pub struct Finer<'a, I> {
    pub interactor: &'a mut I,
    pub steps: usize,
}

impl<I: Interactor> Interactor for Finer<'_, I> {
    #[inline(always)]
    fn impulse(&mut self, yielding: f64, mobility: f64, step: f64) -> f64 {
        let (step, mut given) = (step / self.steps as f64, 0.0);
        for _ in 0..self.steps {
            given += self.interactor.impulse(yielding + mobility * given, mobility, step);
        }
        given
    }
}

/// Joins two banks over `span`, in `steps` steps a sample so that a contact shorter than a sample
/// keeps its shape. `pushes` are forces on each from elsewhere, and the contact's own is added to
/// `contact`. Gives the sample at which it stopped: before the end if the interactor is over.
pub fn couple(
    banks: [&mut Bank; 2],
    interactor: &mut impl Interactor,
    steps: usize,
    span: Range<usize>,
    pushes: [&Impulses; 2],
    contact: &mut Impulses,
    out: &mut Frame,
) -> usize {
    let (level, step) = (banks[0].level, f64::from(banks[0].period) / steps as f64);
    let share = 1.0 / steps as f32;
    let mut sides = banks.map(|bank| {
        let count = bank.prepare_contact(steps);
        Side {
            groups: &mut bank.groups[..count],
            drive: bank.drive,
            sense: bank.sense,
            phased: bank.phased,
        }
    });
    dispatch!(level, simd => {
        let (mut yielding, mut mobility) = (0.0, 0.0);
        for side in &sides {
            let [velocity, inverse_mass] = side.feel(simd);
            yielding += velocity;
            mobility += inverse_mass;
        }
        for sample in span.clone() {
            if interactor.is_over() {
                return sample;
            }
            let mut sums = [f32x16::splat(simd, 0.0); 3];
            for _ in 0..steps {
                let impulse = interactor.impulse(yielding.into(), mobility.into(), step) as f32;
                contact[sample] += impulse;
                sums = [f32x16::splat(simd, 0.0); 3];
                for (side, push) in sides.iter_mut().zip(pushes) {
                    side.step(simd, impulse + push[sample] * share, &mut sums);
                }
                yielding = sums[0].reduce_sum();
            }
            out.left[sample] += sums[1].reduce_sum();
            out.right[sample] += sums[2].reduce_sum();
        }
        span.end
    })
}

struct Side<'a> {
    groups: &'a mut [Group],
    drive: f32,
    sense: f32,
    phased: bool,
}

impl Side<'_> {
    /// The surface's velocity at the contact, and the inverse of the mass that a kick meets there.
    #[inline(always)]
    fn feel<S: Simd>(&self, simd: S) -> [f32; 2] {
        let [mut velocity, mut mobility] = [f32x16::splat(simd, 0.0); 2];
        for group in self.groups.iter() {
            let sense = f32x16::load_array_ref(simd, &group.sense);
            velocity = sense.mul_add(f32x16::load_array_ref(simd, &group.re), velocity);
            mobility = sense.mul_add(f32x16::load_array_ref(simd, &group.drive), mobility);
        }
        [self.sense * velocity.reduce_sum(), self.sense * self.drive * mobility.reduce_sum()]
    }

    /// Adds the new velocity at the contact, and the sound at each ear, to `sums`.
    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S, impulse: f32, sums: &mut [f32x16<S>; 3]) {
        let kick = f32x16::splat(simd, impulse * self.drive);
        let [_, mut left, mut right] = *sums;
        let mut velocity = f32x16::splat(simd, 0.0);
        for group in self.groups.iter_mut() {
            let (re, im) = turn(
                kick.mul_add(
                    f32x16::load_array_ref(simd, &group.drive),
                    f32x16::load_array_ref(simd, &group.re),
                ),
                f32x16::load_array_ref(simd, &group.im),
                f32x16::load_array_ref(simd, &group.fine_poles.re),
                f32x16::load_array_ref(simd, &group.fine_poles.im),
            );
            re.store_array(&mut group.re);
            im.store_array(&mut group.im);
            velocity = re.mul_add(f32x16::load_array_ref(simd, &group.sense), velocity);
            let heard = if self.phased {
                re * f32x16::load_array_ref(simd, &group.phase[0])
                    - im * f32x16::load_array_ref(simd, &group.phase[1])
            } else {
                re
            };
            left = heard.mul_add(f32x16::load_array_ref(simd, &group.left), left);
            right = heard.mul_add(f32x16::load_array_ref(simd, &group.right), right);
        }
        *sums = [velocity.mul_add(self.sense, sums[0]), left, right];
    }
}
