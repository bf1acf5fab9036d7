//! What people go by when they tell textures apart, after McDermott and Simoncelli (2011): how each
//! band's envelope is spread, how fast it moves, and how the bands move together. To those are added
//! how far partials stand out, and how the sound changes and repeats.

use super::{
    cochlea::{BANDS, Cochleagram, FRAME_RATE},
    series::{decibels, mean, period, smoothed},
    spectrum::Spectrum,
};
use crate::fourier::power_spectrum;
use std::ops::Range;

/// The bands of the bass, the middle and the treble, and their edges in Hz.
const REGIONS: [Range<usize>; 3] = [0..7, 7..11, 11..BANDS];
const EDGES_HZ: [f32; 4] = [90.0, 820.0, 2900.0, 13_000.0];

/// The cochlea raises amplitude to the power 0.3, and so power to this.
const COMPRESSION: f32 = 0.15;

/// Each family is in units of about the difference between two takes of one sound.
pub struct Texture(pub [Vec<f32>; 6]);

/// The decibels by which peaks stand out in each region: over the whole sound, and in its moments.
#[derive(Clone, Copy)]
pub struct Tonality([f32; 6]);

impl Tonality {
    pub fn of(moments: &[Spectrum], whole: &Spectrum) -> Self {
        /// A region that is this faint against the whole is taken to have no peaks.
        const FAINT: f32 = 1e-4;
        let parts = |spectrum: &Spectrum| {
            let ground = spectrum.ground();
            [0, 1, 2].map(|region| {
                let bins = spectrum.bins(EDGES_HZ[region], EDGES_HZ[region + 1]);
                let below =
                    bins.clone().map(|bin| ground[bin].min(spectrum.power[bin])).sum::<f32>();
                [spectrum.power[bins].iter().sum::<f32>(), below]
            })
        };
        let standing = |parts: &[[[f32; 2]; 3]]| {
            let floor = FAINT * parts.iter().flatten().map(|part| part[0]).sum::<f32>() + 1e-30;
            [0, 1, 2].map(|region| {
                let sum =
                    |side: usize| parts.iter().map(|part| part[region][side]).sum::<f32>() + floor;
                decibels(sum(0) / sum(1))
            })
        };
        let brief: Vec<_> = moments.iter().step_by(2).map(parts).collect();
        let ([a, b, c], [d, e, f]) = (standing(&[parts(whole)]), standing(&brief));
        Self([a, b, c, d, e, f])
    }
}

impl Texture {
    pub fn of(heard: &Cochleagram, tonality: Tonality) -> Self {
        /// A recording starts a moment before its first blow, and a render just at it. That moment
        /// would outweigh all the rest.
        const ATTACK_FRAMES: usize = 6;
        let heard = &Cochleagram {
            frames: heard.frames[ATTACK_FRAMES.min(heard.frames.len() / 2)..].into(),
            ..*heard
        };
        let envelopes = REGIONS.map(|bands| heard.envelope(bands));
        // A decibel counts for more among faint peaks than among tall ones.
        let tone = tonality.0.map(|level| 2.6 * (1.5 + level).ln()).into();
        let spread = envelopes.iter().flat_map(|envelope| spread(envelope)).collect();
        let modulation = envelopes.iter().flat_map(|envelope| modulation(envelope)).collect();
        Self([tone, spread, modulation, correlations(heard), change(heard), repetition(heard)])
    }

    /// The mean square of the differences in each family.
    pub fn gaps(&self, other: &Self) -> [f32; 6] {
        std::array::from_fn(|family| {
            let pairs = self.0[family].iter().zip(&other.0[family]);
            mean(&pairs.map(|(own, other)| squared(own - other)).collect::<Vec<_>>())
        })
    }
}

/// Huber's square, which keeps one wild statistic from outweighing the rest.
fn squared(gap: f32) -> f32 {
    const WILD: f32 = 1.5;
    if gap.abs() < WILD { gap * gap } else { WILD * (2.0 * gap.abs() - WILD) }
}

fn compressed(powers: &[f32]) -> Vec<f32> {
    powers.iter().map(|power| power.powf(COMPRESSION)).collect()
}

/// The deviation and the skew of the level about its mean over a tenth of a second. Loud moments
/// count most.
fn spread(envelope: &[f32]) -> [f32; 2] {
    const REACH: usize = 50;
    /// The silence just before a blow would outweigh all else.
    const DEEPEST_DB: f32 = -18.0;
    const DEVIATION_UNIT: f32 = 0.33;
    const SKEW_UNIT: f32 = 0.45;
    let slow = smoothed(envelope, REACH);
    let weights: Vec<_> = slow.iter().map(|power| power.sqrt()).collect();
    let levels: Vec<_> = envelope
        .windows(2)
        .zip(&slow)
        .map(|(pair, slow)| decibels(mean(pair) / slow).max(DEEPEST_DB))
        .collect();
    let total = weights.iter().sum::<f32>();
    let moment = |centre: f32, order: i32| {
        levels
            .iter()
            .zip(&weights)
            .map(|(level, weight)| weight * (level - centre).powi(order))
            .sum::<f32>()
            / total
    };
    let centre = moment(0.0, 1);
    let deviation = (moment(centre, 2) + 0.5).sqrt();
    [deviation.ln() / DEVIATION_UNIT, moment(centre, 3) / deviation.powi(3) / SKEW_UNIT]
}

/// The power of the envelope's movement in each octave from 2 to 256 Hz, against its own.
fn modulation(envelope: &[f32]) -> Vec<f32> {
    const OCTAVES: i32 = 7;
    const UNIT_DB: f32 = 3.5;
    /// A movement that is smaller than this is not heard.
    const LEAST: f32 = 6e-5;
    let heights = compressed(envelope);
    let (centre, length) = (mean(&heights), heights.len().next_power_of_two().max(1024));
    let own = length as f32 * heights.iter().map(|height| height * height).sum::<f32>();
    let power = power_spectrum(heights.iter().map(|height| height - centre).collect(), length);
    let bin = |octave: i32| (2f32.powi(octave) / FRAME_RATE * length as f32) as usize;
    let share = |octave: i32| power[bin(octave)..bin(octave + 1)].iter().sum::<f32>() / own;
    (1..=OCTAVES).map(|octave| decibels(share(octave) + LEAST) / UNIT_DB).collect()
}

/// How neighbouring octaves and distant ones move together, slowly and quickly.
fn correlations(heard: &Cochleagram) -> Vec<f32> {
    const REACH: usize = 20;
    const UNIT: f32 = 0.16;
    /// Each envelope is taken to have this much movement of its own, as it would in faint noise.
    const OWN: [f32; 2] = [1e-5, 1e-4];
    let parts = |octave: usize| {
        let heights = compressed(&smoothed(&heard.envelope(2 * octave..2 * octave + 2), 1));
        let slow = smoothed(&heights, REACH);
        let (fast, centre) =
            (heights.iter().zip(&slow).map(|(all, slow)| all - slow).collect(), mean(&slow));
        [slow.iter().map(|height| height - centre).collect::<Vec<_>>(), fast]
    };
    let octaves: Vec<_> = (1..BANDS / 2).map(parts).collect();
    let correlation = |pace: usize, apart: usize| {
        let product = |a: &[f32], b: &[f32]| {
            a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>() / a.len() as f32
        };
        let size = |part: &[f32]| (product(part, part) + OWN[pace]).sqrt();
        let pairs = octaves.iter().zip(&octaves[apart..]).map(|(a, b)| (&a[pace], &b[pace]));
        mean(&pairs.map(|(a, b)| product(a, b) / size(a) / size(b)).collect::<Vec<_>>()) / UNIT
    };
    vec![correlation(0, 1), correlation(0, 3), correlation(1, 1), correlation(1, 3)]
}

/// How far the balance of the bands changes in 40, 120 and 400 ms.
fn change(heard: &Cochleagram) -> Vec<f32> {
    const STEP: usize = 20;
    const LAGS: [usize; 3] = [2, 6, 20];
    const FIRST_BAND: usize = 4;
    const UNIT: f32 = 0.25;
    const FLOOR: f32 = 4e-6;
    let moment = |frames: &[[f32; BANDS]]| {
        let power = |band: usize| {
            frames.iter().map(|frame| frame[band]).sum::<f32>() / frames.len() as f32 + FLOOR
        };
        let levels: Vec<_> = (FIRST_BAND..BANDS).map(|band| decibels(power(band))).collect();
        (levels, (0..BANDS).map(power).sum::<f32>().sqrt())
    };
    let moments: Vec<_> = heard.frames.windows(2 * STEP).step_by(STEP).map(moment).collect();
    let over = |lag: usize| {
        let (mut sum, mut weights) = (0.0, f32::MIN_POSITIVE);
        for (early, late) in moments.iter().zip(&moments[lag.min(moments.len() / 2)..]) {
            let changes: Vec<_> =
                early.0.iter().zip(&late.0).map(|(early, late)| late - early).collect();
            let (common, weight) = (mean(&changes), early.1.min(late.1));
            let own = changes.iter().map(|change| (change - common).powi(2)).sum::<f32>();
            (sum, weights) = (sum + weight * (own / changes.len() as f32).sqrt(), weights + weight);
        }
        (sum / weights + 0.5).ln() / UNIT
    };
    LAGS.map(over).into()
}

/// How exactly the level comes round again.
fn repetition(heard: &Cochleagram) -> Vec<f32> {
    const UNIT: f32 = 0.2;
    vec![heard.beat().clarity / UNIT]
}

impl Cochleagram {
    /// The period of its level in frames, without its swells.
    pub fn beat(&self) -> super::series::Period {
        const SWELL_REACH: usize = 150;
        const SHORTEST_FRAMES: usize = 5;
        let whole = self.envelope(0..BANDS);
        let [quick, slow] = [1, SWELL_REACH].map(|reach| compressed(&smoothed(&whole, reach)));
        period(
            &quick.iter().zip(slow).map(|(quick, slow)| quick - slow).collect::<Vec<_>>(),
            SHORTEST_FRAMES,
        )
    }
}
