//! The partials of one body in one voice.

use super::{
    BLOCK, Block, Impulses, Tuning,
    block::pushes,
    group::{Group, LANES},
    ring::{Driven, Free, Kick, ring},
    simd::{Widest, with_widest},
    vector::Processor,
};
use crate::{
    body::{Partial, Place},
    random::Random,
};
use fearless_simd::{Level, Simd, dispatch};
use std::ops::Range;

/// The least time in seconds between moves of the wandering partials.
const WANDER_STEP: f32 = 0.0013;

pub struct Bank {
    /// Never grows past the room reserved for it.
    pub(super) groups: Vec<Group>,
    pub(super) level: Level,
    pub(super) widest: Widest,
    /// Seconds a sample.
    pub(super) period: f32,
    /// The change of state for 1 N·s, and the velocity in m/s for a state of 1.
    pub(super) drive: f32,
    pub(super) sense: f32,
    /// Whether any partial has a phase, which costs a little more to hear.
    pub(super) phased: bool,
    /// Whether any group is awake.
    pub(super) stirred: bool,
    /// Whether any partial is below the ceiling.
    can_sound: bool,
    /// Whether any partial wanders.
    wanders: bool,
    /// The steps a sample that the fine poles hold for, and up to which group.
    fine: (usize, usize),
    partials: usize,
    tuning: Tuning,
    wander: Random,
    since_wander: f32,
}

impl Bank {
    pub fn new(capacity: usize, rate: f32, level: Level) -> Self {
        Self {
            groups: Vec::with_capacity(capacity.div_ceil(LANES)),
            level,
            widest: Widest::from(level),
            period: 1.0 / rate,
            drive: 0.0,
            sense: 0.0,
            phased: false,
            stirred: false,
            can_sound: false,
            wanders: false,
            fine: (0, 0),
            partials: 0,
            tuning: Tuning::default(),
            wander: Random::keyed(0),
            since_wander: 0.0,
        }
    }

    /// Empties the bank. `wander` moves the dense response of whatever comes next.
    pub fn clear(&mut self, wander: Random) {
        self.groups.clear();
        (self.phased, self.stirred, self.can_sound, self.wanders) = (false, false, false, false);
        (self.partials, self.tuning, self.wander, self.since_wander) =
            (0, Tuning::default(), wander, 0.0);
    }

    /// Empties the bank, and takes up as many `partials` as fit, at a setting of Asymmetry. They sound once it
    /// has been tuned.
    pub fn load(&mut self, wander: Random, partials: &[Partial], asymmetry: f32) {
        self.clear(wander);
        let partials = &partials[self.reserve(partials.len())];
        dispatch!(self.level, _simd => for (group, own) in self.groups.iter_mut().zip(partials.chunks(LANES)) {
            group.set_all(own, asymmetry);
        });
        self.phased = partials.iter().any(|partial| partial.phase.is_some());
        self.wanders = self.groups.iter().any(|group| group.wanders);
    }

    /// Adds as many of these silent partials as there is room for, and gives their indices.
    /// They sound once the bank has been tuned.
    pub fn extend(&mut self, partials: impl Iterator<Item = Partial>) -> Range<usize> {
        let first = self.partials;
        for partial in partials.take(self.room()) {
            if self.partials.is_multiple_of(LANES) {
                self.groups.resize_with(self.groups.len() + 1, || Group::EMPTY);
            }
            self.set(self.partials, partial);
            self.partials += 1;
        }
        self.tuning = Tuning::default();
        first..self.partials
    }

    /// Sets aside room for as many as fit of `count` partials, which are silent until they are filled.
    pub fn reserve(&mut self, count: usize) -> Range<usize> {
        let first = self.partials;
        self.partials += count.min(self.room());
        self.groups.resize_with(self.partials.div_ceil(LANES), || Group::EMPTY);
        first..self.partials
    }

    /// Puts `partials` in the room that was set aside from `first` on, tuned as the rest are.
    pub fn fill(&mut self, first: usize, partials: impl Iterator<Item = Partial>) {
        let mut end = first;
        for partial in partials.take(self.partials.saturating_sub(first)) {
            self.set(end, partial);
            end += 1;
        }
        let changed = self.groups.iter_mut().take(end.div_ceil(LANES)).skip(first / LANES);
        dispatch!(self.level, simd => for group in changed {
            group.tune(simd, &self.tuning, self.period);
            self.can_sound |= group.sounding > 0;
        });
        self.fine.1 = 0;
    }

    #[inline(always)]
    pub(super) fn set(&mut self, index: usize, partial: Partial) {
        self.groups[index / LANES].set(index % LANES, partial);
        self.phased |= partial.phase.is_some();
        self.wanders |= partial.wander != 0.0;
    }

    /// Gives the one at this `index` the frequency and the loss of `partial`, from when the bank is next tuned.
    pub fn amend(&mut self, index: usize, partial: Partial) {
        let Some(group) = self.groups.get_mut(index / LANES) else { return };
        let (hz, loss) = (&mut group.hz[index % LANES], &mut group.loss[index % LANES]);
        if (*hz, *loss) != (partial.hz, partial.loss) {
            (*hz, *loss, self.tuning) = (partial.hz, partial.loss, Tuning::default());
        }
    }

    /// Has the system give it all of its memory now, and not on the audio thread.
    pub fn claim_memory(&mut self) {
        let used = self.groups.len();
        self.groups.resize_with(self.groups.capacity(), || Group::EMPTY);
        std::hint::black_box(&mut self.groups).truncate(used);
    }

    pub(super) fn len(&self) -> usize {
        self.partials
    }

    pub(super) fn tuning(&self) -> Tuning {
        self.tuning
    }

    /// How loud each partial is now.
    pub fn amplitudes(&self) -> impl Iterator<Item = f32> {
        let amplitude = |group: &Group, lane: usize| {
            0.5 * (group.left[lane] + group.right[lane]).abs()
                * (group.re[lane].powi(2) + group.im[lane].powi(2)).sqrt()
        };
        self.groups.iter().flat_map(move |group| (0..LANES).map(move |lane| amplitude(group, lane)))
    }

    /// The mean square that it rings at now.
    pub fn power(&self) -> f32 {
        let mut sums = [0.0; LANES];
        for Group { re, im, left, right, .. } in self.groups.iter().filter(|group| group.awake) {
            for lane in 0..LANES {
                sums[lane] += (re[lane].powi(2) + im[lane].powi(2))
                    * (left[lane].powi(2) + right[lane].powi(2));
            }
        }
        0.25 * sums.iter().sum::<f32>()
    }

    /// How many more partials fit.
    pub fn room(&self) -> usize {
        self.groups.capacity() * LANES - self.partials
    }

    pub fn tune(&mut self, tuning: Tuning) {
        if tuning != self.tuning {
            self.tuning = tuning;
            (self.fine.1, self.can_sound) = (0, false);
            dispatch!(self.level, simd => for group in self.groups.iter_mut().filter(|group| group.is_used) {
                group.tune(simd, &tuning, self.period);
                self.can_sound |= group.sounding > 0;
            });
        }
    }

    /// Sets the body's mass in kg, and the `gain` at which forces from now on will be heard. What
    /// already rings keeps its level.
    pub fn weigh(&mut self, mass: f32, gain: f32) {
        self.drive = gain / mass.sqrt();
        self.sense = 1.0 / (gain * mass.sqrt());
    }

    /// Moves the point of contact.
    pub fn touch(&mut self, place: Place) {
        let ((from, from_rest), (to, to_rest)) = (place.from.as_chunks(), place.to.as_chunks());
        let padded = |rest: &[f32]| std::array::from_fn(|lane| *rest.get(lane).unwrap_or(&0.0));
        with_widest!(self.widest, processor => {
            for (group, (from, to)) in self.groups.iter_mut().zip(from.iter().zip(to)) {
                group.touch(processor, from, to, place.part);
            }
            if let Some(last) = self.groups.get_mut(from.len()) {
                last.touch(processor, &padded(from_rest), &padded(to_rest), place.part);
            }
        });
    }

    /// Adds the samples `span` of a block to `out`, under a force that the body does not push back on.
    pub fn ring(&mut self, span: Range<usize>, impulses: &Impulses, out: &mut Block) {
        if self.groups.is_empty() {
            return;
        } else if pushes(&impulses[span.clone()]) {
            self.wake();
        } else if span.len() == BLOCK {
            return self.ring_free(out);
        } else if !self.is_ringing() || span.is_empty() {
            return;
        }
        self.kick(span, &impulses.map(|impulse| impulse * self.drive), out);
    }

    /// As [`ring`](Self::ring), under two forces that act a quarter of a turn apart. The samples are the
    /// same however a block is divided into spans.
    pub fn shake(&mut self, span: Range<usize>, impulses: &[Impulses; 2], out: &mut Block) {
        let kicks =
            std::array::from_fn(|index| [0, 1].map(|part| impulses[part][index] * self.drive));
        if kicks[span.clone()].iter().any(|&kick| kick != [0.0; 2]) {
            self.wake();
        }
        self.kick(span, &kicks, out);
    }

    fn kick<K: Kick>(&mut self, span: Range<usize>, kicks: &[K; BLOCK], out: &mut Block) {
        let (kicks, groups) = (&kicks[span.clone()], &mut self.groups);
        with_widest!(self.widest, processor => match self.phased {
            true => ring(processor, Driven::<true, K>(kicks), groups, span.start, out),
            false => ring(processor, Driven::<false, K>(kicks), groups, span.start, out),
        });
    }

    /// Adds a whole block to `out`, with no force.
    pub fn ring_free(&mut self, out: &mut Block) {
        if !self.is_ringing() {
            return;
        }
        let groups = &mut self.groups;
        with_widest!(self.widest, processor => {
            for group in groups.iter_mut().filter(|group| group.awake) {
                group.prepare_leap(processor.simd());
            }
            ring(processor, Free { phased: self.phased }, groups, 0, out);
        });
    }

    /// Sets a few partials ringing from sample `from` of a block that has already been rung.
    /// `amplitude` is asked once for each, in order, with its frequency in Hz.
    pub fn tap(
        &mut self,
        partials: Range<usize>,
        from: usize,
        mut amplitude: impl FnMut(f32) -> f32,
        out: &mut Block,
    ) {
        let (mut next, end) = (partials.start, partials.end.min(self.groups.len() * LANES));
        while next < end {
            let (group, mut starts) = (&mut self.groups[next / LANES], [0.0; LANES]);
            let lanes = next % LANES..(next % LANES + end - next).min(LANES);
            next += lanes.len();
            for lane in lanes {
                let start = amplitude(group.hz[lane] * self.tuning.transpose);
                if group.is_in_range(lane) {
                    (starts[lane], group.awake, self.stirred) = (start, true, true);
                }
            }
            dispatch!(self.level, simd => group.tap(simd, &starts, from, out));
        }
    }

    /// Ends a block: what has died away sleeps, and the dense response moves on.
    pub fn settle(&mut self) {
        self.since_wander += BLOCK as f32 * self.period;
        let elapsed =
            (self.since_wander >= WANDER_STEP).then(|| std::mem::take(&mut self.since_wander));
        if !std::mem::take(&mut self.stirred) {
            return;
        }
        with_widest!(self.widest, processor => {
            for group in self.groups.iter_mut().filter(|group| group.awake) {
                group.settle(processor);
                self.stirred |= group.awake;
            }
            if let Some(elapsed) = elapsed.filter(|_| self.wanders) {
                self.wander_for(processor.simd(), elapsed);
            }
        });
    }

    /// Moves the dense response on by the seconds that have `elapsed`.
    #[inline(always)]
    fn wander_for<S: Simd>(&mut self, simd: S, elapsed: f32) {
        for (index, group) in self.groups.iter_mut().enumerate() {
            if group.awake && group.wanders {
                for lane in 0..LANES {
                    // Noise of a given bandwidth forgets its frequency in the reciprocal of it.
                    let forgotten =
                        (group.wander[lane] * group.hz[lane] * self.tuning.transpose * elapsed)
                            .min(1.0);
                    let fresh = (forgotten * (2.0 - forgotten)).sqrt() * self.wander.signed();
                    group.stray[lane] = (1.0 - forgotten) * group.stray[lane] + fresh;
                }
                group.tune(simd, &self.tuning, self.period);
                self.fine.1 = self.fine.1.min(index);
            }
        }
    }

    /// Whether any partial is below the ceiling.
    pub fn can_sound(&self) -> bool {
        self.can_sound
    }

    pub fn is_ringing(&self) -> bool {
        self.stirred
    }

    /// How many partials are being computed.
    pub fn computed(&self) -> usize {
        self.groups.iter().filter(|group| group.awake).map(|group| group.sounding).sum()
    }

    /// Readies the bank for a contact of `steps` steps a sample, and gives the number of groups in it.
    pub(super) fn prepare_contact(&mut self, steps: usize) -> usize {
        let count = self.wake();
        let valid = if self.fine.0 == steps { self.fine.1.min(count) } else { 0 };
        if valid < count {
            dispatch!(self.level, simd => for group in &mut self.groups[valid..count] {
                group.fine_poles =
                    if steps == 1 { group.poles } else { group.poles_for(simd, 1.0 / steps as f32) };
            });
        }
        self.fine = (steps, count);
        count
    }

    /// Wakes every group that can sound, and gives how many there are up to the last that is awake.
    pub(super) fn wake(&mut self) -> usize {
        if !self.can_sound && !self.stirred {
            return 0;
        }
        let mut count = 0;
        for (index, group) in self.groups.iter_mut().enumerate() {
            if !group.awake && group.sounding > 0 {
                group.awake = true;
            }
            count = if group.awake { index + 1 } else { count };
        }
        self.stirred |= count > 0;
        count
    }

    /// The energy of vibration in joules.
    #[cfg(test)]
    pub fn energy(&self) -> f64 {
        let states = self.groups.iter().flat_map(|group| group.re.iter().chain(&group.im));
        0.5 * f64::from(self.sense / self.drive)
            * states.map(|&x| f64::from(x).powi(2)).sum::<f64>()
    }
}
