//! Bubbles ringing just under the surface of water.

use crate::resonator::{BLOCK, Block, Impulses};
use arrayvec::ArrayVec;
use libm::{atan2f, expf, sincosf};
use num_complex::Complex32;
use std::f32::consts::TAU;

const MOST_BUBBLES: usize = 256;

/// A bubble's pitch times its radius.
pub const MINNAERT_HZ_METRES: f32 = 3.0;

/// A bubble that is about to form.
pub struct Bubble {
    /// Seconds from the start of this block.
    pub delay: f32,
    /// Metres.
    pub radius: f32,
    /// ξ in f = f₀·(1 + ξ·d·t), where d is the decay rate.
    pub rise: f32,
    /// How many times as fast it dies as a lone bubble of its radius.
    pub damping: f32,
    pub amplitude: f32,
    /// From left (−1) to right (1).
    pub pan: f32,
}

impl Bubble {
    /// How many times as large a bubble would ring as `count` do together, `apart` radii from each other.
    /// Each moves the water round every other, by 1/√(apart² + 4) of its own (Xue and others 2023).
    pub fn coupled(count: f32, apart: f32) -> f32 {
        (1.0 + (count - 1.0) / (apart * apart + 4.0).sqrt()).sqrt()
    }
}

/// A bubble's sound: a decaying sine that glides up.
struct Chirp {
    /// Seconds from the start of this block until it begins. It is negative once it has.
    delay: f32,
    hz: f32,
    /// Nepers a second.
    decay: f32,
    /// Hz a second.
    glide: f32,
    amplitude: f32,
    /// Turns.
    phase: f32,
    pan: f32,
}

impl Chirp {
    /// The pitch is Minnaert's, and the decay is van den Doel's (2005).
    fn of(Bubble { delay, radius, rise, damping, amplitude, pan }: Bubble) -> Self {
        const RADIATION_LOSS: f32 = 0.043;
        const THERMAL_LOSS: f32 = 0.0014;
        /// A bubble of this radius rings at the top of hearing.
        const SMALLEST_METRES: f32 = 1.9e-4;
        let hz = MINNAERT_HZ_METRES / radius.max(SMALLEST_METRES);
        let decay = RADIATION_LOSS * hz + THERMAL_LOSS * hz * hz.sqrt();
        Self {
            delay,
            hz,
            decay: damping * decay,
            glide: hz * rise * decay,
            amplitude,
            phase: 0.0,
            pan,
        }
    }

    /// Adds a block to `out` and to `sum`, and says whether it goes on. It ends when it is `faint`,
    /// or is about to glide past the Nyquist frequency.
    fn play(&mut self, period: f32, faint: f32, sum: &mut Impulses, out: &mut Block) -> bool {
        const MOST_CYCLES_A_SAMPLE: f32 = 0.49;
        let (delay, span) = (self.delay, BLOCK as f32 * period);
        self.delay -= span;
        if delay >= span {
            return true;
        }
        let first = (delay.max(0.0) / period).ceil() as usize;
        let age = first as f32 * period - delay;
        let hz = self.hz + self.glide * age;
        if delay >= 0.0 {
            self.phase = hz * age;
        }
        let amplitude = self.amplitude * expf(-self.decay * age);
        let mut state = polar(amplitude, TAU * self.phase);
        let mut pole = polar(expf(-self.decay * period), TAU * hz * period);
        let chirp = polar(1.0, TAU * self.glide * period * period);
        for (sample, sum) in sum.iter_mut().enumerate().skip(first) {
            *sum += state.im;
            out.add(sample, state.im, self.pan);
            state *= pole;
            pole *= chirp;
        }
        self.phase = atan2f(state.im, state.re) / TAU;
        amplitude > faint && (hz + self.glide * span) * period < MOST_CYCLES_A_SAMPLE
    }
}

fn polar(size: f32, radians: f32) -> Complex32 {
    let (sin, cos) = sincosf(radians);
    Complex32::new(size * cos, size * sin)
}

#[derive(Default)]
pub struct Bubbles(ArrayVec<Chirp, MOST_BUBBLES>);

impl Bubbles {
    /// One more among so many would not be heard, so a full pool ignores it.
    pub fn add(&mut self, bubble: Bubble) {
        let _ = self.0.try_push(Chirp::of(bubble));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds a block of every bubble to `out`, and gives their sum.
    pub fn play(&mut self, period: f32, out: &mut Block) -> Impulses {
        /// In a crowd a bubble is masked long before it is silent.
        const FAINT: f32 = 4e-5;
        let faint = FAINT * (1.0 + self.0.len() as f32);
        let mut sum = [0.0; BLOCK];
        self.0.retain(|chirp| chirp.play(period, faint, &mut sum, out));
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_bubbles_that_touch_ring_at_the_published_share_of_one() {
        // Strasberg (1953) gives 0.83 for a pair in contact.
        assert!((1.0 / Bubble::coupled(2.0, 2.0) - 0.83).abs() < 0.035);
        assert_eq!(Bubble::coupled(1.0, 2.0), 1.0);
    }
}
