//! The options that play a sound by audio, as the effect does.

use engine::{
    error::{Result, fail, quoted},
    params::{Control, Use},
};
use files::Inputs;
use instrument::moved_mode;
use preset::Kind;
use std::path::{Path, PathBuf};
use studio::{
    export::{RATES, Recipe, Source, Take},
    import::audio::time_reference,
};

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
    /// The time of day in seconds that the recording is stamped with, once it is in the `recipe`.
    pub fn stamp(&self, recipe: &Recipe) -> Option<f64> {
        let samples = time_reference(self.input.as_ref()?)?;
        Some(samples as f64 / f64::from(recipe.input.as_ref()?.rate()))
    }

    /// `take` is the exported file that the `recipe` comes from. Gives what the user is to be warned of.
    pub fn lay_over(
        &self,
        Take { preset: sound, recipe }: &mut Take,
        take: Option<&Path>,
        inputs: &mut Inputs,
    ) -> Result<Vec<String>> {
        let mut warnings = Vec::new();
        let (path, source) = match (&self.input, recipe.input.as_ref().zip(take)) {
            (Some(path), _) => (path.clone(), Source::open(path)?),
            (None, Some((stored, take))) => {
                warnings.extend(recipe.fingerprint.is_none().then(|| {
                    format!("the take is too old to show whether {} has changed since", stored.name)
                }));
                find_again(stored, recipe.fingerprint.as_deref(), take)?
            }
            (None, None) if self.input_use.is_some() => {
                fail!("--as says what a recording does; give one with --input FILE")
            }
            (None, None) => return Ok(warnings),
        };
        inputs.extend([path]);
        if let Some(name) = &self.input_use {
            sound.values[Control::As] = Control::As.parse(name)?;
        }
        if recipe.input.is_none() && RATES.contains(&source.rate()) {
            recipe.rate = source.rate();
        }
        let mode = sound.values.mode();
        let moves = sound.values.input_use() == Use::Move && sound.kind != Kind::Kit;
        if moves && moved_mode(&sound.values) != mode {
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
        (sound.has_input, recipe.midi, recipe.section) = (true, None, None);
        recipe.set_input(Some(source));
        Ok(warnings)
    }
}

/// The recording that played a `take`, as long as it still has the `fingerprint`.
fn find_again(
    stored: &Source,
    fingerprint: Option<&str>,
    take: &Path,
) -> Result<(PathBuf, Source)> {
    let mut changed = None;
    for path in stored.places(take).into_iter().filter(|path| path.is_file()) {
        let source = Source::open(&path)?;
        if fingerprint.is_none_or(|known| known == source.fingerprint()) {
            return Ok((path, source));
        }
        changed.get_or_insert(path);
    }
    match changed {
        Some(path) => fail!(
            "{} has changed since it played the take; give the original, or this one, with --input",
            path.display()
        ),
        None => {
            fail!("the take was played by {}; give that file with --input", quoted(&stored.name))
        }
    }
}
