//! Controllers, MPE and CLAP's expressions.

use crate::{home::Home, hosts::*, support::*};
use clack_host::events::event_types::NoteExpressionType::*;
use xtask::{Event, Event::*};

const ON: [u8; 3] = [0x90, 60, 127];
const TONE: &str = "\n[table]\npartials = [[500, 4, 0]]";

fn plugin(words: &str, events: &[Event], seconds: f32) -> [Signal; 2] {
    let events: Vec<_> = events.iter().map(|&event| (0, event)).collect();
    let channels = host_of(&preset(words)).play(&events, (seconds * RATE) as usize, 512).unwrap();
    [0, 1].map(|side| Signal { samples: channels[side].clone(), rate: RATE })
}

/// Left and right from the plugin, which `render --midi` must match sample for sample.
#[track_caller]
fn both(words: &str, messages: &[[u8; 3]], seconds: f32) -> [Signal; 2] {
    let home = Home::new();
    let mut track = Vec::new();
    for message in messages {
        track.push(0);
        track.extend(&message[..if message[0] & 0xE0 == 0xC0 { 2 } else { 3 }]);
    }
    // The track ends long after the render.
    track.extend(b"\xff\x7f\xff\x2f\x00");
    let length = (track.len() as u32).to_be_bytes();
    home.write("a.mid", [&b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk"[..], &length, &track].concat());
    home.write("a.toml", preset(words).to_string());
    home.run(&format!("render --preset a.toml --midi a.mid --length {seconds} --bits 32 -o a.wav"));
    let played = plugin(words, &messages.iter().map(|&m| Midi(m)).collect::<Vec<_>>(), seconds);
    let rendered = home.read("a.wav").samples;
    for (side, played) in played.iter().enumerate() {
        assert!(rendered.iter().skip(side).step_by(2).eq(&played.samples), "{messages:?}");
    }
    played
}

fn left(words: &str, messages: &[[u8; 3]]) -> Signal {
    let [left, _] = both(words, messages, 0.5);
    left
}

/// How far two sounds are apart, in decibels against the second.
fn gap(one: &Signal, other: &Signal) -> f32 {
    let samples = one.samples.iter().zip(&other.samples).map(|(a, b)| a - b).collect();
    Signal { samples, rate: RATE }.level() - other.level()
}

#[test]
fn the_wheel_scales_speed_pressure_adds_load_and_cc_74_moves_position() {
    for (words, message, same_as) in [
        ("mode=roll speed=0.25", [0xB0, 1, 127], "speed=1"),
        ("mode=scrape", [0xD0, 127, 0], "load=1"),
        ("mode=machine", [0xA0, 60, 127], "load=1"),
        ("mode=impact", [0xD0, 127, 0], "damping=1"),
        ("mode=impact", [0xB0, 74, 127], "position=1"),
        ("mode=impact", [0xB0, 74, 0], "position=0"),
    ] {
        let moved = left(words, &[ON, message]);
        assert!(gap(&moved, &left(&format!("{words} {same_as}"), &[ON])) < -60.0, "{message:?}");
        assert!(gap(&moved, &left(words, &[ON])) > -15.0, "{message:?}");
    }
}

#[test]
fn bend_changes_size_as_far_as_its_range() {
    let bent = |messages: &[[u8; 3]]| cents(left(TONE, messages).pitch(100.0, 2000.0), 500.0);
    assert!((bent(&[ON, [0xE0, 127, 127]]) - 200.0).abs() < 1.0);
    let octave = [[0xB0, 101, 0], [0xB0, 100, 0], [0xB0, 6, 12], [0xE0, 0, 0], ON];
    assert!((bent(&octave) + 1200.0).abs() < 1.0);
}

#[test]
fn volume_expression_pan_and_sustain_do_as_usual() {
    let usual = left("", &[ON]).level();
    assert!((left("", &[[0xB0, 7, 50], ON]).level() - usual + 12.04).abs() < 0.1);
    assert!((left("", &[[0xB0, 11, 64], ON]).level() - usual + 11.9).abs() < 0.1);
    let [near, far] = both("", &[[0xB0, 10, 0], ON], 0.5);
    assert!(near.level() > usual + 2.0 && far.level() < usual - 80.0);
    let late = |pedal| {
        left("mode=roll damping=1", &[[0xB0, 64, pedal], ON, [0x80, 60, 0]]).part(0.4, 0.5).peak()
    };
    assert!(late(127) > 0.003 && late(0) == 0.0);
}

#[test]
fn a_learned_controller_takes_the_place_of_its_knob_and_of_its_usual_job() {
    let learned = "mode=roll\n[midi]\nroughness = 1";
    assert!(left(learned, &[[0xB0, 1, 127], ON]) == left("mode=roll roughness=1", &[ON]));
    let saved = host_of(&preset(learned)).save().unwrap();
    assert!(String::from_utf8_lossy(&saved).contains(r"[midi]\nroughness = 1"));
}

#[test]
fn two_mpe_notes_roll_at_their_own_speeds() {
    let zone = [[0xB0, 101, 0], [0xB0, 100, 6], [0xB0, 6, 15]];
    let notes = [[0xB1, 10, 0], [0x91, 60, 127], [0xB2, 10, 127], [0x92, 60, 127]];
    let wobbles = |wheel: [u8; 3]| {
        both("mode=roll asymmetry=0.7 speed=0.5", &[&zone[..], &notes, &[wheel]].concat(), 4.0)
            .map(|side| side.part(0.3, 4.0).throb().pitch(3.0, 25.0))
    };
    let ([fast, slow], [slow_too, fast_too]) = (wobbles([0xB1, 1, 127]), wobbles([0xB2, 1, 127]));
    assert_near(fast / slow, 4.0, 0.05);
    assert_near(fast_too / slow_too, 4.0, 0.05);
}

#[test]
fn clap_expressions_and_modulation_act_on_their_own_note() {
    let apart = [NamedOn(1, 60), Express(1, Pan, 0.0), NamedOn(2, 60), Express(2, Pan, 1.0)];
    let play = |words: &str, more: &[Event]| plugin(words, &[&apart, more].concat(), 0.4);
    for (words, event, same_as) in [
        ("mode=roll speed=0.25", Express(2, Expression, 1.0), "speed=1"),
        ("mode=roll speed=0.25", Express(2, Vibrato, 0.5), "speed=0.5"),
        ("mode=scrape", Express(2, Pressure, 1.0), "load=1"),
        ("", Express(2, Brightness, 1.0), "position=1"),
        ("", Express(2, Tuning, -12.0), "size=0.6"),
        ("", Express(2, Volume, 0.1), "gain=-20"),
        ("", Modulate("Hardness", Some(2), -0.5), "hardness=0.2"),
    ] {
        let ([other, own], [usual, _]) = (play(words, &[event]), play(words, &[]));
        assert!(gap(&other, &usual) < -60.0, "{event:?}");
        assert!(gap(&own, &play(&format!("{words} {same_as}"), &[])[1]) < -60.0, "{event:?}");
    }
    assert!(play("", &[Modulate("Hardness", None, -0.5)]) == play("hardness=0.2", &[]));
}

#[test]
fn a_flood_of_any_messages_leaves_no_note_stuck() {
    let mut host = host_of(&preset("mode=scrape damping=1\n[midi]\nsize = 21"));
    let mut luck = 2026u32;
    let mut byte = || {
        luck = luck.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (luck >> 24) as u8
    };
    let mut events: Vec<_> =
        (0..20_000).map(|at| (at / 4, Midi([byte() | 0x80, byte(), byte()]))).collect();
    for channel in 0..16 {
        events.push((5000, Midi([0xB0 | channel, 64, 0])));
        events.extend((0..128).map(|key| (5000, Midi([0x80 | channel, key, 0]))));
    }
    let heard = middle(host.play(&events, 96_000, 512).unwrap(), RATE);
    assert!(heard.samples.iter().all(|sample| sample.abs() <= 1.0));
    assert_eq!(heard.part(1.9, 2.0).peak(), 0.0);
}
