//! What can be done to many partials at once.

use super::draft::Draft;
use engine::{body::Line, random::Random};
use std::ops::RangeInclusive;

#[derive(Debug, Clone, Copy, PartialEq, strum::EnumIter)]
pub enum Operation {
    Transpose,
    Stretch,
    Tilt,
    Decay,
    Scatter,
    Snap,
    Keep,
}

/// How an operation is offered.
pub struct Offer {
    pub name: &'static str,
    pub help: &'static str,
    pub unit: &'static str,
    pub range: RangeInclusive<f32>,
    pub usual: f32,
}

impl Operation {
    pub fn offer(self) -> Offer {
        let (name, help, unit, range, usual) = match self {
            Self::Transpose => {
                ("Transpose", "Moves them up or down.", " semitones", -48.0..=48.0, 1.0)
            }
            Self::Stretch => (
                "Stretch",
                "Widens or narrows their intervals from the lowest.",
                " %",
                25.0..=400.0,
                110.0,
            ),
            Self::Tilt => (
                "Tilt",
                "Turns them up or down by their distance from the lowest.",
                " dB an octave",
                -24.0..=24.0,
                -3.0,
            ),
            Self::Decay => {
                ("Scale the decay", "Lengthens or shortens their ring.", " %", 1.0..=1000.0, 50.0)
            }
            Self::Scatter => {
                ("Scatter", "Moves each at random, by up to this.", " cents", 0.0..=1200.0, 30.0)
            }
            Self::Snap => {
                ("Snap to notes", "Pulls each towards the nearest note.", " %", 0.0..=100.0, 100.0)
            }
            Self::Keep => (
                "Keep the strongest",
                "Deletes all but those with the most energy.",
                " partials",
                1.0..=1024.0,
                20.0,
            ),
        };
        Offer { name, help, unit, range, usual }
    }

    pub fn apply(self, draft: &mut Draft, amount: f32) {
        if self == Self::Keep {
            return keep_strongest(draft, amount.round() as usize);
        }
        let lowest = draft.targets().fold(f32::MAX, |lowest, line| line.hz.min(lowest));
        let mut random = Random::keyed(lowest.to_bits().into());
        for line in draft.targets() {
            let octaves = (line.hz / lowest).log2();
            match self {
                Self::Transpose => line.hz *= (amount / 12.0).exp2(),
                Self::Stretch => line.hz = lowest * (octaves * amount / 100.0).exp2(),
                Self::Tilt => line.gain_db += amount * octaves,
                Self::Decay => line.t60 *= amount / 100.0,
                Self::Scatter => line.hz *= (amount / 1200.0 * random.signed()).exp2(),
                Self::Snap => {
                    line.hz *=
                        ((key(line.hz).round() - key(line.hz)) / 12.0 * amount / 100.0).exp2()
                }
                Self::Keep => {}
            }
        }
    }
}

fn keep_strongest(draft: &mut Draft, count: usize) {
    let energy = |line: &Line| line.gain_db + 10.0 * line.t60.log10();
    let all = draft.selected().next().is_none();
    let mut kept = 0;
    draft.entries.sort_by(|a, b| energy(&b.line).total_cmp(&energy(&a.line)));
    draft.entries.retain(|entry| {
        let judged = all || entry.selected;
        kept += usize::from(judged);
        !judged || kept <= count
    });
}

/// Mutes the selection, or unmutes it if it all is.
pub fn mute(draft: &mut Draft) {
    let muted = !draft.selected().all(|line| line.muted);
    draft.targets().for_each(|line| line.muted = muted);
}

/// Mutes all but the selection, or unmutes everything if that is how it already is.
pub fn solo(draft: &mut Draft) {
    let alone = draft.entries.iter().all(|entry| entry.line.muted != entry.selected);
    draft.entries.iter_mut().for_each(|entry| entry.line.muted = !alone && !entry.selected);
}

/// The MIDI key of a frequency, with a fraction.
pub fn key(hz: f32) -> f32 {
    69.0 + 12.0 * (hz / 440.0).log2()
}
