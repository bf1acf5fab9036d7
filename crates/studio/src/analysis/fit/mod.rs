//! From a recorded strike to a sound that can be played.

mod attack;
mod bands;
mod hum;
mod peaks;
mod poles;
mod remainder;
mod rows;

use super::strikes;
use crate::import::audio::Recording;
use bands::Bands;
use engine::{
    amplitude,
    body::{Anchor, CustomMaterial, Material, Row, T60_DECAY},
    error::{Result, fail},
    params::{Control, to_digits},
};
use instrument::Engine;
use poles::Pole;
use preset::{Preset, Table};
use rows::{add, row};

/// A strike, and the partials found in it.
pub struct Fit {
    /// With a peak of 1.
    pub strike: Vec<f32>,
    pub rate: f32,
    /// Which of the recording's strikes it is, from 1, and how many there are.
    pub number: usize,
    pub strikes: usize,
    pub clipped: bool,
    /// What the recording was taken to be, and the strongest line of any hum in it.
    source: String,
    hum_hz: Option<f64>,
    /// With the most energy first.
    partials: Vec<Row>,
    bands: Bands,
    /// The steady power of the room in each band.
    room: [f32; bands::COUNT],
}

impl Fit {
    /// Fits strike `number`, from 1, or else the cleanest. `progress` is told how far it is from 0 to
    /// 1, and says whether to go on.
    pub fn new(
        recording: &Recording,
        number: Option<usize>,
        progress: &dyn Fn(f32) -> bool,
    ) -> Result<Self> {
        const MOST_SECONDS: f32 = 6.0;
        /// Hum below this share of the strike's peak is not worth a word.
        const LEAST_HUM: f64 = 1e-3;
        /// In nepers a second. A fork may seem not to die at all, but a key must not ring for ever.
        const SLOWEST_DECAY: f64 = 0.03;
        let (strikes, cleanest) = strikes::for_fitting(recording)?;
        let number = number.unwrap_or(cleanest + 1);
        let Some(found) = strikes.get(number.wrapping_sub(1)) else {
            fail!("there is no strike {number}; the recording has {}", strikes.len());
        };
        let rate = recording.rate;
        let length = found.span.len().min((MOST_SECONDS * rate) as usize).min(1 << 19);
        let length = quick_to_transform(length);
        if (length as f32) < 0.025 * rate {
            fail!("the strike is too short to fit; it needs at least 25 ms");
        }
        let scaled =
            |samples: &[f32]| samples.iter().map(|sample| sample / found.peak).collect::<Vec<_>>();
        let mut strike = scaled(&recording.samples[found.span.start..][..length]);
        let first = strikes[0].span.start.saturating_sub((0.01 * rate) as usize);
        let before = scaled(&recording.samples[first.saturating_sub(rate as usize)..first]);

        let mut poles = poles::find(&strike, rate, progress);
        if let Some(fade) = hum::start_of_fade(&strike, &poles, rate) {
            strike.truncate(quick_to_transform(fade));
            poles = poles::find(&strike, rate, progress);
        }
        let seconds = strike.len() as f64 / f64::from(rate);
        let (hum, poles) = hum::part(poles, seconds, &before, rate);
        let ring = |pole: &Pole| row(pole.hz, pole.decay.max(SLOWEST_DECAY), pole.start(seconds));
        let mut partials: Vec<_> = poles.iter().filter_map(ring).collect();
        if partials.is_empty() {
            fail!(
                "the sound has no ring to fit; strike the thing so that it rings, or cut the recording into grains"
            );
        }
        let steady = |pole: &Pole| row(pole.hz, pole.decay.max(1e-3), pole.start(seconds));
        let mut quiet = strike.clone();
        add(&hum.iter().filter_map(steady).collect::<Vec<_>>(), -1.0, rate, &mut quiet);
        let mut left = quiet.clone();
        add(&partials, -1.0, rate, &mut left);
        partials.extend(attack::take(&mut left, rate));
        partials.extend(peaks::complete(&quiet, left, rate));
        let energy = |row: &Row| row.gain_db + 10.0 * row.t60.min(7.0 * seconds as f32).log10();
        partials.sort_by(|a, b| energy(b).total_cmp(&energy(a)));
        let size = |pole: &Pole| pole.start(seconds).norm();
        let loudest = hum.iter().max_by(|a, b| size(a).total_cmp(&size(b)));
        let hum_hz = loudest.filter(|pole| size(pole) > LEAST_HUM).map(|pole| pole.hz);
        // With no silence to measure the room in, the hum would pass for noise that the fit lacks.
        if hum_hz.is_some() && !hum::is_long_enough(&before, rate) {
            strike = quiet;
        }
        let bands = Bands::of(&strike, rate);
        let room = room(&bands, &Bands::of(&before, rate));
        Ok(Self {
            strike,
            rate,
            number,
            strikes: strikes.len(),
            clipped: recording.clipped,
            source: recording.summary(),
            hum_hz,
            partials,
            bands,
            room,
        })
    }

    pub fn partials(&self) -> usize {
        self.partials.len()
    }

    /// A sound of the strongest `count` partials, with noise for the rest.
    pub fn preset(&self, count: usize) -> Preset {
        let mut rows = self.partials[..count.clamp(1, self.partials())].to_vec();
        let (mut partials, mut left) = (vec![0.0; self.strike.len()], self.strike.clone());
        add(&rows, 1.0, self.rate, &mut partials);
        left.iter_mut().zip(&partials).for_each(|(left, partials)| *left -= partials);

        let loudest = rows.iter().map(|row| row.gain_db).fold(f32::MIN, f32::max);
        let sum = amplitude::peak(&partials) / amplitude::from_decibels(loudest);
        let [partials, left] = [partials, left].map(|samples| Bands::of(&samples, self.rate));
        let mut noise = remainder::fit(&self.bands, &partials, &left, self.room);
        // Material and Size start from where a thing that rings like this would have them.
        let mut losses: Vec<_> = rows
            .iter()
            .take(10)
            .map(|row| T60_DECAY / row.t60 / (std::f32::consts::PI * row.hz))
            .collect();
        losses.sort_by(f32::total_cmp);
        let miss = |stop: u8| {
            (Material::at(stop.into()).loss.factor / losses[losses.len() / 5]).ln().abs()
        };
        let material = f32::from((1..=8).min_by(|&a, &b| miss(a).total_cmp(&miss(b))).unwrap_or(4));
        // Rumble is no sign of size.
        let heard = rows.iter().take(10).map(|row| row.hz).filter(|&hz| hz >= 30.0);
        let lowest = heard.fold(f32::MAX, f32::min);
        let size = (0.3 * (450.0 / lowest).sqrt() * 100.0).round().clamp(4.0, 200.0) / 100.0;

        for row in rows.iter_mut().chain(&mut noise) {
            (row.hz, row.gain_db) =
                ((row.hz * 100.0).round() / 100.0, (row.gain_db * 10.0).round() / 10.0);
            row.phase = row.phase.map(|degrees| degrees.round() + 0.0);
            row.t60 = to_digits(row.t60.min(1e4), 3);
        }
        rows.sort_by(|a, b| a.hz.total_cmp(&b.hz));

        let mut preset = Preset::plain();
        // The table already holds the recorded blow, so the striker is one that adds nothing to it.
        for (control, value) in [
            (Control::Material, material),
            (Control::Size, size),
            (Control::Hardness, 0.85),
            (Control::Mass, 0.002),
            (Control::Striker, 7.0),
            (Control::Asymmetry, 0.0),
            (Control::Variation, 0.3),
        ] {
            preset.values.set(control, value);
        }
        let anchor = Anchor { material, size, position: preset.values[Control::Position] };
        let design = preset.design_mut();
        design.custom_material = thinned(material, size, sum);
        (design.shape, design.table) =
            (None, Some(Table { rows, noise, anchor, origin: None, averaged: false }.into()));
        preset
    }

    /// A preset played for as long as the strike lasts, at its rate and with a peak of 1.
    pub fn render(&self, preset: &Preset) -> Result<Vec<f32>> {
        let mut engine = Engine::new(preset, self.rate)?;
        let (mut left, mut right) = (vec![0.0; self.strike.len()], vec![0.0; self.strike.len()]);
        engine.note_on(60, 1.0);
        engine.process(&mut left, &mut right);
        left.iter_mut().zip(right).for_each(|(left, right)| *left += right);
        let peak = amplitude::peak(&left).max(1e-20);
        Ok(left.into_iter().map(|sample| sample / peak).collect())
    }

    /// The median gap in decibels between a render's third-octave spectrogram and the strike's.
    pub fn gap(&self, render: &[f32]) -> f32 {
        self.bands.gap(&Bands::of(render, self.rate))
    }

    /// What the recording was taken to be.
    pub fn summary(&self) -> String {
        let hum = self.hum_hz.map_or(String::new(), |hz| format!(", less a hum at {hz:.0} Hz"));
        format!("{}{hum}", self.source)
    }

    pub fn warning(&self) -> Option<&'static str> {
        self.clipped.then_some("the recording is clipped, so some of the partials may be distortion; record it more quietly")
    }
}

/// A thing that is large, or whose partials cancel to a `sum` below the loudest of them, is made
/// lighter, as if hollow. Otherwise the striker's click would drown it.
fn thinned(replaces: f32, size: f32, sum: f32) -> Option<CustomMaterial> {
    const LARGEST_SOLID_METRES: f32 = 0.22;
    const LEAST_SHARE: f32 = 0.015;
    let share = ((LARGEST_SOLID_METRES / size).powi(2) * sum.min(1.0)).max(LEAST_SHARE);
    let solid = Material::at(replaces);
    let [density, stiffness] =
        [solid.density, solid.stiffness].map(|own| to_digits(share * own, 3));
    (share < 1.0)
        .then_some(CustomMaterial { material: Material { density, stiffness, ..solid }, replaces })
}

/// A length a little shorter, whose factors are small.
fn quick_to_transform(length: usize) -> usize {
    length & !((length.next_power_of_two() / 64).max(2) - 1)
}

/// The room is what was there before the strike, or else what the end of the strike levels out at.
fn room(strike: &Bands, before: &Bands) -> [f32; bands::COUNT] {
    let mean = |frames: &[[f32; bands::COUNT]], band: usize| {
        frames.iter().map(|frame| frame[band]).sum::<f32>() / frames.len().max(1) as f32
    };
    let sixth = strike.frames.len() / 6;
    std::array::from_fn(|band| {
        let [earlier, last] =
            [3, 5].map(|part| mean(&strike.frames[part * sixth..(part + 1) * sixth], band));
        if before.frames.len() > 5 {
            mean(&before.frames[1..], band).min(1.5 * last)
        } else if last > 0.6 * earlier {
            last.min(earlier)
        } else {
            0.0
        }
    })
}

#[cfg(test)]
mod tests;
