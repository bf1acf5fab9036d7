//! A control's value over time: in a gesture, or as a take's automation.

use super::{Control, parse_number};
use crate::error::{Error, Result, fail, quoted};
use libm::{exp2f, log2f};
use std::str::FromStr;

/// A full bend makes a line this many octaves steeper at one end than a straight one.
const BEND_OCTAVES: f32 = 4.0;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Point {
    /// Seconds from the note.
    pub time: f32,
    /// In a gesture it is a factor or an offset, as [`Control::is_scaled`] says.
    pub value: f32,
    /// Of the line that leads to it, from −1 to 1. Above 0 it sets off quickly and arrives gently.
    pub bend: f32,
}

impl Point {
    pub fn new(time: f32, value: f32) -> Self {
        Self { time, value, bend: 0.0 }
    }

    /// From its time, its value and perhaps its bend, after a point at time `after`.
    pub fn parse(
        control: Control,
        words: &[&str],
        value: fn(Control, &str) -> Result<f32>,
        after: f32,
    ) -> Result<Self> {
        let (id, point) = (control.id(), || quoted(&words.join(":")));
        let (time, number, bend) = match *words {
            [time, number] => (seconds(time)?, number, "0"),
            [time, number, bend] => (seconds(time)?, number, bend),
            _ => fail!("the point {} of {id} is not a time and a value", point()),
        };
        if time < after {
            fail!(
                "the point {} of {id} goes back in time; list the points in order, from 0",
                point()
            );
        }
        match parse_number(bend) {
            Some(bend @ -1.0..=1.0) => {
                Ok(Self { time, value: value(control, number)?, bend: bend as f32 })
            }
            _ => fail!(
                "the bend {} of {id} at {time} s is out of range; it takes -1 to 1",
                quoted(bend)
            ),
        }
    }

    /// The bend of a line that has made this `share` of its way in half its time.
    pub fn bend_through(share: f32) -> f32 {
        let share = share.clamp(f32::EPSILON, 1.0 - f32::EPSILON);
        (log2f(share / (1.0 - share)) / BEND_OCTAVES).clamp(-1.0, 1.0)
    }

    /// The value at `time` on the line that leads to it `from` the point before.
    pub fn reached_from(self, from: Self, time: f32) -> f32 {
        let part = (time - from.time) / (self.time - from.time);
        let share = part / (part + (1.0 - part) * exp2f(-BEND_OCTAVES * self.bend));
        from.value + (self.value - from.value) * share
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Curve {
    control: Control,
    /// In order of time, and never empty.
    points: Vec<Point>,
    /// The lowest value and the highest.
    extent: [f32; 2],
    first_swing: f32,
    fastest: f32,
}

impl Curve {
    /// The `points` must be in order.
    pub fn new(control: Control, points: Vec<Point>) -> Result<Self> {
        if points.is_empty() || !points.is_sorted_by_key(|point| point.time) {
            fail!("the curve of {} needs points, in order of time", control.id());
        }
        Ok(Self::of(control, points))
    }

    /// From `SECONDS:VALUE[:BEND],...`. `value` reads a value, and `example` shows how to write them.
    pub fn parse(
        control: Control,
        list: &str,
        value: fn(Control, &str) -> Result<f32>,
        example: &str,
    ) -> Result<Self> {
        let mut points: Vec<Point> = Vec::new();
        for point in list.trim_end_matches([',', ' ']).split(',') {
            if !point.contains(':') {
                fail!("{} is not SECONDS:VALUE; write it like {example}", quoted(point));
            }
            let after = points.last().map_or(0.0, |last| last.time);
            points.push(Point::parse(control, &Vec::from_iter(point.split(':')), value, after)?);
        }
        Self::new(control, points)
    }

    pub(super) fn of(control: Control, points: Vec<Point>) -> Self {
        let values = || points.iter().map(|point| point.value);
        let extent = [values().fold(f32::MAX, f32::min), values().fold(f32::MIN, f32::max)];
        let turns =
            points.windows(2).find(|pair| pair[0].value > 0.0 && pair[1].value <= pair[0].value);
        let top = turns.map_or(points[points.len() - 1], |pair| pair[0]);
        let first_swing = if points[0].value == 0.0 { top.time } else { 0.0 };
        let fastest =
            points.iter().find(|point| point.value == extent[1]).map_or(0.0, |top| top.time);
        Self { control, points, extent, first_swing, fastest }
    }

    pub fn control(&self) -> Control {
        self.control
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub fn last(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    /// The lowest value and the highest.
    pub fn extent(&self) -> [f32; 2] {
        self.extent
    }

    /// The time of its first peak if it starts from 0, and otherwise 0.
    pub fn first_swing(&self) -> f32 {
        self.first_swing
    }

    /// The time at which it is first at its highest.
    pub fn fastest(&self) -> f32 {
        self.fastest
    }

    /// It holds its first value and its last. Two points at one time make a jump, as a control of whole numbers does.
    pub fn at(&self, time: f32) -> f32 {
        let next = self.points.partition_point(|point| point.time <= time);
        let from = self.points[next.saturating_sub(1)];
        match self.points.get(next) {
            Some(to) if next > 0 && !self.control.is_stepped() => to.reached_from(from, time),
            _ => from.value,
        }
    }
}

/// Automation, as `ID=SECONDS:VALUE,...` with values in the control's own unit.
impl FromStr for Curve {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        const EXAMPLE: &str = "speed=0:0.2,3:1.5";
        match text.split_once('=') {
            Some((id, list)) => Self::parse(id.parse()?, list, Control::parse, EXAMPLE),
            None => fail!("{} has no curve; write it like {EXAMPLE}", quoted(text)),
        }
    }
}

pub fn seconds(text: &str) -> Result<f32> {
    match Control::Duration.read(text).filter(|time| time.is_finite()) {
        Some(time) => Ok(time),
        None => fail!("the time {} is not a number of seconds", quoted(text)),
    }
}
