//! Starts that are the factory's own sounds of an event, set to the recording's pace. They have no table, since most
//! of what is heard in these events is no body's ring. The search stays near each, so it stays what it is.

use super::{
    contacts::drops,
    draft::{Draft, Knob, Setting},
    movement::Response,
    recipe::{Evidence, QUIET_DB, ROOM, knob},
};
use crate::analysis::hearing::FRAME_RATE;
use engine::{
    events::{CYCLES_A_METRE, Event, paced},
    params::Control::{self, *},
};
use preset::{Kind, Preset, library};
use std::sync::LazyLock;

static SOUNDS: LazyLock<Vec<Preset>> = LazyLock::new(|| {
    let is_made_of_knobs =
        |own: &Preset| own.design().table.is_none() && own.design().pool.is_none();
    library::factory()
        .flatten()
        .filter(|own| own.kind == Kind::Sound && is_made_of_knobs(own))
        .collect()
});

/// How far the search may move each control: by a factor, and by an amount.
const FACTORS: [(Control, f32); 2] = [(Size, 2.2), (Mass, 8.0)];
const AMOUNTS: [(Control, f32); 7] = [
    (Material, 1.0),
    (Hardness, 0.2),
    (Asymmetry, 0.3),
    (Roughness, 0.35),
    (Load, 0.25),
    (Elasticity, 0.2),
    (Damping, 0.2),
];

pub fn starts(event: Event, evidence: &Evidence) -> Vec<Draft> {
    let own = SOUNDS.iter().filter(|sound| sound.values.event() == event);
    own.map(|sound| timed(near(sound), evidence)).collect()
}

/// The `model` without its name and its gesture, and with knobs about its own settings.
fn near(model: &Preset) -> Draft {
    let mut sound = Preset::plain();
    sound.values = model.values;
    *sound.design_mut() = model.design().clone();
    sound.stand_on(model.surface().cloned().map(Into::into));
    let mut draft = Draft::new(sound.built(), None);
    for (control, value) in
        [(Gain, QUIET_DB), (Makeup, 0.0), (Duration, 0.0), (RunUp, 0.0), (Travel, 0.0)]
    {
        draft.set(control.into(), value);
    }
    let values = model.values;
    let factors = FACTORS.map(|(own, by)| (own, values[own] / by, values[own] * by));
    let amounts = AMOUNTS.map(|(own, by)| (own, values[own] - by, values[own] + by));
    let acting = factors.into_iter().chain(amounts).filter(|own| model.hint(own.0).is_some());
    draft.knobs =
        acting.map(|(own, low, high)| knob(own, own.clamp(low), own.clamp(high))).collect();
    draft.knobs.push(ROOM);
    draft
}

/// Gives it the recording's length, and its pace or its swell.
fn timed(mut draft: Draft, evidence: &Evidence) -> Draft {
    /// A shorter sound is one stroke of its kind.
    const ONE_STROKE_SECONDS: f32 = 0.8;
    const LONGEST_SPLASH_SECONDS: f32 = 2.5;
    /// What is left of a break is too faint to be heard in a recording.
    const UNHEARD: f32 = 1.15;
    let (seconds, event) = (evidence.target.seconds, draft.event());
    let is_single = seconds < ONE_STROKE_SECONDS
        || (event == Event::Splash
            && seconds < LONGEST_SPLASH_SECONDS
            && evidence.excerpt.dies_away);
    let density = knob(Density, 0.05, 1.0);
    match event {
        Event::Knock | Event::Latch => count_contacts(&mut draft, evidence),
        Event::Splinter | Event::Crumble => {
            draft.set(Duration.into(), UNHEARD * seconds);
            draft.knobs.push(density);
            draft.shape(0.02);
        }
        Event::Step | Event::Splash | Event::Jangle if is_single => {
            draft.set(Density.into(), 0.0);
            draft.shape(0.02);
        }
        Event::Step | Event::Tick | Event::Saw => keep_pace(&mut draft, evidence),
        Event::Engine => turn_over(&mut draft, evidence),
        Event::Whoosh => {
            draft.set(Density.into(), 0.0);
            draft.follow(Response { followed: 0.3, slope: 2.0 }, 0.02);
        }
        Event::Wind => draft.follow(Response { followed: 0.2, slope: 1.7 }, 0.8),
        Event::Rain => draft.follow(Response::NONE, 2.0),
        Event::Splash | Event::Jangle => draft.follow(Response::NONE, 0.3),
        _ => draft.follow(Response { followed: 0.5, slope: 0.9 }, 0.1),
    }
    let has_free_density = [Event::Rain, Event::Cloth, Event::Wind, Event::Engine, Event::Tick];
    let is_stirred = matches!(event, Event::Splash | Event::Jangle) && !is_single;
    if is_stirred {
        draft.set(Density.into(), draft.get(Density.into()).max(0.5));
    }
    draft.knobs.extend((is_stirred || has_free_density.contains(&event)).then_some(density));
    if matches!(event, Event::Creak | Event::Whoosh | Event::Rim | Event::Roll | Event::Rub) {
        let speed = draft.get(Speed.into());
        draft.knobs.push(knob(Speed, Speed.clamp(speed / 3.0), Speed.clamp(2.0 * speed)));
    }
    draft
}

/// As many raps or clicks as the recording has, over as long.
fn count_contacts(draft: &mut Draft, evidence: &Evidence) {
    const MOST: usize = 24;
    const FAINTEST: f32 = 0.15;
    let mut contacts = drops(&evidence.excerpt.samples, &evidence.target.heard.bands);
    contacts.retain(|contact| contact[1] > FAINTEST);
    let seconds =
        contacts.last().zip(contacts.first()).map_or(0.0, |(last, first)| last[0] - first[0]);
    if draft.event() == Event::Latch && contacts.len() > 1 {
        // Its spring would add one more.
        draft.set(Elasticity.into(), 0.0);
        draft.knobs.retain(|knob| knob.0 != Elasticity.into());
    }
    if draft.event() == Event::Knock || contacts.len() > 1 {
        draft.set(Count.into(), contacts.len().clamp(1, MOST) as f32);
        draft.set(Duration.into(), seconds);
    }
}

/// The gesture follows the swell, and leaves the beat to the event.
fn keep_pace(draft: &mut Draft, evidence: &Evidence) {
    const CLEAR: f32 = 0.12;
    const STRIDES: f32 = 4.0;
    const USUAL_SECONDS: f32 = 0.5;
    let stride = evidence.target.stride();
    let seconds = if stride.clarity > CLEAR { stride.length / FRAME_RATE } else { USUAL_SECONDS };
    if let Some((control, value)) = paced(draft.event(), 1.0 / seconds) {
        draft.set(control.into(), value);
    }
    draft.follow(Response::NONE, STRIDES * seconds);
}

/// A clear beat is that of the firings.
fn turn_over(draft: &mut Draft, evidence: &Evidence) {
    const CLEAR: f32 = 0.22;
    const SPEEDS: [f32; 2] = [0.15, 2.0];
    let (beat, cylinders) = (evidence.target.heard.bands.beat(), draft.get(Sides.into()).max(1.0));
    let speed = FRAME_RATE / beat.length / cylinders / CYCLES_A_METRE;
    if beat.clarity > CLEAR && (SPEEDS[0]..SPEEDS[1]).contains(&speed) {
        draft.set(Speed.into(), speed);
    } else {
        draft.knobs.push(Knob(Setting::Control(Speed), SPEEDS[0], SPEEDS[1]));
    }
    draft.follow(Response::NONE, 1.0);
}
