//! How a thing moves between its last bounce and rest. `left` is the share of that time that is
//! left, from 1 down to 0.

use crate::{
    excite::{Motion, Wheel},
    model::Scene,
    params::Control,
};
use libm::cbrtf;

/// A ball rolls away, and slows evenly.
pub fn rolling(scene: &Scene, left: f32) -> Motion {
    /// In m/s, after a drop at 1 m/s.
    const FIRST_SPEED: f32 = 0.4;
    /// It is heard beside the bounces, and so is not turned up as a roll by itself is.
    const ENGAGEMENT: f32 = 0.4;
    let motion = Motion::rolling(scene, FIRST_SPEED * vigour(scene) * left, Wheel::ball(scene));
    Motion { engagement: ENGAGEMENT * motion.engagement, ..motion }
}

/// A body spins down on the floor. No rim is true, so it knocks once a turn.
pub fn spinning(scene: &Scene, left: f32) -> Motion {
    /// The rim is taken for a small ball that is well out of round, at a steady speed.
    const RIM_SPEED: f32 = 0.3;
    const RIM_RADIUS_METRES: f32 = 0.002;
    const RIM_WOBBLE: f32 = 0.8;
    Motion {
        speed: RIM_SPEED,
        radius: RIM_RADIUS_METRES,
        turns: precession(scene[Control::Size], left),
        wobble: RIM_WOBBLE,
        sides: 1.0,
        engagement: if left > 0.0 { rim_engagement(scene, left) } else { 0.0 },
        position: None,
    }
}

/// The turns a second of Euler's disc, `size` metres across. As it sinks, its point of contact runs
/// round ever faster, as (time left)^(−1/3).
fn precession(size: f32, left: f32) -> f32 {
    /// At the start, for a disc of 1 m.
    const TURNS: f32 = 2.4;
    /// It stops this share of the time before the rate would be infinite.
    const CUT_SHORT: f32 = 0.004;
    TURNS / size.sqrt() / cbrtf(left + CUT_SHORT)
}

/// The spin fades, but is still heard when it suddenly stops.
fn rim_engagement(scene: &Scene, left: f32) -> f32 {
    const AT_FIRST: f32 = 0.3;
    const LASTING_SHARE: f32 = 0.3;
    const FADING_SHARE: f32 = 0.7;
    AT_FIRST * vigour(scene).min(1.0) * (LASTING_SHARE + FADING_SHARE * left.sqrt())
}

/// How much motion the drop leaves, against a drop at 1 m/s.
fn vigour(scene: &Scene) -> f32 {
    const MOST: f32 = 1.5;
    scene[Control::Speed].sqrt().min(MOST)
}
