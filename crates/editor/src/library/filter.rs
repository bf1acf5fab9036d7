//! Which presets a list shows.

use engine::params::capitalised;
use preset::{Kind, Preset, search::Query};
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq, Default)]
pub enum Shelf {
    #[default]
    Sounds,
    Materials,
    Kits,
    Favourites,
    Mine,
}

#[derive(Clone, PartialEq)]
pub enum Row {
    /// A family, above its presets.
    Heading(String),
    /// Its place in the library.
    Preset(usize),
}

#[derive(Default)]
pub struct Filter {
    pub shelf: Shelf,
    pub query: Query,
    /// What the rows and the families were last worked out for, with the library's count of changes.
    settled: Option<(Shelf, Query, u64)>,
    pub rows: Vec<Row>,
    /// Those that the rest of the filter leaves.
    pub families: BTreeSet<String>,
}

/// How a preset is known in the file of favourites.
pub fn favourite_key(preset: &Preset) -> String {
    let kind = preset.kind.name();
    format!("{kind} {}", preset.name.replace(char::is_control, " ").trim())
}

pub fn family_name(family: &str) -> String {
    if family.is_empty() {
        "Others".into()
    } else {
        capitalised(&family.replace(|c: char| c == '-' || c.is_control(), " "))
    }
}

impl Filter {
    pub fn update(&mut self, presets: &[Preset], favourites: &BTreeSet<String>, changes: u64) {
        let now = Some((self.shelf, self.query.clone(), changes));
        if now == self.settled {
            return;
        }
        let is_shelved = |preset: &Preset| match self.shelf {
            Shelf::Sounds => preset.is_a_sound(),
            Shelf::Materials => matches!(preset.kind, Kind::Material | Kind::Surface),
            Shelf::Kits => preset.kind == Kind::Kit,
            Shelf::Favourites => favourites.contains(&favourite_key(preset)),
            Shelf::Mine => preset.path.is_some(),
        };
        let in_any_family = Query { family: None, ..self.query.clone() }.find(presets, is_shelved);
        let families =
            in_any_family.iter().map(|&index| &presets[index].family).chain(&self.query.family);
        self.families = families.filter(|family| !family.is_empty()).cloned().collect();
        let mut found = self.query.find(presets, is_shelved);
        let is_grouped = self.shelf == Shelf::Sounds && self.query.words.trim().is_empty();
        if is_grouped {
            found.sort_by_key(|&index| (presets[index].family.is_empty(), &presets[index].family));
        }
        self.rows.clear();
        for group in found.chunk_by(|&a, &b| presets[a].family == presets[b].family) {
            self.rows
                .extend(is_grouped.then(|| Row::Heading(family_name(&presets[group[0]].family))));
            self.rows.extend(group.iter().copied().map(Row::Preset));
        }
        self.settled = now;
    }

    /// Each preset's row, and its place in the library.
    pub fn presets(&self) -> impl Iterator<Item = (usize, usize)> {
        self.rows.iter().enumerate().filter_map(|(row, own)| match *own {
            Row::Preset(index) => Some((row, index)),
            Row::Heading(_) => None,
        })
    }
}
