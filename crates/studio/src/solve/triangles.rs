//! A surface as a list of triangles, in no particular state of repair.

use nalgebra::Vector3;

pub type Point = Vector3<f64>;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Triangles {
    pub points: Vec<Point>,
    /// Each is three of the points.
    pub faces: Vec<[u32; 3]>,
}

impl Triangles {
    pub fn corners(&self, face: [u32; 3]) -> [Point; 3] {
        face.map(|index| self.points[index as usize])
    }

    /// It is normal to the face, and as long as its area.
    pub fn area_of(&self, face: [u32; 3]) -> Point {
        let [a, b, c] = self.corners(face);
        0.5 * (b - a).cross(&(c - a))
    }

    pub fn area(&self) -> f64 {
        self.faces.iter().map(|&face| self.area_of(face).norm()).sum()
    }

    /// Leaves out the points that no face has.
    pub fn compact(&mut self) {
        let (mut numbers, mut kept) = (vec![None; self.points.len()], Vec::new());
        for index in self.faces.as_flattened_mut() {
            *index = *numbers[*index as usize].get_or_insert_with(|| {
                kept.push(self.points[*index as usize]);
                kept.len() as u32 - 1
            });
        }
        self.points = kept;
    }

    /// Gives each point a new number, and leaves out the faces that then have none of their own area.
    pub fn merge(&mut self, numbers: &[u32]) {
        self.faces
            .as_flattened_mut()
            .iter_mut()
            .for_each(|index| *index = numbers[*index as usize]);
        self.faces.retain(|&[a, b, c]| a != b && b != c && c != a);
    }
}

pub fn sides([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// The same for a side whichever way it runs.
pub fn edge([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

/// The lowest corner and the highest of the box round some points.
pub fn bounds(points: impl Iterator<Item = Point>) -> [Point; 2] {
    let none = [Point::repeat(f64::MAX), Point::repeat(f64::MIN)];
    points.fold(none, |[low, high], point| [low.inf(&point), high.sup(&point)])
}
