//! Controllers and MPE.

use crate::{home::Home, hosts::*, support::*};
use xtask::{Event::*, Format, Host};

const ON: [u8; 3] = [0x90, 60, 127];
pub const TONE: &str = "\n[table]\npartials = [[500, 4, 0]]";

/// Left and right from the plugin, which `render --midi` must match sample for sample.
#[track_caller]
fn both(format: Format, words: &str, messages: &[[u8; 3]], seconds: f32) -> [Signal; 2] {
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
    // The file fades at its end.
    let longer = seconds + 0.01;
    home.run(&format!("render --preset a.toml --midi a.mid --length {longer} --bits 32 -o a.wav"));
    let events: Vec<_> = messages.iter().map(|&message| Midi(message)).collect();
    let played = sides(&mut host_of(format, &preset(words)), &events, seconds);
    let rendered = home.read("a.wav").samples;
    for (side, played) in played.iter().enumerate() {
        let rendered = rendered.iter().skip(side).step_by(2).take(played.samples.len());
        assert!(rendered.eq(&played.samples), "{messages:?}");
    }
    played
}

fn left(format: Format, words: &str, messages: &[[u8; 3]]) -> Signal {
    let [left, _] = both(format, words, messages, 0.5);
    left
}

fn the_wheel_scales_speed_pressure_adds_load_and_cc_74_moves_position(format: Format) {
    for (words, message, same_as) in [
        ("mode=roll speed=0.25", [0xB0, 1, 127], "speed=1"),
        ("mode=scrape", [0xD0, 127, 0], "load=1"),
        ("mode=machine", [0xA0, 60, 127], "load=1"),
        ("mode=impact", [0xD0, 127, 0], "damping=1"),
        ("mode=impact", [0xB0, 74, 127], "position=1"),
        ("mode=impact", [0xB0, 74, 0], "position=0"),
    ] {
        let moved = left(format, words, &[ON, message]);
        assert!(
            gap(&moved, &left(format, &format!("{words} {same_as}"), &[ON])) < -60.0,
            "{message:?}"
        );
        assert!(gap(&moved, &left(format, words, &[ON])) > -15.0, "{message:?}");
    }
}

fn bend_changes_size_as_far_as_its_range(format: Format) {
    let bent =
        |messages: &[[u8; 3]]| cents(left(format, TONE, messages).pitch(100.0, 2000.0), 500.0);
    assert!((bent(&[ON, [0xE0, 127, 127]]) - 200.0).abs() < 1.0);
    let octave = [[0xB0, 101, 0], [0xB0, 100, 0], [0xB0, 6, 12], [0xE0, 0, 0], ON];
    assert!((bent(&octave) + 1200.0).abs() < 1.0);
}

fn volume_expression_pan_and_sustain_do_as_usual(format: Format) {
    let usual = left(format, "", &[ON]).level();
    assert!((left(format, "", &[[0xB0, 7, 50], ON]).level() - usual + 12.04).abs() < 0.1);
    assert!((left(format, "", &[[0xB0, 11, 64], ON]).level() - usual + 11.9).abs() < 0.1);
    let [near, far] = both(format, "", &[[0xB0, 10, 0], ON], 0.5);
    assert!(near.level() > usual + 2.0 && far.level() < usual - 80.0);
    let late = |pedal| {
        left(format, "mode=roll damping=1", &[[0xB0, 64, pedal], ON, [0x80, 60, 0]])
            .part(0.4, 0.5)
            .peak()
    };
    assert!(late(127) > 0.003 && late(0) == 0.0);
}

fn a_learned_controller_takes_the_place_of_its_knob_and_of_its_usual_job(format: Format) {
    let learned = "mode=roll\n[midi]\nroughness = 1";
    assert!(
        left(format, learned, &[[0xB0, 1, 127], ON])
            == left(format, "mode=roll roughness=1", &[ON])
    );
    let saved = host_of(format, &preset(learned)).save().unwrap();
    assert!(String::from_utf8_lossy(&saved).contains(r"[midi]\nroughness = 1"));
}

fn two_mpe_notes_roll_at_their_own_speeds(format: Format) {
    let zone = [[0xB0, 101, 0], [0xB0, 100, 6], [0xB0, 6, 15]];
    let notes = [[0xB1, 10, 0], [0x91, 60, 127], [0xB2, 10, 127], [0x92, 60, 127]];
    let wobbles = |wheel: [u8; 3]| {
        both(
            format,
            "mode=roll asymmetry=0.7 speed=0.5",
            &[&zone[..], &notes, &[wheel]].concat(),
            4.0,
        )
        .map(|side| side.part(0.3, 4.0).throb().pitch(3.0, 25.0))
    };
    let ([fast, slow], [slow_too, fast_too]) = (wobbles([0xB1, 1, 127]), wobbles([0xB2, 1, 127]));
    assert_near(fast / slow, 4.0, 0.05);
    assert_near(fast_too / slow_too, 4.0, 0.05);
}

fn a_flood_of_any_messages_leaves_no_note_stuck(format: Format) {
    let mut host = host_of(format, &preset("mode=scrape damping=1\n[midi]\nsize = 21"));
    let mut state = 2026u32;
    let mut byte = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 24) as u8
    };
    let mut events: Vec<_> =
        (0..20_000).map(|at| (at / 4, Midi([byte() | 0x80, byte(), byte()]))).collect();
    for channel in 0..16 {
        events.push((5000, Midi([0xB0 | channel, 64, 0])));
    }
    let ons = events.iter().filter_map(|event| match event.1 {
        Midi([status @ 0x90..=0x9F, key, _]) => Some((5000, Midi([status - 0x10, key, 0]))),
        _ => None,
    });
    events.extend(ons.collect::<Vec<_>>());
    let heard = middle(host.play(&events, 96_000, 512).unwrap(), RATE);
    assert!(heard.samples.iter().all(|sample| sample.abs() <= 1.0));
    assert_eq!(heard.part(1.9, 2.0).peak(), 0.0);
}

/// Volume, pan, the wheel, bend and the pedal, and a note that only the pedal holds.
fn played_with_controllers(format: Format, between: impl Fn(&mut Host)) -> [Signal; 2] {
    let mut host = host_of(format, &preset("mode=roll"));
    host.rolling = false;
    let moved = [[0xB0, 7, 60], [0xB0, 10, 20], [0xB0, 1, 90], [0xE0, 0, 100], [0xB0, 64, 127]];
    heard(&mut host, &moved.map(Midi), 0.01);
    between(&mut host);
    (host.rolling, host.position) = (true, 0);
    sides(&mut host, &[Midi(ON), NoteOff(60)], 0.5)
}

fn controllers_outlast_a_sleep_and_a_reactivation(format: Format) {
    let unbroken = played_with_controllers(format, |_| ());
    assert!(unbroken[0].level() > unbroken[1].level() + 6.0);
    assert!(played_with_controllers(format, |host| host.pause().unwrap()) == unbroken);
    assert!(
        played_with_controllers(format, |host| host.activate(RATE.into()).unwrap()) == unbroken
    );
}

fn a_zone_and_a_bend_range_outlast_a_reactivation(format: Format) {
    let zone = [[0xB0, 101, 0], [0xB0, 100, 6], [0xB0, 6, 15]];
    let octave = [[0xB0, 101, 0], [0xB0, 100, 0], [0xB0, 6, 12]];
    for (setup, bend) in [(zone, [0xE1, 0, 48]), (octave, [0xE0, 0, 0])] {
        let mut host = host_of(format, &preset(TONE));
        setup.iter().for_each(|&message| _ = heard(&mut host, &[Midi(message)], 0.01));
        host.activate(RATE.into()).unwrap();
        let bent = heard(&mut host, &[Midi(bend), Midi([bend[0] - 0x50, 60, 127])], 0.5);
        assert!(cents(bent.pitch(100.0, 2000.0), 250.0).abs() < 1.0);
    }
}

fn a_controller_from_the_end_of_one_export_is_not_in_the_start_of_the_next(format: Format) {
    let mut host = host_of(format, &preset("mode=roll"));
    let cue = [(0, Midi(ON)), (9000, Midi([0xB0, 7, 30])), (9000, Midi([0xE0, 0, 0]))];
    let first = host.play(&cue, 12_000, 512).unwrap();
    host.activate(RATE.into()).unwrap();
    assert!(host.play(&cue, 12_000, 512).unwrap() == first);
}

fn a_whole_rpn_on_one_sample_sets_the_bend_range(format: Format) {
    let rpn = [[101, 0], [100, 0], [6, 12], [38, 0], [101, 127], [100, 127]];
    let mut host = host_of(format, &preset(TONE));
    heard(&mut host, &rpn.map(|[number, value]| Midi([0xB0, number, value])), 0.01);
    let bent = heard(&mut host, &[Midi([0xE0, 0, 0]), Midi(ON)], 0.5);
    assert!(cents(bent.pitch(100.0, 2000.0), 250.0).abs() < 1.0);
}

/// MIDI's RP-015 names what it resets.
fn cc_121_resets_wheel_expression_pedal_bend_and_pressure_and_nothing_else(format: Format) {
    let kept = [[0xB0, 7, 60], [0xB0, 10, 20], [0xB0, 74, 10]];
    let reset = [[0xB0, 1, 90], [0xB0, 11, 40], [0xB0, 64, 127], [0xE0, 0, 100], [0xD0, 99, 0]];
    let after = |messages: &[[u8; 3]]| {
        let mut host = host_of(format, &preset("mode=scrape"));
        messages.iter().for_each(|&message| _ = heard(&mut host, &[Midi(message)], 0.01));
        host.position = 0;
        host.play(&[(0, Midi(ON)), (9000, NoteOff(60))], 24_000, 512).unwrap()
    };
    assert!(after(&[&kept[..], &reset, &[[0xB0, 121, 0]]].concat()) == after(&kept));
}

in_both_formats!(
    the_wheel_scales_speed_pressure_adds_load_and_cc_74_moves_position,
    bend_changes_size_as_far_as_its_range,
    volume_expression_pan_and_sustain_do_as_usual,
    a_learned_controller_takes_the_place_of_its_knob_and_of_its_usual_job,
    two_mpe_notes_roll_at_their_own_speeds,
    a_flood_of_any_messages_leaves_no_note_stuck,
    controllers_outlast_a_sleep_and_a_reactivation,
    a_zone_and_a_bend_range_outlast_a_reactivation,
    a_controller_from_the_end_of_one_export_is_not_in_the_start_of_the_next,
    a_whole_rpn_on_one_sample_sets_the_bend_range,
    cc_121_resets_wheel_expression_pedal_bend_and_pressure_and_nothing_else,
);
