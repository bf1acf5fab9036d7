//! What the benchmarks need from inside the crate. It is no part of the API.

use crate::{
    analysis::Fit,
    controls::{Control, Values},
    editor::{Editor, Link, Memory, Meters, Moved, Touch},
    engine::{Effect, Engine, Traced},
    import::audio::Recording,
    preset::{Preset, Program},
};
use std::sync::{Arc, atomic::Ordering::Relaxed};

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
    fn refusal(&self) -> Option<crate::Error> {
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

/// Fits a strike, and gives the number of its partials.
pub fn fit(samples: Vec<f32>, rate: f32) -> Result<usize, crate::Error> {
    let fit = Fit::new(&Recording { samples, rate, ..Recording::default() }, None, &|_| true)?;
    std::hint::black_box(fit.gap(&fit.render(&fit.preset(fit.partials()))?));
    Ok(fit.partials())
}

/// Draws the editor of a sound in which every partial is ringing.
pub fn editor(context: &egui::Context, sound: Preset) -> impl FnMut(&mut egui::Ui) + use<> {
    let meters = Meters::default();
    meters.voices.store(1, Relaxed);
    meters.partials.iter().for_each(|level| level.store(0.01, Relaxed));
    let mut editor = Editor::new(context, Arc::new(Still(sound, meters)), Memory::default(), None);
    move |ui| editor.show(ui)
}

/// Plays the effect on blocks of stereo input, which it overwrites.
pub fn effect(
    sound: &Preset,
    rate: f32,
) -> Result<impl FnMut(&mut [f32], &mut [f32]) + use<>, crate::Error> {
    let mut engine = Engine::new(sound, rate)?;
    let mut effect = Effect::new(&engine);
    Ok(move |left: &mut [f32], right: &mut [f32]| effect.process(&mut engine, left, right))
}
