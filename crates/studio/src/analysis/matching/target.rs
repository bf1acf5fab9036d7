//! What a twin is to sound like, and how far a sound is from it.

use crate::analysis::hearing::{
    BANDS, Cochleagram, Period, RATE, Spectrum, Texture, Tonality, decibels, mean, period, smoothed,
};

/// A sound, taken apart.
pub struct Heard {
    pub bands: Cochleagram,
    pub spectrum: Spectrum,
    pub tonality: Tonality,
}

impl Heard {
    pub fn of(samples: &[f32]) -> Self {
        let moments = Spectrum::moments(samples);
        let spectrum = Spectrum::sum(&moments);
        Self {
            bands: Cochleagram::of(samples),
            tonality: Tonality::of(&moments, &spectrum),
            spectrum,
        }
    }

    /// Its level in each frame, in decibels, as the mean power within `reach` frames.
    pub fn level(&self, reach: usize) -> Vec<f32> {
        smoothed(&self.bands.envelope(0..BANDS), reach).into_iter().map(decibels).collect()
    }
}

pub struct Target {
    pub heard: Heard,
    pub texture: Texture,
    /// For how long it sounds. Silence may follow, so that a twin that rings on is found out.
    pub seconds: f32,
    /// With that silence.
    pub samples: usize,
}

impl Target {
    pub fn of(samples: &[f32], dies_away: bool) -> Self {
        const SILENCE: f32 = 0.2;
        const SHORTEST_SECONDS: f32 = 0.25;
        let length = samples.len() as f32 * if dies_away { 1.0 + SILENCE } else { 1.0 };
        let mut padded = samples.to_vec();
        padded.resize(length.max(SHORTEST_SECONDS * RATE) as usize, 0.0);
        let heard = Heard::of(&padded);
        let texture = Texture::of(&heard.bands, heard.tonality);
        Self { heard, texture, seconds: samples.len() as f32 / RATE, samples: padded.len() }
    }

    /// The period in frames of its steps, strokes or ticks.
    pub fn stride(&self) -> Period {
        const REACH: usize = 20;
        const SHORTEST_FRAMES: usize = 110;
        let powers = smoothed(&self.heard.bands.envelope(2..BANDS), REACH);
        period(&Vec::from_iter(powers.iter().map(|power| power.cbrt())), SHORTEST_FRAMES)
    }

    /// About 0.5 for another take of the same sound, and 1.5 for another sound of its kind.
    pub fn distance(&self, other: &Heard) -> f32 {
        self.distance_if_corrected(other, 0.0)
    }

    /// As if this `share` of the difference in colour had been made up, as a table can.
    pub fn distance_if_corrected(&self, other: &Heard, share: f32) -> f32 {
        const COLOUR_UNIT_DB: f32 = 4.5;
        const FAINTEST_SHARE: f32 = 6e-5;
        /// One statistic alone says less than a whole family.
        const WEIGHTS: [f32; 6] = [1.0, 1.0, 1.0, 1.0, 1.0, 0.6];
        let [own, others] = [&self.heard, other].map(|heard| heard.bands.shares());
        let ratios: [f32; BANDS] = std::array::from_fn(|band| {
            (own[band] + FAINTEST_SHARE) / (others[band] + FAINTEST_SHARE)
        });
        let colour =
            mean(&ratios.map(|ratio| ((1.0 - share) * decibels(ratio) / COLOUR_UNIT_DB).powi(2)));
        let bands = other.bands.weighted(ratios.map(|ratio| ratio.powf(share)));
        let gaps = self.texture.gaps(&Texture::of(&bands, other.tonality));
        let texture: f32 = gaps.iter().zip(WEIGHTS).map(|(gap, weight)| gap * weight).sum();
        ((colour + self.outline_gap(other) + texture) / (2.0 + WEIGHTS.iter().sum::<f32>())).sqrt()
    }

    /// How differently the level rises and falls, as a mean square.
    fn outline_gap(&self, other: &Heard) -> f32 {
        /// It is smoothed over this share of the length on either side.
        const REACH: f32 = 0.03;
        const UNIT_DB: f32 = 4.5;
        let reach = (REACH * self.heard.bands.frames.len() as f32) as usize;
        let [own, others] = [&self.heard, other].map(|heard| {
            let level = heard.level(reach);
            let top = level.iter().copied().fold(f32::MIN, f32::max);
            level.into_iter().map(move |level| level - top)
        });
        mean(
            &own.zip(others)
                .map(|(own, other)| ((own - other) / UNIT_DB).powi(2))
                .collect::<Vec<_>>(),
        )
    }
}
