//! A solved model: a light copy of its surface, and how each partial moves that.

use nalgebra::Vector3;

pub type Vector = Vector3<f32>;

pub const MOST_VERTICES: usize = 4096;
pub const MOST_FACES: usize = 4 * MOST_VERTICES;

/// It is 1 m long, and centred.
#[derive(Debug, Clone, PartialEq)]
pub struct Solid {
    /// In steps of 1/[`Solid::STEPS_A_METRE`].
    pub vertices: Vec<[i16; 3]>,
    /// Each runs anticlockwise, seen from outside. There is at least one.
    pub faces: Vec<[u16; 3]>,
    /// The direction of its length, along which Position runs.
    pub axis: Vector,
    /// m³.
    pub volume: f32,
    /// Of its usual wall, in metres.
    pub thickness: f32,
    /// Rising, and at least two.
    pub resonances: Vec<Resonance>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Resonance {
    /// For each m/s of the speed of sound.
    pub hz: f32,
    /// How well it radiates, as an amplitude.
    pub level: f32,
    /// The displacement that one step of its `motion` stands for. It has a mean square of 1 over the volume.
    pub step: f32,
    /// Of each vertex.
    pub motion: Vec<[i8; 3]>,
}

/// A place on the surface.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Spot {
    pub face: usize,
    /// The weights of the face's corners, which sum to 1.
    pub shares: [f32; 3],
}

impl Spot {
    /// From the weights of the first two corners.
    pub fn at(face: usize, [first, second]: [f32; 2]) -> Self {
        Self { face, shares: [first, second, (1.0 - first - second).max(0.0)] }
    }

    fn blend(self, corners: [Vector; 3]) -> Vector {
        corners.into_iter().zip(self.shares).map(|(corner, share)| share * corner).sum()
    }
}

impl Solid {
    pub const STEPS_A_METRE: f32 = 32_000.0;

    pub fn vertex(&self, index: u16) -> Vector {
        Vector::from(self.vertices[usize::from(index)].map(f32::from)) / Self::STEPS_A_METRE
    }

    pub fn corners(&self, face: usize) -> [Vector; 3] {
        self.faces[face].map(|index| self.vertex(index))
    }

    /// It points outwards, and is as long as the face's area.
    pub fn area(&self, face: usize) -> Vector {
        let [a, b, c] = self.corners(face);
        0.5 * (b - a).cross(&(c - a))
    }

    pub fn normal(&self, face: usize) -> Vector {
        self.area(face).try_normalize(0.0).unwrap_or_default()
    }

    pub fn point(&self, spot: Spot) -> Vector {
        spot.blend(self.corners(spot.face))
    }

    /// How a partial moves each corner of a face.
    pub fn motion(&self, partial: usize, face: usize) -> [Vector; 3] {
        let Resonance { step, motion, .. } = &self.resonances[partial];
        self.faces[face]
            .map(|index| *step * Vector::from(motion[usize::from(index)].map(f32::from)))
    }

    /// How far a partial moves the surface outwards there, which is how strongly a blow there drives it.
    pub fn weight(&self, partial: usize, spot: Spot) -> f32 {
        spot.blend(self.motion(partial, spot.face)).dot(&self.normal(spot.face))
    }

    /// Where it begins and ends along its axis.
    pub fn ends(&self) -> [f32; 2] {
        let along = (0..self.vertices.len()).map(|index| self.vertex(index as u16).dot(&self.axis));
        along.fold([f32::MAX, f32::MIN], |[low, high], along| [low.min(along), high.max(along)])
    }
}
