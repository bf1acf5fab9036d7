//! The settings of a body that are saved but are no host parameters.

use engine::{
    body::{
        Anchor, Body, CustomMaterial, Geometry, GrainPool, Origin, Row, Shape, Source, mesh::Mesh,
    },
    error::{Result, fail},
    params::{Control, SHAPES},
};
use std::sync::Arc;

#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    /// Rising.
    pub rows: Vec<Row>,
    /// Thirds of an octave of noise, each with its middle, its ring time and its gain.
    pub noise: Vec<Row>,
    pub anchor: Anchor,
    /// The shape that it was made from, whose mass and outline it keeps.
    pub origin: Option<Shape>,
    /// Whether its gains are a mean over many places, so that no place has it as written but the anchor.
    pub averaged: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Design {
    /// `None` if the body is its table, or with no table its mesh.
    pub shape: Option<Shape>,
    /// In the order of [`Design::SETTINGS`]. `None` is what is usual for the shape.
    pub settings: [Option<f32>; 4],
    pub custom_material: Option<CustomMaterial>,
    pub table: Option<Arc<Table>>,
    /// Any table beside it was made from it.
    pub mesh: Option<Mesh>,
    pub pool: Option<Arc<GrainPool>>,
}

impl Default for Design {
    fn default() -> Self {
        Self {
            shape: Some(Shape::Disc),
            settings: [None; 4],
            custom_material: None,
            table: None,
            mesh: None,
            pool: None,
        }
    }
}

impl Design {
    pub const SETTINGS: &[Control] = Control::SHAPING.split_at(1).1;

    /// Sets one of [`Control::SHAPING`].
    pub fn set(&mut self, control: Control, value: f32) -> Result<()> {
        if let Some(index) = Self::SETTINGS.iter().position(|&own| own == control) {
            self.settings[index] = Some(value);
            return Ok(());
        }
        const ADVICE: &str = "make a preset with `knockabout import`";
        match SHAPES[value as usize] {
            "mesh" if self.mesh.is_none() => fail!("shape \"mesh\" needs a 3D model; {ADVICE}"),
            "table" if self.table.is_none() => fail!("shape \"table\" needs a table; {ADVICE}"),
            "mesh" => (self.shape, self.table) = (None, None),
            name => self.shape = Shape::named(name),
        }
        Ok(())
    }

    pub fn shape_name(&self) -> &'static str {
        self.shape.map_or(if self.table.is_some() { "table" } else { "mesh" }, Shape::name)
    }

    /// The mesh, if that or a table made from it is what sounds.
    pub fn sounding_mesh(&self) -> Option<&Mesh> {
        self.mesh.as_ref().filter(|_| self.shape.is_none())
    }

    fn origin(&self) -> Option<Origin<'_>> {
        self.sounding_mesh().map(Origin::Mesh).or_else(|| self.geometry().map(Origin::Shape))
    }

    /// The table, if that is what sounds.
    pub fn sounding_table(&self) -> Option<&Table> {
        self.table.as_deref().filter(|_| self.shape.is_none())
    }

    /// The shape in its proportions, or the one that the table was made from.
    pub fn geometry(&self) -> Option<Geometry> {
        let [aspect, thickness, squareness, _] = self.settings;
        let usual = self.shape.or_else(|| self.sounding_table()?.origin)?.usual();
        Some(Geometry {
            aspect: aspect.unwrap_or(usual.aspect),
            thickness: thickness.unwrap_or(usual.thickness),
            squareness: squareness.unwrap_or(usual.squareness),
            ..usual
        })
    }

    /// The level of the dense response. Nothing is added to a table unasked: it sounds as it is written.
    pub fn dense(&self) -> f32 {
        let has_noise = self.sounding_table().is_some_and(|table| !table.noise.is_empty());
        self.settings[3].unwrap_or(if has_noise || self.origin().is_some() { 1.0 } else { 0.0 })
    }

    /// The most that a sound of this design takes as text.
    pub fn most_bytes(&self) -> usize {
        let rows =
            self.table.iter().flat_map(|table| &table.rows).map(|row| 64 + 16 * row.points.len());
        let grains = self.pool.iter().flat_map(|pool| &pool.grains).map(|grain| 3 * grain.len());
        let mesh = self.mesh.iter().map(|Mesh { solid, .. }| {
            8 * (solid.vertices.len() + solid.faces.len())
                + solid.resonances.len() * (64 + 4 * solid.vertices.len())
        });
        8192 + rows.chain(grains).chain(mesh).sum::<usize>()
    }

    pub fn build(&self) -> Body {
        let source = match self.sounding_table() {
            Some(Table { rows, noise, anchor, averaged, .. }) => Source::Table {
                rows,
                noise,
                anchor: *anchor,
                origin: self.origin(),
                averaged: *averaged,
            },
            None => Source::Origin(self.origin().unwrap_or(Origin::Shape(Shape::Disc.usual()))),
        };
        let mut body = Body::new(source, self.custom_material, self.dense());
        body.pool.clone_from(&self.pool);
        body
    }
}
