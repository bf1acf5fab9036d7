//! Drip: drops fall into a vessel. Each is a tick, a short gap, often a rising bubble, and then
//! the droplets that it threw up. Thousands a second are a pour, which fills the vessel.

use super::{
    AT_REST, Parties, Scene,
    bubbles::{Bubble, Bubbles},
    looping::Beat,
    noise::Noise,
};
use crate::{
    chance::{Dice, Purpose},
    controls::Control,
    interactor::Pulses,
    resonator::{FRAME, Frame},
};
use std::f32::consts::PI;

/// The radius in metres of a drop, and of the bubble that it leaves.
pub fn drop_radius(mass: f32) -> f32 {
    0.0022 * (mass / 0.02).powf(1.0 / 6.0)
}

/// Drops a second, from one every two seconds to a pour.
pub fn drop_rate(density: f32) -> f32 {
    if density > 0.0 { 0.5 * 4000f32.powf(density.powf(1.4)) } else { 0.0 }
}

pub struct Drip {
    bubbles: Bubbles,
    ticks: Pulses,
    rhythm: Dice,
    beat: Beat,
    /// The unsteadiness of a stream.
    surge: Noise,
    drops: usize,
    /// Until the next drop, in mean intervals, so that Density acts on a wait already begun.
    wait: f32,
    /// The share of the vessel that this note has filled.
    poured: f32,
    /// What turns a bubble's sound into a push on the body, and on the air above the water.
    coupling: [f32; 2],
}

impl Drip {
    pub fn new(scene: &Scene) -> Self {
        Self {
            bubbles: Bubbles::default(),
            ticks: Pulses::new(scene.period),
            rhythm: scene.chance.dice(Purpose::Rhythm, 0),
            surge: Noise::new(scene.chance.dice(Purpose::Stroke, 0)),
            beat: Beat::default(),
            drops: 0,
            wait: 0.0,
            poured: 0.0,
            coupling: [0.0; 2],
        }
    }

    pub fn play(&mut self, scene: &Scene, parties: &mut Parties, out: &mut Frame) -> bool {
        let single = scene[Control::Density] == 0.0;
        let running = (scene.held || self.drops == 0) && !(single && self.drops > 0);
        let rate = scene.whole(drop_rate(scene[Control::Density]));
        let stream = rate / (rate + 40.0);
        self.fill(scene, parties, if running && scene.looped.is_none() { rate } else { 0.0 });
        if scene.changed {
            // Water damps the body that holds it, or that it streams over.
            parties.bear_on(scene, 0.3 * (1.0 - dryness(scene)) + 0.4 * stream);
            let spread = parties.level_pushes(
                scene,
                tick_duration(scene),
                2.0 * drop_radius(scene[Control::Mass]),
            );
            self.coupling = spread.map(|seconds| scene.period * (6000.0 / seconds).sqrt());
        }

        // A stream comes in gulps.
        let surge =
            self.surge.advance(16.0 * scene.span()) * stream * scene[Control::Asymmetry].sqrt();
        let rate_now = if single { 0.5 } else { rate } * (2.5 * surge).exp2();
        let mut delay = self.wait / rate_now;
        while running && delay < scene.span() && !(single && self.drops > 0) {
            self.drop(scene, parties, delay, rate);
            // From a tap's even beat to rain, which has no memory. No stream is even.
            let uneven = scene[Control::Asymmetry].max(stream);
            let interval = 1.0 - uneven + uneven * self.rhythm.wait();
            delay += self.beat.steer(scene, interval, 0.5 * (1.0 - uneven)) / rate_now;
        }
        self.wait = (delay - scene.span()).max(0.0) * rate_now;

        let (bubbles, ticks) = (self.bubbles.sound(scene.period, out), self.ticks.frame());
        let dryness = dryness(scene);
        for sample in 0..FRAME {
            parties.pushes.body[sample] = (0.12 + 0.45 * dryness * (1.0 + dryness)) * ticks[sample]
                + 0.14 * self.coupling[0] * bubbles[sample];
            parties.pushes.striker[sample] = 0.15 * (1.0 - dryness) * ticks[sample]
                + (0.2 + 1.0 * stream) * self.coupling[1] * bubbles[sample];
            parties.pushes.click[sample] = 0.45 * ticks[sample];
        }
        parties.ring(0..FRAME, out);
        // The water stays in the vessel for as long as that rings.
        (running && !single)
            || !self.bubbles.is_empty()
            || !self.ticks.is_empty()
            || parties.body.is_ringing()
    }

    /// Raises the water, which shortens the air above it.
    fn fill(&mut self, scene: &Scene, parties: &mut Parties, rate: f32) {
        let flow = rate * 4.0 / 3.0 * PI * drop_radius(scene[Control::Mass]).powi(3)
            / (0.4 * scene[Control::Size].powi(3));
        let duration = scene[Control::Duration];
        self.poured +=
            scene.span() * if duration > 0.0 && rate > 0.0 { 1.0 / duration } else { flow };
        let start = 0.9 * scene[Control::Load];
        let fill = start + (1.0 - start) * self.poured.min(1.0);
        if (fill - parties.fill).abs() > 2e-4 {
            parties.fill = fill;
            parties.retune(scene);
        }
    }

    fn drop(&mut self, scene: &Scene, parties: &mut Parties, delay: f32, rate: f32) {
        /// ξ: how fast a bubble's pitch rises as it nears the surface.
        const RISE: f32 = 0.1;
        let mut dice = scene.chance.dice(Purpose::Drop, self.drops);
        let first = self.drops == 0;
        self.drops += 1;
        let speed = scene[Control::Speed];
        if speed < AT_REST {
            return;
        }
        let stream = rate / (rate + 40.0);
        let uneven = scene[Control::Asymmetry].max(0.6 * stream);
        // Small drops are commoner than large, the more so in a stream.
        let size = (1.3 * uneven * dice.signed() - 1.5 * stream * (dice.wait() - 0.7)).exp2();
        let radius = drop_radius(scene[Control::Mass]) * size;
        let force = (1.0 + 0.2 * dice.stray())
            * (1.0 - uneven * dice.unit())
            * (1.0 - stream + 3.0 * stream * dice.unit().powi(5));
        let level = 0.27 * force * size.powf(0.6 - 0.5 * stream) * speed
            / speed.max(1.0).powf(0.6)
            / (1.0 + rate / 25.0).powf(0.68);
        let wet = level * (1.0 - dryness(scene));
        let lean = 0.5 * uneven * dice.signed();

        parties.touch(
            scene,
            scene[Control::Position] + 0.3 * uneven * dice.signed() + 0.04 * dice.stray(),
            0.5,
        );
        let tick = 0.3 * level * (1.0 + stream * (0.5 + 4.0 * dryness(scene)));
        parties.contact(scene, delay, 4.0 * level, size.powf(-0.5));
        self.ticks.add(delay, tick, tick_duration(scene) * size.sqrt());

        // The crater takes this long to collapse, and does not always trap air when it does.
        let gap = 0.014
            * speed.powf(0.3)
            * (radius / 0.0022).sqrt()
            * (1.0 + 0.5 * uneven * dice.signed());
        let rise = RISE * (1.0 - stream * dice.unit()) * (uneven * dice.signed()).exp2();
        if (dice.unit() > 0.6 * scene[Control::Asymmetry] || first) && wet > 0.0 {
            self.bubbles.add(Bubble::new(
                delay + gap * (1.0 - stream),
                radius,
                rise,
                1.6 * wet,
                lean,
            ));
        }
        // The crown's spray lands at once, and the jet's droplets later. A stream drowns both.
        let splash = speed.powf(0.6).min(3.0) * (1.0 - stream);
        for index in 0..24 {
            let (when, size, force, side) = (dice.wait(), dice.unit(), dice.unit(), dice.signed());
            if (index as f32) < 7.0 * splash {
                let spray = (0.08 + 0.12 * size) * radius;
                self.bubbles.add(Bubble::new(
                    delay + 0.006 * when,
                    spray,
                    0.03,
                    0.3 * level * force * force,
                    lean + 0.3 * side,
                ));
            }
        }
        for index in 0..6 {
            let (when, size, force, side) =
                (dice.between(0.06, 0.26), dice.octaves(0.2, 0.55), dice.unit(), dice.signed());
            if (index as f32 + force) < 2.2 * splash {
                let when = delay + when * speed.powf(0.3);
                self.ticks.add(when, 0.2 * tick * (1.0 - force), tick_duration(scene) * size);
                self.bubbles.add(Bubble::new(
                    when + 0.002,
                    size * radius,
                    0.5 * RISE,
                    0.35 * wet * (1.0 - force),
                    lean + 0.3 * side,
                ));
            }
        }
    }
}

/// From 0 in deep water to 1 on a dry surface. A shallow puddle still makes bubbles.
fn dryness(scene: &Scene) -> f32 {
    scene[Control::Hardness].powi(3)
}

/// A drop spreads in about the time that it takes to fall its own radius, and water cushions it.
fn tick_duration(scene: &Scene) -> f32 {
    let cushion = 5f32.powf(1.0 - scene[Control::Hardness]);
    0.04 * drop_radius(scene[Control::Mass]) * cushion / scene[Control::Speed].max(0.05).powf(0.3)
}
