use super::*;
use xtask::measure::cents;

/// Types the name of a file of three taps on two partials.
fn choose_taps(knockabout: &mut Instance, folder: &Path) {
    let path = folder.join("Mug.wav");
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: 44_100,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut writer = hound::WavWriter::create(&path, spec).unwrap();
    for time in (0..66_150).map(|index| (index % 22_050) as f32 / 44_100.0) {
        let partial = |hz: f32| (-14.0 * time).exp() * (std::f32::consts::TAU * hz * time).sin();
        writer.write_sample(0.4 * partial(1234.0) + 0.2 * partial(3456.0)).unwrap();
    }
    writer.finalize().unwrap();
    knockabout.click_through(&["Recording", "Open a recording…", "File name"]);
    knockabout.press(Modifiers::COMMAND, Key::A);
    knockabout.send(Event::Text(path.display().to_string()));
}

fn open_taps(knockabout: &mut Instance, folder: &Path) {
    choose_taps(knockabout, folder);
    knockabout.press(Modifiers::NONE, Key::Enter);
}

#[test]
fn closing_the_editor_during_a_fit_leaves_the_sound_as_it_was() {
    let (folder, mut knockabout) = (tempfile::tempdir().unwrap(), Instance::with("mode = 'drip'"));
    let before = knockabout.note(0.2);
    choose_taps(&mut knockabout, folder.path());
    knockabout.window.event(Event::Key {
        key: Key::Enter,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: Modifiers::NONE,
    });
    knockabout.window.step();
    assert!(knockabout.window.state().as_ref().unwrap().is_busy());
    knockabout.close();
    assert!(knockabout.note(0.2) == before);
}

#[test]
fn a_recording_is_fitted_compared_and_thinned() {
    let (folder, mut knockabout) = (tempfile::tempdir().unwrap(), Instance::with(""));
    open_taps(&mut knockabout, folder.path());
    assert!(knockabout.shows("Mug") && knockabout.shows("Strike"));
    for button in ["▶ Recording", "▶ Fit"] {
        knockabout.click(button);
        assert!(cents(knockabout.listen(0.6).pitch(2000.0, 5000.0), 3456.0).abs() < 1.0);
    }
    let share = |sound: Signal| sound.tone(3456.0) / sound.tone(1234.0);
    assert!((share(knockabout.note(0.3)) - 0.5).abs() < 0.1);

    let slider = knockabout.window.get_by_role_and_label(Role::Slider, "Partials").rect();
    knockabout.drag(slider.center(), egui::vec2(-slider.width(), 0.0));
    assert_eq!(knockabout.sound().body().rows, 1);
}

#[test]
fn a_pool_is_cut_in_the_editor_and_travels_in_the_project() {
    let (folder, mut first) = (tempfile::tempdir().unwrap(), Instance::with(""));
    open_taps(&mut first, folder.path());
    first.click("Cut the recording");
    first.click("Bounce");
    assert!(first.shows("3 GRAINS") && first.shows("Overlap"));
    drop(folder);

    let mut second = Instance::with("");
    let state = first.player.instance.save(Framing::Bare);
    second.player.instance.restore(&state, Framing::Bare).unwrap();
    let bounce = first.note(0.5);
    assert!(second.note(0.5) == bounce && bounce.peak() > 0.05);
    first.click("Remove");
    assert!(first.note(0.5) != bounce && !first.shows("Overlap"));
}

#[test]
fn a_recording_is_matched_in_the_background_and_again_in_another_mode() {
    let (folder, mut knockabout) = (tempfile::tempdir().unwrap(), Instance::with("mode = 'drip'"));
    open_taps(&mut knockabout, folder.path());
    let fitted = knockabout.sound().to_string();
    knockabout.window.get_by_label("Match").click();
    knockabout.window.run_steps(3);
    assert!(knockabout.shows("Matching"));
    knockabout.click("Cancel");
    assert_eq!(knockabout.sound().to_string(), fitted);

    knockabout.click("Match");
    assert!(knockabout.shows("distance") && knockabout.sound().name == "Mug");
    for button in ["▶ Recording", "▶ Twin"] {
        knockabout.click(button);
        assert!(cents(knockabout.listen(1.5).pitch(1000.0, 2000.0), 1234.0).abs() < 10.0);
    }
    let found = knockabout.sound().values.event();
    knockabout.window.get_all_by_label_contains("Match as").next().unwrap().click();
    knockabout.settle();
    assert_ne!(knockabout.sound().values.event(), found);
    knockabout.click("Undo");
    assert_eq!(knockabout.sound().values.event(), found);
}
