//! Trimming and normalising. Both need the whole take, which waits on the disk meanwhile.

use super::{
    Level, Recipe, Section, Take,
    mix::Mix,
    spool::Spool,
    take::{CUT_FADE_SECONDS, Sink, Watch},
};
use ebur128::{EbuR128, Mode};
use engine::{
    amplitude::from_decibels_f64,
    error::{Error, Result},
};
use std::path::Path;

#[derive(Default)]
pub struct Finished {
    /// The samples at which contacts lie.
    pub contacts: Vec<u64>,
    /// Whether it was kept below its own level or the loudness asked for, so as not to clip.
    pub held_back: bool,
    pub silent: bool,
}

/// Passes on what `play` gives, and says whether that was silent.
fn heard<T>(sink: Sink, play: impl FnOnce(Sink) -> Result<T>) -> Result<(T, bool)> {
    /// Half a step of a 24-bit file.
    const FAINTEST: f32 = 6e-8;
    let mut silent = true;
    let result = play(&mut |frame| {
        silent &= frame.iter().all(|sample| sample.abs() < FAINTEST);
        sink(frame)
    })?;
    Ok((result, silent))
}

/// A mix that has been rendered, trimmed and measured.
pub struct Levelled {
    spool: Spool,
    /// Without one, its samples are left as they are.
    gain: Option<f32>,
    held_back: bool,
    /// The samples to mark, each with its stem.
    marks: Vec<(u64, usize)>,
}

impl Levelled {
    /// Gives one `stem`, or the whole.
    pub fn play(&self, stem: Option<usize>, watch: Watch, sink: Sink) -> Result<Finished> {
        let level = |sample: f32| self.gain.map_or(sample, |gain| (gain * sample).clamp(-1.0, 1.0));
        let play = |sink: Sink| self.spool.replay(stem, watch, &mut |frame| sink(frame.map(level)));
        let ((), silent) = heard(sink, play)?;
        let marks = self.marks.iter().filter(|mark| stem.is_none_or(|stem| stem == mark.1));
        let mut contacts = Vec::from_iter(marks.map(|mark| mark.0));
        contacts.dedup();
        Ok(Finished { contacts, held_back: self.held_back, silent })
    }
}

impl Take {
    /// Renders it as it is to be delivered. Any scratch file goes in `folder`.
    pub fn finish(&self, folder: &Path, watch: Watch, sink: Sink) -> Result<Finished> {
        let recipe = &self.recipe;
        if recipe.level.is_some() || recipe.trim.is_some() || self.may_clip(1) {
            return self.level(&Mix::alone(self), folder, watch)?.play(None, &|_| watch(1.0), sink);
        }
        let (contacts, silent) = heard(sink, |sink| self.render(recipe.section, watch, sink))?;
        Ok(Finished { contacts, held_back: false, silent })
    }

    /// The engine stays within full scale, but a dry input or a sum of `takes` need not, and only floats can hold that.
    fn may_clip(&self, takes: usize) -> bool {
        (self.recipe.input.is_some() || takes > 1) && self.recipe.bits < 32
    }

    /// Renders a `mix`, to be delivered as this take is.
    pub(super) fn level(&self, mix: &Mix, folder: &Path, rendered: Watch) -> Result<Levelled> {
        let (recipe, watch) = (&self.recipe, &|_| rendered(1.0));
        let mut own = Spool::of(mix, recipe.section, folder, rendered)?;
        if let Some(length) = recipe.length.filter(|_| recipe.cues.is_some()) {
            own.frames = recipe.sample_at(length).max(1);
            own.fade = recipe.sample_at(CUT_FADE_SECONDS).min(own.frames);
        }
        // A loop's three files must meet at one gain, which is the loop's.
        let own_peak = own.peak(None, watch)?;
        let (mut peak, mut main) = (own_peak, None);
        for section in [Section::Start, Section::Loop, Section::Stop] {
            let shares_gain =
                recipe.ends && (recipe.level.is_some() || self.may_clip(mix.entries.len()));
            if shares_gain && recipe.section.is_some_and(|own| own != section) {
                let other = Spool::of(mix, Some(section), folder, watch)?;
                peak = peak.max(other.peak(None, watch)?);
                main = main.or((section == Section::Loop).then_some(other));
            }
        }
        if let Some(depth) =
            recipe.trim.filter(|_| matches!(recipe.section, None | Some(Section::Stop)))
        {
            trim(&mut own, from_decibels_f64(-depth) as f32 * own_peak, recipe, watch)?;
        }
        let wanted = match recipe.level {
            Some(Level::Peak(decibels)) if peak > 0.0 => {
                from_decibels_f64(decibels) * (1.0 / f64::from(peak))
            }
            Some(Level::Loudness(wanted)) if peak > 0.0 => {
                gain_for(main.as_ref().unwrap_or(&own), wanted, recipe, watch)?
            }
            _ => 1.0,
        };
        // Where stems cancel, one may stand higher than their sum.
        for stem in (0..mix.stems.len()).filter(|_| mix.stems.len() > 1) {
            peak = peak.max(own.peak(Some(stem), watch)?);
        }
        let (most, is_bounded) =
            (1.0 / f64::from(peak), recipe.level.is_some() || self.may_clip(mix.entries.len()));
        let mut marks = Vec::new();
        for (entry, contacts) in mix.entries.iter().zip(&own.contacts) {
            let marked = if recipe.cues.is_some() { &[0] } else { &contacts[..] };
            marks.extend(marked.iter().map(|contact| (entry.start + contact, entry.stem)));
        }
        marks.sort_unstable();
        let gain = is_bounded.then_some(wanted.min(most) as f32);
        Ok(Levelled { spool: own, gain, held_back: is_bounded && wanted > most, marks })
    }
}

/// Ends it in a short fade, after the last sample above `floor`.
fn trim(spool: &mut Spool, floor: f32, recipe: &Recipe, watch: Watch) -> Result<()> {
    const FADE: f64 = 0.01;
    let (mut seen, mut loud) = (0, 1);
    spool.replay(None, watch, &mut |frame| {
        seen += 1;
        loud = if frame.iter().any(|sample| sample.abs() > floor) { seen } else { loud };
        Ok(())
    })?;
    spool.fade = recipe.sample_at(FADE).min(spool.frames - loud);
    spool.frames = loud + spool.fade;
    Ok(())
}

/// The gain that brings it to `wanted` LUFS.
fn gain_for(spool: &Spool, wanted: f64, recipe: &Recipe, watch: Watch) -> Result<f64> {
    // The meter's gate at −70 LUFS makes its reading depend on the gain, so the first is a guess.
    let mut gain = 1.0 / f64::from(spool.peak(None, watch)?.max(1e-20));
    for _ in 0..8 {
        let mut meter = Meter::new(recipe)?;
        spool.replay(None, watch, &mut |frame| {
            meter.add(frame.map(|sample| gain as f32 * sample));
            Ok(())
        })?;
        let miss = meter.finish().map_or(0.0, |found| wanted - found);
        gain *= from_decibels_f64(miss);
        if miss.abs() < 0.01 {
            break;
        }
    }
    Ok(gain)
}

/// Integrated loudness by EBU R 128.
pub struct Meter {
    meter: EbuR128,
    waiting: Vec<f32>,
    /// The samples that it lacks of the 0.4 s that the standard needs.
    short: u64,
}

impl Meter {
    pub fn new(recipe: &Recipe) -> Result<Self> {
        let meter = EbuR128::new(recipe.channels() as u32, recipe.rate, Mode::I);
        let meter =
            meter.map_err(|error| Error::new(format!("cannot measure loudness: {error}")))?;
        Ok(Self { meter, waiting: Vec::new(), short: recipe.sample_at(0.401) })
    }

    pub fn add(&mut self, frame: [f32; 2]) {
        self.waiting.extend(&frame[..self.meter.channels() as usize]);
        self.short = self.short.saturating_sub(1);
        if self.waiting.len() >= 4096 {
            self.flush();
        }
    }

    fn flush(&mut self) {
        // It fails only on part of a frame.
        let _ = self.meter.add_frames_f32(&self.waiting);
        self.waiting.clear();
    }

    /// LUFS, unless it was silent.
    pub fn finish(mut self) -> Option<f64> {
        (0..self.short).for_each(|_| self.add([0.0; 2]));
        self.flush();
        self.meter.loudness_global().ok().filter(|loudness| loudness.is_finite())
    }
}
