//! A fixed number of voices, which play any number of shared sounds.
//!
//! Only making it allocates. It frees nothing either, as long as each sound that plays has another owner.

use crate::{
    amplitude::from_decibels,
    error::{Result, fail},
    model::StrikerBodies,
    params::{Control, Values},
    random::NoteSeed,
    resonator::{BLOCK, Block},
    sound::Sound,
    voice::Voice,
};
use std::{
    ops::{Index, IndexMut, RangeInclusive},
    sync::Arc,
};

/// Sample rates in Hz that it runs at. It sounds the same from 22,050 to 384,000.
pub const RATES: RangeInclusive<f32> = 1000.0..=1_536_000.0;
/// A voice that is stopped fades for this long, which is too short to hear as a fade.
pub const FADE_SECONDS: f32 = 0.008;

/// Names one voice, from its start until it has died away. After that it names nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Handle {
    index: usize,
    /// Which of the pool's starts it was.
    number: u64,
}

struct Slot {
    voice: Voice,
    number: u64,
    /// Its controls as they were set.
    knobs: Values,
    /// Its last block in mono, how much of that has been given out, and the Gain at which it ended.
    mono: [f32; BLOCK],
    read: usize,
    gain: Option<f32>,
    /// Once it is stopped, the share of its fade that is left.
    fading: Option<f32>,
}

pub struct Pool {
    slots: Vec<Slot>,
    starts: u64,
    rate: f32,
}

impl Pool {
    pub fn new(rate: f32, voices: usize) -> Result<Self> {
        if !RATES.contains(&rate) {
            let (low, high) = RATES.into_inner();
            fail!("a sample rate of {rate} Hz is out of range; use {low} to {high}");
        }
        // Made now, so that the audio thread never has to.
        StrikerBodies::get();
        let slot = |_| {
            let (voice, knobs, mono) = (Voice::new(rate), Values::default(), [0.0; BLOCK]);
            Slot { voice, number: 0, knobs, mono, read: BLOCK, gain: None, fading: None }
        };
        Ok(Self { slots: (0..voices).map(slot).collect(), starts: 0, rate })
    }

    /// Has the system give the first so many `voices` their memory now, and not on the audio thread.
    pub fn claim_memory(&mut self, voices: usize) {
        self.slots.iter_mut().take(voices).for_each(|slot| slot.voice.claim_memory());
    }

    /// Starts the `sound` in the first free voice, if there is one.
    pub fn start(&mut self, sound: &Arc<Sound>, seed: NoteSeed) -> Option<Handle> {
        let (index, slot) =
            self.slots.iter_mut().enumerate().find(|own| !own.1.voice.is_active())?;
        self.starts += 1;
        (slot.number, slot.knobs) = (self.starts, sound.values);
        (slot.read, slot.gain, slot.fading) = (BLOCK, None, None);
        slot.voice.start(sound, seed);
        slot.voice.aim(sound.values.in_mode(sound.values.mode()));
        Some(Handle { index, number: self.starts })
    }

    pub fn is_playing(&self, handle: Handle) -> bool {
        let slot = self.slots.get(handle.index);
        slot.is_some_and(|slot| slot.number == handle.number && slot.voice.is_active())
    }

    fn slot(&mut self, handle: Handle) -> Option<&mut Slot> {
        self.is_playing(handle).then(|| &mut self.slots[handle.index])
    }

    pub fn set(&mut self, handle: Handle, control: Control, value: f32) {
        if let Some(Slot { voice, knobs, .. }) = self.slot(handle) {
            knobs.set(control, value);
            voice.aim(knobs.in_mode(voice.mode().unwrap_or(knobs.mode())));
        }
    }

    pub fn release(&mut self, handle: Handle) {
        self.slot(handle).into_iter().for_each(|slot| slot.voice.manner_mut().held = false);
    }

    pub fn stop(&mut self, handle: Handle) {
        self.slot(handle).into_iter().for_each(|slot| slot.fading = slot.fading.or(Some(1.0)));
    }

    /// Adds one voice's next samples to `out`, dry and in mono.
    pub fn add(&mut self, handle: Handle, out: &mut [f32]) {
        let rate = self.rate;
        self.slot(handle).into_iter().for_each(|slot| slot.add(rate, out));
    }

    /// As [`add`](Self::add), for every voice.
    pub fn add_all(&mut self, out: &mut [f32]) {
        self.slots.iter_mut().for_each(|slot| slot.add(self.rate, out));
    }

    pub fn voices(&self) -> impl Iterator<Item = &Voice> {
        self.slots.iter().map(|slot| &slot.voice).filter(|voice| voice.is_active())
    }
}

impl Slot {
    fn add(&mut self, rate: f32, mut out: &mut [f32]) {
        while !out.is_empty() && self.voice.is_active() {
            if self.read == BLOCK {
                self.render(rate);
                continue;
            }
            let (now, later) = out.split_at_mut(out.len().min(BLOCK - self.read));
            now.iter_mut().zip(&self.mono[self.read..]).for_each(|(out, sample)| *out += sample);
            (self.read, out) = (self.read + now.len(), later);
        }
    }

    fn render(&mut self, rate: f32) {
        if self.fading == Some(0.0) || !self.voice.prepare() {
            return self.voice.cut();
        }
        let mut block = Block::SILENT;
        self.voice.play(&mut block);
        self.fading = self.fading.map(|left| (left - BLOCK as f32 / rate / FADE_SECONDS).max(0.0));
        let to = from_decibels(self.voice.values().0[Control::Gain]) * self.fading.unwrap_or(1.0);
        let from = self.gain.replace(to).unwrap_or(to);
        for (index, sample) in self.mono.iter_mut().enumerate() {
            let gain = from + (to - from) * (index + 1) as f32 / BLOCK as f32;
            *sample = 0.5 * gain * (block.left[index] + block.right[index]);
        }
        self.read = 0;
        if !block.sum_of_squares().is_finite() {
            self.voice.cut();
        }
    }
}

/// For one who places a voice's blocks in space. The handle must be of this pool.
impl Index<Handle> for Pool {
    type Output = Voice;

    fn index(&self, handle: Handle) -> &Voice {
        &self.slots[handle.index].voice
    }
}

impl IndexMut<Handle> for Pool {
    fn index_mut(&mut self, handle: Handle) -> &mut Voice {
        &mut self.slots[handle.index].voice
    }
}
