//! How Material and Size turn a body's list of partials into a thing with pitch, loss and mass.

use super::{Loss, Material, USUAL_SPEED};

/// The speed of sound in air, m/s.
pub const AIR_SPEED: f32 = 343.0;

/// A material with constants of its own, such as oak.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CustomMaterial {
    pub material: Material,
    /// The setting of the Material control at which they hold. Other settings act relative to it.
    pub replaces: f32,
}

/// The settings at which a table is heard just as it is written.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Anchor {
    pub material: f32,
    pub size: f32,
    pub position: f32,
}

/// What a body's listed frequencies mean.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Pitch {
    /// They hold at 1 m, for each m/s of the speed of sound in the material.
    Solid,
    /// They hold at 1 m, for each m/s of the speed of sound in air.
    Air,
    /// They hold at the anchor.
    Measured,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scaling {
    pub pitch: Pitch,
    pub anchor: Anchor,
    pub custom_material: Option<CustomMaterial>,
    /// m³ at a size of 1 m.
    pub volume: f32,
    /// The wall as a fraction of the size.
    pub thickness: f32,
}

/// A body at one setting of its controls.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Properties {
    /// What the listed frequencies are multiplied by.
    pub transpose: f32,
    /// The same, for those of the air inside it.
    pub air_transpose: f32,
    pub loss: Loss,
    /// kg.
    pub mass: f32,
    /// The wall's mass for each m², which is what its energy must move to move the air.
    pub wall: f32,
}

impl Scaling {
    /// The material at a setting of the control.
    pub fn material(&self, setting: f32) -> Material {
        match self.custom_material {
            Some(own) => own.material.moved(Material::at(own.replaces), Material::at(setting), 1.0),
            None => Material::at(setting),
        }
    }

    /// For a body with a wall: the listed frequency of a flat piece as broad as the whole of it.
    pub fn flattened_hz(&self) -> Option<f32> {
        /// The first partial of a free plate two and a half times as long as it is wide, for a
        /// thickness, an area and a speed of sound of 1.
        const PLATE: f32 = 0.41;
        let area = (self.volume / self.thickness).clamp(0.15, 1.5);
        (self.pitch == Pitch::Solid).then(|| PLATE * self.thickness.min(0.06) / area)
    }

    pub fn properties(&self, material: f32, size: f32) -> Properties {
        let material = self.material(material);
        let transpose = match self.pitch {
            Pitch::Solid => material.speed() / size,
            Pitch::Air => AIR_SPEED / size,
            Pitch::Measured => {
                material.speed() / self.material(self.anchor.material).speed()
                    * (self.anchor.size / size)
            }
        };
        let mass = material.density * self.volume * size.powi(3);
        Properties {
            transpose,
            air_transpose: USUAL_SPEED / size,
            loss: material.loss,
            mass,
            wall: material.density * self.thickness * size,
        }
    }
}
