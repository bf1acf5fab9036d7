//! Where the search starts in each event, and what it may turn.

use super::{
    contacts::{contacts, drops},
    draft::{Draft, Knob, Setting},
    excerpt::Excerpt,
    kin,
    movement::Response,
    target::Target,
    voicing::Voicing,
};
use crate::analysis::{
    fit::Fit,
    hearing::{FRAME_RATE, onsets},
};
use engine::{
    events::{CYCLES_A_METRE, Event, TEETH, mass_for},
    interactor::GRAVITY,
    params::Control::{self, *},
};
use preset::Preset;
use std::sync::Arc;

/// Takes are rendered this quietly, so that the limiter leaves them alone.
pub const QUIET_DB: f32 = -18.0;

pub const fn knob(control: Control, low: f32, high: f32) -> Knob {
    Knob(Setting::Control(control), low, high)
}

const fn cause(cause: Control) -> Knob {
    knob(cause, 0.0, 1.0)
}

const RING: Knob = Knob(Setting::Ring, 0.15, 6.0);
const DENSE_RING: Knob = Knob(Setting::DenseRing, 0.05, 4.0);
const DETAIL: Knob = Knob(Setting::Detail, 0.04, 0.8);
pub const ROOM: Knob = knob(Room, 0.0, 0.7);

/// What has been heard in the recording.
pub struct Evidence<'a> {
    pub excerpt: &'a Excerpt,
    pub target: &'a Target,
    pub voicing: Voicing,
}

/// Each is a usual way for that event to behave.
pub fn starts(event: Event, evidence: &Evidence) -> Vec<Draft> {
    let mut sound = Preset::plain();
    let voicing = &evidence.voicing;
    sound.values[Control::Mode] = event.kind().mode.into();
    let usual = [
        (Material, voicing.material()),
        (Size, voicing.size()),
        (Gain, QUIET_DB),
        (Room, 0.1),
        (Liveness, 0.45),
    ];
    let draft = with(&Draft::new(sound, Some(voicing.clone())), &usual);
    match event {
        Event::Strike => impact(&draft, evidence),
        Event::Bounce => bounce(&draft, evidence),
        Event::Shatter => shatter(&draft, evidence.target),
        Event::Crumple => crumple(&draft),
        Event::Roll => roll(&draft),
        Event::Rub => scrape(&draft),
        Event::Pour => [pour(&draft, evidence.target), drip(&draft, evidence)].concat(),
        Event::Motor => machine(&draft, evidence),
        _ => kin::starts(event, evidence),
    }
}

fn with<S: Into<Setting> + Copy>(draft: &Draft, settings: &[(S, f32)]) -> Draft {
    let mut draft = draft.clone();
    settings.iter().for_each(|&(setting, value)| draft.set(setting.into(), value));
    draft
}

/// A draft for each row of values of these `settings`.
fn table<const N: usize>(draft: &Draft, settings: [Setting; N], rows: &[[f32; N]]) -> Vec<Draft> {
    rows.iter().map(|&row| with(draft, &Vec::from_iter(settings.into_iter().zip(row)))).collect()
}

/// The columns of a [`table`], which may be controls or causes.
macro_rules! columns {
    ($($setting:expr),*) => { [$(Setting::from($setting)),*] };
}

/// A small steel ball adds nothing of its own to what the table holds.
const NEUTRAL_STRIKER: [(Control, f32); 4] =
    [(Striker, 7.0), (Mass, 0.004), (Hardness, 0.8), (Room, 0.0)];

fn impact(draft: &Draft, evidence: &Evidence) -> Vec<Draft> {
    /// With these the preset stays small.
    const MOST_PARTIALS: usize = 400;
    let mut draft = with(draft, &NEUTRAL_STRIKER);
    draft.knobs = vec![
        knob(Asymmetry, 0.0, 0.95),
        knob(Roughness, 0.0, 0.95),
        knob(Hardness, 0.4, 0.9),
        cause(Rattle),
        cause(Flex),
        RING,
        DENSE_RING,
        ROOM,
        knob(Liveness, 0.2, 2.0),
    ];
    let fitted = Fit::new(&evidence.excerpt.recording, Some(1), &|_| true).ok().map(|fit| {
        let mut fitted = with(
            &Draft::new(fit.preset(MOST_PARTIALS), None),
            &[(Gain, QUIET_DB), (Liveness, 0.45)],
        );
        fitted
            .sound
            .design_mut()
            .table
            .iter_mut()
            .for_each(|table| Arc::make_mut(table).averaged = true);
        fitted.sound.build();
        fitted.knobs = vec![
            knob(Asymmetry, 0.0, 0.95),
            knob(Hardness, 0.6, 0.95),
            knob(Damping, 0.0, 0.5),
            cause(Rattle),
            ROOM,
            knob(Liveness, 0.2, 2.0),
        ];
        fitted
    });
    let heard = table(&draft, columns![Rattle, Flex], &[[0.0, 0.0], [0.5, 0.3]]);
    fitted.into_iter().chain(heard).collect()
}

fn bounce(draft: &Draft, evidence: &Evidence) -> Vec<Draft> {
    const BALL_METRES: f32 = 0.01;
    const ELASTICITY: f32 = 0.7;
    const SPEEDS: [f32; 2] = [0.4, 2.0];
    /// With this the contacts come within a few milliseconds of the recording's.
    const VARIATION: f32 = 0.25;
    let contacts = contacts(&evidence.excerpt.samples, &evidence.target.heard.bands);
    let flight = contacts.windows(2).map(|pair| pair[1][0] - pair[0][0]).fold(0.0, f32::max);
    let speed = (0.5 * GRAVITY * flight / ELASTICITY).clamp(SPEEDS[0], SPEEDS[1]);
    let own = [
        (StrikerSize, BALL_METRES),
        (Elasticity, ELASTICITY),
        (Speed, speed),
        (Asymmetry, 0.0),
        (Variation, VARIATION),
    ];
    let mut draft = with(&with(draft, &NEUTRAL_STRIKER), &own);
    draft.contacts = contacts;
    draft.knobs = vec![
        knob(Roughness, 0.0, 0.95),
        knob(Hardness, 0.4, 0.92),
        knob(Mass, 0.002, 0.1),
        cause(Rattle),
        RING,
        DENSE_RING,
        ROOM,
        knob(Liveness, 0.15, 1.5),
    ];
    table(&draft, columns![Room], &[[0.0], [0.3]])
}

fn shatter(draft: &Draft, target: &Target) -> Vec<Draft> {
    let mut draft = with(
        draft,
        &[
            (Duration, 0.9 * target.seconds),
            (Speed, 1.5),
            (Mass, 0.1),
            (Hardness, 0.85),
            (Room, 0.2),
        ],
    );
    draft = with(&draft, &[(Waves, 0.4), (Splinters, 0.4), (Skitter, 0.2)]);
    draft.shape(0.02);
    draft.knobs = vec![
        knob(Density, 0.02, 0.95),
        knob(Hardness, 0.5, 0.98),
        knob(Elasticity, 0.1, 0.95),
        cause(Waves),
        cause(Splinters),
        knob(Mass, 0.003, 5.0),
        knob(Duration, 0.5 * target.seconds, 1.2 * target.seconds),
        RING,
        DENSE_RING,
        ROOM,
    ];
    let heard = table(&draft, columns![Density, Splinters], &[[0.12, 0.1], [0.4, 0.4], [0.8, 0.8]]);
    // The pieces of a shape each ring in their own way, which suits a few large ones.
    draft = with(&draft, &[(Splinters, 0.7)]);
    draft.voicing = None;
    draft.sound.build();
    draft.knobs.retain(|knob| matches!(knob.0, Setting::Control(_)));
    draft.knobs.extend([knob(Size, 0.04, 3.0), knob(Material, 1.0, 7.0), knob(Damping, 0.0, 0.8)]);
    let rows = [[0.12, 5.0, 0.3], [0.5, 5.0, 0.55], [0.3, 4.0, 0.15]];
    [heard, table(&draft, columns![Size, Material, Density], &rows)].concat()
}

fn crumple(draft: &Draft) -> Vec<Draft> {
    let mut draft = with(draft, &[(Asymmetry, 0.5), (Elasticity, 0.6)]);
    (draft.sound.values[Control::Event], draft.response) =
        (Event::Crumple.into(), Some(Response { followed: 0.5, slope: 0.9 }));
    draft.knobs = vec![
        knob(Density, 0.0, 1.0),
        knob(Asymmetry, 0.0, 1.0),
        knob(Elasticity, 0.0, 1.0),
        knob(Hardness, 0.5, 0.95),
        RING,
        DENSE_RING,
        DETAIL,
        ROOM,
    ];
    table(&draft, columns![Density], &[[0.25], [0.6], [0.95]])
}

fn roll(draft: &Draft) -> Vec<Draft> {
    let mut draft = with(draft, &[(Striker, 6.0)]);
    draft = with(&draft, &[(Drift, 0.3), (Flaws, 0.3), (Hops, 0.3)]);
    draft.response = Some(Response { followed: 0.5, slope: 0.9 });
    draft.knobs = vec![
        knob(Speed, 0.15, 3.0),
        knob(Roughness, 0.05, 0.95),
        knob(Hardness, 0.4, 0.95),
        knob(Mass, 0.002, 2.0),
        knob(Asymmetry, 0.02, 0.95),
        cause(Wear),
        cause(Flaws),
        cause(Hops),
        cause(Drift),
        RING,
        DETAIL,
        ROOM,
    ];
    table(
        &draft,
        columns![Speed, Roughness, Hardness, Mass, Wear],
        &[
            [1.2, 0.2, 0.8, 0.005, 0.5],
            [0.8, 0.5, 0.75, 0.02, 0.1],
            [1.0, 0.4, 0.75, 0.1, 0.4],
            [1.0, 0.4, 0.8, 0.02, 0.9],
        ],
    )
}

fn scrape(draft: &Draft) -> Vec<Draft> {
    let mut draft = with(draft, &[(Striker, 6.0)]);
    draft = with(&draft, &[(Drift, 0.2), (Flaws, 0.15), (Hops, 0.1)]);
    draft.response = Some(Response { followed: 0.6, slope: 0.6 });
    let shared = [
        knob(Roughness, 0.05, 0.95),
        knob(Hardness, 0.5, 0.98),
        knob(Asymmetry, 0.02, 0.95),
        cause(Wear),
        cause(Flaws),
        cause(Hops),
        cause(Drift),
        RING,
        DETAIL,
        ROOM,
    ];
    draft.knobs = [
        &shared[..],
        &[knob(Speed, 0.05, 3.0), knob(Mass, 0.002, 2.0), knob(Elasticity, 0.1, 0.9)],
    ]
    .concat();
    let controls = columns![Speed, Roughness, Mass, Elasticity, Wear];
    let sliding = table(
        &draft,
        controls,
        &[[0.8, 0.25, 0.01, 0.3, 0.9], [0.6, 0.55, 0.03, 0.4, 0.7], [0.6, 0.45, 0.02, 0.4, 0.2]],
    );
    draft.knobs =
        [&shared[..], &[knob(Speed, 0.004, 0.3), knob(Mass, 0.01, 10.0), knob(Load, 0.1, 0.9)]]
            .concat();
    let creaking = table(&draft, controls, &[[0.03, 0.2, 0.6, 1.0, 0.3]]);
    [sliding, creaking].concat()
}

/// Drops that can be counted fall when the recording's do.
fn drip(draft: &Draft, evidence: &Evidence) -> Vec<Draft> {
    const MOST_A_SECOND: f32 = 7.0;
    const MASSES: [f32; 2] = [0.001, 50.0];
    /// With this they come within a few hundredths of a second of the recording's.
    const VARIATION: f32 = 0.25;
    let drops = drops(&evidence.excerpt.samples, &evidence.target.heard.bands);
    if drops.len() as f32 > MOST_A_SECOND * evidence.target.seconds.max(1.0) {
        return Vec::new();
    }
    let mass = mass_for(evidence.voicing.pitch()).clamp(MASSES[0], MASSES[1]);
    let own = [(Density, 0.0), (Asymmetry, 0.15), (Mass, mass), (Variation, VARIATION)];
    let mut draft = with(draft, &own);
    draft.contacts = drops;
    draft.knobs = vec![
        knob(Mass, MASSES[0], MASSES[1]),
        knob(Hardness, 0.0, 0.98),
        knob(Speed, 0.1, 3.0),
        knob(Asymmetry, 0.0, 0.8),
        cause(Vessel),
        cause(Surfacing),
        RING,
        DENSE_RING,
        ROOM,
    ];
    let rows =
        [[0.1, 0.3, 0.0, 0.6], [0.5, 1.0, 0.4, 0.2], [0.4, 0.4, 0.9, 0.1], [0.9, 0.5, 0.5, 0.0]];
    table(&draft, columns![Hardness, Speed, Vessel, Surfacing], &rows)
}

fn pour(draft: &Draft, target: &Target) -> Vec<Draft> {
    let rate = onsets(&target.heard.bands).len() as f32 / target.seconds;
    let mut draft = with(draft, &[(Asymmetry, 0.6)]);
    draft = with(&draft, &[(Vessel, 0.5), (Cloud, 0.4), (Surfacing, 0.3)]);
    draft.response = Some(Response { followed: 0.3, slope: 1.0 });
    draft.knobs = vec![
        knob(Density, 0.0, 1.0),
        knob(Mass, 0.001, 30.0),
        knob(Hardness, 0.0, 0.98),
        knob(Speed, 0.3, 3.0),
        knob(Asymmetry, 0.05, 0.98),
        cause(Vessel),
        cause(Cloud),
        cause(Surfacing),
        RING,
        DENSE_RING,
        Knob(Setting::Detail, 0.1, 3.0),
        ROOM,
    ];
    let counted = engine::events::density_for(rate);
    table(
        &draft,
        columns![Density, Hardness, Mass, Vessel],
        &[
            [counted, 0.3, 0.3, 0.1],
            [counted, 0.8, 0.02, 0.4],
            [0.75, 0.5, 0.05, 0.5],
            [0.92, 0.6, 0.05, 0.6],
            [0.98, 0.9, 0.01, 0.9],
        ],
    )
}

fn machine(draft: &Draft, evidence: &Evidence) -> Vec<Draft> {
    /// A beat that is at least this clear is the machine's own rate.
    const CLEAR: f32 = 0.22;
    const SPEEDS: [f32; 2] = [0.03, 7.0];
    const METRES: [f32; 2] = [0.03, 2.5];
    let mut draft = with(draft, &[(Mass, 0.002), (Striker, 6.0)]);
    draft.response = Some(Response::NONE);
    let beat = evidence.target.heard.bands.beat();
    draft.knobs = vec![
        knob(Roughness, 0.0, 1.0),
        knob(Hardness, 0.05, 0.95),
        knob(Density, 0.0, 1.0),
        knob(Asymmetry, 0.0, 0.9),
        knob(Size, METRES[0], METRES[1]),
        cause(Whine),
        cause(Gears),
        cause(Fan),
        cause(Bearings),
        RING,
        DENSE_RING,
        ROOM,
    ];
    let speed = if beat.clarity > CLEAR {
        (FRAME_RATE / beat.length / CYCLES_A_METRE).clamp(SPEEDS[0], SPEEDS[1])
    } else {
        draft.knobs.push(knob(Speed, 0.3, SPEEDS[1]));
        4.0
    };
    // The gesture follows the swell, and leaves the beat to the machine.
    draft.set(Setting::Detail, (3.0 / (CYCLES_A_METRE * speed)).max(0.12));
    let size =
        (TEETH * CYCLES_A_METRE * speed / evidence.voicing.pitch()).clamp(METRES[0], METRES[1]);
    let draft = with(&draft, &[(Speed, speed), (Size, size), (Load, 0.2)]);
    let rows = [
        [0.9, 0.3, 0.0, 0.0, 0.1, 0.8, 0.6],
        [0.3, 0.4, 0.1, 0.0, 0.7, 0.3, 0.5],
        [0.4, 0.7, 0.7, 0.0, 0.2, 0.2, 0.3],
        [0.2, 0.85, 0.2, 1.0, 0.0, 0.0, 0.1],
        [0.7, 0.8, 0.8, 4.0, 0.0, 0.4, 0.2],
    ];
    table(&draft, columns![Roughness, Hardness, Density, Sides, Whine, Fan, Bearings], &rows)
}
