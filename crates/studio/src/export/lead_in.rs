//! When a note runs steadily enough for a loop to be cut from it.

use engine::voice::tempo;
use engine::{
    error::{Result, fail},
    params::{Control, Gesture, Values},
};

/// One of the sounds that a note plays.
pub struct Layer<'a> {
    pub values: Values,
    pub gesture: &'a Gesture,
    /// Seconds after the note.
    pub delay: f32,
}

impl Layer<'_> {
    /// The seconds that its gesture takes to go round once, if it does.
    pub fn period(&self) -> Option<f32> {
        let [from, to] = self.gesture.repeat().filter(|[from, to]| to > from)?;
        Some((to - from) * self.gesture.stretch(&self.values))
    }

    /// Seconds from the note to the first sample of a loop of `seconds`.
    pub fn lead_in(&self, seconds: f32) -> Result<f32> {
        /// A repeat may be hurried to this share of its length.
        const TIGHTEST: f32 = 0.75;
        const SHORTEST_SECONDS: f32 = 1.0;
        /// A room has filled with sound after this share of its reverberation time.
        const ROOM_FILLED: f32 = 0.5;
        let (gesture, mut steady) = (self.gesture, self.values);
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
        if let Some(period) = self.period().filter(|period| seconds < TIGHTEST * period) {
            fail!(
                "the gesture repeats every {period} s, which a loop of {seconds} s cannot hold; give a longer length"
            );
        }
        let tempo = tempo(gesture, &self.values, Some(seconds)) as f32;
        // The loop begins where the repeat does, so that its stop file has the ending from there.
        let period = (to - from) / tempo;
        let rounds = if period > 0.0 { (least / period).ceil() * period } else { least };
        Ok(self.delay + from / tempo + rounds)
    }
}
