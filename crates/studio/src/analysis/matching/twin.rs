//! The steps of a match, in order.

use super::{
    contacts::is_steady,
    cues::cues,
    draft::{Draft, render},
    excerpt::Excerpt,
    guess::likely_events,
    movement::calmed,
    recipe::{self, Evidence},
    search::{FIRST_TAKE, Trial, search},
    target::Target,
    voicing::Voicing,
};
use crate::{
    analysis::hearing::{RATE, Spectrum, decibels, is_in_tune, mean, passing_tones},
    import::audio::Recording,
    mutation::Loudness,
    threads::{self, Watch},
};
use engine::{
    amplitude::peak,
    error::{Error, Result},
    events::Event,
    params::{Control, Mode},
};
use preset::Preset;
use rayon::prelude::*;

#[derive(Debug, Clone, Copy, Default)]
pub struct Options {
    /// The event, or else the mode among whose events to choose. With neither, it chooses among all.
    pub event: Option<Event>,
    pub mode: Option<Mode>,
    /// The seconds into the recording at which to begin. Without it, the loudest stretch is taken.
    pub start: Option<f32>,
    /// With 0, all cores are used.
    pub threads: usize,
}

impl Options {
    fn allows(&self, event: Event) -> bool {
        self.event
            .map_or(self.mode.is_none_or(|mode| mode == event.kind().mode), |own| own == event)
    }
}

pub struct Twin {
    pub sound: Preset,
    /// From the recording, as the mean of two takes.
    pub distance: f32,
    /// The other events, the most promising first.
    pub others: Vec<Event>,
    /// What was matched, and the seconds into the recording at which it begins.
    pub stretch: Recording,
    pub start: f32,
}

/// Beyond this distance a twin is no likeness.
const FAR: f32 = 1.15;

impl Twin {
    /// `progress` is told the share that is done, and says whether to go on.
    pub fn of(
        recording: &Recording,
        options: Options,
        progress: &(dyn Fn(f32) -> bool + Sync),
    ) -> Result<Self> {
        let excerpt = Excerpt::of(recording, options.start)?;
        let watch = threads::watching(progress);
        threads::on(options.threads, || Self::find(excerpt, options, &watch))?
    }

    fn find(excerpt: Excerpt, options: Options, watch: Watch) -> Result<Self> {
        /// The share of the work that choosing the event takes.
        const CHOOSING: f32 = 0.2;
        /// Two rivals together get a little more effort than one.
        const RIVALS_EFFORT: f32 = 0.7;
        let whole = Target::of(&excerpt.samples, excerpt.dies_away);
        let voicing = Voicing::heard_in(&whole.heard.spectrum, &whole.heard.bands);
        let evidence = Evidence { excerpt: &excerpt, target: &whole, voicing };
        let sample = typical_part(&excerpt, &whole);
        let target = |draft: &Draft| sample.as_ref().filter(|_| is_dense(draft)).unwrap_or(&whole);

        let mut likely = likely_events(&cues(&whole));
        let mut others: Vec<_> = likely.iter().map(|likely| likely.0).collect();
        likely.retain(|&(event, _)| options.allows(event));
        let starts = promising(likely, &evidence, &target, &|share| watch(CHOOSING * share))?;
        let Some(event) = starts.first().map(Draft::event) else {
            return Err(Error::new("no event was tried"));
        };
        others.sort_by_key(|&other| {
            starts.iter().position(|start| start.event() == other).unwrap_or(usize::MAX)
        });
        others.retain(|&other| other != event);

        // A shattering or a drip may be made in several ways, and only a search can tell which is the better.
        let rivals = starts.iter().filter(|draft| draft.event() == event);
        let rivals: Vec<_> = rivals
            .take(if matches!(event, Event::Shatter | Event::Pour) { 2 } else { 1 })
            .collect();
        let (share, mut trials) = (1.0 / rivals.len() as f32, Vec::new());
        for (index, start) in rivals.into_iter().enumerate() {
            let watch =
                |part: f32| watch(CHOOSING + (1.0 - CHOOSING) * share * (index as f32 + part));
            trials.extend(improved(
                start,
                &whole,
                target(start),
                share.powf(RIVALS_EFFORT),
                &watch,
            )?);
        }
        let best = trials
            .into_par_iter()
            .map(|trial| (trial.distance * unplayability(&trial.draft, &whole), trial));
        let best = best.collect::<Vec<_>>().into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, best)) = best else { return Err(Error::new("no event was tried")) };

        let mut sound = best.draft.preset(&whole);
        if let Some(gain) = best.draft.response.and(sound.gesture.lane(Control::Gain)).map(calmed) {
            sound.gesture_mut().set_lane(gain);
        }
        if excerpt.goes_on {
            keep_going(&mut sound);
        }
        let take = render(&sound, FIRST_TAKE, whole.samples);
        let distance = best.distance + missing_tones(&excerpt.samples, &take);
        let falloff = falloff(&sound, whole.samples);
        set_gain(&mut sound, &take);
        sound.values.set(Control::Falloff, falloff);
        watch(1.0)?;
        Ok(Self { sound, distance, others, stretch: excerpt.recording, start: excerpt.start })
    }

    /// How near it came, in a word.
    pub fn likeness(&self) -> &'static str {
        match self.distance {
            ..0.55 => "close",
            ..0.85 => "fair",
            ..FAR => "loose",
            _ => "far",
        }
    }

    pub fn warning(&self) -> Option<&'static str> {
        (self.distance >= FAR).then_some("no mode comes near this recording, so the twin is only the best attempt; it suits one everyday sound, and not speech, music or a mix")
    }

    /// Like `Roll (rim), at a distance of 0.62 (fair), from 1.20 to 5.80 s`.
    pub fn summary(&self) -> String {
        let (mode, end) = (self.sound.values.mode().name(), self.start + self.stretch.seconds());
        let event = self.sound.values.event();
        let is_usual = Event::of(event.kind().mode).next() == Some(event);
        let event = if is_usual { String::new() } else { format!(" ({})", event.id()) };
        format!(
            "{mode}{event}, at a distance of {:.2} ({}), from {:.2} to {end:.2} s",
            self.distance,
            self.likeness(),
            self.start
        )
    }
}

/// The start and what the search makes of it on a `part` of the `whole`, each with its colour and its
/// swell corrected.
fn improved(
    start: &Draft,
    whole: &Target,
    part: &Target,
    effort: f32,
    watch: Watch,
) -> Result<[Trial; 2]> {
    const SEARCHING: f32 = 0.8;
    let first = Trial::settled(start.clone(), whole, 1, &|_| watch(0.0))?;
    // A gesture's corrections hold only for the whole.
    let begun = if start.response.is_some() { start } else { &first.draft }.clone();
    let found = search(begun, part, effort * whole.seconds, &|share| watch(SEARCHING * share))?;
    Ok([
        first,
        Trial::settled(found, whole, 3, &|share| watch(SEARCHING + (1.0 - SEARCHING) * share))?,
    ])
}

/// What a distance is multiplied by for a twin that is no darker when larger.
fn unplayability(draft: &Draft, target: &Target) -> f32 {
    const PENALTY: f32 = 1.7;
    const DARKER: f32 = 0.9;
    let sound = draft.preset(target).built();
    let [own, larger] = [1.0, 2.0].map(|factor| {
        let mut sound = sound.clone();
        sound.values[Control::Size] *= factor;
        Spectrum::sum(&Spectrum::moments(&render(&sound, FIRST_TAKE, target.samples))).centroid()
    });
    if larger < DARKER * own { 1.0 } else { PENALTY }
}

/// The best start of each make, in each event that is at all likely, the most promising first.
fn promising<'a>(
    likely: Vec<(Event, f32)>,
    evidence: &Evidence,
    target: &(dyn Fn(&Draft) -> &'a Target + Sync),
    watch: Watch,
) -> Result<Vec<Draft>> {
    const MOST_EVENTS: usize = 3;
    /// Against the likeliest.
    const LEAST_ODDS: f32 = 0.15;
    /// The distance that an event must make up for each neper by which it is less likely.
    const DOUBT: f32 = 0.25;
    /// And a Bounce that never dies down, whose listed contacts could otherwise pass for a motor.
    const UNDYING: f32 = 0.25;
    /// A table comes this much nearer than knobs can, whatever the event.
    const TABLES_LEAD: f32 = 0.1;
    const CORRECTIONS: u32 = 2;
    let least = LEAST_ODDS * likely.first().map_or(0.0, |likeliest| likeliest.1);
    let events: Vec<_> =
        likely.into_iter().take(MOST_EVENTS).filter(|own| own.1 >= least).collect();
    let mut ranked = Vec::new();
    for (index, &(event, probability)) in events.iter().enumerate() {
        let try_out = |draft: Draft| {
            watch(index as f32 / events.len() as f32)?;
            let target = target(&draft);
            Ok(Trial::quick(draft, target, CORRECTIONS))
        };
        let trials: Vec<_> =
            recipe::starts(event, evidence).into_par_iter().map(try_out).collect::<Result<_>>()?;
        let make =
            |Trial { draft, .. }: &Trial| (draft.voicing.is_some(), draft.contacts.is_empty());
        let best = |trials: &[Trial]| {
            let best = trials.iter().min_by(|a, b| a.distance.total_cmp(&b.distance))?;
            let is_undying = event == Event::Bounce && is_steady(&best.draft.contacts);
            let has_table =
                best.draft.voicing.is_some() || best.draft.sound.design().table.is_some();
            let doubt = UNDYING * f32::from(is_undying) + TABLES_LEAD * f32::from(has_table)
                - DOUBT * probability.max(f32::MIN_POSITIVE).ln();
            Some((best.distance + doubt, best.draft.clone()))
        };
        ranked.extend(trials.chunk_by(|a, b| make(a) == make(b)).filter_map(best));
    }
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(ranked.into_iter().map(|ranked| ranked.1).collect())
}

/// Whether a short part of it holds enough events to judge it by.
fn is_dense(draft: &Draft) -> bool {
    const DENSE_DROPS: f32 = 0.55;
    const FAST_MACHINE: f32 = 0.2;
    let values = &draft.sound.values;
    match draft.event() {
        Event::Pour => values[Control::Density] > DENSE_DROPS,
        Event::Motor => values[Control::Speed] > FAST_MACHINE,
        Event::Step | Event::Tick | Event::Whoosh => false,
        _ => draft.response.is_some(),
    }
}

/// The part of a long excerpt that is most like the whole. The search can try more on that.
fn typical_part(excerpt: &Excerpt, whole: &Target) -> Option<Target> {
    const SECONDS: f32 = 1.7;
    const PARTS: usize = 6;
    const COLOUR_UNIT_DB: f32 = 3.0;
    let length = (SECONDS * RATE) as usize;
    let spare = excerpt.samples.len().checked_sub(length).filter(|&spare| spare > length / 4)?;
    let part = |index: usize| {
        let part = Target::of(&excerpt.samples[spare * index / (PARTS - 1)..][..length], false);
        let shares = part.heard.bands.shares().into_iter().zip(whole.heard.bands.shares());
        let colour: Vec<_> =
            shares.map(|(own, other)| (decibels(own / other) / COLOUR_UNIT_DB).powi(2)).collect();
        (part.texture.gaps(&whole.texture).iter().sum::<f32>() + mean(&colour), part)
    };
    let parts: Vec<_> = (0..PARTS).into_par_iter().map(part).collect();
    parts.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|part| part.1)
}

/// What is added to the distance for tones that come and go in the recording, but not in its twin.
/// No knob gives those, so the search does not count them.
fn missing_tones(recording: &[f32], twin: &[f32]) -> f32 {
    const WEIGHT: f32 = 0.7;
    const USUAL: f32 = 0.85;
    const MUSIC: f32 = 0.7;
    let moments = [recording, twin].map(Spectrum::moments);
    let [wanted, made] = moments.each_ref().map(|moments| passing_tones(moments));
    let is_music = wanted > USUAL && is_in_tune(&Spectrum::sum(&moments[0]));
    WEIGHT * (wanted - made.max(USUAL)).max(0.0) + if is_music { MUSIC } else { 0.0 }
}

/// A stretch of something longer repeats while its key is held.
fn keep_going(sound: &mut Preset) {
    let Some(speed) = sound.gesture.lane(Control::Speed) else { return };
    let last_moving = speed.points().iter().rev().nth(1).map_or(0.0, |point| point.time);
    let _ = sound.gesture_mut().set_repeat(Some([0.0, last_moving]));
}

/// The Falloff that makes it clearly quieter when it is slower, over so many `samples`. Its table and its gesture may
/// hide that, and in some takes more than in others.
fn falloff(sound: &Preset, samples: usize) -> f32 {
    const TAKES: u32 = 3;
    const SLOWER: f32 = 3.0;
    const LEAST_LOST_DB: f32 = 5.0;
    let mut slower = sound.clone();
    slower.values[Control::Speed] /= SLOWER;
    let energy = |sound, take| decibels(render(sound, take, samples).iter().map(|x| x * x).sum());
    let lost = (0..TAKES).into_par_iter().map(|take| energy(sound, take) - energy(&slower, take));
    let lost = lost.reduce(|| f32::MAX, f32::min);
    ((LEAST_LOST_DB - lost) / SLOWER.log2()).ceil()
}

/// Makes it as loud as the factory's sounds, unless its peaks would then be limited.
fn set_gain(sound: &mut Preset, samples: &[f32]) {
    const LUFS: f32 = -25.0;
    const HIGHEST_PEAK_DB: f32 = -6.0;
    /// Any more goes into its Makeup, so that Gain can still be turned up.
    const HIGHEST_KNOB_DB: f32 = 6.0;
    let frames: Vec<_> = samples.iter().map(|&sample| [sample; 2]).collect();
    let room = HIGHEST_PEAK_DB - decibels(peak(samples).powi(2));
    let more =
        Loudness::of(&frames, RATE).map_or(0.0, |loudness| (LUFS - loudness.momentary()).min(room));
    let needed = sound.values[Control::Gain] + more;
    let lift = (needed - HIGHEST_KNOB_DB).ceil().clamp(0.0, Control::Makeup.spec().max);
    sound.values.set(Control::Gain, (2.0 * (needed - lift)).round() / 2.0);
    sound.values[Control::Makeup] = lift;
    sound.values.settle();
}
