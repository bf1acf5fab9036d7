use super::*;
use assert_no_alloc::{assert_no_alloc, violation_count};
use egui::{Rect, vec2};
use engine::params::{Gesture, Mode};

const SCRAPE: &str =
    "mode = 'scrape'\nmaterial = 'wood'\ndamping = 0.8\nvariation = 0\nspeed = 0.5\n";

impl Instance {
    fn in_gesture_view(text: &str) -> Self {
        let mut knockabout = Self::with(text);
        knockabout.click("Gesture");
        knockabout
    }

    fn gesture(&self) -> Gesture {
        (*self.sound().gesture).clone()
    }

    fn points(&self) -> Vec<[f32; 3]> {
        let gesture = self.gesture();
        gesture
            .lane(Control::Speed)
            .unwrap()
            .points()
            .iter()
            .map(|point| [point.time, point.value, point.bend])
            .collect()
    }

    /// The place of a Speed of up to 1 in a plot that is so many `seconds` wide.
    fn in_plot(&self, time: f32, speed: f32, seconds: f32) -> Pos2 {
        let whole = self.window.get_by_label("The gesture's curves").rect();
        let plot = Rect::from_min_max(whole.min + vec2(38.0, 13.0), whole.max - vec2(8.0, 16.0));
        plot.lerp_inside(vec2(time / seconds, 1.0 - speed / 1.25))
    }

    fn double_click(&mut self, place: Pos2) {
        self.window.run_steps(40);
        self.window.hover_at(place);
        [true, false, true, false].into_iter().for_each(|pressed| self.button(place, pressed));
        self.settle();
    }

    /// Goes through the places with the button down, a frame each, and gives what was heard.
    fn sweep(&mut self, places: &[Pos2]) -> Signal {
        self.window.hover_at(places[0]);
        self.button(places[0], true);
        let mut heard = self.listen(0.0);
        for &place in places {
            self.window.hover_at(place);
            self.window.step();
            heard.samples.extend(self.listen(0.02).samples);
        }
        self.button(places[places.len() - 1], false);
        self.settle();
        heard
    }

    fn tap(&mut self, seconds: f32) -> Signal {
        self.listen(0.01);
        let mut heard = self.note(0.05);
        self.engine().note_off(60);
        heard.samples.extend(self.listen(seconds).samples);
        heard
    }
}

#[test]
fn a_drawn_stroke_is_a_few_points_that_a_tap_plays_and_one_undo_removes() {
    let mut knockabout = Instance::in_gesture_view(SCRAPE);
    let arch = |step: usize| {
        let part = step as f32 / 50.0;
        knockabout.in_plot(1.2 * part, (std::f32::consts::PI * part).sin(), 2.0)
    };
    let places: Vec<_> = (0..=50).map(arch).collect();
    knockabout.sweep(&places);
    let gesture = knockabout.gesture();
    assert!((3..12).contains(&gesture.count_points()) && gesture.plays_out(), "{gesture:?}");
    assert!((gesture.lanes()[0].at(0.6) - 1.0).abs() < 0.04);
    assert!((1.1..1.3).contains(&knockabout.tap(2.0).extent(40.0).1));
    knockabout.click("Undo");
    assert!(knockabout.gesture().is_empty() && knockabout.tap(2.0).extent(40.0).1 < 0.2);
    knockabout.click("Redo");
    assert_eq!(knockabout.gesture(), gesture);
}

#[test]
fn points_are_moved_bent_added_typed_and_removed() {
    let mut knockabout =
        Instance::in_gesture_view(&format!("{SCRAPE}[gesture]\nspeed = '0:0,0.4:1,1.6:0'"));
    let before = knockabout.gesture();
    let place = |knockabout: &Instance, time, speed| knockabout.in_plot(time, speed, 2.0);
    let near = |found: [f32; 3], wanted: [f32; 3]| {
        (0..3).all(|index| (found[index] - wanted[index]).abs() < 0.02)
    };

    let top = place(&knockabout, 0.4, 1.0);
    knockabout.drag(top, place(&knockabout, 0.8, 0.8) - top);
    assert!(near(knockabout.points()[1], [0.8, 0.8, 0.0]), "{:?}", knockabout.points());
    let middle = place(&knockabout, 1.2, 0.4);
    knockabout.drag(middle, place(&knockabout, 1.2, 0.16) - middle);
    assert!(near(knockabout.points()[2], [1.6, 0.0, 0.5]), "{:?}", knockabout.points());
    knockabout.double_click(place(&knockabout, 0.2, 0.6));
    assert!(near(knockabout.points()[1], [0.2, 0.6, 0.0]), "{:?}", knockabout.points());
    knockabout.click("The point's time");
    knockabout.enter("0.25");
    assert_eq!(knockabout.points()[1][0], 0.25);
    knockabout.double_click(place(&knockabout, 0.8, 0.8));
    assert_eq!(knockabout.points().len(), 3);

    (0..5).for_each(|_| knockabout.click("Undo"));
    assert_eq!(knockabout.gesture(), before);
    assert!(knockabout.told().is_empty(), "no knob has moved");
}

#[test]
fn a_shape_brings_its_repeat_which_can_be_moved_and_stretched() {
    let mut knockabout = Instance::in_gesture_view(SCRAPE);
    knockabout.click_through(&["Shape ⌄", "Run up and down"]);
    assert_eq!(knockabout.gesture().repeat(), Some([0.5, 1.0]));
    let tab = knockabout.in_plot(1.0, 1.25, 2.5) + vec2(4.0, -6.0);
    knockabout.drag(tab, vec2(knockabout.in_plot(1.5, 0.0, 2.5).x - tab.x, 0.0));
    assert!((knockabout.gesture().repeat().unwrap()[1] - 1.5).abs() < 0.01);
    knockabout.window.get_by_role_and_label(Role::SpinButton, "Length").click();
    knockabout.settle();
    knockabout.enter("4");
    assert_eq!(
        (knockabout.gesture().length(), knockabout.gesture().repeat().unwrap()[0]),
        (4.0, 1.0)
    );
    knockabout.click_through(&["Repeat", "Add a curve", "Add Load", "Shape ⌄", "Stroke"]);
    let gesture = knockabout.gesture();
    assert_eq!((gesture.repeat(), gesture.lane(Control::Load).unwrap().last().time), (None, 4.0));
    knockabout.click("Remove all");
    assert!(knockabout.gesture().is_empty());
}

#[test]
fn a_drag_on_the_body_is_kept_and_plays_again_as_it_was_heard() {
    let mut knockabout =
        Instance::in_gesture_view("material = 'wood'\ndamping = 0.8\nvariation = 0");
    knockabout.click("Perform");
    let centre = knockabout.window.get_by_label("The body").rect().center();
    let across = |frame: i32| 4.0 * frame.min(25) as f32 - 4.0 * (frame - 50).max(0) as f32 - 50.0;
    let performed =
        knockabout.sweep(&Vec::from_iter((0..=75).map(|frame| centre + vec2(across(frame), 0.0))));
    assert!(knockabout.shows("Kept 1.5 s") && knockabout.sound().values.mode() == Mode::Scrape);
    assert!(knockabout.points().len() < 14, "{:?}", knockabout.points());
    let again = knockabout.tap(2.0);
    for [from, to] in [[0.15, 0.45], [1.1, 1.4]] {
        assert!((again.part(from, to).level() - performed.part(from, to).level()).abs() < 3.0);
    }
    assert!(again.part(0.75, 0.85).level() < again.part(0.15, 0.45).level() - 30.0);
    knockabout.click("Undo");
    assert!(knockabout.gesture().is_empty() && knockabout.sound().values.mode() == Mode::Impact);
}

#[test]
fn a_controller_that_ends_at_rest_is_kept_and_does_not_silence_what_it_performed() {
    let mut knockabout = Instance::in_gesture_view(&format!("{SCRAPE}[midi]\nspeed = 21"));
    knockabout.click("Perform");
    knockabout.engine().midi([0xB0, 21, 0]);
    knockabout.engine().midi([0x90, 60, 127]);
    for step in 0..=60i8 {
        knockabout.engine().midi([0xB0, 21, 60 - 2 * step.abs_diff(30)]);
        knockabout.listen(0.02);
        knockabout.window.step();
    }
    knockabout.engine().midi([0x80, 60, 0]);
    knockabout.listen(0.02);
    knockabout.settle();
    let gesture = knockabout.gesture();
    let fastest = Control::Speed.at_travel(60.0 / 127.0) / 0.5;
    assert!((gesture.lanes()[0].at(0.62) / fastest - 1.0).abs() < 0.2, "{gesture:?}");
    let heard = knockabout.tap(2.0);
    assert!(heard.part(0.5, 0.7).level() > heard.part(0.0, 0.1).level().max(-60.0) + 15.0);
}

#[test]
fn a_track_becomes_a_gesture_at_its_real_speed() {
    let folder = tempfile::tempdir().unwrap();
    let rows: String =
        (0..=100).map(|row| format!("{},{}\n", row as f32 / 100.0, 2.5 * row as f32)).collect();
    let path = folder.path().join("ball.csv");
    std::fs::write(&path, format!("time,x (mm)\n{rows}")).unwrap();
    let mut knockabout = Instance::in_gesture_view(SCRAPE);
    knockabout.click_through(&["Track ⌄", "Points or file"]);
    knockabout.send(Event::Text(path.display().to_string()));
    knockabout.click("Read as the curve of Speed");
    assert!(
        knockabout.shows("up to 0.25 m/s")
            && (knockabout.gesture().lanes()[0].at(0.5) - 0.5).abs() < 0.01
    );
}

#[test]
fn a_sounding_note_follows_an_edit_and_the_audio_thread_does_not_allocate() {
    let mut knockabout =
        Instance::in_gesture_view(&format!("{SCRAPE}[gesture]\nspeed = '0:1,1.6:1'"));
    let before = knockabout.note(2.0).part(1.7, 2.0).level();
    let playhead = knockabout
        .player
        .instance
        .console
        .meters
        .playhead
        .load(std::sync::atomic::Ordering::Relaxed);
    assert!((playhead - 2.0).abs() < 0.01);
    let (from, violations) = (knockabout.in_plot(1.6, 1.0, 2.0), violation_count());
    knockabout.window.hover_at(from);
    knockabout.button(from, true);
    for step in 1..=20 {
        knockabout.window.hover_at(knockabout.in_plot(1.6, 1.0 - 0.047 * step as f32, 2.0));
        knockabout.window.step();
        assert_no_alloc(|| Block::new(&mut knockabout.player, &mut [&mut [0.0; 256]]).finish());
    }
    assert_eq!(violation_count(), violations);
    let after = knockabout.listen(0.5).part(0.2, 0.5).level();
    assert!((before - 30.0..before - 6.0).contains(&after), "{before} {after}");
}

#[test]
fn neighbours_are_heard_by_hovering_or_stepping_kept_by_a_click_and_undone() {
    let mut knockabout = Instance::with("material = 'wood'\nshape = 'bar'");
    let parent = knockabout.sound();
    knockabout.click_through(&["Mutate", "Lock Size"]);
    assert!(knockabout.shows("Neighbour 8") && knockabout.listen(0.2).peak() == 0.0);
    knockabout.window.get_by_label("Neighbour 3").hover();
    knockabout.settle();
    let third = knockabout.listen(0.5);
    knockabout.click("Previous neighbour");
    knockabout.press(Modifiers::NONE, Key::ArrowRight);
    assert!(third.peak() > 0.01 && knockabout.listen(0.5) == third);
    assert_eq!(knockabout.sound().to_string(), parent.to_string());

    knockabout.click("Neighbour 3");
    let kept = knockabout.sound();
    assert!(
        kept.values != parent.values && kept.values[Control::Size] == parent.values[Control::Size]
    );
    let mutation = studio::mutation::Mutation {
        amount: 0.4,
        locks: studio::mutation::Locks(vec!["size".parse().unwrap()]),
    };
    let mut take = parent.clone();
    take.take = 2;
    studio::mutation::Family::of(&parent, &|| true).unwrap().mutate(&mut take, &mutation, &|| true);
    assert_eq!(
        (take.values, take.design()),
        (kept.values, kept.design()),
        "it is the command's third take"
    );
    knockabout.click("Eight more");
    assert!(knockabout.shows("Neighbour 16"));
    knockabout.click("Undo");
    assert_eq!(knockabout.sound().to_string(), parent.to_string());
}
