//! How the controls that several modes read become physical quantities.

use super::{scene::Scene, striker::Striker};
use crate::{
    body::{Material, Properties, Stations},
    params::Control,
    powers::powf,
};
use libm::expf;

/// Below this speed in m/s nothing moves.
pub const AT_REST: f32 = 1e-4;

/// The default Mass in kg and the default Size in metres, at which the modes were tuned.
pub const USUAL_MASS: f32 = 0.02;
pub const USUAL_SIZE: f32 = 0.3;

impl Scene<'_> {
    pub fn body_properties(&self) -> Properties {
        self.body.scaling.properties(self[Control::Material], self[Control::Size])
    }

    /// What meets the body in its event.
    pub fn striker(&self) -> Striker {
        match self.surface {
            Some(_) => Striker::Floor,
            None => (self.values.event().kind().striker)(self.values),
        }
    }

    /// Once round the body, if a ball circles in it.
    pub fn lap(&self) -> Option<&Stations> {
        self.body.lap.as_ref().filter(|_| self.surface.is_none())
    }

    /// The metres of a track or a sheet, which is the surface if there is one.
    pub fn course_length(&self) -> f32 {
        self.surface.map_or(self[Control::Size], |surface| surface[Control::Size] * self.growth())
    }

    /// How many times as high a fragment of the body rings as one of the `usual` Material would.
    pub fn fragment_pitch(&self, usual: f32) -> f32 {
        (self.body.scaling.material(self[Control::Material]).speed() / Material::at(usual).speed())
            .sqrt()
    }

    /// Mass against the usual.
    pub fn relative_mass(&self) -> f32 {
        self[Control::Mass] / USUAL_MASS
    }

    /// The reduced mass in kg that acts in a contact with this `body`. One hit by something far heavier gives way.
    pub fn reduced_mass(&self, body: Properties) -> f32 {
        /// A body's mounting lends it this many times its own mass.
        const MOUNTED: f32 = 30.0;
        1.0 / (1.0 / self[Control::Mass] + 1.0 / (MOUNTED * body.mass))
    }

    /// Size against the usual.
    pub fn relative_size(&self) -> f32 {
        self[Control::Size] / USUAL_SIZE
    }

    /// How many times as large all that meets the body is as it was at home.
    pub fn growth(&self) -> f32 {
        powf(self[Control::Size] / self[Control::HomeSize], self[Control::Growth])
    }

    /// The contact's stiffness in N/m^1.5, from 10⁵ for felt to 3·10¹⁰ for steel on steel.
    pub fn stiffness(&self) -> f32 {
        const FELT_DECADES: f32 = 5.0;
        const DECADES_TO_STEEL: f32 = 5.5;
        /// By Hertz's law, a contact then lasts in proportion to the growth.
        const GROWTH_EXPONENT: f32 = -2.5;
        const MOST_GROWTH: f32 = 8.0;
        let growth = self.growth().clamp(1.0 / MOST_GROWTH, MOST_GROWTH);
        decades(FELT_DECADES + DECADES_TO_STEEL * self[Control::Hardness])
            * powf(growth, GROWTH_EXPONENT)
    }

    /// How long a contact of so many `seconds` lasts in a gentle note. Touch has had the velocity applied.
    pub fn cushioned(&self, seconds: f32) -> f32 {
        /// However hard the things are, their skins take this long to press.
        const SKIN_SECONDS: f32 = 2e-4;
        seconds * self.slowness() + SKIN_SECONDS * self[Control::Touch] * self.growth().sqrt()
    }

    /// How many times as slowly all gives way in a gentle note.
    pub fn slowness(&self) -> f32 {
        const MORE_AT_FULL_TOUCH: f32 = 1.1;
        1.0 + MORE_AT_FULL_TOUCH * self[Control::Touch]
    }

    /// How many times as long the surface holds something small. That is caught by a pile, where a large thing
    /// would reach the floor under it.
    pub fn pile(&self) -> f32 {
        self.surface.map_or(1.0, |surface| decades(surface[Control::Give].powi(3)))
    }

    /// How many times as long a tiny thing's contact lasts as at the usual Hardness.
    pub fn softness(&self) -> f32 {
        const USUAL_HARDNESS: f32 = 0.7;
        const MOST_GROWTH: f32 = 4.0;
        decades(USUAL_HARDNESS - self[Control::Hardness])
            * self.pile()
            * self.slowness()
            * self.growth().clamp(1.0 / MOST_GROWTH, MOST_GROWTH)
    }

    /// How many times as long a worn contact lasts at `speed` m/s as at 1 m/s. A sharp point snaps free at
    /// any speed, but a blunt one is only slid over.
    pub fn lingering(&self, speed: f32) -> f32 {
        const SPEEDS: [f32; 2] = [0.15, 3.0];
        const EXPONENT: f32 = -0.7;
        powf(speed.clamp(SPEEDS[0], SPEEDS[1]), EXPONENT * self[Control::Wear].sqrt())
    }

    /// How broad the contact is against a point, at `speed` m/s. Wear flattens it, and a heavy thing
    /// spreads it further, but at speed it rides on the crests.
    pub fn breadth(&self, speed: f32) -> f32 {
        const MASS_EXPONENT: f32 = 0.27;
        const RIDING_EXPONENT: f32 = 0.8;
        let mass = self.relative_mass();
        let riding = if mass > 1.0 { powf(speed.max(1.0), RIDING_EXPONENT) } else { 1.0 };
        powf(mass, MASS_EXPONENT * self[Control::Wear] / riding)
    }

    /// How many of something lie in a metre, if a sound at its home Speed meets `rate` times that speed to the power
    /// of `exponent` in a second. They stay in their places at any other speed.
    pub fn a_metre(&self, rate: f32, exponent: f32) -> f32 {
        const SPEEDS: [f32; 2] = [0.05, 3.0];
        let home = if self[Control::HomeSpeed] > 0.0 { self[Control::HomeSpeed] } else { 1.0 };
        rate * powf(home.clamp(SPEEDS[0], SPEEDS[1]), exponent - 1.0)
    }

    /// The distance in metres between seams, if there are any.
    pub fn seams(&self) -> Option<f32> {
        const CLOSEST_METRES: f32 = 5e-4;
        (self[Control::Seams] > 0.0).then(|| self[Control::Seams].max(CLOSEST_METRES))
    }

    /// The height in metres of the surface's unevenness, from polish at 0.2 µm to gravel at 0.5 mm.
    pub fn roughness(&self) -> f32 {
        const POLISH_METRES: f32 = 2e-7;
        const GRAVEL_TO_POLISH: f32 = 2500.0;
        POLISH_METRES * powf(GRAVEL_TO_POLISH, self[Control::Roughness])
    }

    /// The share of its speed that a thing has reached. A steady push against a drag nears it ever more
    /// slowly.
    pub fn run_up(&self) -> f32 {
        const LONGEST_TIME_CONSTANT_SECONDS: f32 = 1.0;
        /// It is heard from its first sample.
        const AT_FIRST: f32 = 0.04;
        let time_constant = LONGEST_TIME_CONSTANT_SECONDS * self[Control::RunUp];
        if time_constant > 0.0 && self.looped.is_none() {
            1.0 - (1.0 - AT_FIRST) * expf(-self.time as f32 / time_constant)
        } else {
            1.0
        }
    }

    /// The share of its speed that a thing has left, if a Duration is to bring it to rest. Friction
    /// takes speed away evenly.
    pub fn speed_left(&self) -> f32 {
        let duration = self[Control::Duration];
        if duration > 0.0 && self.looped.is_none() {
            (1.0 - self.time as f32 / duration).max(0.0)
        } else {
            1.0
        }
    }
}

fn decades(count: f32) -> f32 {
    const DECADE: f32 = 10.0;
    powf(DECADE, count)
}
