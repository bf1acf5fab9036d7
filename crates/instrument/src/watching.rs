//! What an editor can see of the notes, and its part in recording a gesture.

use super::{Engine, strip::Strip};
use engine::{
    params::{Control, Values},
    voice::Voice,
};

impl Engine {
    /// The notes that sound: of a kit, those of this `part`.
    fn notes_of(&self, part: usize) -> impl Iterator<Item = (&Strip, &Voice)> {
        let plays = move |strip: &&Strip| strip.playing.part.is_none_or(|own| own == part);
        self.strips.iter().filter(plays).filter_map(|own| Some((own, own.sounding(&self.pool)?)))
    }

    fn newest_of(&self, part: usize) -> Option<(&Strip, &Voice)> {
        self.notes_of(part).max_by_key(|note| note.0.playing.order)
    }

    /// Raises each of `levels` to the amplitude that its partial has in any voice of this `part`.
    pub fn amplitudes(&self, part: usize, levels: &mut [f32]) {
        for (strip, voice) in self.notes_of(part) {
            let own = voice.amplitudes().map(|amplitude| strip.gain() * amplitude);
            levels.iter_mut().zip(own).for_each(|(most, level)| *most = level.max(*most));
        }
    }

    /// Where a ball is on its track or sheet. One that is held comes first.
    pub fn ball(&self) -> Option<[f32; 2]> {
        let sounding = self.strips.iter().filter(|strip| strip.sounding(&self.pool).is_some());
        let balls = sounding.filter_map(|strip| Some((strip.playing.held, strip.ball()?)));
        balls.max_by_key(|ball| ball.0).map(|ball| ball.1)
    }

    /// Where the newest note of this `part` is in its gesture.
    pub fn playhead(&self, part: usize) -> Option<f32> {
        self.newest_of(part)?.1.playhead()
    }

    /// For how many seconds the newest note of this `part` has been held, and its controls.
    pub fn performance(&self, part: usize) -> Option<(f32, &Values)> {
        let (_, voice) = self.newest_of(part).filter(|note| note.0.playing.held)?;
        Some((voice.samples() as f32 / self.world.rate, voice.wanted()))
    }

    /// Sets gestures aside while one is recorded. Afterwards the controls that follow a controller
    /// go back to their knobs, which the new gesture is relative to.
    pub fn set_recording(&mut self, recording: bool) {
        if std::mem::replace(&mut self.world.recording, recording) && !recording {
            Control::ALL.iter().for_each(|&control| self.set(control, self.knobs[control]));
        }
    }
}
