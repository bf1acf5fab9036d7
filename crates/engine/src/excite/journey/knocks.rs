//! The knocks of a ball against the ends of its course.

use super::course::Knock;
use crate::{
    interactor::{HuntCrossley, Pulses},
    model::{Force, Model, Scene, level},
    params::Control,
};

pub struct Knocks(Pulses);

impl Knocks {
    pub fn new(scene: &Scene) -> Self {
        Self(Pulses::new(scene.period))
    }

    pub fn add(&mut self, scene: &Scene, model: &mut Model, Knock { delay, speed }: Knock) {
        /// How loud a knock at 1 m/s is to be.
        const LEVEL: f32 = 0.4;
        /// In kg. The end gives way to a heavier ball, so the knock grows no duller.
        const HEAVIEST: f32 = 0.05;
        const LEAST_POWER: f32 = 1e-20;
        const STRONGEST_GRAIN: f32 = 2.0;
        let mass = scene[Control::Mass].min(HEAVIEST);
        let duration = HuntCrossley::duration(scene.stiffness(), mass, speed);
        let level = LEVEL * level::mass_easing(scene) * speed * level::speed_easing(speed);
        let power = model
            .level
            .answer(&model.pair(scene), |_| level::Pulse { impulse: 1.0, duration })
            .power;
        self.0.add(
            delay,
            model.level.auto.pascals_for(level) / power.max(LEAST_POWER).sqrt(),
            duration,
        );
        model.mark_contact(scene, delay, speed.min(STRONGEST_GRAIN), 1.0);
    }

    /// Adds a block's forces.
    pub fn excite(&mut self, model: &mut Model) {
        /// The end is part of the body, and shields the ball's own click.
        const CLICK: f32 = 0.3;
        if !self.0.is_empty() {
            let knocks = self.0.block();
            model.forces.add(|sample| {
                let knock = knocks[sample];
                Force { body: knock, striker: knock, click: CLICK * knock }
            });
        }
    }
}
