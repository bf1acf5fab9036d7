//! Many things falling at once, each with its own rhythm and its own partials.

use super::{
    Parties, Scene,
    fall::{Fall, Way},
};
use crate::{
    body::Partial,
    chance::{Dice, Purpose},
    controls::Control,
    interactor::Pulses,
    resonator::{FRAME, Frame},
};
use arrayvec::ArrayVec;
use std::ops::Range;

pub const MOST_PIECES: usize = 512;

pub struct Piece {
    pub fall: Fall,
    /// Where its partials are among the shards.
    pub partials: Range<usize>,
    /// Its weight against a fair-sized piece's, as heard.
    pub weight: f32,
    /// Its contacts' duration against a fair-sized piece's.
    pub brevity: f32,
}

/// How loud a hit of strength 1 by a fair-sized piece is in each thing that sounds.
#[derive(Clone, Copy)]
pub struct Balance {
    pub piece: f32,
    pub body: f32,
    pub striker: f32,
    pub click: f32,
}

pub struct Debris {
    pub pieces: ArrayVec<Piece, MOST_PIECES>,
    landings: Pulses,
    clicks: Pulses,
    dice: Dice,
}

impl Debris {
    pub fn new(scene: &Scene) -> Self {
        let [landings, clicks] = [(); 2].map(|()| Pulses::new(scene.period));
        Self {
            pieces: ArrayVec::new(),
            landings,
            clicks,
            dice: scene.chance.dice(Purpose::Blow, 1),
        }
    }

    /// Gives a piece up to `most` of `all` these partials, `transpose` times as high, each moved at
    /// random by up to `scatter` octaves.
    pub fn shard(
        all: &[Partial],
        parties: &mut Parties,
        most: usize,
        transpose: f32,
        scatter: f32,
        dice: &mut Dice,
    ) -> Range<usize> {
        /// Far enough above hearing to be pitched down, and the same at every sample rate.
        const HIGHEST_HZ: f32 = 26_000.0;
        let sounds_at = transpose * parties.body_matter().transpose;

        let in_range = all.partition_point(|partial| partial.hz * sounds_at < HIGHEST_HZ);
        let count = in_range.min(most);
        let lean = dice.signed();
        let pick = |index: usize| {
            // All of the lowest, and a thinning choice of the rest.
            let partial = all[index + (in_range - count) * index * index / (count * count)];
            let hz = partial.hz * transpose * (scatter * dice.signed()).exp2();
            let audible = 1.0 / (1.0 + (hz * sounds_at / transpose / 17_000.0).powi(6));
            let level = partial.level().sqrt() * audible;
            Partial {
                loss: partial.loss * dice.octaves(0.7, 2.0),
                ..Partial::new(hz, level, lean + 0.3 * dice.signed())
            }
        };
        parties.shards.extend((0..count).map(pick))
    }

    /// When the last piece will come to rest.
    pub fn end(&self, way: &Way) -> f32 {
        self.pieces.iter().map(|piece| piece.fall.end(way)).fold(0.0, f32::max)
    }

    /// Plays one frame, with every time multiplied by `stretch`. Says whether anything still moves.
    pub fn play(
        &mut self,
        scene: &Scene,
        parties: &mut Parties,
        way: &Way,
        stretch: f32,
        balance: Balance,
        out: &mut Frame,
    ) -> bool {
        parties.shards.ring(0..FRAME, &[0.0; FRAME], out);
        let (mut moving, mut landed) = (false, false);
        for piece in &mut self.pieces {
            while !piece.fall.is_at_rest()
                && let Some(delay) = scene.delay_to((piece.fall.due * stretch).into())
            {
                let strength = piece.weight * piece.fall.strength;
                // Faces meet softly, and corners sharply.
                let duration = way.contact * piece.brevity * self.dice.octaves(0.6, 1.5)
                    / piece.fall.strength.powf(0.2);
                let level = balance.piece * strength / (2.0 + piece.partials.len() as f32).sqrt();
                let amplitude =
                    |hz: f32| level * Pulses::reach(hz, duration).sqrt() * self.dice.signed();
                parties.shards.tap(piece.partials.clone(), scene.sample_at(delay), amplitude, out);
                let speed = scene[Control::Speed].powf(0.6);
                parties.contact(scene, delay, 0.5 * strength * speed, piece.weight.powf(-0.7));
                self.clicks.add(delay, strength * piece.weight, duration);
                if piece.fall.is_landing() {
                    self.landings.add(delay, strength * piece.weight.powi(3), duration);
                    landed = true;
                }
                piece.fall.advance(way);
            }
            moving |= !piece.fall.is_at_rest();
        }
        if landed {
            let place = scene[Control::Position] + 0.25 * self.dice.signed();
            parties.touch(scene, place, self.dice.unit());
        }
        let (landings, clicks) = (self.landings.frame(), self.clicks.frame());
        for sample in 0..FRAME {
            parties.pushes.body[sample] += balance.body * landings[sample];
            parties.pushes.striker[sample] += balance.striker * landings[sample];
            parties.pushes.click[sample] += balance.click * clicks[sample];
        }
        parties.body.ring(0..FRAME, &parties.pushes.body, out);
        parties.striker.ring(0..FRAME, &parties.pushes.striker, out);
        moving || !self.landings.is_empty() || !self.clicks.is_empty()
    }
}
