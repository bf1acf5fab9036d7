//! A sound's power in bands of half an octave, from moment to moment.

use super::series::smoothed;
use std::{f32::consts::PI, ops::Range};

/// Samples a second of all that is heard here.
pub const RATE: f32 = 32_000.0;

pub const BANDS: usize = 16;

/// Frames a second.
pub const FRAME_RATE: f32 = 1000.0;

/// The power that is added to each band. It hides the hiss and hum of a recording, and lies 46 dB
/// below the loudest moment in all the bands together.
pub const FLOOR: f32 = 1.5e-6;

/// The middle of a band, from 105 Hz to 12 kHz.
pub fn band_hz(band: usize) -> f32 {
    const LOWEST_HZ: f32 = 105.0;
    const OCTAVES_APART: f32 = 0.456;
    LOWEST_HZ * (OCTAVES_APART * band as f32).exp2()
}

#[derive(Clone)]
pub struct Cochleagram {
    /// Against the loudest 20 ms of their sum.
    pub frames: Vec<[f32; BANDS]>,
    /// The power of that moment.
    pub loudest: f32,
}

impl Cochleagram {
    /// `samples` are at [`RATE`].
    pub fn of(samples: &[f32]) -> Self {
        const LOUDEST_REACH: usize = 10;
        let mut filters = Filters::new();
        let step = (RATE / FRAME_RATE) as usize;
        let frames = samples.chunks(step).map(|frame| filters.power(frame)).collect();
        let mut heard = Self { frames, loudest: 1.0 };
        let whole = heard.frames.iter().map(|frame| frame.iter().sum()).collect::<Vec<_>>();
        heard.loudest = smoothed(&whole, LOUDEST_REACH).into_iter().fold(1e-24, f32::max);
        heard.frames.as_flattened_mut().iter_mut().for_each(|power| *power /= heard.loudest);
        heard
    }

    /// The power of these `bands` together in each frame, above the floor.
    pub fn envelope(&self, bands: Range<usize>) -> Vec<f32> {
        let floor = FLOOR * bands.len() as f32;
        self.frames.iter().map(|frame| floor + frame[bands.clone()].iter().sum::<f32>()).collect()
    }

    /// Each band's share of all the energy.
    pub fn shares(&self) -> [f32; BANDS] {
        let sums: [f32; BANDS] =
            std::array::from_fn(|band| self.frames.iter().map(|frame| frame[band] + FLOOR).sum());
        let whole: f32 = sums.iter().sum();
        sums.map(|sum| sum / whole)
    }

    /// With each band's power multiplied.
    pub fn weighted(&self, gains: [f32; BANDS]) -> Self {
        let frames =
            self.frames.iter().map(|frame| std::array::from_fn(|band| frame[band] * gains[band]));
        Self { frames: frames.collect(), ..*self }
    }
}

/// Three resonant sections for each band, in place of a gammatone filter.
struct Filters {
    gain: [f32; BANDS],
    feedback: [[f32; BANDS]; 2],
    states: [[[f32; BANDS]; 2]; 3],
}

impl Filters {
    fn new() -> Self {
        const Q: f32 = 1.65;
        let angle = |band: usize| 2.0 * PI * band_hz(band) / RATE;
        let width = |band: usize| (0.5 * angle(band) / Q).tan();
        let each =
            |of: &dyn Fn(usize) -> f32| std::array::from_fn(|band| of(band) / (1.0 + width(band)));
        Self {
            gain: each(&width),
            feedback: [each(&|band| 2.0 * angle(band).cos()), each(&|band| width(band) - 1.0)],
            states: Default::default(),
        }
    }

    fn power(&mut self, samples: &[f32]) -> [f32; BANDS] {
        /// A hair of noise keeps the states from becoming denormal, which is slow.
        const HAIR: f32 = 1e-12;
        let mut power = [0.0; BANDS];
        for (index, &sample) in samples.iter().enumerate() {
            let mut signal = [if index == 0 { sample + HAIR } else { sample }; BANDS];
            for [first, second] in &mut self.states {
                for band in 0..BANDS {
                    let input = self.gain[band] * signal[band];
                    signal[band] = input + first[band];
                    first[band] = second[band] + self.feedback[0][band] * signal[band];
                    second[band] = self.feedback[1][band] * signal[band] - input;
                }
            }
            power = std::array::from_fn(|band| power[band] + signal[band] * signal[band]);
        }
        power
    }
}
