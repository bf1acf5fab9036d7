//! Where a rolling thing goes, for as long as its note is held: freely, or on a track or a sheet.

mod course;
mod knocks;

use super::roller::{Motion, Roller, Wheel};
use crate::{
    model::{Model, Scene},
    params::{Control, Course},
};
use course::Coasting;
use knocks::Knocks;

/// Where a ball is, for the listener's sake.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Location {
    /// Metres to the right of the sound's own place, and m/s that way.
    pub offset: f32,
    pub velocity: f32,
    /// Whether it is on a track or sheet, and where, from 0 to 1 each way. These are no `Option`, because
    /// the compiler would calculate with the leftover bits in a `None`, which can be a slow, subnormal number.
    pub on_course: bool,
    pub place: [f32; 2],
}

pub struct Journey {
    roller: Roller,
    /// The ball as gravity moves it, on a track or sheet.
    coasting: Option<Coasting>,
    /// Whether it was on the patch of other roughness in the last block.
    on_patch: bool,
    knocks: Knocks,
    rolled: f64,
    location: Location,
}

impl Journey {
    pub fn new(scene: &Scene) -> Self {
        let mut journey = Self {
            roller: Roller::new(scene),
            coasting: Coasting::new(scene),
            on_patch: false,
            knocks: Knocks::new(scene),
            rolled: 0.0,
            location: Location::default(),
        };
        journey.locate(scene, scene[Control::Speed]);
        journey
    }

    pub fn location(&self) -> Location {
        self.location
    }

    pub fn play(&mut self, scene: &Scene, model: &mut Model, wheel: Wheel) -> bool {
        let coasting = self.coasting.as_mut().filter(|_| scene.held);
        // A knock is measured against the level, which is set when the ball first bears on the body.
        if let Some(knock) = coasting.and_then(|ball| ball.advance(scene))
            && self.roller.is_touching()
        {
            self.knocks.add(scene, model, knock);
        }
        self.knocks.excite(model);

        let speed = self.coasting.as_ref().map_or_else(|| scene.travel_speed(), Coasting::speed);
        self.locate(scene, speed);
        self.rolled += f64::from(speed * scene.span());

        let Location { on_course, place: [along, _], .. } = self.location;
        let position = on_course.then_some(position(along));
        let mut motion = Motion { position, ..Motion::rolling(scene, speed, wheel) };
        if !scene.held {
            motion.engagement = 0.0;
        }
        let (mut values, mut patched) = (scene.values, None);
        let on_patch = on_course && Course::PATCH.contains(&along);
        if on_patch {
            let patched = patched.insert(*values);
            patched[Control::Roughness] = scene[Control::Patch];
            values = patched;
        }
        let changed = scene.changed | (on_patch != std::mem::replace(&mut self.on_patch, on_patch));
        self.roller.play(&Scene { values, changed, ..*scene }, model, motion);
        scene.held || self.roller.is_touching()
    }

    fn locate(&mut self, scene: &Scene, speed: f32) {
        let travel = if scene.looped.is_some() { 0.0 } else { scene[Control::Travel] };
        let direction = if travel == 0.0 { 0.0 } else { travel.signum() };
        self.location = match &self.coasting {
            Some(ball) => Location {
                offset: (ball.place()[0] - course::CENTRE) * scene.course_length(),
                velocity: ball.velocity()[0],
                on_course: true,
                place: ball.place(),
            },
            None => Location {
                offset: direction * self.rolled as f32 - travel,
                velocity: direction * speed,
                ..Location::default()
            },
        };
    }
}

/// The Position of a ball that is this far `along` its course. The course stops short of the body's
/// ends, because the very ends of some bodies do not move.
fn position(along: f32) -> f32 {
    const FIRST: f32 = 0.08;
    const RANGE: f32 = 0.84;
    FIRST + RANGE * along
}
