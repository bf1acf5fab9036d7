//! Loss from outside: the hand of the Damping control, and whatever holds the body or bears on it.

use super::scene::Scene;
use crate::{
    body::{Loss, Surface},
    params::{Control, Mode},
    powers::powf,
};

/// The loss from a bench and a moving contact, on a body whose own loss is `own`. They take more
/// from any body than it loses by itself, but a lively one stays the livelier.
pub fn of_contact(own: Loss) -> Loss {
    const BENCH: Loss = Loss { factor: 0.007, mounting: 16.0 };
    const TIMES_OWN_LOSS: f32 = 2.0;
    const MOST_OWN_LOSS_FACTOR: f32 = 0.02;
    let factor = TIMES_OWN_LOSS * own.factor.min(MOST_OWN_LOSS_FACTOR);
    BENCH.plus(Loss { factor, mounting: 0.0 })
}

/// The share of an event's loss that acts, as far as the table does not hold that.
pub fn share_in_use(scene: &Scene) -> f32 {
    const LEFT_IF_BAKED: f32 = 0.02;
    /// The share that is left at full Sustain, where the body is touched at one point only.
    const FREEST: f32 = 0.04;
    let baked = scene[Control::Baked];
    powf(LEFT_IF_BAKED, baked) * powf(FREEST, (1.0 - baked) * scene[Control::Sustain])
}

/// The loss from the hand and the surface, which acts whatever happens.
pub fn on_body(scene: &Scene) -> Loss {
    Loss::of_hand(scene[Control::Damping])
        .plus(scene.surface.map_or(Loss::default(), Surface::hold))
}

pub fn on_striker(scene: &Scene) -> Loss {
    /// Spray and a heaving surface blur the resonances of the air in a vessel.
    const SPRAY: Loss = Loss { factor: 0.1, mounting: 0.0 };
    /// A worn tool lies flat on the body, which chokes its own ring.
    const LYING_FLAT: Loss = Loss { factor: 0.15, mounting: 0.0 };
    let is_a_tool = scene.values.mode() == Mode::Scrape && scene.surface.is_none();
    let wear = if is_a_tool { scene[Control::Wear] } else { 0.0 };
    SPRAY.times(scene[Control::Vessel]).plus(LYING_FLAT.times(wear))
}

pub fn on_shards(scene: &Scene) -> Loss {
    /// Pieces lie against each other and the floor.
    const LYING: Loss = Loss { factor: 0.0007, mounting: 18.0 };
    /// A bed of splinters chokes the large pieces, which ring low, far more than the small ones.
    const BEDDED: Loss = Loss { factor: 0.0, mounting: 45.0 };
    on_body(scene).plus(LYING).plus(BEDDED.times(scene[Control::Splinters]))
}
