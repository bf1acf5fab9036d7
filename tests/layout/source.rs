//! Reads `src/` as modules, and finds the file that defines each thing that they name.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

/// Like `["modes", "roll", "course"]`.
pub type ModulePath = Vec<String>;

pub struct Source {
    pub modules: BTreeMap<ModulePath, Vec<TokenTree>>,
}

/// A path as it is written, and the name that a `use` gives it.
struct Mention {
    path: Vec<String>,
    name: Option<String>,
}

impl Source {
    /// The library, without its tests.
    pub fn read() -> Self {
        let mut files = Vec::new();
        collect(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut files);
        Self::of(files.iter().map(|(path, text)| (path.as_str(), text.as_str())))
    }

    /// From the text of each module, under a name like `modes/roll`.
    pub fn of<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let module = |(name, text): (&str, &str)| {
            let text = text.split("\n#[cfg(test)]\nmod tests {").next().unwrap();
            let tokens = text.parse::<TokenStream>().unwrap().into_iter().collect();
            (name.split_terminator('/').map(str::to_owned).collect(), tokens)
        };
        Self { modules: files.into_iter().map(module).collect() }
    }

    /// Each module, with every other module that defines something that it names.
    pub fn imports(&self) -> BTreeSet<(ModulePath, ModulePath)> {
        let mentions: BTreeMap<_, _> =
            self.modules.iter().map(|(module, tokens)| (module, mentions(tokens))).collect();
        let mut imports = BTreeSet::new();
        for (&module, own) in &mentions {
            for mention in own {
                let origin = resolve(&mentions, module, &mention.path);
                imports.extend(origin.filter(|to| to != module).map(|to| (module.clone(), to)));
            }
        }
        imports
    }
}

fn collect(folder: &Path, module: &[&str], files: &mut Vec<(String, String)>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let inner =
            if matches!(name, "mod" | "lib") { module } else { &[module, &[name]].concat() };
        let is_program = module.is_empty() && matches!(name, "main" | "standalone");
        if name == "tests" || is_program {
            continue;
        } else if path.is_dir() {
            collect(&path, inner, files);
        } else {
            files.push((inner.join("/"), fs::read_to_string(&path).unwrap().replace("\r\n", "\n")));
        }
    }
}

/// The module that defines what `path` names in `from`, past any `use` on the way.
fn resolve(
    mentions: &BTreeMap<&ModulePath, Vec<Mention>>,
    from: &ModulePath,
    path: &[String],
) -> Option<ModulePath> {
    let mut here = from.clone();
    for (index, segment) in path.iter().enumerate() {
        let child = [&here[..], std::slice::from_ref(segment)].concat();
        let used = mentions[&here].iter().find(|mention| mention.name.as_ref() == Some(segment));
        match segment.as_str() {
            "crate" => here.clear(),
            "super" => drop(here.pop()),
            "self" => {}
            _ if mentions.contains_key(&child) => here = child,
            _ => {
                return match used {
                    Some(used) if &used.path[0] != segment => {
                        resolve(mentions, &here, &[&used.path, &path[index + 1..]].concat())
                    }
                    // A first segment that is neither a module nor imported belongs to another crate.
                    _ => (index > 0).then_some(here),
                };
            }
        }
    }
    Some(here)
}

/// Every path with a `::` in it, with each branch of a `use` taken apart.
fn mentions(tokens: &[TokenTree]) -> Vec<Mention> {
    let mut found = Vec::new();
    walk(tokens, &[], false, &mut found);
    found
}

fn walk(tokens: &[TokenTree], stem: &[String], mut in_use: bool, found: &mut Vec<Mention>) {
    let is =
        |index: usize, text: &str| tokens.get(index).is_some_and(|token| token.to_string() == text);
    let mut path = stem.to_vec();
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Ident(word) if word == "use" && !is(index + 1, "<") => in_use = true,
            TokenTree::Ident(word)
                if word == "as" || (index > 0 && is(index - 1, "as") && in_use) => {}
            TokenTree::Ident(word) => {
                let word = word.to_string().trim_start_matches("r#").to_owned();
                path.extend((word != "self" || path.is_empty()).then_some(word));
                if !(is(index + 1, ":") && is(index + 2, ":")) {
                    let path = std::mem::replace(&mut path, stem.to_vec());
                    let name = if is(index + 1, "as") {
                        tokens.get(index + 2).map(ToString::to_string)
                    } else {
                        path.last().cloned()
                    };
                    if path.len() > 1 {
                        found.push(Mention { path, name: name.filter(|_| in_use) });
                    }
                }
            }
            TokenTree::Group(group) => {
                let inner: Vec<_> = group.stream().into_iter().collect();
                let branches = in_use && group.delimiter() == Delimiter::Brace;
                walk(&inner, if branches { &path } else { &[] }, branches, found);
                path = stem.to_vec();
            }
            TokenTree::Punct(mark) if mark.as_char() == ':' => {}
            TokenTree::Punct(mark) => {
                if mark.as_char() == '*' && in_use {
                    found.push(Mention { path: path.clone(), name: None });
                }
                in_use &= mark.as_char() != ';';
                path = stem.to_vec();
            }
            TokenTree::Literal(_) => {}
        }
    }
}
