use super::*;

#[test]
fn one_click_puts_a_sound_on_a_surface_and_one_undo_takes_it_off() {
    let mut knockabout = Instance::with("variation = 0");
    knockabout.settle();
    let before = knockabout.note(0.3).centroid();
    assert!(knockabout.shows("Striker size"));
    knockabout.click("On carpet");
    assert_eq!(knockabout.sound().surface().unwrap().name, "carpet");
    assert!(knockabout.note(0.3).centroid() < 0.5 * before && !knockabout.shows("Striker size"));
    knockabout.click("Undo");
    assert!(knockabout.sound().surface().is_none());
}

#[test]
fn a_surface_is_saved_under_a_name_of_its_own_and_listed_with_the_materials() {
    let folder = tempfile::tempdir().unwrap();
    let mut knockabout = Instance::new(folder.path());
    knockabout.restore("name = 'Tap'");
    knockabout.settle();
    knockabout.click_through(&["Choose a surface", "Gravel"]);
    knockabout.press(Modifiers::NONE, Key::Escape);
    knockabout.click_through(&["File", "Save as a surface…"]);
    knockabout.enter("Drive");
    knockabout.settle();
    assert!(folder.path().join("surfaces/Drive.toml").is_file());
    let sound = knockabout.sound();
    assert_eq!([&sound.name, &sound.surface().unwrap().name], ["Tap", "Drive"]);
    knockabout.click("Choose a surface");
    assert!(knockabout.shows("Drive") && knockabout.shows("Oak"));
}
