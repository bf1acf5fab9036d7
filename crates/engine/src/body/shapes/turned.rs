//! A thin wall that is turned about an axis, as a can's or a bottle's is: cones that are joined end to end, by the
//! Rayleigh–Ritz method with Novozhilov's strains. Each number of waves around it is a problem of its own.

use super::{
    eigenmode::{Eigenmode, POISSON, WANTED, keep_lowest},
    joined::{JOINT, Stiffness},
    latest::remembering,
    legendre,
};
use libm::{cos, hypot};
use std::{f64::consts::TAU, rc::Rc};

/// A wall moves along its slope, round the axis and outwards. Each trial function is a polynomial in one of those.
const WAYS: usize = 3;

struct Cone {
    /// Its ends, each as a radius and a height.
    ends: [[f64; 2]; 2],
    length: f64,
    /// The place of its first trial function among all.
    first: usize,
    /// Polynomials that are orthonormal over its area, as sums of Legendre's.
    basis: Vec<Vec<f64>>,
}

/// A `profile` has the radius and the height of each corner, from the middle of the base.
pub fn solve(profile: &[[f64; 2]], thickness: f64) -> Vec<Eigenmode> {
    const MOST_WAVES: usize = 28;
    let mut cones: Vec<Cone> = Vec::new();
    for ends in profile.windows(2) {
        cones.push(Cone::new([ends[0], ends[1]], cones.last().map_or(0, Cone::end)));
    }
    let (cones, mut modes, mut highest) = (Rc::<[Cone]>::from(cones), Vec::new(), f64::INFINITY);
    for waves in 0..MOST_WAVES {
        let found = stiffness(&cones, waves as f64, thickness)
            .modes(if waves < 2 { 2 } else { 0 }, highest);
        if found.is_empty() {
            break;
        }
        // Past this share of its trial functions, a family's partials are no longer followed.
        let resolved = cones[cones.len() - 1].end() / 5;
        for (index, (hz, shape)) in found.into_iter().enumerate().take(resolved + 1) {
            if index == resolved {
                highest = hz;
            }
            modes.extend(twins(&cones, waves, hz, shape));
        }
        modes.retain(|mode| mode.hz < highest);
        keep_lowest(&mut modes, WANTED);
        highest = modes.get(WANTED - 1).map_or(highest, |last| last.hz * 1.000_001);
    }
    modes
}

/// They are touched on the side, at a height and a share of a turn.
fn twins(
    cones: &Rc<[Cone]>,
    waves: usize,
    hz: f64,
    shape: Vec<f64>,
) -> impl Iterator<Item = Eigenmode> + use<> {
    let (cones, count) = (cones.clone(), if waves == 0 { 1 } else { 2 });
    let area: f64 = cones.iter().map(|cone| cone.radius(0.0) * cone.length).sum();
    let profile = remembering(move |height: f64| {
        let holds = |cone: &&Cone| cone.ends[0][1] < cone.ends[1][1] && height <= cone.ends[1][1];
        let Some(cone) = cones.iter().find(holds) else { return 0.0 };
        let along = 2.0 * (height - cone.ends[0][1]) / (cone.ends[1][1] - cone.ends[0][1]) - 1.0;
        let outwards = shape[cone.first..].iter().skip(2).step_by(WAYS);
        cone.at(along).iter().zip(outwards).map(|(own, weight)| own[0] * weight).sum::<f64>()
    });
    (0..count).map(move |twin| {
        let (profile, scale) = (profile.clone(), (f64::from(count) * area).sqrt());
        Eigenmode::new(hz, move |[height, turns]| {
            scale * profile(height) * cos(TAU * (waves as f64 * turns - 0.25 * f64::from(twin)))
        })
    })
}

fn stiffness(cones: &[Cone], waves: f64, thickness: f64) -> Stiffness {
    let mut stiffness = Stiffness::new(cones[cones.len() - 1].end(), |_, _| 0.0);
    let [stretching, bending] =
        [1.0, thickness * thickness / 12.0].map(|own| own / (1.0 - POISSON * POISSON));
    // Each of the two energies is a sum of three squares.
    let shares = [1.0, 1.0 - POISSON * POISSON, 0.5 * (1.0 - POISSON)];
    for cone in cones {
        // A base or a lid bends only inside the wall round it, so its span is that much less.
        let is_flat = cone.ends[0][1] == cone.ends[1][1];
        let bending =
            if is_flat { bending / (1.0 - thickness / cone.length).powi(4) } else { bending };
        for (along, weight) in legendre::quadrature(cone.basis.len() + 2) {
            let (strains, area) =
                (cone.strains(along, waves), weight * cone.length * cone.radius(along));
            for square in 0..6 {
                let modulus = if square < 3 { stretching } else { bending };
                let own = (cone.first..).zip(strains.iter().map(|strain| strain[square]));
                let own = Vec::from_iter(own.filter(|strain| strain.1 != 0.0));
                stiffness.add(area * modulus * shares[square % 3], &own);
            }
        }
    }
    for pair in cones.windows(2) {
        for way in 0..=WAYS {
            let gap = [(&pair[0], 1.0), (&pair[1], -1.0)].into_iter().flat_map(|(cone, end)| {
                (cone.first..)
                    .zip(cone.motions(end).into_iter().map(move |motion| end * motion[way]))
            });
            stiffness
                .add(JOINT * if way == WAYS { bending } else { stretching }, &Vec::from_iter(gap));
        }
    }
    stiffness
}

impl Cone {
    fn new(ends: [[f64; 2]; 2], first: usize) -> Self {
        const FEWEST_TERMS: f64 = 7.0;
        const TERMS_A_LENGTH: f64 = 12.0;
        let length = hypot(ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]);
        let mut cone = Self { ends, length, first, basis: Vec::new() };
        let count = (FEWEST_TERMS + TERMS_A_LENGTH * length) as usize;
        let sample = |(along, weight)| {
            (legendre::polynomials(count, along), weight * length * cone.radius(along))
        };
        let samples = Vec::from_iter(legendre::quadrature(count + 1).map(sample));
        let product = |a: &[f64], b: &[f64]| -> f64 {
            samples.iter().map(|(all, area)| area * sum(a, all)[0] * sum(b, all)[0]).sum()
        };
        for degree in 0..count {
            let mut own = Vec::from_iter((0..count).map(|term| f64::from(term == degree)));
            for earlier in &cone.basis {
                let overlap = product(&own, earlier);
                own.iter_mut().zip(earlier).for_each(|(own, earlier)| *own -= overlap * earlier);
            }
            let size = product(&own, &own).sqrt();
            cone.basis.push(own.iter().map(|weight| weight / size).collect());
        }
        cone
    }

    /// The place after its last trial function.
    fn end(&self) -> usize {
        self.first + WAYS * self.basis.len()
    }

    /// `along` goes from −1 to 1.
    fn radius(&self, along: f64) -> f64 {
        0.5 * ((1.0 - along) * self.ends[0][0] + (1.0 + along) * self.ends[1][0])
    }

    /// How fast its radius and its height grow along it.
    fn slopes(&self) -> [f64; 2] {
        [0, 1].map(|part| (self.ends[1][part] - self.ends[0][part]) / self.length)
    }

    /// Each polynomial's value, slope and curvature.
    fn at(&self, along: f64) -> Vec<[f64; 3]> {
        let (all, scale) = (legendre::polynomials(self.basis.len(), along), 2.0 / self.length);
        let sums = self.basis.iter().map(|weights| sum(weights, &all));
        sums.map(|[value, slope, curvature]| [value, scale * slope, scale * scale * curvature])
            .collect()
    }

    /// For each trial function: how it moves away from the axis, along it and round it, and how it turns the wall.
    fn motions(&self, along: f64) -> Vec<[f64; WAYS + 1]> {
        let [out, up] = self.slopes();
        let ways = |[value, slope, _]: [f64; 3]| {
            [
                [out * value, up * value, 0.0, 0.0],
                [0.0, 0.0, value, 0.0],
                [up * value, -out * value, 0.0, slope],
            ]
        };
        self.at(along).into_iter().flat_map(ways).collect()
    }

    /// For each trial function: what is squared in the energy of stretching, and then of bending.
    fn strains(&self, along: f64, n: f64) -> Vec<[f64; 6]> {
        let ([out, up], r) = (self.slopes(), self.radius(along));
        let ways = |[value, slope, curvature]: [f64; 3]| {
            let (spread, splay) = (value / r, slope - out * value / r);
            // Along the slope, round the axis, and in shear.
            [
                [slope, out * spread, -n * spread, 0.0, 0.0, 0.0],
                [0.0, n * spread, splay, 0.0, n * up * spread / r, 2.0 * up * splay / r],
                [
                    0.0,
                    up * spread,
                    0.0,
                    -curvature,
                    (n * n * spread - out * slope) / r,
                    2.0 * n * splay / r,
                ],
            ]
            .map(|[a, b, c, d, e, f]| [a + POISSON * b, b, c, d + POISSON * e, e, f])
        };
        self.at(along).into_iter().flat_map(ways).collect()
    }
}

/// Of `polynomials` with these `weights`.
fn sum(weights: &[f64], polynomials: &[[f64; 3]]) -> [f64; 3] {
    [0, 1, 2]
        .map(|part| weights.iter().zip(polynomials).map(|(weight, own)| weight * own[part]).sum())
}
