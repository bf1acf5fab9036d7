//! Roll: a ball travels over the body for as long as the note is held.

use super::{
    Parties, Scene,
    course::{Coasting, Knock},
    impact::heft,
    roller::{Motion, Roller},
};
use crate::{
    controls::{Control, Course},
    interactor::{HuntCrossley, Pulses},
    resonator::Frame,
};

/// Where a ball is, for the listener's sake.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Whereabouts {
    /// Metres to the right of the sound's own place, and m/s that way.
    pub offset: f32,
    pub velocity: f32,
    /// On a track or sheet, from 0 to 1 each way.
    pub place: Option<[f32; 2]>,
}

pub struct Roll {
    roller: Roller,
    coasting: Option<Coasting>,
    on_patch: bool,
    knocks: Pulses,
    /// Metres.
    rolled: f64,
    pub whereabouts: Whereabouts,
}

impl Roll {
    pub fn new(scene: &Scene) -> Self {
        let mut roll = Self {
            roller: Roller::new(scene),
            coasting: Coasting::new(scene),
            on_patch: false,
            knocks: Pulses::new(scene.period),
            rolled: 0.0,
            whereabouts: Whereabouts::default(),
        };
        roll.locate(scene, scene[Control::Speed]);
        roll
    }

    pub fn play(&mut self, scene: &Scene, parties: &mut Parties, out: &mut Frame) -> bool {
        let coasting = self.coasting.as_mut().filter(|_| scene.held);
        if let Some(knock) = coasting.and_then(|ball| ball.advance(scene)) {
            self.knock(scene, parties, knock);
        }
        if !self.knocks.is_empty() {
            let knocks = self.knocks.frame();
            // The end is part of the body, and shields the ball's own click.
            (parties.pushes.body, parties.pushes.striker, parties.pushes.click) =
                (knocks, knocks, knocks.map(|knock| 0.3 * knock));
        }
        let speed = self.coasting.as_ref().map_or(
            scene.over_whole_seams(scene[Control::Speed] * slowing(scene)),
            Coasting::speed,
        );
        self.locate(scene, speed);
        self.rolled += f64::from(speed * scene.span());

        let along = self.whereabouts.place.map(|[x, _]| x);
        // The very ends of some bodies do not move.
        let mut motion =
            Motion { place: along.map(|x| 0.08 + 0.84 * x), ..Motion::rolling(scene, speed) };
        if !scene.held {
            motion.presence = 0.0;
        }
        let (mut values, on_patch) =
            (*scene.values, along.is_some_and(|x| Course::PATCH.contains(&x)));
        if on_patch {
            values[Control::Roughness] = scene[Control::Patch];
        }
        let changed = scene.changed | (on_patch != std::mem::replace(&mut self.on_patch, on_patch));
        self.roller.play(&Scene { values: &values, changed, ..*scene }, parties, motion, out);
        scene.held || self.roller.is_touching()
    }

    fn knock(&mut self, scene: &Scene, parties: &mut Parties, Knock { delay, speed }: Knock) {
        /// How loud a knock at 1 m/s is to be.
        const LEVEL: f32 = 0.4;
        // The level is set when the ball first bears on the body.
        if self.roller.is_touching() {
            let duration =
                HuntCrossley::duration(scene.stiffness(), scene[Control::Mass].min(0.05), speed);
            let level = LEVEL * heft(scene) * speed / speed.max(1.0).powf(0.6);
            let heard = parties.hear_push(scene, duration).power.max(1e-20);
            self.knocks.add(delay, level / heard.sqrt(), duration);
            parties.contact(scene, delay, speed.min(2.0), 1.0);
        }
    }

    fn locate(&mut self, scene: &Scene, speed: f32) {
        let travel = if scene.looped.is_some() { 0.0 } else { scene[Control::Travel] };
        let way = if travel == 0.0 { 0.0 } else { travel.signum() };
        self.whereabouts = match &self.coasting {
            Some(ball) => Whereabouts {
                offset: (ball.place()[0] - 0.5) * scene[Control::Size],
                velocity: ball.velocity[0],
                place: Some(ball.place()),
            },
            None => Whereabouts {
                offset: way * self.rolled as f32 - travel,
                velocity: way * speed,
                place: None,
            },
        };
    }
}

/// The share of its speed that a thing has left, if a Duration is to bring it to rest. Friction
/// takes speed away evenly.
pub fn slowing(scene: &Scene) -> f32 {
    let duration = scene[Control::Duration];
    if duration > 0.0 && scene.looped.is_none() {
        (1.0 - scene.time as f32 / duration).max(0.0)
    } else {
        1.0
    }
}
