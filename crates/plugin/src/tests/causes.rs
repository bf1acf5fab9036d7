use super::*;
use egui::vec2;
use engine::{events::Event as Kind, params::Control};

#[test]
fn dragging_a_cause_is_heard_and_is_one_undo() {
    let mut knockabout = Instance::with("variation = 0\nhardness = 0.3\nspeed = 3");
    let before = knockabout.note(0.3).centroid();
    knockabout.click("Causes");
    assert!(!knockabout.shows("Bubbles"));
    let slider =
        knockabout.window.get_by_role_and_label(egui::Role::Slider, "Rattle").rect().center();
    knockabout.drag(slider, vec2(70.0, 0.0));
    assert!(knockabout.sound().values[Control::Rattle] > 0.8);
    assert!(knockabout.note(0.3).centroid() > 1.2 * before);
    knockabout.click("Undo");
    assert_eq!(knockabout.sound().values[Control::Rattle], 0.0);
}

#[test]
fn an_event_brings_its_own_knobs_and_a_home_is_set() {
    let mut knockabout = Instance::with("size = 0.5");
    assert!(!knockabout.shows("Density"));
    knockabout.click_through(&["Step event", "Causes", "Set home here", "Body"]);
    let values = knockabout.sound().values;
    assert!(values.event() == Kind::Step && knockabout.shows("Density"));
    assert_eq!([values[Control::HomeSize], values[Control::Carry]], [0.5, 1.0]);
    knockabout.click_through(&["Causes", "No home"]);
    assert_eq!(knockabout.sound().values[Control::Growth], 0.0);
}
