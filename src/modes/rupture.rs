//! Break: a blow, a crack that runs through the body, and then the pieces.

use super::{
    Parties, Scene,
    crumbs::Crumbs,
    debris::{Balance, Debris, MOST_PIECES, Piece},
    fall::{Fall, Way},
    striker::Role,
};
use crate::{
    body::Loss,
    chance::{Dice, Purpose},
    controls::Control,
    interactor::{HuntCrossley, Pulses},
    resonator::Frame,
};

pub struct Break {
    debris: Debris,
    crack: Crack,
    dust: Crumbs,
    /// How the pieces bounce, and what their times are multiplied by, if fitted to a Duration.
    fitted: Option<(Way, f32)>,
}

impl Break {
    pub fn new(scene: &Scene, parties: &mut Parties) -> Self {
        // Glass snaps at once. A material that loses more, like wood, tears fibre by fibre.
        let tearing =
            (0.009 * (parties.body_matter().loss.factor / 0.001).powf(0.9)).clamp(0.008, 0.14);
        let mut debris = Debris::new(scene);
        shatter(scene, parties, tearing, &mut debris);
        let way = way(scene);
        let fitted = (scene[Control::Duration] > 0.0)
            .then(|| (way, scene[Control::Duration] / debris.end(&way)));
        let length = tearing * fitted.map_or(1.0, |(_, stretch)| stretch.min(1.0));
        let crack = Crack {
            dice: scene.chance.dice(Purpose::Crack, 0),
            due: 0.0,
            length,
            blow: Pulses::new(scene.period),
            jumps: Pulses::new(scene.period),
        };
        let dust = Crumbs::new(scene, (scene[Control::Size] / 0.3).powf(0.3));
        Self { debris, crack, dust, fitted }
    }

    pub fn play(&mut self, scene: &Scene, parties: &mut Parties, out: &mut Frame) -> bool {
        /// The whole body rings only for as long as it is whole.
        const COMING_APART: Loss = Loss { factor: 0.002, mounting: 45.0 };
        let (way, stretch) = self.fitted.unwrap_or_else(|| (way(scene), 1.0));
        if scene.changed {
            parties.hold(scene, COMING_APART);
            parties.level_pushes(scene, 2e-4, 0.02 * scene[Control::Size]);
        }
        let level =
            0.058 * scene[Control::Speed].powf(if scene[Control::Speed] < 1.0 { 0.8 } else { 0.3 });
        let cracking = self.crack.push(scene, parties, 0.75 * level);
        // The softer the floor, the less of the pieces is heard.
        let level = level * (0.55 + 0.75 * scene[Control::Hardness])
            / (1.0 + self.debris.pieces.len() as f32 / 60.0).powf(0.15);
        let balance =
            Balance { piece: 4.6 * level, body: 0.0, striker: 0.4 * level, click: 0.25 * level };
        let falling = self.debris.play(scene, parties, &way, stretch, balance, out);
        // Every crack sheds dust, and so does every landing after it.
        let age = scene.time as f32 / stretch / (0.11 * spread(scene));
        let left = if falling { (-age).exp() } else { 0.0 };
        let rate = 500.0 * (self.debris.pieces.len() as f32).sqrt() * left.sqrt();
        self.dust.fall(scene, rate, 0.17 * level * left.powf(0.6), 0.7 * scene.softness(), out);
        // The grip is kept to the end, because the body never becomes whole again.
        falling || cracking || parties.body.is_ringing()
    }
}

fn way(scene: &Scene) -> Way {
    /// A fair-sized shard, kg.
    const SHARD: f32 = 0.002;
    let speed = 0.9 * scene[Control::Speed].powf(0.4) * (scene[Control::Size] / 0.3).powf(0.25);
    Way {
        speed,
        restitution: (0.15 + 0.6 * scene[Control::Elasticity])
            * (0.55 + 0.6 * scene[Control::Hardness]),
        unevenness: scene[Control::Asymmetry].powf(0.25),
        contact: HuntCrossley::duration(
            scene.stiffness(),
            SHARD * (scene[Control::Size] / 0.3).powf(1.4),
            1.0,
        ),
        shortest: 0.012,
    }
}

/// How long the pieces take to come down, against the usual.
fn spread(scene: &Scene) -> f32 {
    (scene[Control::Size] / 0.3).powf(0.35) * scene[Control::Speed].max(0.01).powf(0.15)
}

/// Divides the body. Pieces are drawn by rank, so a harder blow adds small ones and leaves the
/// rhythm of the large ones alone.
fn shatter(scene: &Scene, parties: &mut Parties, tearing: f32, debris: &mut Debris) {
    const MOST_PARTIALS: usize = 20;
    /// A fair-sized piece, against the whole body.
    const FAIR_LENGTH: f32 = 0.3;
    let force = scene[Control::Speed].powf(0.7) * (scene[Control::Mass] / 0.02).powf(0.08);
    let count = ((2.0 * 256f32.powf(scene[Control::Density].sqrt()) * force) as usize)
        .clamp(2, MOST_PIECES);
    // Areas follow a power law of rank, which is flat at Asymmetry 0.
    let steepness = 1.5 * scene[Control::Asymmetry].sqrt();
    let share = |rank: usize| (rank as f32 + 2.0).powf(-steepness);
    let whole: f32 = (0..count).map(share).sum();
    let spread = spread(scene);
    // Whatever the shape was, its pieces are plates. A table's keep its own proportions.
    let slab = Role::Floor.body(scene.props).rising();
    let (pattern, fair) = match scene.body.nature.flattened_hz() {
        Some(hz) => (slab, hz / slab[0].hz / FAIR_LENGTH.powi(2)),
        None => (scene.body.rising(), 1.0 / FAIR_LENGTH),
    };
    for rank in 0..count {
        let mut dice = scene.chance.dice(Purpose::Piece, 2 * rank);
        let length = (share(rank) / whole).sqrt();
        let relative = (length * (scene[Control::Size] / 0.3).powf(0.35) / FAIR_LENGTH).min(1.2);
        // Most pieces hit the floor within the wash. A few are thrown high, and come down late.
        let drop = spread * (0.01 + 0.09 * dice.wait() + 0.45 * dice.unit().powi(8));
        let fall = Fall::new(
            tearing * dice.unit(),
            dice.between(0.3, 1.0),
            scene.chance.dice(Purpose::Piece, 2 * rank + 1),
        )
        .jostled(
            dice.between(1.0, 6.0) as u8,
            spread * dice.octaves(0.002, 0.012),
            drop,
            dice.between(0.3, 1.0),
        );
        // A plate of one thickness rises with the inverse square of its length, but small pieces
        // are also flakes.
        let transpose = fair * (length / FAIR_LENGTH).powf(-1.35) * dice.octaves(0.8, 1.25);
        let most = (parties.shards.room() * 3 / (count - rank + 2)).min(MOST_PARTIALS);
        let partials = Debris::shard(pattern, parties, most, transpose, 0.2, &mut dice);
        let _ = debris.pieces.try_push(Piece {
            fall,
            partials,
            weight: relative.powf(0.6),
            brevity: relative.sqrt(),
        });
    }
}

/// The blow, and the jumps of the crack that follows it.
struct Crack {
    dice: Dice,
    due: f32,
    /// Seconds.
    length: f32,
    blow: Pulses,
    jumps: Pulses,
}

impl Crack {
    /// Says whether there is more to come.
    fn push(&mut self, scene: &Scene, parties: &mut Parties, level: f32) -> bool {
        const JUMPS: f32 = 30.0;
        while self.due < self.length
            && let Some(delay) = scene.delay_to(self.due.into())
        {
            if self.due == 0.0 {
                // A body that is giving way cushions the blow, however hard the floor.
                let stiffness = scene.stiffness().min(5e7);
                let duration =
                    HuntCrossley::duration(stiffness, scene[Control::Mass], 1.0).min(0.012);
                // A long pulse stirs fewer partials, and needs more impulse to be heard as heavy.
                let weight = (scene[Control::Mass] / 0.02).powf(0.25).min(3.0);
                parties.contact(scene, delay, 1.5 * scene[Control::Speed].powf(0.5), 1.0);
                self.blow.add(delay, weight * (1.0 + duration / 4e-4).powf(0.9), duration);
            }
            let strength = self.dice.unit().powi(3) * (1.0 - 0.7 * self.due / self.length);
            self.jumps.add(
                delay,
                strength.copysign(self.dice.signed()),
                self.dice.octaves(6e-5, 2e-4),
            );
            self.due += self.length / JUMPS * self.dice.wait().max(0.01);
        }

        for (sample, (blow, jump)) in
            self.blow.frame().into_iter().zip(self.jumps.frame()).enumerate()
        {
            parties.pushes.body[sample] += level * (0.6 * blow + jump);
            parties.pushes.striker[sample] += level * (0.8 * blow + 0.4 * jump);
            parties.pushes.click[sample] += level * 0.4 * (blow + jump);
        }
        self.due < self.length || !self.blow.is_empty() || !self.jumps.is_empty()
    }
}
