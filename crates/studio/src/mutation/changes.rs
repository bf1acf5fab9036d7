//! What a mutation changes, and how far. It keeps the kind of event, and the sound's place and Duration.

use super::locks::{Lock, Locks};
use engine::{
    params::{Control, Gesture, Mode, Point, to_digits},
    random::Random,
};
use libm::{exp2f, log2f, powf};
use preset::{Design, Preset};

enum Reach {
    /// Up or down by this many octaves. A value of 0 stays so.
    Octaves(f32),
    /// Up or down by this much.
    Units(f32),
}

/// How far each control may go at the full amount.
const REACHES: [(Control, Reach); 17] = [
    (Control::Material, Reach::Units(2.0)),
    (Control::Hardness, Reach::Units(0.3)),
    (Control::Mass, Reach::Octaves(3.0)),
    (Control::Size, Reach::Octaves(1.3)),
    (Control::Asymmetry, Reach::Units(0.4)),
    (Control::Speed, Reach::Octaves(1.0)),
    (Control::Position, Reach::Units(0.4)),
    (Control::Damping, Reach::Units(0.25)),
    (Control::Elasticity, Reach::Units(0.2)),
    (Control::Roughness, Reach::Units(0.3)),
    (Control::Density, Reach::Octaves(0.5)),
    (Control::Load, Reach::Units(0.35)),
    (Control::Striker, Reach::Units(2.5)),
    (Control::StrikerSize, Reach::Octaves(1.0)),
    (Control::Count, Reach::Octaves(1.2)),
    (Control::Settle, Reach::Octaves(0.8)),
    (Control::Seams, Reach::Octaves(1.0)),
];

/// How far a `control` lies from a value to another, as a share of the furthest that a mutation goes.
pub fn distance(control: Control, from: f32, to: f32) -> f32 {
    match REACHES.iter().find(|reach| reach.0 == control).filter(|_| from != to) {
        Some((_, Reach::Octaves(octaves))) => log2f(to / from).abs() / octaves,
        Some((_, Reach::Units(units))) => (to - from).abs() / units,
        None => 0.0,
    }
}

/// Whether a mutation may move a `control`, in this `sound`.
pub fn mutates(control: Control, sound: &Preset) -> bool {
    let values = &sound.values;
    let Some((_, reach)) = REACHES.iter().find(|reach| reach.0 == control) else { return false };
    let is_off = match control {
        Control::Count => values[control] == 1.0,
        Control::Settle if values[Control::Count] > 1.0 => true,
        _ => matches!(reach, Reach::Octaves(_)) && values[control] == 0.0,
    };
    !is_off && sound.hint(control).is_some()
}

/// All numbers are drawn whatever is locked, so that a lock changes nothing else.
pub fn make(sound: &mut Preset, amount: f32, locks: &Locks, random: &mut Random) {
    let before = sound.clone();
    for (control, reach) in &REACHES {
        let (control, step) = (*control, amount * random.signed());
        if mutates(control, &before) && !locks.holds(control) {
            sound.values.set(control, moved(control, before.values[control], reach, step));
        }
    }
    let steps = [(); 3].map(|()| amount * random.signed());
    if !locks.has(Lock::Body) {
        reshape(sound, steps);
    }
    if !locks.has(Lock::Gesture) && !sound.gesture.is_empty() {
        let mode = sound.values.mode();
        redraw(sound.gesture_mut(), mode, amount, locks, random);
    }
}

/// `step` is from −1 to 1. One that would leave the range is taken the other way.
fn moved(control: Control, value: f32, reach: &Reach, step: f32) -> f32 {
    /// With fewer things a spill would be a single bounce.
    const LEAST_SPILL: f32 = 2.0;
    let by = |step: f32| match *reach {
        Reach::Octaves(octaves) => value * exp2f(octaves * step),
        Reach::Units(units) => value + units * step,
    };
    let moved = if control.range().contains(&by(step)) { by(step) } else { by(-step) };
    if control == Control::Count { moved.max(LEAST_SPILL) } else { moved }
}

/// Changes a shape's proportions. A table has none.
fn reshape(sound: &mut Preset, steps: [f32; 3]) {
    const ASPECT_OCTAVES: f32 = 0.7;
    const THICKNESS_OCTAVES: f32 = 0.6;
    const SQUARENESS: f32 = 0.5;
    let design = sound.design();
    let Some(geometry) = design.geometry().filter(|_| design.shape.is_some()) else { return };
    let values = [
        geometry.aspect * exp2f(ASPECT_OCTAVES * steps[0]),
        geometry.thickness * exp2f(THICKNESS_OCTAVES * steps[1]),
        geometry.squareness + SQUARENESS * steps[2],
    ];
    for (index, value) in values.into_iter().enumerate() {
        if geometry.shape.proportions()[index] {
            let value = Design::SETTINGS[index].clamp(to_digits(value, 3));
            sound.design_mut().settings[index] = Some(value);
        }
    }
}

/// Changes its tempo, moves its accents and reshapes its swells. What is at rest stays so.
fn redraw(gesture: &mut Gesture, mode: Mode, amount: f32, locks: &Locks, random: &mut Random) {
    const TEMPO_OCTAVES: f32 = 0.6;
    /// Its length is cut into this many parts, each with a tempo and a strength of its own.
    const PARTS: usize = 5;
    const PART_TEMPO_OCTAVES: f32 = 0.5;
    const STRENGTH_OCTAVES: f32 = 0.6;
    const BEND: f32 = 0.3;
    let length = gesture.length().max(f32::MIN_POSITIVE);
    let place = |time: f32| time / length * PARTS as f32;
    let tempo = TEMPO_OCTAVES * amount * random.signed();
    let stretches =
        [(); PARTS].map(|()| exp2f(tempo + PART_TEMPO_OCTAVES * amount * random.signed()));
    let repeat = gesture.repeat();
    for lane in gesture.lanes().to_vec() {
        let control = lane.control();
        let strengths = [(); PARTS + 1].map(|()| STRENGTH_OCTAVES * amount * random.signed());
        let bend = BEND * amount * random.signed();
        let strength = |time: f32| {
            // A repeat must end as it begins, and a motor must hold its pitch.
            let is_even = repeat.is_some() || (mode == Mode::Machine && control == Control::Speed);
            let place = if is_even { 0.0 } else { place(time) };
            let part = (place as usize).min(PARTS - 1);
            exp2f(strengths[part] + (place - part as f32) * (strengths[part + 1] - strengths[part]))
        };
        let point = |Point { time, value, bend: own }| {
            let is_ratio = control.is_scaled() && control != Control::Speed;
            let value = if is_ratio { powf(value, strength(time)) } else { value * strength(time) };
            Point { time, value, bend: if time > 0.0 { own + bend } else { own } }
        };
        if !locks.holds(control) {
            gesture.set_lane(lane.mapped(point));
        }
    }
    gesture.retime(|time| {
        let passed =
            |(part, stretch): (usize, &f32)| stretch * (place(time) - part as f32).clamp(0.0, 1.0);
        stretches.iter().enumerate().map(passed).sum::<f32>() * length / PARTS as f32
    });
}
