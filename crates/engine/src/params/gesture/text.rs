//! Gestures as they are typed.

use super::{Figure, Gesture, lane::check_count};
use crate::params::Curve;
use crate::{
    error::{Result, fail, quoted},
    params::{Control, curve::seconds, parse_quantity},
};

const EXAMPLE: &str = "speed=0:0,0.3:1,1:0";

#[doc(hidden)]
impl Control {
    /// A value of its curve in a gesture. An offset may have the control's unit.
    pub fn parse_relative(self, text: &str) -> Result<f32> {
        let number = parse_quantity(text, &[("%", 0.01), ("x", 1.0), ("×", 1.0)]);
        let is_named = matches!(self, Self::Material | Self::Striker);
        let value = if self.is_scaled() || is_named { number } else { self.read(text) };
        match value.filter(|value| self.reach().contains(value)) {
            Some(value) => Ok(value),
            None => {
                fail!("a gesture's {} cannot be {}; {}", self.id(), quoted(text), self.relation())
            }
        }
    }
}

impl Gesture {
    /// Takes `ID=SECONDS:VALUE[:BEND],...`, `ID=FIGURE`, `ID=none`, `repeat=FROM:TO`, `repeat=none`,
    /// `rhythm=none`, a
    /// figure for Speed, or `none`.
    pub fn set(&mut self, text: &str) -> Result<()> {
        let (id, rest) = match text.split_once('=') {
            Some(parts) => parts,
            None if is_none(text) => {
                *self = Self::default();
                return Ok(());
            }
            None if figure(text).is_some() => (Control::Speed.id(), text),
            None => {
                let figures = <Figure as strum::VariantNames>::VARIANTS.join(", ");
                fail!(
                    "{} is no curve, file or shape; write it like {EXAMPLE}, or name one of {figures}",
                    quoted(text)
                )
            }
        };
        if Self::sets_repeat(text) {
            return match rest.split_once(':') {
                Some((from, to)) => self.set_repeat(Some([seconds(from)?, seconds(to)?])),
                None if is_none(rest) => self.set_repeat(None),
                None => {
                    fail!("the repeat {} is not FROM:TO; write it like repeat=0.3:1", quoted(rest))
                }
            };
        }
        if id.trim().eq_ignore_ascii_case("rhythm") && is_none(rest) {
            self.set_rhythm(None);
            return Ok(());
        }
        let control: Control = id.parse()?;
        control.check_gestured()?;
        match figure(rest) {
            Some(figure) => self.set_figure(control, figure),
            None if is_none(rest) => self.remove_lane(control),
            None => self.set_lane(lane(control, rest)?),
        }
        self.check_limit()
    }

    pub fn sets_repeat(text: &str) -> bool {
        text.split_once('=').is_some_and(|(id, _)| id.trim().eq_ignore_ascii_case("repeat"))
    }

    /// Whether [`set`](Self::set) takes this `text` as a word of its own, and not as a file's name.
    pub fn knows_word(text: &str) -> bool {
        let word = text.split_once('=').map_or(text, |parts| parts.1);
        Self::sets_repeat(text) || is_none(word) || figure(word).is_some()
    }
}

fn lane(control: Control, list: &str) -> Result<Curve> {
    check_count(list.trim_end_matches([',', ' ']).split(',').count())?;
    Curve::relative(
        control,
        Curve::parse(control, list, Control::parse_relative, EXAMPLE)?.points().into(),
    )
}

fn is_none(text: &str) -> bool {
    text.trim().eq_ignore_ascii_case("none")
}

fn figure(text: &str) -> Option<Figure> {
    let name = text.trim().to_lowercase().replace([' ', '_'], "-");
    name.parse().ok()
}
