//! The `knockabout` command.

mod console;
mod input;
mod matching;
mod presets;
mod render;
mod sound;
mod tracks;

use clap::{CommandFactory, Parser, error::ErrorKind};
use console::{print, tell};
use engine::error::{Error, Result};
use std::{ffi::OsString, process::ExitCode};

const EXAMPLES: &str = "\
Examples:
  knockabout render --set mode=bounce --set material=glass -o bounce.wav
  knockabout import tap.wav -o mug.toml
  knockabout match drawer.wav -o drawer.toml
  knockabout render --preset mug.toml --set mode=roll --loop -o mug.wav
  knockabout completions bash > ~/.local/share/bash-completion/completions/knockabout";

/// Everyday sounds from physics: impact, bounce, break, roll, scrape, drip and machine.
#[derive(Parser)]
#[command(name = "knockabout", version, arg_required_else_help = false, after_help = EXAMPLES)]
enum Command {
    /// Render a sound to WAV files: one take, a set of them, or loops
    Render(Box<render::Render>),
    /// Print a sound's partials as CSV, as they are heard at note 60
    Table(sound::Sound),
    /// Make a preset from a table, a 3D model, a recorded strike, or hits that are to be grains
    Import(presets::Import),
    /// Make a preset that sounds like a recording: a mode, a body, controls and a gesture
    Match(matching::Match),
    /// Print the numbers from which `match` guesses a recording's mode. It is no part of the interface
    #[command(hide = true)]
    Cues { recordings: Vec<std::path::PathBuf> },
    /// Save a sound or its body as a preset
    Save(presets::Save),
    /// List the names of the sounds
    Presets(presets::List),
    /// List every control with its range and default, as a Markdown table
    Controls,
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
}

/// Runs the `knockabout` command on this process's arguments.
pub fn run_command() -> ExitCode {
    // Windows' shells leave wildcards to the program.
    run(wild::args_os()).map_or_else(
        |error| {
            tell(error);
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

pub fn run(words: impl Iterator<Item = OsString>) -> Result<()> {
    match Command::try_parse_from(words) {
        Ok(Command::Render(render)) => render.run(),
        Ok(Command::Table(sound)) => sound.print_table(),
        Ok(Command::Import(import)) => import.run(),
        Ok(Command::Match(matching)) => matching.run(),
        Ok(Command::Cues { recordings }) => matching::print_cues(&recordings),
        Ok(Command::Save(save)) => save.run(),
        Ok(Command::Presets(list)) => list.run(),
        Ok(Command::Controls) => sound::print_controls(),
        Ok(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "knockabout", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
        Err(help) if matches!(help.kind(), ErrorKind::DisplayHelp | ErrorKind::DisplayVersion) => {
            print(&help.to_string())
        }
        Err(mistake) => Err(one_line(&mistake)),
    }
}

/// clap's complaint and any tip, without the usage that it prints below them.
fn one_line(mistake: &clap::Error) -> Error {
    let text = mistake.to_string();
    let lines = text
        .lines()
        .take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
    let words: Vec<_> = lines.flat_map(str::split_whitespace).skip(1).collect();
    Error::new(format!("{}; see --help", words.join(" ").replace(" tip:", ";")))
}
