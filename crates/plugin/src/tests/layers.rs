use super::*;
use egui::vec2;

impl Instance {
    /// Searches for a sound, and drags it to this share of the way along and down the timeline.
    fn bring(&mut self, name: &str, share: Vec2) {
        self.click("Search");
        self.press(Modifiers::COMMAND, Key::A);
        self.send(Event::Text(name.into()));
        let from = self.window.get_by_role_and_label(Role::ListItem, name).rect().center();
        let to = self.window.get_by_label("The timeline").rect().lerp_inside(share);
        self.drag(from, to - from);
    }
}

fn of_three_layers() -> Instance {
    let mut knockabout = Instance::with("name = 'Tap'\ndamping = 0.9");
    knockabout.click("Layer");
    knockabout.bring("Light switch", vec2(0.25, 0.8));
    knockabout.bring("Single water drop", vec2(0.95, 0.24));
    knockabout.listen(4.0);
    knockabout
}

#[test]
fn a_sound_that_is_dragged_in_starts_where_it_is_dropped_or_after_the_clip_there() {
    let mut knockabout = of_three_layers();
    let kit = knockabout.sound().kit;
    assert_eq!(Vec::from_iter(kit.iter().map(|part| part.keying.after)), [None, None, Some(1)]);
    let delay = kit[1].keying.delay;
    assert!((0.45..0.8).contains(&delay), "{delay}");
    knockabout.click("Solo sound 2");
    assert!((knockabout.note(2.0).extent(60.0).0 - delay).abs() < 0.01);

    let clip = knockabout.window.get_by_label("Clip 2").rect().center();
    knockabout.drag(clip, vec2(40.0, 0.0));
    let later = knockabout.sound().kit[1].keying.delay;
    assert!(later > delay + 0.1 && (knockabout.note(2.0).extent(60.0).0 - later).abs() < 0.01);
    knockabout.click_through(&["Undo", "Solo sound 2", "Mute sound 1", "Mute sound 2"]);
    assert!(
        knockabout.note(2.0).extent(60.0).0 > delay + 0.012,
        "a muted layer still takes its time"
    );
}

#[test]
fn a_delay_is_typed_in_frames_and_a_layer_is_replaced() {
    let mut knockabout = of_three_layers();
    knockabout.click_through(&[
        "Unit of time",
        "25 fps",
        "Layer 2: Light switch",
        "Delay of sound 2",
    ]);
    knockabout.enter("10");
    assert_eq!(knockabout.sound().kit[1].keying.delay, 0.4);
    knockabout.click_through(&["Replace…", "Gong"]);
    let kit = knockabout.sound().kit;
    assert!(kit.len() == 3 && kit[1].sound.name == "Gong" && kit[1].keying.delay == 0.4);
    knockabout.click_through(&["Layer", "Find", "Temple bell"]);
    assert!(knockabout.sound().kit.is_empty());
}
