//! JASS `.sy`: labels that end in a colon, each followed by its values. The labels are spelled in
//! several ways, so the values are read by position.

use super::rows::{Rows, t60_of_decay};
use crate::import::text::numbers::strict;
use engine::{
    body::MOST_POINTS,
    error::{Result, fail},
};

pub fn recognises(text: &str) -> bool {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty()).take(12);
    lines
        .filter(|line| {
            line.ends_with(':')
                || line.split_once(':').is_some_and(|(_, value)| strict(value).is_ok())
        })
        .count()
        >= 6
}

struct Values<I> {
    words: I,
}

impl<'a, I: Iterator<Item = (usize, &'a str)>> Values<I> {
    /// The next value, and its line.
    fn next(&mut self, field: &str) -> Result<(usize, f64)> {
        let Some((line, word)) = self.words.next() else {
            fail!(
                "the file ends before all its {field} values; check n_freq and n_points, or export it again"
            );
        };
        Ok((line, strict(word).map_err(|error| error.at(format_args!("line {line}, {field}")))?))
    }

    fn count(&mut self, field: &str, most: usize) -> Result<usize> {
        let (line, count) = self.next(field)?;
        if count.fract() != 0.0 || !(1.0..=most as f64).contains(&count) {
            fail!(
                "line {line}, {field}: {count} is out of range; the limit is a whole number from 1 to {most}"
            );
        }
        Ok(count as usize)
    }

    fn list(&mut self, field: &str, count: usize) -> Result<Vec<(usize, f64)>> {
        (0..count).map(|_| self.next(field)).collect()
    }
}

pub fn read(text: &str, rows: &mut Rows) -> Result<()> {
    const MOST_PARTIALS: usize = 1_000_000;
    let lines =
        text.lines().zip(1..).take_while(|(line, _)| !line.trim().eq_ignore_ascii_case("end"));
    let words = lines.flat_map(|(line, number)| {
        let values = line.rsplit(':').next().unwrap_or_default();
        values.split_whitespace().map(move |word| (number, word))
    });
    let mut values = Values { words };
    let active = values.count("active count", MOST_PARTIALS)?;
    let count = values.count("count", MOST_PARTIALS)?;
    let points = values.count("strike points", MOST_POINTS)?;
    let scales = values.list("multiplier", 3)?;
    let (frequencies, dampings) =
        (values.list("frequency", count)?, values.list("damping", count)?);
    let gains = values.list("amplitude", count * points)?;
    if let Some((line, _)) = values.words.next() {
        fail!(
            "line {line}: there are more values than {count} partials at {points} points need; check n_freq and n_points"
        );
    }
    for (index, ((line, hz), (damping_line, damping))) in
        frequencies.into_iter().zip(dampings).enumerate().take(active)
    {
        let gains: Vec<_> =
            gains.iter().skip(index).step_by(count).map(|gain| gain.1 * scales[2].1).collect();
        let t60 = t60_of_decay(damping * scales[1].1)
            .map_err(|error| error.at(format_args!("line {damping_line}")))?;
        rows.push(hz * scales[0].1, t60, &gains)
            .map_err(|error| error.at(format_args!("line {line}")))?;
    }
    Ok(())
}
