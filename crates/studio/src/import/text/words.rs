//! The words of a heading.

use engine::error::{Result, fail, quoted};

/// The words of a heading in lower case, whether it is `Gain (dB)`, `gain_db` or `gainDb`.
pub fn words(heading: &str) -> Vec<String> {
    const JOINED: [&str; 8] =
        ["frequency", "freq", "rt60", "t60", "gain", "decay", "amplitude", "level"];
    let mut words = Vec::new();
    for word in
        heading.to_lowercase().split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
    {
        match JOINED.iter().find_map(|start| Some((start, word.strip_prefix(start)?))) {
            // A plural's "s" is no unit.
            Some((start, "s")) if !start.ends_with('0') => words.push(start.to_string()),
            Some((start, rest)) => {
                words.extend([start.to_string(), rest.trim_end_matches(char::is_numeric).into()])
            }
            None => words.push(word.into()),
        }
    }
    // A program that parts words at their capitals makes "d B" of "dB", and "k Hz" of "kHz".
    words.dedup_by(|second, first| {
        let is_one = matches!((first.as_str(), second.as_str()), ("d", "b") | ("k", "hz"));
        if is_one {
            first.push_str(second);
        }
        is_one
    });
    words
}

/// Refuses a heading that has a unit in brackets which cannot be read, since the column would be taken to have none.
pub fn check_unit(heading: &str) -> Result<()> {
    /// Anything longer is a remark.
    const LONGEST: usize = 4;
    const SYMBOLS: &str = "µμ°⁻¹²·τζηξωδ";
    let brackets =
        heading.split(['(', '[']).skip(1).filter_map(|rest| rest.split([')', ']']).next());
    let is_foreign = |c: char| !c.is_ascii() && !SYMBOLS.contains(c);
    for unit in brackets.flat_map(|inside| inside.split('/')) {
        if unit.chars().count() <= LONGEST && unit.contains(is_foreign) {
            fail!(
                "the unit of {} cannot be read; write it in plain letters, like ms or mm",
                quoted(heading)
            );
        }
    }
    Ok(())
}
