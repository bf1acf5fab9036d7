//! What an editor can see of the notes, and its part in recording a gesture.

use super::{Engine, voice::Voice};
use engine::params::{Control, Values};

impl Engine {
    /// The voices in use: of a kit, those that play this `part`.
    fn voices_of(&self, part: usize) -> impl Iterator<Item = &Voice> {
        let plays = move |voice: &&Voice| voice.playing.part.is_none_or(|own| own == part);
        self.voices.iter().filter(|voice| voice.is_active()).filter(plays)
    }

    /// Raises each of `levels` to the amplitude that its partial has in any voice of this `part`.
    pub fn amplitudes(&self, part: usize, levels: &mut [f32]) {
        for voice in self.voices_of(part) {
            levels
                .iter_mut()
                .zip(voice.amplitudes())
                .for_each(|(most, level)| *most = level.max(*most));
        }
    }

    /// Where a ball is on its track or sheet. One that is held comes first.
    pub fn ball(&self) -> Option<[f32; 2]> {
        let balls =
            self.voices.iter().filter_map(|voice| Some((voice.playing.held, voice.ball()?)));
        balls.max_by_key(|ball| ball.0).map(|ball| ball.1)
    }

    /// Where the newest note of this `part` is in its gesture.
    pub fn playhead(&self, part: usize) -> Option<f32> {
        self.voices_of(part).max_by_key(|voice| voice.playing.order)?.playhead()
    }

    /// For how many seconds the newest note of this `part` has been held, and its controls.
    pub fn performance(&self, part: usize) -> Option<(f32, &Values)> {
        self.voices_of(part).max_by_key(|voice| voice.playing.order)?.performance(&self.world)
    }

    /// Sets gestures aside while one is recorded. Afterwards the controls that follow a controller
    /// go back to their knobs, which the new gesture is relative to.
    pub fn set_recording(&mut self, recording: bool) {
        if std::mem::replace(&mut self.world.recording, recording) && !recording {
            Control::ALL.iter().for_each(|&control| self.set(control, self.knobs[control]));
        }
    }
}
