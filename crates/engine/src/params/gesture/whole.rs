//! A gesture as a whole: its curves, its repeat, and what they do to the controls.

use super::{lane, rhythm::Rhythm};
use crate::params::{Curve, Point};
use crate::{
    error::{Result, fail},
    events::Kind,
    params::{Control, Mode, Values},
};
use libm::powf;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Gesture {
    /// At most one for each control, in the order of the controls.
    lanes: Vec<Curve>,
    /// The seconds between which it goes round while the key is held. What follows is its ending.
    pub(super) repeat: Option<[f32; 2]>,
    rhythm: Option<Rhythm>,
}

/// Reading.
impl Gesture {
    pub fn is_empty(&self) -> bool {
        self.lanes.is_empty() && self.rhythm.is_none()
    }

    pub fn rhythm(&self) -> Option<&Rhythm> {
        self.rhythm.as_ref()
    }

    pub fn lanes(&self) -> &[Curve] {
        &self.lanes
    }

    pub fn lane(&self, control: Control) -> Option<&Curve> {
        self.lanes.iter().find(|lane| lane.control() == control)
    }

    pub fn repeat(&self) -> Option<[f32; 2]> {
        self.repeat
    }

    pub fn count_points(&self) -> usize {
        self.lanes
            .iter()
            .map(|lane| lane.points().len())
            .chain(self.rhythm().map(|rhythm| rhythm.contacts().len()))
            .sum()
    }

    /// The time of its last point, in seconds.
    pub fn length(&self) -> f32 {
        self.lanes.iter().map(|lane| lane.last().time).fold(0.0, f32::max)
    }

    /// What Duration multiplies its times by.
    pub fn stretch(&self, values: &Values) -> f32 {
        match (values[Control::Duration], self.length()) {
            (0.0, _) | (_, 0.0) => 1.0,
            (duration, length) => duration / length,
        }
    }

    /// Whether it ends at rest, and so is played to its end whatever the note's length.
    pub fn plays_out(&self) -> bool {
        self.lane(Control::Speed).is_some_and(|speed| speed.last().value == 0.0)
    }

    /// Whether it goes on after the key is let go.
    pub fn outlasts_key(&self) -> bool {
        self.plays_out() || self.repeat.is_some_and(|[_, to]| to < self.length())
    }

    /// How long a key must be held to play it once through, in seconds.
    pub fn hold_for_one_pass(&self, values: &Values) -> f32 {
        if self.outlasts_key() { 0.0 } else { self.length() * self.stretch(values) }
    }

    /// How long to hold a note that is to show what it does, if that is not the `usual` seconds.
    pub fn usual_hold(&self, values: &Values, usual: f32) -> Option<f32> {
        match self.repeat {
            _ if self.length() == 0.0 => None,
            Some([_, to]) if values[Control::Duration] == 0.0 => Some(to.max(usual)),
            None if values[Control::Duration] == 0.0 && !self.plays_out() => {
                Some(self.length().max(usual))
            }
            _ => Some(self.hold_for_one_pass(values)),
        }
    }

    /// The time whose values stand for all that come before it. What is launched at rest would never
    /// sound, so it starts from its first swing, and blows made of a stroke start from its fastest.
    fn start(&self, values: &Values, event: &Kind) -> f32 {
        let Some(speed) = self.lane(Control::Speed) else { return 0.0 };
        let launch = if values.is_launched() && (!event.lasts || event.mode.is_sustained()) {
            speed.first_swing()
        } else {
            0.0
        };
        let is_of_blows = values.is_launched() || event.mode == Mode::Drip;
        let share = if is_of_blows { values.carried() } else { 0.0 };
        launch + share * (speed.fastest() - launch)
    }

    /// Moves the `values` as it has them at `time`. `effort` is 1 for the curves as they are drawn.
    pub fn apply(&self, time: f32, effort: f32, values: &mut Values) {
        let event = values.event().kind();
        let time = time.max(self.start(values, event));
        let acts = |control: Control| control.is_hosted() || event.own.contains(&control);
        for lane in self.lanes.iter().filter(|lane| acts(lane.control())) {
            let control = lane.control();
            let value = match control {
                Control::Speed => effort * lane.at(time),
                _ if control.is_scaled() => powf(lane.at(time), effort),
                _ => effort * lane.at(time),
            };
            values[control] = control.moved(values[control], value);
        }
        // Duration has stretched the curve, and must not slow the thing as well.
        if event.lasts && event.mode != Mode::Drip && self.lane(Control::Speed).is_some() {
            values[Control::Duration] = 0.0;
        }
    }
}

/// Changing.
impl Gesture {
    /// Puts `lane` in the place of any that its control has.
    pub fn set_lane(&mut self, lane: Curve) {
        let place = self
            .lanes
            .binary_search_by_key(&(lane.control() as usize), |own| own.control() as usize);
        match place {
            Ok(index) => self.lanes[index] = lane,
            Err(index) => self.lanes.insert(index, lane),
        }
        self.fit_repeat();
    }

    pub fn remove_lane(&mut self, control: Control) {
        self.lanes.retain(|lane| lane.control() != control);
        self.fit_repeat();
    }

    pub fn set_rhythm(&mut self, rhythm: Option<Rhythm>) {
        self.rhythm = rhythm;
    }

    pub fn set_repeat(&mut self, repeat: Option<[f32; 2]>) -> Result<()> {
        let length = self.length();
        match repeat {
            Some(_) if self.lanes.is_empty() => {
                fail!("a repeat needs a curve; add one, like speed")
            }
            Some([from, to]) if !(0.0 <= from && from <= to && to <= length) => fail!(
                "the repeat cannot run from {from} to {to} s; give two times in order, within the gesture's 0 to {length} s"
            ),
            _ => self.repeat = repeat,
        }
        Ok(())
    }

    /// Gives it new times, by a `warp` that keeps them in order.
    pub fn retime(&mut self, warp: impl Fn(f32) -> f32) {
        for lane in &mut self.lanes {
            *lane = lane.mapped(|point| Point { time: warp(point.time), ..point });
        }
        self.repeat = self.repeat.map(|ends| ends.map(|time| lane::tidy_time(warp(time))));
        self.fit_repeat();
    }

    pub fn check_limit(&self) -> Result<()> {
        lane::check_count(self.count_points())
    }

    fn fit_repeat(&mut self) {
        let length = self.length();
        let repeat = self.repeat.filter(|_| !self.lanes.is_empty());
        self.repeat = repeat.map(|[from, to]| [from.min(to).min(length), to.min(length)]);
    }
}
