//! Countless tiny grains: caught by a tip and let go, or crushed under a ball.
//!
//! They lie along the surface, so at a crawl they are heard one by one, and at speed as a hiss
//! with the rare large ones standing out as catches. Ridges are the same, but large and evenly laid.

use super::{Parties, Scene, crumbs::Crumbs};
use crate::{
    chance::{Dice, Purpose},
    controls::Control,
    interactor::Pulses,
    resonator::Frame,
};
use std::f32::consts::TAU;

/// Past this many a second, each stands for several.
const MOST_A_SECOND: f32 = 6000.0;

pub struct Grit {
    dice: Dice,
    pulses: Pulses,
    ridges: Dice,
    /// Until the next grain and the next ridge, in mean intervals.
    wait: f32,
    to_ridge: f32,
    /// The slow part of the force.
    slow: f32,
    /// Over a metre the squares of the impulses sum to about this squared.
    pub strength: f32,
    /// The usual seconds that one lasts.
    pub duration: f32,
    /// Grains that have broken loose, and the level that the sound they are part of has at 1 m/s.
    crumbs: Crumbs,
    pub level: f32,
}

impl Grit {
    pub fn new(scene: &Scene) -> Self {
        let [dice, ridges] = [3, 4].map(|index| scene.chance.dice(Purpose::Surface, index));
        Self {
            dice,
            ridges,
            pulses: Pulses::new(scene.period),
            wait: 0.0,
            to_ridge: 0.5,
            slow: 0.0,
            strength: 0.0,
            duration: 0.0,
            crumbs: Crumbs::new(scene, 1.0),
            level: 0.0,
        }
    }

    /// Pushes on all parties for a frame at `speed` m/s, `firmness` times as hard as usual. `ridges`
    /// is their spacing in metres.
    pub fn push(
        &mut self,
        scene: &Scene,
        parties: &mut Parties,
        speed: f32,
        firmness: f32,
        ridges: Option<f32>,
        out: &mut Frame,
    ) {
        parties.grains.scatter(
            scene,
            120.0 * speed.sqrt(),
            0.5 * firmness * speed.min(4.0).powf(0.4),
        );
        let loose = (2.0 * scene[Control::Roughness] - 1.0).max(0.0);
        let level = 0.5 * self.level * loose * firmness * speed.sqrt();
        self.crumbs.fall(scene, 900.0 * speed.sqrt() * loose, level, scene.softness(), out);
        // At speed each grain is sooner passed.
        let (mut strength, duration) =
            (firmness * self.strength, self.duration / (speed + 0.02).powf(0.45));
        if let Some(spacing) = ridges {
            let impulse = 2.6 * strength * spacing.min(0.05).sqrt();
            self.pass_ridges(
                scene,
                (speed / spacing).clamp(1e-6, MOST_A_SECOND),
                impulse,
                duration,
            );
            // Between close ridges the tip is mostly in the air.
            strength *= 1.0 - 0.6 / (1.0 + spacing / 0.05);
        }
        self.pass_grains(scene, speed, strength, duration);
        // A grain pushes one way and then the other, and so has no bass. A fine one has the least.
        let cutoff = 4000.0 * 0.1f32.powf(scene[Control::Roughness]) * (speed + 0.05).powf(0.3);
        let follow = 1.0 / (1.0 + 1.0 / (0.5 * TAU * cutoff * scene.period));
        let mut slow = self.slow;
        for (sample, impulse) in self.pulses.frame().into_iter().enumerate() {
            let quick = (1.0 - follow) * (impulse - slow);
            slow = (1.0 - 2.0 * follow) * slow + 2.0 * follow * impulse;
            parties.pushes.body[sample] += quick;
            parties.pushes.striker[sample] += quick;
            parties.pushes.click[sample] += impulse;
        }
        self.slow = if slow.abs() < 1e-15 { 0.0 } else { slow };
    }

    fn pass_ridges(&mut self, scene: &Scene, rate: f32, impulse: f32, duration: f32) {
        let uneven = scene[Control::Asymmetry];
        let mut delay = self.to_ridge / rate;
        while delay < scene.span() {
            let impulse = impulse * (1.0 + 0.8 * uneven * self.ridges.signed());
            // The tip is flicked off the crest, and lands beyond it.
            self.pulses.add(delay, -0.5 * impulse, duration);
            self.pulses.add(delay + (0.3 / rate).min(0.003), impulse, 1.5 * duration);
            delay += (1.0 + 0.3 * uneven * self.ridges.signed()) / rate;
        }
        self.to_ridge = (delay - scene.span()) * rate;
    }

    fn pass_grains(&mut self, scene: &Scene, speed: f32, strength: f32, duration: f32) {
        let roughness = scene[Control::Roughness];
        let spacing = 8e-6 * 300f32.powf(roughness);
        let rate = 1.0 / (spacing / speed.max(1e-6) + 1.0 / MOST_A_SECOND);
        // Sizes follow a power law, with a longer tail on a rougher surface.
        let tail = 0.3 + 0.3 * roughness.sqrt();
        let usual = strength * (speed / rate * (1.25 - 2.0 * tail).max(0.1)).sqrt();
        let mut delay = self.wait / rate;
        while delay < scene.span() {
            let size = self.dice.unit().max(1e-3).powf(-tail);
            // A large one holds the tip for longer.
            let duration = duration * size.sqrt() * self.dice.octaves(0.5, 1.5);
            self.pulses.add(delay, (usual * size).copysign(self.dice.signed()), duration);
            delay += self.dice.wait().max(0.01) / rate;
        }
        self.wait = (delay - scene.span()) * rate;
    }
}
