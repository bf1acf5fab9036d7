//! Files that are dropped on the editor, and takes that are dragged out of it.

use super::*;
use editor::{Dragged, Landing};
use std::{fs, path::PathBuf};

impl Instance {
    fn editor(&mut self) -> &mut OpenEditor {
        self.window.state_mut().as_mut().unwrap()
    }

    pub(super) fn drag_in(&mut self, dragged: Dragged) {
        self.editor().tell(|editor| editor.drag_in(dragged));
        self.settle();
    }

    /// Begins to drag the thing of this `label`, and gives its file.
    fn drag_out(&mut self, label: &str) -> Option<PathBuf> {
        let from = self.window.get_by_label(label).rect().center();
        self.window.hover_at(from);
        self.button(from, true);
        self.window.hover_at(from + Vec2::splat(30.0));
        self.settle();
        let path = self.editor().take_drag_out();
        self.button(from + Vec2::splat(30.0), false);
        self.settle();
        path
    }

    fn exporting_to(folder: &Path) -> Self {
        let mut knockabout = Self::new("no such folder".as_ref());
        let export = serde_json::json!({"folder": folder, "takes": 3, "recipe": {"rate": 44_100}})
            .to_string();
        let preset = Preset::named("Anvil").unwrap().to_string();
        let state =
            serde_json::json!({"params": {}, "fields": {"preset": preset, "export": export}});
        knockabout.player.instance.restore(state.to_string().as_bytes(), Framing::Bare).unwrap();
        knockabout.settle();
        knockabout
    }
}

#[test]
fn each_kind_of_file_says_what_it_will_do_and_then_does_it_in_one_step() {
    let folder = tempfile::tempdir().unwrap();
    let gong = Preset::named("Gong").unwrap().to_string();
    type Holds = fn(&Preset) -> bool;
    let cases: [(&str, &str, &str, Holds); 4] = [
        ("mine.toml", &gong, "Drop to load mine.toml", |sound| sound.name == "Gong"),
        ("a.csv", "frequency_hz,t60_s,gain_db\n500,1,0\n900,1,-3", "the table", |sound| {
            sound.body().rows == 2
        }),
        ("b.csv", "time,speed\n0,0\n0.5,1.5\n1,0", "a curve", |sound| {
            sound.gesture.length() == 1.0
        }),
        ("bare.txt", "0.1,0.2\n0.5,1.5\n2,0.1", "a curve", |sound| sound.gesture.length() == 2.0),
    ];
    for (name, text, promise, holds) in cases {
        let (mut knockabout, path) = (Instance::new(folder.path()), folder.path().join(name));
        let before = knockabout.sound().to_string();
        fs::write(&path, text).unwrap();
        knockabout.drag_in(Dragged::Over(vec![path.clone()]));
        assert!(knockabout.shows(promise) && knockabout.sound().to_string() == before, "{name}");
        knockabout.drag_in(Dragged::Dropped(vec![path]));
        assert!(!knockabout.shows("Drop to") && holds(&knockabout.sound()), "{name}");
        knockabout.click("Undo");
        assert_eq!(knockabout.sound().to_string(), before);
    }
}

#[test]
fn a_file_that_is_of_no_use_is_named_and_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (mut knockabout, path) = (Instance::new(folder.path()), folder.path().join("letter.pdf"));
    let before = knockabout.sound().to_string();
    fs::write(&path, b"%PDF-1.7\n\0\xff").unwrap();
    knockabout.drag_in(Dragged::Over(vec![path.clone(), path.clone()]));
    assert!(knockabout.shows("letter.pdf") && !knockabout.shows("Drop to"));
    let bare = folder.path().join("bare.csv");
    fs::write(&bare, "500,1,0\n900,1,-3\n1300,1,-9").unwrap();
    knockabout.drag_in(Dragged::Over(vec![bare]));
    assert!(knockabout.shows("no headings"));
    knockabout.drag_in(Dragged::Left);
    assert!(!knockabout.shows("letter.pdf"));
    knockabout.drag_in(Dragged::Dropped(vec![path]));
    assert!(knockabout.shows("letter.pdf") && knockabout.sound().to_string() == before);
}

#[test]
fn a_dragged_take_lasts_unless_it_is_abandoned_and_never_replaces_another() {
    let folder = tempfile::tempdir().unwrap();
    let mut knockabout = Instance::exporting_to(folder.path());
    let paths = [(); 2].map(|()| knockabout.drag_out("Preview picture").unwrap());
    let takes = folder.path().join("Knockabout takes");
    assert_eq!(paths, ["Anvil.wav", "Anvil 2.wav"].map(|name| takes.join(name)));
    let take = studio::export::stored(&paths[0]).unwrap().unwrap();
    assert_eq!((take.preset.name.as_str(), take.recipe.rate), ("Anvil", 44_100));
    for (path, landing) in paths.iter().zip([Landing::Taken, Landing::Abandoned]) {
        knockabout.editor().tell(|editor| editor.end_drag_out(path, landing));
    }
    assert!(paths[0].exists() && !paths[1].exists());

    knockabout.click_through(&["Deliver", "▶ Next take", "▶ Next take"]);
    assert_eq!(knockabout.drag_out("Drag take"), Some(takes.join("Anvil_02.wav")));
}

#[test]
fn a_folder_that_cannot_be_written_is_named() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("Knockabout takes"), "a file is in the way").unwrap();
    let mut knockabout = Instance::exporting_to(folder.path());
    assert!(knockabout.drag_out("Preview picture").is_none() && knockabout.shows("cannot write"));
}

#[test]
fn the_project_holds_the_export_settings_and_passes_over_damaged_ones() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = Instance::exporting_to(folder.path());
    first.click("Deliver");
    assert!(!first.player.instance.outbox.take_dirty());
    first.click("Mutated");
    assert!(first.player.instance.outbox.take_dirty());
    let saved = first.player.instance.save(Framing::Bare);

    let mut second = Instance::new(folder.path());
    second.player.instance.restore(&saved, Framing::Bare).unwrap();
    second.click("Deliver");
    let take = studio::export::stored(&second.drag_out("Drag take").unwrap()).unwrap().unwrap();
    assert!(take.recipe.rate == 44_100 && take.preset.values != second.sound().values);

    let damaged = String::from_utf8(saved).unwrap().replace(r#"\"takes\":3"#, r#"\"takes\":[]"#);
    second.player.instance.restore(damaged.as_bytes(), Framing::Bare).unwrap();
    second.settle();
    assert_eq!(second.sound().name, "Anvil");
}

#[test]
fn a_kits_preview_is_dragged_with_every_layer_on_its_key() {
    let folder = tempfile::tempdir().unwrap();
    let mut knockabout = Instance::exporting_to(folder.path());
    let layer = |name: &str, keys: u8, delay: f32| {
        format!("[[sound]]\nname = '{name}'\nkeys = {keys}\ndelay = {delay}\nmaterial = 'wood'\n")
    };
    let path = folder.path().join("kit.toml");
    fs::write(
        &path,
        format!(
            "format = 1\n{}{}{}",
            layer("Cup", 41, 0.2),
            layer("Pot", 40, 0.0),
            layer("Lid", 40, 0.6)
        ),
    )
    .unwrap();
    knockabout.drag_in(Dragged::Dropped(vec![path]));
    knockabout.click_through(&["Layer", "Layer 3: Lid", "Shape"]);
    let take = knockabout.drag_out("Preview picture").unwrap();
    let recording = studio::import::audio::Recording::open(&take, &|| true).unwrap();
    let onsets = Signal { samples: recording.samples, rate: recording.rate }.onsets(20.0);
    assert!(onsets.len() == 2 && (onsets[1] - 0.6).abs() < 0.01, "{onsets:?}");
}
