//! The factory's sounds and kits as each release had them, and so as users' projects hold them.
//!
//! Their samples may change. Each folder's `figures.txt` has what its release's command measured. To write
//! one, set `KNOCKABOUT_RELEASED` to that command, and run only that format's test.

use crate::{home::Home, support::*};
use std::{fs, path::PathBuf, process::Command};

const FORMAT_1: &str = "tests/fixtures/format-1/library";
const FORMAT_2: &str = "tests/fixtures/format-2/library";

fn presets(folder: &str) -> Vec<PathBuf> {
    let files =
        fs::read_dir(folder).unwrap().map(|file| file.unwrap().path().canonicalize().unwrap());
    let mut paths: Vec<_> = files.filter(|path| path.extension().unwrap() == "toml").collect();
    paths.sort();
    paths
}

/// Its level and its octaves' shares over four takes, and its lowest partials.
fn figures(command: &str, preset: &PathBuf) -> [Vec<f32>; 3] {
    let home = Home::new();
    let run = |words: &str| {
        let mut command = Command::new(command);
        command.args(words.split(' ')).arg("--preset").arg(preset).current_dir(home.path(""));
        String::from_utf8(command.output().unwrap().stdout).unwrap()
    };
    let text = fs::read_to_string(preset).unwrap();
    let key = text.lines().find_map(|line| line.strip_prefix("keys = [")?.split(',').next());
    let key = key.unwrap_or("60");
    run(&format!("render --bits 32 --mono --length 1.5 --takes 4 -o out.wav --note {key}"));
    let samples = home.files().iter().flat_map(|take| home.read(take).samples).collect();
    let sound = Signal { samples, rate: RATE };
    let (whole, table) = (sound.band(20.0, 20e3), run("table"));
    let partials = table.lines().filter_map(|line| line.split(',').next()?.parse().ok());
    [
        vec![sound.level()],
        sound.octaves().map(|octave| (octave - whole).max(-50.0)).into(),
        partials.take(5).collect(),
    ]
}

fn assert_kept(folder: &str, count: usize) {
    let (presets, path) = (presets(folder), format!("{folder}/figures.txt"));
    if let Ok(released) = std::env::var("KNOCKABOUT_RELEASED") {
        let list = |numbers: Vec<f32>| {
            numbers.iter().map(|number| format!("{number:.1} ")).collect::<String>()
        };
        let line =
            |preset| figures(&released, preset).map(list).join("| ").trim().to_owned() + "\n";
        fs::write(&path, presets.iter().map(line).collect::<String>()).unwrap();
    }
    let (known, mut recoloured) = (fs::read_to_string(path).unwrap(), Vec::new());
    assert_eq!([presets.len(), known.lines().count()], [count; 2]);
    for (preset, line) in presets.iter().zip(known.lines()) {
        let found = figures(env!("CARGO_BIN_EXE_knockabout"), preset);
        let [level, octaves, partials] = std::array::from_fn(|index| {
            let known = line.split('|').nth(index).unwrap().split_whitespace();
            assert_eq!(found[index].len(), known.clone().count(), "{preset:?}");
            let miss = |(found, known): (&f32, &str)| (found - known.parse::<f32>().unwrap()).abs();
            found[index].iter().zip(known).map(miss).sum::<f32>() / found[index].len().max(1) as f32
        });
        assert!(level <= 2.0 && partials <= 0.1, "{preset:?}: {found:?} against {line}");
        recoloured.extend((octaves > 3.0).then_some(preset));
    }
    assert!(recoloured.len() <= count / 10, "{recoloured:?}");
}

#[test]
fn those_of_format_1_keep_their_level_their_colour_and_their_partials() {
    assert_kept(FORMAT_1, 95);
}

#[test]
fn those_of_format_2_keep_their_level_their_colour_and_their_partials() {
    assert_kept(FORMAT_2, 228);
}

#[test]
fn each_keeps_every_value_that_it_holds() {
    let is_respelt = |line: &str| {
        line.starts_with("format") || line.starts_with("keys = ") && !line.contains('[')
    };
    for path in [FORMAT_1, FORMAT_2].into_iter().flat_map(presets) {
        let text = fs::read_to_string(&path).unwrap();
        let written = text.parse::<knockabout::Preset>().unwrap().to_string();
        let mut in_home = false;
        for line in text.lines().filter(|line| !is_respelt(line)) {
            in_home = line == "[home]" || (in_home && !line.is_empty());
            let today = match line.split_once(" = ") {
                Some(("as_heard", _)) => "through = 1\nbaked = 1".into(),
                Some(("slope", value)) => {
                    format!("falloff = {} # dB", value.split(' ').next().unwrap())
                }
                Some(("trims", _)) => "even = 1".into(),
                Some(_) if in_home => format!("home_{line}"),
                _ if in_home => "carry = 1".into(),
                _ => line.to_owned(),
            };
            assert!(written.contains(&today), "{path:?} lost {line}");
        }
    }
}

#[test]
fn each_name_is_still_in_the_factory_and_what_lasted_while_held_still_does() {
    use knockabout::{Control, Preset};
    let answers = |preset: &Preset| {
        let mut player = Player::new(preset, 8000.0);
        let [mode, duration, course, density] =
            [Control::Mode, Control::Duration, Control::Course, Control::Density]
                .map(|control| player.engine.get(control));
        let lasts = mode > 2.0 && [duration, course] == [0.0; 2] && (mode != 5.0 || density > 0.0);
        let goes_on = lasts && player.play(4.0).part(2.0, 4.0).peak() > 1e-3;
        (mode, goes_on)
    };
    for path in [FORMAT_1, FORMAT_2].into_iter().flat_map(presets) {
        let old = Preset::open(path).unwrap();
        let (was, is) = (answers(&old), answers(&Preset::named(old.name()).unwrap()));
        assert!(was.0 == is.0 && (is.1 || !was.1), "{}", old.name());
    }
}

/// These are chaotic, so one bit of other rounding gives other samples long before their second is over.
#[test]
fn a_roll_or_a_creak_is_the_same_take_with_avx2_and_with_wider_vectors() {
    let home = Home::new();
    for name in [
        "marble-on-oak-table",
        "marble-circling-a-bowl",
        "rusty-hinge-squeal",
        "shovel-on-concrete",
        "coin-drop-and-spin",
    ] {
        home.write("old.toml", fs::read(format!("{FORMAT_1}/{name}.toml")).unwrap());
        let [widest, avx2] = ["", "avx2"].map(|instructions| {
            let mut render =
                home.command("render --preset old.toml --bits 32 --mono --length 1 -o out.wav");
            assert!(render.env("KNOCKABOUT_SIMD", instructions).status().unwrap().success());
            home.read("out.wav").samples
        });
        assert!(widest == avx2, "{name}");
    }
}
