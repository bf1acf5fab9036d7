//! Gestures and mutation, from the command and in hosts.

use crate::{home::Home, hosts::*, support::*};
use knockabout::Preset;
use xtask::{Event::*, Format, packed};

const SCRAPE: &str = "--set mode=scrape --set material=wood --set damping=0.8";
const TWO_STROKES: &str = "--gesture speed=0:0,0.4:1,0.8:0,1.2:0,1.4:1,1.6:0";
const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/format-2");

fn text(home: &Home, name: &str) -> String {
    String::from_utf8(home.bytes(name)).unwrap()
}

#[test]
fn a_saved_gesture_is_played_by_a_tap_and_stretched_by_duration() {
    let home = Home::new();
    home.run(&format!("save {SCRAPE} {TWO_STROKES} -o strokes.toml"));
    assert!(text(&home, "strokes.toml").starts_with("format = 3"));
    for (words, stretch) in [("", 1.0), ("--set duration=3.2", 2.0)] {
        let heard = home.render(&format!("--preset strokes.toml --hold 0.05 {words}"));
        let level = |from: f32, to: f32| heard.part(stretch * from, stretch * to).level();
        assert!(level(0.2, 0.6).min(level(1.3, 1.5)) > level(0.9, 1.1) + 15.0);
    }
    home.write("old.toml", "format = 1");
    home.run(&format!("save --preset old.toml {TWO_STROKES} -o moved.toml"));
    home.run("save --preset moved.toml --gesture none -o plain.toml");
    home.run("save --preset strokes.toml --material -o body.toml");
    assert!(["plain.toml", "body.toml"].iter().all(|name| !text(&home, name).contains("gesture")));
    assert!(
        home.render("--preset strokes.toml --preset body.toml")
            == home.render("--preset strokes.toml")
    );
}

fn the_plugin_gives_the_commands_samples_at_any_block_size(format: Format) {
    let home = Home::new();
    home.run(&format!(
        "save {SCRAPE} --gesture back-and-forth --gesture size=0:1,0.7:1.3:0.5 -o saw.toml"
    ));
    let rendered = home.render("--preset saw.toml --hold 0.9 --length 1.5");
    let sound: Preset = text(&home, "saw.toml").parse().unwrap();
    for block in [1, 37, 4096] {
        let played = host_of(format, &sound).play(
            &[(0, NoteOn(60, 1.0)), (43_200, NoteOff(60))],
            72_000,
            block,
        );
        assert!(middle(played.unwrap(), RATE) == rendered, "{block}");
    }
}

#[test]
fn a_track_keeps_its_real_speed_and_bare_numbers_are_factors() {
    let home = Home::new();
    let place = |row: usize| 200.0 * (1.0 - (row as f32 / 100.0 * std::f32::consts::PI).cos());
    let rows: String = (0..=100).map(|row| format!("{},{},0\n", 5000 + row, place(row))).collect();
    home.write("track.csv", format!("frame,x (mm),y (mm)\n{rows}"));
    let sound = format!("{SCRAPE} --set speed=0.25 --set variation=0 --length 2");
    let [drawn, automated] = ["gesture", "automate"]
        .map(|flag| home.render(&format!("{sound} --{flag} speed=track.csv --fps 50")));
    for start in [0.1, 0.8, 1.5] {
        assert!(
            (drawn.part(start, start + 0.4).level() - automated.part(start, start + 0.4).level())
                .abs()
                < 1.0
        );
    }
    home.write("drawn.csv", "time,speed,position,distance\n0,0,-0.1,0.5\n0.4,2,0.2,1\n0.8,0,0,2\n");
    let typed = "--gesture speed=0:0,0.4:2,0.8:0 --gesture position=0:-0.1,0.4:0.2,0.8:0 --gesture distance=0:0.5,0.4:1,0.8:2";
    assert!(
        home.render(&format!("{sound} --gesture drawn.csv"))
            == home.render(&format!("{sound} {typed}"))
    );
}

#[test]
fn a_repeat_loops_in_step_and_its_stop_file_has_the_ending() {
    let home = Home::new();
    let saw = format!("{SCRAPE} --gesture repeat=0:0.7 --gesture speed=0:0,0.2:1,0.4:0,0.7:0");
    assert_eq!(home.render(&format!("{saw} --loop")).samples.len(), 201_600);
    let looped = home.render(&format!("{saw} --loop --length 3"));
    for start in [0.0, 0.75, 1.5, 2.25] {
        assert!(
            looped.part(start + 0.1, start + 0.3).level()
                > looped.part(start + 0.55, start + 0.7).level() + 20.0
        );
    }
    home.run("render --set mode=machine --gesture run-up-and-down --loop --ends --bits 32 --mono -o motor.wav");
    assert!((0.5..1.5).contains(&home.read("motor_stop.wav").extent(30.0).1));
}

#[test]
fn a_mistake_is_named_and_leaves_no_file() {
    let home = Home::new();
    home.write(
        "points.csv",
        format!(
            "time,load\n{}",
            (0..50_000)
                .map(|row| format!("{},{}\n", row as f32 / 100.0, row % 2))
                .collect::<String>()
        ),
    );
    for (words, expected) in [
        ("--gesture sped=0:1", &["sped"][..]),
        ("--gesture speed=0:0,1:1,0.5:0", &["0.5", "order"]),
        ("--gesture speed=0:0,1:fast", &["fast", "number"]),
        ("--gesture speed=soon:1", &["soon"]),
        ("--gesture speed=missing.csv", &["missing.csv"]),
        ("--gesture points.csv", &["points.csv", "20,000"]),
        ("--preset Kitchen --gesture stroke", &["kit"]),
    ] {
        home.refuses(&format!("save {words} -o out.toml"), expected);
        home.refuses(&format!("render {words} -o out.wav"), expected);
    }
    home.refuses(
        &format!("render {SCRAPE} --gesture stroke --loop -o out.wav"),
        &["ends by itself", "repeat"],
    );
    home.refuses(
        &format!("render {SCRAPE} --gesture back-and-forth --loop --length 0.2 -o out.wav"),
        &["0.78 s"],
    );
    home.refuses("save --material --gesture stroke -o out.toml", &["material"]);
    home.refuses("render --mutate 2 -o out.wav", &["0 to 1"]);
    home.refuses("render --mutate 0.5 --lock colour -o out.wav", &["colour", "body"]);
    home.refuses("render --mutate 0.5 --set speed=0 -o out.wav", &["silent"]);
}

#[test]
fn each_mutated_take_is_another_sound_that_it_holds_and_that_comes_again_alone() {
    let home = Home::new();
    let words = "--preset Drawer~opens --mutate 0.6 --lock size,gesture";
    home.run(&format!("render {words} --takes 3 --bits 32 --mono -o set.wav"));
    assert!(home.render(&format!("{words} --take 2")) == home.read("set_02.wav"));
    assert!(home.render("--preset set_03.wav") == home.read("set_03.wav"));
    let saved = ["set_01.wav", "set_02.wav", "Drawer~opens"].map(|name| {
        home.run(&format!("save --preset {name} --force -o saved.toml"));
        text(&home, "saved.toml")
    });
    let lines = |key: &str| {
        saved.each_ref().map(|text| text.lines().find(|line| line.starts_with(key)).unwrap())
    };
    let ([first, second, parent], sizes) = (lines("mass ="), lines("size ="));
    assert!(first != second && first != parent && sizes == [sizes[2]; 3]);
}

/// As the fixtures' sound is when it is tapped.
#[track_caller]
fn assert_two_strokes(heard: &Signal) {
    let [first, between, second] =
        [0.15, 0.5, 0.65].map(|from| heard.part(from, from + 0.08).level());
    assert!(first.min(second) > between + 15.0 && first > -50.0, "{first} {between} {second}");
    assert!(heard.extent(40.0).1 < 0.9);
}

#[test]
fn the_files_of_format_2_open_whole() {
    let home = Home::new();
    for name in ["sound.toml", "kit.toml", "take.wav"] {
        std::fs::copy(format!("{FIXTURES}/{name}"), home.path(name)).unwrap();
        assert_two_strokes(&home.render(&format!("--preset {name} --hold 0.05")));
    }
    let again: Preset = text(&home, "sound.toml").parse().unwrap();
    assert!(
        again.to_string().ends_with(text(&home, "sound.toml").split_once("[gesture]").unwrap().1)
    );
}

#[test]
fn the_causes_and_the_rhythm_of_format_2_open_whole() {
    let landings = |name: &str| {
        Home::new().render(&format!("--preset {FIXTURES}/{name} --length 1")).onsets(20.0)
    };
    let (walk, twin) = (landings("causes.toml"), landings("twin.toml"));
    assert!(walk.iter().any(|time| (time - 0.56).abs() < 0.04), "{walk:?}");
    assert!(twin.len() == 3 && (twin[2] - 0.4).abs() < 0.005, "{twin:?}");
    let text = std::fs::read_to_string(format!("{FIXTURES}/causes.toml")).unwrap();
    let again = text.parse::<Preset>().unwrap().to_string();
    assert!(
        ["event = \"step\"", "bench = 0.3", "even = 1"].iter().all(|line| again.contains(line))
    );
}

fn a_project_of_format_2_opens_whole(format: Format) {
    let mut host = host(format);
    let state = serde_json::from_str(include_str!("../fixtures/format-2/host-state.json")).unwrap();
    host.restore(&packed(format, &state)).unwrap();
    let played = host.play(&[(0, NoteOn(60, 1.0)), (2400, NoteOff(60))], 72_000, 512);
    assert_two_strokes(&middle(played.unwrap(), RATE));
}

in_both_formats!(
    the_plugin_gives_the_commands_samples_at_any_block_size,
    a_project_of_format_2_opens_whole
);

#[test]
fn a_drawn_attack_is_not_held_back_by_run_up() {
    let (home, sound) = (Home::new(), "--set mode=scrape --set variation=0 --length 0.3");
    for curve in ["--gesture speed=0:0,0.05:1,0.2:0", "--automate speed=0:1,0.2:1,0.2:0"] {
        let [free, held] = [0, 1].map(|run_up| {
            home.run(&format!("save --set run_up={run_up} -o {run_up}.toml --force"));
            home.render(&format!("--preset {run_up}.toml {sound} {curve}")).level()
        });
        assert!((free - held).abs() < 0.1, "{curve}: {free} {held}");
    }
}
