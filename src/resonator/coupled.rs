//! The path for two bodies in contact: a step at a time, with the force fed back from their motion.
//!
//! A step is a kick and then free ringing. The kick's work is its impulse times the mean of the
//! closing speeds before and after it, so an interactor that accounts for that work exactly can
//! gain no energy, however stiff it is.

use super::{
    Bank, Frame, Impulses,
    ears::Ears,
    group::{Group, load},
    ring::turn,
    simd::{fused, fuses},
};
use fearless_simd::{dispatch, f32x16, prelude::*};
use std::ops::Range;

/// Whatever joins two bodies at a point.
pub trait Interactor {
    /// The impulse in N·s that pushes both bodies over the next `step` seconds. Their surfaces
    /// are giving way at `yielding` m/s between them, and each N·s adds `mobility` m/s to that.
    fn impulse(&mut self, yielding: f64, mobility: f64, step: f64) -> f64;

    /// Whether it needs no more steps of this length.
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
            exact: bank.exact,
        }
    });
    dispatch!(level, simd => {
        let (mut yielding, mut mobility) = (0.0, 0.0);
        for side in &sides {
            let [velocity, inverse_mass] = side.feel(simd);
            yielding += velocity;
            mobility += inverse_mass;
        }
        let (mut ears, mut sample) = (Ears::new(), span.start);
        while sample < span.end && !interactor.is_over() {
            let mut sums = [f32x16::splat(simd, 0.0); 3];
            for left in (0..steps).rev() {
                let impulse = interactor.impulse(yielding.into(), mobility.into(), step) as f32;
                contact[sample] += impulse;
                sums = [f32x16::splat(simd, 0.0); 3];
                for (side, push) in sides.iter_mut().zip(pushes) {
                    side.step(simd, impulse + push[sample] * share, left == 0, &mut sums);
                }
                yielding = sums[0].reduce_sum();
            }
            let [left, right] = ears.at(sample - span.start);
            sums[1].store_array(left);
            sums[2].store_array(right);
            sample += 1;
        }
        ears.add_to(simd, span.start, out);
        sample
    })
}

struct Side<'a> {
    groups: &'a mut [Group],
    drive: f32,
    sense: f32,
    phased: bool,
    exact: bool,
}

impl Side<'_> {
    /// The surface's velocity at the contact, and the inverse of the mass that a kick meets there.
    #[inline(always)]
    fn feel<S: Simd>(&self, simd: S) -> [f32; 2] {
        let [mut velocity, mut mobility] = [f32x16::splat(simd, 0.0); 2];
        for group in self.groups.iter() {
            let sense = load(simd, &group.sense);
            velocity = sense.mul_add_precise(load(simd, &group.re), velocity);
            mobility = sense.mul_add_precise(load(simd, &group.drive), mobility);
        }
        [self.sense * velocity.reduce_sum(), self.sense * self.drive * mobility.reduce_sum()]
    }

    /// Adds the new velocity at the contact to `sums`, and if the step is `heard`, the sound at each ear.
    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S, impulse: f32, heard: bool, sums: &mut [f32x16<S>; 3]) {
        match (const { !fuses::<S>() } && self.exact, self.phased) {
            _ if self.groups.is_empty() => {}
            (true, phased) => self.step_as::<S, true>(simd, impulse, [true, heard, phased], sums),
            // Each of these is compiled into a loop of its own, without what it does not need.
            _ if !heard && impulse == 0.0 => {
                self.step_as::<S, false>(simd, impulse, [false; 3], sums)
            }
            _ if !heard => self.step_as::<S, false>(simd, impulse, [true, false, false], sums),
            (_, false) => self.step_as::<S, false>(simd, impulse, [true, true, false], sums),
            (_, true) => self.step_as::<S, false>(simd, impulse, [true; 3], sums),
        }
    }

    #[inline(always)]
    fn step_as<S: Simd, const EXACT: bool>(
        &mut self,
        simd: S,
        impulse: f32,
        [kicked, heard, phased]: [bool; 3],
        sums: &mut [f32x16<S>; 3],
    ) {
        let kick = f32x16::splat(simd, impulse * self.drive);
        let [_, mut left, mut right] = *sums;
        let mut velocity = f32x16::splat(simd, 0.0);
        for group in self.groups.iter_mut() {
            let re = load(simd, &group.re);
            let (re, im) = turn::<EXACT, S, _>(
                if kicked { fused::<EXACT, S, _>(kick, load(simd, &group.drive), re) } else { re },
                load(simd, &group.im),
                load(simd, &group.fine_poles.re),
                load(simd, &group.fine_poles.im),
            );
            re.store_array(&mut group.re);
            im.store_array(&mut group.im);
            velocity = fused::<EXACT, S, _>(re, load(simd, &group.sense), velocity);
            if !heard {
                continue;
            }
            let sound = if phased {
                re * load(simd, &group.phase[0]) - im * load(simd, &group.phase[1])
            } else {
                re
            };
            left = fused::<EXACT, S, _>(sound, load(simd, &group.left), left);
            right = fused::<EXACT, S, _>(sound, load(simd, &group.right), right);
        }
        let sense = f32x16::splat(simd, self.sense);
        *sums = [fused::<EXACT, S, _>(velocity, sense, sums[0]), left, right];
    }
}
