//! Giving a sound a home, at which it is as loud in every mode.

use super::Loudness;
use crate::{
    controls::{Control, Home, Mode},
    engine::{AUDITION_RATE, audition},
    preset::Preset,
};

impl Preset {
    /// A home at its present settings, with each trim measured on one take. It sounds as it did, unless
    /// it was away from an earlier home.
    pub(crate) fn home_here(&self, wanted: &dyn Fn() -> bool) -> Home {
        /// It is measured this quietly, so that the limiter leaves it alone.
        const QUIET_DB: f32 = -15.0;
        const HELD_SECONDS: f32 = 1.5;
        let mut sound = self.clone().built();
        let home = Home::at(&sound.values);
        (sound.causes.home, sound.values[Control::Gain], sound.take) = (Some(home), QUIET_DB, 0);
        let levels = Mode::ALL.map(|mode| {
            sound.values[Control::Mode] = mode.into();
            let hold = (mode != home.mode).then_some(HELD_SECONDS);
            Loudness::of(&audition(&sound, hold, wanted), AUDITION_RATE).map(|own| own.momentary())
        });
        let trim = |level: Option<f32>| {
            let short =
                levels[home.mode as usize].zip(level).map_or(0.0, |(own, other)| own - other);
            short.round().clamp(-Home::MOST_TRIM_DB, Home::MOST_TRIM_DB) + 0.0
        };
        Home { trims: levels.map(trim), ..home }
    }
}
