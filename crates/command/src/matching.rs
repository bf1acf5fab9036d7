//! `knockabout match`.

use super::{
    console::{print, tell, with_progress},
    presets::Label,
};
use engine::{
    error::Result,
    events::Event,
    params::{Control, Mode, parse_number},
};
use rayon::prelude::*;
use std::path::PathBuf;
use studio::{
    analysis::{Options, Twin, cues_of},
    import::audio::Recording,
};

const EXAMPLES: &str = "\
Examples:
  knockabout match bottle.wav -o bottle.toml
  knockabout match workshop.wav --start 42 --mode machine -o drill.toml
  knockabout render --preset bottle.toml --set duration=6 --takes 40 -o bottle.wav";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Match {
    /// A recording of one everyday sound, in any format that `import` reads
    recording: PathBuf,
    /// The preset file to write
    #[arg(short, long, value_name = "OUT.toml")]
    output: PathBuf,
    /// The mode among whose events to choose [default: as it is heard]
    #[arg(long)]
    mode: Option<String>,
    /// The event itself, like step or splash
    #[arg(long, conflicts_with = "mode")]
    event: Option<String>,
    /// Where in a long recording to take up to 5 s from [default: the loudest stretch]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    start: Option<f32>,
    #[command(flatten)]
    label: Label,
}

fn seconds(text: &str) -> std::result::Result<f32, &'static str> {
    parse_number(text)
        .filter(|time| *time >= 0.0)
        .map(|time| time as f32)
        .ok_or("it takes seconds, from 0")
}

impl Match {
    pub fn run(mut self) -> Result<()> {
        let mode = self.mode.map(|mode| Control::Mode.parse(&mode)).transpose()?;
        let event = self.event.map(|event| Control::Event.parse(&event)).transpose()?;
        let options = Options {
            event: Event::ALL.iter().copied().find(|&own| Some(own.into()) == event),
            mode: mode.map(|mode| Mode::ALL[mode as usize]),
            start: self.start,
            threads: 0,
        };
        self.label.inputs.extend([&self.recording]);
        self.label.check_place(&self.output)?;
        let (twin, read) = with_progress(|progress| {
            let recording = Recording::open(&self.recording, &|| progress(0.0))?;
            let twin = Twin::of(&recording, options, progress)
                .map_err(|error| error.at(self.recording.display()))?;
            Ok((twin, recording.summary()))
        })?;
        let (summary, warning) = (twin.summary(), twin.warning());
        let path = self.label.save(twin.sound, Some(&self.output))?;
        warning.into_iter().for_each(tell);
        print(&format!("{summary}, saved to {}; read {read}\n", path.display()))
    }
}

/// Prints a line of numbers for each recording, or an empty one if it has none.
pub fn print_cues(recordings: &[PathBuf]) -> Result<()> {
    let line = |path: &PathBuf| {
        let cues = Recording::open(path, &|| true)
            .and_then(|recording| cues_of(&recording))
            .unwrap_or_default();
        cues.iter().map(f32::to_string).collect::<Vec<_>>().join(" ") + "\n"
    };
    print(&recordings.par_iter().map(line).collect::<String>())
}
