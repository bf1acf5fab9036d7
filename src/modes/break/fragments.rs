//! How a body divides, and how its pieces fall and ring.

use super::{timing::falling_time, waves::Waves};
use crate::{
    body::Partial,
    controls::{Cause, Control},
    interactor::HuntCrossley,
    random::{Random, Stream},
    voice::{
        Model, Scene,
        exciter::{Bouncing, Debris, Fall, Jostling, MOST_PIECES, Piece, Shard},
    },
};
use std::ops::Range;

/// The length of a fair-sized piece, against the whole body's.
const FAIR_LENGTH: f32 = 0.3;

/// Divides the body along a crack that runs for `tearing` seconds. Pieces are drawn by rank, so a
/// harder blow adds small ones and leaves the rhythm of the large ones alone.
pub fn shatter(scene: &Scene, model: &mut Model, tearing: f32, waves: &Waves) -> Debris {
    const WEIGHT_EXPONENT: f32 = 0.6;
    let count = count(scene);
    let whole: f32 = (0..count).map(|rank| area(scene, rank)).sum();
    let (pattern, falling_time) = (Pattern::of(scene), falling_time(scene));
    let mut debris = Debris::new(scene);
    for rank in 0..count {
        let mut random = scene.random(Stream::Piece(rank));
        let length = (area(scene, rank) / whole).sqrt();
        let fall = fall(scene, rank, tearing, falling_time, &mut random);
        let partials = pattern.add_piece(model, length, count - rank, &mut random);
        let fall = fall.later(waves.draw_delay(&mut random)).skittering(scene[Cause::Skitter]);
        let size = heard_size(scene, length);
        let (weight, contact_time) = (size.powf(WEIGHT_EXPONENT), size.sqrt());
        debris.add(Piece { fall, partials, weight, contact_time });
    }
    debris
}

/// How the pieces bounce.
pub fn bouncing(scene: &Scene) -> Bouncing {
    /// A fair-sized piece of a body of the usual size, in kg.
    const PIECE_MASS: f32 = 0.002;
    const MASS_SIZE_EXPONENT: f32 = 1.4;
    /// Even a little Asymmetry leaves pieces that tumble.
    const UNEVENNESS_EXPONENT: f32 = 0.25;
    const SHORTEST_FLIGHT_SECONDS: f32 = 0.012;
    let mass = PIECE_MASS * scene.relative_size().powf(MASS_SIZE_EXPONENT);
    Bouncing {
        speed: landing_speed(scene),
        restitution: restitution(scene),
        unevenness: scene[Control::Asymmetry].powf(UNEVENNESS_EXPONENT),
        contact_time: HuntCrossley::duration(scene.stiffness(), mass, 1.0),
        shortest_flight: SHORTEST_FLIGHT_SECONDS,
    }
}

/// In m/s.
fn landing_speed(scene: &Scene) -> f32 {
    const USUAL_SPEED: f32 = 0.9;
    const SPEED_EXPONENT: f32 = 0.4;
    const SIZE_EXPONENT: f32 = 0.25;
    USUAL_SPEED
        * scene[Control::Speed].powf(SPEED_EXPONENT)
        * scene.relative_size().powf(SIZE_EXPONENT)
}

/// The pieces' own restitution, times what the floor gives back.
fn restitution(scene: &Scene) -> f32 {
    const DEAD: f32 = 0.15;
    const MORE_IF_ELASTIC: f32 = 0.6;
    const ON_FELT: f32 = 0.55;
    const MORE_ON_STEEL: f32 = 0.6;
    (DEAD + MORE_IF_ELASTIC * scene[Control::Elasticity])
        * (ON_FELT + MORE_ON_STEEL * scene[Control::Hardness])
}

/// How many pieces there are. Density sets it for the usual blow, and a harder one makes more.
fn count(scene: &Scene) -> usize {
    const FEWEST: usize = 2;
    const MOST_TO_FEWEST: f32 = 256.0;
    const SPEED_EXPONENT: f32 = 0.7;
    const MASS_EXPONENT: f32 = 0.08;
    let usual = FEWEST as f32 * MOST_TO_FEWEST.powf(scene[Control::Density].sqrt());
    let force =
        scene[Control::Speed].powf(SPEED_EXPONENT) * scene.relative_mass().powf(MASS_EXPONENT);
    ((usual * force) as usize).clamp(FEWEST, MOST_PIECES)
}

/// A piece's area against the others'. It follows a power law of rank, which is flat at Asymmetry 0.
fn area(scene: &Scene, rank: usize) -> f32 {
    const STEEPEST: f32 = 1.5;
    /// The law begins at this rank, so that the largest piece is not most of the body.
    const FIRST_RANK: f32 = 2.0;
    let steepness = STEEPEST * scene[Control::Asymmetry].sqrt();
    (rank as f32 + FIRST_RANK).powf(-steepness)
}

/// How large a piece of this share of the body's `length` sounds, against a fair-sized one.
fn heard_size(scene: &Scene, length: f32) -> f32 {
    const SIZE_EXPONENT: f32 = 0.35;
    const LARGEST: f32 = 1.2;
    (length * scene.relative_size().powf(SIZE_EXPONENT) / FAIR_LENGTH).min(LARGEST)
}

/// A piece breaks off while the crack runs, meets some others, and lands.
fn fall(scene: &Scene, rank: usize, tearing: f32, falling_time: f32, random: &mut Random) -> Fall {
    /// How hard it first meets another piece, and how hard it lands.
    const STRENGTH: [f32; 2] = [0.3, 1.0];
    const COLLISIONS: [f32; 2] = [1.0, 6.0];
    const FIRST_WAIT_SECONDS: [f32; 2] = [0.002, 0.012];
    let drop_time = falling_time * usual_drop_time(random);
    let (due, strength) = (tearing * random.unit(), random.within(STRENGTH));
    Fall::new(due, strength, scene.random(Stream::PieceFall(rank))).jostled(Jostling {
        collisions: random.within(COLLISIONS) as u8,
        first_wait: falling_time * random.log_within(FIRST_WAIT_SECONDS),
        drop_time,
        landing_strength: random.within(STRENGTH),
    })
}

/// Most pieces hit the floor within the wash. A few are thrown high, and come down late.
fn usual_drop_time(random: &mut Random) -> f32 {
    const SOONEST_SECONDS: f32 = 0.01;
    const WASH_SECONDS: f32 = 0.09;
    const THROWN_SECONDS: f32 = 0.45;
    const THROWN_RARITY: i32 = 8;
    SOONEST_SECONDS
        + WASH_SECONDS * random.exponential()
        + THROWN_SECONDS * random.unit().powi(THROWN_RARITY)
}

/// The partials that all pieces draw on.
struct Pattern<'a> {
    partials: &'a [Partial],
    /// What their frequencies are multiplied by in a fair-sized piece.
    transpose: f32,
    /// How they rise as a piece gets shorter.
    length_exponent: f32,
}

impl<'a> Pattern<'a> {
    /// Whatever the shape was, its pieces are plates. A table's pieces keep its own proportions.
    fn of(scene: &Scene<'a>) -> Self {
        /// A plate of one thickness rises with the inverse square of its length, but small pieces
        /// are also thin flakes.
        const LENGTH_EXPONENT: f32 = -1.35;
        /// A table that was heard whole has the partials of the pieces themselves in its upper part.
        const HEARD_LENGTH_EXPONENT: f32 = -0.25;
        let (slab, own) = (scene.strikers.slab.rising(), scene.body.rising());
        let length_exponent = LENGTH_EXPONENT;
        match scene.body.nature.flattened_hz() {
            Some(hz) => Self {
                partials: slab,
                transpose: hz / slab[0].hz / FAIR_LENGTH.powi(2),
                length_exponent,
            },
            None if scene.body.nature.as_heard => Self {
                partials: &own[own.len() / 2..],
                transpose: 1.0,
                length_exponent: HEARD_LENGTH_EXPONENT,
            },
            None => Self { partials: own, transpose: 1.0 / FAIR_LENGTH, length_exponent },
        }
    }

    /// Adds the partials of a piece of this share of the body's `length`, with `left` pieces to come.
    fn add_piece(
        &self,
        model: &mut Model,
        length: f32,
        left: usize,
        random: &mut Random,
    ) -> Range<usize> {
        const DETUNE: [f32; 2] = [0.8, 1.25];
        const SCATTER_OCTAVES: f32 = 0.2;
        const MOST_PARTIALS: usize = 20;
        /// Large pieces come first, and each takes this many shares of the partials that are free.
        const SHARES: usize = 3;
        let transpose = self.transpose
            * (length / FAIR_LENGTH).powf(self.length_exponent)
            * random.log_within(DETUNE);
        let most = (Shard::room(model) * SHARES / (left - 1 + SHARES)).min(MOST_PARTIALS);
        Shard { pattern: self.partials, most, transpose, scatter: SCATTER_OCTAVES }
            .add_to(model, random)
    }
}
