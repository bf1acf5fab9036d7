//! Copies the bundles to the folders where hosts look.

use anyhow::{Context, Result};
use directories::BaseDirs;
use std::{
    fs, io,
    path::{Path, PathBuf},
};

/// Each bundle, and the name of its format's folder.
pub const BUNDLES: [(&str, &str); 2] = [("Knockabout.vst3", "VST3"), ("Knockabout.clap", "CLAP")];

/// Under a user's home, or under the disk's root for every user.
pub const MACOS_PLUGINS: &str = "Library/Audio/Plug-Ins";

pub fn run(bundled: &Path) -> Result<()> {
    let advice = match cfg!(windows) {
        true => "use a terminal that runs as administrator, and close any host that is using it",
        false => "close any host that is using it",
    };
    let base = BaseDirs::new().context("there is no home folder to install into")?;
    for (bundle, format) in BUNDLES {
        let folder = plugin_folder(&base, format)?;
        install(&bundled.join(bundle), &folder.join(bundle))
            .with_context(|| format!("cannot install into {}; {advice}", folder.display()))?;
        println!("Installed {}", folder.join(bundle).display());
        // Some hosts would load a copy in the user's own folder in place of this one.
        let rival = base.data_local_dir().join(r"Programs\Common").join(format).join(bundle);
        if cfg!(windows) && rival.exists() {
            let removed =
                if rival.is_dir() { fs::remove_dir_all(&rival) } else { fs::remove_file(&rival) };
            removed.with_context(|| format!("cannot remove the older {}", rival.display()))?;
        }
    }
    Ok(())
}

fn plugin_folder(base: &BaseDirs, format: &str) -> Result<PathBuf> {
    Ok(if cfg!(target_os = "macos") {
        base.home_dir().join(MACOS_PLUGINS).join(format)
    } else if cfg!(windows) {
        // Live and FL Studio look nowhere else.
        let common = std::env::var_os("CommonProgramFiles");
        PathBuf::from(common.context("Windows names no Common Files folder")?).join(format)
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
