//! Turns a table's rows into partials.

use super::{Partial, Row, Scaling, Stations, T60_DECAY, dense::WANDER, survey::Survey};
use crate::{amplitude::from_decibels, random::Random};
use libm::{cosf, exp2f, log2f, logf, sinf};
use std::f32::consts::{PI, TAU};

/// The table holds at the `scaling`'s anchor. If it was made from a `shape`, its points are mode shapes, which have a mean square of 1, and its gains
/// are the shape's own. Any other's are held relative to the loudest, so that their unit does not
/// matter. Gives the gain that a level of 1 stands for as well.
///
/// The partials of the bands of `noise` follow the rows', at `dense` times their level.
pub fn survey(
    rows: &[Row],
    noise: &[Row],
    dense: f32,
    scaling: &Scaling,
    shape: bool,
    averaged: bool,
) -> (Survey, f32) {
    let (law, position) = (scaling.material(scaling.anchor.material).loss, scaling.anchor.position);
    let brief = |row: &Row| row.phase.is_some() && row.t60 < 0.01;
    let lasts = !rows.iter().all(brief);
    let is_fleeting = |row: &Row| lasts && brief(row);
    let gains = rows.iter().filter(|row| !is_fleeting(row)).map(|row| row.gain_db);
    let reference = if shape { 0.0 } else { gains.fold(f32::MIN, f32::max) };
    let spread = |row: &Row| match row.points.len() {
        count @ 2.. if shape => {
            (row.points.iter().map(|x| x * x).sum::<f32>() / count as f32).sqrt().max(0.01)
        }
        _ => 1.0,
    };
    let spreads: Vec<_> = rows.iter().map(spread).collect();
    let partial = |(row, spread): (&Row, &f32)| {
        let level = spread * row.sign() * from_decibels(row.gain_db - reference);
        // Its place in the image must not jump about while its frequency is dragged.
        let pan = sinf(13.0 * logf(row.hz));
        Partial {
            loss: T60_DECAY / row.t60 / law.decay(row.hz),
            muted: row.muted,
            phase: row.phase,
            fleeting: is_fleeting(row),
            ..Partial::new(row.hz, level, pan)
        }
    };
    let mut partials: Vec<_> = rows.iter().zip(&spreads).map(partial).collect();
    // Three wandering partials share each third of an octave.
    let mut random = Random::keyed(noise.len() as u64);
    for (band, ninths) in
        noise.iter().flat_map(|band| [-1.0, 0.0, 1.0].map(|ninths| (band, ninths)))
    {
        let row =
            Row { hz: band.hz * exp2f((ninths + 0.3 * random.signed()) / 9.0), ..band.clone() };
        partials.push(Partial { wander: WANDER, ..partial((&row, &(dense / 3f32.sqrt()))) });
    }
    partials[rows.len()..].sort_by(|a, b| a.hz.total_cmp(&b.hz));
    let stations = match rows[0].points.len() {
        0 | 1 if averaged => uneven_stations(&partials, position),
        0 | 1 => invented_stations(partials.len(), position),
        count => Stations::new(count, partials.len(), |index, place| {
            rows.get(index).map_or(1.0, |row| {
                row.points[(place * (count - 1) as f32).round() as usize] / spreads[index]
            })
        }),
    };
    (Survey { partials, stations, lap: None }, reference)
}

/// A table of one strike point says nothing of the others. Its partials are given mode shapes
/// that are all 1 there, and that grow shorter up the table as real ones do.
fn invented_stations(rows: usize, position: f32) -> Stations {
    let mut random = Random::keyed(0);
    let half_waves: Vec<_> = (0..rows)
        .map(|index| (1.0 + index as f32).sqrt().min(3.5) * random.between(0.7, 1.3))
        .collect();
    let waves = Stations::new(Stations::FINE, rows, |index, place| {
        cosf(PI * half_waves[index] * (place - position))
    });
    let anchor = waves.at(position);
    Stations::new(Stations::FINE, rows, |index, place| {
        waves.at(place).weight(index) / anchor.weight(index)
    })
}

/// An averaged table is a mean over the places that were touched. Each of its partials is
/// 1 at `position`, and swells and fades in its own way from there, so every place has its own colour.
fn uneven_stations(partials: &[Partial], position: f32) -> Stations {
    const HALF_WAVES: [f32; 2] = [2.0, 9.0];
    const DEPTH: f32 = 0.55;
    /// Partials that lie this close together are heard as one, and so move as one.
    const GROUPS_AN_OCTAVE: f32 = 5.0;
    let wave = |partial: &Partial| {
        let mut random = Random::keyed((GROUPS_AN_OCTAVE * log2f(partial.hz)) as u64);
        (random.within(HALF_WAVES), TAU * random.unit())
    };
    let waves: Vec<_> = partials.iter().map(wave).collect();
    let swell = Stations::new(Stations::FINE, partials.len(), |index, place| {
        let (half_waves, phase) = waves[index];
        1.0 + DEPTH * (sinf(PI * half_waves * (place - position) + phase) - sinf(phase))
    });
    let anchor = swell.at(position);
    Stations::new(Stations::FINE, partials.len(), |index, place| {
        swell.at(place).weight(index) / anchor.weight(index)
    })
}
