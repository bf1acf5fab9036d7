//! What changes from one file of a batch to the next.

use super::Take;
use engine::{
    error::{Error, Result, fail, quoted},
    params::{Control, parse_number},
    random::{Random, mix},
};
use serde::{Deserialize, Serialize};
use std::str::FromStr;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(into = "&str", try_from = "String")]
pub enum Target {
    Control(Control),
    Velocity,
    Note,
}

impl From<Target> for &str {
    fn from(target: Target) -> Self {
        target.id()
    }
}

impl TryFrom<String> for Target {
    type Error = Error;

    fn try_from(id: String) -> Result<Self> {
        Self::named(&id)
    }
}

impl Target {
    pub fn id(self) -> &'static str {
        match self {
            Self::Control(control) => control.id(),
            Self::Velocity => "velocity",
            Self::Note => "note",
        }
    }

    pub fn control(self) -> Option<Control> {
        if let Self::Control(control) = self { Some(control) } else { None }
    }

    pub(crate) fn parse(self, text: &str) -> Result<f32> {
        let least = if self == Self::Velocity { 1.0 } else { 0.0 };
        match (self, parse_number(text)) {
            (Self::Control(control), _) => control.parse(text),
            (_, Some(number)) if (least..=127.0).contains(&number) && number.fract() == 0.0 => {
                Ok(number as f32)
            }
            _ => fail!("{} cannot be {}; it takes {least} to 127", self.id(), quoted(text)),
        }
    }

    pub(super) fn set(self, take: &mut Take, value: f32) {
        match self {
            Self::Control(control) => take.preset.values.set(control, value),
            Self::Velocity => take.recipe.velocity = value.round() as u8,
            Self::Note => take.recipe.note = value.round() as u8,
        }
    }

    /// Refuses it if changing it would do nothing to this take.
    pub(super) fn check(self, Take { preset, recipe }: &Take) -> Result<()> {
        match self {
            Self::Control(Control::Mode) if !preset.kit.is_empty() => {
                fail!("a kit has no mode of its own; go through its notes")
            }
            Self::Control(own) if recipe.curves.iter().any(|curve| curve.control() == own) => {
                fail!("{} follows a curve, and cannot vary too; leave out one of them", own.id())
            }
            Self::Control(own) if own.is_of_input() && recipe.input.is_none() => {
                fail!("{} acts on a recording; give one with --input", own.id())
            }
            Self::Velocity | Self::Note if recipe.input.is_some() => {
                fail!("the input sets the {}; leave out one of them", self.id())
            }
            Self::Velocity | Self::Note if recipe.midi.is_some() => {
                fail!("the MIDI file sets the {}; leave out one of them", self.id())
            }
            _ => Ok(()),
        }
    }

    /// A value as part of a file's name.
    pub(super) fn label(self, value: f32) -> String {
        match self {
            Self::Control(control) if control.is_choice() => control.format(value).to_lowercase(),
            _ => format!("{}-{value}", self.id().replace('_', "-")),
        }
    }

    /// The target before `=`, and the text after it.
    fn split<'a>(text: &'a str, example: &str) -> Result<(Self, &'a str)> {
        let Some((id, rest)) = text.split_once('=') else {
            fail!("{} has no values; write it like {example}", quoted(text))
        };
        Ok((Self::named(id)?, rest))
    }

    fn named(id: &str) -> Result<Self> {
        let own = [Self::Velocity, Self::Note]
            .into_iter()
            .find(|own| own.id().eq_ignore_ascii_case(id.trim()));
        own.map_or_else(|| id.parse().map(Self::Control), Ok)
    }
}

/// A range from which each take draws its own value.
#[derive(Debug, Clone)]
pub struct Spread {
    pub target: Target,
    ends: [f32; 2],
}

impl Spread {
    /// The draw is even along the knob, and depends on nothing but the seed and the take.
    pub(super) fn apply(&self, take: &mut Take, seed: f32) {
        let own = self.target.id().bytes().fold(seed as u64, |key, byte| mix(key, byte.into()));
        let (share, [low, high]) =
            (Random::keyed(mix(own, take.preset.take.into())).unit(), self.ends);
        let value = match self.target {
            Target::Control(control) if !control.is_stepped() => {
                let [low, high] = self.ends.map(|end| control.travel(end));
                control.at_travel(low + share * (high - low))
            }
            _ => (low + share * (high - low + 1.0)).floor().min(high),
        };
        self.target.set(take, value);
    }
}

/// `ID=LOW:HIGH`
impl FromStr for Spread {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        const EXAMPLE: &str = "size=20cm:40cm";
        let (target, range) = Target::split(text, EXAMPLE)?;
        let Some((low, high)) = range.split_once(':').or(range.split_once("..")) else {
            fail!("{} is not LOW:HIGH; write it like {EXAMPLE}", quoted(range))
        };
        let (low, high) = (target.parse(low)?, target.parse(high)?);
        Ok(Self { target, ends: [low.min(high), low.max(high)] })
    }
}

/// Values that each get a whole set of takes.
#[derive(Debug, Clone)]
pub struct Steps {
    pub target: Target,
    pub values: Vec<f32>,
}

/// `ID=VALUE,VALUE,...`
impl FromStr for Steps {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (target, list) = Target::split(text, "velocity=40,80,127")?;
        let values = list.trim_end_matches([',', ' ']).split(',').map(|value| target.parse(value));
        let mut values: Vec<_> = values.collect::<Result<_>>()?;
        values.sort_by(f32::total_cmp);
        values.dedup();
        Ok(Self { target, values })
    }
}
