//! Why a take came out silent.

use super::take::Take;
use crate::import::midi::Cue;
use engine::params::{Control, Use};
use preset::Preset;
use std::collections::BTreeSet;

impl Take {
    /// The likeliest cause, and what to do about it.
    pub fn why_silent(&self) -> String {
        if self.recipe.cues.is_some() {
            return "no cue sounds within its length".into();
        }
        let cause = self.recipe.midi.as_deref().and_then(|cues| self.in_the_notes(cues));
        cause.or_else(|| self.in_the_input()).or_else(|| self.in_the_controls()).unwrap_or_else(|| {
            "the sound is too faint to be written; check Gain, Speed, and that the body has partials within hearing".into()
        })
    }

    fn in_the_notes(&self, cues: &[Cue]) -> Option<String> {
        const VOLUME: u8 = 7;
        const EXPRESSION: u8 = 11;
        let notes =
            || cues.iter().filter(|cue| cue.message[0] & 0xF0 == 0x90 && cue.message[2] > 0);
        let Some(first) = notes().next() else { return Some("the MIDI file has no notes".into()) };
        let (keys, kit): (BTreeSet<_>, _) =
            (notes().map(|cue| cue.message[1]).collect(), &self.preset.kit);
        if !kit.is_empty() && !kit.iter().any(|part| keys.iter().any(|&key| part.keying.has(key))) {
            let own = (0..128).filter(|&key| kit.iter().any(|part| part.keying.has(key)));
            let [keys, own] = [keys, own.collect()].map(listed);
            return Some(format!(
                "the kit has no sound on the MIDI file's keys, {keys}; its own are {own}"
            ));
        }
        if self.recipe.length.is_some_and(|length| length <= first.time) {
            return Some(format!(
                "the first note comes at {:.2} s, after --length has ended",
                first.time
            ));
        }
        let is_shut = |cue: &&Cue| matches!(cue.message, [0xB0..=0xBF, VOLUME | EXPRESSION, 0]);
        cues.iter()
            .find(is_shut)
            .map(|cue| format!("the MIDI file sets controller {} to 0", cue.message[1]))
    }

    fn in_the_input(&self) -> Option<String> {
        let (input, values) = (self.recipe.input.as_ref()?, &self.preset.values);
        let threshold = Control::Threshold.format(values[Control::Threshold]);
        Some(match values.input_use() {
            _ if input.is_silent() => format!("{} is silent", input.name),
            Use::Hit => format!(
                "no onset rose above the Threshold of {threshold}, or Speed is 0; try --set threshold=-60"
            ),
            Use::Move => format!(
                "the input never rose above the Threshold of {threshold}, or Speed is 0; try --set threshold=-60"
            ),
            Use::Ring => return None,
        })
    }

    fn in_the_controls(&self) -> Option<String> {
        /// Slower than this many m/s, nothing is heard.
        const STILL: f32 = 1e-3;
        let layers = self.preset.layers(self.recipe.note);
        if !layers.is_empty() && layers.iter().all(|layer| layer.keying.muted) {
            return Some("all its layers are muted".into());
        }
        let curve = |control| self.recipe.curves.iter().find(|curve| curve.control() == control);
        let end = self.recipe.length.unwrap_or(f64::MAX);
        let sounds = || self.preset.sounds().skip(usize::from(!self.preset.kit.is_empty()));
        let is_one_blow = sounds().all(|sound| !sound.values.mode().is_sustained());
        match curve(Control::Speed) {
            Some(speed) if is_one_blow && speed.at(0.0) < STILL => {
                Some("the curve of speed begins at 0, which is the speed of the blow; a curve suits a Roll, Scrape, Drip or Machine".into())
            }
            Some(speed) => {
                let within = speed.points().iter().filter(|point| (0.0..=end).contains(&point.time.into()));
                let fastest = within.map(|point| point.value).fold(speed.at(0.0), f32::max);
                (fastest < STILL).then(|| "the curve of speed stays at 0 for the whole take".into())
            }
            None if sounds().all(is_held_still) => Some("the gesture's speed stays at 0".into()),
            None => sounds().all(|sound| sound.values[Control::Speed] < STILL).then(|| "Speed is 0".into()),
        }
    }
}

fn is_held_still(sound: &Preset) -> bool {
    sound.gesture.lane(Control::Speed).is_some_and(|speed| speed.extent()[1] == 0.0)
}

/// Like `36, 38, 42` or `48 to 60`.
fn listed(keys: BTreeSet<u8>) -> String {
    let run = |run: &[u8]| match run {
        [first, _, .., last] => format!("{first} to {last}"),
        _ => run.iter().map(u8::to_string).collect::<Vec<_>>().join(", "),
    };
    Vec::from_iter(keys).chunk_by(|a, b| a + 1 == *b).map(run).collect::<Vec<_>>().join(", ")
}
