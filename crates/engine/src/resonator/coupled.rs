//! The path for two bodies in contact: a step at a time, with the force fed back from their motion.
//!
//! A step is a kick and then free ringing. The kick's work is its impulse times the mean of the
//! closing speeds before and after it, so an interactor that accounts for that work exactly can
//! gain no energy, however stiff it is.

use super::{
    BLOCK, Bank, Block, Impulses, Interactor,
    flight::{self, Before, Stretch},
    side::Side,
    simd::{Widest, with_widest},
    sums::Ears,
    vector::{Processor, Vector},
};
use std::ops::Range;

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
    out: &mut Block,
) -> usize {
    let (widest, step) = (banks[0].widest, f64::from(banks[0].period) / steps as f64);
    let mut sides = banks.map(|bank| Side::new(bank, steps));
    with_widest!(widest, processor => {
        let (mut yielding, mut mobility) = (0.0, 0.0);
        for side in &sides {
            let [velocity, inverse_mass] = side.feel(processor);
            yielding += velocity;
            mobility += inverse_mass;
        }
        let can_fly = steps == 1 && flight::suits(processor, &sides);
        let ears = &mut Ears::new();
        let (sides, mobility) = (&mut sides, mobility.into());
        let (first, sample) = (span.start, span.start);
        let mut pair = Pair { sides, pushes, contact, ears, first, sample, yielding, mobility, step };
        let foreseen = &mut [0.0; BLOCK];
        while pair.sample < span.end && !interactor.is_over() {
            let foreseen = &mut foreseen[pair.sample..span.end];
            let count = if can_fly { interactor.foresee(1, step, foreseen) } else { 0 };
            if count < flight::SHORTEST || !pair.fly(widest, interactor, &foreseen[..count]) {
                pair.press(processor, interactor, steps);
            }
        }
        pair.ears.add_to(processor, span.start, out);
        pair.sample
    })
}

/// Two bodies, part of the way through a span.
struct Pair<'a, 'b> {
    sides: &'a mut [Side<'b>; 2],
    pushes: [&'a Impulses; 2],
    contact: &'a mut Impulses,
    ears: &'a mut Ears,
    /// The span's first sample, and its next.
    first: usize,
    sample: usize,
    /// As [`Interactor::impulse`] takes them.
    yielding: f32,
    mobility: f64,
    step: f64,
}

impl Pair<'_, '_> {
    /// Plays one sample in so many `steps`.
    #[inline(always)]
    fn press<P: Processor>(
        &mut self,
        processor: P,
        interactor: &mut impl Interactor,
        steps: usize,
    ) {
        let share = 1.0 / steps as f32;
        for _ in 0..steps {
            let impulse = interactor.impulse(self.yielding.into(), self.mobility, self.step) as f32;
            self.contact[self.sample] += impulse;
            let mut velocity = P::Whole::splat(processor, 0.0);
            for (side, pushes) in self.sides.iter_mut().zip(self.pushes) {
                side.step(processor, impulse + pushes[self.sample] * share, &mut velocity);
            }
            self.yielding = velocity.total();
        }
        let mut heard = [P::Whole::splat(processor, 0.0); 2];
        for side in self.sides.iter() {
            side.sound(processor, &mut heard);
        }
        let [left, right] = self.ears.at(self.sample - self.first);
        heard[0].store(left, 0);
        heard[1].store(right, 0);
        self.sample += 1;
    }

    /// Plays the `impulses` that were foreseen, as far as they come true, and says whether they all did.
    #[inline(always)]
    fn fly(&mut self, widest: Widest, interactor: &mut impl Interactor, impulses: &[f32]) -> bool {
        let mut yieldings = [0.0; 1 + BLOCK];
        let mut before = Before::new();
        before.note(self.sides);
        let [now, after @ ..] = &mut yieldings;
        *now = self.yielding;
        let pushes = self.pushes.map(|pushes| &pushes[self.sample..]);
        let stretch = Stretch { impulses, pushes, first: self.sample - self.first };
        flight::drive(widest, self.sides, &stretch, self.ears, after);
        let flown = interactor.fly(1, &yieldings[..impulses.len()], self.mobility, self.step);
        if flown < impulses.len() {
            before.put_back(self.sides);
            let stretch = Stretch { impulses: &impulses[..flown], ..stretch };
            flight::drive(widest, self.sides, &stretch, self.ears, &mut [0.0; BLOCK]);
        }
        for (sum, impulse) in self.contact[self.sample..].iter_mut().zip(&impulses[..flown]) {
            *sum += impulse;
        }
        (self.yielding, self.sample) = (yieldings[flown], self.sample + flown);
        flown == impulses.len()
    }
}
