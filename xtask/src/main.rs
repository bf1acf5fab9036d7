//! `cargo xtask`: bundles, packages, installs, demonstrates and tries Knockabout.

mod bodies;
mod demo;
mod install;
mod installer;
mod library;
mod notices;
mod package;
mod pictures;
mod program;
mod spectrogram;

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod idle;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod soak;
#[cfg(any(target_os = "linux", windows))]
mod window;

use anyhow::{Context, Result, bail};
use std::{fs, path::PathBuf};

const PROJECT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

const USAGE: &str = "\
cargo xtask bundle knockabout --release   build target/bundled/Knockabout.vst3 and Knockabout.clap
cargo xtask bodies COMMAND                solve the factory's 3D models into presets/materials
cargo xtask demo                          play all seven modes through the CLAP into target/demo.wav
cargo xtask install                       build, and copy both bundles to the folders where hosts look
cargo xtask installer FOLDER FILE         make the Windows installer from an unpacked archive, with NSIS
cargo xtask library                       make a page of the factory library, target/library/index.html
cargo xtask package                       make the archive and any installer that users download, in target/
cargo xtask pictures                      draw the manual's spectrograms into docs/images
On Linux and Windows:
cargo xtask window                        work both formats' editors with real mouse and key events
cargo xtask window --without-opengl       check that they offer none on a display that lacks it
On Linux:
cargo xtask idle                          measure the CLAP's memory, idle load and loading time
cargo xtask soak SECONDS                  play that much at random through the CLAP

With --from FOLDER last, a task builds nothing and uses FOLDER/bundled. There library and package
also look for FOLDER/knockabout.";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let words: Vec<_> = arguments.iter().map(String::as_str).collect();
    let (words, from) = match &words[..] {
        [words @ .., "--from", folder] => (words, Some(PathBuf::from(folder))),
        words => (words, None),
    };
    let built_as = |profile| {
        from.clone().map_or_else(|| bundle(&["bundle", "knockabout", "--profile", profile]), Ok)
    };
    let built = || built_as("release");
    match words {
        ["bundle" | "bundle-universal", ..] => bundle(words).map(drop),
        ["bodies", command] => {
            bodies::run(command.as_ref(), &PathBuf::from(PROJECT).join("presets/materials"))
        }
        ["demo"] => demo::run(&built_as("quick")?),
        ["install"] => install::run(&built_as("quick")?.join("bundled")),
        ["installer", folder, output] => {
            installer::windows(folder.as_ref(), &package::version()?, output.as_ref())
        }
        ["library"] => {
            let target = built_as("quick")?;
            let commands = if from.is_some() { target.clone() } else { target.join("quick") };
            library::run(&package::command_in(&commands), &target.join("library"))?;
            println!("Wrote {}", target.join("library/index.html").display());
            Ok(())
        }
        ["package"] => match &from {
            Some(folder) => package::run(folder, folder, std::env::consts::ARCH),
            None if cfg!(target_os = "macos") => {
                let target = bundle(&["bundle-universal", "knockabout", "--release"])?;
                package::run(&target, &package::join_commands(&target)?, "universal")
            }
            None => {
                let target = built()?;
                package::run(&target, &target.join("release"), std::env::consts::ARCH)
            }
        },
        ["pictures"] => pictures::run(&built()?, &PathBuf::from(PROJECT).join("docs/images")),
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        ["idle"] => idle::run(&built()?),
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        ["soak", seconds] => {
            let seconds = seconds.parse().context("soak takes a number of seconds")?;
            soak::run(&built()?, seconds)
        }
        #[cfg(any(target_os = "linux", windows))]
        ["window"] => window::run(&built()?),
        #[cfg(any(target_os = "linux", windows))]
        ["window", "--without-opengl"] => window::run_without_opengl(&built()?),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("unknown task \"{}\"; the tasks are:\n{USAGE}", arguments.join(" ")),
    }
}

/// Builds the bundles, and gives Cargo's target folder.
fn bundle(words: &[&str]) -> Result<PathBuf> {
    nice_plug_xtask::main_with_args("cargo xtask", words.iter().map(|word| word.to_string()))?;
    let metadata = cargo_metadata::MetadataCommand::new().no_deps().exec();
    let target: PathBuf = metadata.context("Cargo names no target folder")?.target_directory.into();
    // The bundler takes the command for a standalone application, and copies it under that name.
    for stray in ["Knockabout", "Knockabout.exe", "Knockabout.app"]
        .map(|name| target.join("bundled").join(name))
    {
        let _ = if stray.is_dir() { fs::remove_dir_all(stray) } else { fs::remove_file(stray) };
    }
    Ok(target)
}
