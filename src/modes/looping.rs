//! What the modes do differently for a sound that is to be cut into a loop.

use super::{Scene, drip::drop_rate, machine::lag};
use crate::controls::{Control, Course, Mode, Values};

/// The nearest rate at which a thing happens a whole number of times in `seconds`.
fn whole(rate: f32, seconds: f32) -> f32 {
    if rate * seconds < 0.75 { rate } else { (rate * seconds).round() / seconds }
}

impl Scene<'_> {
    /// A rate, moved so that it fits any loop.
    pub(super) fn whole(&self, rate: f32) -> f32 {
        self.looped.map_or(rate, |seconds| whole(rate, seconds))
    }

    /// A speed, moved so that it passes a whole number of seams in any loop.
    pub(super) fn over_whole_seams(&self, speed: f32) -> f32 {
        let seams = self.seams().filter(|_| self.looped.is_some());
        seams.map_or(speed, |spacing| self.whole(speed / spacing) * spacing)
    }
}

/// Keeps an uneven beat from drifting, so that it is in step with itself a loop later.
#[derive(Default)]
pub struct Beat {
    /// In mean intervals.
    late: f32,
}

impl Beat {
    /// An `interval`, in mean intervals, less a `share` of the time that has been lost.
    pub fn steer(&mut self, scene: &Scene, interval: f32, share: f32) -> f32 {
        if scene.looped.is_none() {
            return interval;
        }
        let interval = (interval - share * (self.late + interval - 1.0)).max(0.1 * interval);
        self.late += interval - 1.0;
        interval
    }
}

/// How long a note takes to run steadily enough for a loop of `seconds` to begin. `None` if it ends
/// by itself.
pub fn run_up(values: &Values, seconds: f32) -> Option<f32> {
    let least =
        if values[Control::Room] > 0.0 { (0.5 * values[Control::Liveness]).max(1.0) } else { 1.0 };
    match values.mode() {
        Mode::Roll if values.course() == Course::Free => Some(least),
        Mode::Scrape => Some(least),
        Mode::Machine => Some(least.max(8.0 * lag(values[Control::Mass]))),
        Mode::Drip if values[Control::Density] > 0.0 => {
            // The seam goes between two drops.
            let rate = whole(drop_rate(values[Control::Density]), seconds);
            Some(((least * rate).floor() + 0.6) / rate)
        }
        _ => None,
    }
}
