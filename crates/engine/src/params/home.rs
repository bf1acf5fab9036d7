//! The settings at which a sound was made, which Size and Mode then act relative to.

use super::{Control, Mode, Values};
use libm::log2f;

/// A striker of this many metres or more is a floor.
pub const SMALLEST_FLOOR_METRES: f32 = 0.5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Home {
    pub mode: Mode,
    /// At any other Size, all that meets the body grows or shrinks with it.
    pub size: f32,
    /// It suits its own mode, and need not suit another.
    pub speed: f32,
    /// The decibels that make it as loud in each mode as in its own. That one's is 0, unless it needs more
    /// than Gain can give.
    pub trims: [f32; Mode::ALL.len()],
    /// The decibels that it loses for each halving of its Speed, beyond what its physics takes. A slower
    /// contact has more bass, and a body that is strong there would be hardly any quieter.
    pub slope: f32,
}

impl Default for Home {
    fn default() -> Self {
        Self::at(&Values::default())
    }
}

impl Home {
    pub const MOST_TRIM_DB: f32 = 60.0;
    pub const MOST_SLOPE_DB: f32 = 12.0;

    /// With no trims.
    pub fn at(values: &Values) -> Self {
        Self {
            mode: values.mode(),
            size: values[Control::Size],
            speed: values[Control::Speed],
            trims: [0.0; _],
            slope: 0.0,
        }
    }

    /// The decibels that its slope adds in this `mode` at `speed` m/s.
    pub fn hush(&self, mode: Mode, speed: f32) -> f32 {
        const MOST_HALVINGS: f32 = 3.0;
        if mode != self.mode || speed >= self.speed {
            return 0.0;
        }
        self.slope * log2f(speed / self.speed).max(-MOST_HALVINGS)
    }

    /// Makes the `values` suit another `mode`. A crawl, such as a creak's, is raised to a speed at which
    /// things bounce and turn, and a floor is not taken for a ball.
    pub fn translate(&self, mode: Mode, values: &mut Values) {
        const USUAL_SPEED: f32 = 1.0;
        values[Control::Gain] += self.trims[mode as usize];
        if mode == self.mode {
            return;
        }
        let speed = values[Control::Speed];
        let share = if speed < self.speed { speed / self.speed } else { 1.0 };
        values.set(Control::Speed, speed + share * (USUAL_SPEED - self.speed).max(0.0));
        if mode == Mode::Roll && values[Control::StrikerSize] >= SMALLEST_FLOOR_METRES {
            values[Control::StrikerSize] = 0.0;
        }
    }
}
