//! CNMAT's `resonators~`: triples of Hz, linear gain and decay rate, as one flat list or as the
//! text of a Max `coll`, with `index, f gain d;` a line.

use super::rows::{Rows, t60_of_decay};
use crate::import::text::numbers::{is_remark, strict};
use engine::error::{Result, fail};

/// Each line's number and its values, without a `coll`'s index and semicolon.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| !is_remark(line));
    lines.flat_map(|(line, number)| {
        line.split_inclusive(';').map(move |entry| match entry.strip_suffix(';') {
            Some(entry) => (number, entry.split_once(',').map_or(entry, |(_, values)| values)),
            None => (number, entry),
        })
    })
}

/// Numbers parted by spaces. With tabs, commas or semicolons it is a spreadsheet with no headings,
/// whose columns could be anything.
pub fn recognises(text: &str) -> bool {
    let first = text
        .lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with(['#', '/']))
        .unwrap_or_default();
    let is_coll = first.ends_with(';')
        && first
            .split(';')
            .next()
            .is_some_and(|entry| entry.contains(',') && entry.split_whitespace().count() >= 3);
    let values = lines(first).next().map_or("", |(_, values)| values);
    (is_coll || !first.contains(['\t', ',', ';']))
        && values.split_whitespace().take(3).all(|word| strict(word).is_ok())
        && !values.is_empty()
}

pub fn read(text: &str, rows: &mut Rows) -> Result<()> {
    let (mut triple, mut last_line) = (Vec::new(), 1);
    for (line, values) in lines(text) {
        let at_line = |error: engine::error::Error| error.at(format_args!("line {line}"));
        for word in values.split_whitespace() {
            let field = ["frequency", "gain", "decay rate"][triple.len()];
            triple.push(strict(word).map_err(|error| at_line(error.at(field)))?);
            last_line = line;
            if let [hz, gain, decay] = triple[..] {
                let explain = |error| {
                    engine::error::Error::new(format!(
                        "{error}, or if these are not CNMAT triples of Hz, gain and decay rate, add headings"
                    ))
                };
                t60_of_decay(decay)
                    .and_then(|t60| rows.push(hz, t60, &[gain]))
                    .map_err(|error| at_line(explain(error)))?;
                triple.clear();
            }
        }
    }
    if !triple.is_empty() {
        fail!(
            "line {last_line}: the list ends within a triple of Hz, gain and decay rate; complete it, or add headings"
        );
    }
    Ok(())
}
