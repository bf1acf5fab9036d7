//! A ball that gravity moves: on a track that tilts (Rath's Ballancer), or on a sheet that is pressed
//! (his Invisiball). Both are as long as the body.

use crate::{
    interactor::GRAVITY,
    model::Scene,
    params::{Control, Course},
};
use libm::{hypotf, sinf};

/// Two sevenths of a solid ball's energy go into its spin.
const ROLLING: f32 = 5.0 / 7.0;

/// The middle of a course.
pub const CENTRE: f32 = 0.5;

/// A ball that meets an end more slowly than this, in m/s, comes to rest against it.
const LEAST_KNOCK: f32 = 0.02;

/// A meeting with an end.
pub struct Knock {
    /// Seconds into the block.
    pub delay: f32,
    /// m/s.
    pub speed: f32,
}

pub struct Coasting {
    on_sheet: bool,
    /// From 0 to 1: left to right, and near to far.
    place: [f64; 2],
    /// m/s.
    velocity: [f32; 2],
}

impl Coasting {
    /// It starts at Position, and goes to the right at Speed.
    pub fn new(scene: &Scene) -> Option<Self> {
        let course = scene.values.course();
        (course != Course::Free).then(|| Self {
            on_sheet: course == Course::Sheet,
            place: [scene[Control::Position].into(), CENTRE.into()],
            velocity: [scene[Control::Speed], 0.0],
        })
    }

    pub fn place(&self) -> [f32; 2] {
        self.place.map(|place| place as f32)
    }

    pub fn velocity(&self) -> [f32; 2] {
        self.velocity
    }

    pub fn speed(&self) -> f32 {
        hypotf(self.velocity[0], self.velocity[1])
    }

    /// Moves on by a block.
    pub fn advance(&mut self, scene: &Scene) -> Option<Knock> {
        /// The speed in m/s below which steady resistance outweighs the kind that grows with speed.
        const CRAWL_SPEED: f32 = 0.1;
        /// A floor under the speed, which is divided by.
        const SLOWEST: f32 = 1e-9;
        /// The restitution of an end at full Elasticity.
        const MOST_RESTITUTION: f32 = 0.8;
        let (span, slope) = (scene.span(), self.slope(scene));
        let pulled =
            [0, 1].map(|axis| self.velocity[axis] + ROLLING * GRAVITY * slope[axis] * span);
        let speed = hypotf(pulled[0], pulled[1]).max(SLOWEST);
        let kept = (1.0 - scene[Control::Drag] * span * (speed + CRAWL_SPEED) / speed).max(0.0);
        let mut knock = None;
        for axis in [0, 1] {
            let (from, before, after) =
                (self.place[axis], self.velocity[axis], kept * pulled[axis]);
            let to = from + f64::from(0.5 * (before + after) * span / scene.course_length());
            (self.place[axis], self.velocity[axis]) = (to.clamp(0.0, 1.0), after);
            if self.place[axis] != to {
                let share = ((self.place[axis] - from) / (to - from)) as f32;
                let arriving = before + share * (after - before);
                let speed = if to > from { arriving } else { -arriving };
                self.velocity[axis] = 0.0;
                if speed > LEAST_KNOCK {
                    self.velocity[axis] = -MOST_RESTITUTION * scene[Control::Elasticity] * arriving;
                    knock = Some(Knock { delay: share * span, speed });
                }
            }
        }
        knock
    }

    /// The sine of the slope under it, down each axis.
    fn slope(&self, scene: &Scene) -> [f32; 2] {
        /// The slope of the deepest dent, and the radius of its rounded bottom against the sheet's side.
        const STEEPEST: f32 = 0.3;
        const BOTTOM: f32 = 0.15;
        let [x, y] = self.place();
        let towards = [scene[Control::PressX] - x, scene[Control::PressY] - y];
        let depth = if self.on_sheet { STEEPEST * scene[Control::Press] } else { 0.0 };
        let dent =
            towards.map(|offset| depth * offset / hypotf(hypotf(towards[0], towards[1]), BOTTOM));
        [sinf(scene[Control::Tilt].to_radians()) + dent[0], dent[1]]
    }
}
