//! The time that the editor takes to lay out and tessellate a frame with 1,024 partials, against the
//! same frame with one.

use editor::{Editor, Link, Memory, Meters, Moved, Touch};
use egui::{Context, Event, Modifiers, PointerButton, Pos2, RawInput, Rect, pos2};
use engine::{
    error::Error,
    params::{Control, Values},
};
use instrument::Traced;
use preset::{Preset, Program};
use std::{
    sync::{Arc, atomic::Ordering::Relaxed},
    time::Instant,
};

/// A host that has one sound, and takes no notice of the editor.
struct Still(Preset, Meters);

impl Link for Still {
    fn values(&self) -> Values {
        self.0.values
    }
    fn restores(&self) -> u64 {
        0
    }
    fn sound(&self) -> Preset {
        self.0.clone()
    }
    fn begin(&self, _: Control) {}
    fn set(&self, _: Control, _: f32) {}
    fn end(&self, _: Control) {}
    fn adopt(&self, _: &Preset, _: Option<(Arc<Program>, bool)>, _: Moved) {}
    fn refusal(&self) -> Option<Error> {
        None
    }
    fn give_up_refused(&self) {}
    fn is_mpe(&self) -> bool {
        false
    }
    fn set_mpe(&self, _: bool) {}
    fn export_settings(&self) -> Option<String> {
        None
    }
    fn set_export_settings(&self, _: String) {}
    fn zoom(&self) -> f32 {
        1.0
    }
    fn set_zoom(&self, _: f32) {}
    fn perform(&self, _: Touch) {}
    fn play(&self, _: Arc<[f32]>, _: f32) {}
    fn is_effect(&self) -> bool {
        false
    }
    fn take_trace(&self) -> Vec<Traced> {
        Vec::new()
    }
    fn meters(&self) -> &Meters {
        &self.1
    }
}

/// The median in milliseconds, in the view whose tab is at `tab`.
fn frame_time(partials: usize, tab: Pos2) -> f64 {
    let rows: String =
        (0..partials).map(|n| format!("[{}, 1, -{}],", 60 + 19 * n, n % 40)).collect();
    let sound = format!("format = 1\n[table]\npartials = [{rows}]").parse().expect("it is valid");
    let context = Context::default();
    let meters = Meters::default();
    meters.voices.store(1, Relaxed);
    meters.partials.iter().for_each(|level| level.store(0.01, Relaxed));
    let mut editor = Editor::new(&context, Arc::new(Still(sound, meters)), Memory::default(), None);
    let mut frame = |index: usize| {
        let click = Event::PointerButton {
            pos: tab,
            button: PointerButton::Primary,
            pressed: index == 2,
            modifiers: Modifiers::NONE,
        };
        let input = RawInput {
            screen_rect: Some(Rect::from_min_max(Pos2::ZERO, pos2(1100.0, 720.0))),
            events: if matches!(index, 2 | 3) { vec![click] } else { Vec::new() },
            ..RawInput::default()
        };
        let start = Instant::now();
        let mut output = context.run_ui(input, |ui| editor.show(ui));
        std::hint::black_box(context.tessellate(std::mem::take(&mut output.shapes), 1.0));
        output.drop_without_applying_deltas();
        1e3 * start.elapsed().as_secs_f64()
    };
    let mut times: Vec<_> = (0..600).map(&mut frame).skip(100).collect();
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn main() {
    for (view, tab) in [("Body", pos2(45.0, 60.0)), ("Table", pos2(45.0, 90.0))] {
        let [one, full] = [1, 1024].map(|partials| frame_time(partials, tab));
        println!(
            "{view:6}{full:.2} ms a frame with 1,024 partials, {:.1} times as long as with one",
            full / one
        );
    }
}
