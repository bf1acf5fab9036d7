use super::*;
use egui::vec2;
use engine::params::{Cause, Event as Kind};

#[test]
fn dragging_a_cause_is_heard_and_is_one_undo() {
    let mut knockabout = Instance::with("variation = 0\nhardness = 0.3\nspeed = 3");
    let before = knockabout.note(0.3).centroid();
    knockabout.click("Causes");
    assert!(!knockabout.shows("Bubbles"));
    let slider =
        knockabout.window.get_by_role_and_label(egui::Role::Slider, "Rattle").rect().center();
    knockabout.drag(slider, vec2(70.0, 0.0));
    assert!(knockabout.sound().causes[Cause::Rattle] > 0.8);
    assert!(knockabout.note(0.3).centroid() > 1.2 * before);
    knockabout.click("Undo");
    assert_eq!(knockabout.sound().causes[Cause::Rattle], 0.0);
}

#[test]
fn an_event_brings_its_own_knobs_and_a_home_is_measured() {
    let mut knockabout = Instance::with("size = 0.5");
    knockabout.click("Causes");
    assert!(!knockabout.shows("Density"));
    knockabout.click_through(&["Step", "Set home here"]);
    let causes = knockabout.sound().causes;
    assert!(causes.event == Kind::Step && knockabout.shows("Density"));
    assert!(causes.home.is_some_and(|home| home.size == 0.5 && home.trims != [0.0; 7]));
    knockabout.click("No home");
    assert_eq!(knockabout.sound().causes.home, None);
}
