use super::*;
use engine::params::Control;
use engine::params::Mode;
use std::path::Path;

#[track_caller]
fn assert_refused(text: &str, words: &[&str]) {
    let message = read::preset(text).expect_err(text).to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

#[test]
fn whatever_is_written_reads_back() {
    let text = "format = 1\nmass = '35 g'\nmaterial = 4.5\naspect = 2\n[substance]\nloss_factor = 0.002\n\
                [table]\nsize = 1\npartials = [[880.25, 0.5, -3, 1, -0.5], [440, 2, 0, 0, 1]]";
    let mut preset = read::preset(text).unwrap();
    preset.name = "A \"mug\" \\ 'é' 🍺\nformat = 2".into();
    preset.tags = vec!["]".into(), "'''".into()];
    let again = read::preset(&preset.to_string()).unwrap();
    assert_eq!((&again.name, &again.tags), (&preset.name, &preset.tags));
    assert_eq!((again.values, again.design), (preset.values, preset.design));
    assert_eq!(again.values[Control::Mass], 0.035);
}

#[test]
fn a_preset_survives_a_chat() {
    let preset = read::preset("```toml\nformat\u{a0}=\u{a0}1\n\u{a0}size = 2\n```\n").unwrap();
    assert_eq!(preset.values[Control::Size], 2.0);
}

#[test]
fn a_mistake_is_named_by_line_and_field() {
    assert_refused("format = 1\n\nsize = 40", &["line 3", "size", "0.01 to 10 m"]);
    assert_refused("format = 1\nhardnes = 0.5", &["line 2", "hardnes"]);
    assert_refused("format = 1\nshape = 'cone'", &["line 2", "cone", "l-membrane"]);
    assert_refused("format = 1\nname = “Mug”", &["line 2", "straight quotes"]);
    assert_refused("format = 1\nkind = 'material'\nspeed = 1", &["line 3", "speed"]);
    assert_refused(
        "format = 1\n[table]\npartials = [\n[440, 1, 0],\n[880, 0, 0]]",
        &["line 5", "ring time"],
    );
    assert_refused("size = 1", &["format = 3"]);
}

#[test]
fn a_newer_format_or_a_table_past_the_limit_is_refused_by_name() {
    assert_refused("format = 7\nwarp = true", &["format 7", "newer"]);
    let rows = "[440, 1, 0],".repeat(1025);
    assert_refused(&format!("format = 1\n[table]\npartials = [{rows}]"), &["1,024"]);
}

#[test]
fn a_material_changes_the_body_and_keeps_the_action() {
    let mut sound = read::preset("format = 1\nmode = 'roll'\nspeed = 2\nsize = 3").unwrap();
    sound.load(read::preset("format = 1\nkind = 'material'\nshape = 'bowl'\nsize = 0.1").unwrap());
    assert_eq!((sound.values.mode(), sound.values[Control::Speed]), (Mode::Roll, 2.0));
    assert_eq!((sound.design.shape_name(), sound.values[Control::Size]), ("bowl", 0.1));
}

#[test]
fn a_name_cannot_steer_its_file() {
    for name in [
        "../../.bashrc",
        "/etc/passwd",
        "C:\\x",
        "..",
        "",
        "nul",
        "COM1.x",
        "a\0b",
        &"é".repeat(300),
    ] {
        let stem = library::file_stem(name);
        let path = Path::new(&stem);
        assert!(path.components().count() == 1 && path.file_name().is_some(), "{stem}");
        assert!(!stem.starts_with('.') && !stem.contains(['\\', ':', '\0']) && stem.len() < 200);
        assert!(!["nul", "COM1.x"].contains(&stem.as_str()));
    }
    assert_eq!(library::file_stem("Café & <b> 🍺"), "Café & _b_ 🍺");
}

#[test]
fn the_factory_library_is_whole() {
    let all: Vec<_> = library::factory().map(Result::unwrap).collect();
    let [materials, sounds] = [Kind::Material, Kind::Sound]
        .map(|kind| all.iter().filter(|p| p.kind == kind).collect::<Vec<_>>());
    assert!(materials.len() >= 20 && sounds.len() >= 70);
    assert!(materials.iter().all(|material| !material.notes.is_empty()), "each names its sources");
    assert!(sounds.iter().all(|sound| !sound.category.is_empty()));
    for mode in Mode::ALL {
        assert!(sounds.iter().filter(|sound| sound.values.mode() == mode).count() >= 8, "{mode:?}");
    }
    let names: std::collections::HashSet<_> =
        all.iter().map(|p| (p.name.to_lowercase(), p.kind == Kind::Surface)).collect();
    assert!(names.len() == all.len() && all.iter().all(|preset| !preset.tags.is_empty()));
}

#[test]
fn a_gesture_reads_back_in_a_sound_and_in_a_kit() {
    let text = "format = 2\n[Gesture]\nSpeed = [[0, 0], ['400 ms', '50%', -0.25], [1, 0],]\n\
                gain = '0:0, 0.1:-3dB, 0.2:0, 0.3:1, 0.4:0, 0.5:2'\nrepeat = [0.4, 0.4]";
    let mut preset = read::preset(text).unwrap();
    assert_eq!((preset.gesture.count_points(), preset.gesture.lanes()[0].at(0.4)), (9, 0.5));
    let gesture = preset.gesture.clone();
    assert_eq!(read::preset(&preset.to_string()).unwrap().gesture, gesture);
    preset.add_part(None);
    let kit = read::preset(&preset.to_string()).unwrap();
    assert!(kit.kit.iter().all(|part| part.sound.gesture == gesture));
}

#[test]
fn a_mistake_in_a_gesture_is_named_by_line_and_control() {
    let section = |lines: &str| format!("format = 2\n[gesture]\n{lines}");
    assert_refused(&section("sped = [[0, 1]]"), &["line 3", "sped"]);
    assert_refused(&section("speed = [\n[1, 1],\n[0.5, 0]]"), &["line 5", "speed", "order"]);
    assert_refused(&section("speed = [[0, 'fast']]"), &["line 3", "fast"]);
    assert_refused(&section("speed = [[0, nan]]"), &["nan"]);
    assert_refused(&section("speed = [0, 1]"), &["list of its own"]);
    assert_refused(&section("speed = []"), &["no points"]);
    assert_refused(&section("speed = [[1, 1]]\nrepeat = [0, 2]"), &["line 4", "0 to 1 s"]);
    assert_refused("format = 2\nkind = 'material'\n[gesture]\nspeed = [[0, 1]]", &["only a body"]);
    let points = |count: usize| section(&format!("speed = [{}]", "[1, 1, 0.5],".repeat(count)));
    assert_eq!(read::preset(&points(20_000)).unwrap().gesture.count_points(), 20_000);
    [20_001, 1_000_000].into_iter().for_each(|count| assert_refused(&points(count), &["20,000"]));
}

#[test]
fn a_twins_rhythm_and_table_read_back_and_their_mistakes_are_named() {
    let rhythm = |contacts: &str| {
        format!("format = 2\nspeed = 2\n[gesture.rhythm]\ncontacts = {contacts}\n")
    };
    let text =
        rhythm("[[0, 1], [0.2, 0.5]]") + "[table]\nas_heard = true\npartials = [[440, 1, 0]]";
    let preset = read::preset(&text).unwrap();
    let again = read::preset(&preset.to_string()).unwrap();
    assert_eq!(again.gesture.rhythm().unwrap().speed, 2.0);
    assert!(again.gesture == preset.gesture && again.design.table.unwrap().averaged);
    assert_refused(&rhythm("[[0.2, 1], [0.1, 1]]"), &["0.1 s", "order"]);
    assert_refused(&rhythm("[[0, 0]]"), &["strength 0"]);
    assert_refused(&rhythm("[[0]]"), &["line 4", "two numbers"]);
}

#[test]
fn causes_are_off_unless_they_are_written_and_a_material_keeps_them() {
    use engine::params::Control;
    let read = |text: &str| Preset::read_text(&format!("format = 2\n{text}"));
    let plain = Preset::read_text("format = 3").unwrap();
    assert!(plain.values == engine::params::Values::plain());
    let mut sound =
        read("event = 'step'\nrattle = 0.4\n[home]\nslope = 2\ntrims = [0, 1, 2, 3, 4, 5, -6]")
            .unwrap();
    assert!(sound.to_string().starts_with("format = 3"));
    assert_eq!(Preset::read_text(&sound.to_string()).unwrap().values, sound.values);
    sound.load(read("kind = 'material'\nsize = 2").unwrap());
    assert_eq!((sound.values[Control::Rattle], sound.values[Control::HomeSize]), (0.4, 2.0));
    for (text, expected) in [
        ("flex = 3", "0 to 1"),
        ("event = 'hop'", "crumple"),
        ("[home]\ntrims = [1, 2]", "seven"),
        ("[home]\nslope = -1", "0 to 12"),
        ("kind = 'material'\nwear = 1", "only a body"),
    ] {
        assert!(read(text).unwrap_err().to_string().contains(expected), "{text}");
    }
}

#[test]
fn a_bad_byte_spoils_no_other_text_and_is_named_where_it_matters() {
    let with = |line: &[u8]| {
        Preset::read_bytes(&["format = 1\nname = 'Café'\n".as_bytes(), line].concat())
    };
    assert_eq!(with(b"tilt = 0 # \xB0").unwrap().name, "Café");
    for line in [&b"author = 'Zo\xEB'"[..], b"size = '11\xA0cm'"] {
        let message = with(line).unwrap_err().to_string();
        assert!(message.contains("line 3") && message.contains("UTF-8"), "{message}");
    }
    assert_eq!(with("author = '\u{fffd}'".as_bytes()).unwrap().author, "\u{fffd}");
}
