//! Partials that are each sounded once and die within moments, as those of a grain of gravel do.
//!
//! Thousands begin in a second, and few ring at once. So a vector holds a stretch of one partial's samples, and
//! not one sample of many partials as in a bank.

use super::{BLOCK, Block, group::load, simd::best_level};
use arrayvec::ArrayVec;
use fearless_simd::{dispatch, f32x16, prelude::*};
use libm::{expf, sincosf};
use num_complex::Complex32;
use std::f32::consts::TAU;

/// One more among so many would not be heard.
const MOST_PINGS: usize = 96;
const STRIDE: usize = 16;

/// It is over once it has fallen by this many nepers, which is 43 dB.
const NEPERS: f32 = 5.0;

pub struct Ping {
    /// Its first sample, counted from the start of this block.
    pub from: usize,
    pub hz: f32,
    /// Nepers a second.
    pub decay: f32,
    pub amplitude: f32,
    /// From left (−1) to right (1).
    pub pan: f32,
}

struct Ringing {
    /// The powers of its pole through a stride, as real and imaginary parts, and over the whole of one.
    powers: [[f32; STRIDE]; 2],
    leap: Complex32,
    state: Complex32,
    /// The sample at which its next stride begins, and how many are left.
    next: usize,
    strides: usize,
    pan: f32,
}

#[derive(Default)]
pub struct Pings {
    ringing: ArrayVec<Ringing, MOST_PINGS>,
    /// What the last strides of a block left for the next, in each ear.
    carried: [[f32; STRIDE]; 2],
}

impl Pings {
    /// For a `period` of so many seconds a sample.
    pub fn add(&mut self, Ping { from, hz, decay, amplitude, pan }: Ping, period: f32) {
        const HIGHEST_HZ: f32 = 18_000.0;
        const MOST_CYCLES_A_SAMPLE: f32 = 0.45;
        if self.ringing.is_full() || hz > HIGHEST_HZ.min(MOST_CYCLES_A_SAMPLE / period) {
            return;
        }
        let (sin, cos) = sincosf(TAU * hz * period);
        let mut leap = Complex32::new(cos, sin) * expf(-decay * period);
        let (mut re, mut im) = ([1.0; STRIDE], [0.0; STRIDE]);
        // Each round doubles the powers that are known.
        for known in [1, 2, 4, 8] {
            for early in 0..known {
                let power = Complex32::new(re[early], im[early]) * leap;
                (re[known + early], im[known + early]) = (power.re, power.im);
            }
            leap *= leap;
        }
        let strides = (NEPERS / (decay * period * STRIDE as f32)).ceil() as usize;
        let state = amplitude.into();
        self.ringing.push(Ringing { powers: [re, im], leap, state, next: from, strides, pan });
    }

    pub fn is_sounding(&self) -> bool {
        !self.ringing.is_empty() || self.carried != [[0.0; STRIDE]; 2]
    }

    /// Adds a block to `out`.
    pub fn ring(&mut self, out: &mut Block) {
        if !self.is_sounding() {
            return;
        }
        let mut ears = [[0.0; BLOCK + STRIDE]; 2];
        dispatch!(best_level(), simd => for ping in &mut self.ringing {
            let (re, im) = (load(simd, &ping.powers[0]), load(simd, &ping.powers[1]));
            while ping.next < BLOCK && ping.strides > 0 {
                let sound = im * ping.state.re + re * ping.state.im;
                for (ear, gain) in ears.iter_mut().zip([1.0 - ping.pan, 1.0 + ping.pan]) {
                    let samples = &mut ear[ping.next..][..STRIDE];
                    (f32x16::from_slice(simd, samples) + sound * gain).store_slice(samples);
                }
                ping.state *= ping.leap;
                (ping.next, ping.strides) = (ping.next + STRIDE, ping.strides - 1);
            }
            ping.next = ping.next.saturating_sub(BLOCK);
        });
        self.ringing.retain(|ping| ping.strides > 0);
        for ((out, ear), carried) in
            [&mut out.left, &mut out.right].into_iter().zip(ears).zip(&mut self.carried)
        {
            out.iter_mut().zip(ear).for_each(|(out, sample)| *out += sample);
            out.iter_mut().zip(*carried).for_each(|(out, sample)| *out += sample);
            carried.copy_from_slice(&ear[BLOCK..]);
        }
    }
}

#[test]
fn a_ping_is_a_damped_sine_from_its_own_sample_across_blocks() {
    let (mut pings, period, mut heard) = (Pings::default(), 1.0 / 48_000.0, Vec::new());
    pings.add(Ping { from: 57, hz: 3000.0, decay: 400.0, amplitude: 0.5, pan: 0.2 }, period);
    while pings.is_sounding() {
        let mut block = Block::SILENT;
        pings.ring(&mut block);
        heard.extend(block.right);
    }
    assert!(heard.len() > 600 && heard.len() < 800);
    for (index, sample) in heard[..600].iter().enumerate() {
        let time = index.saturating_sub(57) as f32 * period;
        let wanted = 0.6 * expf(-400.0 * time) * libm::sinf(TAU * 3000.0 * time);
        assert!((sample - wanted).abs() < 1e-4, "{sample} at {index}, and not {wanted}");
    }
}
