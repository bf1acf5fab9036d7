//! Keeping a rhythm in step with a loop that is to be cut from the sound.

use super::scene::Scene;
use crate::params::Control;

/// The nearest rate at which a thing happens a whole number of times in `seconds`.
pub fn whole_rate(rate: f32, seconds: f32) -> f32 {
    /// A thing that happens fewer times than this in a loop would have to be hurried too much.
    const FEWEST: f32 = 0.75;
    if rate * seconds < FEWEST { rate } else { (rate * seconds).round() / seconds }
}

impl Scene<'_> {
    /// A rate, moved so that it fits any loop.
    pub fn loop_rate(&self, rate: f32) -> f32 {
        self.looped.map_or(rate, |seconds| whole_rate(rate, seconds))
    }

    /// The speed in m/s along the surface: as Run up and Duration slow it, and moved so that it passes a whole
    /// number of seams in any loop.
    pub fn travel_speed(&self) -> f32 {
        let speed = self[Control::Speed] * self.speed_left() * self.run_up();
        let seams = self.seams().filter(|_| self.looped.is_some());
        seams.map_or(speed, |spacing| self.loop_rate(speed / spacing) * spacing)
    }
}

/// Keeps an uneven beat from drifting, so that it is in step with itself a loop later.
#[derive(Default)]
pub struct Beat {
    /// The time that has been lost, in mean intervals.
    late: f32,
}

impl Beat {
    /// An `interval`, in mean intervals, less a `share` of the time that has been lost.
    pub fn steer(&mut self, scene: &Scene, interval: f32, share: f32) -> f32 {
        /// An interval keeps at least this share of its length.
        const SHORTEST: f32 = 0.1;
        if scene.looped.is_none() {
            return interval;
        }
        let interval = (interval - share * (self.late + interval - 1.0)).max(SHORTEST * interval);
        self.late += interval - 1.0;
        interval
    }
}
