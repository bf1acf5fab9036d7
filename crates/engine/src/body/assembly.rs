//! A whole body, put together from a shape, a mesh or a table, and its dense response.

use super::{
    Anchor, CustomMaterial, DENSE_BANDS, Geometry, GrainPool, MOST_OF_THE_AIR, MOST_ROWS, Partial,
    Row, Scaling, Shape, Stations,
    dense::Dense,
    measured,
    mesh::Mesh,
    scaling::Pitch,
    survey::{self, Survey},
};
use arrayvec::ArrayVec;
use libm::log2f;
use std::sync::Arc;

/// The most partials that a body has, its dense response included.
pub const MOST_PARTIALS: usize = MOST_ROWS + DENSE_BANDS;

/// What has been solved.
#[derive(Debug, Clone, Copy)]
pub enum Origin<'a> {
    Shape(Geometry),
    Mesh(&'a Mesh),
}

impl Origin<'_> {
    fn scaling(self, custom_material: Option<CustomMaterial>) -> Scaling {
        let (pitch, volume, thickness) = match self {
            Self::Shape(own) if own.shape == Shape::Cavity => {
                (Pitch::Air, own.volume(), own.thickness)
            }
            Self::Shape(own) => (Pitch::Solid, own.volume(), own.wall() as f32),
            Self::Mesh(own) => (Pitch::Solid, own.solid.volume, own.solid.thickness),
        };
        Scaling { pitch, anchor: Anchor::default(), custom_material, volume, thickness }
    }
}

/// Where a body's partials come from.
#[derive(Debug, Clone, Copy)]
pub enum Source<'a> {
    Origin(Origin<'a>),
    /// One to [`MOST_ROWS`] rows, rising, all with the same number of points. A table that was
    /// made from a shape or a mesh keeps its mass. Bands of noise, if it has any, are its dense response.
    Table {
        rows: &'a [Row],
        noise: &'a [Row],
        anchor: Anchor,
        origin: Option<Origin<'a>>,
        /// Whether its gains are a mean over many places.
        averaged: bool,
    },
}

/// Half an octave of partials taken together, for estimating how loud a body will be.
#[derive(Debug, Clone, Copy)]
pub struct Band {
    pub hz: f32,
    /// The sum of the squares of the partials' levels.
    pub power: f32,
    /// Their mean [`Partial::loss`].
    pub loss: f32,
    /// How many partials lie in this band and below.
    pub count: f32,
}

#[derive(Debug)]
pub struct Body {
    pub scaling: Scaling,
    /// The table's rows, rising, and then the dense response, rising.
    pub partials: Vec<Partial>,
    /// How many of the partials are rows.
    pub rows: usize,
    /// Those that are of the air inside it, each with its index.
    pub air: ArrayVec<(usize, Partial), MOST_OF_THE_AIR>,
    /// Along the path of Position.
    pub stations: Stations,
    /// Once round, if a ball can circle in it.
    pub lap: Option<Stations>,
    pub bands: Vec<Band>,
    /// The gain in the table of a partial whose level is 1.
    pub reference_db: f32,
    /// Whether its stations were given, and not made up.
    pub(super) has_points: bool,
    /// If it has a mesh: for each row, the partial of that whose mode shape it has.
    pub modes: Vec<Option<usize>>,
    /// Its table's bands of noise.
    pub(super) noise: Vec<Row>,
    /// The shape that it has, or that its table was made from.
    pub(super) geometry: Option<Geometry>,
    pub pool: Option<Arc<GrainPool>>,
}

impl Body {
    /// `dense` is the level of the dense response: 1 carries on as the rows left off.
    pub fn new(source: Source, custom_material: Option<CustomMaterial>, dense: f32) -> Self {
        match source {
            Source::Origin(origin @ Origin::Shape(geometry)) => {
                let body = Self::assemble(
                    &survey::of(geometry),
                    origin.scaling(custom_material),
                    dense,
                    0.0,
                );
                Self { geometry: Some(geometry), ..body }
            }
            Source::Origin(origin @ Origin::Mesh(mesh)) => {
                let body =
                    Self::assemble(&mesh.survey(), origin.scaling(custom_material), dense, 0.0);
                Self { modes: (0..body.rows).map(Some).collect(), has_points: false, ..body }
            }
            Source::Table { rows, noise, anchor, origin, averaged } => {
                // A table gives no mass. This is heavy enough that a striker leaves its gains alone.
                let heavy = (0.02 * (rows.len() as f32 / 20.0).max(1.0), 0.025);
                let (volume, thickness) = origin
                    .map(|own| own.scaling(None))
                    .map_or(heavy, |own| (own.volume, own.thickness));
                let scaling =
                    Scaling { pitch: Pitch::Measured, anchor, custom_material, volume, thickness };
                let (mut survey, reference_db) =
                    measured::survey(rows, noise, dense, &scaling, origin.is_some(), averaged);
                let mut modes = Vec::new();
                if let Some(Origin::Mesh(mesh)) = origin {
                    modes = (0..survey.partials.len()).map(|index| rows.get(index)?.mode).collect();
                    survey.stations = mesh.stations(&modes);
                }
                let body = Self::assemble(
                    &survey,
                    scaling,
                    if noise.is_empty() { dense } else { 0.0 },
                    reference_db,
                );
                Self {
                    rows: rows.len(),
                    has_points: !rows[0].points.is_empty() && modes.is_empty(),
                    geometry: match origin {
                        Some(Origin::Shape(own)) => Some(own),
                        _ => None,
                    },
                    modes,
                    noise: noise.into(),
                    ..body
                }
            }
        }
    }

    /// A plain body of a shape's lowest `rows` partials, with the dense response above them.
    pub fn sketch(geometry: Geometry, rows: usize) -> Self {
        let full = survey::of(geometry);
        let stations = Stations::new(Stations::FINE, rows, |index, place| {
            full.stations.at(place).weight(index)
        });
        let survey = Survey { partials: full.partials[..rows].to_vec(), stations, lap: None };
        Self::assemble(&survey, Origin::Shape(geometry).scaling(None), 1.0, 0.0)
    }

    pub(super) fn assemble(
        survey: &Survey,
        scaling: Scaling,
        dense: f32,
        reference_db: f32,
    ) -> Self {
        let dense = Dense::above(&survey.partials, dense);
        let partials = [&survey.partials[..], &dense.partials].concat();
        let stations = dense.extend(&survey.stations);
        let lap = survey.lap.as_ref().map(|lap| dense.extend(lap));
        let bands = bands(&partials, &stations);
        Self {
            scaling,
            rows: survey.partials.len(),
            air: partials.iter().copied().enumerate().filter(|own| own.1.air.is_some()).collect(),
            partials,
            stations,
            lap,
            bands,
            reference_db,
            has_points: true,
            modes: Vec::new(),
            noise: Vec::new(),
            geometry: None,
            pool: None,
        }
    }

    /// Whether it is a ball, which rolls away where another thing would spin down.
    pub fn is_round(&self) -> bool {
        self.geometry.is_some_and(|own| matches!(own.shape, Shape::Ball | Shape::Cavity))
    }

    /// The diameter that it rolls on, against its size.
    pub fn girth(&self) -> f32 {
        let is_turned =
            |own: &Geometry| matches!(own.shape, Shape::Tube | Shape::Can | Shape::Bottle);
        self.geometry.filter(is_turned).map_or(1.0, |own| 1.0 / own.aspect)
    }

    /// How thick it is to air that passes it, against its size. A flat thing goes edge first.
    pub fn across(&self) -> f32 {
        match self.geometry {
            Some(own) if own.shape.is_hollow() || own.shape == Shape::Tube => 1.0 / own.aspect,
            Some(own) if self.is_round() || own.shape == Shape::Bowl => 1.0,
            _ => self.scaling.thickness,
        }
    }

    /// As many of its partials as rise from first to last.
    pub fn rising(&self) -> &[Partial] {
        if self.noise.is_empty() { &self.partials } else { &self.partials[..self.rows] }
    }

    /// Roughly how many partials lie below a listed frequency. It has no steps, so that a level
    /// worked out from it has none as Size moves.
    pub fn count_below(&self, hz: f32) -> f32 {
        let above = self.bands.partition_point(|band| band.hz < hz);
        let (low_hz, low) =
            above.checked_sub(1).map_or((0.0, 0.0), |i| (self.bands[i].hz, self.bands[i].count));
        self.bands
            .get(above)
            .map_or(low, |band| low + (band.count - low) * (hz - low_hz) / (band.hz - low_hz))
    }
}

fn bands(partials: &[Partial], stations: &Stations) -> Vec<Band> {
    let mut rising: Vec<_> = partials.iter().enumerate().collect();
    rising.sort_by(|a, b| a.1.hz.total_cmp(&b.1.hz));
    let band_of = |partial: &Partial| (2.0 * log2f(partial.hz / rising[0].1.hz)) as i32;
    let places: [_; 32] = std::array::from_fn(|i| stations.at(i as f32 / 31.0));
    let mean_square =
        |index: usize| places.iter().map(|place| place.weight(index).powi(2)).sum::<f32>() / 32.0;
    let mut count = 0.0;
    let band = |members: &[(usize, &Partial)]| {
        let mean = |value: fn(&Partial) -> f32| {
            members.iter().map(|member| value(member.1)).sum::<f32>() / members.len() as f32
        };
        let mut power = 0.0;
        for &(index, partial) in members {
            let weight = mean_square(index);
            power += if partial.fleeting { 0.0 } else { weight * partial.mid * partial.mid };
            count += weight;
        }
        Band {
            hz: mean(|partial| partial.hz),
            power,
            loss: 1.0 / mean(|partial| 1.0 / partial.loss),
            count,
        }
    };
    rising.chunk_by(|a, b| band_of(a.1) == band_of(b.1)).map(band).collect()
}
