//! A body given as a list of partials.

use crate::{
    error::{Result, fail},
    random::Random,
};
use std::sync::Arc;

/// The most rows that a table holds.
pub const MOST_ROWS: usize = 1024;

/// The most bands of noise that a table holds.
pub const MOST_BANDS: usize = 52;

/// The most strike points that a table holds.
pub const MOST_POINTS: usize = 128;

/// Half the highest sample rate.
pub const HIGHEST_HZ: f32 = 192_000.0;

/// The gain that stands for silence, which has none in decibels.
pub const SILENT_DB: f32 = -200.0;

/// One partial as a user sees it.
#[derive(Debug, Clone, PartialEq)]
pub struct Row {
    pub hz: f32,
    /// Seconds to fall by 60 dB.
    pub t60: f32,
    pub gain_db: f32,
    /// The partial's share of `gain_db`, from −1 to 1, at each of several strike points spread
    /// evenly over Position. Empty if the table has only one.
    pub points: Arc<[f32]>,
    /// Degrees of a cosine at its start. Only a table of one strike point has them.
    pub phase: Option<f32>,
    pub muted: bool,
    /// In a table that was made from a mesh: the partial of that whose mode shape it has.
    pub mode: Option<usize>,
}

impl Row {
    pub fn new(hz: f32, t60: f32, gain_db: f32) -> Self {
        Self { hz, t60, gain_db, points: Arc::default(), phase: None, muted: false, mode: None }
    }

    pub fn with_phase(self, degrees: f32) -> Self {
        Self { phase: Some(degrees), ..self }
    }

    /// Which way it moves first. Rows of one frequency get one sign, and so add up as the table means
    /// them to.
    pub fn sign(&self) -> f32 {
        if self.phase.is_some() {
            1.0
        } else {
            Random::keyed(self.hz.round() as u64).signed().signum()
        }
    }

    /// Passes a row that can be played, and names the field of one that cannot.
    pub fn checked(self) -> Result<Self> {
        if !(0.01..=HIGHEST_HZ).contains(&self.hz) {
            fail!("frequency {} Hz is out of range; it takes 0.01 to {HIGHEST_HZ} Hz", self.hz);
        }
        if !(1e-6..=1e4).contains(&self.t60) {
            fail!("ring time {} s is out of range; t60 takes 0.000001 to 10000 s", self.t60);
        }
        if self.gain_db.is_nan() || self.gain_db > 200.0 {
            fail!("gain {} dB is out of range; it takes up to 200 dB", self.gain_db);
        }
        if let Some(phase) = self.phase.filter(|phase| !(-360.0..=360.0).contains(phase)) {
            fail!("phase {phase} is out of range; it takes -360 to 360 degrees");
        }
        if self.points.len() > MOST_POINTS {
            fail!(Limit: "{} strike points are past the limit of {MOST_POINTS}", self.points.len());
        }
        if let Some(share) = self.points.iter().find(|share| !(-1.0..=1.0).contains(*share)) {
            fail!("strike point share {share} is out of range; it takes -1 to 1");
        }
        Ok(Self { gain_db: self.gain_db.max(SILENT_DB), ..self })
    }
}
