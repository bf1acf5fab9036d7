//! A twin's table: the resonances that last through the recording, and its dense response.

use crate::analysis::hearing::{
    BANDS, BIN_HZ, Cochleagram, FRAME_RATE, Spectrum, band_hz, decibels, quantile, smoothed,
};
use engine::{
    body::{Material, Row, T60_DECAY},
    params::to_digits,
};
use std::f32::consts::PI;

/// The dense response has a band in each third of an octave from here.
const LOWEST_BAND_HZ: f32 = 70.0;
const THIRDS: usize = 24;

#[derive(Clone)]
struct Resonance {
    hz: f32,
    /// Nepers a second.
    decay: f32,
    /// Its energy in decibels: as it was heard, and what has been added since to make it sound so.
    level: f32,
    boost: f32,
}

#[derive(Clone)]
pub struct Voicing {
    /// Never empty.
    peaks: Vec<Resonance>,
    bands: Vec<Resonance>,
}

impl Voicing {
    pub fn heard_in(spectrum: &Spectrum, bands: &Cochleagram) -> Self {
        let ground = spectrum.ground();
        let decays: Vec<_> = (0..BANDS).map(|band| decay_in_gaps(bands, band)).collect();
        let decay_near = |hz: f32| {
            let away = |band: &usize| (band_hz(*band) / hz).ln().abs();
            decays[(0..BANDS).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(0)]
        };
        let band = |third: usize| {
            let hz = LOWEST_BAND_HZ * (third as f32 / 3.0).exp2();
            let [low, high] = third_around(hz);
            let level = decibels(ground[spectrum.bins(low, high)].iter().sum());
            Resonance { hz, decay: decay_near(hz), level, boost: 0.0 }
        };
        Self { peaks: peaks(spectrum, &ground, decay_near), bands: (0..THIRDS).map(band).collect() }
    }

    /// Moves each level a `share` of the way that would turn what it `made` into what is `wanted`.
    pub fn correct(&mut self, wanted: &Spectrum, made: &Spectrum, share: f32) {
        const MOST_STEP_DB: f32 = 12.0;
        const MOST_PEAK_DB: f32 = 14.0;
        /// A peak is measured this share of its frequency to either side.
        const PEAK_REACH: f32 = 0.003;
        const FAINTEST: f32 = 1e-7;
        let step = |[low, high]: [f32; 2]| {
            let ratio =
                (wanted.between(low, high) + FAINTEST) / (made.between(low, high) + FAINTEST);
            share * decibels(ratio).clamp(-MOST_STEP_DB, MOST_STEP_DB)
        };
        self.bands.iter_mut().for_each(|band| band.boost += step(third_around(band.hz)));
        self.rein_in();
        for peak in &mut self.peaks {
            let reach = BIN_HZ + PEAK_REACH * peak.hz;
            let third = (3.0 * (peak.hz / LOWEST_BAND_HZ).log2()).round() as usize;
            let around = self.bands[third.min(THIRDS - 1)].boost;
            peak.boost = (peak.boost + step([peak.hz - reach, peak.hz + reach]))
                .clamp(around - MOST_PEAK_DB, around + MOST_PEAK_DB);
        }
    }

    /// Keeps the boosts near that of the loudest band. What the table does not make, it cannot unmake.
    /// And treble that made up for a dull contact would come out when Size brought it down.
    fn rein_in(&mut self) {
        const MOST_CUT_DB: f32 = 30.0;
        const MOST_BASS_DB: f32 = 36.0;
        const MOST_TREBLE_DB: f32 = 6.0;
        const MORE_TREBLE_A_THIRD_DB: f32 = 1.5;
        let loudest = (0..THIRDS)
            .max_by(|&a, &b| self.bands[a].level.total_cmp(&self.bands[b].level))
            .unwrap_or(0);
        let near = &self.bands[loudest.saturating_sub(1)..(loudest + 2).min(THIRDS)];
        let middle = near.iter().map(|band| band.boost).sum::<f32>() / near.len() as f32;
        for (third, band) in self.bands.iter_mut().enumerate() {
            let most = third.checked_sub(loudest).map_or(MOST_BASS_DB, |above| {
                MOST_TREBLE_DB + MORE_TREBLE_A_THIRD_DB * above as f32
            });
            band.boost = band.boost.clamp(middle - MOST_CUT_DB, middle + most);
        }
    }

    /// Its partials and its bands of noise, whose ring times are multiplied by `ring`.
    pub fn rows(&self, ring: [f32; 2]) -> [Vec<Row>; 2] {
        let gain = |own: &Resonance, ring: f32| own.level + own.boost + decibels(own.decay / ring);
        let loudest = self.peaks.iter().map(|peak| gain(peak, ring[0])).fold(f32::MIN, f32::max);
        let rows = |all: &[Resonance], ring: f32| {
            let row = |own: &Resonance| {
                let t60 = ring * T60_DECAY / own.decay;
                let tenths = |number: f32| (10.0 * number).round() / 10.0 + 0.0;
                Row::new(
                    tenths(own.hz),
                    to_digits(t60, 2),
                    tenths((gain(own, ring) - loudest).max(-120.0)),
                )
            };
            all.iter().map(row).collect()
        };
        [rows(&self.peaks, ring[0]), rows(&self.bands, ring[1])]
    }

    /// The stop of Material whose loss is nearest to its strongest partials', with a stop left on each side.
    pub fn material(&self) -> f32 {
        let losses = self.strongest().into_iter().map(|peak| peak.decay / (PI * peak.hz));
        let loss = quantile(losses.collect(), 0.3);
        let miss = |stop: &u8| (Material::at((*stop).into()).loss.factor / loss).ln().abs();
        (1..=7).min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap_or(4).into()
    }

    /// The size in metres of an everyday thing whose lowest strong partial is this one's.
    pub fn size(&self) -> f32 {
        const USUAL_METRES: f32 = 0.3;
        const USUAL_HZ: f32 = 450.0;
        const METRES: [f32; 2] = [0.06, 2.0];
        let lowest = self.strongest().into_iter().map(|peak| peak.hz).fold(f32::MAX, f32::min);
        (USUAL_METRES * (USUAL_HZ / lowest).sqrt()).clamp(METRES[0], METRES[1])
    }

    /// The frequency of its strongest partial.
    pub fn pitch(&self) -> f32 {
        self.strongest()[0].hz
    }

    fn strongest(&self) -> Vec<&Resonance> {
        const COUNT: usize = 6;
        let mut peaks: Vec<_> = self.peaks.iter().collect();
        peaks.sort_by(|a, b| b.level.total_cmp(&a.level));
        peaks.truncate(COUNT);
        peaks
    }
}

fn third_around(hz: f32) -> [f32; 2] {
    [-1.0, 1.0].map(|side: f32| hz * (side / 6.0).exp2())
}

/// The peaks that stand out most from the `ground`, rising. A peak's width gives its decay, but a
/// low one may be a ripple of noise, and rings little longer than what is near it.
fn peaks(spectrum: &Spectrum, ground: &[f32], decay_near: impl Fn(f32) -> f32) -> Vec<Resonance> {
    const MOST: usize = 96;
    const LEAST_HEIGHT: f32 = 1.8;
    const HZ: [f32; 2] = [70.0, 15_000.0];
    /// The width of a steady tone, in bins.
    const LEAST_WIDTH: f32 = 1.45;
    const SLOWEST_DECAY: f32 = 5.0;
    const RIPPLE_HEIGHT: f32 = 2.5;
    /// How much a peak's loudness counts beside its height above the ground.
    const LOUDNESS_WEIGHT: f32 = 0.25;
    let (power, bins) = (&spectrum.power, spectrum.bins(HZ[0], HZ[1]));
    let loudest = bins.clone().max_by(|&a, &b| power[a].total_cmp(&power[b]));
    let stands_out = |&bin: &usize| {
        let is_top = power[bin - 2..=bin + 2].iter().all(|&other| other <= power[bin]);
        Some(bin) == loudest || (is_top && power[bin] > LEAST_HEIGHT * ground[bin])
    };
    let worth =
        |bin: usize| decibels(power[bin] / ground[bin]) + LOUDNESS_WEIGHT * decibels(power[bin]);
    let mut tops: Vec<_> = bins.filter(stands_out).collect();
    tops.sort_by(|&a, &b| worth(b).total_cmp(&worth(a)));
    tops.truncate(MOST);
    tops.sort_unstable();
    let peak = |top: usize| {
        let excess = |bin: usize| (power[bin] - ground[bin]).max(0.0);
        let flank = |way: isize| {
            let bins = (1..top.min(power.len() - top) as isize)
                .map(|step| top.wrapping_add_signed(way * step));
            bins.take_while(|&bin| power[bin] < power[bin.wrapping_add_signed(-way)])
                .map(excess)
                .sum::<f32>()
        };
        let height = excess(top).max(0.1 * power[top]);
        let energy = height + flank(-1) + flank(1);
        let [below, at, above] = [top - 1, top, top + 1].map(|bin| decibels(power[bin]));
        let between = 0.5 * (below - above) / (below - 2.0 * at + above).min(-1e-6);
        // A resonance's area is its height times half its decay rate.
        let decay = (2.0 * BIN_HZ * (energy / height - LEAST_WIDTH)).max(SLOWEST_DECAY);
        let doubt = (RIPPLE_HEIGHT * ground[top] / power[top]).min(1.0);
        let decay = decay.max(doubt * decay_near(BIN_HZ * top as f32));
        Resonance {
            hz: BIN_HZ * (top as f32 + between.clamp(-0.5, 0.5)),
            decay,
            level: decibels(energy),
            boost: 0.0,
        }
    };
    tops.into_iter().map(peak).collect()
}

/// How fast a band dies away where nothing is struck, in nepers a second.
fn decay_in_gaps(bands: &Cochleagram, band: usize) -> f32 {
    const REACH: usize = 8;
    const SPAN: usize = 30;
    const RANGE_DB: f32 = 22.0;
    const STEEPEST_SHARE: f32 = 0.8;
    const DB_A_NEPER: f32 = 8.686;
    /// A steady sound has no gaps, and is taken to have at least this loss.
    const LEAST_LOSS_FACTOR: f32 = 0.001;
    const SLOWEST_DECAY: f32 = 12.0;
    let level: Vec<_> =
        smoothed(&bands.envelope(band..band + 1), REACH).into_iter().map(decibels).collect();
    let least = level.iter().copied().fold(f32::MIN, f32::max) - RANGE_DB;
    let falls =
        level.windows(SPAN + 1).filter(|span| span[0] > least).map(|span| span[0] - span[SPAN]);
    let decay = quantile(falls.collect(), STEEPEST_SHARE) * FRAME_RATE / SPAN as f32 / DB_A_NEPER;
    decay.max(SLOWEST_DECAY + PI * LEAST_LOSS_FACTOR * band_hz(band))
}
