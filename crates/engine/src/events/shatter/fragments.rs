//! How a body divides, and how its pieces fall and ring.

use super::{timing::falling_time, waves::Waves};
use crate::{
    excite::{Bouncing, Debris, Jostling, MOST_PIECES, Pattern, Plan, Shard},
    interactor::HuntCrossley,
    model::{Model, Scene},
    params::Control,
    powers::{powf, pows},
    random::{Random, Stream},
    resonator::best_level,
};
use fearless_simd::dispatch;
use std::ops::Range;

/// The length of a fair-sized piece, against the whole body's.
const FAIR_LENGTH: f32 = 0.3;

/// A body that divides along a crack. Pieces are drawn by rank, so a harder blow adds small ones and
/// leaves the rhythm of the large ones alone.
pub struct Shattering {
    /// The ranks that have yet to be drawn, up to the number of pieces.
    left: Range<usize>,
    /// The sum of their areas.
    whole: f32,
    /// The seconds for which the crack runs, and before which the last rank cannot come off.
    tearing: f32,
    crumbling: f32,
}

impl Shattering {
    pub fn new(scene: &Scene, tearing: f32) -> Self {
        /// A crack that takes time frees the large pieces first. That also spreads the work of drawing them.
        const CRUMBLING_SECONDS: f32 = 0.012;
        let left = 0..count(scene);
        let crumbling = if scene[Control::Waves] > 0.0 { CRUMBLING_SECONDS } else { 0.0 };
        Self { whole: whole_area(scene, left.end), left, tearing, crumbling }
    }

    pub fn count(&self) -> f32 {
        self.left.end as f32
    }

    pub fn is_over(&self) -> bool {
        self.left.is_empty()
    }

    /// Adds to the `debris` the pieces that a Duration is fitted to. If the crack takes time, those are
    /// only the largest, since following every piece to rest at once takes longer than a buffer may.
    pub fn shed_leaders(
        &mut self,
        scene: &Scene,
        model: &mut Model,
        waves: &Waves,
        debris: &mut Debris,
    ) {
        const SHARE_OF_THE_MOST: f32 = 0.1;
        self.shed(scene, model, waves, SHARE_OF_THE_MOST * self.crumbling, debris);
    }

    /// Adds to the `debris` each piece that may come off within so many `seconds` of the note.
    pub fn shed(
        &mut self,
        scene: &Scene,
        model: &mut Model,
        waves: &Waves,
        seconds: f32,
        debris: &mut Debris,
    ) {
        const WEIGHT_EXPONENT: f32 = 0.6;
        /// How hard a piece first meets another.
        const STRENGTH: [f32; 2] = [0.3, 1.0];
        const SIZE_EXPONENT: f32 = 0.35;
        /// Against a fair-sized piece, none sounds larger than this.
        const LARGEST: f32 = 1.2;
        let (kind, falling_time) = (Kind::of(scene), falling_time(scene));
        let heard_size = powf(scene.relative_size(), SIZE_EXPONENT);
        for rank in self.left.clone() {
            let soonest = self.crumbling * rank as f32 / MOST_PIECES as f32;
            if soonest > seconds {
                return;
            }
            let mut random = scene.random(Stream::Piece(rank));
            let length = (areas::<1>(scene, rank)[0] / self.whole).sqrt();
            // A piece breaks off while the crack runs, meets some others, and lands.
            let drop_time = falling_time * usual_drop_time(&mut random);
            let (torn, strength) = (self.tearing * random.unit(), random.within(STRENGTH));
            let jostling = Some(jostling(drop_time, falling_time, &mut random));
            let shard = kind.shard(model, length, self.left.len(), &mut random);
            let shard = shard.reserve(scene, model, &mut random);
            let due = (torn + waves.draw_delay(&mut random)).max(soonest);
            let size = (length * heard_size / FAIR_LENGTH).min(LARGEST);
            let (weight, contact_time) = (powf(size, WEIGHT_EXPONENT), size.sqrt());
            debris.add(Plan { due, strength, jostling, shard, weight, contact_time });
            self.left.start += 1;
        }
    }
}

/// In kg.
fn piece_mass(scene: &Scene) -> f32 {
    /// A fair-sized piece of a body of the usual size, in kg.
    const PIECE_MASS: f32 = 0.002;
    const MASS_SIZE_EXPONENT: f32 = 1.4;
    PIECE_MASS * powf(scene.relative_size(), MASS_SIZE_EXPONENT)
}

/// The N·s with which a fair-sized piece lands at 1 m/s.
pub fn impulse(scene: &Scene) -> f32 {
    piece_mass(scene) * (1.0 + restitution(scene))
}

/// How the pieces bounce.
pub fn bouncing(scene: &Scene) -> Bouncing {
    /// Even a little Asymmetry leaves pieces that tumble.
    const UNEVENNESS_EXPONENT: f32 = 0.25;
    const SHORTEST_FLIGHT_SECONDS: f32 = 0.012;
    Bouncing {
        speed: landing_speed(scene),
        restitution: restitution(scene),
        unevenness: powf(scene[Control::Asymmetry], UNEVENNESS_EXPONENT),
        contact_time: scene.cushioned(HuntCrossley::duration(
            scene.stiffness(),
            piece_mass(scene),
            1.0,
        )),
        shortest_flight: SHORTEST_FLIGHT_SECONDS,
    }
}

/// In m/s.
fn landing_speed(scene: &Scene) -> f32 {
    const USUAL_SPEED: f32 = 0.9;
    const SPEED_EXPONENT: f32 = 0.4;
    const SIZE_EXPONENT: f32 = 0.25;
    USUAL_SPEED
        * powf(scene[Control::Speed], SPEED_EXPONENT)
        * powf(scene.relative_size(), SIZE_EXPONENT)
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
    let usual = FEWEST as f32 * powf(MOST_TO_FEWEST, scene[Control::Density].sqrt());
    let force =
        powf(scene[Control::Speed], SPEED_EXPONENT) * powf(scene.relative_mass(), MASS_EXPONENT);
    ((usual * force) as usize).clamp(FEWEST, MOST_PIECES)
}

/// The sum of the areas of the first so many `ranks`.
fn whole_area(scene: &Scene, ranks: usize) -> f32 {
    const BATCH: usize = 16;
    let batch = |first| dispatch!(best_level(), _simd => areas::<BATCH>(scene, first));
    (0..ranks).step_by(BATCH).flat_map(batch).take(ranks).sum()
}

/// The areas of the pieces from this `rank` on, against the others'. They follow a power law of rank, which is
/// flat at Asymmetry 0.
#[inline(always)]
fn areas<const COUNT: usize>(scene: &Scene, rank: usize) -> [f32; COUNT] {
    const STEEPEST: f32 = 1.5;
    /// The law begins at this rank, so that the largest piece is not most of the body.
    const FIRST_RANK: f32 = 2.0;
    let steepness = STEEPEST * scene[Control::Asymmetry].sqrt();
    pows(std::array::from_fn(|index| (rank + index) as f32 + FIRST_RANK), [-steepness; COUNT])
}

/// What a piece meets before it is left to drop for `drop_time` seconds.
fn jostling(drop_time: f32, falling_time: f32, random: &mut Random) -> Jostling {
    const COLLISIONS: [f32; 2] = [1.0, 6.0];
    const FIRST_WAIT_SECONDS: [f32; 2] = [0.002, 0.012];
    const LANDING_STRENGTH: [f32; 2] = [0.3, 1.0];
    Jostling {
        collisions: random.within(COLLISIONS) as u8,
        first_wait: falling_time * random.log_within(FIRST_WAIT_SECONDS),
        drop_time,
        landing_strength: random.within(LANDING_STRENGTH),
    }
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
struct Kind {
    pattern: Pattern,
    /// What their frequencies are multiplied by in a fair-sized piece.
    transpose: f32,
    /// How they rise as a piece gets shorter.
    length_exponent: f32,
}

impl Kind {
    /// Whatever the shape was, its pieces are plates. A table's pieces keep its own proportions.
    fn of(scene: &Scene) -> Self {
        /// A plate of one thickness rises with the inverse square of its length, but small pieces
        /// are also thin flakes.
        const LENGTH_EXPONENT: f32 = -1.35;
        /// At full Through a table has the partials of the pieces themselves in its upper half.
        const HEARD_LENGTH_EXPONENT: f32 = -0.25;
        let slab = Pattern::Slab.partials(scene);
        let through = scene[Control::Through];
        match scene.body.scaling.flattened_hz() {
            Some(hz) => Self {
                pattern: Pattern::Slab,
                transpose: hz / slab[0].hz / FAIR_LENGTH.powi(2),
                length_exponent: LENGTH_EXPONENT,
            },
            None => Self {
                pattern: Pattern::Body { from: 0.5 * through },
                transpose: powf(FAIR_LENGTH, through - 1.0),
                length_exponent: LENGTH_EXPONENT
                    + through * (HEARD_LENGTH_EXPONENT - LENGTH_EXPONENT),
            },
        }
    }

    /// The partials of a piece of this share of the body's `length`, with `left` pieces to come.
    fn shard(&self, model: &mut Model, length: f32, left: usize, random: &mut Random) -> Shard {
        const DETUNE: [f32; 2] = [0.8, 1.25];
        const SCATTER_OCTAVES: f32 = 0.2;
        const MOST_PARTIALS: usize = 20;
        /// Large pieces come first, and each takes this many shares of the partials that are free.
        const SHARES: usize = 3;
        let transpose = self.transpose
            * powf(length / FAIR_LENGTH, self.length_exponent)
            * random.log_within(DETUNE);
        let most = (Shard::room(model) * SHARES / (left - 1 + SHARES)).min(MOST_PARTIALS);
        Shard { pattern: self.pattern, most, transpose, scatter: SCATTER_OCTAVES }
    }
}
