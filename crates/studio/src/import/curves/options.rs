//! What the user can say about a file, where the file itself does not.

use super::units::{Length, Speed, tokens};
use engine::{
    error::{Result, fail, quoted},
    params::{Control, parse_number},
};

#[derive(Debug, Clone, Default)]
pub struct Options {
    pub fps: Option<f64>,
    /// Metres to a unit of position.
    pub scale: Option<f64>,
    /// Which thing to follow, in a file that holds several.
    pub pick: Option<String>,
    /// Whether it is read for a gesture, whose values are relative to the knobs.
    pub relative: bool,
}

impl Options {
    /// A control's value, and whether it is relative to the knob. For a gesture it is, unless it is
    /// a mass or a length with a unit.
    pub fn value(&self, control: Control, text: &str) -> Result<(f32, bool)> {
        let is_measured =
            control.is_scaled() && parse_number(text).is_none() && !text.ends_with('%');
        if self.relative && !is_measured {
            control.parse_relative(text).map(|value| (value, true))
        } else {
            control.parse(text).map(|value| (value, false))
        }
    }

    /// The metres in a unit of position, and how to say so.
    pub fn metres(&self, unit: Length) -> Result<(f64, String)> {
        match (self.scale, unit.metres) {
            (Some(scale), _) => Ok((scale, format!("at {scale} m a unit"))),
            (None, Some(metres)) => Ok((metres, format!("in {}", unit.name))),
            (None, None) => {
                fail!(
                    "its positions are in {}; give the metres to one, like --scale 0.002",
                    unit.name
                )
            }
        }
    }

    /// The m/s in a unit of speed. Scale sizes a pixel, and leaves a real unit alone.
    pub fn metres_a_second(&self, unit: Speed, fps: Result<f64>) -> Result<f64> {
        let metres =
            unit.length.metres.map_or_else(|| self.metres(unit.length).map(|size| size.0), Ok)?;
        Ok(metres / unit.seconds.map_or_else(|| fps.map(f64::recip), Ok)?)
    }

    /// The place among `names` of the one to follow. `what` says what they are, like `things`.
    pub fn choose(&self, names: &[String], what: &str) -> Result<usize> {
        let Some(pick) = self.pick.as_ref().filter(|_| names.len() > 1) else {
            if names.len() > 1 {
                fail!(
                    "it holds {} {what}: {}; choose one, like --pick {}",
                    names.len(),
                    listed(names),
                    quoted(&names[0])
                );
            }
            return Ok(0);
        };
        let wanted = tokens(pick);
        let those = |matches: &dyn Fn(Vec<String>) -> bool| -> Vec<usize> {
            (0..names.len()).filter(|&index| matches(tokens(&names[index]))).collect()
        };
        let same = names.iter().position(|name| name == pick.trim());
        let alike = those(&|name| name == wanted);
        let within = those(&|name| wanted.iter().all(|token| name.contains(token)));
        match (same, &alike[..], &within[..]) {
            (Some(index), ..) | (_, &[index], _) | (_, _, &[index]) => Ok(index),
            _ => fail!(
                "--pick {} does not name one of its {what}; they are {}",
                quoted(pick),
                listed(names)
            ),
        }
    }
}

fn listed(names: &[String]) -> String {
    const MOST: usize = 12;
    let shown: Vec<_> = names.iter().take(MOST).map(|name| quoted(name)).collect();
    match names.len().saturating_sub(MOST) {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// Numbers the names that are empty or the same, so that each can be picked.
pub fn made_distinct(names: Vec<String>) -> Vec<String> {
    let mut counts = std::collections::HashMap::<String, [usize; 2]>::new();
    names.iter().for_each(|name| counts.entry(name.clone()).or_default()[0] += 1);
    let several = names.len() > 1;
    let number = |name: String| {
        let [all, so_far] = counts.entry(name.clone()).or_default();
        *so_far += 1;
        match (name.is_empty() && several, *all) {
            (true, _) => format!("point {so_far}"),
            (false, 1) => name,
            (false, _) => format!("{name} {so_far}"),
        }
    };
    names.into_iter().map(number).collect()
}
