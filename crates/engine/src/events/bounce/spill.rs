//! Gaver's spill: like things, let go one after another.

use crate::{
    body::Loss,
    excite::{Balance, Debris, Pattern, Plan, Reserved, Shard, Timing},
    model::{
        Model, Scene, Striker, ball_radius,
        level::{self, Aim, Pulse},
    },
    params::Control,
    powers::powf,
    random::{Random, Stream},
};
use libm::exp2f;

/// Copies of the body fall on a floor, or else balls fall on the body.
const BODIES_ON_A_FLOOR: Balance = Balance {
    piece: 2.6,
    body: 0.0,
    striker: 0.5,
    click: 0.5,
    wash: 0.0,
    wash_bass: 1.0,
    cover: 0.0,
};
const BALLS_ON_THE_BODY: Balance = Balance {
    piece: 0.0,
    body: 0.8,
    striker: 0.2,
    click: 0.8,
    wash: 0.0,
    wash_bass: 1.0,
    cover: 0.0,
};

/// Lets `count` things go.
pub fn pour(scene: &Scene, model: &mut Model, debris: &mut Debris, count: usize) {
    /// How hard each first lands, against Speed.
    const STRENGTH: [f32; 2] = [0.5, 1.0];
    debris.clear(scene);
    let pouring = pouring_time(count);
    for index in 0..count {
        let mut random = scene.random(Stream::Piece(index));
        // The stream swells and thins out. The first thing lands with the note.
        let start = pouring * 0.5 * (random.unit() + random.unit().powi(2));
        let start = if index == 0 { 0.0 } else { start };
        let strength = random.within(STRENGTH);
        let shard = reserve_partials(scene, model, count - index, &mut random);
        debris.add(Plan {
            due: start,
            strength,
            jostling: None,
            shard,
            weight: 1.0,
            contact_time: 1.0,
        });
    }
}

pub fn play(scene: &Scene, model: &mut Model, debris: &mut Debris, mut timing: Timing) -> bool {
    const LONGEST_CONTACT_SECONDS: f32 = 0.02;
    /// What the things take from the body that they lie on.
    const COVERED: Loss = Loss { factor: 0.006, mounting: 15.0 };
    /// A body clicks as a ball whose radius is this share of its size.
    const CLICK_RADIUS: f32 = 0.1;
    let contact_time = scene.cushioned(timing.bouncing.contact_time).min(LONGEST_CONTACT_SECONDS);
    timing.bouncing.contact_time = contact_time;
    let on_floor = model.resonators.kind == Striker::Floor;
    let impulse =
        scene.reduced_mass(model.resonators.body_properties) * (1.0 + timing.bouncing.restitution);
    if scene.changed {
        let radius =
            if on_floor { CLICK_RADIUS * scene[Control::Size] } else { ball_radius(scene.values) };
        model.resonators.damp(scene, COVERED);
        let (pulse, aim) = (Pulse { impulse, duration: contact_time }, aim(scene, debris.count()));
        model.set_level_for_pulses(scene, pulse, radius, aim);
    }
    let balance = if on_floor { BODIES_ON_A_FLOOR } else { BALLS_ON_THE_BODY };
    let speed = scene[Control::Speed];
    let cover = speed / debris.count().sqrt();
    let balance = scene.surface.map_or(balance, |_| Balance { striker: 1.0, cover, ..balance });
    debris.play(
        scene,
        model,
        &timing,
        balance.of(speed * impulse, speed * model.level.auto.usual()),
    )
}

/// The seconds that it takes to let `count` things go. More of them pour faster.
fn pouring_time(count: usize) -> f32 {
    const ONE_THING_SECONDS: f32 = 0.09;
    const COUNT_EXPONENT: f32 = 0.55;
    ONE_THING_SECONDS * powf(count as f32, COUNT_EXPONENT)
}

/// Gives a copy of the body its share of the partials that are free for the `left` things to come.
/// Balls need none, because it is the body that rings.
fn reserve_partials(
    scene: &Scene,
    model: &mut Model,
    left: usize,
    random: &mut Random,
) -> Reserved {
    const MOST_PARTIALS: usize = 24;
    /// Copies differ in pitch by up to this many octaves for each unit of Asymmetry, and by a little
    /// with none.
    const DETUNE_OCTAVES: f32 = 0.4;
    const LEAST_ASYMMETRY: f32 = 0.1;
    const SCATTER_OCTAVES: f32 = 0.02;
    let on_floor = model.resonators.kind == Striker::Floor;
    let most = if on_floor { (Shard::room(model) / left).min(MOST_PARTIALS) } else { 0 };
    let detune = DETUNE_OCTAVES * (LEAST_ASYMMETRY + scene[Control::Asymmetry]) * random.signed();
    Shard {
        pattern: Pattern::Body { from: 0.0 },
        most,
        transpose: exp2f(detune),
        scatter: SCATTER_OCTAVES,
    }
    .reserve(scene, model, random)
}

/// How loud each of `count` things is. Among more, each is a little quieter.
fn aim(scene: &Scene, count: f32) -> Aim {
    const LEVEL: f32 = 0.09;
    const COUNT_EXPONENT: f32 = 0.2;
    let easing = level::give_easing(scene)
        * level::mass_easing(scene)
        * level::speed_easing(scene[Control::Speed]);
    Aim { level: LEVEL / powf(count, COUNT_EXPONENT), easing }
}
