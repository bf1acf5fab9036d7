//! One note's way through its gesture.

use super::waver::Waver;
use crate::{
    model::whole_rate,
    params::{Control, Gesture, Values},
    random::NoteSeed,
};
use std::ops::Range;

/// What a note is doing at the start of a block.
#[derive(Clone, Copy)]
pub struct Moment {
    /// Seconds from the note.
    pub time: f64,
    /// By its key or by the pedal.
    pub held: bool,
    pub seed: NoteSeed,
    /// The length in seconds of any loop that is to be cut from it.
    pub looped: Option<f32>,
}

/// Its times are the gesture's own seconds, before Duration stretches them.
pub struct Performer {
    /// Where it is in the gesture.
    place: f64,
    /// How far it would have come with a steady hand and no repeat, and how far it is ahead of that.
    elapsed: f64,
    lead: f32,
    /// The note's time when it last moved.
    moved_at: f64,
    waver: Waver,
    /// Once the key is up: whether it may leave the repeat early.
    may_leave: Option<bool>,
    holds: bool,
    /// The times that it has come through since it last played.
    passed: Range<f32>,
}

impl Performer {
    pub fn new(moment: Moment) -> Self {
        Self {
            place: 0.0,
            elapsed: 0.0,
            lead: 0.0,
            moved_at: moment.time,
            waver: Waver::new(moment.seed),
            may_leave: None,
            holds: true,
            passed: f32::MIN..f32::MIN,
        }
    }

    /// Where it is in the gesture.
    pub fn place(&self) -> f32 {
        self.place as f32
    }

    /// The gesture's listed contacts that it has just come to.
    pub fn passed<'a>(&self, gesture: &'a Gesture) -> &'a [[f32; 2]] {
        gesture.rhythm().map_or(&[], |rhythm| rhythm.within(&self.passed))
    }

    /// Forgets those, once they have sounded.
    pub fn forget_passed(&mut self) {
        self.passed.start = self.passed.end;
    }

    /// Whether the note goes on. This takes the place of the key.
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// Moves on to this `moment`, and lays the gesture over the `values`.
    pub fn play(&mut self, gesture: &Gesture, moment: Moment, values: &mut Values) {
        let seconds = moment.time - std::mem::replace(&mut self.moved_at, moment.time);
        self.advance(gesture, seconds * tempo(gesture, values, moment.looped), moment, values);
        let since = if seconds > 0.0 { self.passed.end } else { self.passed.start };
        self.passed = since..self.place().next_up();
        if let Some(repeat) = gesture.repeat() {
            let place = self.place;
            self.go_round(gesture, repeat, moment);
            if self.place != place {
                let from = if self.place < place { repeat[0] } else { repeat[1] };
                self.passed = from..self.place().next_up();
            }
        }
        let unfinished = self.place() < gesture.length();
        self.holds = match (moment.held, gesture.repeat()) {
            (true, None) if gesture.plays_out() => unfinished,
            (true, _) => true,
            (false, _) => unfinished && gesture.outlasts_key(),
        };
        gesture.apply(self.place(), self.waver.effort(seconds as f32, values.mode()), values);
    }

    fn advance(&mut self, gesture: &Gesture, step: f64, moment: Moment, values: &Values) {
        /// Over this many seconds the hand makes up its time, to end on a Duration.
        const CATCHING_UP_SECONDS: f32 = 0.6;
        self.elapsed += step;
        let left = (gesture.length() - self.elapsed as f32).abs();
        let freedom = match moment.looped {
            Some(_) => 0.0,
            None if values[Control::Duration] > 0.0 => (left / CATCHING_UP_SECONDS).min(1.0),
            None => 1.0,
        };
        let lead = freedom * self.waver.lead(step as f32);
        self.place += (step + f64::from(lead - std::mem::replace(&mut self.lead, lead))).max(0.0);
    }

    /// Repeats while the key is held. After that it goes to the ending as soon as Speed is where the
    /// ending begins, so that a saw finishes its stroke and a motor stops at once.
    fn go_round(&mut self, gesture: &Gesture, [from, to]: [f32; 2], moment: Moment) {
        /// A note no longer than this is a tap, and plays everything once.
        const TAP_SECONDS: f64 = 0.2;
        /// Speeds are alike within this share of the curve's range.
        const ALIKE: f32 = 0.05;
        let (place, past) = (self.place(), self.place - f64::from(to));
        if moment.held {
            if past >= 0.0 {
                let again = if to > from { past % f64::from(to - from) } else { 0.0 };
                self.place = f64::from(from) + again;
            }
        } else if *self.may_leave.get_or_insert(moment.time > TAP_SECONDS)
            && (from..to).contains(&place)
        {
            let is_alike = gesture.lane(Control::Speed).is_none_or(|speed| {
                let [lowest, highest] = speed.extent();
                (speed.at(place) - speed.at(to)).abs() <= ALIKE * (highest - lowest)
            });
            if is_alike {
                self.place = to.into();
            }
        }
    }
}

/// The gesture's seconds in one of the note's. A loop holds a whole number of repeats.
pub fn tempo(gesture: &Gesture, values: &Values, looped: Option<f32>) -> f64 {
    let tempo = 1.0 / f64::from(gesture.stretch(values));
    match (gesture.repeat(), looped) {
        (Some([from, to]), Some(seconds)) if to > from => {
            f64::from(whole_rate(tempo as f32 / (to - from), seconds)) * f64::from(to - from)
        }
        _ => tempo,
    }
}
