//! What was found in a file for one control, on the file's own clock.

use engine::{
    error::Result,
    params::{Control, Curve, Point},
};

pub struct Reading {
    pub control: Control,
    /// Seconds and values, in order of time.
    pub points: Vec<(f64, f32)>,
    /// Whether the values are a gesture's factors or offsets already.
    pub relative: bool,
    /// The time of the first row, which may lie before the first point.
    pub first: f64,
    pub clock: Origin,
    /// Where it came from, like `x, y of "ball" in mm`, and what was done to it.
    pub source: String,
    pub remarks: Vec<String>,
}

/// What a clock's zero means.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Origin {
    /// Midnight or the like, which is never where a take begins.
    Distant,
    /// Perhaps the start of the shot. The rows are a tracker's.
    Tracked,
    /// Perhaps the start of the shot. The rows are values, which hold until the first.
    Drawn,
}

impl Reading {
    /// Whether the take is to begin at its first row, and not at 0.
    pub fn starts_late(&self) -> bool {
        /// A thing that is first seen moving must not roll for long before that.
        const LATEST_MOVING_SECONDS: f64 = 1.0;
        const LATEST_SECONDS: f64 = 10.0;
        let is_moving = self.points.first().is_some_and(|point| point.1 > 0.0);
        match self.clock {
            Origin::Distant => true,
            Origin::Tracked if is_moving => !(0.0..=LATEST_MOVING_SECONDS).contains(&self.first),
            _ => !(0.0..=LATEST_SECONDS).contains(&self.first),
        }
    }

    pub fn last(&self) -> f64 {
        self.points.last().map_or(self.first, |point| point.0)
    }

    /// Like `speed from x, y in mm by time: 2 s, up to 0.5 m/s`.
    pub fn summary(&self) -> String {
        let values = || self.points.iter().map(|point| point.1);
        let [least, most] = [values().fold(f32::MAX, f32::min), values().fold(f32::MIN, f32::max)]
            .map(
                |value| if self.relative { value.to_string() } else { self.control.format(value) },
            );
        let range = match self.control {
            control if self.relative && control.is_scaled() => {
                format!("from {least} to {most} times the knob")
            }
            _ if self.relative => format!("from {least} to {most} added to the knob"),
            Control::Speed => format!("up to {most}"),
            _ => format!("from {least} to {most}"),
        };
        let (id, length) = (self.control.id(), seconds(self.last() - self.first));
        let remarks: String = self.remarks.iter().map(|remark| format!(", {remark}")).collect();
        format!("{id} from {}: {length}, {range}{remarks}", self.source)
    }
}

/// Like `2 s` or `41.71 s`.
pub fn seconds(time: f64) -> String {
    format!("{} s", (100.0 * time).round() / 100.0 + 0.0)
}

impl Reading {
    pub fn curve(&self) -> Result<Curve> {
        let point = |&(time, value): &(f64, f32)| Point::new(time as f32, value);
        Curve::new(self.control, self.points.iter().map(point).collect())
    }
}
