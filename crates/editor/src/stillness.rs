//! Putting off slow work until the sound holds still.

use egui::Ui;

/// Waits for something to stop changing. Under automation a sound never does, and no work is begun.
pub struct Stillness<T> {
    seen: Option<T>,
    /// When it last changed, until it has settled.
    since: Option<f64>,
}

impl<T> Default for Stillness<T> {
    fn default() -> Self {
        Self { seen: None, since: None }
    }
}

impl<T: PartialEq> Stillness<T> {
    pub fn is_waiting(&self) -> bool {
        self.since.is_some()
    }

    /// It is true once after each change.
    pub fn has_settled(&mut self, ui: &Ui, state: T) -> bool {
        const SECONDS: f64 = 0.12;
        let now = ui.input(|input| input.time);
        if self.seen.as_ref() != Some(&state) {
            (self.seen, self.since) = (Some(state), Some(now));
        }
        let settled = self.since.take_if(|since| now - *since > SECONDS).is_some();
        if self.is_waiting() {
            ui.ctx().request_repaint_after_secs(SECONDS as f32);
        }
        settled
    }
}
