//! Impact: a striker with mass and hardness hits the body.

mod ground;
mod step;

pub use step::{Walk, run_up};

use crate::{
    params::Control,
    random::{Random, Stream},
    resonator::Frame,
    voice::{Model, Scene, exciter::Hits},
};

/// A hit that has yet to land.
#[derive(Clone, Copy)]
struct Due {
    /// Seconds from the note.
    time: f64,
    /// Its speed against Speed.
    strength: f32,
}

pub struct Impact {
    hits: Hits,
    random: Random,
    next: Option<Due>,
}

impl Impact {
    pub fn new(scene: &Scene) -> Self {
        Self {
            hits: Hits::new(scene),
            random: scene.random(Stream::Rhythm),
            next: Some(Due { time: 0.0, strength: 1.0 }),
        }
    }

    pub fn play(&mut self, scene: &Scene, model: &mut Model, out: &mut Frame) -> bool {
        /// How far from Position a hit may land at full Asymmetry.
        const SCATTER: f32 = 0.05;
        while let Some(Due { time, strength }) = self.next
            && let Some(delay) = scene.delay_to(time)
        {
            self.hits.hit(scene, model, delay, strength, SCATTER * scene[Control::Asymmetry], out);
            self.next = if time == 0.0 { self.second_edge(scene) } else { None };
        }
        self.hits.finish_frame(model, out) || self.next.is_some()
    }

    /// A glancing blow lands on one edge first, and another follows.
    fn second_edge(&mut self, scene: &Scene) -> Option<Due> {
        /// Its speed against the first's, at full Asymmetry.
        const STRENGTH: [f32; 2] = [0.4, 0.8];
        const SECONDS_LATER: [f32; 2] = [0.004, 0.016];
        let strength = scene[Control::Asymmetry].powi(2) * self.random.within(STRENGTH);
        (strength > 0.0).then(|| Due { time: self.random.within(SECONDS_LATER).into(), strength })
    }
}
