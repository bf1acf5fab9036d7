//! Small parts that meet at set times inside a case. Each pair of them has partials of its own.

use crate::{
    body::Loss,
    interactor::Pulses,
    model::{Model, Scene, Tap},
    params::Control,
    powers::powf,
    random::{self, Random},
    resonator::Impulses,
};
use arrayvec::ArrayVec;

const MOST_PENDING: usize = 48;

pub struct Impact {
    /// Seconds from the note.
    pub time: f64,
    pub strength: f32,
    /// Which of the parts meet, and how many partials they have between them.
    pub parts: usize,
    pub partials: usize,
    /// Whether it counts as one of the sound's contacts.
    pub is_marked: bool,
}

pub struct Works {
    pending: ArrayVec<Impact, MOST_PENDING>,
    pulses: Pulses,
}

impl Works {
    pub fn new(scene: &Scene) -> Self {
        Self { pending: ArrayVec::new(), pulses: Pulses::new(scene.period) }
    }

    /// The lowest partial of a usual part.
    pub fn hz(scene: &Scene) -> f32 {
        const USUAL_HZ: f32 = 1500.0;
        const MASS_EXPONENT: f32 = -0.2;
        USUAL_HZ * powf(scene.relative_mass(), MASS_EXPONENT) / scene.growth()
    }

    pub fn contact_time(scene: &Scene) -> f32 {
        const USUAL_SECONDS: f32 = 2e-4;
        USUAL_SECONDS * scene.softness()
    }

    /// One more among so many would not be heard, so it may be lost.
    pub fn add(&mut self, impact: Impact) {
        let _ = self.pending.try_push(impact);
    }

    pub fn is_moving(&self) -> bool {
        !self.pending.is_empty() || !self.pulses.is_empty()
    }

    /// Sounds the parts that meet in this block, with this `loss`, and gives their blows on the case.
    pub fn play(&mut self, scene: &Scene, model: &mut Model, loss: Loss) -> Impulses {
        const SPREAD: [f32; 2] = [0.7, 1.4];
        const OCTAVES: [f32; 2] = [1.5, 2.0];
        const APART: f32 = 0.2;
        self.pending.retain(|&mut Impact { time, strength, parts, partials, is_marked }| {
            let Some(delay) = scene.delay_to(time) else { return true };
            let mut own = Random::keyed(random::mix(scene[Control::Seed] as u64, parts as u64));
            let tap = Tap {
                delay,
                hz: Self::hz(scene) * own.log_within(SPREAD),
                octaves: OCTAVES[0] + OCTAVES[1] * scene[Control::Hardness],
                partials,
                amplitude: strength * model.level.auto.usual(),
            };
            model.ping(scene, tap, loss, &mut own);
            let side = (parts % 2) as f32;
            model.resonators.touch(scene, scene[Control::Position] + APART * side, side);
            self.pulses.add(delay, strength, Self::contact_time(scene));
            if is_marked {
                model.mark_contact(scene, delay, 1.0, 1.0);
            }
            false
        });
        self.pulses.block()
    }
}
