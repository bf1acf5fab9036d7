//! The real editor, on the real parameters and engine, in a host that writes down what it is told.

mod causes;
mod dragging;
mod effect;
mod export;
mod gestures;
mod hosts;
mod knobs;
mod layers;
mod models;
mod presets;
mod recordings;
mod stage;
mod surfaces;
mod table;

use super::{
    block::Block, bridge::OpenEditor, outbox::Edit, params::to_raw, player::Player,
    product::Product, state::Framing,
};
use editor::LEAST_SIZE;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Role, Vec2};
use egui_kittest::{Harness, kittest::Queryable};
use engine::params::Control;
use instrument::Engine;
use preset::Preset;
use std::path::Path;
use xtask::measure::Signal;

struct Instance {
    window: Harness<'static, Option<OpenEditor>>,
    player: Player,
    told: Vec<(&'static str, Control)>,
    /// Whether the host has been asked to read the values anew.
    reread: bool,
}

impl Instance {
    fn new(folder: &Path) -> Self {
        Self::of(Product::Instrument, folder)
    }

    fn of(product: Product, folder: &Path) -> Self {
        let mut instance = Self::as_opened(product, folder);
        if product == Product::Instrument {
            instance.click("Shape");
        }
        instance
    }

    fn as_opened(product: Product, folder: &Path) -> Self {
        let mut player = Player::new(product);
        player.activate(48_000.0).unwrap();
        let show = |ui: &mut egui::Ui, editor: &mut Option<OpenEditor>| {
            editor.iter_mut().for_each(|editor| editor.show(ui))
        };
        // The harness keeps a margin of 8 points.
        let mut window = Harness::builder()
            .with_size(LEAST_SIZE + Vec2::splat(16.0))
            .with_step_dt(0.02)
            .build_ui_state(show, None);
        let editor = OpenEditor::new(player.instance.clone(), &window.ctx, Some(folder.into()));
        *window.state_mut() = Some(editor);
        let mut instance = Self { window, player, told: Vec::new(), reread: false };
        instance.settle();
        instance
    }

    /// With a sound restored by the host.
    fn with(text: &str) -> Self {
        let mut instance = Self::new("no such folder".as_ref());
        instance.restore(text);
        instance
    }

    fn restore(&mut self, text: &str) {
        let sound: Preset = format!("format = 1\n{text}").parse().unwrap();
        self.player.instance.restore(&state_of(&sound.to_string()), Framing::Bare).unwrap();
        self.settle();
    }

    fn automate(&mut self, control: Control, value: f32) {
        self.player.catch_up();
        self.player.automate(control, to_raw(control, value));
    }

    /// As the next block would find it.
    fn engine(&mut self) -> &mut Engine {
        self.player.catch_up();
        self.player.engine.as_mut().unwrap()
    }

    fn sound(&self) -> Preset {
        self.player.instance.sound()
    }

    fn close(&mut self) {
        *self.window.state_mut() = None;
    }

    /// The host's turn.
    fn hear_edits(&mut self) {
        self.player.instance.outbox.take_edits(|control, edit| {
            let step = match edit {
                Edit::Begin => "begin",
                Edit::Move(_) => "set",
                Edit::End => "end",
            };
            self.told.push((step, control));
        });
        self.reread |= self.player.instance.outbox.take_loaded();
    }

    /// Draws frames until the workers have nothing in hand.
    fn settle(&mut self) {
        self.window.run_steps(2);
        while self.window.state().as_ref().unwrap().is_busy() {
            std::thread::sleep(std::time::Duration::from_millis(2));
            self.window.step();
        }
        self.window.run_steps(5);
        self.hear_edits();
    }

    fn click(&mut self, label: &str) {
        self.window.get_by_label(label).click();
        self.settle();
    }

    fn click_through(&mut self, labels: &[&str]) {
        labels.iter().for_each(|label| self.click(label));
    }

    fn shows(&self, text: &str) -> bool {
        self.window.query_all_by_label_contains(text).next().is_some()
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.window.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn send(&mut self, event: Event) {
        self.window.event(event);
        self.settle();
    }

    /// Types over whatever has the keyboard, and presses Enter.
    fn enter(&mut self, text: &str) {
        self.press(Modifiers::COMMAND, Key::A);
        self.send(Event::Text(text.into()));
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn knob(&self, name: &str) -> Pos2 {
        self.window.get_by_role_and_label(Role::Slider, name).rect().center()
    }

    fn button(&mut self, pos: Pos2, pressed: bool) {
        self.window.event(Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        });
        self.window.step();
    }

    /// Drags in ten steps, and gives what was heard on the way.
    fn drag(&mut self, from: Pos2, by: Vec2) -> Signal {
        self.window.hover_at(from);
        self.button(from, true);
        let mut heard = self.listen(0.0);
        for step in 1..=10 {
            self.window.hover_at(from + by * step as f32 / 10.0);
            self.window.step();
            self.hear_edits();
            heard.samples.extend(self.listen(0.02).samples);
        }
        self.button(from + by, false);
        self.settle();
        heard
    }

    fn listen(&mut self, seconds: f32) -> Signal {
        let mut samples = vec![0.0; (seconds * 48_000.0) as usize];
        for block in samples.chunks_mut(256) {
            Block::new(&mut self.player, &mut [block]).finish();
        }
        Signal { samples, rate: 48_000.0 }
    }

    /// A fresh note from the host.
    fn note(&mut self, seconds: f32) -> Signal {
        let engine = self.engine();
        engine.reset();
        engine.note_on(60, 1.0);
        self.listen(seconds)
    }

    fn value(&self, control: Control) -> f32 {
        self.player.instance.sound().values[control]
    }

    /// What the host has been told since this was last asked, with runs of one thing shortened.
    fn told(&mut self) -> Vec<(&'static str, Control)> {
        self.hear_edits();
        let mut told = std::mem::take(&mut self.told);
        told.dedup();
        told
    }

    fn copied(&mut self, label: &str) -> String {
        self.window.get_by_label(label).click();
        let mut copied = None;
        // Each event is a frame of its own, and only the last one's output is kept.
        self.window.step();
        for command in &self.window.output().platform_output.commands {
            if let egui::OutputCommand::CopyText(text) = command {
                copied = Some(text.clone());
            }
        }
        self.settle();
        copied.unwrap()
    }
}

fn state_of(preset: &str) -> Vec<u8> {
    serde_json::json!({"params": {}, "fields": {"preset": preset}}).to_string().into()
}

fn one_move(control: Control) -> [(&'static str, Control); 3] {
    [("begin", control), ("set", control), ("end", control)]
}

#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;
