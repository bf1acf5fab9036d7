//! The options that play a sound by audio, as the effect does.

use crate::{
    controls::{Control, Use},
    engine::moved_mode,
    error::{Result, fail},
    export::{RATES, Recipe, Source},
    preset::{Kind, Preset},
};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(next_help_heading = "Playing by audio")]
pub struct Input {
    /// Let this recording play the sound, as it would in Knockabout FX. The output is wet unless mix is set
    #[arg(long, value_name = "FILE", conflicts_with_all = ["note", "velocity", "hold", "midi", "looped"])]
    input: Option<PathBuf>,
    /// It rings the body, hits it at each onset, or moves as fast as it is loud [default: the preset's, or ring]
    #[arg(long = "as", value_parser = ["ring", "hit", "move"], ignore_case = true)]
    input_use: Option<String>,
}

impl Input {
    /// Gives what the user is to be warned of.
    pub fn lay_over(self, sound: &mut Preset, recipe: &mut Recipe) -> Result<Vec<String>> {
        // A take that was played by a recording is played by it again, if that is still there.
        let stored = recipe.input.as_ref().map(|source| PathBuf::from(&source.name));
        let Some(path) = self.input.or(stored.filter(|path| path.is_file())) else {
            if self.input_use.is_some() && recipe.input.is_none() {
                fail!("--as says what a recording does; give one with --input FILE");
            }
            return Ok(Vec::new());
        };
        if let Some(name) = self.input_use {
            sound.values[Control::As] = Control::As.parse(&name)?;
        }
        let source = Source::open(&path)?;
        if recipe.input.is_none() && RATES.contains(&source.rate()) {
            recipe.rate = source.rate();
        }
        let (mode, mut warnings) = (sound.values.mode(), Vec::new());
        let moves = sound.values.input_use() == Use::Move && sound.kind != Kind::Kit;
        if moves && moved_mode(mode, &sound.causes) != mode {
            warnings.push(format!(
                "{} cannot follow a swell, so it was scraped; choose with --set mode=roll, scrape, drip or machine",
                mode.name()
            ));
        }
        if source.has_faults() {
            warnings.push(format!(
                "{} holds samples that are not numbers, which were taken as silence",
                source.name
            ));
        }
        (sound.has_input, recipe.input, recipe.midi, recipe.section) =
            (true, Some(source), None, None);
        Ok(warnings)
    }
}
