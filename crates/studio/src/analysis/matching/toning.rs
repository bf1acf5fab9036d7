//! The cuts and the tilt that bring a sound with no table nearest to a recording's colour.

use crate::analysis::hearing::{BANDS, RATE, Spectrum, band_hz, decibels};
use engine::params::{Control, Values};
use instrument::Tone;

/// They stay mild enough for the sound to be darker when it is larger.
const LOW_CUTS: [f32; 7] = [10.0, 80.0, 130.0, 200.0, 300.0, 450.0, 700.0];
const HIGH_CUTS: [f32; 7] = [20_000.0, 11_000.0, 8000.0, 5500.0, 4000.0, 2500.0, 1600.0];
const TILTS: [f32; 9] = [0.0, -2.0, 2.0, -4.0, 4.0, -6.5, 6.5, -9.0, 9.0];

fn powers(spectrum: &Spectrum) -> [f32; BANDS] {
    let half = (band_hz(1) / band_hz(0)).sqrt();
    std::array::from_fn(|band| spectrum.between(band_hz(band) / half, band_hz(band) * half))
}

fn response(values: &Values) -> [f32; BANDS] {
    let tone = Tone::new(values, RATE);
    std::array::from_fn(|band| tone.power_at(band_hz(band), RATE))
}

fn levels(powers: [f32; BANDS]) -> [f32; BANDS] {
    const FAINTEST_SHARE: f32 = 6e-5;
    let whole = powers.iter().sum::<f32>();
    powers.map(|power| decibels(power / whole + FAINTEST_SHARE))
}

/// `made` is the spectrum of a sound with these `values`.
pub fn correct(values: &mut Values, wanted: &Spectrum, made: &Spectrum) {
    let (wanted, made, present) = (levels(powers(wanted)), powers(made), response(values));
    let (mut tried, mut least) = (*values, f32::MAX);
    for low in LOW_CUTS {
        for high in HIGH_CUTS {
            for tilt in TILTS {
                (tried[Control::LowCut], tried[Control::HighCut], tried[Control::Tone]) =
                    (low, high, tilt);
                let new = response(&tried);
                let heard =
                    levels(std::array::from_fn(|band| made[band] * new[band] / present[band]));
                let gap =
                    heard.iter().zip(wanted).map(|(own, wanted)| (own - wanted).powi(2)).sum();
                if gap < least {
                    (*values, least) = (tried, gap);
                }
            }
        }
    }
}
