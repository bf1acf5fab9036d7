//! The first moments of a strike.
//!
//! A real strike builds up, and partials that all start at once would make a tick in its place. A few
//! that die within milliseconds are fitted to the difference.

use super::rows::{add, row};
use engine::body::Row;
use num_complex::Complex64;
use std::f64::consts::TAU;

const MOST_ROWS: usize = 8;

/// Nepers a second.
const DECAYS: [f64; 4] = [800.0, 2000.0, 5000.0, 12_000.0];

/// Gives the rows of the attack, and takes them out of `left`: the strike less its partials.
pub fn take(left: &mut [f32], rate: f32) -> Vec<Row> {
    let top = (0.45 * f64::from(rate)).min(20_000.0);
    let poles = DECAYS.into_iter().flat_map(|decay| {
        let step = 0.5 * decay / TAU;
        (2..(top / step) as u32)
            .map(move |index| Complex64::new(-decay, TAU * step * f64::from(index)))
    });
    let mut take_strongest = |_| {
        let fits = poles.clone().map(|pole| (pole, project(left, (pole / f64::from(rate)).exp())));
        let (pole, (_, start)) = fits.max_by(|a, b| a.1.0.total_cmp(&b.1.0))?;
        // One this far below the strike's peak of 1 is not heard.
        let found = row(pole.im / TAU, -pole.re, start).filter(|row| row.gain_db > -30.0)?;
        add(std::slice::from_ref(&found), -1.0, rate, left);
        Some(found)
    };
    (0..MOST_ROWS).map_while(&mut take_strongest).collect()
}

/// The energy that a decay by `z` a sample explains, and its start, by least squares.
fn project(samples: &[f32], z: Complex64) -> (f64, Complex64) {
    let (mut sum, mut squares, mut norm) = (Complex64::ZERO, Complex64::ZERO, 0.0);
    let atom = std::iter::successors(Some(Complex64::ONE), |atom| Some(atom * z));
    for (atom, &sample) in atom.take_while(|atom| atom.norm_sqr() > 1e-5).zip(samples) {
        sum += atom.conj() * f64::from(sample);
        squares += (atom * atom).conj();
        norm += atom.norm_sqr();
    }
    let start = 2.0 * (norm * sum - squares * sum.conj()) / (norm * norm - squares.norm_sqr());
    ((start * sum.conj()).re, start)
}
