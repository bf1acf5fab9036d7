//! Drops fall into a vessel. Each is a tick, a short gap, often a rising bubble, and then
//! the droplets that it threw up. Thousands a second are a pour, which fills the vessel.

mod drop;
mod flow;
mod vessel;

pub use drop::mass_for;
pub use flow::density_for;

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    excite::Debris,
    model::{AT_REST, Model, Scene, Striker},
    params::{Control, Mode},
};
use drop::Splashes;
use flow::{Flow, Tap};
use vessel::Vessel;

pub const KIND: Kind = Kind {
    mode: Mode::Drip,
    help: "Drops fall into the body, from one to a stream.",
    lasts: true,
    own: controls![Rattle, Bench, Drift, Vessel, Cloud, Surfacing],
    hints: &[
        (Control::Material, "the vessel"),
        (Control::Hardness, "deep water to dry"),
        (Control::Mass, "drop size"),
        (Control::Size, "of the vessel"),
        (Control::Asymmetry, "uneven drops"),
        (Control::Speed, "of the fall"),
        (Control::Density, "From one drop to a pour"),
        (Control::Load, "Water in the vessel"),
        (Control::Duration, "The time to fill the vessel"),
    ],
    striker: |_| Striker::AirColumn,
    on_a_surface: OnASurface { body: "of what is splashed", is_met: false },
    forecast: drop::forecast,
    lead_in: flow::lead_in,
};

pub struct Pour {
    tap: Tap,
    splashes: Splashes,
    vessel: Vessel,
}

impl Happening for Pour {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        Self { tap: Tap::new(scene), splashes: Splashes::new(scene), vessel: Vessel::default() }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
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
        let sound = self.splashes.play(scene, model.level.auto.usual(), &mut model.sound);
        self.vessel.excite(scene, model, flow, &sound);
        model.ring();
        // The water stays in the vessel for as long as that rings.
        (running && !flow::is_one_drop(scene))
            || (scene.held && flow::is_listed(scene))
            || !self.splashes.is_empty()
            || model.resonators.body.is_ringing()
    }
}
