//! One of the two bodies in a contact, and its single steps.

use super::{
    Bank,
    group::Group,
    vector::{Processor, Vector, turn, whole},
};

pub struct Side<'a> {
    pub groups: &'a mut [Group],
    pub drive: f32,
    pub sense: f32,
    pub phased: bool,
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
        }
    }

    /// The surface's velocity at the contact, and the inverse of the mass that a kick meets there.
    #[inline(always)]
    pub fn feel<P: Processor>(&self, processor: P) -> [f32; 2] {
        let [mut velocity, mut mobility] = [P::Whole::splat(processor, 0.0); 2];
        for group in self.groups.iter() {
            let sense = whole(processor, &group.sense);
            velocity = sense.fused(whole(processor, &group.re), velocity);
            mobility = sense.fused(whole(processor, &group.drive), mobility);
        }
        [self.sense * velocity.total(), self.sense * self.drive * mobility.total()]
    }

    /// Takes a step, and adds the new velocity at the contact to `yielding`.
    #[inline(always)]
    pub fn step<P: Processor>(&mut self, processor: P, impulse: f32, yielding: &mut P::Whole) {
        // Each of these is compiled into a loop of its own, without what it does not need.
        match impulse {
            _ if self.groups.is_empty() => {}
            0.0 => self.step_as(processor, None, yielding),
            _ => self.step_as(processor, Some(impulse), yielding),
        }
    }

    #[inline(always)]
    fn step_as<P: Processor>(
        &mut self,
        processor: P,
        impulse: Option<f32>,
        yielding: &mut P::Whole,
    ) {
        let kick = P::Whole::splat(processor, impulse.unwrap_or(0.0) * self.drive);
        let mut velocity = P::Whole::splat(processor, 0.0);
        for group in self.groups.iter_mut() {
            let re = whole(processor, &group.re);
            let (re, im) = turn::<P, _>(
                if impulse.is_some() { kick.fused(whole(processor, &group.drive), re) } else { re },
                whole(processor, &group.im),
                whole(processor, &group.fine_poles.re),
                whole(processor, &group.fine_poles.im),
            );
            re.store(&mut group.re, 0);
            im.store(&mut group.im, 0);
            velocity = re.fused(whole(processor, &group.sense), velocity);
        }
        *yielding = velocity.fused(P::Whole::splat(processor, self.sense), *yielding);
    }

    /// Adds its sound to what each of the `ears` hears. The contact need not wait for this.
    #[inline(always)]
    pub fn sound<P: Processor>(&self, processor: P, ears: &mut [P::Whole; 2]) {
        match self.phased {
            true => self.sound_as(processor, true, ears),
            false => self.sound_as(processor, false, ears),
        }
    }

    #[inline(always)]
    fn sound_as<P: Processor>(
        &self,
        processor: P,
        phased: bool,
        [left, right]: &mut [P::Whole; 2],
    ) {
        for group in self.groups.iter() {
            let mut sound = whole(processor, &group.re);
            if phased {
                sound = sound * whole(processor, &group.phase[0])
                    - whole(processor, &group.im) * whole(processor, &group.phase[1]);
            }
            *left = sound.fused(whole(processor, &group.left), *left);
            *right = sound.fused(whole(processor, &group.right), *right);
        }
    }
}
