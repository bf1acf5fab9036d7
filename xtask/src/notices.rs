//! The licences of every crate that is built into the plugin or the command.

use anyhow::{Context, Result, ensure};
use cargo_metadata::{MetadataCommand, Package};
use std::{collections::BTreeMap, fmt::Write, fs, path::Path, process::Command};

const HEAD: &str = "\
Knockabout is built with the crates below, none of them changed. The source of each is at
https://crates.io/crates/NAME/VERSION, which is how the Mozilla Public License asks for it to be offered.
VST is a trademark of Steinberg Media Technologies GmbH.
";

pub fn text(project: &Path) -> Result<String> {
    // Unlike the metadata, the tree leaves out what only the tests and the tasks use.
    let cargo = std::env::var_os("CARGO").unwrap_or("cargo".into());
    let words = "tree --package knockabout --edges normal,no-proc-macro --prefix none";
    let tree = Command::new(cargo).args(words.split(' ')).current_dir(project).output()?;
    ensure!(tree.status.success(), "cargo tree failed: {}", String::from_utf8_lossy(&tree.stderr));
    let tree = String::from_utf8(tree.stdout)?;
    let is_used = |package: &&Package| {
        let name = format!("{} v{}", package.name, package.version);
        package.source.is_some() && tree.lines().any(|line| line.split(" (").next() == Some(&name))
    };

    let platform = ["--filter-platform", "host-tuple"].map(String::from);
    let metadata = MetadataCommand::new().current_dir(project).other_options(platform).exec()?;
    let (mut text, mut licences) = (format!("{HEAD}\n"), BTreeMap::<String, Vec<&str>>::new());
    for package in metadata.packages.iter().filter(is_used) {
        let Package { name, version, authors, license, manifest_path, .. } = package;
        let license = license.as_ref().with_context(|| format!("{name} names no licence"))?;
        writeln!(
            text,
            "{}",
            format!("{name} {version}: {license}. {}", authors.join(", ")).trim_end()
        )?;
        let folder = manifest_path.parent().context("a manifest has no folder")?;
        for licence in texts_in(folder.as_ref(), 1)? {
            licences.entry(licence).or_default().push(name);
        }
    }
    ensure!(!licences.is_empty(), "no licences were found");
    for (licence, names) in licences {
        write!(text, "\n{}\n{}\n\n{licence}\n", "=".repeat(80), names.join(", "))?;
    }
    Ok(text)
}

/// Fonts keep theirs in a folder of their own, one level down.
fn texts_in(folder: &Path, depth: usize) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for path in folder.read_dir()?.flatten().map(|entry| entry.path()) {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_licence =
            ["licen", "copying", "notice", "ofl"].iter().any(|word| name.contains(word))
                || (folder.ends_with("fonts") && name.ends_with(".txt"));
        if path.is_dir() && depth > 0 {
            texts.extend(texts_in(&path, depth - 1)?);
        } else if path.is_file() && is_licence && !name.ends_with(".rs") {
            texts.push(String::from_utf8_lossy(&fs::read(path)?).trim_end().into());
        }
    }
    Ok(texts)
}
