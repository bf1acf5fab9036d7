//! A page of the factory library, on which each preset can be heard and seen. It needs no server.

mod clip;

use crate::spectrogram;
use anyhow::{Context, Result};
use clip::Clip;
use std::{fs, path::Path};
use xtask::factory;

const PICTURE: [usize; 2] = [300, 110];

/// Makes `folder` anew, with what this `command` renders.
pub fn run(command: &Path, folder: &Path) -> Result<()> {
    let staging = tempfile::tempdir_in(folder.parent().context("the page has no folder")?)?;
    let made = staging.path().join("library");
    fs::create_dir_all(made.join("files"))?;
    let mut cards = String::new();
    for kind in ["sounds", "layers", "kits", "materials", "surfaces"] {
        for preset in factory::presets(&[kind])? {
            let name = format!("files/{kind}-{}", preset.file_stem().unwrap_or_default().display());
            let clip = Clip::render(command, &preset, &staging.path().join("take.wav"))?;
            let (middle, [width, height]) = (clip.middle(), PICTURE);
            let picture = spectrogram::png(&middle, middle.seconds(), width, height)?;
            fs::write(made.join(format!("{name}.png")), picture)?;
            fs::write(made.join(format!("{name}.flac")), clip.flac()?)?;
            cards += &card(&fs::read_to_string(&preset)?.parse()?, &name);
        }
    }
    fs::write(
        made.join("index.html"),
        include_str!("page.html").replace("<!-- cards -->\n", &cards),
    )?;
    if folder.exists() {
        fs::rename(folder, staging.path().join("old"))?;
    }
    Ok(fs::rename(made, folder)?)
}

/// `files` is the name of its picture and its sound, without their endings.
fn card(preset: &toml::Table, files: &str) -> String {
    let text = |key: &str| preset.get(key).and_then(toml::Value::as_str).map(escaped);
    let is_sound = text("kind").is_none_or(|kind| kind == "sound");
    let shelf = text(if is_sound { "mode" } else { "kind" }).unwrap_or_default();
    let tags = preset.get("tags").and_then(toml::Value::as_array).into_iter().flatten();
    let tags = Vec::from_iter(tags.filter_map(toml::Value::as_str).map(escaped)).join(", ");
    let ([name, notes], [width, height]) =
        (["name", "notes"].map(|key| text(key).unwrap_or_default()), PICTURE);
    format!(
        "<article data-shelf=\"{shelf}\">\n<h2>{name}</h2>\n<p>{shelf} · {tags}</p>\n\
         <img src=\"{files}.png\" width=\"{width}\" height=\"{height}\" loading=\"lazy\" alt=\"Its spectrogram\">\n\
         <audio src=\"{files}.flac\" controls preload=\"none\" aria-label=\"{name}\"></audio>\n\
         <p>{notes}</p>\n</article>\n"
    )
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

#[test]
fn a_presets_words_stay_words() {
    let preset = "name = '<b> & \"c\"'\nmode = 'roll'\ntags = ['</p>']".parse().unwrap();
    let card = card(&preset, "files/a");
    assert!(
        card.contains("<h2>&lt;b> &amp; &quot;c&quot;</h2>") && card.contains("roll · &lt;/p>")
    );
}
