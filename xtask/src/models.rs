//! 3D models made from a few numbers, as OBJ, for tests, benchmarks and the factory's bodies.

use std::{f64::consts::TAU, fmt};

pub type Point = [f64; 3];

#[derive(Clone, Default)]
pub struct Model {
    pub points: Vec<Point>,
    /// Each runs anticlockwise, seen from outside.
    pub faces: Vec<Vec<usize>>,
}

impl Model {
    /// A skin over rings that have equally many points, closed at both ends.
    pub fn loft(rings: impl IntoIterator<Item = Vec<Point>>) -> Self {
        let rings: Vec<_> = rings.into_iter().collect();
        let (count, points) = (rings[0].len(), rings.concat());
        let side = |own: usize| {
            let next = own - own % count + (own + 1) % count;
            vec![own, next, next + count, own + count]
        };
        let last = points.len() - count;
        let ends = [(0..count).rev().collect(), (last..points.len()).collect()];
        Self { faces: (0..last).map(side).chain(ends).collect(), points }
    }

    /// An outline of radii and heights, turned about the upright axis in so many `steps`.
    pub fn lathe(outline: &[[f64; 2]], steps: usize) -> Self {
        Self::loft(outline.iter().map(|&[radius, height]| {
            let point = |step| {
                let (sin, cos) = (TAU * step as f64 / steps as f64).sin_cos();
                [radius * sin, height, radius * cos]
            };
            (0..steps).map(point).collect()
        }))
    }

    /// An outline that runs anticlockwise, given a `depth`.
    pub fn prism(outline: &[[f64; 2]], depth: f64) -> Self {
        Self::loft(
            [-0.5, 0.5].map(|side| outline.iter().map(|&[x, y]| [x, y, side * depth]).collect()),
        )
    }

    pub fn block([length, breadth, depth]: Point) -> Self {
        let corners = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]];
        Self::prism(&corners.map(|[x, y]| [length * x, breadth * y]), depth)
    }

    pub fn ball(radius: f64, steps: usize) -> Self {
        let point = |step| {
            let (sin, cos) = (TAU * step as f64 / steps as f64).sin_cos();
            [radius * sin, -radius * cos]
        };
        Self::lathe(&Vec::from_iter((0..=steps / 2).map(point)), steps)
    }

    pub fn mapped(mut self, map: impl Fn(Point) -> Point) -> Self {
        self.points.iter_mut().for_each(|point| *point = map(*point));
        self
    }

    pub fn moved(self, by: Point) -> Self {
        self.mapped(|point| [0, 1, 2].map(|axis| point[axis] + by[axis]))
    }

    /// Off every axis.
    pub fn askew(self) -> Self {
        let turn = |[x, y, z]: Point, angle: f64| {
            [z, x * angle.cos() - y * angle.sin(), x * angle.sin() + y * angle.cos()]
        };
        self.mapped(|point| [0.6, 1.1, 0.4].into_iter().fold(point, turn))
    }

    /// The parts are not joined, and may overlap.
    pub fn with(mut self, other: Self) -> Self {
        let first = self.points.len();
        self.faces.extend(
            other.faces.iter().map(|face| face.iter().map(|corner| first + corner).collect()),
        );
        self.points.extend(other.points);
        self
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.points.iter().try_for_each(|[x, y, z]| writeln!(f, "v {x:.8} {y:.8} {z:.8}"))?;
        self.faces.iter().try_for_each(|face| {
            write!(f, "f")?;
            face.iter().try_for_each(|corner| write!(f, " {}", corner + 1))?;
            writeln!(f)
        })
    }
}
