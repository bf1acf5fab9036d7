//! Keeps the source one-way, its tuned numbers named, and its arithmetic the same on every system.
//! Each rule is also tried on a source that breaks it.

mod source;

use proc_macro2::{TokenStream, TokenTree};
use source::{ModulePath, Source};
use std::collections::BTreeSet;

/// A module may use only those in the layers above its own.
const LAYERS: &[&[&str]] = &[
    &["error", "batch"],
    &["amplitude", "random"],
    &["files", "threads"],
    &["controls"],
    &["body"],
    &["resonator"],
    &["interactor"],
    &["voice"],
    &["modes"],
    &["preset"],
    &["engine"],
    &["import", "mutation"],
    &["export"],
    &["analysis"],
    &["editor", "cli"],
    &["plugin"],
    &["bench", "fuzz"],
];

/// What a formula may hold without a name. A power may also be a square or a cube.
const FORMULAS_OWN: &[&str] = &["0", "1", "2", "0.0", "0.5", "1.0", "2.0", "3.0", "4.0"];

fn describe((from, to): &(ModulePath, ModulePath)) -> String {
    format!("{} uses {}", from.join("/"), to.join("/"))
}

fn against_the_flow(source: &Source) -> Vec<String> {
    let layer = |name: &String| {
        let layer = LAYERS.iter().position(|layer| layer.contains(&name.as_str()));
        layer.unwrap_or_else(|| panic!("give `{name}` a place in LAYERS"))
    };
    let is_wrong = |(from, to): &&(ModulePath, ModulePath)| match (from.first(), to.first()) {
        (Some(from), Some(to)) => from != to && layer(to) >= layer(from),
        _ => false,
    };
    source.imports().iter().filter(is_wrong).map(describe).collect()
}

/// A mode may not use another, nor the module that chooses among them.
fn between_modes(source: &Source) -> Vec<String> {
    let is_wrong = |(from, to): &&(ModulePath, ModulePath)| match (&from[..], &to[..]) {
        ([a, mode, ..], [b, ..]) => a == "modes" && b == "modes" && to.get(1) != Some(mode),
        _ => false,
    };
    source.imports().iter().filter(is_wrong).map(describe).collect()
}

/// The imports that lie on a circle of files, or on a circle of files and folders that stand side by side.
fn on_circles(source: &Source) -> Vec<String> {
    let imports = source.imports();
    let side_by_side = imports.iter().filter_map(|(from, to)| {
        let parting = from.iter().zip(to).position(|(a, b)| a != b)?;
        Some((from[..=parting].to_vec(), to[..=parting].to_vec()))
    });
    let mut found = BTreeSet::new();
    for edges in [&side_by_side.collect(), &imports] {
        found.extend(edges.iter().filter(|(from, to)| leads(edges, to, from)).map(describe));
    }
    found.into_iter().collect()
}

fn leads(edges: &BTreeSet<(ModulePath, ModulePath)>, start: &ModulePath, end: &ModulePath) -> bool {
    let (mut seen, mut open) = (BTreeSet::from([start]), vec![start]);
    while let Some(here) = open.pop() {
        let next = edges.range((here.clone(), Vec::new())..).take_while(|edge| &edge.0 == here);
        open.extend(next.map(|edge| &edge.1).filter(|to| seen.insert(to)));
    }
    seen.contains(end)
}

fn bare_numbers(source: &Source) -> Vec<String> {
    let mut found = Vec::new();
    for (module, tokens) in &source.modules {
        if module.first().is_some_and(|folder| folder == "modes" || folder == "voice") {
            find_bare(tokens, &mut |number| {
                found.push(format!("{number} in {}", module.join("/")))
            });
        }
    }
    found
}

fn find_bare(tokens: &[TokenTree], report: &mut impl FnMut(&str)) {
    let (mut in_const, mut last) = (false, String::new());
    for token in tokens {
        let text = token.to_string();
        match token {
            TokenTree::Ident(_) if text == "fn" => in_const = false,
            TokenTree::Ident(_) => in_const |= text == "const",
            TokenTree::Punct(_) => in_const &= text != ";",
            _ if in_const || (last == "powi" && text == "(3)") => {}
            TokenTree::Group(group) => find_bare(&Vec::from_iter(group.stream()), report),
            TokenTree::Literal(_) => {
                if text.starts_with(|c: char| c.is_ascii_digit()) && !FORMULAS_OWN.contains(&&*text)
                {
                    report(&text);
                }
            }
        }
        last = text;
    }
}

/// Uses of the system's own functions in anything that a take depends on.
fn unportable(source: &Source) -> Vec<String> {
    /// What these work out is stored in a preset, or only shown. The last writes to a host's `log`.
    const EXEMPT: [&str; 6] =
        ["analysis", "body/mesh/solve", "editor", "import/audio", "import/mesh", "plugin/clap/gui"];
    const SYSTEMS: &str = "sin cos tan sin_cos asin acos atan atan2 sinh cosh tanh exp exp2 exp_m1 \
        ln ln_1p log log2 log10 powf cbrt hypot from_polar to_polar cis";
    let mut found = Vec::new();
    for (module, tokens) in &source.modules {
        let (module, text) = (module.join("/"), TokenStream::from_iter(tokens.clone()).to_string());
        let words = text.replace(['(', ')', ','], " ");
        let words = Vec::from_iter(words.split_whitespace());
        for call in words.windows(3).filter(|_| !EXEMPT.iter().any(|it| module.starts_with(it))) {
            let is_called = call[1] == "." || (call[1] == "::" && call[0] != "libm");
            if is_called && SYSTEMS.split_whitespace().any(|name| name == call[2]) {
                found.push(format!("{} in {module}", call[2]));
            }
        }
    }
    found
}

#[track_caller]
fn assert_none(faults: Vec<String>) {
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}

#[test]
fn a_folder_uses_only_those_above_it() {
    assert_none(against_the_flow(&Source::read()));
    let wrong = Source::of([
        ("", "pub use engine::Engine;"),
        ("engine", "pub struct Engine;"),
        ("body", "fn make() { crate::Engine::new(); }"),
    ]);
    assert_eq!(against_the_flow(&wrong), ["body uses engine"]);
}

#[test]
fn no_mode_knows_another() {
    assert_none(between_modes(&Source::read()));
    let wrong = Source::of([
        ("", ""),
        ("modes", "pub use roll::Ball;"),
        ("modes/roll", "pub struct Ball;"),
        ("modes/break", "use super::{Ball as Marble};"),
    ]);
    assert_eq!(between_modes(&wrong), ["modes/break uses modes/roll"]);
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_none(on_circles(&Source::read()));
    let files = [("", ""), ("a", "use crate::b::{self, B};"), ("b", "use super::c::*;")];
    let circle = |last| on_circles(&Source::of(files.into_iter().chain([("c", last)])));
    assert_eq!(circle("use crate::a::A;"), ["a uses b", "b uses c", "c uses a"]);
    assert_none(circle("use std::a::A;"));
}

#[test]
fn every_tuned_number_has_a_name() {
    assert_none(bare_numbers(&Source::read()));
    let law = "const GAIN: f32 = 0.7; fn law(x: f32) -> f32 { GAIN * x.powi(3) / (1.0 + 1.5 * x) }";
    assert_eq!(bare_numbers(&Source::of([("voice", law)])), ["1.5 in voice"]);
}

#[test]
fn no_take_depends_on_the_systems_own_functions() {
    assert_none(unportable(&Source::read()));
    let law = "fn law(x: f32) -> f32 { x.sine() + libm::exp(x) + x.powf(0.4) + f32::cos(x) }";
    let wrong = Source::of([("voice", law), ("editor", law)]);
    assert_eq!(unportable(&wrong), ["powf in voice", "cos in voice"]);
}
