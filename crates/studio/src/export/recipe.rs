//! All that makes a take besides its sound. Exported files store it, so fields are only added.

use super::source::Source;
use crate::import::midi::Cue;
use engine::{
    error::{Result, fail, quoted},
    params::Curve,
};
use serde::{Deserialize, Serialize};

/// Seconds.
pub const LONGEST_TAKE: f64 = 3600.0;

/// Samples a second.
pub const RATES: std::ops::RangeInclusive<u32> = 22_050..=384_000;

/// One of a loop's three files. Each goes on from the last sample of the one before.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Section {
    Start,
    Loop,
    Stop,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    /// dBFS.
    Peak(f64),
    /// Integrated, in LUFS.
    Loudness(f64),
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Recipe {
    pub note: u8,
    pub velocity: u8,
    /// Seconds.
    pub hold: Option<f64>,
    /// In order of time. They take the place of the note.
    pub midi: Option<Vec<Cue>>,
    /// It plays the sound through the effect, in place of the note.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<Source>,
    /// Of the input's sound, by which it is known to be unchanged.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fingerprint: Option<String>,
    /// The name of the cue list that it was mixed from. Its sound is then only a label.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cues: Option<String>,
    #[serde(with = "curves")]
    pub curves: Vec<Curve>,
    /// Seconds. Without it, a take ends when its sound has.
    pub length: Option<f64>,
    /// Its place on the picture's timeline, in seconds.
    pub start: f64,
    pub section: Option<Section>,
    /// Whether a loop has start and stop files, which then share its gain.
    pub ends: bool,
    pub rate: u32,
    /// 32 is float.
    pub bits: u16,
    pub mono: bool,
    pub level: Option<Level>,
    /// The tail is cut where it stays this many decibels below the peak.
    pub trim: Option<f64>,
    pub dither: bool,
    pub markers: bool,
}

impl Default for Recipe {
    fn default() -> Self {
        Self {
            note: 60,
            velocity: 127,
            hold: None,
            midi: None,
            input: None,
            fingerprint: None,
            cues: None,
            curves: Vec::new(),
            length: None,
            start: 0.0,
            section: None,
            ends: false,
            rate: 48_000,
            bits: 24,
            mono: false,
            level: None,
            trim: None,
            dither: false,
            markers: true,
        }
    }
}

impl Recipe {
    pub fn channels(&self) -> usize {
        if self.mono { 1 } else { 2 }
    }

    pub fn sample_at(&self, seconds: f64) -> u64 {
        (seconds * f64::from(self.rate)).round() as u64
    }

    pub fn set_input(&mut self, input: Option<Source>) {
        (self.fingerprint, self.input) = (input.as_ref().map(Source::fingerprint), input);
    }

    pub fn check(&self) -> Result<()> {
        if !RATES.contains(&self.rate)
            || ![16, 24, 32].contains(&self.bits)
            || self.note.max(self.velocity) > 127
        {
            fail!("the rate, the bits or the note is out of range; see `knockabout render --help`");
        }
        let last = self
            .midi
            .iter()
            .flatten()
            .map(|cue| cue.time)
            .chain(self.curves.iter().map(|curve| curve.last().time.into()));
        let end = self.length.unwrap_or_else(|| last.fold(0.0, f64::max));
        if ![end, self.hold.unwrap_or(0.0)].iter().all(|time| (0.0..=LONGEST_TAKE).contains(time)) {
            fail!(Limit: "it goes on past the limit of 1 hour a take; cut it with --length");
        }
        for (index, curve) in self.curves.iter().enumerate() {
            if self.curves[..index].iter().any(|earlier| earlier.control() == curve.control()) {
                fail!(
                    "{} is automated twice; put all its points in one curve",
                    curve.control().id()
                );
            }
        }
        if let Some(Level::Peak(level) | Level::Loudness(level)) = self.level
            && !(-70.0..=0.0).contains(&level)
        {
            fail!("a level of {level} is out of range; it takes -70 to 0");
        }
        if self.trim.is_some_and(|depth| !(6.0..=140.0).contains(&depth)) {
            fail!("trimming takes 6 to 140 dB below the peak");
        }
        if self.dither && self.bits != 16 {
            fail!("dither is for 16 bits; add --bits 16");
        }
        if self.section.is_some() && (self.midi.is_some() || !self.curves.is_empty()) {
            fail!("a loop is one steady note; leave out the curves and the MIDI file");
        }
        if let Some(input) = self.input.as_ref().filter(|input| !input.is_open()) {
            fail!("the take was played by {}; give that file with --input", quoted(&input.name));
        }
        if self.section.is_some() && self.length.is_some_and(|length| length < 0.1) {
            fail!("a loop takes at least 0.1 s; give a longer length");
        }
        Ok(())
    }
}

/// Curves as each control's id and its points.
mod curves {
    use engine::{
        error::fail,
        params::{Curve, Point},
    };
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    pub fn serialize<S: Serializer>(curves: &[Curve], to: S) -> Result<S::Ok, S::Error> {
        let numbers = |own: &Point| {
            [own.time, own.value, own.bend][..2 + usize::from(own.bend != 0.0)].to_vec()
        };
        to.collect_seq(
            curves
                .iter()
                .map(|own| (own.control().id(), Vec::from_iter(own.points().iter().map(numbers)))),
        )
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(from: D) -> Result<Vec<Curve>, D::Error> {
        let point = |numbers: Vec<f32>| match numbers[..] {
            [time, value] => Ok(Point::new(time, value)),
            [time, value, bend @ -1.0..=1.0] => Ok(Point { time, value, bend }),
            _ => fail!("a point takes a time, a value and perhaps a bend"),
        };
        let curves = Vec::<(String, Vec<_>)>::deserialize(from)?.into_iter();
        let curves = curves.map(|(id, points)| {
            Curve::new(id.parse()?, points.into_iter().map(point).collect::<Result<_, _>>()?)
        });
        curves.collect::<Result<_, _>>().map_err(Error::custom)
    }
}
