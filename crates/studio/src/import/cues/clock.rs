//! The times in a cue list.

use crate::import::text::{
    numbers::{Notation, split_unit},
    timecode,
};
use engine::error::{Result, fail, quoted};

pub struct Clock {
    pub fps: Option<f64>,
    pub notation: Notation,
    pub delimiter: u8,
    /// Reaper writes times as its ruler shows them, and gives seconds their decimals.
    pub is_reapers: bool,
}

impl Clock {
    /// `unit` is the one that the column's heading gives.
    pub fn seconds(&self, cell: &str, unit: &str) -> Result<f64> {
        const RULER: &str =
            "set Reaper's ruler to minutes and seconds, or to timecode, and export again";
        let (number, own) = split_unit(cell);
        if cell.contains([':', ';']) {
            return timecode::seconds(cell.trim_matches(['=', '"', '\'']), self.fps);
        } else if self.is_reapers && number.matches(['.', ',']).count() != 1 {
            fail!("{} counts bars, samples or frames; {RULER}", quoted(cell));
        } else if number.is_empty() {
            fail!("{} is no time; write seconds, or timecode like 01:00:02:12", quoted(cell));
        }
        let number = self.notation.read(number, self.delimiter)?;
        Ok(match if own.is_empty() { unit } else { own }.to_lowercase().as_str() {
            "" | "s" | "sec" | "secs" | "seconds" => number,
            "ms" => number / 1e3,
            "min" => 60.0 * number,
            "f" | "frame" | "frames" => number / timecode::exact(self.fps)?,
            unit => fail!(
                "{} is no time in {}; write s, ms, frames or timecode",
                quoted(cell),
                quoted(unit)
            ),
        })
    }

    /// The whole hour in which a time lies that was written as `cell`. Reels begin at those.
    pub fn hour_of(&self, cell: &str, seconds: f64) -> f64 {
        const HOUR: f64 = 3600.0;
        let last = if cell.contains(';') { ';' } else { ':' };
        let hours = cell.split_once(':').filter(|_| cell.matches([':', ';']).count() == 3);
        let counted =
            hours.and_then(|own| self.seconds(&format!("{}:00:00{last}00", own.0), "").ok());
        counted.unwrap_or(HOUR * (seconds / HOUR).floor().max(0.0))
    }
}
