//! How notes begin and end.

use crate::{hosts::*, support::*};
use xtask::{Event::*, Format, Format::*, Told};

/// It sounds for as long as a note is held, and stops at once.
const HELD: &str = "mode=scrape damping=1";

fn sounds_on(host: &mut xtask::Host, events: &[xtask::Event]) -> bool {
    heard(host, events, 1.0).part(0.9, 1.0).peak() > 0.0
}

fn each_note_off_ends_one_of_the_notes_on_its_key(format: Format) {
    let mut host = host_of(format, &preset(HELD));
    for (on, off) in [(NoteOn(60, 1.0), NoteOff(60)), (Midi([0x90, 60, 99]), Midi([0x90, 60, 0]))] {
        assert!(sounds_on(&mut host, &[on]) && sounds_on(&mut host, &[on]));
        assert!(sounds_on(&mut host, &[off]) && !sounds_on(&mut host, &[off]));
    }
}

fn a_note_off_with_an_id_ends_that_note(format: Format) {
    let mut host = host_of(format, &preset(HELD));
    let left = Express(1, clack_host::events::event_types::NoteExpressionType::Pan, 0.0);
    heard(&mut host, &[NamedOn(1, 60), left, NamedOn(2, 60)], 0.1);
    let [left, right] = sides(&mut host, &[NamedOff(2, 60)], 1.0).map(|side| side.part(0.9, 1.0));
    assert!(left.level() > right.level() + 60.0);
}

fn a_note_off_in_an_empty_block_is_obeyed(format: Format) {
    let mut host = host_of(format, &preset(HELD));
    assert!(sounds_on(&mut host, &[NoteOn(60, 1.0)]));
    host.play(&[(0, NoteOff(60))], 0, 64).unwrap();
    assert!(!sounds_on(&mut host, &[]));
}

fn cc_123_leaves_the_pedal_down(format: Format) {
    let mut host = host_of(format, &preset(HELD));
    assert!(sounds_on(&mut host, &[Midi([0xB0, 64, 127]), NoteOn(60, 1.0)]));
    assert!(sounds_on(&mut host, &[Midi([0xB0, 123, 0])]));
    assert!(!sounds_on(&mut host, &[Midi([0xB0, 64, 0])]));
}

fn cc_120_silences_the_room_too(format: Format) {
    let mut host = host_of(format, &preset("room=1 room_size=30 liveness=1"));
    let ringing = note(&mut host).part(0.4, 0.5).level();
    let after = heard(&mut host, &[Midi([0xB0, 120, 0])], 0.3).part(0.2, 0.3).level();
    assert!(ringing > -60.0 && after < ringing - 80.0, "{ringing} and then {after}");
}

in_both_formats!(
    each_note_off_ends_one_of_the_notes_on_its_key,
    a_note_off_with_an_id_ends_that_note,
    a_note_off_in_an_empty_block_is_obeyed,
    cc_123_leaves_the_pedal_down,
    cc_120_silences_the_room_too,
);

#[test]
fn a_clap_note_of_no_velocity_is_not_a_note_off() {
    let mut host = host_of(Clap, &preset(HELD));
    assert!(sounds_on(&mut host, &[NoteOn(60, 1.0)]) && sounds_on(&mut host, &[NoteOn(60, 0.0)]));
}

#[test]
fn a_clap_host_is_told_when_a_named_note_has_died() {
    let mut host = host_of(Clap, &preset(HELD));
    assert_eq!(host.ledger.take(), [Told::Reread]);
    heard(&mut host, &[NamedOn(7, 60), NamedOn(8, 62)], 0.5);
    assert_eq!(host.ledger.take(), []);
    heard(&mut host, &[NamedOff(8, 62)], 1.0);
    assert_eq!(host.ledger.take(), [Told::NoteEnd(8)]);
}
