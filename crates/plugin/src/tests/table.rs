use super::*;
use egui::vec2;
use xtask::measure::cents;

const TABLE: &str =
    "hardness = 0.5\nasymmetry = 0\n[table]\npartials = [[200, 8, 0], [500, 6, -6]]";

fn table_view(text: &str) -> Instance {
    let mut knockabout = Instance::with(text);
    knockabout.click("Table");
    knockabout
}

#[test]
fn an_edit_is_heard_undone_redone_saved_and_loaded_in_another_instance() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = Instance::new(folder.path());
    first.restore("shape = 'bar'\nmaterial = 'steel'\nsize = 0.36\nasymmetry = 0\nposition = 0");
    let pitch = |instance: &mut Instance| instance.note(0.5).pitch(300.0, 1200.0);
    first.click("Table");
    first.click("Hz 1: 576.5");
    first.press(Modifiers::NONE, Key::Enter);
    first.enter("A4");
    assert!(cents(pitch(&mut first), 440.0).abs() < 1.0);
    first.press(Modifiers::COMMAND, Key::Z);
    assert!(cents(pitch(&mut first), 576.5).abs() < 1.0);
    first.click("Redo");
    assert!(cents(pitch(&mut first), 440.0).abs() < 1.0);

    first.click("File");
    first.click("Save as a material…");
    first.enter("Tuned bar");
    assert!(folder.path().join("materials/Tuned bar.toml").is_file());

    let mut second = Instance::new(folder.path());
    second.click("Find");
    second.click("Mine");
    second.click("Tuned bar");
    assert!(cents(pitch(&mut second), 440.0).abs() < 1.0);
}

#[test]
fn edits_reach_a_ringing_note_without_a_click() {
    let mut knockabout = table_view(TABLE);
    let mut heard = knockabout.note(0.3);
    let mut go_on = |knockabout: &mut Instance| {
        let part = knockabout.listen(0.3);
        heard.samples.extend(&part.samples);
        part.part(0.05, 0.3)
    };
    knockabout.click("Hz 2: 500.0");
    knockabout.send(Event::Text("1".into()));
    knockabout.enter("150");
    let moved = go_on(&mut knockabout);
    assert!(moved.tone(150.0) > 0.001 && moved.tone(500.0) < 1e-5);
    knockabout.click("Mute");
    let muted = go_on(&mut knockabout);
    assert!(muted.tone(150.0) < 0.01 * moved.tone(150.0) && muted.tone(200.0) > 0.001);
    knockabout.click("Mute");
    assert!(go_on(&mut knockabout).tone(150.0) > 0.001);
    knockabout.click("Delete");
    assert!(go_on(&mut knockabout).tone(150.0) < 0.01 * moved.tone(150.0));

    // No step is steeper than the two partials' own.
    let steepest =
        |sound: Signal| sound.samples.windows(2).map(|w| (w[1] - w[0]).abs()).fold(0.0, f32::max);
    assert!(steepest(heard.part(0.29, 1.5)) <= steepest(heard.part(0.1, 0.29)));
}

#[test]
fn a_drag_in_the_plot_shows_in_the_grid_and_is_one_undo() {
    let mut knockabout = table_view(TABLE);
    let plot = knockabout.window.get_by_label("Plot").rect();
    knockabout.drag(plot.left_top() + vec2(3.0, 3.0), plot.size() - vec2(6.0, 6.0));
    assert!(knockabout.shows("2 OF 2 PARTIALS"));

    // The plot spans 9.1 octaves from 39.4 Hz, and 66 dB down from +6.
    let head = plot.lerp_inside(vec2((200f32.log2() - 5.3) / 9.1, 6.0 / 66.0));
    knockabout.drag(head, vec2(plot.width() / 9.1, plot.height() / 11.0));
    assert!(
        ["Hz 1: 400.0", "Hz 2: 1000.0", "Gain dB 2: -12.0"]
            .iter()
            .all(|cell| knockabout.shows(cell))
    );
    knockabout.click("Undo");
    assert!(knockabout.shows("Hz 2: 500.0"));
}

#[test]
fn rows_go_to_a_spreadsheet_and_come_back() {
    let mut knockabout = table_view(TABLE);
    assert_eq!(knockabout.copied("Copy"), "frequency_hz\tt60_s\tgain_db\n200\t8\t0\n500\t6\t-6\n");
    knockabout.click("Hz 2: 500.0");
    knockabout.send(Event::Paste("900\t0,5\t−3\r\n700\t2\t-9\r\n".into()));
    assert!(
        ["Hz 1: 200.0", "Hz 2: 700.0", "T60 s 3: 0.500"].iter().all(|cell| knockabout.shows(cell))
    );

    let before = knockabout.note(0.1);
    knockabout.send(Event::Paste("900\tlong\t0".into()));
    assert!(knockabout.shows("\"long\" is not a number") && knockabout.note(0.1) == before);
    knockabout.press(Modifiers::COMMAND, Key::A);
    knockabout.press(Modifiers::NONE, Key::Delete);
    assert!(knockabout.shows("at least one partial") && knockabout.note(0.1) == before);
}

#[test]
fn the_grid_sorts_and_an_operation_applies() {
    let mut knockabout = table_view(TABLE);
    knockabout.click("Sort by T60 s");
    let top = |label| knockabout.window.get_by_label(label).rect().top();
    assert!(top("Hz 2: 500.0") < top("Hz 1: 200.0"));
    knockabout.click("Transpose ⌄");
    knockabout.click("Scale the decay");
    knockabout.click("Apply to all");
    assert_eq!((knockabout.note(1.0).t60(200.0) * 10.0).round(), 40.0);
}

#[test]
fn restoring_a_project_updates_every_view() {
    let mut knockabout = table_view(TABLE);
    knockabout.click("Hz 2: 500.0");
    knockabout.restore(
        "name = 'Restored'\nmode = 'machine'\nspeed = 2\n[table]\npartials = [[333, 1, 0]]",
    );
    assert!(
        knockabout.shows("Hz 1: 333.0")
            && !knockabout.shows("Hz 2")
            && knockabout.shows("Restored")
    );
    knockabout.click("Shape");
    assert!(
        knockabout.shows("1 PARTIAL") && knockabout.shows("Table ⌄") && knockabout.shows("Sides")
    );
    let speed =
        egui_kittest::kittest::NodeT::accesskit_node(&knockabout.window.get_by_label("Speed"))
            .numeric_value();
    assert_eq!(speed, Some(2.0));
    assert!(knockabout.told().is_empty());
}
