//! The level of a sound in a mode that it was not made in.

use crate::{
    model::Scene,
    params::{Control, Values},
    random::NoteSeed,
    sound::Sound,
};
use libm::log10f;

/// The decibels that the automatic gain adds at these `values`. Makeup and Gain were set for the sound's home, so in
/// another mode its event's forecast takes their place, as far as Even says.
pub fn evening_out(sound: &Sound, values: &Values) -> f32 {
    const USUAL_LUFS: f32 = -25.0;
    const MOST_DB: f32 = 40.0;
    /// A shorter stroke does not fill the moment over which loudness is taken.
    const FULL_STROKE_SECONDS: f32 = 1.0;
    const ANY_RATE: f32 = 48_000.0;
    if values.mode() == values.home_mode() || values[Control::Even] == 0.0 {
        return 0.0;
    }
    // It is judged at its home Speed, so that Speed is still heard.
    let (mut usual, gesture) = (*values, &sound.gesture);
    usual[Control::Speed] = values[Control::HomeSpeed];
    usual = usual.in_mode(values.mode());
    (usual[Control::Gain], usual[Control::Makeup], usual[Control::AutoGain]) = (0.0, 0.0, 1.0);
    gesture.apply(
        gesture.lane(Control::Speed).map_or(0.0, |speed| speed.fastest()),
        1.0,
        &mut usual,
    );
    sound.meet_surface(&mut usual);
    let still = Scene::still(&sound.body, &usual, NoteSeed::default(), ANY_RATE);
    let scene = Scene { surface: sound.surface.as_deref(), ..still };
    let kind = usual.event().kind();
    let stroke = gesture.length() * gesture.stretch(values) / FULL_STROKE_SECONDS;
    let filled = if kind.lasts && gesture.plays_out() { stroke.min(1.0) } else { 1.0 };
    let lufs = 10.0 * log10f((filled * (kind.forecast)(&scene)).max(f32::MIN_POSITIVE))
        + usual[Control::Gain];
    let needed = (USUAL_LUFS - lufs).clamp(-MOST_DB, MOST_DB);
    values[Control::Even] * (needed - values[Control::HomeGain] - values[Control::Makeup])
}
