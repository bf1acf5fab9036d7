//! Finding presets by words, the same way in the editor and the command.

mod words;

use super::{Kind, Preset};
use engine::params::{Control, MATERIALS, Mode};
use std::cmp::Reverse;
use words::{Likeness, Term, words};

/// Which presets are wanted.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Query {
    pub words: String,
    pub family: Option<String>,
    pub mode: Option<Mode>,
}

impl Query {
    /// The places among `presets` of those that are `wanted` and have every word, the best first. With no words
    /// they stay in order.
    pub fn find(&self, presets: &[Preset], wanted: impl Fn(&Preset) -> bool) -> Vec<usize> {
        let terms = Term::all_in(&self.words);
        let is_in_mode = |preset: &Preset| {
            self.mode.is_none_or(|mode| preset.kind == Kind::Sound && preset.values.mode() == mode)
        };
        let is_in_family =
            |preset: &Preset| self.family.as_ref().is_none_or(|own| *own == preset.family);
        let passed = presets
            .iter()
            .enumerate()
            .filter(|(_, own)| wanted(own) && is_in_mode(own) && is_in_family(own));
        let mut found =
            Vec::from_iter(passed.filter_map(|(index, own)| Some((score(own, &terms)?, index))));
        found.sort_by_key(|&(score, _)| Reverse(score));
        found.into_iter().map(|(_, index)| index).collect()
    }
}

impl Preset {
    /// Whether it is one sound to a listener, with one layer or several.
    pub fn is_a_sound(&self) -> bool {
        self.kind == Kind::Sound || self.is_layered()
    }

    /// What it is made of and does, and who made it.
    fn particulars(&self) -> String {
        let material =
            MATERIALS[(self.values[Control::Material].round() as usize).min(MATERIALS.len() - 1)];
        let (mode, event) = (self.values.mode().name(), self.values.event().id());
        let surface = self.surface().map_or("", |surface| &surface.name);
        let own = match self.kind {
            Kind::Sound => format!("{mode} {event} {surface}"),
            Kind::Kit if self.is_layered() => "layers".into(),
            Kind::Kit => "kit".into(),
            Kind::Material | Kind::Surface => format!("{} {material}", self.kind.name()),
        };
        format!("{own} {}", self.author)
    }
}

/// What a word counts for in the name, the family, the tags and the particulars.
fn worth(likeness: Likeness) -> [u32; 4] {
    match likeness {
        Likeness::Same => [1000, 650, 600, 300],
        Likeness::Inflected => [950, 650, 580, 300],
        Likeness::Synonym(rank) => [550, 480, 450, 200].map(|worth| worth - 25 * rank.min(6)),
        Likeness::Begun => [700, 420, 400, 100],
    }
}

/// It is `None` if any of the `terms` is missing.
fn score(preset: &Preset, terms: &[Term]) -> Option<u32> {
    /// A word that is also in other fields counts for this fraction more of theirs.
    const ECHO: u32 = 20;
    /// What is taken off a preset that is meant for the effect.
    const FOR_THE_EFFECT: u32 = 60;
    if terms.is_empty() {
        return Some(0);
    }
    let fields = [&preset.name, &preset.family, &preset.tags.join(" "), &preset.particulars()]
        .map(|text| words(text));
    let of_term = |term: &Term| {
        let of_field = |field: usize| {
            fields[field]
                .iter()
                .filter_map(|word| term.likeness(word))
                .map(|own| worth(own)[field])
                .max()
        };
        let scores = (0..fields.len()).filter_map(of_field);
        Some(scores.clone().max()? + scores.sum::<u32>() / ECHO)
    };
    let sum: u32 = terms.iter().map(of_term).sum::<Option<_>>()?;
    // Of two that are as good, the shorter name says less besides.
    Some(sum.saturating_sub(fields[0].len() as u32 + FOR_THE_EFFECT * u32::from(preset.has_input)))
}

/// A few names that may have been meant by one that no preset has.
pub fn nearest<'a>(presets: &'a [Preset], name: &str) -> Vec<&'a str> {
    const MOST: usize = 3;
    const LONGEST_NAME: usize = 200;
    /// The share of letters that a slip of the fingers leaves right, and the share that a looser name does.
    const SLIP: f64 = 0.8;
    const LOOSE: f64 = 0.45;
    let name = name[..name.floor_char_boundary(LONGEST_NAME)].trim().to_lowercase();
    let likeness = |own: &Preset| {
        strsim::sorensen_dice(
            &own.name[..own.name.floor_char_boundary(LONGEST_NAME)].to_lowercase(),
            &name,
        )
    };
    let mut spelt = Vec::from_iter(presets.iter().map(likeness).zip(0..));
    spelt.sort_by(|a, b| b.0.total_cmp(&a.0));
    let above = |least: f64| spelt.iter().take_while(move |own| own.0 >= least).map(|own| own.1);
    let found = Query { words: name.clone(), ..Query::default() }
        .find(presets, |_| !words(&name).is_empty());
    let mut names = Vec::new();
    for own in
        above(SLIP).chain(found).chain(above(LOOSE)).map(|index| presets[index].name.as_str())
    {
        if names.len() < MOST && !names.contains(&own) {
            names.push(own);
        }
    }
    names
}

#[cfg(test)]
mod tests;
