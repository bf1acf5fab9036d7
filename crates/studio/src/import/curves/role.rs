//! What a heading says that its column holds.

use super::units::{self, Length, Speed, is_any, tokens};
use crate::import::text::sheet::Heading;
use engine::params::Control;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    /// With the size of its unit in seconds, if it names one.
    Time(Option<f64>),
    Timecode,
    Frame,
    /// A coordinate of a position: 0, 1 or 2 for x, y or z.
    Axis(usize),
    /// A quaternion's fourth part, which shows that the three beside it are no position.
    W,
    /// A velocity along an axis, or else its size.
    Velocity(Option<usize>),
    /// How sure the tracker is, from 0 to 1.
    Likelihood,
    Control(Control),
    /// Which thing a row is about.
    Thing,
    /// Perhaps that, or perhaps a remark or a row's number.
    Label,
    Word,
    Nothing,
}

const POSITION: &str = "pos position positions loc location translate translation trans coord \
    coords coordinate coordinates world global transform pose";
const VELOCITY: &str = "v vel velocity speed twist";
const NO_POSITION: &str = "rot rotation rotate orientation orient ori quat quaternion q euler angle \
    angular ang omega deg degrees rad radians acc accel acceleration gyro gyroscope mag magnetic \
    gravity scale size extent percent force torque momentum normal dir direction forward delta \
    error err std sigma variance covariance residual quality";

/// Words that name a quantity or its unit, and so are no part of a thing's name.
pub fn is_quantity(token: &str) -> bool {
    [POSITION, VELOCITY, NO_POSITION].iter().any(|words| is_any(token, words))
}

/// A heading's tokens, with an axis parted from whatever it is joined to, as in `posx` and `vy`.
fn parted(text: &str) -> Vec<String> {
    let is_stem =
        |stem: &str| is_quantity(stem) || is_any(stem, "a r w d c center centre centroid");
    let part = |token: String| {
        let before =
            token.strip_suffix(['x', 'y', 'z', 'w']).filter(|stem| is_stem(stem) || *stem == "t");
        let after =
            token.strip_prefix(['x', 'y', 'z']).filter(|stem| stem.len() > 1 && is_stem(stem));
        match (before, after) {
            (Some("t"), _) => vec!["translate".into(), token[1..].into()],
            (Some(stem), _) => vec![stem.into(), token[stem.len()..].into()],
            (_, Some(stem)) => vec![stem.into(), token[..1].into()],
            _ => vec![token],
        }
    };
    match &tokens(text)[..] {
        // Alone, px is no unit.
        [only] if is_any(only, "px py pz") => vec!["p".into(), only[1..].into()],
        tokens => tokens.iter().cloned().flat_map(part).collect(),
    }
}

fn axis(token: &str) -> Option<usize> {
    ["x", "y", "z", "w"].iter().position(|axis| *axis == token)
}

/// The name of the thing that a heading is about, like `nose` in `nose_x (px)`. It may be empty.
pub fn thing_in(heading: &str) -> String {
    let mut tokens = parted(heading);
    if let Some((at, _)) =
        Speed::among(&tokens).filter(|_| tokens.iter().any(|token| is_any(token, VELOCITY)))
    {
        tokens.truncate(at);
    } else if let Some((at, _)) = Length::among(&tokens) {
        tokens.remove(at);
    }
    if let Some(at) = tokens.iter().rposition(|token| axis(token).is_some()) {
        tokens.remove(at);
    }
    tokens.retain(|token| !is_quantity(token) && !is_any(token, "in likelihood confidence"));
    tokens.join(" ")
}

impl Role {
    pub fn is_time(self) -> bool {
        matches!(self, Self::Time(_) | Self::Timecode | Self::Frame)
    }

    fn of_vector(tokens: &[String], axis: usize) -> Self {
        let has = |words: &str| tokens.iter().any(|token| is_any(token, words));
        match axis {
            _ if has(NO_POSITION) => Self::Word,
            3 => Self::W,
            // An acceleration's unit ends in 2.
            _ if Speed::among(tokens).is_some()
                && tokens.last().is_some_and(|last| last == "2") =>
            {
                Self::Word
            }
            _ if has(VELOCITY) || Speed::among(tokens).is_some() => Self::Velocity(Some(axis)),
            _ => Self::Axis(axis),
        }
    }

    fn of_clock(tokens: &[String]) -> Option<Self> {
        let has = |words: &str| tokens.iter().any(|token| is_any(token, words));
        let last_of = |words: &str| tokens.iter().rposition(|token| is_any(token, words));
        let unit = tokens.iter().rev().find_map(|token| units::seconds(token));
        let time = last_of("time t timestamp stamp datetime elapsed zeit temps tiempo tempo");
        if has("delta dt rate exposure interval per") || has(VELOCITY) {
            None
        } else if has("timecode tc smpte") || tokens == ["time", "code"] {
            Some(Self::Timecode)
        } else if last_of("frame frames") > time.filter(|_| !has("sub")) {
            (!has("sub")).then_some(Self::Frame)
        } else {
            let is_unit_alone = has("ms msec milliseconds seconds sec secs");
            (time.is_some() || is_unit_alone).then_some(Self::Time(unit))
        }
    }
}

impl Heading for Role {
    fn of(text: &str) -> Self {
        let tokens = parted(text);
        let has = |words: &str| tokens.iter().any(|token| is_any(token, words));
        let joined = format!("{}_", tokens.join("_"));
        let named = |control: &&Control| {
            joined.strip_prefix(control.id()).is_some_and(|rest| rest.starts_with('_'))
        };
        let control = Control::ALL.iter().filter(named).max_by_key(|control| control.id().len());
        let clock = Self::of_clock(&tokens);
        let axis = tokens.iter().rev().find_map(|token| axis(token));
        match (control, axis, clock) {
            (Some(&control @ (Control::PressX | Control::PressY)), ..) => Self::Control(control),
            (_, Some(axis), _) => Self::of_vector(&tokens, axis),
            (Some(Control::Position), _, Some(clock)) if has("t") => clock,
            (Some(&control), ..) => Self::Control(control),
            (_, _, Some(clock)) => clock,
            _ if has("likelihood confidence") => Self::Likelihood,
            _ if has(VELOCITY) && !has(NO_POSITION) => Self::Velocity(None),
            _ if tokens.len() > 2 => Self::Word,
            _ if is_thing(&tokens) => Self::Thing,
            _ if has("id name label tag") => Self::Label,
            _ if text.starts_with(char::is_alphabetic) => Self::Word,
            _ => Self::Nothing,
        }
    }

    fn kinds(self) -> [bool; 3] {
        [self.is_time(), !self.is_time() && self != Self::Nothing, matches!(self, Self::Axis(_))]
    }

    fn is_unit(cell: &str) -> bool {
        units::is_unit(cell)
    }
}

/// Like `particle`, `track_id` or `ObjectName`.
fn is_thing(tokens: &[String]) -> bool {
    const THINGS: &str = "particle track trackid tracklet trajectory object marker individual ind animal \
        bodypart keypoint entity actor agent";
    tokens.first().is_some_and(|first| is_any(first, THINGS))
        && tokens[1..].iter().all(|token| is_any(token, "id name no nr number index"))
}
