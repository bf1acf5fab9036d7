//! The path for a contact whose next impulses can be foreseen, as those of a ball in the air can.
//!
//! The partials run through the whole stretch with their state in registers, and the impulses are checked
//! afterwards. The arithmetic is that of single steps, so the samples are the same to the last bit.

use super::{
    BLOCK, Impulses,
    group::{Group, LANES, Lanes},
    ring::{part, store},
    side::Side,
    simd::{Widest, with_widest},
    sums::{Ears, Sample, Sums},
    vector::{Processor, Vector, turn},
};
use crate::body::MOST_PARTIALS;
use arrayvec::ArrayVec;

/// A shorter stretch is taken sooner in single steps.
pub const SHORTEST: usize = 4;

/// Each step of a partial waits on the last, so this many independent vectors keep the multipliers busy.
const ABREAST: usize = 4;

/// Room for the largest body, and for a striker.
const MOST_GROUPS: usize = MOST_PARTIALS.div_ceil(LANES) + STRIKER_GROUPS;
const STRIKER_GROUPS: usize = 16;

/// Whether these sides can take a flight, and would gain by it. It takes a partial to fill in the ears.
#[inline(always)]
pub fn suits<P: Processor>(_: P, [one, other]: &[Side; 2]) -> bool {
    P::FUSES && (1..=MOST_GROUPS).contains(&(one.groups.len() + other.groups.len()))
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Aligned(Lanes);

/// Where the partials were before a stretch that may have to be taken back.
pub struct Before(ArrayVec<Aligned, { 2 * MOST_GROUPS }>);

impl Before {
    #[inline(always)]
    pub fn new() -> Self {
        Self(ArrayVec::new())
    }

    #[inline(always)]
    pub fn note(&mut self, sides: &[Side; 2]) {
        for side in sides {
            for group in side.groups.iter() {
                self.0.push(Aligned(group.re));
                self.0.push(Aligned(group.im));
            }
        }
    }

    pub fn put_back(&self, sides: &mut [Side; 2]) {
        let groups = sides.iter_mut().flat_map(|side| side.groups.iter_mut());
        for (group, [Aligned(re), Aligned(im)]) in groups.zip(self.0.as_chunks().0) {
            (group.re, group.im) = (*re, *im);
        }
    }
}

#[derive(Clone, Copy)]
pub struct Stretch<'a> {
    /// The contact's, and those on each side from elsewhere.
    pub impulses: &'a [f32],
    pub pushes: [&'a [f32]; 2],
    /// The sample of the span at which it begins.
    pub first: usize,
}

/// Moves the sides through a `stretch`, and writes how their surfaces are `yielding` after each sample.
/// What is heard replaces all that the `ears` hold from there on.
#[inline(never)]
pub fn drive(
    widest: Widest,
    sides: &mut [Side; 2],
    stretch: &Stretch,
    ears: &mut Ears,
    yielding: &mut Impulses,
) {
    ears.cut(stretch.first);
    with_widest!(widest, processor => drive_both(processor, sides, stretch, ears, yielding));
}

#[inline(always)]
fn drive_both<P: Processor>(
    processor: P,
    sides: &mut [Side; 2],
    stretch: &Stretch,
    ears: &mut Ears,
    yielding: &mut Impulses,
) {
    if !P::FUSES {
        return;
    }
    let mut one = Sums::new();
    let mut other = Sums::new();
    for ((side, pushes), felt) in sides.iter_mut().zip(&stretch.pushes).zip([&mut one, &mut other])
    {
        if side.groups.is_empty() {
            continue;
        }
        let mut kicks = [0.0; BLOCK];
        for ((kick, impulse), push) in kicks.iter_mut().zip(stretch.impulses).zip(*pushes) {
            *kick = (impulse + push) * side.drive;
        }
        let (kicks, first) = (&kicks[..stretch.impulses.len()], stretch.first);
        let mut pass = Pass { kicks, felt, ears, first };
        match side.phased {
            true => pass.take::<P, true>(processor, side.groups),
            false => pass.take::<P, false>(processor, side.groups),
        }
    }
    let mut gain = sides[0].sense;
    if !other.is_empty() {
        one.mix(processor, &other, [std::mem::replace(&mut gain, 1.0), sides[1].sense]);
    }
    one.total(processor, 0, gain, yielding);
}

/// The `kicks` that one side's partials pass through. Their velocity is added to what is `felt`, and their sound
/// to the `ears` from the sample `first` on.
struct Pass<'a> {
    kicks: &'a [f32],
    felt: &'a mut Sums<1>,
    ears: &'a mut Ears,
    first: usize,
}

impl Pass<'_> {
    #[inline(always)]
    fn take<P: Processor, const PHASED: bool>(&mut self, processor: P, groups: &mut [Group]) {
        let mut begins = self.ears.len() == self.first;
        for groups in groups.chunks_mut(ABREAST) {
            for lane in (0..LANES).step_by(P::Register::LEN) {
                match std::mem::take(&mut begins) {
                    true => self.abreast::<P, PHASED, true>(processor, groups, 0),
                    false => self.abreast::<P, PHASED, false>(processor, groups, lane),
                }
            }
        }
    }

    /// Moves the vectors that begin at this `lane`. Whichever `BEGINS` the sums has nothing to add to.
    #[inline(always)]
    fn abreast<P: Processor, const PHASED: bool, const BEGINS: bool>(
        &mut self,
        processor: P,
        groups: &mut [Group],
        lane: usize,
    ) {
        let Self { kicks, ref mut felt, ref mut ears, first } = *self;
        let sums =
            (!BEGINS).then(|| (felt.over(0..kicks.len()), ears.over(first..first + kicks.len())));
        let mut vectors = [[P::Register::splat(processor, 0.0); 10]; ABREAST];
        for (index, vector) in vectors.iter_mut().enumerate() {
            let Some(group) = groups.get(index) else { continue };
            let Group { re, im, fine_poles, drive, sense, left, right, phase: [cos, sin], .. } =
                group;
            let all = [re, im, &fine_poles.re, &fine_poles.im, drive, sense, left, right, cos, sin];
            for (own, lanes) in vector.iter_mut().zip(all) {
                *own = part(processor, lanes, lane);
            }
        }
        if let Some((felt, ears)) = sums {
            for ((&kick, Sample(felt)), Sample(ears)) in kicks.iter().zip(felt).zip(ears) {
                step::<P, PHASED>(processor, &mut vectors, lane, kick, felt, ears);
            }
        } else {
            for &kick in kicks {
                let (mut velocity, mut sound) = (Sample::NOTHING, Sample::NOTHING);
                step::<P, PHASED>(
                    processor,
                    &mut vectors,
                    lane,
                    kick,
                    &mut velocity.0,
                    &mut sound.0,
                );
                felt.push(velocity);
                ears.push(sound);
            }
        }
        for (index, vector) in vectors.iter().enumerate() {
            if let Some(Group { re, im, .. }) = groups.get_mut(index) {
                store::<P>([re, im], lane, (vector[0], vector[1]));
            }
        }
    }
}

/// Takes those `vectors` through one sample.
#[inline(always)]
fn step<P: Processor, const PHASED: bool>(
    processor: P,
    vectors: &mut [[P::Register; 10]; ABREAST],
    lane: usize,
    kick: f32,
    [felt]: &mut [Lanes; 1],
    ears: &mut [Lanes; 2],
) {
    let (kick, mut velocity) = (P::Register::splat(processor, kick), part(processor, felt, lane));
    let mut sums = (part(processor, &ears[0], lane), part(processor, &ears[1], lane));
    for [re, im, pole_re, pole_im, drive, sense, left, right, cos, sin] in vectors {
        (*re, *im) = turn::<P, _>(kick.fused(*drive, *re), *im, *pole_re, *pole_im);
        velocity = re.fused(*sense, velocity);
        let sound = if PHASED { *re * *cos - *im * *sin } else { *re };
        sums = (sound.fused(*left, sums.0), sound.fused(*right, sums.1));
    }
    velocity.store(felt, lane);
    store::<P>(ears.each_mut(), lane, sums);
}
