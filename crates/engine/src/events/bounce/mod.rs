//! Hits that close up into chatter and rest, of one thing or of a spill of many.

mod landings;
mod settling;
mod single;
mod spill;

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    excite::{Bouncing, Debris, Hits, Timing},
    interactor::HuntCrossley,
    model::{Model, Scene, Striker},
    params::{Control, Mode, Values},
    powers::powf,
};
use single::Single;

pub const KIND: Kind = Kind {
    mode: Mode::Bounce,
    help: "A dropped thing, or a spill of many, from the first hit to rest.",
    lasts: false,
    own: controls![Rattle, Touch, Flex, Bench, Roam, Skitter],
    hints: &[
        (Control::Material, "what rings"),
        (Control::Hardness, "of the contact"),
        (Control::Mass, "of the dropped thing"),
        (Control::Size, "of the body"),
        (Control::Asymmetry, "tumbling"),
        (Control::Speed, "of the first hit"),
        (Control::Elasticity, "Speed kept at each bounce"),
        (Control::Roughness, "Crunch in the contact"),
        (Control::Striker, "The floor's material, or the ball's"),
        (
            Control::StrikerSize,
            "At 0 the body falls on a floor. Above, a ball of this size falls on the body",
        ),
        (Control::Duration, "The time to the last contact"),
        (Control::Count, "More than one is a spill"),
        (Control::Settle, "Rolling away, or spinning down"),
    ],
    striker,
    on_a_surface: OnASurface { body: "of what is dropped", is_met: true },
    forecast,
    lead_in: |_, _, _| None,
};

pub struct Bounce {
    /// A spill has none, and lies in the voice's debris.
    single: Option<Single>,
    /// Its timing, if that was fitted to a Duration. Otherwise it follows the controls.
    fitted: Option<Timing>,
}

impl Happening for Bounce {
    fn start(scene: &Scene, model: &mut Model, debris: &mut Debris) -> Self {
        let count = scene[Control::Count] as usize;
        let single = (count <= 1).then(|| Single::new(scene));
        if single.is_none() {
            spill::pour(scene, model, debris, count);
        }
        let fitted = (scene[Control::Duration] > 0.0).then(|| {
            let bouncing = with_flights_to_stretch(bouncing(scene, model));
            let natural = match &single {
                Some(single) => single.end(scene, &bouncing),
                None => debris.fix_end(scene, &bouncing),
            };
            // A list may hold only the contact that comes with the note.
            Timing {
                bouncing,
                stretch: if natural > 0.0 { scene[Control::Duration] / natural } else { 1.0 },
            }
        });
        Self { single, fitted }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, debris: &mut Debris) -> bool {
        let timing = self.fitted.unwrap_or_else(|| Timing::natural(bouncing(scene, model)));
        match &mut self.single {
            Some(single) => single.play(scene, model, &timing),
            None => spill::play(scene, model, debris, timing),
        }
    }
}

/// How things bounce as the controls have it.
fn bouncing(scene: &Scene, model: &Model) -> Bouncing {
    /// A thing that lost nothing would never come to rest.
    const MOST_RESTITUTION: f32 = 0.98;
    /// A slower contact is timed as if it were at this many m/s, since its length has no limit.
    const SLOWEST_SPEED: f32 = 0.01;
    let speed = scene[Control::Speed];
    let mass = scene.reduced_mass(model.resonators.body_properties);
    let contact_time = HuntCrossley::duration(scene.stiffness(), mass, speed.max(SLOWEST_SPEED));
    Bouncing {
        speed,
        restitution: scene[Control::Elasticity].min(MOST_RESTITUTION),
        unevenness: scene[Control::Asymmetry],
        contact_time,
        shortest_flight: contact_time.max(shortest_flight(scene)),
    }
}

/// The flight in seconds at which the chatter ends.
fn shortest_flight(scene: &Scene) -> f32 {
    /// Other things mask the last chatter of each.
    const IN_A_SPILL: f32 = 0.008;
    /// Rolling or spinning takes over from it.
    const BEFORE_SETTLING: f32 = 0.025;
    const ALONE: f32 = 0.003;
    if scene[Control::Count] > 1.0 {
        IN_A_SPILL
    } else if scene[Control::Settle] > 0.0 {
        BEFORE_SETTLING
    } else {
        ALONE
    }
}

/// A thing that would land dead is made to bounce a few times, so that a Duration can be filled.
fn with_flights_to_stretch(bouncing: Bouncing) -> Bouncing {
    const LEAST_RESTITUTION: f32 = 0.4;
    /// In m/s². Leaving at this times the shortest flight, it flies well over twice as long as that.
    const LEAST_REBOUND: f32 = 12.0;
    let restitution = bouncing.restitution.max(LEAST_RESTITUTION);
    let speed = bouncing.speed.max(LEAST_REBOUND * bouncing.shortest_flight / restitution);
    Bouncing { restitution, speed, ..bouncing }
}

/// With no size set for a ball, it is the body that is dropped.
fn striker(values: &Values) -> Striker {
    if values[Control::StrikerSize] == 0.0 { Striker::Floor } else { Striker::by_size(values) }
}

fn forecast(scene: &Scene) -> f32 {
    /// The later bounces add to the first.
    const REBOUNDS: f32 = 1.25;
    const COUNT_EXPONENT: f32 = 0.7;
    REBOUNDS * Hits::forecast(scene) * powf(scene[Control::Count], COUNT_EXPONENT)
}
