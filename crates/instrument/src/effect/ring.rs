//! The body that the input rings, and its way to the ears.

use crate::{
    space::{Space, ramp},
    spot::Spot,
    world::{Bus, World},
};
use engine::{
    excite::Location,
    model::{Ringer, Scene},
    params::{Control, Values},
    random::NoteSeed,
    resonator::{BLOCK, Block, Impulses},
};
use fearless_simd::Level;
use preset::Program;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Silent,
    Sounding,
    /// Its table has been edited, and its partials are to be so many times as strong.
    Edited(f32),
    /// Its body has been replaced, and it is gone in so many seconds.
    Fading(f32),
}

const FADE_SECONDS: f32 = 0.01;

pub struct Ring {
    stage: Stage,
    ringer: Ringer,
    /// The controls, gliding after the knobs.
    values: Values,
    space: Space,
    /// Where it will be at the end of this block.
    spot: Spot,
    block: Block,
}

/// Of a kit, the first sound is rung.
pub fn part(program: &Program) -> Option<usize> {
    program.kit.first().map(|_| 0)
}

fn wanted(world: &World, knobs: &Values) -> Values {
    let mut values =
        world.program.kit.first().map_or(*knobs, |first| first.sound.values.in_kit(knobs));
    // The way round a head would need samples that have yet to come.
    values[Control::Headphones] = 0.0;
    values
}

fn scene<'a>(world: &'a World, values: &'a Values) -> Scene<'a> {
    let seed = NoteSeed::new(values[Control::Seed] as u32, world.program.take.into(), 1.0);
    Scene::still(&world.program.sound(part(&world.program)).body, values, seed, world.rate)
}

impl Ring {
    pub fn new(rate: f32, level: Level) -> Self {
        Self {
            stage: Stage::Silent,
            ringer: Ringer::new(rate, level),
            values: Values::default(),
            space: Space::new(rate),
            spot: Spot::default(),
            block: Block::SILENT,
        }
    }

    pub fn is_sounding(&self) -> bool {
        self.stage != Stage::Silent
    }

    pub fn stop(&mut self) {
        self.stage = Stage::Silent;
    }

    pub fn start(&mut self, world: &World, knobs: &Values) {
        (self.stage, self.values, self.block) =
            (Stage::Sounding, wanted(world, knobs), Block::SILENT);
        self.ringer.start(&scene(world, &self.values));
        self.spot = Spot::new(&self.values, Location::default(), world.rate);
        self.space.start(self.spot);
    }

    /// The world has another body. With a `scale`, it is the old one with its table edited.
    pub fn change_body(&mut self, scale: Option<f32>) {
        self.stage = match (self.stage, scale) {
            (Stage::Silent | Stage::Fading(_), _) => self.stage,
            (_, None) => Stage::Fading(FADE_SECONDS),
            (Stage::Edited(earlier), Some(scale)) => Stage::Edited(earlier * scale),
            (Stage::Sounding, Some(scale)) => Stage::Edited(scale),
        };
    }

    /// It is kept ready for as long as it `is_fed`, even by an offset that it does not hear.
    pub fn begin_block(&mut self, world: &World, knobs: &Values, is_fed: bool) {
        let span = BLOCK as f32 / world.rate;
        self.space.arrive(self.spot);
        match self.stage {
            Stage::Silent => return,
            Stage::Fading(..=0.0) => return self.stop(),
            Stage::Fading(left) => {
                self.stage = Stage::Fading(left - span);
                self.spot.gains = self.spot.gains.map(|gain| gain * (1.0 - span / left).max(0.0));
            }
            Stage::Edited(scale) => {
                self.stage = Stage::Sounding;
                self.ringer.morph(&scene(world, &self.values), scale);
            }
            Stage::Sounding => {
                let (aim, old) = (wanted(world, knobs), self.values);
                self.values.glide(&aim, span);
                if self.values != old {
                    self.ringer.retune(&scene(world, &self.values));
                    self.spot = Spot::new(&self.values, Location::default(), world.rate);
                }
            }
        }
        self.block = Block::SILENT;
        self.ringer.turn_block(&mut self.block);
        if !is_fed && !self.ringer.is_sounding() {
            self.stop();
        }
    }

    /// Adds the `span` of a block that the `signals` ring to the start of the `bus`.
    pub fn mix(&mut self, span: Range<usize>, signals: &[Impulses; 2], bus: &mut Bus) {
        self.ringer.play(span.clone(), signals, &mut self.block);
        self.space.hear_at_once(&self.spot, span.clone(), &mut self.block);
        for (ear, samples) in [&self.block.left, &self.block.right].into_iter().enumerate() {
            for (at, index) in span.clone().enumerate() {
                bus[ear][at] += samples[index];
                bus[2 + ear][at] +=
                    samples[index] * ramp(self.space.spot().send, self.spot.send, index);
            }
        }
    }

    /// How loud each partial is.
    pub fn amplitudes(&self) -> impl Iterator<Item = f32> {
        let gain = 0.5 * self.spot.gains.iter().sum::<f32>();
        let count = if self.is_sounding() { usize::MAX } else { 0 };
        self.ringer.body().amplitudes().take(count).map(move |amplitude| gain * amplitude)
    }
}
