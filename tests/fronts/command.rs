//! The `knockabout` command.

use crate::{home::Home, support::*};
use std::fs;

const TABLE: &str =
    "frequency_hz,t60_s,gain_db\n220.5,3.25,-4.5\n997,0.8,0\n4321.75,0.05,-31.125\n";

#[test]
fn the_command_renders_the_samples_of_the_engine() {
    let rendered =
        Home::new().render("--set mode=roll --set size=35cm --set shape=bowl --length 0.6");
    assert!(rendered.part(0.0, 0.5) == render_new("mode=roll size=0.35 shape=bowl", 0.5));
}

#[test]
fn without_a_length_a_render_ends_when_the_sound_has() {
    let sound = Home::new().render("--set mode=scrape --hold 0.5");
    assert!(sound.seconds() > 0.6 && sound.seconds() < 4.0);
    assert!(sound.part(sound.seconds() - 0.01, 9.0).peak() < 1e-4);
}

#[test]
fn rate_bits_and_channels_are_as_asked() {
    let home = Home::new();
    for (words, expected) in
        [("", (48_000, 24, 2)), ("--rate 96000 --bits 16 --mono", (96_000, 16, 1))]
    {
        home.run(&format!("render --length 0.25 -o out.wav {words}"));
        let reader = hound::WavReader::open(home.path("out.wav")).unwrap();
        let spec = reader.spec();
        assert_eq!((spec.sample_rate, spec.bits_per_sample, spec.channels), expected);
        assert_eq!(reader.duration(), spec.sample_rate / 4);
    }
}

#[test]
fn a_curve_moves_its_control() {
    let roll = Home::new()
        .render("--set mode=roll --automate speed=0:0.2,1:0.2,1.1:2,2:2,2.1:0 --length 5");
    assert!(roll.part(1.1, 2.0).level() > roll.part(0.1, 1.0).level() + 10.0);
    assert_eq!(roll.part(4.8, 5.0).peak(), 0.0);
}

#[test]
fn a_midi_file_plays_at_its_tempo() {
    let home = Home::new();
    // 96 ticks a beat: a note at beat 1, then a quarter of a second a beat, and a note at beat 3.
    let track = b"\x60\x90\x3c\x7f\x00\xff\x51\x03\x03\xd0\x90\x81\x40\x3c\x7f\x00\xff\x2f\x00";
    home.write("a.mid", [b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x13", &track[..]].concat());
    let hits = home.render("--midi a.mid --set damping=1 --set asymmetry=0").onsets(30.0);
    assert!(
        hits.len() == 2 && (hits[0] - 0.5).abs() < 0.001 && (hits[1] - 1.0).abs() < 0.001,
        "{hits:?}"
    );
}

#[test]
fn a_mistake_gets_one_line_and_leaves_no_file() {
    let home = Home::new();
    home.write("cut.mid", b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x13\x60\x90");
    home.write("table.csv", TABLE.replace("0.8", "long"));
    for (words, expected) in [
        ("--set sise=1", &["sise", "size"][..]),
        ("--set size=11", &["size", "0.01 to 10 m"]),
        ("--set mass=heavy", &["mass", "heavy"]),
        ("--set mode", &["no value"]),
        ("--automate speed=1:1,0:2", &["back in time"]),
        ("--automate speed=0:99", &["speed", "0 to 10"]),
        ("--midi cut.mid", &["cut.mid"]),
        ("--midi table.csv", &["not a MIDI file"]),
        ("--midi none.mid", &["none.mid"]),
        ("--preset marble", &["Marble"]),
        ("--preset table.csv", &["table.csv"]),
        ("--length 4000", &["1 hour"]),
        ("--takes 10001", &["limit of 10,000 takes"]),
        ("--rate 100", &["--rate"]),
        ("--frob", &["--frob"]),
    ] {
        home.refuses(&format!("render -o out.wav {words}"), expected);
    }
    home.refuses("render -o nowhere/out.wav", &["nowhere/out.wav", "folder"]);
    home.refuses("import table.csv -o out.toml", &["table.csv", "line 3", "t60_s"]);
    fs::File::create(home.path("huge.csv")).unwrap().set_len(65 << 20).unwrap();
    home.refuses("import huge.csv -o out.toml", &["64 MB"]);
}

#[test]
fn a_table_survives_import_and_table_unchanged() {
    let home = Home::new();
    for table in [TABLE.into(), home.run("table --preset Oak"), home.run("table --set shape=bowl")]
    {
        home.write("in.csv", &table);
        home.run("import in.csv -o in.toml --force");
        assert_eq!(home.run("table --preset in.toml"), table);
    }
}

#[test]
fn the_table_of_a_shape_is_what_is_heard() {
    let home = Home::new();
    let sound = "--set shape=bar --set material=glass --set size=0.8 --set damping=0.2";
    let ring = home.render(sound).part(0.05, 0.45);
    for line in home.run(&format!("table {sound}")).lines().skip(1).take(4) {
        let cells: Vec<f32> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        assert!(cents(ring.pitch(0.9 * cells[0], 1.1 * cells[0]), cells[0]).abs() < 1.0);
        assert_near(ring.t60(cells[0]), cells[1], 0.02);
    }
}

#[test]
fn a_save_never_replaces_a_file_unasked() {
    let home = Home::new();
    home.write("in.csv", TABLE);
    home.write("mine.toml", "precious");
    home.refuses("import in.csv -o mine.toml", &["mine.toml", "--force"]);
    home.refuses("save -o mine.toml", &["mine.toml", "--force"]);
    assert_eq!(fs::read_to_string(home.path("mine.toml")).unwrap(), "precious");
}

#[test]
fn a_preset_saved_in_one_home_sounds_the_same_in_another() {
    let (first, second) = (Home::new(), Home::new());
    first.write("in.csv", TABLE);
    first.run("import in.csv -o mug.toml");
    let saved = first.run("save --preset mug.toml --set mode=bounce --name ../My~mug");
    let saved = std::path::PathBuf::from(saved.trim());
    assert!(saved.parent().unwrap().ends_with("Knockabout/presets/sounds"));
    assert!(first.run("presets --mode bounce").lines().any(|name| name == "../My mug"));
    assert!(!second.run("presets").contains("My mug"));

    // It arrives by way of Notepad.
    let text = format!("\u{feff}{}", fs::read_to_string(saved).unwrap().replace('\n', "\r\n"));
    second.write("sent.toml", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert!(second.render("--preset sent.toml") == first.render("--preset ../my~mug"));
}

#[test]
fn the_manual_lists_every_control_as_the_command_does() {
    let manual = fs::read_to_string("docs/controls.md").unwrap();
    assert!(manual.contains(&Home::new().run("controls")), "paste in `knockabout controls`");
}

#[test]
fn the_sounds_of_a_family_are_listed() {
    let home = Home::new();
    let families = "bounce clink clock coins creak crumple drip engine footsteps glass-break knock metal-hit motor pour \
        rain roll rubble saw scrape thud wood-break wood-hit";
    home.run("save --name Mine --family Knock");
    assert!(home.run("presets --family KNOCK").lines().any(|name| name == "Mine"));
    for family in families.split_whitespace() {
        assert!(home.run(&format!("presets --family {family}")).lines().count() >= 6, "{family}");
    }
    assert!(
        home.try_run("presets --family nock").unwrap_err().contains("glass-break, jangle, knock")
    );
}

#[test]
fn an_event_brings_its_mode_unless_one_is_set() {
    let home = Home::new();
    assert!(
        home.render("--set event=whoosh") == home.render("--set mode=scrape --set event=whoosh")
    );
    assert!(home.render("--set mode=roll --set event=whoosh") == home.render("--set mode=roll"));
}
