//! Copies the bundles to the user's standard plugin folders.

use anyhow::{Context, Result};
use std::{
    fs, io,
    path::{Path, PathBuf},
};

pub fn run(bundled: &Path) -> Result<()> {
    for (bundle, format) in [("Knockabout.vst3", "VST3"), ("Knockabout.clap", "CLAP")] {
        let folder = plugin_folder(format)?;
        install(&bundled.join(bundle), &folder.join(bundle)).with_context(|| {
            format!("cannot install into {}; close any host that is using it", folder.display())
        })?;
        println!("Installed {}", folder.join(bundle).display());
    }
    Ok(())
}

fn plugin_folder(format: &str) -> Result<PathBuf> {
    let base = directories::BaseDirs::new().context("there is no home folder to install into")?;
    Ok(if cfg!(target_os = "macos") {
        base.home_dir().join("Library/Audio/Plug-Ins").join(format)
    } else if cfg!(windows) {
        base.data_local_dir().join(r"Programs\Common").join(format)
    } else {
        base.home_dir().join(format!(".{}", format.to_lowercase()))
    })
}

/// Copies beside the target and then renames, so that a running host keeps the file that it has
/// loaded, and a copy that fails leaves the old version in place.
fn install(bundle: &Path, target: &Path) -> io::Result<()> {
    let folder = target.parent().unwrap_or(target);
    fs::create_dir_all(folder)?;
    let staging = tempfile::tempdir_in(folder)?;
    let (new, old) = (staging.path().join("new"), staging.path().join("old"));
    copy(bundle, &new)?;
    if target.symlink_metadata().is_ok() {
        fs::rename(target, &old)?;
    }
    fs::rename(&new, target).inspect_err(|_| drop(fs::rename(&old, target)))
}

pub fn copy(from: &Path, to: &Path) -> io::Result<()> {
    if !from.is_dir() {
        return fs::copy(from, to).map(drop);
    }
    fs::create_dir(to)?;
    fs::read_dir(from)?.try_for_each(|entry| {
        entry.and_then(|entry| copy(&entry.path(), &to.join(entry.file_name())))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn installing_replaces_an_old_bundle_whole() {
        let root = tempfile::tempdir().unwrap();
        let [bundle, target] = ["built", "plugins/K.vst3"].map(|name| root.path().join(name));
        for (folder, file) in [(&bundle, "new.so"), (&target, "stale.so")] {
            fs::create_dir_all(folder.join("Contents")).unwrap();
            fs::write(folder.join("Contents").join(file), file).unwrap();
        }
        install(&bundle, &target).unwrap();
        assert!(
            target.join("Contents/new.so").exists() && !target.join("Contents/stale.so").exists()
        );
        assert_eq!(fs::read_dir(root.path().join("plugins")).unwrap().count(), 1);
    }
}
