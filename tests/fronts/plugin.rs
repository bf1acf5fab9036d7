//! The plugin's parameters, timing and state.

use crate::{hosts::*, support::*};

use knockabout::{Control, Mode};
use serde_json::{Value, json};
use xtask::{Event::*, packed};

const TABLE: &str = "\n[table]\npartials = [[523, 2, 0], [1410.5, 1, -6], [2777, 0.5, -3]]";

#[test]
fn the_host_lists_the_main_controls_first_with_their_units() {
    let listed: Vec<_> =
        host().parameters().unwrap().into_iter().map(|p| p.1 + " " + &p.2).collect();
    let main = "Mode Impact,Material Ceramic,Hardness 0.70,Mass 20 g,Size 30 cm,Asymmetry 0.30,Speed 1 m/s";
    assert_eq!(listed[..7].join(","), main);
    assert_eq!(listed.len(), Control::ALL.len());
}

#[test]
fn every_mode_gives_the_samples_of_the_engine() {
    for mode in Mode::ALL.map(Mode::name) {
        let events = [(0, Set("Mode", mode)), (0, Set("Size", "35 cm")), (0, NoteOn(60, 1.0))];
        let played = middle(host().play(&events, 24_000, 512).unwrap(), RATE);
        assert!(played == render(&format!("mode={mode} size=0.35"), 0.5), "{mode}");
    }
}

#[test]
fn notes_and_automation_land_on_their_sample_at_any_block_size() {
    let events = [
        (0, Set("Mode", "roll")),
        (1001, NoteOn(60, 0.8)),
        (3333, Set("Speed", "2.5")),
        (4100, NoteOn(50, 1.0)),
        (7001, Set("Material", "glass")),
        (9000, NoteOff(60)),
    ];
    let play = |block| host().play(&events, 12_000, block).unwrap();
    let whole = play(4096);
    assert_eq!(whole[0].iter().position(|&sample| sample != 0.0), Some(1001));
    assert!(play(1) == whole && play(37) == whole);
}

#[test]
fn the_mono_layout_is_the_middle_of_the_stereo_one() {
    let mut mono = inactive();
    mono.choose_mono().unwrap();
    mono.activate(RATE.into()).unwrap();
    assert!(
        mono.play(&[(0, NoteOn(60, 1.0))], 24_000, 700).unwrap() == [note(&mut host()).samples]
    );
}

#[test]
fn the_host_is_kept_calling_until_the_last_bounce_has_died() {
    let mut host = host();
    let slow = [
        Set("Mode", "bounce"),
        Set("Speed", "5"),
        Set("Damping", "1"),
        NoteOn(60, 1.0),
        NoteOff(60),
    ];
    let mut heard = host.play(&slow.map(|event| (0, event)), 512, 512).unwrap().swap_remove(0);
    while host.is_wanted() {
        heard.extend(&host.play(&[], 512, 512).unwrap()[0]);
    }
    assert!(heard.len() > 2 * 48_000);
    assert!(host.play(&[], 48_000, 512).unwrap()[0].iter().all(|&sample| sample == 0.0));
}

#[test]
fn all_notes_off_ends_a_held_note() {
    let events = [(0, Set("Mode", "scrape")), (0, NoteOn(60, 1.0)), (9600, Midi([0xB0, 123, 0]))];
    let heard = middle(host().play(&events, 4 * 48_000, 512).unwrap(), RATE);
    assert!(heard.part(0.0, 0.2).peak() > 0.01 && heard.part(3.5, 4.0).peak() == 0.0);
}

#[test]
fn a_table_keeps_its_pitch_ring_and_level_when_the_host_changes_rate() {
    let mut host = host();
    host.load(&preset(TABLE).to_string()).unwrap();
    let level = note(&mut host).level();
    for rate in [44_100.0, 96_000.0, 192_000.0f32] {
        host.activate(rate.into()).unwrap();
        let heard =
            middle(host.play(&[(0, NoteOn(60, 1.0))], rate as usize / 2, 512).unwrap(), rate);
        assert!((heard.level() - level).abs() < 1.0);
        assert!(cents(heard.pitch(1000.0, 2000.0), 1410.5).abs() < 1.0);
        assert_near(heard.part(0.1, 0.5).t60(1410.5), 1.0, 0.02);
    }
}

#[test]
fn a_project_opens_with_its_table_and_its_knobs() {
    let mut first = host();
    first.load(&preset(&format!("mode=bounce{TABLE}")).to_string()).unwrap();
    first.play(&[(0, Set("Mass", "0.3 kg"))], 64, 64).unwrap();
    let saved = first.save().unwrap();
    let expected = render(&format!("mode=bounce mass=0.3{TABLE}"), 0.5);

    let (mut before, mut during) = (inactive(), host());
    before.restore(&saved).unwrap();
    before.activate(RATE.into()).unwrap();
    during.restore(&saved).unwrap();
    for host in [&mut before, &mut during] {
        assert_eq!(host.parameters().unwrap(), first.parameters().unwrap());
        assert!(note(host) == expected);
    }
}

#[test]
fn a_project_of_format_1_opens_whole() {
    let mut host = host();
    let state = serde_json::from_str(include_str!("../fixtures/format-1/host-state.json")).unwrap();
    host.restore(&packed(&state)).unwrap();
    let listed: Vec<_> = host.parameters().unwrap().into_iter().map(|p| p.2).collect();
    assert_eq!(listed[..7], ["Impact", "Steel", "0.90", "100 g", "50 cm", "0.00", "1.25 m/s"]);
    let ring = note(&mut host).part(0.1, 0.5);
    assert!(cents(ring.pitch(1000.0, 2000.0), 1410.5).abs() < 1.0);
    assert_near(ring.t60(1410.5), 1.0, 0.02);
}

#[test]
fn corrupt_state_leaves_the_sound_as_it_was() {
    let other = host().save().unwrap();
    let with = |pointer: &str, value: Value| {
        let mut state: Value = serde_json::from_slice(&other[8..]).unwrap();
        *state.pointer_mut(pointer).unwrap() = value;
        packed(&state)
    };
    let sound = preset(&format!("mode=break size=0.5{TABLE}"));
    for corrupt in [
        Vec::new(),
        vec![0xFF; 100],
        other[..other.len() / 2].to_vec(),
        packed(&json!([1, 2, 3])),
        with("/fields/preset", json!("format = 1\nsize = 'huge'")),
        with("/fields/preset", json!("format = 99")),
        with("/fields", json!({})),
        with("/params/size", json!({"f32": 1e30})),
        with("/params/mode", json!({"i32": -4})),
    ] {
        let mut host = host();
        host.load(&sound.to_string()).unwrap();
        let _ = host.restore(&corrupt);
        assert!(note(&mut host) == Player::new(&sound, RATE).play(0.5));
    }
}
