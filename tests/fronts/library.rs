//! Finding presets by name and by words.

use crate::home::Home;

#[test]
fn a_users_preset_is_found_however_its_file_says_its_name() {
    let home = Home::new();
    let first = home.run("save --name Quokka");
    let folder = std::path::Path::new(first.trim()).parent().unwrap();
    let long = format!("format = 3\nnotes = '{}'\nname = 'Wombat'", "x".repeat(5000));
    for (file, text, name) in [
        ("a.toml", "format = 3\n\"NAME\" = 'Numbat'", "numbat"),
        ("b.toml", "format = 3\nname = \"Dingo \\u00e9\"", "Dingo~é"),
        ("c.toml", &long, "Wombat"),
        ("Bilby.toml", "format = 3", "Bilby"),
    ] {
        std::fs::write(folder.join(file), text).unwrap();
        home.run(&format!("table --preset {name}"));
        assert_eq!(home.run(&format!("presets --search {name}")).lines().count(), 1, "{name}");
    }
    home.refuses("table --preset Quoka", &["\"Quokka\""]);
}

#[test]
fn a_search_finds_layered_sounds_and_obeys_its_filter() {
    let home = Home::new();
    let found = home.run("presets --search cutlery~drawer");
    assert!(found.contains("Drawer of cutlery\n") && found.contains("Cutlery drawer rattles\n"));
    assert_eq!(home.run("presets --search gravel --surfaces"), "gravel\n");
    assert_eq!(home.run("presets --search gravel --mode roll"), "Boulder on gravel\n");
}
