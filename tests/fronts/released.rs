//! The 95 sounds and kits of format 1: as users' projects hold them, and as the factory has them now.
//!
//! `figures.txt` holds what the released command gives. With `KNOCKABOUT_RELEASED` set to that command,
//! the first test writes it anew.

use crate::{home::Home, support::*};
use std::{fs, path::PathBuf, process::Command};

const FOLDER: &str = "tests/fixtures/format-1/library";

fn presets() -> Vec<PathBuf> {
    let files =
        fs::read_dir(FOLDER).unwrap().map(|file| file.unwrap().path().canonicalize().unwrap());
    let mut paths: Vec<_> = files.filter(|path| path.extension().unwrap() == "toml").collect();
    paths.sort();
    assert_eq!(paths.len(), 95);
    paths
}

/// Its level, its octaves' shares, its first contacts and its lowest partials.
fn figures(home: &Home, command: &str, preset: &PathBuf) -> [Vec<f32>; 4] {
    let run = |words: &str| {
        let mut command = Command::new(command);
        command.args(words.split(' ')).arg("--preset").arg(preset).current_dir(home.path(""));
        String::from_utf8(command.output().unwrap().stdout).unwrap()
    };
    let text = fs::read_to_string(preset).unwrap();
    let key = text.lines().find_map(|line| line.strip_prefix("keys = [")?.split(',').next());
    run(&format!(
        "render --bits 32 --mono --length 1.5 --force -o out.wav --note {}",
        key.unwrap_or("60")
    ));
    let sound = home.read("out.wav");
    let whole = sound.band(20.0, 20e3);
    let cues =
        home.chunk("out.wav", b"cue ").map_or(Vec::new(), |_| home.words("out.wav", b"cue "));
    let table = run("table");
    let partials = table.lines().filter_map(|line| line.split(',').next()?.parse().ok());
    [
        vec![sound.level()],
        sound.octaves().map(|octave| (octave - whole).max(-50.0)).into(),
        cues.iter().skip(6).step_by(6).take(5).map(|&sample| sample as f32).collect(),
        partials.take(5).collect(),
    ]
}

#[test]
fn each_keeps_its_level_its_colour_its_contacts_and_its_partials() {
    let (home, path) = (Home::new(), format!("{FOLDER}/figures.txt"));
    if let Ok(released) = std::env::var("KNOCKABOUT_RELEASED") {
        let list = |numbers: Vec<f32>| {
            numbers.iter().map(|number| format!("{number:.1} ")).collect::<String>()
        };
        let line = |preset| {
            figures(&home, &released, preset).map(list).join("| ").trim().to_owned() + "\n"
        };
        fs::write(&path, presets().iter().map(line).collect::<String>()).unwrap();
    }
    let known = fs::read_to_string(path).unwrap();
    assert_eq!(known.lines().count(), 95);
    for (preset, line) in presets().iter().zip(known.lines()) {
        let found = figures(&home, env!("CARGO_BIN_EXE_knockabout"), preset);
        for ((found, known), most) in found.iter().zip(line.split('|')).zip([2.0, 2.0, 1.0, 0.1]) {
            let known: Vec<f32> =
                known.split_whitespace().map(|number| number.parse().unwrap()).collect();
            let miss: f32 = found.iter().zip(&known).map(|(a, b)| (a - b).abs()).sum();
            assert!(
                found.len() == known.len() && miss <= most * known.len() as f32,
                "{preset:?}: {found:?} {known:?}"
            );
        }
    }
}

#[test]
fn each_name_is_still_in_the_factory_and_answers_notes_as_it_did() {
    use knockabout::{Control, Preset};
    let answers = |preset: &Preset| {
        let mut player = Player::new(preset, 22_050.0);
        let controls = [Control::Mode, Control::Duration, Control::Course, Control::Density]
            .map(|c| player.engine.get(c));
        let lasts = controls[0] > 2.0
            && controls[1..3] == [0.0; 2]
            && (controls[0] != 5.0 || controls[3] > 0.0);
        let goes_on = lasts && player.play(4.0).part(2.0, 4.0).peak() > 1e-3;
        (controls[0], lasts, goes_on)
    };
    for path in presets() {
        let text = fs::read_to_string(path).unwrap();
        let old: Preset = text.parse().unwrap();
        let new = Preset::named(old.name()).unwrap();
        assert_eq!(answers(&old), answers(&new), "{}", old.name());
        // Only a gesture could end a held note, or keep it from looping.
        assert!(!new.to_string().contains("gesture]"), "{}", old.name());
    }
}

/// These are chaotic, so one bit of other rounding gives other samples long before their second is over.
#[test]
fn a_roll_or_a_creak_is_the_take_that_the_released_command_gave_on_any_processor() {
    const PLACES: [usize; 3] = [40_000, 44_000, 47_000];
    let home = Home::new();
    for (name, released) in [
        ("marble-on-oak-table", [-0.031_465, 0.001_845, 0.010_485]),
        ("marble-circling-a-bowl", [-0.004_636, -0.002_194, -0.012_896]),
        ("rusty-hinge-squeal", [-0.003_794, 0.043_076, -0.007_462]),
        ("shovel-on-concrete", [-0.009_751, -0.004_690, 0.017_263]),
        ("coin-drop-and-spin", [0.005_477, 0.001_047, -0.003_856]),
    ] {
        home.write("old.toml", fs::read(format!("{FOLDER}/{name}.toml")).unwrap());
        for instructions in ["", "avx2", "sse2"] {
            let mut render =
                home.command("render --preset old.toml --bits 32 --mono --length 1 -o out.wav");
            assert!(render.env("KNOCKABOUT_SIMD", instructions).status().unwrap().success());
            let take = home.read("out.wav");
            let found = PLACES.map(|place| take.samples[place]);
            let agree =
                found.iter().zip(released).all(|(found, released)| (found - released).abs() < 2e-6);
            assert!(agree, "{name} with {instructions:?} gives {found:?}");
        }
    }
}
