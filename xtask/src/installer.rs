//! The Windows installer and the macOS package. Each is made from a folder with all that the archive holds.

use crate::{
    install::{BUNDLES, MACOS_PLUGINS, copy},
    program::finish,
};
use anyhow::Result;
use std::{
    fs,
    path::{Path, absolute},
    process::Command,
};

const SOURCES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/installers");

/// NSIS makes it, on any system.
pub fn windows(folder: &Path, version: &str, output: &Path) -> Result<()> {
    finish(
        Command::new("makensis")
            .args(["-V2", "-WX", &format!("-DVERSION={version}")])
            .arg(format!("-DFOLDER={}", absolute(folder)?.display()))
            .arg(format!("-DOUTPUT={}", absolute(output)?.display()))
            .arg(Path::new(SOURCES).join("windows.nsi")),
    )?;
    println!("Wrote {}", output.display());
    Ok(())
}

pub fn macos(folder: &Path, version: &str, output: &Path) -> Result<()> {
    let (staging, sources) = (tempfile::tempdir()?, Path::new(SOURCES).join("macos"));
    let root = staging.path().join("root");
    lay_out_for_macos(folder, &root)?;
    finish(
        Command::new("pkgbuild")
            .args(["--identifier", "audio.knockabout.pkg", "--version", version])
            .args(["--install-location", "/", "--root", "root", "--component-plist"])
            .args([sources.join("bundles.plist"), "files.pkg".into()])
            .current_dir(&staging),
    )?;
    finish(
        Command::new("productbuild")
            .args(["--package-path", ".", "--distribution"])
            .args([sources.join("distribution.xml"), absolute(output)?])
            .current_dir(&staging),
    )?;
    println!("Wrote {}", output.display());
    Ok(())
}

/// Puts each file where it is to lie, under the disk's root or a user's home.
fn lay_out_for_macos(folder: &Path, root: &Path) -> Result<()> {
    let program = root.join("Applications/Knockabout");
    fs::create_dir_all(root.join("Applications"))?;
    copy(folder, &program)?;
    for (bundle, format) in BUNDLES {
        let plugins = root.join(MACOS_PLUGINS).join(format);
        fs::create_dir_all(&plugins)?;
        fs::rename(program.join(bundle), plugins.join(bundle))?;
    }
    let remover = Path::new(SOURCES).join("macos/Uninstall.command");
    Ok(copy(&remover, &program.join("Uninstall.command"))?)
}

#[test]
#[cfg(unix)]
fn uninstalling_from_a_mac_removes_all_that_was_laid_out_and_nothing_else() {
    let scratch = tempfile::tempdir().unwrap();
    let [folder, home] = ["archive", "a home"].map(|name| scratch.path().join(name));
    let write = |path: &Path| {
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, "")).unwrap()
    };
    let made = ["knockabout", "library/index.html", "THIRD-PARTY.txt"];
    let bundles = BUNDLES.map(|(bundle, _)| folder.join(bundle).join("Contents/Info.plist"));
    let files = crate::package::DOCUMENTS.iter().chain(&made).map(|name| folder.join(name));
    files.chain(bundles).for_each(|path| write(&path));
    lay_out_for_macos(&folder, &home).unwrap();

    let plugins = home.join(MACOS_PLUGINS);
    let ours = ["VST3/Knockabout.vst3", "CLAP/Knockabout.clap"].map(|name| plugins.join(name));
    let preset = home.join("Library/Application Support/Knockabout/presets/Mine.toml");
    let others = [preset, plugins.join("VST3/Other.vst3")];
    others.iter().for_each(|path| write(path));
    assert!(ours.iter().all(|bundle| bundle.join("Contents/Info.plist").exists()));

    let program = home.join("Applications/Knockabout");
    finish(Command::new("sh").arg(program.join("Uninstall.command"))).unwrap();
    assert!(!program.exists() && !ours.iter().any(|path| path.exists()));
    assert!(others.iter().all(|path| path.exists()));
}
