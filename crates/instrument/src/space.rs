//! The way from one voice to the ears.
//!
//! Doppler and the delay round the head come from reading the voice's blocks at another speed and
//! place. Blocks are rendered when they are needed, so that adds no latency.

use super::{
    spot::{HEAD_RADIUS, Spot},
    tone::Filters,
};
use engine::{
    body::AIR_SPEED,
    resonator::{BLOCK, Block, best_level, read_each_between},
};
use fearless_simd::{Simd, dispatch};
use std::ops::Range;

/// Samples kept behind the reader: the way round a head at the highest rate.
const BEHIND: usize = 528;

/// Samples that are needed ahead of the reader to read between them.
const AHEAD: usize = 16;

pub struct Space {
    /// As at the end of the last block.
    spot: Spot,
    /// The states of the air's filter and the head's.
    air: [f32; 2],
    bass: [f32; 2],
    head_rate: f32,
    filters: Filters,
    /// Empty until the voice first needs to be read between its samples.
    past: [Vec<f32>; 2],
    reader: f64,
}

impl Space {
    pub fn new(rate: f32) -> Self {
        let turnover = AIR_SPEED / HEAD_RADIUS / rate;
        Self {
            spot: Spot::default(),
            air: [0.0; 2],
            bass: [0.0; 2],
            head_rate: turnover / (1.0 + turnover),
            filters: Filters::default(),
            past: [(); 2].map(|()| Vec::with_capacity(BEHIND + 4 * BLOCK)),
            reader: 0.0,
        }
    }

    pub fn start(&mut self, spot: Spot) {
        (self.spot, self.air, self.bass) = (spot, [0.0; 2], [0.0; 2]);
        self.filters = Filters::default();
        self.past.iter_mut().for_each(Vec::clear);
    }

    /// Makes the next block fade in.
    pub fn fade_in(&mut self) {
        self.start(Spot { gains: [0.0; 2], ..self.spot });
    }

    pub fn spot(&self) -> &Spot {
        &self.spot
    }

    /// Fills `out` with a block as it is heard, while the sound moves to `spot`. `render` is asked for
    /// as many of the voice's own blocks as that takes.
    pub fn hear(&mut self, mut spot: Spot, out: &mut Block, mut render: impl FnMut(&mut Block)) {
        /// Samples a block. A delay that jumped would click.
        const SLEW: f32 = 2.0;
        for (delay, last) in spot.delays.iter_mut().zip(self.spot.delays) {
            *delay = delay.max(last - SLEW).min(last + SLEW);
        }
        if self.past[0].is_empty() && (spot.delays != [0.0; 2] || spot.doppler != 1.0) {
            self.past.iter_mut().for_each(|past| past.resize(BEHIND, 0.0));
            self.reader = BEHIND as f64;
        }
        // Width comes before the ears, which it must not mix.
        let mut widths = [self.spot.width, spot.width];
        let mut render = |block: &mut Block| {
            render(block);
            narrow(std::mem::replace(&mut widths, [spot.width; 2]), 0..BLOCK, block);
        };
        if self.past[0].is_empty() {
            render(out);
        } else {
            self.resample(&spot, out, render);
        }
        dispatch!(best_level(), _simd => self.colour(&spot, 0..BLOCK, out));
        self.arrive(spot);
    }

    /// Makes a `span` of a `block` as it is heard on the way to `spot`, with no delay and no Doppler.
    pub fn hear_at_once(&mut self, spot: &Spot, span: Range<usize>, block: &mut Block) {
        narrow([self.spot.width, spot.width], span.clone(), block);
        self.colour(spot, span, block);
    }

    /// Ends a block at `spot`.
    pub fn arrive(&mut self, spot: Spot) {
        self.spot = spot;
    }

    fn resample(&mut self, spot: &Spot, out: &mut Block, mut render: impl FnMut(&mut Block)) {
        let end = self.reader + BLOCK as f64 * f64::from(spot.doppler);
        while self.past[0].len() < end as usize + AHEAD {
            render(out);
            self.past[0].extend(out.left);
            self.past[1].extend(out.right);
        }
        let spent = (end as usize).saturating_sub(BEHIND);
        dispatch!(best_level(), simd => self.read(simd, spot, out));
        for past in &mut self.past {
            past.drain(..spent);
        }
        self.reader = end - spent as f64;
    }

    /// Reads a block from the past, on the way to `spot`.
    #[inline(always)]
    fn read<S: Simd>(&self, simd: S, spot: &Spot, out: &mut Block) {
        let ([left, right], doppler) = (&self.past, spot.doppler);
        for index in 0..BLOCK {
            let [for_left, for_right] = [0, 1].map(|ear| {
                let behind = ramp(self.spot.delays[ear], spot.delays[ear], index);
                self.reader + f64::from(index as f32 * doppler - behind)
            });
            [out.left[index], out.right[index]] = if for_left == for_right {
                read_each_between(simd, [left, right], for_left, doppler)
            } else {
                let [left] = read_each_between(simd, [left], for_left, doppler);
                let [right] = read_each_between(simd, [right], for_right, doppler);
                [left, right]
            };
        }
    }

    #[inline(always)]
    fn colour(&mut self, to: &Spot, span: Range<usize>, block: &mut Block) {
        let from = &self.spot;
        self.filters.play(&from.tone, &to.tone, span.clone(), block);
        for (ear, samples) in [&mut block.left, &mut block.right].into_iter().enumerate() {
            let (air, bass) = (&mut self.air[ear], &mut self.bass[ear]);
            let samples = &mut samples[span.clone()];
            if to.air > 0.0 {
                for sample in samples.iter_mut() {
                    *sample += to.air * (*air - *sample);
                    *air = if sample.abs() < 1e-20 { 0.0 } else { *sample };
                }
            }
            *air = samples.last().copied().unwrap_or(*air);
            if [from.shadows[ear], to.shadows[ear]] != [0.0; 2] {
                for (index, sample) in span.clone().zip(samples.iter_mut()) {
                    let step = self.head_rate * (*sample - *bass);
                    let treble = *sample - (*bass + step);
                    *bass = if bass.abs() + step.abs() < 1e-20 { 0.0 } else { *bass + 2.0 * step };
                    *sample += ramp(from.shadows[ear], to.shadows[ear], index) * treble;
                }
            }
            if from.gains[ear] == to.gains[ear] {
                samples.iter_mut().for_each(|sample| *sample *= to.gains[ear]);
                continue;
            }
            for (index, sample) in span.clone().zip(samples.iter_mut()) {
                *sample *= ramp(from.gains[ear], to.gains[ear], index);
            }
        }
    }
}

/// Scales the difference between the channels, by a factor that goes from one width to the next.
fn narrow([from, to]: [f32; 2], span: Range<usize>, block: &mut Block) {
    if [from, to] != [1.0; 2] {
        let samples = block.left[span.clone()].iter_mut().zip(&mut block.right[span.clone()]);
        for (index, (left, right)) in span.zip(samples) {
            let side = 0.5 * (*left - *right) * ramp(from, to, index);
            let middle = 0.5 * (*left + *right);
            (*left, *right) = (middle + side, middle - side);
        }
    }
}

/// The value at a sample of a block, on a line that arrives at its end.
pub fn ramp(from: f32, to: f32, index: usize) -> f32 {
    from + (to - from) / BLOCK as f32 * (index as i32 + 1) as f32
}
