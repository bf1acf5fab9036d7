//! A model's own axes, so that a thin thing lies flat in its grid however it was turned in its file.

use super::triangles::{Point, Triangles, bounds};
use nalgebra::{Matrix3, Rotation3};
use std::f64::consts::FRAC_PI_2;

pub struct Frame {
    /// Its rows are the directions of the length, the breadth and the depth, which are right-handed.
    pub axes: Matrix3<f64>,
    /// Along those, in the file's units.
    pub extent: Point,
    low: Point,
}

impl Frame {
    pub fn of(surface: &Triangles) -> Self {
        /// The file's own axes are kept unless others need a box that is this much smaller.
        const SMALLER: f64 = 0.98;
        let extent = |axes: &Matrix3<f64>| {
            let [low, high] = bounds(surface.points.iter().map(|point| axes * point));
            high - low
        };
        // A flat thing's box has no volume, so each side is given a little more.
        let size = |axes| {
            let sides = extent(axes);
            sides.add_scalar(1e-3 * sides.max()).product()
        };
        let (own, found) = (Matrix3::identity(), principal_axes(surface));
        let axes = if size(&found) < SMALLER * size(&own) { found } else { own };
        let (sides, mut order) = (extent(&axes), [0, 1, 2]);
        order.sort_by(|&a, &b| sides[b].total_cmp(&sides[a]));
        let [length, breadth] = [order[0], order[1]].map(|row| {
            let axis = axes.row(row).transpose();
            axis * axis[axis.iamax()].signum()
        });
        let axes = Matrix3::from_columns(&[length, breadth, length.cross(&breadth)]).transpose();
        let [low, high] = bounds(surface.points.iter().map(|point| axes * point));
        Self { axes, extent: high - low, low }
    }

    /// Lays a surface along the axes from 0, with a length of 1.
    pub fn lay(&self, surface: &mut Triangles) {
        surface
            .points
            .iter_mut()
            .for_each(|point| *point = (self.axes * *point - self.low) / self.extent.x);
    }
}

/// Those of its area's inertia. Where two are nearly alike, as in a square, the smallest box decides.
fn principal_axes(surface: &Triangles) -> Matrix3<f64> {
    const ALIKE: f64 = 0.7;
    const MOST_POINTS: usize = 4000;
    const ROUNDS: usize = 3;
    let (mut area, mut first, mut second) = (0.0, Point::zeros(), Matrix3::zeros());
    for &face in &surface.faces {
        let corners = surface.corners(face).map(|corner| corner - surface.points[0]);
        let own = surface.area_of(face).norm();
        // The middles of its sides give a triangle's second moment exactly.
        for middle in (0..3).map(|side| 0.5 * (corners[side] + corners[(side + 1) % 3])) {
            (area, first, second) =
                (area + own, first + own * middle, second + own * middle * middle.transpose());
        }
    }
    let inertia = (second - first * first.transpose() / area) / second.trace();
    let Some(eigen) = inertia.try_symmetric_eigen(f64::EPSILON, 100) else {
        return Matrix3::identity();
    };
    let points: Vec<_> =
        surface.points.iter().step_by(surface.points.len().div_ceil(MOST_POINTS)).collect();
    let mut axes = eigen.eigenvectors.transpose();
    for about in (0..3).cycle().take(3 * ROUNDS) {
        let [a, b] = [1, 2].map(|on| eigen.eigenvalues[(about + on) % 3]);
        if a.min(b) > ALIKE * a.max(b) {
            axes = tightest(axes, about, &points);
        }
    }
    axes
}

/// The `axes`, turned `about` one of them to where the box round the `points` is smallest.
fn tightest(axes: Matrix3<f64>, about: usize, points: &[&Point]) -> Matrix3<f64> {
    const STEPS: i32 = 8;
    const NARROWINGS: i32 = 5;
    let turned = |angle: f64| Rotation3::new(Point::ith(about, angle)).matrix() * axes;
    let area = |angle: f64| {
        let axes = turned(angle);
        let [low, high] = bounds(points.iter().map(|&point| axes * point));
        (high - low)[(about + 1) % 3] * (high - low)[(about + 2) % 3]
    };
    turned((1..=NARROWINGS).fold(0.0, |middle, narrowing| {
        let step = 0.5 * FRAC_PI_2 / f64::from(STEPS).powi(narrowing);
        let angles = (-STEPS..=STEPS).map(|steps| middle + step * f64::from(steps));
        let tried = angles.map(|angle| (area(angle), angle));
        tried.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(middle, |best| best.1)
    }))
}
