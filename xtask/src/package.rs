//! The archive and the installer that a user downloads.

use crate::{
    PROJECT,
    install::{BUNDLES, copy},
    installer, library, notices,
    program::finish,
};
use anyhow::{Context, Result};
use std::{
    env::consts::{EXE_SUFFIX, OS},
    fs,
    path::{Path, PathBuf},
    process::Command,
};

pub const DOCUMENTS: [&str; 5] =
    ["README.md", "CHANGELOG.md", "docs", "LICENSE-MIT", "LICENSE-APACHE"];

pub fn version() -> Result<String> {
    let metadata = cargo_metadata::MetadataCommand::new().current_dir(PROJECT).no_deps().exec()?;
    Ok(metadata.root_package().context("the workspace has no package")?.version.to_string())
}

/// Packs `target/bundled`, and the command that lies in `commands`.
pub fn run(target: &Path, commands: &Path, processor: &str) -> Result<()> {
    let (project, version) = (Path::new(PROJECT), version()?);
    let name = format!("knockabout-{version}-{OS}-{processor}");

    let staging = tempfile::tempdir_in(target)?;
    let folder = staging.path().join(&name);
    fs::create_dir(&folder)?;
    let bundled = target.join("bundled");
    let command = format!("knockabout{EXE_SUFFIX}");
    for (from, names) in [
        (&*bundled, &BUNDLES.map(|(bundle, _)| bundle)[..]),
        (commands, &[&command]),
        (project, &DOCUMENTS),
    ] {
        for name in names {
            copy(&from.join(name), &folder.join(name))
                .with_context(|| format!("cannot copy {}", from.join(name).display()))?;
        }
    }
    library::run(&command_in(commands), &folder.join("library"))?;
    fs::write(folder.join("THIRD-PARTY.txt"), notices::text(project)?)?;

    // Windows and macOS come with the tar that also writes zip files.
    let archive = format!("{name}.{}", if OS == "linux" { "tar.gz" } else { "zip" });
    let tar = std::env::var_os("SystemRoot")
        .map_or("tar".into(), |root| Path::new(&root).join("System32/tar.exe"));
    finish(Command::new(tar).args(["-caf", &archive, &name]).current_dir(&staging))?;
    fs::rename(staging.path().join(&archive), target.join(&archive))?;
    println!("Wrote {}", target.join(archive).display());
    match OS {
        "windows" => installer::windows(&folder, &version, &target.join(name + "-setup.exe")),
        "macos" => installer::macos(&folder, &version, &target.join(name + ".pkg")),
        _ => Ok(()),
    }
}

pub fn command_in(folder: &Path) -> PathBuf {
    folder.join(format!("knockabout{EXE_SUFFIX}"))
}

/// Makes one macOS command of the two processors', and gives its folder.
pub fn join_commands(target: &Path) -> Result<PathBuf> {
    let folder = target.join("universal");
    fs::create_dir_all(&folder)?;
    let both = ["x86_64", "aarch64"]
        .map(|chip| target.join(format!("{chip}-apple-darwin/release/knockabout")));
    finish(
        Command::new("lipo")
            .arg("-create")
            .args(both)
            .arg("-output")
            .arg(folder.join("knockabout")),
    )?;
    Ok(folder)
}
