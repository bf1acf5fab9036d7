//! The dense response above a table's last row.
//!
//! Up there a real body has hundreds more partials, too close to hear apart. Each narrow band of
//! them is stood in for by one partial whose frequency wanders at random across the band. It takes
//! the same force and dies by the same law as any other, and its neighbours blur with it into noise.

use super::{Partial, Stations};
use crate::random::Random;
use libm::{cosf, exp2f, expf, logf, powf};
use std::f32::consts::{LN_2, PI, SQRT_2, TAU};

const BANDS_AN_OCTAVE: usize = 16;

/// Ten octaves reach the top of hearing from a last row at the bottom of it.
pub const BANDS: usize = 10 * BANDS_AN_OCTAVE;

/// How far a stand-in wanders either way, as a fraction of its frequency.
pub const WANDER: f32 = 0.06;

/// Their level goes with this power of frequency, as ever more of the sound misses the listener.
const FALL: f32 = -0.4;

pub struct Dense {
    pub partials: Vec<Partial>,
    /// The weight of each along a path: its height, its half waves, and its phase.
    ripples: Vec<[f32; 3]>,
}

impl Dense {
    /// Continues `rows` upwards, at `level` against their upper half.
    pub fn above(rows: &[Partial], level: f32) -> Self {
        let upper = &rows[rows.len() / 2..];
        let last = upper[upper.len() - 1];
        // The count of partials grows as this power of frequency: ½ in a bar and 1 in a plate.
        let growth = (LN_2 / logf(last.hz / upper[0].hz)).clamp(0.5, 1.0);
        let mean =
            |value: fn(&Partial) -> f32| upper.iter().map(value).sum::<f32>() / upper.len() as f32;
        let (level, loss) =
            (level * mean(|row| row.level().powi(2)).sqrt(), expf(mean(|row| logf(row.loss))));

        let mut random = Random::keyed(rows.len() as u64);
        let band = |index: usize| {
            let ratio = exp2f((index + 1) as f32 / BANDS_AN_OCTAVE as f32);
            let stands_for =
                rows.len() as f32 * growth * powf(ratio, growth) * LN_2 / BANDS_AN_OCTAVE as f32;
            let partial = Partial::new(
                last.hz * ratio,
                (level * powf(ratio, FALL)).copysign(random.signed()),
                1.5 * random.signed(),
            );
            let ripple = [stands_for.sqrt(), random.between(8.0, 24.0), random.unit()];
            (
                Partial { loss: loss * random.log_between(0.8, 1.25), wander: WANDER, ..partial },
                ripple,
            )
        };
        let (partials, ripples) = (0..if level > 0.0 { BANDS } else { 0 }).map(band).unzip();
        Self { partials, ripples }
    }

    /// The rows' stations, with the stand-ins' weights after them.
    pub fn extend(&self, stations: &Stations) -> Stations {
        let rows = stations.at(0.0).from.len();
        // Where the upper rows all lie still, as at a fixed edge, so do those above them.
        let liveliness = |place: f32| {
            let place = stations.at(place);
            let upper = (rows / 2..rows).rev().take(12);
            (upper.clone().map(|row| place.weight(row).powi(2)).sum::<f32>() / upper.len() as f32)
                .sqrt()
        };
        let last = (stations.count() - 1) as f32;
        let liveliness: Vec<_> =
            (0..stations.count()).map(|index| liveliness(index as f32 / last)).collect();
        let places: Vec<_> =
            (0..stations.count()).map(|index| stations.at(index as f32 / last)).collect();
        Stations::new(stations.count(), rows + self.partials.len(), |index, place| {
            let station = (place * last + 0.5) as usize;
            match index.checked_sub(rows) {
                None => places[station].weight(index),
                Some(band) => {
                    let [height, half_waves, phase] = self.ripples[band];
                    // A whole number of waves closes a lap.
                    let ripple = cosf(2.0 * (0.5 * half_waves).round() * PI * place + TAU * phase);
                    height * liveliness[station] * SQRT_2 * ripple
                }
            }
        })
    }
}
