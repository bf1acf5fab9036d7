//! A sound's note 60, rendered whole to be drawn, measured or played back.

use super::Engine;
use crate::{controls::Control, preset::Preset};

pub const AUDITION_RATE: f32 = 48_000.0;

/// The seconds for which a note is held when a sound is tried.
pub fn audition_hold(sound: &Preset) -> f32 {
    const USUAL_SECONDS: f32 = 1.5;
    let duration = Some(sound.values[Control::Duration]).filter(|&seconds| seconds > 0.0);
    sound.gesture.usual_hold(&sound.values, USUAL_SECONDS).or(duration).unwrap_or(USUAL_SECONDS)
}

/// Left and right, until it has died away or a few seconds after it has stopped moving. The key is
/// held for `hold` seconds, or as usual. It ends early if it is no longer `wanted`.
pub fn audition(sound: &Preset, hold: Option<f32>, wanted: &dyn Fn() -> bool) -> Vec<[f32; 2]> {
    const BLOCK: usize = 256;
    const TAIL_SECONDS: f32 = 2.5;
    /// The most that is rendered of a steady sound, and of a gesture.
    const STEADY_SECONDS: f32 = 8.0;
    const GESTURE_SECONDS: f32 = 120.0;
    let Ok(mut engine) = Engine::with_voices(sound, AUDITION_RATE, sound.kit.len().max(1)) else {
        return Vec::new();
    };
    let hold = hold.unwrap_or_else(|| audition_hold(sound));
    let gesture = &sound.gesture;
    let (hold, end) = match gesture.length() * gesture.stretch(&sound.values) {
        0.0 => (hold.min(STEADY_SECONDS), hold.min(STEADY_SECONDS)),
        pass if gesture.repeat().is_some() => (hold, (hold + pass).min(GESTURE_SECONDS)),
        pass => (hold, hold.max(pass).min(GESTURE_SECONDS)),
    };
    let (mut frames, mut left, mut right) = (Vec::new(), [0.0; BLOCK], [0.0; BLOCK]);
    engine.note_on(60, 1.0);
    while wanted()
        && !engine.is_idle()
        && (frames.len() as f32) < (end + TAIL_SECONDS) * AUDITION_RATE
    {
        if frames.len() as f32 >= hold * AUDITION_RATE {
            engine.note_off(60);
        }
        engine.process(&mut left, &mut right);
        frames.extend(left.iter().zip(right).map(|(&left, right)| [left, right]));
    }
    frames
}
