//! A sound's power in thirds of an octave, frame by frame: what a fit is judged by.

use crate::fourier::{hann, power_spectrum, windowed};

pub const COUNT: usize = 26;

/// Seconds.
const FRAME: f32 = 0.046;

/// The middle of a band.
pub fn hz(band: usize) -> f32 {
    56.0 * (band as f32 / 3.0).exp2()
}

pub struct Bands {
    /// The mean square in each band of each frame. The first frame has the start in its middle.
    pub frames: Vec<[f32; COUNT]>,
    window: Vec<f32>,
    rate: f32,
}

impl Bands {
    pub fn of(samples: &[f32], rate: f32) -> Self {
        let length = (0.5 * FRAME * rate) as usize * 2;
        let (window, padded) = (hann(length), length.next_power_of_two());
        let scale = 2.0 / (padded as f32 * window.iter().map(|w| w * w).sum::<f32>());
        let band_of: Vec<_> = (0..=padded / 2)
            .map(|bin| (3.0 * (bin as f32 * rate / padded as f32 / hz(0)).log2()).round())
            .collect();
        let frame = |middle: usize| {
            let bins = power_spectrum(windowed(samples, middle, &window), padded);
            let mut powers = [0.0; COUNT];
            for (bin, &band) in bins.iter().zip(&band_of) {
                if (0.0..COUNT as f32).contains(&band) {
                    powers[band as usize] += scale * bin;
                }
            }
            powers
        };
        Self { frames: (0..samples.len()).step_by(length / 2).map(frame).collect(), window, rate }
    }

    /// What each frame would measure of a power of 1 that dies at `decay` nepers a second.
    pub fn envelope(&self, decay: f32) -> Vec<f32> {
        let half = self.window.len() / 2;
        let fall = |samples: usize| (-2.0 * decay * samples as f32 / self.rate).exp();
        let through = |window: &[f32]| {
            window.iter().enumerate().map(|(index, w)| w * w * fall(index)).sum::<f32>()
                / (0.75 * half as f32)
        };
        let (first, whole) = (through(&self.window[half..]), through(&self.window));
        (0..self.frames.len())
            .map(|frame| frame.checked_sub(1).map_or(first, |hops| whole * fall(hops * half)))
            .collect()
    }

    pub fn loudest(&self) -> f32 {
        self.frames.as_flattened().iter().copied().fold(1e-30, f32::max)
    }

    /// The median difference in decibels from another sound of equal energy, over the cells in
    /// which this one is within 40 dB of its loudest.
    pub fn gap(&self, other: &Self) -> f32 {
        let [own, others] = [self, other].map(|bands| bands.frames.as_flattened());
        let (scale, least) =
            (own.iter().sum::<f32>() / others.iter().sum::<f32>(), 1e-4 * self.loudest());
        let cells = own.iter().zip(others).filter(|(own, _)| **own > least);
        let mut gaps: Vec<_> = cells
            .map(|(own, other)| 10.0 * (own / (scale * other + 1e-30)).log10().abs())
            .collect();
        gaps.sort_by(f32::total_cmp);
        gaps.get(gaps.len() / 2).copied().unwrap_or(0.0)
    }
}
