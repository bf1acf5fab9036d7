//! A box of thin walls, by the Rayleigh–Ritz method. Its two mirror symmetries part the problem into four.
//!
//! Its length, width and height lie along axes 0, 1 and 2. It is touched on a long side.

use super::{
    eigenmode::{Eigenmode, POISSON, SHEAR, bending_hz},
    joined::{JOINT, Stiffness},
    legendre::{self, Surfaces},
};

/// A wall that faces along one axis, at one end of it. One that has a mirror image stands for both.
#[derive(Clone, Copy, PartialEq)]
struct Wall {
    facing: usize,
    end: f64,
}

const SIDE: Wall = Wall { facing: 1, end: 1.0 };
const WALLS: [Wall; 4] = [
    Wall { facing: 0, end: 1.0 },
    SIDE,
    Wall { facing: 2, end: -1.0 },
    Wall { facing: 2, end: 1.0 },
];

/// A wall's motion along one axis, as a product of polynomials. Its degree is 0 along the way that it faces.
#[derive(Clone, Copy)]
struct Trial {
    wall: Wall,
    axis: usize,
    degrees: [usize; 3],
}

struct Problem {
    sides: [f64; 3],
    /// A wall's stiffness in bending, for its mass.
    rigidity: f64,
    /// The polynomials along each axis.
    counts: [usize; 3],
    walls: &'static [Wall],
}

pub fn solve(sides: [f64; 3], thickness: f64, is_shut: bool) -> Vec<Eigenmode> {
    const USUAL_TERMS: f64 = 14.5;
    /// Polynomials need about π terms a wavelength, and a few more at the joints.
    const RADIANS_A_TERM: f64 = 1.85;
    /// A wall cannot bend within a corner, which raises it, until it is so thick that it shears. Both are fitted to
    /// the mesh solver's boxes, and the second is against the height.
    const MOST_STIFFENING: f64 = 0.065;
    const HALFWAY_THICKNESS: f64 = 0.02;
    let usual = libm::cbrt(sides.iter().product());
    let counts = sides.map(|side| (USUAL_TERMS * (side / usual).sqrt()).clamp(6.0, 28.0) as usize);
    let resolved = RADIANS_A_TERM * counts[0] as f64;
    let rigidity = thickness * thickness / (12.0 * (1.0 - POISSON * POISSON));
    let problem = Problem { sides, rigidity, counts, walls: &WALLS[..3 + usize::from(is_shut)] };
    // A long box bends as a beam, far above the longest waves that a wall of its length would have.
    let highest = bending_hz(resolved.max(8.0 / sides[1]), thickness);
    let families = [([0, 0], 1), ([0, 1], 2), ([1, 0], 2), ([1, 1], 1)].into_iter();
    let modes = families.flat_map(|(parities, rigid)| problem.family(parities, rigid, highest));
    let stiffening = 1.0 + MOST_STIFFENING * thickness / (thickness + HALFWAY_THICKNESS * sides[2]);
    modes.map(|mode| Eigenmode { hz: stiffening * mode.hz, ..mode }).collect()
}

impl Problem {
    /// The partials that are even (0) or odd (1) in each mirror. So many of its motions are `rigid`.
    fn family(&self, parities: [usize; 2], rigid: usize, highest: f64) -> Vec<Eigenmode> {
        let trials = self.trials(parities);
        let means = legendre::means(self.counts[0]);
        // The mean over a wall of two trials, each with so many derivatives along each axis.
        let mean = |a: Trial, of_a: [usize; 3], b: Trial, of_b: [usize; 3]| {
            let along = |axis: usize| {
                means[of_a[axis]][of_b[axis]][(a.degrees[axis], b.degrees[axis])]
                    * (2.0 / self.sides[axis]).powi((of_a[axis] + of_b[axis]) as i32)
            };
            along(0) * along(1) * along(2)
        };
        let mut stiffness = Stiffness::new(trials.len(), |a, b| {
            let (a, b) = (trials[a], trials[b]);
            if a.wall == b.wall {
                self.energy(a, b, |of_a, of_b| mean(a, of_a, b, of_b))
            } else {
                0.0
            }
        });
        for (index, &wall) in self.walls.iter().enumerate() {
            for &other in self.walls[..index].iter().filter(|other| other.facing != wall.facing) {
                self.join(&trials, [wall, other], &mut stiffness);
            }
        }
        let modes = stiffness.modes(rigid, highest);
        let is_touched = |(_, trial): &(usize, &Trial)| trial.wall == SIDE && trial.axis == 1;
        let touched = Vec::from_iter(trials.iter().enumerate().filter(is_touched));
        let degrees = touched.iter().map(|(_, own)| [own.degrees[0], own.degrees[2]]).collect();
        let whole: f64 = self.walls.iter().map(|&wall| self.area(wall)).sum();
        let scale = (whole / self.area(SIDE)).sqrt();
        let shapes = Surfaces::new(degrees, modes.len(), |mode, term| {
            scale * modes[mode].1[touched[term].0]
        });
        modes.iter().zip(shapes.each()).map(|(mode, shape)| Eigenmode::new(mode.0, shape)).collect()
    }

    fn area(&self, wall: Wall) -> f64 {
        let copies = if wall.facing == 2 { 1.0 } else { 2.0 };
        copies * self.sides.iter().product::<f64>() / self.sides[wall.facing]
    }

    fn trials(&self, parities: [usize; 2]) -> Vec<Trial> {
        /// A wall hardly stretches, so a few terms follow its motion within its own plane.
        const IN_PLANE: usize = 4;
        let mut trials = Vec::new();
        for (&wall, axis) in self.walls.iter().flat_map(|wall| [0, 1, 2].map(|axis| (wall, axis))) {
            let mut counts = if axis == wall.facing { self.counts } else { [IN_PLANE; 3] };
            counts[wall.facing] = 1;
            for index in 0..counts.iter().product() {
                let [x, y, _] = counts;
                let degrees = [index % x, index / x % y, index / (x * y)];
                let fits = |mirror: usize| {
                    mirror == wall.facing
                        || (degrees[mirror] + usize::from(axis == mirror)) % 2 == parities[mirror]
                };
                trials.extend((fits(0) && fits(1)).then_some(Trial { wall, axis, degrees }));
            }
        }
        trials
    }

    /// Of two trials in one wall. `mean` takes how often each is differentiated along each axis.
    fn energy(&self, a: Trial, b: Trial, mean: impl Fn([usize; 3], [usize; 3]) -> f64) -> f64 {
        let along =
            |axes: &[usize]| [0, 1, 2].map(|axis| axes.iter().filter(|&&own| own == axis).count());
        let term = |of_a: &[usize], of_b: &[usize]| mean(along(of_a), along(of_b));
        let [x, y] = [1, 2].map(|step| (a.wall.facing + step) % 3);
        match [a, b].map(|trial| trial.axis == trial.wall.facing) {
            [true, true] => {
                let curved = term(&[x, x], &[x, x]) + term(&[y, y], &[y, y]);
                let mixed = term(&[x, x], &[y, y]) + term(&[y, y], &[x, x]);
                let twisted = 2.0 * (1.0 - POISSON) * term(&[x, y], &[x, y]);
                self.rigidity * (curved + POISSON * mixed + twisted)
            }
            [false, false] => {
                let alike =
                    if a.axis == b.axis { term(&[x], &[x]) + term(&[y], &[y]) } else { 0.0 };
                POISSON / (1.0 - POISSON * POISSON) * term(&[a.axis], &[b.axis])
                    + SHEAR * (term(&[b.axis], &[a.axis]) + alike)
            }
            _ => 0.0,
        }
    }

    /// Holds two walls together along their edge, and at a right angle.
    fn join(&self, trials: &[Trial], [wall, other]: [Wall; 2], stiffness: &mut Stiffness) {
        let edge = 3 - wall.facing - other.facing;
        let ends = [(wall, other, 1.0), (other, wall, -1.0)].map(|(own, far, sign)| {
            (own, far.facing, sign, legendre::polynomials(self.counts[0], far.end))
        });
        for degree in 0..self.counts[edge] {
            let (mut gaps, mut bend) = ([const { Vec::new() }; 3], Vec::new());
            for (index, trial) in
                trials.iter().enumerate().filter(|own| own.1.degrees[edge] == degree)
            {
                let Some((own, across, sign, at_end)) = ends.iter().find(|end| end.0 == trial.wall)
                else {
                    continue;
                };
                let [value, slope, _] =
                    at_end[trial.degrees[*across]].map(|part| part / self.area(*own).sqrt());
                gaps[trial.axis].push((index, sign * value));
                if trial.axis == own.facing {
                    bend.push((index, slope * 2.0 / self.sides[*across]));
                }
            }
            gaps.iter().for_each(|gap| stiffness.add(JOINT, gap));
            stiffness.add(JOINT * self.rigidity, &bend);
        }
    }
}
