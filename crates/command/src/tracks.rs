//! The options that give a sound a gesture, and those that say how a curve's file is to be read.

use clap::ValueHint;
use engine::{
    error::{Result, fail},
    params::Gesture,
};
use preset::{Kind, Preset};
use std::path::PathBuf;
use studio::{
    export::Source,
    import::curves::{CurveReader, Options},
};

/// A command that takes these must have groups of arguments named `curves` and `timed`.
#[derive(clap::Args)]
#[command(next_help_heading = "Gestures and curves")]
pub struct Tracks {
    /// Give each note a curve relative to a knob, like speed=0:0,0.3:1,1:0 or speed=track.csv. Also takes a shape like stroke, repeat=FROM:TO, ID=none and none
    #[arg(long, value_name = "ID=SECONDS:VALUE,...|[ID=]FILE", value_hint = ValueHint::FilePath, groups = ["curves", "timed"])]
    gesture: Vec<String>,
    /// Make the gesture from the loudness of a recording, as the effect's Move plays it
    #[arg(long, value_name = "FILE")]
    perform: Option<PathBuf>,
    /// Frames a second, for --start or a curve in frames or timecode [default: as its file says]
    #[arg(long, requires = "timed")]
    fps: Option<f64>,
    /// Metres to a unit, for a curve of positions
    #[arg(long, value_name = "METRES", requires = "curves")]
    scale: Option<f64>,
    /// Which thing to follow, in a curve's file that holds several
    #[arg(long, value_name = "NAME", requires = "curves")]
    pick: Option<String>,
    /// The time at which the take begins: in a curve's file, and as the take is stamped [default: the stamp of --input, or the first row of a file that starts late, or 0]
    #[arg(long, value_name = "SECONDS|TIMECODE", group = "timed")]
    start: Option<String>,
}

impl Tracks {
    pub fn has_gesture(&self) -> bool {
        !self.gesture.is_empty() || self.perform.is_some()
    }

    pub fn has_lone_start(&self) -> bool {
        self.start.is_some() && self.gesture.is_empty()
    }

    /// Gives the reader, which knows what any files were taken to be.
    pub fn lay_over(self, sound: &mut Preset) -> Result<CurveReader> {
        let Self { mut gesture, perform, fps, scale, pick, start } = self;
        let mut reader = CurveReader::new(Options { fps, scale, pick, ..Options::default() });
        start.iter().try_for_each(|start| reader.start_at(start))?;
        if sound.kind == Kind::Kit && !gesture.is_empty() {
            fail!("a kit has no gesture of its own; set it in one of its sounds");
        }
        if let Some(path) = perform {
            reader.files.push(path.clone());
            let trace = Source::open(&path)?.trace(sound)?;
            instrument::keep_move(sound, &trace).map_err(|error| error.at(path.display()))?;
        }
        // A repeat must lie within the curves, whichever was given first.
        gesture.sort_by_key(|text| Gesture::sets_repeat(text));
        let mut drawn = (*sound.gesture).clone();
        for text in &gesture {
            reader.read_gesture(text, &sound.values, &mut drawn)?;
        }
        sound.draw(drawn);
        Ok(reader)
    }
}
