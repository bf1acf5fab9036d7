//! One render of a sound, from time 0.

use super::{
    LONGEST_TAKE, Recipe, Section,
    lead_in::{lead_in, period},
    seam::Seam,
};
use crate::import::midi::Cue;
use engine::{
    error::{Result, fail},
    params::Control,
};
use instrument::{Effect, Engine, VOICES};
use preset::{Layer, Preset};

/// A take that is cut to a length fades over this many seconds, so that it does not end in a click.
pub const CUT_FADE_SECONDS: f64 = 0.005;

/// Takes every sample in turn, left and right.
pub type Sink<'a> = &'a mut dyn FnMut([f32; 2]) -> Result<()>;

pub use crate::threads::Watch;

#[derive(Debug, Clone, Default)]
pub struct Take {
    pub preset: Preset,
    pub recipe: Recipe,
}

impl Take {
    pub fn check(&self) -> Result<()> {
        self.recipe.check()?;
        if self.recipe.midi.is_none() && self.recipe.input.is_none() && self.sounds().is_empty() {
            let (key, first) = (self.recipe.note, self.preset.kit[0].keying.root());
            fail!("the kit has no sound on key {key}; try --note {first}");
        }
        self.recipe.section.map_or(Ok(()), |_| self.lead_in().map(drop))
    }

    pub fn leave_out_the_room(&mut self) {
        self.recipe.curves.retain(|curve| curve.control() != Control::Room);
        for part in [None].into_iter().chain((0..self.preset.kit.len()).map(Some)) {
            let sound = self.preset.part_mut(part);
            sound.values[Control::Room] = 0.0;
            if sound.gesture.lane(Control::Room).is_some() {
                sound.gesture_mut().remove_lane(Control::Room);
            }
        }
    }

    /// Each sound that its note plays.
    fn sounds(&self) -> Vec<Layer<'_>> {
        self.preset.layers(self.recipe.note)
    }

    /// Unless it is given, it is a whole number of a gesture's repeats.
    fn loop_length(&self) -> f64 {
        const USUAL: f32 = 4.0;
        let longest = self.sounds().iter().filter_map(period).reduce(f32::max);
        let usual = longest.map_or(USUAL, |period| (USUAL / period).round().max(1.0) * period);
        self.recipe.length.unwrap_or(usual.into())
    }

    /// Seconds from the note to a loop's first sample.
    fn lead_in(&self) -> Result<f64> {
        let seconds = self.loop_length() as f32;
        let longest =
            |longest: f64, layer: &Layer| Ok(longest.max(lead_in(layer, seconds)?.into()));
        self.sounds().iter().try_fold(0.0, longest)
    }

    fn hold(&self) -> f64 {
        const USUAL: f32 = 2.0;
        let given = |seconds: f64| (seconds > 0.0).then_some(seconds);
        let curves_end = given(
            self.recipe.curves.iter().map(|curve| curve.last().time.into()).fold(0.0, f64::max),
        );
        let asked = self.recipe.length.or(curves_end);
        let sounds = self.sounds();
        let of_gesture =
            |layer: &Layer| layer.gesture.usual_hold(&layer.values, USUAL).map(f64::from);
        let timed = sounds.iter().filter_map(|layer| {
            let duration = given(layer.values[Control::Duration].into())?;
            Some(of_gesture(layer).unwrap_or(duration))
        });
        let usual = sounds.iter().map(|layer| of_gesture(layer).unwrap_or(USUAL.into()));
        (self.recipe.hold).or(timed.reduce(f64::max)).or(asked).unwrap_or(usual.fold(0.0, f64::max))
    }

    /// Renders it, or that `section` of its loop, and gives the samples at which contacts lie.
    pub fn render(&self, section: Option<Section>, watch: Watch, sink: Sink) -> Result<Vec<u64>> {
        let recipe = &self.recipe;
        let note = |hold: f64| {
            let (on, off) = ([0x90, recipe.note, recipe.velocity], [0x80, recipe.note, 0]);
            [Cue { time: 0.0, message: on }, Cue { time: hold, message: off }]
        };
        let voices = if recipe.midi.is_some() || recipe.input.is_some() {
            VOICES
        } else {
            self.sounds().len()
        };
        let mut preset = self.preset.clone();
        if recipe.curves.iter().any(|curve| curve.control() == Control::Speed) {
            preset.end_run_up();
        }
        let mut engine = Engine::with_voices(&preset, recipe.rate as f32, voices)?;
        let mut sink = |[left, right]: [f32; 2]| {
            sink(if recipe.mono { [0.5 * left + 0.5 * right; 2] } else { [left, right] })
        };
        let Some(section) = section else {
            let end = recipe.length.map(|length| recipe.sample_at(length).max(1));
            let note = note(self.hold());
            let cues =
                if recipe.input.is_some() { &[] } else { recipe.midi.as_deref().unwrap_or(&note) };
            let mut left = end.unwrap_or(u64::MAX);
            let fade = recipe.sample_at(CUT_FADE_SECONDS).min(left.div_ceil(2));
            return self.play(engine, cues, (0, end), watch, &mut |frame| {
                left -= 1;
                sink(if left < fade {
                    frame.map(|sample| sample * left as f32 / fade as f32)
                } else {
                    frame
                })
            });
        };
        let seconds = self.lead_in()?;
        let (begin, length) = (recipe.sample_at(seconds), recipe.sample_at(self.loop_length()));
        engine.fit_to_loop(length as f32 / recipe.rate as f32);
        let held = note(2.0 * LONGEST_TAKE);
        match section {
            Section::Start => self.play(engine, &held, (0, Some(begin)), watch, &mut sink),
            Section::Stop => self.play(engine, &note(seconds), (begin, None), watch, &mut sink),
            Section::Loop => {
                let mut seam = Seam::new(length, recipe.rate);
                let (before, after) = (seam.before(), seam.after());
                let span = (begin - before, Some(begin + length + after));
                let mut pass = |frame| seam.pass(frame).map_or(Ok(()), &mut sink);
                let contacts = self.play(engine, &held, span, watch, &mut pass)?;
                seam.close().try_for_each(sink)?;
                let contacts =
                    contacts.into_iter().filter_map(|contact| contact.checked_sub(before));
                Ok(contacts.filter(|&contact| contact < length).collect())
            }
        }
    }

    /// Plays from time 0, and keeps the samples from `begin` to `end`, or else to the last sound.
    fn play(
        &self,
        mut engine: Engine,
        cues: &[Cue],
        (begin, end): (u64, Option<u64>),
        watch: Watch,
        sink: Sink,
    ) -> Result<Vec<u64>> {
        /// Samples between readings of the curves.
        const BLOCK: usize = 64;
        let recipe = &self.recipe;
        let (mut left, mut right) = ([0.0; BLOCK], [0.0; BLOCK]);
        let mut input = recipe.input.as_ref().map(|source| (source, Effect::new(&engine)));
        let fed = recipe.input.as_ref().map_or(0, |source| source.length(recipe.rate));
        let expected =
            end.unwrap_or(fed + recipe.sample_at(cues.last().map_or(0.0, |cue| cue.time) + 2.0));
        let (mut cues, mut markers) = (cues.iter().peekable(), Markers::default());
        let last = end.unwrap_or(recipe.sample_at(LONGEST_TAKE));
        // Silence is held back until it is known not to be the end.
        let (mut now, mut written) = (0, begin);
        while now < last {
            if now % (64 * BLOCK as u64) == 0 {
                watch((now as f32 / expected as f32).min(1.0))?;
            }
            for curve in &recipe.curves {
                engine.set(curve.control(), curve.at((now as f64 / f64::from(recipe.rate)) as f32));
            }
            while let Some(cue) = cues.next_if(|cue| recipe.sample_at(cue.time) <= now) {
                engine.midi(cue.message);
                // A file may end with the pedal down.
                if cues.peek().is_none() {
                    engine.let_go();
                }
            }
            let next_cue = cues.peek().map(|cue| recipe.sample_at(cue.time));
            let is_idle =
                input.as_ref().map_or(engine.is_idle(), |(_, effect)| effect.is_idle(&engine));
            if next_cue.is_none() && now >= fed && is_idle {
                break;
            }
            let count = (next_cue.unwrap_or(last).min(last) - now)
                .min(BLOCK as u64 - now % BLOCK as u64) as usize;
            let (left, right) = (&mut left[..count], &mut right[..count]);
            match &mut input {
                Some((source, effect)) => {
                    source.read(now, recipe.rate, [left, right]);
                    effect.process(&mut engine, left, right);
                }
                None => engine.process(left, right),
            }
            engine.contacts.sort_unstable();
            for contact in engine.contacts.drain(..).filter_map(|at| (at as u64).checked_sub(begin))
            {
                markers.add(contact, recipe);
            }
            for (&left, &right) in left.iter().zip(&*right) {
                now += 1;
                if [left, right] != [0.0; 2] && now > begin {
                    (written + 1..now).try_for_each(|_| sink([0.0; 2]))?;
                    sink([left, right])?;
                    written = now;
                }
            }
        }
        if end.is_none() && now == last && !engine.is_idle() {
            fail!(Limit: "the sound goes on past the limit of 1 hour a take; cut it with --length");
        }
        (written..end.unwrap_or(fed.max(begin + 1))).try_for_each(|_| sink([0.0; 2]))?;
        Ok(markers.finish())
    }
}

/// The contacts that stand apart from the one before, and the very last.
#[derive(Default)]
struct Markers {
    kept: Vec<u64>,
    last: Option<u64>,
}

impl Markers {
    fn add(&mut self, sample: u64, recipe: &Recipe) {
        const APART: f64 = 0.015;
        const MOST: usize = 999;
        if self.kept.len() < MOST
            && self.last.is_none_or(|last| sample >= last + recipe.sample_at(APART))
        {
            self.kept.push(sample);
        }
        self.last = self.last.max(Some(sample));
    }

    fn finish(mut self) -> Vec<u64> {
        self.kept.extend(self.last);
        self.kept.dedup();
        self.kept
    }
}
