//! Several sounds in one instance.

use crate::{home::Home, hosts::*, support::*};
use knockabout::Preset;
use xtask::{Event::*, Format, Host};

const KIT: &str = include_str!("../fixtures/format-1/kit.toml");

fn chord(host: &mut Host) -> Vec<Vec<f32>> {
    let events = [(0, NoteOn(60, 1.0)), (0, NoteOn(74, 1.0)), (48_000, NoteOff(74))];
    host.play(&events, 72_000, 512).unwrap()
}

fn a_kit_of_format_1_plays_different_modes_at_once_each_at_its_time_and_place(format: Format) {
    let channels = chord(&mut host_of(format, &KIT.parse().unwrap()));
    let [left, right] = [0, 1].map(|side| Signal { samples: channels[side].clone(), rate: RATE });
    assert!(cents(left.part(0.0, 0.2).pitch(100.0, 5000.0), 500.0).abs() < 2.0);
    assert!(left.part(0.1, 0.245).tone(1300.0) < 0.01 * left.part(0.25, 0.35).tone(1300.0));
    assert!(left.onsets(20.0).iter().any(|time| (time - 0.25).abs() < 0.002));
    assert!(right.part(0.9, 1.0).level() > right.part(0.1, 0.2).level() - 6.0);
    assert!(right.part(1.4, 1.5).level() < right.part(0.9, 1.0).level() - 40.0);
}

fn a_kit_survives_saving_sharing_and_host_state(format: Format) {
    let (first, second) = (Home::new(), Home::new());
    first.write("kit.toml", KIT);
    let saved = first.run("save --preset kit.toml --name Props");
    assert!(first.run("presets --kits").lines().any(|name| name == "Props"));
    let text = std::fs::read_to_string(saved.trim()).unwrap();
    second.write("sent.toml", format!("```\r\n{}```", text.replace('\n', "\r\n")));
    assert!(second.render("--preset sent.toml") == first.render("--preset kit.toml"));

    let (mut original, mut reopened) = (host_of(format, &KIT.parse().unwrap()), host(format));
    reopened.restore(&original.save().unwrap()).unwrap();
    reopened.activate(RATE.into()).unwrap();
    assert!(chord(&mut reopened) == chord(&mut original));
}

#[test]
fn a_knob_moves_every_sound_of_a_kit() {
    let home = Home::new();
    home.write("kit.toml", KIT);
    let larger = home.render("--preset kit.toml --set size=60cm");
    assert!(cents(larger.part(0.0, 0.2).pitch(100.0, 400.0), 250.0).abs() < 2.0);
    assert!(cents(larger.part(0.25, 0.45).pitch(400.0, 5000.0), 650.0).abs() < 2.0);
}

fn a_bad_sound_is_named_and_changes_nothing(format: Format) {
    let (home, bad) = (Home::new(), KIT.replace("mode = \"roll\"", "mode = \"trundle\""));
    home.write("bad.toml", &bad);
    home.refuses("render --preset bad.toml -o out.wav", &["sound 3", "Ball", "trundle"]);
    home.refuses("render --preset Kitchen --note 10 -o out.wav", &["key 10", "--note 60"]);

    let mut host = host_of(format, &KIT.parse().unwrap());
    let state = serde_json::json!({"version": "0.1.0", "params": {}, "fields": {"preset": bad}});
    let _ = host.restore(&xtask::packed(format, &state));
    assert!(chord(&mut host) == chord(&mut host_of(format, &KIT.parse().unwrap())));
}

#[test]
fn every_key_of_every_factory_kit_sounds() {
    let names = Home::new().run("presets --kits");
    assert!(names.lines().count() >= 5);
    for name in names.lines() {
        let kit = Preset::named(name).unwrap();
        let mut engine = knockabout::Engine::new(&kit, RATE).unwrap();
        for key in 60..68 {
            let (mut left, mut right) = ([0.0; 14_400], [0.0; 14_400]);
            engine.reset();
            engine.note_on(key, 1.0);
            engine.process(&mut left, &mut right);
            assert!(left.iter().chain(&right).any(|sample| sample.abs() > 0.002), "{name} {key}");
        }
    }
}

in_both_formats!(
    a_kit_of_format_1_plays_different_modes_at_once_each_at_its_time_and_place,
    a_kit_survives_saving_sharing_and_host_state,
    a_bad_sound_is_named_and_changes_nothing,
);
