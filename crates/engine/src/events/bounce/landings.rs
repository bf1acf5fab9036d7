//! When one thing lands: as physics has it, or as its gesture lists.

use crate::{
    excite::{Bouncing, Fall},
    model::Scene,
    params::{Control, Rhythm},
    random::{Random, Stream},
};

#[derive(Clone)]
pub enum Landings {
    Free(Fall),
    Listed { next: usize, due: f32, strength: f32, random: Random },
}

impl Landings {
    pub fn new(scene: &Scene) -> Self {
        let random = scene.random(Stream::Rhythm);
        match rhythm(scene).and_then(|rhythm| rhythm.flight(0, scene.values)) {
            Some([due, strength]) => Self::Listed { next: 1, due, strength, random },
            None => Self::Free(
                Fall::new(0.0, 1.0, random)
                    .skittering(scene[Control::Skitter] * scene[Control::Asymmetry]),
            ),
        }
    }

    /// Seconds from the note to the next landing, or to the last if it is at rest.
    pub fn due(&self) -> f32 {
        match self {
            Self::Free(fall) => fall.due(),
            Self::Listed { due, .. } => *due,
        }
    }

    /// The next landing's strength against a full one.
    pub fn strength(&self) -> f32 {
        match self {
            Self::Free(fall) => fall.strength(),
            Self::Listed { strength, .. } => *strength,
        }
    }

    /// How far its landings stray over the body, from 0 to 1. A thing with a rhythm of its own tumbles.
    pub fn tumbling(&self, scene: &Scene) -> f32 {
        const LEAST_IF_LISTED: f32 = 0.6;
        match self {
            Self::Free(_) => scene[Control::Asymmetry],
            Self::Listed { .. } => {
                LEAST_IF_LISTED + (1.0 - LEAST_IF_LISTED) * scene[Control::Asymmetry]
            }
        }
    }

    pub fn is_at_rest(&self) -> bool {
        self.strength() == 0.0
    }

    /// Moves on to the following landing.
    pub fn advance(&mut self, scene: &Scene, bouncing: &Bouncing) {
        /// The share by which a listed flight, and a listed strength, may differ at full Variation.
        /// The lower part of the knob keeps a rhythm in time with the picture.
        const FLIGHT_VARIATION: f32 = 0.3;
        const STRENGTH_VARIATION: f32 = 0.6;
        /// The most of a flight that tumbling can take at full Asymmetry.
        const MOST_LOST: f32 = 0.85;
        const SHORTEST_FLIGHT_SECONDS: f32 = 5e-4;
        let Self::Listed { next, due, strength, random } = self else {
            return if let Self::Free(fall) = self {
                fall.advance(bouncing)
            };
        };
        let Some([flight, listed]) =
            rhythm(scene).and_then(|rhythm| rhythm.flight(*next, scene.values))
        else {
            return *strength = 0.0;
        };
        let varied =
            1.0 + FLIGHT_VARIATION * scene[Control::Variation].powi(2) * random.deviation();
        let tumbled = 1.0 - MOST_LOST * bouncing.unevenness * random.unit();
        *due += (flight * varied * tumbled).max(SHORTEST_FLIGHT_SECONDS);
        (*next, *strength) = (*next + 1, listed * (1.0 + STRENGTH_VARIATION * random.deviation()));
    }

    /// When the last will land, if nothing changes.
    pub fn end(&self, scene: &Scene, bouncing: &Bouncing) -> f32 {
        let mut landings = self.clone();
        while !landings.is_at_rest() {
            landings.advance(scene, bouncing);
        }
        landings.due()
    }
}

fn rhythm<'a>(scene: &Scene<'a>) -> Option<&'a Rhythm> {
    scene.gesture?.rhythm()
}
