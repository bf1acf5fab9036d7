//! The audio thread's side of the plugin.

use super::params::{self, Parameters};
use crate::{controls::Control, engine::Engine, preset::Cast};
use std::{ops::Range, sync::Arc};

/// Bodies on their way to the engine, and whether any that differs only has its table edited.
pub type Delivery = Option<(Arc<Cast>, bool)>;

pub struct Player {
    pub params: Arc<Parameters>,
    /// `None` until the host has given a sample rate.
    pub engine: Option<Engine>,
    bodies: triple_buffer::Output<Delivery>,
    /// Each parameter as the engine last had it.
    seen: [f32; Control::ALL.len()],
    restores: u64,
    #[cfg(feature = "editor")]
    pub monitor: super::bridge::Monitor,
}

impl Default for Player {
    fn default() -> Self {
        let (sender, bodies) = triple_buffer::triple_buffer(&None);
        Self {
            params: Arc::new(Parameters::new(sender)),
            engine: None,
            bodies,
            seen: [f32::NAN; _],
            restores: 0,
            #[cfg(feature = "editor")]
            monitor: <_>::default(),
        }
    }
}

impl Player {
    /// This allocates.
    pub fn activate(&mut self, rate: f32) -> bool {
        // What was waiting is older than the preset, or the same.
        self.bodies.update();
        self.engine = Engine::new(&self.params.preset(), rate).ok();
        self.seen = [f32::NAN; _];
        self.engine.is_some()
    }

    /// Brings the engine up to date with the host and the editor.
    pub fn begin_block(&mut self) -> Option<&mut Engine> {
        let engine = self.engine.as_mut()?;
        // A restored knob takes over from a learned controller, even if the knob has not moved.
        let restores = self.params.restores();
        if restores != std::mem::replace(&mut self.restores, restores) {
            self.seen = [f32::NAN; _];
        }
        for (&control, seen) in Control::ALL.iter().zip(&mut self.seen) {
            let raw = self.params.raw(control);
            if raw != std::mem::replace(seen, raw) {
                engine.set(control, params::from_raw(control, raw));
            }
        }
        if self.bodies.update()
            && let Some((cast, edited)) = self.bodies.output_buffer_mut()
        {
            engine.swap_cast(cast, *edited);
        }
        #[cfg(feature = "editor")]
        self.monitor.perform(engine);
        Some(engine)
    }

    /// Says whether the host must go on calling, even if the block was silent.
    pub fn end_block(&mut self, channels: &mut [&mut [f32]]) -> bool {
        let Some(engine) = &self.engine else { return false };
        #[cfg(feature = "editor")]
        self.monitor.play_clip(channels, engine.rate());
        #[cfg(feature = "editor")]
        if self.monitor.report(engine, channels) {
            return true;
        }
        let _ = channels;
        !engine.is_idle()
    }
}

/// Fills a span of the host's channels, of which there are one or two.
pub fn render(engine: &mut Engine, channels: &mut [&mut [f32]], span: Range<usize>) {
    match channels {
        [left, right, ..] => engine.process(&mut left[span.clone()], &mut right[span]),
        [mono] => {
            let mut right = [0.0; 256];
            for chunk in mono[span].chunks_mut(right.len()) {
                engine.process(chunk, &mut right[..chunk.len()]);
                chunk
                    .iter_mut()
                    .zip(right)
                    .for_each(|(sample, right)| *sample = 0.5 * (*sample + right));
            }
        }
        [] => {}
    }
}
