//! Bounce: hits that close up into chatter and rest, of one thing or of a spill of many.

use super::{
    Parties, Scene,
    debris::{Balance, Debris, Piece},
    fall::{Fall, Way},
    impact::{Hits, heft},
    roller::{Motion, Roller},
    striker::{self, Role},
};
use crate::{
    body::Loss, chance::Purpose, controls::Control, interactor::HuntCrossley, resonator::Frame,
};

pub struct Bounce {
    falling: Falling,
    /// How it bounces, and what its times are multiplied by, if fitted to a Duration.
    fitted: Option<(Way, f32)>,
}

#[expect(clippy::large_enum_variant, reason = "a box would be allocated on the audio thread")]
enum Falling {
    One(Single),
    Spill(Debris),
}

impl Bounce {
    pub fn new(scene: &Scene, parties: &mut Parties) -> Self {
        let falling = match scene[Control::Count] as usize {
            ..=1 => Falling::One(Single::new(scene)),
            count => Falling::Spill(spill(scene, parties, count)),
        };
        let fitted = (scene[Control::Duration] > 0.0).then(|| {
            // There must be some flights to stretch.
            let way = way(scene, parties);
            let restitution = way.restitution.max(0.4);
            let way =
                Way { restitution, speed: way.speed.max(12.0 * way.shortest / restitution), ..way };
            let natural = match &falling {
                Falling::One(single) => single.fall.end(&way) + single.settling,
                Falling::Spill(debris) => debris.end(&way),
            };
            (way, scene[Control::Duration] / natural)
        });
        Self { falling, fitted }
    }

    pub fn play(&mut self, scene: &Scene, parties: &mut Parties, out: &mut Frame) -> bool {
        let (way, stretch) = self.fitted.unwrap_or_else(|| (way(scene, parties), 1.0));
        match &mut self.falling {
            Falling::One(single) => single.play(scene, parties, &way, stretch, out),
            Falling::Spill(debris) => {
                let way = Way { contact: way.contact.min(0.02), ..way };
                let on_floor = parties.role == Role::Floor;
                if scene.changed {
                    let radius = if on_floor {
                        0.1 * scene[Control::Size]
                    } else {
                        striker::ball_radius(scene)
                    };
                    parties.hold(scene, COVERED);
                    parties.level_pushes(scene, way.contact, radius);
                }
                let speed = scene[Control::Speed];
                let level = 0.09 * heft(scene) * speed
                    / speed.max(1.0).powf(0.6)
                    / (debris.pieces.len() as f32).powf(0.2);
                let balance = if on_floor {
                    Balance {
                        piece: 2.6 * level,
                        body: 0.0,
                        striker: 0.5 * level,
                        click: 0.5 * level,
                    }
                } else {
                    Balance {
                        piece: 0.0,
                        body: 0.8 * level,
                        striker: 0.2 * level,
                        click: 0.8 * level,
                    }
                };
                debris.play(scene, parties, &way, stretch, balance, out)
            }
        }
    }
}

/// What the things of a spill take from the body that they lie on.
const COVERED: Loss = Loss { factor: 0.006, mounting: 15.0 };

fn way(scene: &Scene, parties: &Parties) -> Way {
    let contact = HuntCrossley::duration(
        scene.stiffness(),
        parties.moving_mass(scene),
        scene[Control::Speed].max(0.01),
    );
    let shortest = if scene[Control::Count] > 1.0 {
        0.008
    } else if scene[Control::Settle] > 0.0 {
        0.025
    } else {
        0.003
    };
    Way {
        speed: scene[Control::Speed],
        // A thing that lost nothing would never come to rest.
        restitution: scene[Control::Elasticity].min(0.98),
        unevenness: scene[Control::Asymmetry],
        contact,
        shortest: contact.max(shortest),
    }
}

/// Gaver's spill: like things, let go one after another.
fn spill(scene: &Scene, parties: &mut Parties, count: usize) -> Debris {
    let mut debris = Debris::new(scene);
    let pouring = 0.09 * (count as f32).powf(0.55);
    for index in 0..count {
        let mut dice = scene.chance.dice(Purpose::Piece, 2 * index);
        // The stream swells and thins out.
        let start = pouring * 0.5 * (dice.unit() + dice.unit().powi(2)) * index.min(1) as f32;
        let fall = Fall::new(
            start,
            dice.between(0.5, 1.0),
            scene.chance.dice(Purpose::Piece, 2 * index + 1),
        );
        let most = if parties.role == Role::Floor {
            (parties.shards.room() / (count - index)).min(24)
        } else {
            0
        };
        let transpose = (0.4 * (0.1 + scene[Control::Asymmetry]) * dice.signed()).exp2();
        let partials =
            Debris::shard(scene.body.rising(), parties, most, transpose, 0.02, &mut dice);
        let _ = debris.pieces.try_push(Piece { fall, partials, weight: 1.0, brevity: 1.0 });
    }
    debris
}

struct Single {
    fall: Fall,
    hits: Hits,
    /// Seconds that it rolls or spins after its last bounce.
    settling: f32,
    roller: Roller,
}

impl Single {
    fn new(scene: &Scene) -> Self {
        let fall = Fall::new(0.0, 1.0, scene.chance.dice(Purpose::Rhythm, 0));
        Self {
            fall,
            hits: Hits::new(scene),
            settling: 4.0 * scene[Control::Settle],
            roller: Roller::new(scene),
        }
    }

    fn play(
        &mut self,
        scene: &Scene,
        parties: &mut Parties,
        way: &Way,
        stretch: f32,
        out: &mut Frame,
    ) -> bool {
        while !self.fall.is_at_rest()
            && let Some(delay) = scene.delay_to((self.fall.due * stretch).into())
        {
            self.hits.hit(
                scene,
                parties,
                delay,
                self.fall.strength,
                0.25 * scene[Control::Asymmetry],
                out,
            );
            let landed = self.fall.due;
            self.fall.advance(way);
            if parties.role == Role::Floor {
                // Each landing takes from the body's ring, so it is choked as the hits close up.
                let rate = 1.0 / ((self.fall.due - landed) * stretch).max(0.01);
                parties.hold(scene, Loss { factor: 0.00004, mounting: 0.25 }.times(rate));
            }
        }
        if !self.fall.is_at_rest() || self.hits.is_under_way() {
            self.hits.finish_frame(parties, out);
            return true;
        }
        let progress = (scene.time as f32 / stretch - self.fall.due) / self.settling;
        if self.settling > 0.0 && (progress < 1.0 || self.roller.is_touching()) {
            let motion = settling(scene, parties.role, progress.clamp(0.0, 1.0));
            self.roller.play(scene, parties, motion, out);
            return true;
        }
        self.hits.finish_frame(parties, out);
        // A body that lies on the floor stays choked.
        parties.role == Role::Floor && parties.body.is_ringing()
    }
}

/// The motion at `progress`, from 0 at the last bounce to 1 at rest.
fn settling(scene: &Scene, role: Role, progress: f32) -> Motion {
    let left = 1.0 - progress;
    let vigour = scene[Control::Speed].sqrt().min(1.5);
    if role != Role::Floor {
        let rolling = Motion::rolling(scene, 0.4 * vigour * left);
        // It is heard beside the bounces, and so is not turned up as a roll by itself is.
        return Motion { presence: 0.4 * rolling.presence, ..rolling };
    }
    // Euler's disc: as it sinks, its point of contact runs round ever faster, as (time left)^(−1/3).
    let turns = 2.4 / scene[Control::Size].sqrt() / (left + 0.004).cbrt();
    let presence = if left > 0.0 { 0.3 * vigour.min(1.0) * (0.3 + 0.7 * left.sqrt()) } else { 0.0 };
    // No rim is true, so it knocks once a turn.
    Motion { speed: 0.3, radius: 0.002, turns, wobble: 0.8, sides: 1.0, presence, place: None }
}
