use super::*;
use egui::vec2;

/// With the factory's sword, and the middle of its drawing.
fn with_a_sword() -> (Instance, Pos2) {
    let mut knockabout = Instance::with("");
    let sword =
        Preset::named("Sword").unwrap().to_string().replace("kind = \"material\"", "variation = 0");
    knockabout.player.instance.restore(&state_of(&sword), Framing::Bare).unwrap();
    knockabout.settle();
    let middle = knockabout.window.get_by_label("The body").rect().center();
    (knockabout, middle)
}

/// Clicks down a line until it meets the model.
fn strike(knockabout: &mut Instance, top: Pos2) -> Signal {
    let through = |knockabout: &Instance| knockabout.sound().design().mesh.clone().unwrap().through;
    let before = through(knockabout);
    for place in (0..40).map(|step| top + vec2(0.0, 2.0 * step as f32)) {
        knockabout.window.hover_at(place);
        knockabout.button(place, true);
        knockabout.button(place, false);
        if through(knockabout) != before {
            return knockabout.note(0.3);
        }
    }
    panic!("the model is not below {top:?}");
}

#[test]
fn a_model_is_struck_where_it_is_clicked_and_its_project_opens_without_it() {
    let (mut knockabout, middle) = with_a_sword();
    let hilt = strike(&mut knockabout, middle + vec2(-85.0, -40.0));
    let near_the_hilt = knockabout.value(Control::Position);
    let tip = strike(&mut knockabout, middle + vec2(85.0, -40.0));
    assert!(near_the_hilt < 0.2 && knockabout.value(Control::Position) > 0.8);
    assert!(hilt.octaves().iter().zip(tip.octaves()).any(|(hilt, tip)| (hilt - tip).abs() > 6.0));

    let mut reopened = Instance::with("");
    reopened
        .player
        .instance
        .restore(&state_of(&knockabout.sound().to_string()), Framing::Bare)
        .unwrap();
    assert!(reopened.note(0.3) == tip);
}

#[test]
fn a_drag_beside_a_model_turns_it_in_silence() {
    let (mut knockabout, middle) = with_a_sword();
    let before = knockabout.sound().to_string();
    // Half a turn brings the tip to the left.
    assert_eq!(knockabout.drag(middle + vec2(-90.0, -70.0), vec2(262.0, 0.0)).peak(), 0.0);
    assert_eq!(knockabout.sound().to_string(), before);
    strike(&mut knockabout, middle + vec2(-85.0, -40.0));
    assert!(knockabout.value(Control::Position) > 0.8);
}

#[test]
fn an_edited_table_keeps_the_models_mode_shapes() {
    let (mut knockabout, middle) = with_a_sword();
    let gains = |knockabout: &Instance, position: f32| {
        let mut sound: Preset = knockabout.sound().to_string().parse().unwrap();
        sound.values[Control::Position] = position;
        Vec::from_iter(sound.body().lines(&sound.values).iter().map(|line| line.gain_db))
    };
    let whole = gains(&knockabout, 0.9);
    knockabout.click("Shape");
    knockabout.send(Event::Paste("frequency_hz,t60_s,gain_db\n5,1,-20".into()));
    assert_eq!(knockabout.sound().design().shape_name(), "table");
    let edited = gains(&knockabout, 0.9);
    assert!(
        whole.iter().zip(&edited[1..]).all(|(whole, edited)| (whole - edited).abs() < 0.01),
        "{edited:?}"
    );
    strike(&mut knockabout, middle + vec2(-85.0, -40.0));
    assert!(gains(&knockabout, 0.9) != edited && knockabout.sound().to_string().len() < 300_000);
}

#[test]
fn a_sheet_is_refused_until_it_has_a_wall_and_its_solve_can_be_cancelled() {
    let (folder, mut knockabout) = (tempfile::tempdir().unwrap(), Instance::with(""));
    let (path, before) = (folder.path().join("Strip.obj"), knockabout.note(0.1));
    std::fs::write(&path, "v 0 0 0\nv 0.3 0 0\nv 0.3 0.05 0\nv 0 0.05 0\nf 1 2 3 4").unwrap();
    knockabout.click_through(&["File", "Import…", "File name"]);
    knockabout.enter(&path.display().to_string());
    assert!(knockabout.shows("no thickness"));

    knockabout.click("Wall of the model");
    knockabout.send(Event::Text("20 mm".into()));
    knockabout.window.get_by_label("Import again").click();
    knockabout.window.run_steps(2);
    knockabout.click("Cancel");
    assert!(knockabout.note(0.1) == before);

    knockabout.click("Import again");
    assert!(knockabout.shows("wall of 20 mm") && knockabout.sound().name == "Strip");
    assert_eq!(knockabout.value(Control::Size), 0.3);
}
