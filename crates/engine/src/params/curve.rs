//! A control's value over time.

use super::{Control, parse_number};
use crate::error::{Error, Result, fail, quoted};
use std::str::FromStr;

#[derive(Debug, Clone)]
pub struct Curve {
    pub control: Control,
    /// Seconds and values, in order of time. Never empty.
    points: Vec<(f64, f32)>,
}

impl Curve {
    pub fn new(control: Control, points: Vec<(f64, f32)>) -> Result<Self> {
        if points.is_empty() || !points.is_sorted_by_key(|point| point.0) {
            fail!("the curve of {} needs points, in order of time", control.id());
        }
        Ok(Self { control, points })
    }

    pub fn points(&self) -> &[(f64, f32)] {
        &self.points
    }
    /// Straight lines between the points, or steps for a control of whole numbers. Two points at
    /// one time make a jump.
    pub fn at(&self, time: f64) -> f32 {
        let next = self.points.partition_point(|point| point.0 <= time);
        let (from, value) = self.points[next.saturating_sub(1)];
        match self.points.get(next) {
            Some(&(to, target)) if next > 0 && !self.control.is_stepped() => {
                value + (target - value) * ((time - from) / (to - from)) as f32
            }
            _ => value,
        }
    }

    /// The time of its last point.
    pub fn end(&self) -> f64 {
        self.points.last().map_or(0.0, |point| point.0)
    }
}

/// `ID=SECONDS:VALUE,SECONDS:VALUE,...`
impl FromStr for Curve {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        const EXAMPLE: &str = "write it like speed=0:0.2,3:1.5";
        let Some((id, list)) = text.split_once('=') else {
            fail!("{} has no curve; {EXAMPLE}", quoted(text))
        };
        let control: Control = id.parse()?;
        let mut points: Vec<(f64, f32)> = Vec::new();
        for point in list.trim_end_matches([',', ' ']).split(',') {
            let Some((Some(time), value)) =
                point.split_once(':').map(|(time, value)| (parse_number(time), value))
            else {
                fail!("{} is not SECONDS:VALUE; {EXAMPLE}", quoted(point));
            };
            if time < points.last().map_or(0.0, |last| last.0) {
                fail!(
                    "the point {} goes back in time; list the points in order, from 0",
                    quoted(point)
                );
            }
            points.push((time, control.parse(value)?));
        }
        Ok(Self { control, points })
    }
}
