//! The settings at which a sound was made, which Size and Mode then act relative to.

use super::{Control, Mode, Values};

/// A striker of this many metres or more is a floor.
pub const SMALLEST_FLOOR_METRES: f32 = 0.5;

impl Control {
    /// Each with the control whose value at home it holds.
    #[doc(hidden)]
    pub const HOME: [[Self; 2]; 4] = [
        [Self::HomeMode, Self::Mode],
        [Self::HomeSize, Self::Size],
        [Self::HomeSpeed, Self::Speed],
        [Self::HomeGain, Self::Gain],
    ];
}

impl Values {
    pub fn home_mode(&self) -> Mode {
        Mode::at(self[Control::HomeMode])
    }

    /// Makes the present settings its home. What did not follow a home before does so as a new sound does.
    pub fn settle(&mut self) {
        Control::HOME.into_iter().for_each(|[home, control]| self[home] = self[control]);
        for control in [Control::Growth, Control::Carry] {
            self[control] = if self[control] > 0.0 { self[control] } else { control.spec().fresh };
        }
        self[Control::Even] = 1.0;
    }

    /// For a table that was measured from a whole event at this `size`: all is heard through it, and grows with it.
    pub fn stand_for_a_recording(&mut self, size: f32) {
        for control in [Control::Through, Control::Baked, Control::Growth] {
            self[control] = 1.0;
        }
        self[Control::HomeSize] = size;
    }

    /// Leaves Size, Speed and Mode to act with no regard to its home.
    pub fn leave_home(&mut self) {
        for control in [Control::Growth, Control::Carry, Control::Even, Control::Falloff] {
            self[control] = 0.0;
        }
    }

    /// How far it is suited to its mode, which is 0 at home.
    pub fn carried(&self) -> f32 {
        if self.mode() == self.home_mode() { 0.0 } else { self[Control::Carry] }
    }

    /// As they are played in this `mode`. Away from home a crawl, such as a creak's, is raised to a speed at
    /// which things bounce and turn, and a floor is not taken for a ball.
    pub fn in_mode(mut self, mode: Mode) -> Self {
        const USUAL_SPEED: f32 = 1.0;
        self[Control::Mode] = mode.into();
        let (speed, home, carried) =
            (self[Control::Speed], self[Control::HomeSpeed], self.carried());
        let share = if speed < home { speed / home } else { 1.0 };
        self[Control::Speed] =
            Control::Speed.clamp(speed + carried * share * (USUAL_SPEED - home).max(0.0));
        if mode == Mode::Roll && self[Control::StrikerSize] >= SMALLEST_FLOOR_METRES {
            self[Control::StrikerSize] *= 1.0 - carried;
        }
        self
    }
}
