//! Hits as given pulses of force, for crowds of small things that a body need not push back on.

use crate::resonator::{BLOCK, Impulses, best_level};
use fearless_simd::{dispatch, f32x16, prelude::*};

/// More overlapping hits than this add nothing that can be heard.
const CAPACITY: usize = 48;

/// Shorter pulses would be heard differently at different sample rates.
const SHORTEST: f32 = 6e-5;

/// The samples in a vector.
const WIDTH: usize = 16;

#[derive(Clone, Copy, Default)]
struct Pulse {
    impulse: f32,
    /// How far through it is at the start of the block; below 0 if it has yet to begin.
    phase: f32,
    /// Its progress in one sample.
    rate: f32,
}

#[derive(Clone)]
pub struct Pulses {
    pulses: [Pulse; CAPACITY],
    count: usize,
    period: f32,
    /// The last sample's share.
    last: f32,
}

impl Pulses {
    pub fn new(period: f32) -> Self {
        Self { pulses: [Pulse::default(); CAPACITY], count: 0, period, last: 0.0 }
    }

    /// Adds a hit of `impulse` N·s that lasts `duration` seconds, `delay` seconds into this block.
    pub fn add(&mut self, delay: f32, impulse: f32, duration: f32) {
        let duration = duration.max(SHORTEST);
        if let Some(pulse) = self.pulses.get_mut(self.count) {
            *pulse = Pulse { impulse, phase: -delay / duration, rate: self.period / duration };
            self.count += 1;
        }
    }

    /// The force of this block. Each sample gets the exact share of a pulse that falls in it.
    pub fn block(&mut self) -> Impulses {
        let mut impulses = [0.0; BLOCK];
        if !self.is_empty() {
            dispatch!(best_level(), simd => self.deliver(simd, &mut impulses));
        }
        impulses
    }

    #[inline(always)]
    fn deliver<S: Simd>(&mut self, simd: S, impulses: &mut Impulses) {
        /// Summing over a sample dulls the top of the band, and the more so the lower the rate.
        const SHARPENING: f32 = 0.11;
        let first_ends = f32x16::from_fn(simd, |sample| (sample + 1) as f32);
        let (mut sums, mut kept) = ([f32x16::splat(simd, 0.0); BLOCK / WIDTH], 0);
        for index in 0..self.count {
            let mut pulse = self.pulses[index];
            let mut last = delivered(f32x16::splat(simd, pulse.phase));
            for (chunk, sum) in sums.iter_mut().enumerate() {
                let after =
                    delivered((first_ends + (WIDTH * chunk) as f32) * pulse.rate + pulse.phase);
                *sum += (after - last.slide::<{ WIDTH - 1 }>(after)) * pulse.impulse;
                last = after;
            }
            pulse.phase += pulse.rate * BLOCK as f32;
            self.pulses[kept] = pulse;
            kept += usize::from(pulse.phase < 1.0);
        }
        self.count = kept;
        let mut last = f32x16::splat(simd, self.last);
        for (shares, sum) in impulses.as_chunks_mut().0.iter_mut().zip(sums) {
            (sum + (sum - last.slide::<{ WIDTH - 1 }>(sum)) * SHARPENING).store_array(shares);
            last = sum;
        }
        self.last = last[WIDTH - 1];
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0 && self.last == 0.0
    }

    /// How strongly a pulse of `duration` seconds excites `hz`, against an ideal impulse.
    pub fn reach(hz: f32, duration: f32) -> f32 {
        1.0 / (1.0 + (hz * duration / 0.7).powi(4)).sqrt()
    }
}

/// The share of a pulse delivered by `phase`. Like a real lossy contact, the force t·(1 − t)²
/// rises faster than it falls, which leaves no holes in its spectrum.
#[inline(always)]
fn delivered<S: Simd>(phase: f32x16<S>) -> f32x16<S> {
    let t = phase.max(0.0).min(1.0);
    t * t * (t * (t * 3.0 - 8.0) + 6.0)
}
