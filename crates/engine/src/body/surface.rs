//! What a body lands on or moves over: a second body, with a give, a roughness and perhaps a loose cover.

use super::{Body, Loss, Material, Properties};
use crate::params::{Control, Values};
use libm::log10f;
use std::ops::Index;

/// Index it with one of [`Control::OF_A_SURFACE`] for that value.
#[derive(Debug)]
pub struct Surface {
    pub body: Body,
    properties: Properties,
    /// From 0 for steel to 1 for felt, by its Material and its Give together.
    softness: f32,
    values: Values,
}

impl Index<Control> for Surface {
    type Output = f32;

    fn index(&self, control: Control) -> &f32 {
        &self.values[control]
    }
}

impl Surface {
    /// It rings beside the body in every voice, so it is allowed fewer partials.
    pub const MOST_PARTIALS: usize = 80;

    pub fn new(body: &Body, values: &Values) -> Self {
        let own = body.scaling.properties(values[Control::Material], values[Control::Size]);
        let loss = own.loss.plus(Loss::of_hand(values[Control::Damping]));
        let properties = Properties { loss, ..own };
        let firmness = firmness(body.scaling.material(values[Control::Material]));
        Self {
            body: body.thinned(Self::MOST_PARTIALS, properties),
            properties,
            softness: 1.0 - firmness * (1.0 - values[Control::Give]),
            values: *values,
        }
    }

    pub fn properties(&self) -> Properties {
        self.properties
    }

    pub fn softness(&self) -> f32 {
        self.softness
    }

    /// Changes the `values` of a contact into those that it has between this and a body of that `material`.
    pub fn meet(&self, material: Material, values: &mut Values) {
        /// What a pile keeps of a rebound, and a deep cover, whose grains take the rest.
        const REBOUND_ON_FELT: f32 = 0.25;
        const REBOUND_IN_COVER: f32 = 0.4;
        /// The Roughness knob moves the surface's own by this share of its travel.
        const OWN_ROUGHNESS: f32 = 0.6;
        values[Control::Hardness] *= (1.0 - self.softness) * firmness(material);
        values[Control::Elasticity] *= (1.0 - (1.0 - REBOUND_ON_FELT) * self.softness.powi(2))
            * (1.0 - (1.0 - REBOUND_IN_COVER) * self[Control::Cover]);
        let rougher = values[Control::Roughness] - Control::Roughness.spec().default;
        values.set(Control::Roughness, self[Control::Roughness] + OWN_ROUGHNESS * rougher);
        // Nothing is thrown up by a nick that it sinks into.
        for cause in [Control::Flaws, Control::Hops] {
            values[cause] *= 1.0 - self[Control::Give];
        }
        if values[Control::Seams] == 0.0 {
            values[Control::Seams] = self[Control::Seams];
        }
    }

    /// What it takes from the ring of a thing on it. A hard floor touches that at a few points, and a pile
    /// or a cover all over.
    pub fn hold(&self) -> Loss {
        const BEDDED: Loss = Loss { factor: 0.004, mounting: 14.0 };
        BEDDED.times(self[Control::Give].max(self[Control::Cover]).powi(2))
    }
}

/// The share of Hardness that a `material` leaves. It is 1 for steel, 0.9 for wood and 0.7 for rubber.
fn firmness(material: Material) -> f32 {
    const STEEL_GPA: f32 = 200.0;
    const LOST_A_DECADE: f32 = 0.09;
    (1.0 - LOST_A_DECADE * log10f(STEEL_GPA / material.stiffness)).min(1.0)
}
