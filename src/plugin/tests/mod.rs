//! The real editor, on the real parameters and engine, in a host that writes down what it is told.

mod export;
mod knobs;
mod presets;
mod recordings;
mod stage;
mod table;

use super::{
    bridge::Bridge,
    params::Parameters,
    player::{Player, render},
};
use crate::{
    controls::Control,
    editor::{Editor, LEAST_SIZE, Memory},
    preset::Preset,
};
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Role, Vec2};
use egui_kittest::{Harness, kittest::Queryable};
use nice_plug::{
    context::gui::{GuiContext, GuiContextInner},
    prelude::*,
};
use std::{
    path::Path,
    sync::{Arc, Mutex, atomic::Ordering::Relaxed},
};
use xtask::measure::Signal;

struct Host {
    params: Arc<Parameters>,
    told: Mutex<Vec<(&'static str, Control)>>,
}

impl Host {
    fn note(&self, what: &'static str, pointer: ParamPtr) {
        let control = Control::ALL.iter().find(|&&control| self.params.pointer(control) == pointer);
        self.told.lock().unwrap().push((what, *control.unwrap()));
    }
}

impl GuiContextInner for Host {
    fn plugin_api(&self) -> PluginApi {
        PluginApi::Clap
    }

    unsafe fn raw_begin_set_parameter(&self, pointer: ParamPtr) {
        self.note("begin", pointer);
    }

    unsafe fn raw_set_parameter_normalized(&self, pointer: ParamPtr, value: f32) {
        self.note("set", pointer);
        unsafe { pointer._internal_set_normalized_value(value) };
    }

    unsafe fn raw_end_set_parameter(&self, pointer: ParamPtr) {
        self.note("end", pointer);
    }

    fn get_state(&self) -> PluginState {
        unreachable!("the editor does not ask for it")
    }

    fn set_state(&self, _: PluginState) {
        unreachable!("the editor does not set it")
    }

    fn request_restart(&self) {
        unreachable!("the editor does not ask for it")
    }
}

struct Instance {
    window: Harness<'static, Option<Editor>>,
    player: Player,
    host: Arc<Host>,
}

impl Instance {
    fn new(folder: &Path) -> Self {
        let mut player = Player::default();
        player.activate(48_000.0);
        player.monitor.shared.open.store(true, Relaxed);
        let host = Arc::new(Host { params: player.params.clone(), told: Mutex::default() });
        let bridge = Bridge {
            params: player.params.clone(),
            shared: player.monitor.shared.clone(),
            host: GuiContext::new(host.clone()),
        };
        let mut editor = None;
        let show = |ui: &mut egui::Ui, editor: &mut Option<Editor>| {
            editor.iter_mut().for_each(|editor| editor.show(ui))
        };
        // The harness keeps a margin of 8 points.
        let mut window = Harness::builder()
            .with_size(LEAST_SIZE + Vec2::splat(16.0))
            .with_step_dt(0.02)
            .build_ui_state(show, None);
        editor.replace(Editor::new(
            &window.ctx,
            Arc::new(bridge),
            Memory::default(),
            Some(folder.into()),
        ));
        *window.state_mut() = editor;
        let mut instance = Self { window, player, host };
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
        Control::ALL.iter().for_each(|&control| self.automate(control, sound.values[control]));
        self.player.params.deserialize_fields(&[("preset".into(), sound.to_string())].into());
        self.settle();
    }

    fn automate(&self, control: Control, value: f32) {
        let pointer = self.player.params.pointer(control);
        unsafe {
            pointer._internal_set_normalized_value(
                pointer.preview_normalized(super::params::to_raw(control, value)),
            )
        };
    }

    /// Draws frames until the workers have nothing in hand.
    fn settle(&mut self) {
        self.window.run_steps(2);
        while self.window.state().as_ref().unwrap().is_busy() {
            std::thread::sleep(std::time::Duration::from_millis(2));
            self.window.step();
        }
        self.window.run_steps(5);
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
            heard.samples.extend(self.listen(0.02).samples);
        }
        self.button(from + by, false);
        self.settle();
        heard
    }

    fn listen(&mut self, seconds: f32) -> Signal {
        let mut samples = vec![0.0; (seconds * 48_000.0) as usize];
        for block in samples.chunks_mut(256) {
            let (length, mut channels) = (block.len(), [block]);
            render(self.player.begin_block().unwrap(), &mut channels, 0..length);
            self.player.end_block(&mut channels);
        }
        Signal { samples, rate: 48_000.0 }
    }

    /// A fresh note from the host.
    fn note(&mut self, seconds: f32) -> Signal {
        let engine = self.player.begin_block().unwrap();
        engine.reset();
        engine.note_on(60, 1.0);
        self.listen(seconds)
    }

    fn value(&self, control: Control) -> f32 {
        self.player.params.values()[control]
    }

    /// What the host has been told since this was last asked, with runs of one thing shortened.
    fn told(&self) -> Vec<(&'static str, Control)> {
        let mut told = std::mem::take(&mut *self.host.told.lock().unwrap());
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

fn gesture(control: Control) -> [(&'static str, Control); 3] {
    [("begin", control), ("set", control), ("end", control)]
}
