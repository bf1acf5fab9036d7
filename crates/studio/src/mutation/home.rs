//! Giving a sound a home, at which it is as loud in every mode, and quieter when slower.

use super::Loudness;
use engine::params::{Control, Home, Mode};
use instrument::{AUDITION_RATE, audition};
use libm::log2f;
use preset::Preset;

/// A home at its present settings, with its trims and its slope measured on one take. It sounds as it did, unless
/// it was away from an earlier home.
pub fn home_here(old: &Preset, wanted: &dyn Fn() -> bool) -> Home {
    /// It is measured this quietly, so that the limiter leaves it alone.
    const QUIET_DB: f32 = -15.0;
    const HELD_SECONDS: f32 = 1.5;
    /// So many times slower, it is to lose at least this much.
    const SLOWER: f32 = 3.0;
    const LEAST_LOST_DB: f32 = 5.0;
    let mut sound = old.clone().built();
    let mut home = Home::at(&sound.values);
    let earlier = old.causes.home.filter(|earlier| earlier.mode == home.mode);
    let lift = earlier.map_or(0.0, |earlier| earlier.trims[home.mode as usize]);
    home.trims[home.mode as usize] = lift;
    (sound.causes.home, sound.values[Control::Gain], sound.take) = (Some(home), QUIET_DB, 0);
    let level = |control: Control, value: f32| {
        let mut sound = sound.clone();
        sound.values[control] = value;
        let hold = (sound.values.mode() != home.mode).then_some(HELD_SECONDS);
        Loudness::of(&audition(&sound, hold, wanted), AUDITION_RATE)
    };
    let levels = Mode::ALL.map(|mode| level(Control::Mode, mode.into()));
    let own = levels[home.mode as usize].as_ref();
    let trim = |level: &Option<Loudness>| {
        let both = own.zip(level.as_ref());
        let short = both.map_or(0.0, |(own, other)| own.momentary() - other.momentary());
        short.round().clamp(-Home::MOST_TRIM_DB, Home::MOST_TRIM_DB) + 0.0
    };
    let slower = level(Control::Speed, home.speed / SLOWER).filter(|_| home.speed > 0.0);
    let lost = own.zip(slower).map_or(LEAST_LOST_DB, |(own, slower)| own.above(&slower).least());
    let slope = ((LEAST_LOST_DB - lost) / log2f(SLOWER)).round();
    let mut trims = levels.each_ref().map(trim);
    trims[home.mode as usize] = lift;
    Home { trims, slope: slope.clamp(0.0, Home::MOST_SLOPE_DB) + 0.0, ..home }
}
