use super::*;
use egui::vec2;

#[test]
fn an_object_is_hit_where_it_is_clicked_and_heard_where_it_is_dragged() {
    let mut knockabout = Instance::with("mode = 'roll'\ndamping = 0.8");
    knockabout.click_through(&["Layer", "Place"]);
    knockabout.click("Object 1");
    let near = knockabout.listen(1.0);
    assert!(near.peak() > 0.02 && near.extent(40.0).1 < 0.5);

    let object = knockabout.window.get_by_label("Object 1").rect().center();
    knockabout.drag(object, vec2(70.0, -70.0));
    assert!(knockabout.value(Control::Pan) > 0.2 && knockabout.value(Control::Distance) > 3.0);
    knockabout.click("Object 1");
    assert!(knockabout.listen(1.0).level() < near.level() - 8.0);
    knockabout.click("Undo");
    assert_eq!([Control::Pan, Control::Distance].map(|c| knockabout.value(c)), [0.0, 1.0]);
}

#[test]
fn a_kit_is_built_from_a_sound_and_taken_apart_again() {
    let mut knockabout = Instance::with("name = 'Plate'");
    let alone = knockabout.note(0.2);
    knockabout.click_through(&["Layer", "Add a key", "Drip", "Lowest key of sound 2"]);
    knockabout.enter("72");
    let kit = knockabout.sound().kit;
    let parts: Vec<_> =
        kit.iter().map(|part| (part.sound.values.mode().name(), part.keying.highest)).collect();
    assert_eq!(parts, [("Impact", 60), ("Drip", 72)]);
    assert!(knockabout.told().is_empty(), "a kit's sounds are no host parameters");

    knockabout.click("Whole kit");
    knockabout.drag(knockabout.knob("Size"), vec2(0.0, -30.0));
    assert_eq!(knockabout.told(), one_move(Control::Size));
    (0..4).for_each(|_| knockabout.click("Undo"));
    assert!(knockabout.sound().kit.is_empty() && knockabout.note(0.2) == alone);
}

#[test]
fn dragging_the_track_tilts_it_and_the_ball_rolls_down() {
    let mut knockabout = Instance::with("size = 1\nposition = 0.5\nelasticity = 0");
    knockabout.click_through(&["Layer", "Place", "Track"]);
    knockabout.told();
    let track = knockabout.window.get_by_label("The ball's course").rect();
    knockabout.drag(track.right_center() - vec2(20.0, 0.0), vec2(0.0, 50.0));
    assert_eq!(knockabout.told(), one_move(Control::Tilt));
    assert!(knockabout.listen(1.5).peak() > 0.02);
    assert_eq!(knockabout.player.engine.as_ref().unwrap().ball().unwrap()[0], 1.0);

    knockabout.click("Shape");
    knockabout.listen(4.0);
    assert!(knockabout.player.engine.as_ref().unwrap().is_idle());
}

#[test]
fn the_ball_rolls_to_where_the_sheet_is_held() {
    let mut knockabout = Instance::with("drag = 1\nelasticity = 0.3");
    knockabout.click_through(&["Layer", "Place", "Sheet"]);
    let finger =
        knockabout.window.get_by_label("The ball's course").rect().lerp_inside(vec2(0.7, 0.3));
    knockabout.window.hover_at(finger);
    knockabout.button(finger, true);
    knockabout.settle();
    assert!(knockabout.listen(6.0).peak() > 0.005);
    let ball = knockabout.player.engine.as_ref().unwrap().ball().unwrap();
    assert!(ball.iter().all(|place| (place - 0.72).abs() < 0.05), "{ball:?}");
    knockabout.button(finger, false);
    assert_eq!(knockabout.value(Control::Press), 0.0);
}

#[test]
fn a_knob_learns_the_next_controller_that_moves() {
    let mut knockabout = Instance::with("");
    let size_after = |knockabout: &mut Instance, value| {
        knockabout.engine().midi([0xB0, 21, value]);
        knockabout.listen(0.01);
        knockabout.settle();
        knockabout.engine().get(Control::Size)
    };
    let choose = |knockabout: &mut Instance, item| {
        knockabout.window.get_by_role_and_label(Role::Slider, "Size").click_secondary();
        knockabout.settle();
        knockabout.click(item);
    };
    choose(&mut knockabout, "MIDI learn");
    size_after(&mut knockabout, 60);
    assert_eq!(size_after(&mut knockabout, 127), 10.0);
    assert_eq!(knockabout.sound().learned, [(Control::Size, 21)]);
    choose(&mut knockabout, "Forget CC 21");
    assert_eq!(size_after(&mut knockabout, 0), 0.3);
}
