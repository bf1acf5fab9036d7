//! What every reader of tables adds its partials to.

use engine::{
    body::{MOST_ROWS, Row},
    error::{Result, fail},
};
use libm::{log, log10};

/// Collects a file's rows, in bounded memory.
pub struct Rows {
    kept: Vec<Row>,
    found: usize,
    /// How many were a solver's motions of the whole body.
    pub rigid: usize,
    pub base: Option<f64>,
    /// What a reader took the file to mean.
    pub remarks: Vec<String>,
}

impl Rows {
    /// `base` is what the frequencies are multiplied by, if they are ratios.
    pub fn new(base: Option<f64>) -> Self {
        Self { kept: Vec::new(), found: 0, rigid: 0, base, remarks: Vec::new() }
    }

    /// The rows that a table has room for, rising, and how many there were in all.
    pub fn finish(mut self) -> (Vec<Row>, usize) {
        self.keep_strongest();
        self.kept.sort_by(|a, b| a.hz.total_cmp(&b.hz));
        (self.kept, self.found)
    }

    /// Whether a row at `hz` is to be left out, in which case it is counted. A solver gives a free body six
    /// rows that are 0 but for rounding, for the ways in which it can move without bending.
    pub fn skips(&mut self, hz: f64) -> bool {
        /// Far below any partial that could be tuned up into hearing, and above a solver's rounding.
        const RIGID_HZ: f64 = 0.1;
        let is_rigid = (hz * self.base.unwrap_or(1.0)).abs() < RIGID_HZ;
        self.rigid += usize::from(is_rigid);
        is_rigid
    }

    /// `gains` are linear, one for each strike point.
    pub fn push(&mut self, hz: f64, t60: f64, gains: &[f64]) -> Result<()> {
        if self.skips(hz) {
            return Ok(());
        }
        let peak = gains.iter().fold(0.0, |peak: f64, gain| peak.max(gain.abs()));
        let share = |gain: &f64| if peak > 0.0 { (gain / peak) as f32 } else { 0.0 };
        let points =
            if gains.len() > 1 { gains.iter().map(share).collect() } else { Default::default() };
        // A gain that came in decibels goes back to the number that was written.
        let gain_db = ((20.0 * log10(peak) * 1e6).round() / 1e6) as f32 + 0.0;
        self.kept.push(
            Row { points, ..Row::new((hz * self.base.unwrap_or(1.0)) as f32, t60 as f32, gain_db) }
                .checked()?,
        );
        self.found += 1;
        if self.kept.len() > 4 * MOST_ROWS {
            self.keep_strongest();
        }
        Ok(())
    }

    fn keep_strongest(&mut self) {
        if self.kept.len() > MOST_ROWS {
            self.kept.sort_by(|a, b| b.gain_db.total_cmp(&a.gain_db));
            self.kept.truncate(MOST_ROWS);
        }
    }

    /// Ratios cannot be played until it is known what they are ratios of.
    pub fn need_base(&self) -> Result<()> {
        if self.base.is_none() {
            fail!(
                "the frequencies are ratios, not Hz; add --base with the frequency of ratio 1, like --base 440"
            );
        }
        Ok(())
    }
}

/// The ring time of a partial that decays at `rate` nepers a second.
pub fn t60_of_decay(rate: f64) -> Result<f64> {
    if rate <= 0.0 {
        fail!("decay rate {rate} never dies away; it must be above 0");
    }
    Ok(log(1000.0) / rate)
}
