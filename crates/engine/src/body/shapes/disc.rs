//! Thin round plates. The radial shape is Jₙ(kr) + c·Iₙ(kr), and the rim's two conditions give
//! k and c.

use super::{
    bessel,
    eigenmode::{Eigenmode, POISSON, WANTED, around, bending_hz, from_centre, roots},
};
use std::sync::LazyLock;

/// What must vanish at the rim, for a Bessel function's value and slope there. `sign` is that of
/// its Laplacian: −1 for J and 1 for I.
type Rim = fn(n: f64, k: f64, function: [f64; 2], sign: f64) -> [f64; 2];

/// A partial's waves around the disc, its k and its c. They are the same at any thickness.
type Wave = (usize, f64, f64);

pub fn free(thickness: f64) -> Vec<Eigenmode> {
    static WAVES: LazyLock<Vec<Wave>> = LazyLock::new(|| {
        waves(|n, k, [value, slope], sign| {
            let moment = sign * k * k * value - (1.0 - POISSON) * (k * slope - n * n * value);
            let shear = sign * k.powi(3) * slope - (1.0 - POISSON) * n * n * (k * slope - value);
            [moment, shear]
        })
    });
    disc(thickness, &WAVES)
}

pub fn clamped(thickness: f64) -> Vec<Eigenmode> {
    static WAVES: LazyLock<Vec<Wave>> = LazyLock::new(|| waves(|_, _, function, _| function));
    disc(thickness, &WAVES)
}

fn disc(thickness: f64, waves: &[Wave]) -> Vec<Eigenmode> {
    let twins = |&(n, k, c): &Wave| {
        let profile = move |r: f64| libm::jn(n as i32, k * r) + c * bessel::i(n, k * r)[0];
        around(bending_hz(2.0 * k, thickness), n, profile, |r| r, from_centre)
    };
    waves.iter().flat_map(twins).collect()
}

fn waves(rim: Rim) -> Vec<Wave> {
    let top = 2.0 * (WANTED as f64).sqrt() + 2.0;
    let mut waves = Vec::new();
    for n in 0..top as usize {
        let at_rim =
            |k| (rim(n as f64, k, bessel::j(n, k), -1.0), rim(n as f64, k, bessel::i(n, k), 1.0));
        let determinant = |k| {
            let (j, i) = at_rim(k);
            j[0] * i[1] - j[1] * i[0]
        };
        // A wave along a free rim is a little slower than one inside, so k can be below n.
        for k in roots(determinant, (0.8 * n as f64).max(1.0), top) {
            let (j, i) = at_rim(k);
            waves.push((n, k, -j[0] / i[0]));
        }
    }
    waves
}
