//! The way that Position takes over a model: from end to end, through one chosen spot.

use super::solid::{Solid, Spot, Vector};
use crate::{
    body::{
        partial::Partial,
        stations::Stations,
        survey::{Survey, flawed},
    },
    random::Random,
};
use std::sync::Arc;

const STEPS: f32 = (Stations::FINE - 1) as f32;

#[derive(Debug, Clone, PartialEq)]
pub struct Mesh {
    pub solid: Arc<Solid>,
    pub through: Spot,
}

impl Mesh {
    /// The Position that is nearest to a spot. It is that very spot once the path runs through it.
    pub fn position_of(&self, spot: Spot) -> f32 {
        let [low, high] = self.solid.ends();
        let share = (self.solid.point(spot).dot(&self.solid.axis) - low) / (high - low).max(1e-6);
        (share.clamp(0.0, 1.0) * STEPS).round() / STEPS
    }

    /// A spot for each station, as near as can be to a straight line along the axis.
    pub fn path(&self) -> Vec<Spot> {
        /// The metres that it would stray sooner than leave its place along the axis by one, or than turn
        /// a right angle round to another side of a wall.
        const ALONG_COST: f32 = 8.0;
        const TURNING_COST: f32 = 0.03;
        let (solid, [low, high]) = (&self.solid, self.solid.ends());
        let (point, normal) = (solid.point(self.through), solid.normal(self.through.face));
        let faces: Vec<_> = (0..solid.faces.len())
            .map(|face| {
                (solid.corners(face), TURNING_COST * (1.0 - solid.normal(face).dot(&normal)))
            })
            .collect();
        let own = (self.position_of(self.through) * STEPS).round() as usize;
        let spot = |station: usize| {
            let along = low + (high - low) * station as f32 / STEPS;
            let target = point + (along - point.dot(&solid.axis)) * solid.axis;
            let (mut best, mut least) = (self.through, f32::MAX);
            for (face, &(corners, turning)) in faces.iter().enumerate() {
                let heights = corners.map(|corner| corner.dot(&solid.axis));
                let [lowest, highest] =
                    [f32::min, f32::max].map(|most| most(most(heights[0], heights[1]), heights[2]));
                let height = along.max(lowest).min(highest);
                let cost = turning + ALONG_COST * (height - along).abs();
                if cost < least
                    && let Some((shares, distance)) = nearest_at(corners, heights, height, target)
                    && cost + distance < least
                {
                    (best, least) = (Spot { face, shares }, cost + distance);
                }
            }
            best
        };
        (0..Stations::FINE)
            .map(|station| if station == own { self.through } else { spot(station) })
            .collect()
    }

    /// Its partials as they were solved.
    pub fn survey(&self) -> Survey {
        let (resonances, mut ears) = (&self.solid.resonances, Random::keyed(0));
        let heard = resonances
            .iter()
            .map(|own| Partial::new(own.hz, own.level.copysign(ears.signed()), ears.signed()));
        let all: Vec<_> = (0..resonances.len()).map(Some).collect();
        Survey {
            partials: flawed(heard, Random::keyed(1)),
            stations: self.stations(&all),
            lap: None,
        }
    }

    /// The mode shapes along the path, for rows that each have one of its `partials` or none.
    pub fn stations(&self, partials: &[Option<usize>]) -> Stations {
        let path = self.path();
        Stations::new(Stations::FINE, partials.len(), |index, place| {
            let spot = path[(place * STEPS).round() as usize];
            partials[index].map_or(1.0, |partial| self.solid.weight(partial, spot))
        })
    }
}

/// The point of a face that is nearest to `target` among those at one `height`, and its distance.
fn nearest_at(
    corners: [Vector; 3],
    heights: [f32; 3],
    height: f32,
    target: Vector,
) -> Option<([f32; 3], f32)> {
    let crossing = |from: usize| {
        let to = (from + 1) % 3;
        let part = (height - heights[from]) / (heights[to] - heights[from]);
        (0.0..=1.0).contains(&part).then(|| Vector::ith(from, 1.0 - part) + Vector::ith(to, part))
    };
    let point =
        |shares: Vector| (0..3).map(|corner| shares[corner] * corners[corner]).sum::<Vector>();
    let mut crossings = (0..3).filter_map(crossing);
    let first = crossings.next()?;
    let last = crossings.max_by(|a, b| (a - first).norm().total_cmp(&(b - first).norm()))?;
    let (start, way) = (point(first), point(last) - point(first));
    let part = ((target - start).dot(&way) / way.norm_squared().max(1e-12)).clamp(0.0, 1.0);
    Some((first.lerp(&last, part).into(), (start + part * way - target).norm()))
}
