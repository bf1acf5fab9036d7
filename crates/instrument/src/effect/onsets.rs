//! Finding onsets as they happen.

use super::ear::Powers;

/// The past is kept as the peaks of so many slots, of this length.
const SLOTS: usize = 20;
const SLOT_SECONDS: f32 = 0.001;

/// An onset has at least this many times the room's power.
const ABOVE_THE_ROOM: f32 = 10.0;

pub struct Onsets {
    rate: f32,
    /// The newest slot is last, and has so many samples to go.
    slots: [Powers; SLOTS],
    slot_left: usize,
    /// What an onset must exceed to be a leap, and the level that the input keeps coming back to.
    leap: Powers,
    room: Powers,
    /// Samples since the last onset, and the most that it has reached.
    since: usize,
    peak: Powers,
}

impl Onsets {
    pub fn new(rate: f32) -> Self {
        let (slots, leap, room, peak) = <_>::default();
        Self { rate, slots, slot_left: 0, leap, room, since: usize::MAX, peak }
    }

    fn samples(&self, seconds: f32) -> usize {
        (seconds * self.rate).ceil() as usize
    }

    /// Lays its slots on the timeline, so that where playback began cannot matter.
    pub fn locate(&mut self, clock: i64) {
        self.slot_left =
            clock.wrapping_neg().rem_euclid(self.samples(SLOT_SECONDS) as i64) as usize;
    }

    /// Takes a sample's `edge`, and says whether an onset has now been heard for long enough to be
    /// played. `threshold` is a power, and `gap` is in samples.
    pub fn hear(&mut self, edge: Powers, threshold: f32, gap: usize) -> bool {
        /// The treble shows a light tap within the ring of a heavy one, and may be fainter.
        const TREBLE_SHARE: f32 = 0.05;
        const WEIGHING_SECONDS: f32 = 0.0018;
        /// For this long an onset may still grow.
        const GROWING_SECONDS: f32 = 0.04;
        let least = Powers { whole: threshold, treble: TREBLE_SHARE * threshold };
        if self.slot_left == 0 {
            self.turn_slot(least);
        }
        self.slot_left -= 1;
        self.slots[SLOTS - 1] = self.slots[SLOTS - 1].max(edge);
        self.since = self.since.saturating_add(1);
        let leaps = |of: fn(Powers) -> f32| {
            of(edge) > of(least).max(of(self.leap)).max(ABOVE_THE_ROOM * of(self.room))
        };
        if self.since >= gap
            && edge.whole > threshold
            && (leaps(|powers| powers.whole) || leaps(|powers| powers.treble))
        {
            (self.since, self.peak) = (0, edge);
        } else if (self.since as f32) < GROWING_SECONDS * self.rate {
            self.peak = self.peak.max(edge);
        }
        self.since == (WEIGHING_SECONDS * self.rate) as usize
    }

    /// The room is never taken to be more than [`ABOVE_THE_ROOM`] times under the `least` that counts.
    fn turn_slot(&mut self, least: Powers) {
        /// A sharp onset rises in a slot, and a soft one takes longer but must rise further: the slots, and
        /// the times that the power grows.
        const RISES: [(usize, f32); 2] = [(1, 4.0), (6, 10.0)];
        /// What a peak counts for after each further slot, so that a tap is found in the tail of the last.
        const FADING: f32 = 0.89;
        /// The most that the room grows by in a slot.
        const GROWTH: f32 = 1.012;
        let (most, room) = (self.slots.into_iter().fold(Powers::default(), Powers::max), self.room);
        let followed = |of: fn(Powers) -> f32| {
            (GROWTH * of(room)).min(of(most)).max(of(least) / ABOVE_THE_ROOM)
        };
        self.room = Powers {
            whole: followed(|powers| powers.whole),
            treble: followed(|powers| powers.treble),
        };
        self.slots.rotate_left(1);
        (self.slots[SLOTS - 1], self.slot_left) = (Powers::default(), self.samples(SLOT_SECONDS));
        let leap = |of: fn(Powers) -> f32| {
            let past = |slots: usize| self.slots[..SLOTS - 1 - slots].iter().map(|&slot| of(slot));
            let rises = RISES.map(|(slots, rise)| {
                rise * past(slots).fold(0.0, |most, own| own.max(FADING * most))
            });
            rises[0].min(rises[1])
        };
        self.leap =
            Powers { whole: leap(|powers| powers.whole), treble: leap(|powers| powers.treble) };
    }

    /// The most that the last onset has reached.
    pub fn peak(&self) -> Powers {
        self.peak
    }
}
