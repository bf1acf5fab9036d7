//! Every tuned number in an event, or in what events work with, has a name.

use proc_macro2::{TokenStream, TokenTree};
use std::{fs, path::Path};

/// What a formula may hold without a name. A power may also be a square or a cube.
const FORMULAS_OWN: &[&str] = &["0", "1", "2", "0.0", "0.5", "1.0", "2.0", "3.0", "4.0"];

fn bare_numbers(source: &str) -> Vec<String> {
    let tokens: TokenStream = source.split("#[cfg(test)]").next().unwrap().parse().unwrap();
    let mut found = Vec::new();
    find_bare(&Vec::from_iter(tokens), &mut |number| found.push(number.to_owned()));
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

fn assert_named(path: &Path) {
    if path.is_dir() {
        path.read_dir().unwrap().for_each(|entry| assert_named(&entry.unwrap().path()));
    } else if !path.ends_with("tests.rs") {
        assert_eq!(bare_numbers(&fs::read_to_string(path).unwrap()), [""; 0], "{path:?}");
    }
}

#[test]
fn every_tuned_number_has_a_name() {
    for folder in ["events", "excite", "model"] {
        assert_named(&Path::new("crates/engine/src").join(folder));
    }
    let law = "const GAIN: f32 = 0.7; fn law(x: f32) -> f32 { GAIN * x.powi(3) / (1.0 + 1.5 * x) }";
    assert_eq!(bare_numbers(law), ["1.5"]);
}
