//! Hits as given pulses of force, for crowds of small things that a body need not push back on.

use crate::resonator::{FRAME, Impulses};

/// More overlapping hits than this add nothing that can be heard.
const CAPACITY: usize = 48;

/// Shorter pulses would be heard differently at different sample rates.
const SHORTEST: f32 = 6e-5;

#[derive(Clone, Copy, Default)]
struct Pulse {
    impulse: f32,
    /// How far through it is at the start of the frame; below 0 if it has yet to begin.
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

    /// Adds a hit of `impulse` N·s that lasts `duration` seconds, `delay` seconds into this frame.
    pub fn add(&mut self, delay: f32, impulse: f32, duration: f32) {
        let duration = duration.max(SHORTEST);
        if let Some(pulse) = self.pulses.get_mut(self.count) {
            *pulse = Pulse { impulse, phase: -delay / duration, rate: self.period / duration };
            self.count += 1;
        }
    }

    /// The force of this frame. Each sample gets the exact share of a pulse that falls in it.
    pub fn frame(&mut self) -> Impulses {
        let mut impulses = [0.0; FRAME];
        let mut kept = 0;
        for index in 0..self.count {
            let mut pulse = self.pulses[index];
            let delivered = |sample: i32| delivered(pulse.phase + pulse.rate * sample as f32);
            let [first, end] = [0.0, 1.0]
                .map(|phase| (((phase - pulse.phase) / pulse.rate) as i32).clamp(0, FRAME as i32));
            let mut before = delivered(first);
            for sample in first..(end + 2).min(FRAME as i32) {
                let after = delivered(sample + 1);
                impulses[sample as usize] += pulse.impulse * (after - before);
                before = after;
            }
            pulse.phase += pulse.rate * FRAME as f32;
            if pulse.phase < 1.0 {
                self.pulses[kept] = pulse;
                kept += 1;
            }
        }
        self.count = kept;
        // Summing over a sample dulls the top of the band, and the more so the lower the rate.
        let mut last = self.last;
        for share in &mut impulses {
            *share += 0.11 * (*share - std::mem::replace(&mut last, *share));
        }
        self.last = last;
        impulses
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
fn delivered(phase: f32) -> f32 {
    let t = phase.clamp(0.0, 1.0);
    t * t * (6.0 + t * (3.0 * t - 8.0))
}
