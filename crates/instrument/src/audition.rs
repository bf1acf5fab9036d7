//! A sound's note, rendered whole to be drawn, measured or played back.

use super::Engine;
use preset::{Layer, Preset, usual_hold};

pub const AUDITION_RATE: f32 = 48_000.0;

/// The seconds for which a note is held when a sound is tried.
pub fn audition_hold(sound: &Preset) -> f32 {
    usual_hold(&sound.values, &sound.gesture)
}

/// As [`audition_hold`], for all that a `key` plays.
pub fn key_hold(preset: &Preset, key: u8) -> f32 {
    preset.layers(key).iter().map(|own| usual_hold(&own.values, own.gesture)).fold(0.0, f32::max)
}

/// As [`audition_key`], for note 60.
pub fn audition(sound: &Preset, hold: Option<f32>, wanted: &dyn Fn() -> bool) -> Vec<[f32; 2]> {
    audition_key(sound, 60, hold, wanted)
}

/// Left and right, until it has died away or a few seconds after it has stopped moving. The `key` is
/// held for `hold` seconds, or as usual. It ends early if it is no longer `wanted`.
pub fn audition_key(
    sound: &Preset,
    key: u8,
    hold: Option<f32>,
    wanted: &dyn Fn() -> bool,
) -> Vec<[f32; 2]> {
    const BLOCK: usize = 256;
    const TAIL_SECONDS: f32 = 2.5;
    /// The most that is rendered of a steady sound, and of a gesture.
    const STEADY_SECONDS: f32 = 8.0;
    const GESTURE_SECONDS: f32 = 120.0;
    let Ok(mut engine) = Engine::with_voices(sound, AUDITION_RATE, sound.kit.len().max(1)) else {
        return Vec::new();
    };
    let asked = hold.unwrap_or_else(|| key_hold(sound, key));
    let (mut hold, mut ends) = (0f32, vec![0.0; sound.kit.len().max(1)]);
    for Layer { part, values, gesture, keying } in sound.layers(key) {
        let (own, length) = match gesture.length() * gesture.stretch(&values) {
            0.0 => (asked.min(STEADY_SECONDS), asked.min(STEADY_SECONDS)),
            pass if gesture.repeat().is_some() => (asked, (asked + pass).min(GESTURE_SECONDS)),
            pass => (asked, asked.max(pass).min(GESTURE_SECONDS)),
        };
        let start = keying.after.map_or(0.0, |earlier| ends[earlier] + TAIL_SECONDS) + keying.delay;
        (hold, ends[part.unwrap_or(0)]) = (hold.max(own), start + length.max(keying.hold));
    }
    let end = ends.into_iter().fold(0.0, f32::max);
    let (mut frames, mut left, mut right) = (Vec::new(), [0.0; BLOCK], [0.0; BLOCK]);
    engine.note_on(key, 1.0);
    while wanted()
        && !engine.is_idle()
        && (frames.len() as f32) < (end + TAIL_SECONDS) * AUDITION_RATE
    {
        if frames.len() as f32 >= hold * AUDITION_RATE {
            engine.note_off(key);
        }
        engine.process(&mut left, &mut right);
        frames.extend(left.iter().zip(right).map(|(&left, right)| [left, right]));
    }
    frames
}
