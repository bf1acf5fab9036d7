use super::*;
use egui::{MouseWheelUnit, TouchPhase, vec2};
use engine::params::Mode;

#[test]
fn dragging_speed_is_one_move_and_one_undo() {
    let mut knockabout = Instance::with("mode = 'roll'");
    knockabout.drag(knockabout.knob("Speed"), vec2(0.0, -60.0));
    assert_eq!(knockabout.told(), one_move(Control::Speed));
    assert!(knockabout.value(Control::Speed) > 3.0);

    // Automation of another control is no part of the step.
    knockabout.automate(Control::Mass, 2.0);
    knockabout.click("Undo");
    assert_eq!(
        [Control::Speed, Control::Mass].map(|control| knockabout.value(control)),
        [1.0, 2.0]
    );
    assert_eq!(knockabout.told(), one_move(Control::Speed));
}

#[test]
fn a_knob_that_automation_puts_straight_back_shows_what_is_heard() {
    let mut knockabout = Instance::with("speed = 0");
    knockabout.drag(knockabout.knob("Speed"), vec2(0.0, -60.0));
    knockabout.click("Undo");

    // The host answers before the editor's next frame.
    knockabout.window.get_by_label("Redo").click();
    while knockabout.value(Control::Speed) == 0.0 {
        knockabout.window.step();
    }
    knockabout.hear_edits();
    knockabout.automate(Control::Speed, 0.0);
    knockabout.settle();
    let knob = knockabout.window.get_by_role_and_label(Role::Slider, "Speed");
    assert_eq!(egui_kittest::kittest::NodeT::accesskit_node(&knob).numeric_value(), Some(0.0));
}

#[test]
fn the_wheel_the_arrows_typing_and_reset_all_move_a_knob() {
    let mut knockabout = Instance::with("");
    let knob = knockabout.knob("Hardness");
    knockabout.window.hover_at(knob);
    for _ in 0..5 {
        let (unit, phase, source) =
            (MouseWheelUnit::Line, TouchPhase::Move, egui::MouseWheelSource::Unknown);
        knockabout.window.event(Event::MouseWheel {
            unit,
            delta: vec2(0.0, -1.0),
            modifiers: Modifiers::NONE,
            phase,
            source,
        });
    }
    knockabout.window.run_steps(30);
    assert_eq!(
        (knockabout.value(Control::Hardness), knockabout.told()),
        (0.6, one_move(Control::Hardness).into())
    );

    knockabout.click("Hardness");
    knockabout.press(Modifiers::SHIFT, Key::ArrowUp);
    assert_eq!(knockabout.value(Control::Hardness), 0.602);
    knockabout.press(Modifiers::NONE, Key::Enter);
    knockabout.enter("25%");
    assert_eq!(knockabout.value(Control::Hardness), 0.25);

    knockabout.window.run_steps(40);
    [true, false, true, false].into_iter().for_each(|pressed| knockabout.button(knob, pressed));
    assert_eq!(knockabout.value(Control::Hardness), 0.7);
}

#[test]
fn a_wrong_value_is_explained_and_changes_nothing() {
    let mut knockabout = Instance::with("");
    knockabout.click("Size");
    knockabout.press(Modifiers::NONE, Key::Enter);
    knockabout.enter("40 m");
    assert!(knockabout.shows("size 40 is out of range") && knockabout.told().is_empty());
}

#[test]
fn lesser_controls_are_shown_just_where_they_act() {
    let mut knockabout = Instance::with("gain = -12\nsettle = 0");
    for mode in Mode::ALL {
        knockabout.click(mode.name());
        let usual = knockabout.note(1.0);
        // The rest are under Layer.
        let lesser = &Control::ALL[7..Control::Distance as usize];
        for &control in lesser.iter().filter(|own| ![Control::Tracking, Control::Pan].contains(own))
        {
            let shown =
                knockabout.window.query_by_role_and_label(Role::Slider, &control.name()).is_some();
            let value = knockabout.value(control);
            knockabout.automate(control, control.at_travel((control.travel(value) + 0.45) % 1.0));
            assert_eq!(knockabout.note(1.0) != usual, shown, "{control:?} in {mode:?}");
            knockabout.automate(control, value);
        }
    }
}

#[test]
fn the_body_is_struck_where_it_is_clicked_and_scraped_as_fast_as_it_is_dragged() {
    let mut knockabout = Instance::with("shape = 'bar'\ndamping = 0.8");
    let body = knockabout.window.get_by_label("The body").rect();
    knockabout.click("The body");
    assert!((knockabout.value(Control::Position) - 0.5).abs() < 0.01);
    assert!(knockabout.listen(0.5).peak() > 0.02);
    knockabout.listen(1.0);

    let [slow, fast] = [25.0, 150.0]
        .map(|far| knockabout.drag(body.left_center() + vec2(20.0, 0.0), vec2(far, 0.0)).level());
    assert!(slow > -70.0 && fast > slow + 6.0, "{slow} and {fast}");
    knockabout.listen(1.0);
    assert_eq!(knockabout.listen(0.1).peak(), 0.0);
}

#[test]
fn a_and_b_hold_two_versions() {
    let mut knockabout = Instance::with("");
    let a = knockabout.note(0.2);
    knockabout.click("B");
    knockabout.click("Drip");
    knockabout.click("Disc ⌄");
    knockabout.click("Bowl");
    let b = knockabout.note(0.2);
    knockabout.click("A");
    assert!(knockabout.note(0.2) == a && a != b);
    knockabout.click("B");
    assert!(knockabout.note(0.2) == b);
}

#[test]
fn every_view_survives_a_window_that_is_far_too_small() {
    let mut knockabout = Instance::with("");
    for (view, part) in [("Table", "Grid"), ("Find", "Search"), ("Shape", "The body")] {
        knockabout.window.set_size(LEAST_SIZE + Vec2::splat(16.0));
        knockabout.settle();
        knockabout.click(view);
        knockabout.window.set_size(vec2(120.0, 90.0));
        knockabout.settle();
        assert!(knockabout.shows(part));
    }
}

#[test]
fn an_idle_editor_asks_for_no_more_frames() {
    let mut knockabout = Instance::with("");
    assert_eq!(knockabout.window.run(), 1);
    assert_eq!(
        knockabout.window.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay,
        std::time::Duration::MAX
    );
}

#[test]
fn the_main_knobs_are_in_one_place_on_every_page() {
    let mut knockabout = Instance::with("");
    let place = knockabout.knob("Speed");
    for page in
        ["Table", "Gesture", "Causes", "Recording", "Mutate", "Find", "Layer", "Place", "Deliver"]
    {
        knockabout.click(page);
        assert_eq!(knockabout.knob("Speed"), place, "{page}");
    }
}

#[test]
fn a_key_of_the_strip_plays_its_own_size() {
    let mut knockabout = Instance::with("[table]\npartials = [[400, 1, 0]]");
    let keys = knockabout.window.get_by_label("The keys").rect();
    // It has 84 keys from 24 up.
    let place = keys.lerp_inside(vec2((72.5 - 24.0) / 84.0, 0.5));
    knockabout.window.hover_at(place);
    knockabout.button(place, true);
    knockabout.window.step();
    assert!((knockabout.listen(0.5).pitch(100.0, 5000.0) - 800.0).abs() < 1.0);
}
