//! A curve within a gesture, whose values are relative to the knob.

use crate::{
    error::{Result, fail},
    params::{Control, Curve, Point},
};
use libm::{log10f, pow};
use std::ops::RangeInclusive;

/// In all the curves of one gesture. A minute's performance leaves a few hundred.
pub const MOST_POINTS: usize = 20_000;

const LATEST_SECONDS: f32 = 3600.0;

impl Point {
    /// Refuses it if it cannot follow a point at time `after` in this control's curve.
    pub fn checked(self, control: Control, after: f32) -> Result<Self> {
        let (Self { time, value, .. }, id, reach) = (self, control.id(), control.reach());
        if time < after {
            fail!(
                "the point of {id} at {time} s goes back in time; list the points in order, from 0"
            );
        }
        if time > LATEST_SECONDS {
            fail!(Limit: "the point of {id} at {time} s is past the limit of 1 hour a gesture");
        }
        if !reach.contains(&value) {
            fail!("the value {value} of {id} at {time} s is out of range; {}", control.relation());
        }
        Ok(self)
    }
}

impl Curve {
    pub fn relative(control: Control, points: Vec<Point>) -> Result<Self> {
        control.check_gestured()?;
        check_count(points.len())?;
        if points.is_empty() {
            fail!("the curve of {} has no points; give it some, or leave it out", control.id());
        }
        points
            .iter()
            .try_fold(0.0, |after, point| point.checked(control, after).map(|_| point.time))?;
        Ok(Self::of(control, points))
    }

    /// The nearest curve that is in order, in range and short to write.
    pub fn tidied(control: Control, points: impl IntoIterator<Item = Point>) -> Self {
        /// Four digits of a value are finer than hearing.
        const DIGITS: i32 = 4;
        const FINEST: f32 = 1e-6;
        let (mut after, reach) = (0.0, control.reach());
        let round = |number: f32, decimals: i32| {
            let steps = pow(10.0, decimals.into());
            ((f64::from(number) * steps).round() / steps) as f32 + 0.0
        };
        let mut tidy = |Point { time, value, bend }| {
            after = tidy_time(time).max(after);
            let decimals = DIGITS - 1 - log10f(f32::abs(value).max(FINEST)).floor() as i32;
            let value = round(value, decimals.min(6)).max(*reach.start()).min(*reach.end());
            Point { time: after, value, bend: round(bend, 2).clamp(-1.0, 1.0) }
        };
        let mut points: Vec<_> = points.into_iter().map(&mut tidy).collect();
        if points.is_empty() {
            points.push(Point::new(0.0, control.neutral()));
        }
        Self::of(control, points)
    }

    pub fn mapped(&self, change: impl FnMut(Point) -> Point) -> Self {
        Self::tidied(self.control(), self.points().iter().copied().map(change))
    }
}

/// In range, and to a tenth of a millisecond.
pub fn tidy_time(time: f32) -> f32 {
    ((f64::from(time.clamp(0.0, LATEST_SECONDS)) * 1e4).round() / 1e4) as f32
}

pub fn check_count(points: usize) -> Result<()> {
    if points > MOST_POINTS {
        fail!(Limit: "the gesture is past the limit of 20,000 points; thin it, or cut it into parts");
    }
    Ok(())
}

/// What a control's curve means.
#[doc(hidden)]
impl Control {
    /// Whether a kit or a gesture multiplies its knob. To the others they add.
    pub fn is_scaled(self) -> bool {
        use Control::*;
        matches!(self, Mass | Size | Speed | Distance | LowCut | HighCut)
    }

    /// The value of a curve that leaves the knob as it is.
    pub fn neutral(self) -> f32 {
        if self.is_scaled() { 1.0 } else { 0.0 }
    }

    /// The values that its curve can take.
    pub fn reach(self) -> RangeInclusive<f32> {
        const LARGEST_FACTOR: f32 = 1000.0;
        let span = self.spec().max - self.spec().min;
        match self {
            Self::Speed => 0.0..=LARGEST_FACTOR,
            _ if self.is_scaled() => 1.0 / LARGEST_FACTOR..=LARGEST_FACTOR,
            _ => -span..=span,
        }
    }

    /// Its reach, in words.
    pub(super) fn relation(self) -> String {
        let (low, high) = self.reach().into_inner();
        let what = if self.is_scaled() { "multiplies" } else { "is added to" };
        format!("it takes a number from {low} to {high}, which {what} the knob")
    }

    /// Where a curve's `value` takes it from its `knob`.
    pub fn moved(self, knob: f32, value: f32) -> f32 {
        match self {
            _ if self.is_scaled() => self.clamp(knob * value),
            // A fade may go on below the knob's lowest, and a swell above its highest.
            Self::Gain => knob + value.min(self.spec().max - knob.min(0.0)),
            _ => self.clamp(knob + value),
        }
    }

    /// The value of a curve that takes it from its `knob` to `wanted`.
    pub fn relative(self, knob: f32, wanted: f32) -> f32 {
        if self.is_scaled() { wanted / knob } else { wanted - knob }
    }

    /// Refuses it if no gesture can move it.
    pub fn check_gestured(self) -> Result<()> {
        let why = match self {
            _ if self.is_stepped() => "it moves in steps",
            _ if self.is_shared() => "all notes share it",
            Self::Variation | Self::Duration => "it says how the gesture is played",
            _ if self.is_hosted() || Self::CAUSES.contains(&self) => return Ok(()),
            _ => "it says how the sound is heard",
        };
        fail!("{} cannot have a curve in a gesture, since {why}; automate it instead", self.id())
    }
}
