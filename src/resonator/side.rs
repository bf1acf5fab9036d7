//! One of the two bodies in a contact, and its single steps.

use super::{
    Bank,
    group::{Group, load},
    ring::turn,
    simd::{fused, fuses},
};
use fearless_simd::{f32x16, prelude::*};

pub struct Side<'a> {
    pub groups: &'a mut [Group],
    pub drive: f32,
    pub sense: f32,
    pub phased: bool,
    exact: bool,
}

impl<'a> Side<'a> {
    /// Readies the `bank` for a contact of so many `steps` a sample.
    pub fn new(bank: &'a mut Bank, steps: usize) -> Self {
        let count = bank.prepare_contact(steps);
        Self {
            groups: &mut bank.groups[..count],
            drive: bank.drive,
            sense: bank.sense,
            phased: bank.phased,
            exact: bank.exact,
        }
    }

    /// The surface's velocity at the contact, and the inverse of the mass that a kick meets there.
    #[inline(always)]
    pub fn feel<S: Simd>(&self, simd: S) -> [f32; 2] {
        let [mut velocity, mut mobility] = [f32x16::splat(simd, 0.0); 2];
        for group in self.groups.iter() {
            let sense = load(simd, &group.sense);
            velocity = sense.mul_add_precise(load(simd, &group.re), velocity);
            mobility = sense.mul_add_precise(load(simd, &group.drive), mobility);
        }
        [self.sense * velocity.reduce_sum(), self.sense * self.drive * mobility.reduce_sum()]
    }

    /// Takes a step, and adds the new velocity at the contact to `yielding`.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S, impulse: f32, yielding: &mut f32x16<S>) {
        // Each of these is compiled into a loop of its own, without what it does not need.
        match const { !fuses::<S>() } && self.exact {
            _ if self.groups.is_empty() => {}
            true => self.step_as::<S, true>(simd, Some(impulse), yielding),
            false if impulse == 0.0 => self.step_as::<S, false>(simd, None, yielding),
            false => self.step_as::<S, false>(simd, Some(impulse), yielding),
        }
    }

    #[inline(always)]
    fn step_as<S: Simd, const EXACT: bool>(
        &mut self,
        simd: S,
        impulse: Option<f32>,
        yielding: &mut f32x16<S>,
    ) {
        let kick = f32x16::splat(simd, impulse.unwrap_or(0.0) * self.drive);
        let mut velocity = f32x16::splat(simd, 0.0);
        for group in self.groups.iter_mut() {
            let re = load(simd, &group.re);
            let (re, im) = turn::<EXACT, S, _>(
                if impulse.is_some() {
                    fused::<EXACT, S, _>(kick, load(simd, &group.drive), re)
                } else {
                    re
                },
                load(simd, &group.im),
                load(simd, &group.fine_poles.re),
                load(simd, &group.fine_poles.im),
            );
            re.store_array(&mut group.re);
            im.store_array(&mut group.im);
            velocity = fused::<EXACT, S, _>(re, load(simd, &group.sense), velocity);
        }
        *yielding = fused::<EXACT, S, _>(velocity, f32x16::splat(simd, self.sense), *yielding);
    }

    /// Adds its sound to what each of the `ears` hears. The contact need not wait for this.
    #[inline(always)]
    pub fn sound<S: Simd>(&self, simd: S, ears: &mut [f32x16<S>; 2]) {
        match (const { !fuses::<S>() } && self.exact, self.phased) {
            (true, phased) => self.sound_as::<S, true>(simd, phased, ears),
            (false, true) => self.sound_as::<S, false>(simd, true, ears),
            (false, false) => self.sound_as::<S, false>(simd, false, ears),
        }
    }

    #[inline(always)]
    fn sound_as<S: Simd, const EXACT: bool>(
        &self,
        simd: S,
        phased: bool,
        [left, right]: &mut [f32x16<S>; 2],
    ) {
        for group in self.groups.iter() {
            let mut sound = load(simd, &group.re);
            if phased {
                sound = sound * load(simd, &group.phase[0])
                    - load(simd, &group.im) * load(simd, &group.phase[1]);
            }
            *left = fused::<EXACT, S, _>(sound, load(simd, &group.left), *left);
            *right = fused::<EXACT, S, _>(sound, load(simd, &group.right), *right);
        }
    }
}
