//! A typed word, and the words that it stands for.

use std::collections::HashSet;

/// A line is `SPELLING = SPELLING`, or `WORDS: WHAT THEY MAY MEAN` with the likeliest first.
const THESAURUS: &str = include_str!("thesaurus.txt");

const FILLERS: [&str; 14] =
    ["a", "an", "and", "at", "by", "for", "from", "in", "into", "of", "on", "onto", "the", "with"];

#[derive(Clone, Copy)]
pub enum Likeness {
    Same,
    /// Like `dropped` for `drops`.
    Inflected,
    /// With its place among the meanings, from 0.
    Synonym(u32),
    Begun,
}

/// In lower case.
pub fn words(text: &str) -> Vec<String> {
    let text = text.to_lowercase().replace(['\'', '’'], "");
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

pub struct Term {
    spellings: Vec<String>,
    inflections: HashSet<String>,
    synonyms: Vec<HashSet<String>>,
}

impl Term {
    /// Words like `on` are left out, unless there is nothing else.
    pub fn all_in(text: &str) -> Vec<Self> {
        const MOST: usize = 16;
        let mut all = words(text);
        if !all.iter().all(|word| FILLERS.contains(&word.as_str())) {
            all.retain(|word| !FILLERS.contains(&word.as_str()));
        }
        all.into_iter().take(MOST).map(Self::new).collect()
    }

    fn new(word: String) -> Self {
        let (typed, mut spellings) = (inflections(&word), vec![word]);
        for (first, second) in THESAURUS.lines().filter_map(|line| line.split_once(" = ")) {
            spellings.extend(typed.contains(first).then(|| second.into()));
            spellings.extend(typed.contains(second).then(|| first.into()));
        }
        let own = HashSet::from_iter(spellings.iter().flat_map(|word| inflections(word)));
        let entries = THESAURUS.lines().filter_map(|line| line.split_once(": "));
        let entries = entries.filter(|entry| entry.0.split(' ').any(|word| own.contains(word)));
        let synonyms = entries.flat_map(|entry| entry.1.split(' ')).map(inflections).collect();
        Self { spellings, inflections: own, synonyms }
    }

    pub fn likeness(&self, word: &String) -> Option<Likeness> {
        // Some scripts put no spaces between words.
        let is_within =
            |own: &String| own.starts_with(|c: char| c >= '\u{e00}') && word.contains(own);
        if self.spellings.contains(word) {
            Some(Likeness::Same)
        } else if self.inflections.contains(word) {
            Some(Likeness::Inflected)
        } else if self.spellings.iter().any(|own| word.starts_with(own) || is_within(own)) {
            Some(Likeness::Begun)
        } else {
            let rank = self.synonyms.iter().position(|synonym| synonym.contains(word));
            rank.map(|rank| Likeness::Synonym(rank as u32))
        }
    }
}

/// Every regular English form of a word, among others that are no words.
fn inflections(word: &str) -> HashSet<String> {
    const SHORTEST_STEM: usize = 3;
    let without =
        |ending: &str| word.strip_suffix(ending).filter(|stem| stem.len() >= SHORTEST_STEM);
    let mut stems = vec![word.to_owned()];
    stems.extend(without("s").filter(|stem| !stem.ends_with('s')).map(String::from));
    stems.extend(
        without("es").filter(|stem| stem.ends_with(['s', 'x', 'z', 'h'])).map(String::from),
    );
    stems.extend(without("ies").map(|stem| format!("{stem}y")));
    for stem in ["ing", "ed"].into_iter().filter_map(without) {
        let undoubled = stem.char_indices().last().map(|(at, last)| (&stem[..at], last));
        stems
            .extend(undoubled.filter(|(rest, last)| rest.ends_with(*last)).map(|own| own.0.into()));
        stems.extend([stem.into(), format!("{stem}e")]);
    }
    let forms = |stem: &String| {
        let last = stem.chars().last().unwrap_or_default();
        let endings = match last {
            'e' => vec!["e", "es", "ed", "ing"],
            'y' => vec!["y", "ys", "ies", "yed", "ied", "ying"],
            's' | 'x' | 'z' | 'h' => vec!["", "s", "es", "ed", "ing"],
            _ => vec!["", "s", "ed", "ing"],
        };
        let root = stem.strip_suffix(['e', 'y']).unwrap_or(stem);
        let doubled = ["ed", "ing"].map(|ending| format!("{stem}{last}{ending}"));
        Vec::from_iter(endings.into_iter().map(|ending| format!("{root}{ending}")).chain(doubled))
    };
    stems.iter().flat_map(forms).collect()
}
