//! When a note runs steadily enough for a loop to be cut from it.

use engine::{
    error::{Result, fail},
    params::Control,
    voice::tempo,
};
use preset::Layer;

/// The seconds that a layer's gesture takes to go round once, if it does.
pub fn period(layer: &Layer) -> Option<f32> {
    let [from, to] = layer.gesture.repeat().filter(|[from, to]| to > from)?;
    Some((to - from) * layer.gesture.stretch(&layer.values))
}

/// Seconds from the note to the first sample of a loop of `seconds`.
pub fn lead_in(layer: &Layer, seconds: f32) -> Result<f32> {
    /// A repeat may be hurried to this share of its length.
    const TIGHTEST: f32 = 0.75;
    const SHORTEST_SECONDS: f32 = 1.0;
    /// A room has filled with sound after this share of its reverberation time.
    const ROOM_FILLED: f32 = 0.5;
    if layer.keying.after.is_some() || layer.keying.hold > 0.0 {
        fail!(
            "a layer with a Hold, or one that follows another, cannot loop; let the key hold each from its start"
        );
    }
    let (gesture, mut steady) = (layer.gesture, layer.values);
    let [from, to] = gesture.repeat().unwrap_or([gesture.length(); 2]);
    gesture.apply(from, 1.0, &mut steady);
    let room =
        if steady[Control::Room] > 0.0 { ROOM_FILLED * steady[Control::Liveness] } else { 0.0 };
    let lead_in = steady.event().kind().lead_in;
    let Some(least) = lead_in(&steady, room.max(SHORTEST_SECONDS), seconds) else {
        fail!(
            "this {} ends by itself, and cannot loop; use a free Roll, a Scrape, a Machine, a crumple, or a Drip, a step, a jangle or a whoosh with some Density",
            steady.mode().name()
        )
    };
    let stops = gesture.lane(Control::Speed).is_some_and(|speed| speed.at(to) == 0.0);
    if stops && from == to {
        fail!(
            "this gesture ends by itself, and cannot loop; give it a repeat, like --gesture repeat=0:{to}, or add --gesture none"
        );
    }
    if let Some(period) = period(layer).filter(|period| seconds < TIGHTEST * period) {
        fail!(
            "the gesture repeats every {period} s, which a loop of {seconds} s cannot hold; give a longer length"
        );
    }
    let tempo = tempo(gesture, &layer.values, Some(seconds)) as f32;
    // The loop begins where the repeat does, so that its stop file has the ending from there.
    let period = (to - from) / tempo;
    let rounds = if period > 0.0 { (least / period).ceil() * period } else { least };
    Ok(layer.keying.delay + from / tempo + rounds)
}
