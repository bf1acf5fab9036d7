//! From a damped sinusoid to a row of a table, and from rows back to sound.

use engine::{
    amplitude::from_decibels,
    body::{Row, T60_DECAY},
};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// The row that dies at `decay` nepers a second from a `start` with an amplitude and a phase.
pub fn row(hz: f64, decay: f64, start: Complex64) -> Option<Row> {
    let row = Row::new(hz as f32, T60_DECAY / decay as f32, 20.0 * start.norm().log10() as f32);
    row.with_phase(start.arg().to_degrees() as f32).checked().ok()
}

/// Adds the sound of some rows to `samples`, `times` over.
pub fn add(rows: &[Row], times: f64, rate: f32, samples: &mut [f32]) {
    for row in rows {
        let pole = Complex64::new((-T60_DECAY / row.t60).into(), TAU * f64::from(row.hz));
        let pole = (pole / f64::from(rate)).exp();
        let phase = row.phase.unwrap_or(0.0).to_radians().into();
        let mut state = times * Complex64::from_polar(from_decibels(row.gain_db).into(), phase);
        for sample in samples.iter_mut().take((1.5 * row.t60 * rate) as usize) {
            *sample += state.re as f32;
            state *= pole;
        }
    }
}
