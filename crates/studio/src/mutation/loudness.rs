//! How loud a sound is, by three measures, since no one of them suits both a click and a drone.

use ebur128::{EbuR128, Mode};
use libm::log10;

/// In decibels: the loudest moment and the whole by EBU R 128, and the energy with no weighting.
pub struct Loudness([f32; 3]);

impl Loudness {
    /// It is `None` for silence.
    pub fn of(frames: &[[f32; 2]], rate: f32) -> Option<Self> {
        /// The standard's step, and the steps in its moment.
        const STEP_SECONDS: f32 = 0.1;
        const STEPS_A_MOMENT: usize = 4;
        let step = (STEP_SECONDS * rate) as usize;
        let (mut meter, silence) =
            (EbuR128::new(2, rate as u32, Mode::I).ok()?, vec![[0.0; 2]; step]);
        let mut loudest = f64::NEG_INFINITY;
        for frames in frames.chunks(step).chain([&silence[..]; STEPS_A_MOMENT]) {
            meter.add_frames_f32(frames.as_flattened()).ok()?;
            loudest = loudest.max(meter.loudness_momentary().ok()?);
        }
        let energy: f64 =
            frames.as_flattened().iter().map(|&sample| f64::from(sample).powi(2)).sum();
        // The standard gives no whole for what stays below −70 LUFS.
        let whole = Some(meter.loudness_global().ok()?).filter(|whole| whole.is_finite());
        let levels =
            [loudest, whole.unwrap_or(loudest), 10.0 * log10(energy)].map(|level| level as f32);
        levels.iter().all(|level| level.is_finite()).then_some(Self(levels))
    }

    /// Of its loudest moment, in LUFS.
    pub fn momentary(&self) -> f32 {
        self.0[0]
    }

    pub fn above(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|measure| self.0[measure] - other.0[measure]))
    }

    /// Midway between the highest measure and the lowest.
    pub fn middle(&self) -> f32 {
        0.5 * (self.0.into_iter().fold(f32::MIN, f32::max) + self.least())
    }

    /// The lowest measure.
    pub fn least(&self) -> f32 {
        self.0.into_iter().fold(f32::MAX, f32::min)
    }

    /// The measure that is furthest from 0.
    pub fn most(&self) -> f32 {
        self.0.into_iter().map(f32::abs).fold(0.0, f32::max)
    }
}
