//! Each note's own expression.

use crate::{controllers::TONE, hosts::*, support::*};
use clack_host::events::event_types::NoteExpressionType::{self, *};
use xtask::{Event, Event::*, Format};

/// Two notes, one on each side.
pub fn apart(format: Format, words: &str, more: &[Event]) -> [Signal; 2] {
    let notes = [NamedOn(1, 60), Express(1, Pan, 0.0), NamedOn(2, 60), Express(2, Pan, 1.0)];
    sides(&mut host_of(format, &preset(words)), &[&notes, more].concat(), 0.4)
}

fn expressions_act_on_their_own_note(format: Format) {
    for (words, event, same_as) in [
        ("mode=roll speed=0.25", Express(2, Expression, 1.0), "speed=1"),
        ("mode=roll speed=0.25", Express(2, Vibrato, 0.5), "speed=0.5"),
        ("", Express(2, Brightness, 1.0), "position=1"),
        ("", Express(2, Tuning, -12.0), "size=0.6"),
        ("", Express(2, Volume, 0.1), "gain=-20"),
        ("mode=scrape", Express(2, Pressure, 1.0), "load=1"),
    ] {
        let ([other, own], [usual, _]) =
            (apart(format, words, &[event]), apart(format, words, &[]));
        assert!(gap(&other, &usual) < -60.0, "{event:?}");
        let [_, expected] = apart(format, &format!("{words} {same_as}"), &[]);
        assert!(gap(&own, &expected) < -60.0, "{event:?}");
    }
}

fn expression_reaches_a_held_note_after_many_others(format: Format) {
    let [usual, turned_down] = [1.0, 0.01].map(|volume| {
        let mut host = host_of(format, &preset("mode=scrape damping=1"));
        heard(&mut host, &[NamedOn(1, 60)], 0.1);
        for id in 2..100 {
            heard(&mut host, &[NamedOn(id, 70), NamedOff(id, 70)], 0.05);
        }
        heard(&mut host, &[Express(1, Volume, volume)], 1.0).part(0.7, 1.0).level()
    });
    assert!((turned_down - usual + 40.0).abs() < 0.5, "{usual} and then {turned_down}");
}

fn a_note_begins_with_its_own_tuning(format: Format) {
    let tuned = heard(&mut host_of(format, &preset(TONE)), &[TunedOn(60, 40.0)], 0.5);
    assert!((cents(tuned.pitch(100.0, 2000.0), 500.0) - 40.0).abs() < 1.0);
}

in_both_formats!(
    expressions_act_on_their_own_note,
    expression_reaches_a_held_note_after_many_others,
    a_note_begins_with_its_own_tuning,
);

#[test]
fn the_default_of_each_vst3_expression_changes_nothing() {
    let declared = host(Format::Vst3).plugin::<xtask::Vst3>().unwrap().expressions();
    // In the order of VST3's ids, each with its value in CLAP's units.
    type Scale = fn(f64) -> f64;
    let kinds: [(NoteExpressionType, Scale); 7] = [
        (Volume, |normal| 4.0 * normal),
        (Pan, |normal| normal),
        (Tuning, |normal| 240.0 * (normal - 0.5)),
        (Vibrato, |normal| normal),
        (Expression, |normal| normal),
        (Brightness, |normal| normal),
        (Pressure, |normal| normal),
    ];
    let play = |more: &[Event]| {
        let mut host = host_of(Format::Vst3, &preset("mode=scrape"));
        sides(&mut host, &[&[NamedOn(1, 60)], more].concat(), 0.2)
    };
    for (index, (kind, value)) in kinds.into_iter().enumerate() {
        assert!(play(&[Express(1, kind, value(declared[index].1))]) == play(&[]), "{kind:?}");
    }
}
