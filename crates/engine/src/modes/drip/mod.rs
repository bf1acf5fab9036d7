//! Drip: drops fall into a vessel. Each is a tick, a short gap, often a rising bubble, and then
//! the droplets that it threw up. Thousands a second are a pour, which fills the vessel.

mod bubbles;
mod drop;
mod flow;
mod vessel;

pub use drop::mass_for;
pub use flow::{density_for, run_up};

use crate::{
    params::Control,
    resonator::Frame,
    voice::{AT_REST, Model, Scene},
};
use drop::Splashes;
use flow::{Flow, Tap};
use vessel::Vessel;

pub struct Drip {
    tap: Tap,
    splashes: Splashes,
    vessel: Vessel,
}

impl Drip {
    pub fn new(scene: &Scene) -> Self {
        Self { tap: Tap::new(scene), splashes: Splashes::new(scene), vessel: Vessel::default() }
    }

    pub fn play(&mut self, scene: &Scene, model: &mut Model, out: &mut Frame) -> bool {
        let (flow, running) = (Flow::of(scene), self.tap.is_running(scene));
        let inflow = if running && scene.looped.is_none() { flow.rate } else { 0.0 };
        self.vessel.fill(scene, model, inflow);
        if scene.changed {
            self.vessel.fit(scene, model, flow);
        }
        self.tap.run(scene, flow, |flow, index, delay| {
            if scene[Control::Speed] >= AT_REST {
                self.splashes.add(scene, model, flow, index, delay);
            }
        });
        for &[_, strength] in scene.passed.iter().filter(|_| scene.held || scene.time == 0.0) {
            self.splashes.add_listed(scene, model, strength);
        }
        let sound = self.splashes.play(scene, out);
        self.vessel.excite(scene, model, flow, &sound);
        model.ring(out);
        // The water stays in the vessel for as long as that rings.
        (running && !flow::is_one_drop(scene))
            || (scene.held && flow::is_listed(scene))
            || !self.splashes.is_empty()
            || model.resonators.body().is_ringing()
    }
}
