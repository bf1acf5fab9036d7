//! What a preset's file says above its first section. That is enough to list it and to find it, and far quicker to
//! read than a table.

use super::{
    Kind, Preset,
    contents::FORMAT,
    fields::{Fields, number, scalar},
    read,
};
use engine::{error::Result, params::Control};
use std::{fs::File, io::Read, path::Path};
use toml::de::DeTable;

/// The text above the first section, unless that goes on for too long.
pub fn head(path: &Path) -> Option<String> {
    const MOST_BYTES: usize = 4096;
    let mut bytes = Vec::with_capacity(MOST_BYTES);
    File::open(path).ok()?.take(MOST_BYTES as u64).read_to_end(&mut bytes).ok()?;
    let mut text = files::decode(&bytes).ok()?.text;
    let end = text.find("\n[").or((bytes.len() < MOST_BYTES).then_some(text.len()))?;
    text.truncate(end);
    Some(text)
}

/// Whether a preset that begins with this `text` could have a `name`, which is in lower case.
pub fn may_name(text: &str, name: &str) -> bool {
    const KEY: &str = "name";
    let is_of_name = |line: &&str| {
        let key = line.trim_start_matches(|c: char| !c.is_alphanumeric()).get(..KEY.len());
        key.is_some_and(|key| key.eq_ignore_ascii_case(KEY))
    };
    let says = |line: &str| {
        let line = line.to_lowercase();
        let is_disguised = ["\\", "\u{a0}", "\"\"\"", "'''"].iter().any(|mark| line.contains(mark));
        let ends = |(at, _): (usize, &str)| {
            !line[at + name.len()..].trim_start().starts_with(char::is_alphanumeric)
        };
        is_disguised || line.match_indices(name).any(ends)
    };
    text.lines().take_while(|line| !line.starts_with('[')).filter(is_of_name).any(says)
}

/// A preset with its label and no more than a search needs. One that is unusual in any way is read whole.
pub fn of_file(path: &Path) -> Result<Preset> {
    head(path).and_then(|text| of_head(&text, path)).map_or_else(|| read::file(path), Ok)
}

fn of_head(text: &str, path: &Path) -> Option<Preset> {
    let root = DeTable::parse(text).ok()?;
    let fields = Fields { text, table: root.get_ref() };
    let mut preset = Preset { path: Some(path.into()), ..Preset::plain() };
    fields.get("format")?.with(number).ok().filter(|&format| format <= FORMAT as f32)?;
    preset.kind = fields.get("kind")?.with(read::kind).ok().filter(|&kind| kind != Kind::Kit)?;
    for field in fields.all() {
        read::label(&mut preset, &field).ok()?;
        let searched = [Control::Mode, Control::Event, Control::Material];
        if let Some(&control) = searched.iter().find(|control| control.id() == field.key) {
            field.with(|value| preset.set(control, &scalar(value)?)).ok()?;
        }
    }
    (!preset.name.is_empty() && !text.contains(char::REPLACEMENT_CHARACTER)).then_some(preset)
}

impl Preset {
    /// All of one that [`library::labels`](super::library::labels) gave.
    pub fn whole(&self) -> Result<Self> {
        self.path.as_deref().map_or_else(|| Ok(self.clone()), read::file)
    }
}
