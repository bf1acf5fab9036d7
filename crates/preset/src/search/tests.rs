use super::*;
use crate::library;
use std::sync::LazyLock;

static PRESETS: LazyLock<Vec<Preset>> = LazyLock::new(|| library::list(None).presets);

fn names(query: &Query) -> Vec<&'static str> {
    query
        .find(&PRESETS, Preset::is_a_sound)
        .into_iter()
        .map(|index| &*PRESETS[index].name)
        .collect()
}

fn found(words: &str) -> Vec<&'static str> {
    names(&Query { words: words.into(), ..Query::default() })
}

#[test]
fn a_word_is_found_whole_or_by_its_beginning_and_never_inside_another() {
    assert_eq!(found("skateb").len(), 2);
    assert!(found("ateboard").is_empty());
    let all = Query { words: "tyre".into(), ..Query::default() }.find(&PRESETS, |_| true);
    assert!(all.iter().all(|&index| PRESETS[index].name != "Polystyrene"));
    assert!(found("tyre")[0].to_lowercase().contains("wheel"));
}

#[test]
fn spellings_forms_and_synonyms_find_the_same_sound() {
    for (words, name) in [
        ("armor", "Plate armour clanks"),
        ("SNEAKERS on the sidewalk", "Trainers on pavement"),
        ("dropping spoons", "Spoon dropped"),
        ("zipper", "Zip pulled"),
        ("refrigerator", "Fridge hum"),
        ("ship’s engine", "Ship's engine room"),
    ] {
        assert_eq!(found(words).first(), Some(&name), "{words}");
    }
}

#[test]
fn names_come_before_tags_and_a_filter_is_obeyed() {
    let is_named = Vec::from_iter(found("kitchen").iter().map(|name| name.contains("Kitchen")));
    assert!(is_named[0] && is_named.is_sorted_by(|a, b| a >= b) && is_named.len() > 10);
    let query = Query { words: "marble".into(), mode: Some(Mode::Bounce), family: None };
    assert_eq!(names(&query).len(), 2);
    let query = Query { mode: None, family: Some("footsteps".into()), ..query };
    assert_eq!(names(&query), ["High heels on marble"]);
}

#[test]
fn a_slip_of_the_fingers_leads_to_the_name() {
    assert_eq!(nearest(&PRESETS, "Wine botle smash")[0], "Wine bottle smash");
    assert!(nearest(&PRESETS, "qqq").is_empty());
}

#[test]
fn a_name_without_spaces_is_found_by_a_part() {
    let presets = [Preset { name: "木を叩く".into(), ..Preset::default() }];
    assert_eq!(Query { words: "叩く".into(), ..Query::default() }.find(&presets, |_| true), [0]);
}
