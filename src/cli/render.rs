//! `knockabout render`.

use super::sound::Sound;
use crate::{
    controls::{Control, parse_number},
    error::{Result, fail},
    export::{self, Cue, Curve, Depth, Format, LONGEST_TAKE, Take, midi_file},
    files::{self, Existing},
    preset::Preset,
};
use clap::{builder::TypedValueParser, value_parser};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Render {
    #[command(flatten)]
    sound: Sound,
    /// The key. 60 plays the sound as set
    #[arg(long, default_value_t = 60, value_parser = value_parser!(u8).range(0..=127), conflicts_with = "midi")]
    note: u8,
    /// Scales Speed. 127 is Speed as set
    #[arg(long, default_value_t = 127, value_parser = value_parser!(u8).range(1..=127), conflicts_with = "midi")]
    velocity: u8,
    /// How long the note is held [default: the sound's Duration, or --length, or the last curve's end, or 2]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, conflicts_with = "midi")]
    hold: Option<f64>,
    /// The file's exact length [default: until the sound has ended]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    length: Option<f64>,
    /// Move a control in straight lines through these points, like speed=0:0.2,3:1.5
    #[arg(long, value_name = "ID=SECONDS:VALUE,...")]
    automate: Vec<String>,
    /// Play the notes of a MIDI file
    #[arg(long, value_name = "FILE")]
    midi: Option<PathBuf>,
    /// Samples a second, from 22050 to 384000
    #[arg(long, default_value_t = 48_000, value_parser = value_parser!(u32).range(22_050..=384_000))]
    rate: u32,
    /// Bits a sample. 32 is float
    #[arg(long, default_value = "24", value_parser = clap::builder::PossibleValuesParser::new(["16", "24", "32"]).map(depth))]
    bits: Depth,
    /// Write one channel
    #[arg(long)]
    mono: bool,
    /// Write this many takes, as OUT_01.wav and on. They differ as far as Variation lets them
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=10_000))]
    takes: Option<u32>,
    /// Let --takes replace files that exist
    #[arg(long, requires = "takes")]
    force: bool,
    /// The file to write
    #[arg(short, long, value_name = "OUT.wav")]
    output: PathBuf,
}

fn seconds(text: &str) -> std::result::Result<f64, &'static str> {
    parse_number(text)
        .filter(|time| (0.0..=LONGEST_TAKE).contains(time))
        .ok_or("it takes 0 to 3600 seconds, the limit of 1 hour a take")
}

fn depth(bits: String) -> Depth {
    bits.parse().ok().filter(|&bits| bits < 32).map_or(Depth::Float, Depth::Integer)
}

impl Render {
    pub fn run(self) -> Result<()> {
        let preset = self.sound.load()?;
        let curves: Vec<Curve> =
            self.automate.iter().map(|curve| curve.parse()).collect::<Result<_>>()?;
        for (index, curve) in curves.iter().enumerate() {
            if curves[..index].iter().any(|earlier| earlier.control == curve.control) {
                fail!(
                    "{} is automated twice; put all its points in one --automate",
                    curve.control.id()
                );
            }
        }
        let cues = match &self.midi {
            Some(path) => {
                midi_file::read(&files::read(path)?).map_err(|error| error.at(path.display()))?
            }
            None => self.one_note(&preset, &curves),
        };
        if self.length.is_none() && cues.last().is_some_and(|cue| cue.time > LONGEST_TAKE) {
            fail!("the notes go on past the limit of 1 hour a take; cut them with --length");
        }

        if self.midi.is_none()
            && !preset.kit.is_empty()
            && !preset.kit.iter().any(|part| part.keying.has(self.note))
        {
            fail!(
                "the kit has no sound on key {}; try --note {}",
                self.note,
                preset.kit[0].keying.root()
            );
        }

        let paths = self.paths();
        let existing =
            if self.takes.is_none() || self.force { Existing::Replace } else { Existing::Keep };
        if let Some(taken) = paths.iter().find(|path| existing == Existing::Keep && path.exists()) {
            fail!("{} already exists; choose another name, or add --force", taken.display());
        }
        for (path, number) in paths.iter().zip(0..) {
            let take = Take {
                preset: &preset,
                cues: &cues,
                curves: &curves,
                length: self.length,
                rate: self.rate,
                number,
            };
            export::write(&take, Format { depth: self.bits, mono: self.mono }, path, existing)?;
        }
        Ok(())
    }

    fn one_note(&self, preset: &Preset, curves: &[Curve]) -> Vec<Cue> {
        const USUAL_HOLD: f64 = 2.0;
        let given = |seconds: f64| (seconds > 0.0).then_some(seconds);
        let hold = (self.hold)
            .or(given(preset.values[Control::Duration].into()))
            .or(self.length)
            .or(given(curves.iter().map(Curve::end).fold(0.0, f64::max)))
            .unwrap_or(USUAL_HOLD);
        vec![
            Cue { time: 0.0, message: [0x90, self.note, self.velocity] },
            Cue { time: hold, message: [0x80, self.note, 0] },
        ]
    }

    fn paths(&self) -> Vec<PathBuf> {
        let Some(takes) = self.takes else { return vec![self.output.clone()] };
        let numbered = |number: u32| {
            let mut name = self.output.file_stem().unwrap_or_default().to_owned();
            name.push(format!("_{number:02}."));
            name.push(self.output.extension().unwrap_or("wav".as_ref()));
            self.output.with_file_name(name)
        };
        (1..=takes).map(numbered).collect()
    }
}
