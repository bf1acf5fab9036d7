//! What the effect has heard and done, for the editor to draw and for a Move to be kept from.

use super::notes::moved_mode;
use engine::{
    error::{Result, fail},
    params::{Control, Curve, Gesture, Point},
};
use preset::{Kind, Preset};

/// Seconds.
pub const TRACE_STEP: f32 = 0.01;

/// One step of the trace.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Traced {
    /// The input's highest amplitude, as the threshold is compared with it.
    pub level: f32,
    /// The velocity of a hit that was played, or 0.
    pub hit: f32,
    /// In a Move: what Speed was multiplied by, and the share of its travel that the Follower moved.
    pub speed: f32,
    pub lean: f32,
}

/// The last movements in a `trace` that no long rest divides.
pub fn last_phrase(trace: &[Traced]) -> &[Traced] {
    const REST_SECONDS: f32 = 1.5;
    let trace =
        &trace[..trace.iter().rposition(|step| step.speed > 0.0).map_or(0, |last| last + 1)];
    let mut stretches = trace.windows((REST_SECONDS / TRACE_STEP) as usize);
    &trace[stretches.rposition(|steps| steps.iter().all(|step| step.speed == 0.0)).unwrap_or(0)..]
}

/// Makes the `sound`'s gesture the Move of this `trace`, from the first movement to the last.
pub fn keep_move(sound: &mut Preset, trace: &[Traced]) -> Result<()> {
    /// A share of Speed's range, and of the Follower's travel.
    const TOLERANCE: f32 = 0.06;
    const LEAN_TOLERANCE: f32 = 0.02;
    let moves = |step: &Traced| step.speed > 0.0;
    let (Some(first), Some(last)) = (trace.iter().position(moves), trace.iter().rposition(moves))
    else {
        fail!("the input never rose above Threshold, so there is no move to keep; lower it");
    };
    if sound.kind == Kind::Kit {
        fail!("a kit has no gesture of its own; keep the move in one of its sounds");
    }
    let rest = Traced { speed: 0.0, ..trace[last] };
    let lane = |control: Control, tolerance: f32, value: &dyn Fn(&Traced) -> f32| {
        let steps = (0..).zip(trace[first..=last].iter().chain([&rest]));
        let point = |(index, step): (u32, _)| Point::new(index as f32 * TRACE_STEP, value(step));
        Curve::thinned(control, &steps.map(point).collect::<Vec<_>>(), tolerance)
    };
    let (mut gesture, follower) = (Gesture::default(), sound.values.follower());
    gesture.set_lane(lane(Control::Speed, TOLERANCE, &|step| step.speed));
    if trace.iter().any(|step| step.lean != 0.0) {
        let leans = || trace[first..=last].iter().map(|step| step.lean);
        let range = (leans().fold(f32::MIN, f32::max) - leans().fold(f32::MAX, f32::min))
            .max(LEAN_TOLERANCE);
        let knob = sound.values[follower];
        let leaning = |step: &Traced| (follower.travel(knob) + step.lean).clamp(0.0, 1.0);
        gesture.set_lane(lane(follower, LEAN_TOLERANCE / range, &|step| {
            follower.relative(knob, follower.at_travel(leaning(step)))
        }));
    }
    gesture.check_limit()?;
    sound.draw(gesture);
    sound.values[Control::Mode] = moved_mode(&sound.values).into();
    (sound.values[Control::Duration], sound.values[Control::Course]) = (0.0, 0.0);
    Ok(())
}
