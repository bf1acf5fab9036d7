//! The steps of a solve, in order.

use super::{
    form::{Form, Wall},
    frame::Frame,
    light::lighten,
    problem::Modes,
    radiation,
    triangles::{Point, Triangles},
};
use crate::threads::Watch;
use engine::{
    body::mesh::{
        Mesh, {MOST_FACES, Resonance, Solid, Spot},
    },
    error::{Result, fail},
    params::to_digits,
};
use rayon::prelude::*;

/// With these, a preset takes about 250 kB.
const PARTIALS: usize = 60;
const VERTICES: usize = 950;

pub struct Solution {
    pub mesh: Mesh,
    /// Its length, breadth and depth, in the file's units.
    pub extent: Point,
    /// How many holes were closed, and how many loose parts were left out.
    pub holes: usize,
    pub left_out: usize,
}

impl Solution {
    pub fn of(surface: Triangles, wall: Wall, watch: Watch) -> Result<Self> {
        const SOLVING: f32 = 0.95;
        let form = Form::of(surface, wall, watch)?;
        let (spans, thickness) = form.fill()?;
        let modes = Modes::lowest(PARTIALS, &spans, form.boundary(), thickness, &|share| {
            watch(SOLVING * share)
        })?;
        let Form { mut surface, frame, holes, strays, .. } = form;
        let is_held: Vec<_> =
            surface.points.par_iter().map(|&point| modes.space.find(point).is_some()).collect();
        surface.faces.retain(|face| face.iter().any(|&corner| is_held[corner as usize]));
        let mut light = lighten(surface, VERTICES, &|_| watch(SOLVING))?;
        light.faces.truncate(MOST_FACES);
        if modes.hz.len() < 2 || light.faces.is_empty() {
            fail!("the model is only scattered specks; export one solid thing");
        }
        let solid = kept(&light, &modes, &frame, spans.low + 0.5 * spans.extent, thickness);
        let through = usual_spot(&light, spans.low + 0.5 * spans.extent, spans.extent);
        watch(1.0)?;
        Ok(Self {
            mesh: Mesh { solid: solid.into(), through },
            extent: frame.extent,
            holes,
            left_out: strays + modes.space.left_out,
        })
    }
}

/// It is turned back to how it stood in its file, about its `middle`.
fn kept(light: &Triangles, modes: &Modes, frame: &Frame, middle: Point, thickness: f64) -> Solid {
    const DIGITS: usize = 6;
    let (back, short) = (frame.axes.transpose(), |number: f64| to_digits(number as f32, DIGITS));
    let motions: Vec<_> = light.points.iter().map(|&point| modes.motions(point)).collect();
    let resonance = |(index, &hz): (usize, &f64)| {
        let own = || motions.iter().map(|all| back * all[index]);
        let step = own().map(|motion| motion.amax()).fold(1e-6, f64::max) / f64::from(i8::MAX);
        let motion =
            own().map(|motion| motion.map(|part| (part / step).round() as i8).into()).collect();
        Resonance { hz: short(hz), level: 0.0, step: short(step), motion }
    };
    let steps = |point: &Point| {
        (back * (point - middle))
            .map(|part| (part as f32 * Solid::STEPS_A_METRE).round() as i16)
            .into()
    };
    let mut solid = Solid {
        vertices: light.points.iter().map(steps).collect(),
        faces: light.faces.iter().map(|face| face.map(|corner| corner as u16)).collect(),
        axis: back.column(0).map(short),
        volume: short(modes.volume),
        thickness: short(thickness),
        resonances: modes.hz.iter().enumerate().map(resonance).collect(),
    };
    let levels: Vec<_> = (0..modes.hz.len())
        .into_par_iter()
        .map(|partial| radiation::level(&solid, partial))
        .collect();
    solid
        .resonances
        .iter_mut()
        .zip(levels)
        .for_each(|(own, level)| own.level = short(level.into()));
    solid
}

/// On its broad side, and off the middle, where half the partials of a symmetric thing are still.
fn usual_spot(light: &Triangles, middle: Point, extent: Point) -> Spot {
    const ASIDE: f64 = 0.13;
    /// What it costs to face away, against a distance of its breadth.
    const FACING: f64 = 0.3;
    let target = middle + Point::new(0.0, ASIDE * extent.y, 0.5 * extent.z);
    let cost = |&index: &usize| {
        let face = light.faces[index];
        let away = light.corners(face).iter().sum::<Point>() / 3.0 - target;
        away.norm()
            - FACING * extent.y * light.area_of(face).try_normalize(0.0).unwrap_or_default().z
    };
    Spot::at(
        (0..light.faces.len()).min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(0),
        [1.0 / 3.0; 2],
    )
}
