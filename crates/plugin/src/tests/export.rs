use super::*;
use std::fs;

fn open_panel(folder: &Path, sound: &str, takes: &str) -> Instance {
    let mut knockabout = Instance::with(sound);
    knockabout.click("Deliver");
    for (field, text) in
        [("Folder to export to", &*folder.display().to_string()), ("Number of takes", takes)]
    {
        knockabout.click(field);
        knockabout.enter(text);
    }
    knockabout
}

#[test]
fn the_panel_writes_the_files_that_the_command_does_and_loads_them_back() {
    let [ours, theirs] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let mut knockabout =
        open_panel(ours.path(), "name = 'Cup'\nmode = 'bounce'\nskitter = 0.5", "2");
    for (field, text) in [("Range", "10cm:20cm"), ("Steps", "64, 127")] {
        knockabout.click(field);
        knockabout.enter(text);
    }
    knockabout.click_through(&["16", "Dither", "Loudness", "Trim", "▶ Next take"]);
    assert!(
        knockabout.shows("Cup_velocity-64_01.wav, of 4") && knockabout.listen(0.2).peak() > 0.05
    );
    knockabout.click("Write the files");
    assert!(knockabout.shows("Wrote 4 files"));

    let words = "knockabout render --name Cup --takes 2 --vary size=0.1:0.2 --steps velocity=64,127 \
                 --bits 16 --dither --loudness -23 --trim 60 -o";
    let output = theirs.path().join("Cup.wav");
    let preset = tempfile::NamedTempFile::new().unwrap();
    fs::write(&preset, "format = 2\nmode = 'bounce'\nskitter = 0.5").unwrap();
    let paths = [output.into_os_string(), "--preset".into(), preset.path().into()];
    command::run(words.split(' ').map(Into::into).chain(paths)).unwrap();
    let names: Vec<_> =
        fs::read_dir(theirs.path()).unwrap().map(|file| file.unwrap().file_name()).collect();
    let same = |name| {
        fs::read(ours.path().join(name)).unwrap() == fs::read(theirs.path().join(name)).unwrap()
    };
    assert!(names.len() == 4 && names.iter().all(same));

    knockabout.click("Write the files");
    assert!(knockabout.shows("already exists"));
    knockabout.click_through(&["File", "Import…", "File name"]);
    knockabout.enter(&ours.path().join("Cup_velocity-127_02.wav").display().to_string());
    assert!(knockabout.sound().take == 1 && knockabout.value(Control::Size) <= 0.2);
}

#[test]
fn it_plays_on_during_an_export_which_cancel_or_closing_ends_with_only_whole_files() {
    for close in [false, true] {
        let folder = tempfile::tempdir().unwrap();
        let mut knockabout = open_panel(folder.path(), "name = 'Hit'\nmode = 'break'", "9000");
        let before = knockabout.note(0.1);
        knockabout.window.get_by_label("Write the files").click();
        while !folder.path().join("Hit_02.wav").exists() {
            knockabout.window.step();
        }
        assert!(knockabout.note(0.1) == before);
        if !close {
            knockabout.click("Cancel");
        }
        knockabout.close();
        let files: Vec<_> =
            fs::read_dir(folder.path()).unwrap().map(|file| file.unwrap().path()).collect();
        assert!(
            files.len() < 9000
                && files
                    .iter()
                    .all(|file| studio::export::stored(file).is_some_and(|take| take.is_ok()))
        );
    }
}

#[test]
fn a_track_is_picked_and_reported_and_a_silent_take_is_explained() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("track.csv");
    fs::write(&path, "fps: 25\nframe,ball_x (cm),cup_x (cm)\n0,0,3\n25,50,3\n").unwrap();
    let mut knockabout = open_panel(folder.path(), "mode = 'roll'", "1");
    knockabout.click_through(&["Choose a curve", "File name"]);
    knockabout.enter(&path.display().to_string());
    assert!(knockabout.shows("\"ball\", \"cup\""));
    for (pick, said) in
        [("ball", "in cm, by frame at 25 fps: 1 s, up to 0.5 m/s"), ("cup", "stays at 0")]
    {
        knockabout.click("Pick");
        knockabout.enter(pick);
        knockabout.click("▶ Next take");
        assert!(knockabout.shows(said), "{said}");
    }
}

#[test]
fn a_game_set_and_the_stems_of_cues_are_written() {
    let folder = tempfile::tempdir().unwrap();
    let mut knockabout = open_panel(folder.path(), "name = 'Cup'", "1");
    knockabout.click_through(&["Game set", "Wood", "Write the files"]);
    assert!(knockabout.shows("Wrote 7 files"));
    assert!(folder.path().join("Cup/concrete/Cup_concrete_drop.wav").is_file());

    let list = folder.path().join("scene.csv");
    fs::write(&list, "Time,Sound\n0.5,Light switch\n1,Push button\n").unwrap();
    knockabout.drag_in(editor::Dragged::Dropped(vec![list]));
    knockabout.settle();
    assert!(knockabout.shows("Read 2 cues of 2 sounds"));
    knockabout.click_through(&["Stems", "▶ Next take"]);
    assert!((knockabout.listen(0.7).extent(60.0).0 - 0.5).abs() < 0.005);
    knockabout.click("Write the files");
    assert!(folder.path().join("scene_Push button.wav").is_file());
}
