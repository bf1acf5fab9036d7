//! Nothing that a user has is written over.

use crate::home::Home;
use std::fs;

/// A recording, a curve, a preset, a table and a MIDI file.
fn furnished() -> Home {
    let home = Home::new();
    home.record("steps.wav", &home.render("--set mode=bounce --length 0.5"));
    home.write("curve.csv", "time,speed\n0,1\n0.2,0.5\n");
    home.write("sound.toml", "format = 1\nmode = 'roll'");
    home.write("table.csv", "frequency_hz,t60_s\n440,1\n");
    home.write(
        "notes.smf",
        b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x08\0\x90\x3c\x7f\0\xff\x2f\0",
    );
    home
}

fn contents(home: &Home) -> Vec<Option<Vec<u8>>> {
    home.files().iter().map(|name| fs::read(home.path(name)).ok()).collect()
}

#[test]
fn render_replaces_only_its_own_untouched_take_unasked() {
    let home = furnished();
    let mut edited = home.bytes("out.wav");
    edited[2000] ^= 1;
    home.write("edited.wav", edited);
    for name in ["steps.wav", "curve.csv", "sound.toml", "notes.smf", "edited.wav"] {
        let before = contents(&home);
        home.refuses(&format!("render --length 0.1 -o {name}"), &[name, "--force"]);
        assert!(contents(&home) == before);
        home.run(&format!("render --length 0.1 -o {name} --force"));
    }
    home.write("old.wav", include_bytes!("../fixtures/format-2/take.wav"));
    home.write("empty.wav", "");
    for name in ["out.wav", "old.wav", "empty.wav"] {
        home.run(&format!("render --length 0.1 -o {name}"));
        assert!(home.bytes(name) == home.bytes("steps.wav"));
    }
}

#[test]
fn no_command_writes_over_an_input_by_any_path_even_with_force() {
    let home = furnished();
    home.run("render --input steps.wav -o played.wav");
    fs::create_dir(home.path("hits")).unwrap();
    fs::copy(home.path("steps.wav"), home.path("hits/one")).unwrap();
    for (words, input) in [
        ("render --input steps.wav", "steps.wav"),
        ("render --preset played.wav", "steps.wav"),
        ("render --preset played.wav", "played.wav"),
        ("render --preset sound.toml", "sound.toml"),
        ("render --midi notes.smf", "notes.smf"),
        ("render --automate speed=curve.csv", "curve.csv"),
        ("render --gesture curve.csv", "curve.csv"),
        ("save --perform steps.wav", "steps.wav"),
        ("save --preset sound.toml", "sound.toml"),
        ("import table.csv", "table.csv"),
        ("import hits", "hits/one"),
        ("match steps.wav", "steps.wav"),
    ] {
        let mut names = vec![input.into(), format!("hits/../{input}"), "hard".into()];
        fs::hard_link(home.path(input), home.path("hard")).unwrap();
        #[cfg(unix)]
        std::os::unix::fs::symlink(input, home.path("soft")).unwrap();
        names.extend(cfg!(unix).then(|| "soft".into()));
        let before = home.bytes(input);
        for name in names {
            home.refuses(&format!("{words} --force -o {name}"), &["destroy the input"]);
        }
        assert!(home.bytes(input) == before);
        ["hard", "soft"].iter().for_each(|name| drop(fs::remove_file(home.path(name))));
    }
    fs::copy(home.path("steps.wav"), home.path("set_02.wav")).unwrap();
    home.refuses("render --input set_02.wav --takes 2 --force -o set.wav", &["destroy the input"]);
}

#[test]
fn a_name_that_promises_another_format_is_refused() {
    let home = Home::new();
    for name in ["a.flac", "a.OGG", "a.mp3", "a.aiff"] {
        home.refuses(&format!("render --takes 2 -o {name}"), &["only WAV"]);
    }
    home.refuses("save -o a.wav", &[".toml"]);
}

#[test]
fn a_take_names_no_folder_of_its_input_and_stops_if_that_has_changed() {
    let home = furnished();
    fs::create_dir(home.path("client")).unwrap();
    for name in ["steps.wav", "out.wav"] {
        fs::rename(home.path(name), home.path("client").join(name)).unwrap();
    }
    let mut render = home.command("render -o client/take.wav --input");
    assert!(render.arg(home.path("client/steps.wav")).status().unwrap().success());
    let xml = String::from_utf8(home.chunk("client/take.wav", b"iXML").unwrap()).unwrap();
    assert!(xml.contains("\"steps.wav\"") && !xml.contains("client"));
    home.run("render --preset client/take.wav -o again.wav");
    assert!(home.audio("again.wav") == home.audio("client/take.wav"));

    home.record("client/steps.wav", &home.render("--set mode=bounce --set seed=1 --length 0.5"));
    home.refuses("render --preset client/take.wav -o other.wav", &["has changed", "--input"]);
    home.run("render --preset client/take.wav --input client/steps.wav -o other.wav");
}

#[test]
fn a_name_plays_the_preset_that_was_last_saved_under_it() {
    let home = Home::new();
    let pitch = |words: &str| home.run(&format!("table {words}")).lines().nth(1).map(String::from);
    let saved = home.run("save --name Door --set size=0.5");
    // Where files have no case, the message names it as it was typed.
    home.refuses("save --name door --set size=1", &["oor.toml", "--force"]);
    home.run("save --name door --set size=1 --force");
    assert_eq!(
        [pitch("--preset door"), pitch("--preset Door")],
        [(); 2].map(|_| pitch("--set size=1"))
    );
    home.refuses("save --name DOOR --material", &["a sound named", "another name"]);

    let library = std::path::Path::new(saved.trim()).ancestors().nth(2).unwrap();
    for pack in ["old", "zed"] {
        fs::create_dir(library.join(pack)).unwrap();
        fs::write(library.join(pack).join("Hit.toml"), "format = 1\nsize = 2").unwrap();
    }
    home.refuses("table --preset Hit", &["old", "zed", "by its path"]);
    for words in ["--name Hit", "--name Anvil --material"] {
        home.run(&format!("save {words} --set size=0.7"));
        assert_eq!(
            pitch(&format!("--preset {}", words.split(' ').nth(1).unwrap())),
            pitch("--set size=0.7")
        );
    }
    let listed = home.command("presets").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&listed.stderr).matches("the same name").count(), 2);
}
