//! VST3's ramps, and CLAP's modulation and transport.

use crate::{expression::apart, hosts::*, support::*};
use xtask::{Event::*, Format::*};

fn id(name: &str) -> u32 {
    host(Clap).parameter(name).unwrap().id
}

/// A host gives a straight line as one point at the end of each block.
#[test]
fn a_vst3_sweep_does_not_depend_on_the_size_of_the_blocks() {
    const LENGTH: usize = 24_576;
    let speed = id("Speed");
    let sweep = |block: usize| {
        let ends = (block - 1..LENGTH).step_by(block);
        let mut events = vec![(0, NoteOn(60, 1.0))];
        events.extend(ends.map(|end| (end, Turn(speed, (end + 1) as f64 / LENGTH as f64))));
        let mut host = host_of(Vst3, &preset("mode=roll speed=0"));
        middle(host.play(&events, LENGTH, block).unwrap(), RATE)
    };
    let fine = sweep(32);
    assert!(fine.peak() > 0.01);
    for block in [96, 1024, 4096] {
        assert!(gap(&sweep(block), &fine) < -60.0, "{block}: {}", gap(&sweep(block), &fine));
    }
}

#[test]
fn modulation_moves_one_note_or_all() {
    let (hardness, soft) = (id("Hardness"), apart(Clap, "hardness=0.2", &[]));
    let [other, own] = apart(Clap, "", &[Modulate(hardness, Some(2), -0.5)]);
    assert!(gap(&other, &apart(Clap, "", &[])[0]) < -60.0 && gap(&own, &soft[1]) < -60.0);
    assert!(apart(Clap, "", &[Modulate(hardness, None, -0.5)]) == soft);
}

/// A host includes the modulation of all notes in a note's own.
#[test]
fn a_notes_own_modulation_takes_the_place_of_that_of_all() {
    let hardness = id("Hardness");
    let both = [Modulate(hardness, None, -0.2), Modulate(hardness, Some(2), -0.5)];
    let [other, own] = apart(Clap, "", &both);
    assert!(gap(&other, &apart(Clap, "hardness=0.5", &[])[0]) < -60.0);
    assert!(gap(&own, &apart(Clap, "hardness=0.2", &[])[1]) < -60.0);
}

#[test]
fn a_knob_moves_while_modulation_pins_it_at_its_end() {
    let (hardness, mut host) = (id("Hardness"), host(Clap));
    for event in
        [Modulate(hardness, None, 1.0), Set("Hardness", "0.2"), Modulate(hardness, None, 0.0)]
    {
        heard(&mut host, &[event], 0.01);
    }
    host.position = 0;
    assert!(note(&mut host) == render("hardness=0.2", 0.5));
}

/// A note's random numbers come from its place on the timeline.
#[test]
fn a_jump_of_the_transport_within_a_block_lands_on_its_sample() {
    let sound = preset("mode=break");
    let looped = [(1000, Locate(0.0)), (1500, NoteOn(60, 1.0))];
    let mut host = host_of(Clap, &sound);
    host.position = 96_000;
    let after_jump = host.play(&looped, 4096, 4096).unwrap().swap_remove(0);
    let straight = host_of(Clap, &sound).play(&[(500, NoteOn(60, 1.0))], 3096, 4096).unwrap();
    assert!(after_jump[1000..] == straight[0] && straight[0].iter().any(|&sample| sample != 0.0));
}
