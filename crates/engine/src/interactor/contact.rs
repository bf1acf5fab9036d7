//! Two laws for a contact pressed to some depth.
//!
//! Over a step, the elastic force is the change in stored energy divided by the change in depth
//! (the discrete gradient). Its work is then exactly what the contact stores, at any step size.

use crate::powers::powf;
use libm::{cbrtf, pow};

/// A law that gives the mean force over a step.
pub trait Contact {
    /// The depth would grow by `free` metres if there were no force, and grows by `give` metres
    /// less for each newton. `guess` is a force to start the search from.
    fn force(&self, depth: f64, free: f64, give: f64, step: f64, guess: f64) -> f64;

    /// The depth in metres under a steady `force`.
    fn depth_under(&self, force: f64) -> f64;
}

/// Hunt–Crossley contact, f = k·x^1.5·(1 + μ·ẋ): a Hertz spring that loses more the deeper it is
/// pressed.
#[derive(Debug, Clone, Copy, Default)]
pub struct HuntCrossley {
    /// N/m^1.5.
    pub stiffness: f64,
    /// s/m.
    pub dissipation: f64,
}

impl HuntCrossley {
    /// A contact that gives back about `restitution` of a hit at `speed` m/s.
    pub fn new(stiffness: f32, restitution: f32, speed: f32) -> Self {
        // A close fit to the exact relation, μv·(1 + e) = ln((1 + μv)/(1 − μve)).
        let dissipation =
            (1.0 + 0.5 * cbrtf(restitution)) * (1.0 - restitution) / (restitution * speed);
        Self { stiffness: stiffness.into(), dissipation: dissipation.into() }
    }

    /// Hertz's time in seconds for `mass` kg to hit a rigid body at `speed` m/s and leave.
    pub fn duration(stiffness: f32, mass: f32, speed: f32) -> f32 {
        3.218 * powf(mass / stiffness / speed.sqrt(), 0.4)
    }

    /// The mean force while the depth grows by `growth`, and its slope against that growth.
    #[inline(always)]
    fn mean_force(&self, depth: f64, growth: f64, step: f64) -> (f64, f64) {
        let end = depth + growth;
        let (elastic, slope) = if depth > 0.0 && end > 0.0 {
            let (a, b) = (depth.sqrt(), end.sqrt());
            // (b⁵ − a⁵)/(b² − a²) with b − a divided out, which is exact however small the growth.
            let share = 1.0 / (a + b);
            let sum = depth * depth + end * end + a * b * (depth + end + a * b);
            let slope =
                (3.0 * end * b + 6.0 * end * a + 4.0 * b * depth + 2.0 * depth * a) * share * share;
            (0.4 * sum * share, 0.2 * slope)
        } else if depth > 0.0 || end > 0.0 {
            let (a, b) = (depth.max(0.0).sqrt(), end.max(0.0).sqrt());
            let elastic = 0.4 * (b.powi(5) - a.powi(5)) / growth;
            (elastic, (b.powi(3) - elastic) / growth)
        } else {
            return (0.0, 0.0);
        };
        let loss = self.dissipation / step;
        let factor = 1.0 + loss * growth;
        // A fast rebound would make the loss term pull the bodies together.
        if factor <= 0.0 {
            return (0.0, 0.0);
        }
        (self.stiffness * elastic * factor, self.stiffness * (slope * factor + elastic * loss))
    }
}

impl Contact for HuntCrossley {
    #[inline(always)]
    fn force(&self, depth: f64, free: f64, give: f64, step: f64, guess: f64) -> f64 {
        if depth <= 0.0 && depth + free <= 0.0 {
            return 0.0;
        }
        // The mean force is convex in the growth, so Newton's method converges from anywhere.
        let mut force = guess;
        for _ in 0..40 {
            let (mean, slope) = self.mean_force(depth, free - give * force, step);
            let change = (mean - force) / (1.0 + give * slope);
            force += change;
            // The error left is about the square of this.
            if change.abs() <= 1e-2 * force {
                break;
            }
        }
        force.max(0.0)
    }

    fn depth_under(&self, force: f64) -> f64 {
        pow(force / self.stiffness, 2.0 / 3.0)
    }
}

/// Rath's linear contact, f = k·x + r·ẋ, which needs no search.
#[derive(Debug, Clone, Copy, Default)]
pub struct Linear {
    /// N/m.
    pub stiffness: f64,
    /// N·s/m.
    pub resistance: f64,
}

impl Contact for Linear {
    fn force(&self, depth: f64, free: f64, give: f64, step: f64, _guess: f64) -> f64 {
        let half = 0.5 * self.stiffness;
        let reach = depth + free;
        if depth <= 0.0 {
            if reach <= 0.0 {
                return 0.0;
            }
            // Arriving: f·growth = k·end²/2, with growth = free − give·f and end = reach − give·f.
            let middle = free + 2.0 * half * give * reach;
            let root = (free * free - 4.0 * half * give * reach * depth).sqrt();
            return 2.0 * half * reach * reach / (middle + root);
        }
        let drag = half + self.resistance / step;
        let force = (self.stiffness * depth + drag * free) / (1.0 + drag * give);
        if reach - give * force.max(0.0) >= 0.0 {
            return force.max(0.0);
        }
        // Leaving: the spring gives back no more than it holds, f·growth = −k·depth²/2.
        let stored = half * depth * depth;
        (2.0 * stored / ((free * free + 4.0 * give * stored).sqrt() - free)).min(force).max(0.0)
    }

    fn depth_under(&self, force: f64) -> f64 {
        force / self.stiffness
    }
}
