//! What the editor owes to its host and its project.

use super::*;
use egui::vec2;

fn is_dirtied_by(knockabout: &mut Instance, work: impl FnOnce(&mut Instance)) -> bool {
    knockabout.player.instance.outbox.take_dirty();
    work(knockabout);
    knockabout.player.instance.outbox.take_dirty()
}

#[test]
fn an_edit_that_no_parameter_shows_marks_the_project_and_looking_does_not() {
    let mut knockabout = Instance::with("");
    for clicks in [&["Disc ⌄", "Bowl"][..], &["MPE"], &["Undo"]] {
        assert!(is_dirtied_by(&mut knockabout, |it| it.click_through(clicks)), "{clicks:?}");
    }
    let tabs = ["Find", "Layer", "Deliver", "Shape", "▶ Audition", "Table"];
    assert!(!is_dirtied_by(&mut knockabout, |it| it.click_through(&tabs)));
    assert!(!is_dirtied_by(&mut knockabout, |it| it.restore("[table]\npartials = [[200, 8, 0]]")));
    knockabout.click("Hz 1: 200.0");
    knockabout.press(Modifiers::NONE, Key::Enter);
    assert!(is_dirtied_by(&mut knockabout, |it| it.enter("A4")));
}

#[test]
fn another_sound_is_read_by_the_host_and_is_no_move_of_any_knob() {
    let mut knockabout = Instance::with("");
    let ways = [
        &["Next preset"][..],
        &["Undo"],
        &["B", "Next preset"],
        &["A"],
        &["Mutate", "Neighbour 3"],
    ];
    for clicks in ways {
        knockabout.click_through(clicks);
        assert!(std::mem::take(&mut knockabout.reread), "{clicks:?}");
        assert_eq!(knockabout.told(), [], "{clicks:?}");
    }
}

#[test]
fn undoing_a_move_is_a_move() {
    let mut knockabout = Instance::with("");
    knockabout.drag(knockabout.knob("Speed"), vec2(0.0, -30.0));
    knockabout.told();
    knockabout.click("Undo");
    assert!(knockabout.told() == one_move(Control::Speed) && !knockabout.reread);
}

#[test]
fn a_refused_project_is_explained_and_kept_until_another_sound_is_chosen() {
    let newer = state_of("format = 99");
    for choice in ["Discard it", "Next preset"] {
        let mut knockabout = Instance::with("");
        knockabout.player.instance.restore(&newer, Framing::Bare).unwrap_err();
        knockabout.settle();
        assert!(knockabout.shows("was not opened") && knockabout.shows("99"));
        knockabout.click("Roll");
        assert_eq!(knockabout.player.instance.save(Framing::Bare), newer);
        assert!(is_dirtied_by(&mut knockabout, |it| it.click(choice)));
        assert!(!knockabout.shows("was not opened"));
        super::super::restored(&knockabout.player.instance.save(Framing::Bare)).unwrap();
    }
}

#[test]
fn closing_ends_an_audition_and_a_drag_and_lets_the_plugin_sleep() {
    let mut knockabout = Instance::with("mode = 'roll'\ndamping = 1");
    knockabout.click("▶ Audition");
    let knob = knockabout.knob("Speed");
    knockabout.window.hover_at(knob);
    knockabout.button(knob, true);
    knockabout.window.hover_at(knob - vec2(0.0, 30.0));
    knockabout.window.run_steps(2);
    assert!(knockabout.listen(0.2).peak() > 0.005);
    assert_eq!(knockabout.told(), one_move(Control::Speed)[..2]);
    knockabout.close();
    assert_eq!(knockabout.told(), [("end", Control::Speed)]);
    knockabout.listen(2.0);
    assert!(!Block::new(&mut knockabout.player, &mut []).finish());
}

#[test]
fn hiding_ends_an_audition() {
    let mut knockabout = Instance::with("mode = 'roll'\ndamping = 1");
    knockabout.click("▶ Audition");
    assert!(knockabout.listen(0.2).peak() > 0.005);
    knockabout.window.state_mut().as_mut().unwrap().set_visible(false);
    assert_eq!(knockabout.listen(2.0).part(1.9, 2.0).peak(), 0.0);
}

#[test]
fn closing_installs_a_body_that_is_being_built() {
    let mut knockabout = Instance::with("");
    knockabout.click("Disc ⌄");
    knockabout.window.get_by_label("Bowl").click();
    knockabout.window.step();
    knockabout.close();
    assert!(knockabout.note(0.2) == Instance::with("shape = 'bowl'").note(0.2));
}

#[test]
fn a_click_on_a_knobs_value_opens_its_field() {
    let mut knockabout = Instance::with("");
    let knob = knockabout.window.get_by_role_and_label(Role::Slider, "Hardness").rect();
    let value = knob.center_bottom() + vec2(0.0, 6.0);
    knockabout.window.hover_at(value);
    [true, false].into_iter().for_each(|pressed| knockabout.button(value, pressed));
    knockabout.settle();
    knockabout.enter("25%");
    assert_eq!(knockabout.value(Control::Hardness), 0.25);
}
