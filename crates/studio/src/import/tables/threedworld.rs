//! ThreeDWorld's JSON: parallel arrays `cf` in Hz, `op` in dB and `rt` as T60 in seconds.

use super::rows::Rows;
use crate::import::text::numbers::strict;
use engine::{
    amplitude::from_decibels_f64,
    error::{Error, Result, fail},
};
use files::line_at;
use serde_json::Value;

pub fn recognises(text: &str) -> bool {
    // SuperCollider's functions are in braces too.
    text.trim_start()
        .strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with(['"', '\'', '}']))
        || (text.contains("\"cf\"") && text.contains('['))
}

pub fn read(text: &str, rows: &mut Rows) -> Result<()> {
    let root: Value = serde_json::from_str(text)
        .map_err(|error| Error::new(format!("{error}; correct the JSON there")))?;
    let place = |key: &str| {
        format!("line {}, \"{key}\"", line_at(text, text.find(&format!("\"{key}\"")).unwrap_or(0)))
    };
    let list = |key: &str| {
        let Some(items) = root[key].as_array() else {
            fail!(
                "there is no list \"{key}\"; ThreeDWorld JSON needs cf in Hz, op in dB and rt in seconds"
            );
        };
        let number = |(index, item): (usize, &Value)| {
            let number = item
                .as_f64()
                .map_or_else(|| strict(item.as_str().unwrap_or(&item.to_string())), Ok);
            number.map_err(|error| error.at(format_args!("{}, item {}", place(key), index + 1)))
        };
        items.iter().enumerate().map(number).collect::<Result<Vec<_>>>()
    };
    let (frequencies, gains, times) = (list("cf")?, list("op")?, list("rt")?);
    for (key, length) in [("op", gains.len()), ("rt", times.len())] {
        if length != frequencies.len() {
            fail!(
                "{}: it has {length} values and \"cf\" has {}; give each partial one of each",
                place(key),
                frequencies.len()
            );
        }
    }
    for (index, hz) in frequencies.into_iter().enumerate() {
        let pushed = rows.push(hz, times[index], &[from_decibels_f64(gains[index])]);
        pushed.map_err(|error| error.at(format_args!("{}, partial {}", place("cf"), index + 1)))?;
    }
    Ok(())
}
