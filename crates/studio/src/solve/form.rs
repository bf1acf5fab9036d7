//! From triangles in any state to a closed surface, and what is inside it.

use super::{frame::Frame, repair, spans::Spans, strays, triangles::Triangles, wall};
use crate::threads::Watch;
use engine::error::{Result, fail};

/// Against the length. In a thinner wall, bending is lost in the rounding of stretching.
const THINNEST: f64 = 4e-4;

/// From the model's length in its file's units, any wall's thickness as a share of that.
pub type Wall<'a> = &'a dyn Fn(f64) -> Option<f64>;

/// A closed surface, laid along its axes.
pub struct Form {
    pub surface: Triangles,
    /// What is left out of it, behind a wall of this thickness.
    hollow: Triangles,
    wall: f64,
    pub frame: Frame,
    /// How many were closed, and how many parts lay far from the rest.
    pub holes: usize,
    pub strays: usize,
}

impl Form {
    pub fn of(mut surface: Triangles, wall: Wall, watch: Watch) -> Result<Self> {
        /// A hole of these shares of the area is a mouth: if a wall is given, and even if none is.
        const MOUTH: f64 = 0.002;
        const WIDE_MOUTH: f64 = 0.3;
        /// What is less than this share is a crack.
        const CRACK: f64 = 1e-5;
        repair::weld(&mut surface);
        if !surface.area().is_normal() {
            fail!("its faces have no area; export the model again, with its surfaces");
        }
        watch(0.0)?;
        let strays = strays::leave_out(&mut surface);
        repair::orient(&mut surface);
        let frame = Frame::of(&surface);
        frame.lay(&mut surface);
        watch(0.0)?;
        let (rim, area, wall) = (repair::rim(&surface), surface.area(), wall(frame.extent.x));
        let holes = repair::holes(&surface, &rim);
        let widest = holes.iter().map(|hole| hole.area / area).fold(0.0, f64::max);
        match wall {
            Some(..THINNEST) => fail!(
                "the wall is under the limit of 1/2,500 of the model's length; give a thicker one, or its real --size"
            ),
            Some(0.5..) => fail!(
                "the wall is half the model's length or more; give it in metres or with a unit, like 2mm"
            ),
            Some(thickness) if widest > MOUTH => {
                let surface = wall::thickened(&surface, &rim, thickness);
                return Ok(Self {
                    surface,
                    hollow: Triangles::default(),
                    wall: 0.0,
                    frame,
                    holes: 0,
                    strays,
                });
            }
            None if widest > WIDE_MOUTH => fail!("{NO_THICKNESS}"),
            _ => {}
        }
        repair::close(&mut surface, &holes);
        repair::turn_outwards(&mut surface);
        let hollow =
            wall.map_or_else(Triangles::default, |thickness| wall::offset(&surface, -thickness));
        Ok(Self {
            surface,
            hollow,
            wall: wall.unwrap_or(0.0),
            frame,
            holes: holes.iter().filter(|hole| hole.area > CRACK * area).count(),
            strays,
        })
    }

    /// All that bounds its material: its surface, and that of its hollow.
    pub fn boundary(&self) -> Triangles {
        let (mut all, first) = (self.surface.clone(), self.surface.points.len() as u32);
        all.points.extend(&self.hollow.points);
        all.faces.extend(self.hollow.faces.iter().map(|face| face.map(|corner| first + corner)));
        all
    }

    /// What is inside it, and the thickness of its usual wall.
    pub fn fill(&self) -> Result<(Spans, f64)> {
        const FIRST_SPACING: f64 = 1.0 / 300.0;
        const RAYS_A_WALL: f64 = 5.0;
        let inside = |spacing: f64| Spans::inside(&self.surface, &self.hollow, self.wall, spacing);
        let first = inside(FIRST_SPACING);
        let thickness = 2.0 * first.volume() / (self.surface.area() + self.hollow.area());
        if thickness < 0.5 * THINNEST {
            fail!("{NO_THICKNESS}");
        }
        let spacing = thickness / RAYS_A_WALL;
        Ok((if spacing < FIRST_SPACING { inside(spacing) } else { first }, thickness))
    }
}

const NO_THICKNESS: &str = "the model is a surface with no thickness; give it one, like --wall 2mm";
