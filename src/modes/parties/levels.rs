//! Setting the gain at which forces on the parties will be heard.

use super::Parties;
use crate::{
    body::{AIR_SPEED, Loss, Matter},
    controls::Control,
    modes::{
        Scene,
        level::{self, Heard, Tuned},
        striker::{self, Role},
    },
    resonator::Click,
};
use std::f32::consts::PI;

impl Parties {
    pub(super) fn tuned<'a>(&self, scene: &Scene<'a>) -> [Tuned<'a>; 2] {
        let damping = Loss::of_hand(scene[Control::Damping]).plus(self.grip);
        [
            Tuned { body: scene.body, matter: self.matter[0], damping },
            Tuned {
                body: self.role.body(scene.props),
                matter: self.matter[1],
                damping: Loss::default(),
            },
        ]
    }

    /// About the impulse in N·s of a hit of `mass` kg at `speed` m/s that lasts `duration` seconds.
    pub(in crate::modes) fn hit_impulse(
        &self,
        scene: &Scene,
        mass: f32,
        speed: f32,
        duration: f32,
    ) -> f32 {
        level::hit(self.tuned(scene), scene.stiffness(), mass, speed, duration)(0.4 / duration).0
    }

    /// Sets the level for hits between the two at about `speed` m/s, which last no more than `longest`
    /// seconds. `gain` is given the estimate for one, in pascals at a metre, and says what a pascal is
    /// to sound as.
    pub(in crate::modes) fn level_contact(
        &mut self,
        scene: &Scene,
        mass: f32,
        speed: f32,
        longest: f32,
        gain: impl Fn(Heard) -> f32,
    ) {
        /// A microphone is set near the contact, and hears more of it than of the body's far parts.
        const CLOSE_CLICK: f32 = 3.0;
        const CLOSE_FLOOR: f32 = 1.6;
        let tuned = self.tuned(scene);
        let pulse = level::hit(tuned, scene.stiffness(), mass, speed, longest);
        // From the energy of a wall to the pressure that it radiates.
        let mut radiance = self.matter.map(|matter| 413.0 / (2.0 * PI * matter.wall).sqrt());
        let (radius, moving) = match self.role {
            Role::Floor => {
                radiance[1] *= CLOSE_FLOOR;
                // A body moves as much air as a ball that is about as broad as it is.
                let Matter { mass, wall, .. } = self.matter[0];
                (0.3 * (mass / wall).sqrt(), mass)
            }
            // It is drawn back to take in a large body.
            _ => (
                striker::ball_radius(scene),
                self.matter[1].mass * (0.6 + 2.0 * scene[Control::Size]),
            ),
        };
        let click_hz = Click::hz(radius);
        // An accelerating sphere carries half its volume of air along with it.
        let per_newton =
            CLOSE_CLICK * 1.2 * 2.0 * PI * radius.powi(3) / moving * click_hz / (5.0 * AIR_SPEED);
        let (impulse, duration) = pulse(0.5 * click_hz);
        let gain = gain(
            tuned[0].heard(pulse).scaled(radiance[0])
                + tuned[1].heard(pulse).scaled(radiance[1])
                + level::click(click_hz, impulse, duration).scaled(per_newton),
        );
        (self.gains, self.click_hz) =
            ([radiance[0], radiance[1], per_newton].map(|own| gain * own), click_hz);
        self.body.weigh(self.matter[0].mass, self.gains[0]);
        self.striker.weigh(self.matter[1].mass, self.gains[1]);
        self.click.tune(click_hz, self.gains[2], scene.period);
    }

    /// How a push of 1 N·s that lasts `duration` seconds is heard at the level last set for hits.
    pub(in crate::modes) fn hear_push(&self, scene: &Scene, duration: f32) -> Heard {
        let [body, striker] = self.tuned(scene).map(|tuned| tuned.heard(|_| (1.0, duration)));
        body.scaled(self.gains[0])
            + striker.scaled(self.gains[1])
            + level::click(self.click_hz, 1.0, duration).scaled(self.gains[2])
    }

    /// Sets the level for [`Pushes`], so that a pulse of 1 that lasts about `duration` seconds sounds
    /// at about 1 in the body, in the striker, or as the click of a thing of `radius` metres. Gives
    /// the time in seconds over which the energy of the body's answer is spread, and the striker's.
    pub(in crate::modes) fn level_pushes(
        &mut self,
        scene: &Scene,
        duration: f32,
        radius: f32,
    ) -> [f32; 2] {
        const CRISP: f32 = 2e-4;
        let click_hz = Click::hz(radius);
        let [usual, actual] =
            [CRISP, duration].map(|duration| level::click(click_hz, 1.0, duration).power);
        self.click.tune(click_hz, level::make_up(actual, usual), scene.period);
        let [body, striker] = self.tuned(scene);
        [(&mut self.body, body), (&mut self.striker, striker)].map(|(bank, tuned)| {
            let [usual, actual] =
                [CRISP, duration].map(|duration| tuned.heard(|_| (1.0, duration)));
            // A body that is all but out of hearing stays quiet.
            let least = 0.05 * tuned.body.bands[0].power / tuned.matter.mass + 1e-20;
            bank.weigh(
                tuned.matter.mass,
                level::make_up(actual.power + least, usual.power + least),
            );
            (actual.energy / actual.power).max(1e-3)
        })
    }
}
