//! The instance as the editor sees it.

use super::{
    instance::{Instance, locked},
    outbox::Edit,
    params::to_raw,
};
use editor::{Editor, Link, Meters, Moved, Touch};
use engine::{
    error::Error,
    params::{Control, Values},
};
use instrument::Traced;
use preset::{Preset, Program};
use std::{
    path::PathBuf,
    sync::{Arc, atomic::Ordering::Relaxed},
};

/// An editor that is closed by being dropped, so that no way of losing a window can skip that.
pub struct OpenEditor {
    instance: Arc<Instance>,
    editor: Option<Editor>,
}

impl OpenEditor {
    /// `folder` is where the user's presets are kept.
    pub fn new(instance: Arc<Instance>, context: &egui::Context, folder: Option<PathBuf>) -> Self {
        let memory = std::mem::take(&mut *locked(&instance.console.memory));
        let editor = Some(Editor::new(context, instance.clone(), memory, folder));
        instance.console.open.store(true, Relaxed);
        Self { instance, editor }
    }

    pub fn show(&mut self, ui: &mut egui::Ui) {
        self.editor.iter_mut().for_each(|editor| editor.show(ui));
    }

    /// Tells the editor something between its frames.
    pub fn tell(&mut self, tell: impl FnOnce(&mut Editor)) {
        self.editor.as_mut().map(tell);
        self.instance.stale.store(true, Relaxed);
    }

    pub fn take_drag_out(&mut self) -> Option<PathBuf> {
        self.editor.as_mut()?.take_drag_out()
    }

    pub fn set_visible(&mut self, visible: bool) {
        self.instance.console.open.store(visible, Relaxed);
        match &mut self.editor {
            Some(editor) if !visible => editor.hide(),
            _ => self.instance.wake_host(),
        }
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.editor.as_ref().is_some_and(Editor::is_busy)
    }
}

impl Drop for OpenEditor {
    fn drop(&mut self) {
        if let Some(editor) = self.editor.take() {
            *locked(&self.instance.console.memory) = editor.close();
        }
        self.instance.console.open.store(false, Relaxed);
    }
}

impl Link for Instance {
    fn values(&self) -> Values {
        self.lay_over(Values::default())
    }

    fn restores(&self) -> u64 {
        self.restores()
    }

    fn sound(&self) -> Preset {
        self.sound()
    }

    fn begin(&self, control: Control) {
        self.edit(control, Edit::Begin);
    }

    fn set(&self, control: Control, value: f32) {
        self.edit(control, Edit::Move(to_raw(control, value)));
    }

    fn end(&self, control: Control) {
        self.edit(control, Edit::End);
    }

    fn adopt(&self, sound: &Preset, bodies: Option<(Arc<Program>, bool)>, moved: Moved) {
        self.adopt(sound, bodies, &moved.controls, moved.loaded);
    }

    fn refusal(&self) -> Option<Error> {
        self.refusal()
    }

    fn give_up_refused(&self) {
        self.give_up_refused();
    }

    fn is_mpe(&self) -> bool {
        self.is_mpe()
    }

    fn set_mpe(&self, on: bool) {
        self.set_mpe(on);
    }

    fn export_settings(&self) -> Option<String> {
        self.export_settings()
    }

    fn set_export_settings(&self, text: String) {
        self.set_export_settings(text);
    }

    fn zoom(&self) -> f32 {
        self.geometry().zoom()
    }

    fn set_zoom(&self, zoom: f32) {
        self.geometry().set_zoom(zoom);
        self.stale.store(true, Relaxed);
    }

    fn perform(&self, touch: Touch) {
        if locked(&self.console.touches).push(touch).is_err() {
            self.console.overflowed.store(true, Relaxed);
        }
        self.wake_host();
    }

    fn play(&self, samples: Arc<[f32]>, rate: f32) {
        locked(&self.console.clips).write((samples, rate));
        self.wake_host();
    }

    fn is_effect(&self) -> bool {
        self.product.is_effect()
    }

    fn take_trace(&self) -> Vec<Traced> {
        let mut trace = locked(&self.console.trace);
        std::iter::from_fn(|| trace.pop().ok()).collect()
    }

    fn meters(&self) -> &Meters {
        &self.console.meters
    }
}
