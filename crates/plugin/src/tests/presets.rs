use super::*;
use std::fs;

#[test]
fn a_sound_is_found_picked_played_and_undone() {
    let mut knockabout = Instance::with("");
    let before = knockabout.note(0.1);
    knockabout.player.engine.as_mut().unwrap().reset();
    knockabout.click("Find");
    knockabout.click("Search");
    knockabout.enter("bottle break");
    assert!(!knockabout.shows("Wine bottle clink"));
    knockabout.click("Wine bottle smash");
    assert!(knockabout.listen(0.3).peak() > 0.05, "it is played when it is chosen");
    let factory = Preset::named("Wine bottle smash").unwrap();
    assert_eq!(knockabout.sound().to_string(), factory.to_string());

    knockabout.listen(3.0);
    knockabout.click("▶ Audition");
    assert!(knockabout.listen(0.1).peak() > 0.05);
    knockabout.window.step();
    assert!(knockabout.shows("1 voice"));
    knockabout.player.engine.as_mut().unwrap().reset();
    knockabout.window.get_by_label("Undo").click();
    knockabout.settle();
    assert!(knockabout.note(0.1) == before);
}

#[test]
fn next_follows_the_filter_and_favourites_are_kept() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = Instance::new(folder.path());
    first.click("Find");
    first.click_through(&["in Roll", "roll"]);
    first.click("Next preset");
    first.click("Next preset");
    assert_eq!(first.sound().name, "Ball bearings jostle");
    first.click("Favourite Barrel on floorboards");

    let mut second = Instance::new(folder.path());
    second.click("Find");
    second.click("★");
    second.click("Previous preset");
    assert_eq!(second.sound().name, "Barrel on floorboards");
}

#[test]
fn a_preset_goes_through_a_chat_as_text() {
    let (mut first, mut second) =
        (Instance::with("mode = 'drip'\nshape = 'tube'\nmass = 1"), Instance::with(""));
    first.click("File");
    let text = first.copied("Copy the sound as text");
    second.click("Shape");
    second.send(Event::Paste(text.replace("mass = 1", "mass = 'heavy'")));
    assert!(second.shows("\"heavy\"") && second.told().is_empty());
    second.send(Event::Paste(format!("```toml\n{text}```")));
    assert!(second.note(0.3) == first.note(0.3));
}

#[test]
fn replacing_and_deleting_ask_first() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sounds/Mine.toml");
    let mut knockabout = Instance::new(folder.path());
    knockabout.restore("name = 'Mine'");
    let save =
        |knockabout: &mut Instance| knockabout.click_through(&["File", "Save as a sound…", "Save"]);
    save(&mut knockabout);
    knockabout.click("Roll");
    for (answer, replaced) in [("Cancel", false), ("Replace", true)] {
        save(&mut knockabout);
        knockabout.click(answer);
        assert_eq!(fs::read_to_string(&path).unwrap().contains("\"roll\""), replaced);
    }
    knockabout.click("Find");
    for (answer, kept) in [("Cancel", true), ("Delete", false)] {
        knockabout.click("Delete preset…");
        knockabout.click(answer);
        assert_eq!(path.exists(), kept);
    }
}

#[test]
fn a_table_is_exported_and_imported_and_a_wrong_file_is_explained() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("table.csv");
    let choose = |knockabout: &mut Instance, item: &str| {
        knockabout.click_through(&["File", item, "File name"]);
        knockabout.enter(&path.display().to_string());
    };
    choose(&mut Instance::with("[table]\npartials = [[333, 1, 0]]"), "Export the table…");
    let mut knockabout = Instance::with("");
    choose(&mut knockabout, "Import…");
    let imported = knockabout.note(0.5);
    assert!((imported.pitch(100.0, 9000.0) - 333.0).abs() < 0.2);

    fs::write(&path, "frequency_hz,t60_s\n440,never\n").unwrap();
    choose(&mut knockabout, "Import…");
    assert!(knockabout.shows("line 2") && knockabout.note(0.5) == imported);
}

#[test]
#[cfg(windows)]
fn the_chooser_goes_up_to_the_drives_and_takes_a_bare_letter() {
    let mut knockabout = Instance::with("");
    knockabout.click_through(&["File", "Import…", "File name"]);
    knockabout.enter("c:");
    assert!(knockabout.shows(r"c:\"));
    knockabout.click_through(&["Up a folder", r"C:\"]);
    assert!(knockabout.shows(r"indows\"));
}

#[test]
fn a_new_instance_finds_boots_on_gravel_in_two_clicks_and_a_word() {
    let mut knockabout = Instance::as_opened(Product::Instrument, "no such folder".as_ref());
    assert!(knockabout.shows("BELL") && knockabout.shows("Gong"));
    knockabout.click("Search");
    knockabout.send(Event::Text("boots".into()));
    knockabout.click("Boots on gravel");
    assert!(knockabout.sound().name == "Boots on gravel" && knockabout.listen(0.5).peak() > 0.02);
    knockabout.press(Modifiers::NONE, Key::ArrowDown);
    assert!(knockabout.sound().name.starts_with("Boots on a"));
}

#[test]
fn an_edited_sound_is_marked_and_what_was_said_of_it_leaves_with_it() {
    let mut knockabout = Instance::with("");
    knockabout.click("Next preset");
    assert!(!knockabout.shows("edited"));
    knockabout.drag(knockabout.knob("Tone"), egui::vec2(0.0, -30.0));
    assert!(knockabout.shows("edited") && knockabout.sound().values[Control::Tone] > 1.0);
    knockabout.click("Undo");
    assert!(!knockabout.shows("edited"));
    knockabout.click_through(&["File", "Copy the sound as text"]);
    assert!(knockabout.shows("Copied"));
    knockabout.click("Next preset");
    assert!(!knockabout.shows("Copied"));
}

#[test]
fn the_chooser_lists_only_what_it_can_open() {
    let folder = tempfile::tempdir().unwrap();
    ["tap.WAV", "letter.pdf", "mug.csv"]
        .iter()
        .for_each(|name| fs::write(folder.path().join(name), "").unwrap());
    let mut knockabout = Instance::with("");
    knockabout.click_through(&["Recording", "Open a recording…", "File name"]);
    knockabout.enter(&format!("{}/", folder.path().display()));
    assert!(
        knockabout.shows("tap.WAV")
            && !knockabout.shows("letter.pdf")
            && !knockabout.shows("mug.csv")
    );
}
