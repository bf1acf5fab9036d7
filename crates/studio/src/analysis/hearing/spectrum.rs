//! A sound's fine spectrum, in which partials stand apart.

use super::{cochlea::RATE, series::smoothed};
use crate::fourier::{hann, power_spectrum, windowed};
use std::{ops::Range, sync::LazyLock};

const WINDOW: usize = 4096;

pub const BIN_HZ: f32 = RATE / WINDOW as f32;

#[derive(Clone)]
pub struct Spectrum {
    /// The power in each bin, over the whole sound.
    pub power: Vec<f32>,
}

impl Spectrum {
    /// The spectra of its moments, which are an eighth of a second long and overlap by half.
    pub fn moments(samples: &[f32]) -> Vec<Self> {
        static HANN: LazyLock<Vec<f32>> = LazyLock::new(|| hann(WINDOW));
        let moment =
            |middle| Self { power: power_spectrum(windowed(samples, middle, &HANN), WINDOW) };
        (0..samples.len().max(1)).step_by(WINDOW / 2).map(moment).collect()
    }

    /// Their sum, with a total of 1.
    pub fn sum<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut power = vec![1e-30; WINDOW / 2 + 1];
        for part in parts {
            power.iter_mut().zip(&part.power).for_each(|(sum, part)| *sum += part);
        }
        let total: f32 = power.iter().sum();
        Self { power: power.into_iter().map(|bin| bin / total).collect() }
    }

    /// Where its power is balanced, in Hz.
    pub fn centroid(&self) -> f32 {
        let moment: f32 =
            self.power.iter().enumerate().map(|(bin, power)| bin as f32 * power).sum();
        BIN_HZ * moment / self.power.iter().sum::<f32>()
    }

    pub fn bins(&self, low_hz: f32, high_hz: f32) -> Range<usize> {
        let bin = |hz: f32| ((hz / BIN_HZ).round() as usize).min(self.power.len() - 1);
        bin(low_hz)..bin(high_hz).max(bin(low_hz) + 1)
    }

    pub fn between(&self, low_hz: f32, high_hz: f32) -> f32 {
        self.power[self.bins(low_hz, high_hz)].iter().sum()
    }

    /// The power in each bin as it would be without the peaks.
    pub fn ground(&self) -> Vec<f32> {
        const REACH_HZ: f32 = 140.0;
        const ROUNDS: usize = 3;
        /// What stands above the ground by more than this is cut off for the next round.
        const TALLEST: f32 = 1.6;
        let reach = (REACH_HZ / BIN_HZ) as usize;
        let cut = |ground: Vec<f32>| {
            self.power
                .iter()
                .zip(ground)
                .map(|(own, ground)| own.min(TALLEST * ground))
                .collect::<Vec<_>>()
        };
        let least = 1e-9 * self.power.iter().sum::<f32>() / self.power.len() as f32;
        let ground = (0..ROUNDS)
            .fold(smoothed(&self.power, reach), |ground, _| smoothed(&cut(ground), reach));
        ground.into_iter().map(|bin| bin.max(least)).collect()
    }
}
