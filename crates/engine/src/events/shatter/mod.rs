//! A blow, a crack that runs through the body, and then the pieces and their dust.

mod crack;
mod dust;
mod fragments;
mod splinters;
mod timing;
mod waves;

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    body::Loss,
    excite::{Balance, Debris, Timing},
    model::{
        AT_REST, Model, Scene, Striker,
        level::{Aim, CRISP_SECONDS, Pair, Pulse, give_easing},
    },
    params::{Control, Mode},
    powers::powf,
};
use crack::Crack;
use dust::Dust;
use fragments::Shattering;
use splinters::Splinters;
use waves::Waves;

pub const KIND: Kind = Kind {
    mode: Mode::Break,
    help: "The body cracks, and its pieces fall.",
    lasts: false,
    own: controls![Rattle, Touch, Bench, Skitter, Waves, Splinters],
    hints: &[
        (Control::Material, "what breaks"),
        (Control::Hardness, "of the floor"),
        (Control::Mass, "weight of the blow"),
        (Control::Size, "of what breaks"),
        (Control::Asymmetry, "uneven pieces"),
        (Control::Speed, "more, smaller pieces"),
        (Control::Elasticity, "How far the pieces skitter"),
        (Control::Density, "How many pieces"),
        (Control::Striker, "The floor's material"),
        (Control::StrikerSize, "The floor's size"),
        (Control::Duration, "The time to the last contact"),
    ],
    striker: |_| Striker::Floor,
    on_a_surface: OnASurface { body: "of what breaks", is_met: true },
    forecast,
    lead_in: |_, _, _| None,
};

pub struct Shatter {
    crack: Crack,
    shattering: Shattering,
    dust: Dust,
    splinters: Splinters,
    waves: Waves,
    /// The pieces' timing, if that was fitted to a Duration. Otherwise it follows the controls.
    fitted: Option<Timing>,
}

impl Happening for Shatter {
    fn start(scene: &Scene, model: &mut Model, debris: &mut Debris) -> Self {
        let waves = Waves::new(scene);
        let tearing = crack::tearing_time(model.resonators.body_properties.loss) + waves.running;
        let mut shattering = Shattering::new(scene, tearing);
        debris.clear(scene);
        let bouncing = fragments::bouncing(scene);
        let fitted = (scene[Control::Duration] > 0.0).then(|| {
            shattering.shed_leaders(scene, model, &waves, debris);
            Timing {
                bouncing,
                stretch: scene[Control::Duration] / debris.fix_end(scene, &bouncing),
            }
        });
        // A Duration may hurry the crack, but never slows it.
        let stretch = fitted.map_or(1.0, |timing| timing.stretch.min(1.0));
        Self {
            crack: Crack::new(scene, tearing * stretch),
            shattering,
            dust: Dust::new(scene),
            splinters: Splinters::new(scene),
            waves,
            fitted,
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, debris: &mut Debris) -> bool {
        /// The whole body rings only for as long as it is whole.
        const COMING_APART: Loss = Loss { factor: 0.002, mounting: 45.0 };
        const SOONER_IF_SPLINTERED: f32 = 7.0;
        /// A piece clicks as a ball whose radius is this share of the body's size.
        const CLICK_RADIUS: f32 = 0.02;
        const CRACK_GAIN: f32 = 0.75;
        const CRACK_AMONG_SPLINTERS: f32 = 0.6;
        const PIECES: Balance = Balance {
            piece: 4.6,
            body: 0.0,
            striker: 0.4,
            click: 0.25,
            wash: 0.0,
            wash_bass: 1.0,
            cover: 0.0,
        };
        /// At full Through the body stands for the pieces and their dust, which only add a glint.
        const WASH: f32 = 3.0;
        const PIECES_LEFT: f32 = 0.54;
        const DUST_LEFT: f32 = 0.3;
        const CLICKS_AMONG_SPLINTERS: f32 = 0.15;
        /// Each piece that is followed lands with those that are not.
        const ON_A_SURFACE: f32 = 3.0;
        let through = scene[Control::Through];
        let (piece, dust) = (PIECES.piece * powf(PIECES_LEFT, through), powf(DUST_LEFT, through));
        let balance = Balance { piece, wash: WASH * through, ..PIECES };
        // What rings as splinters is no longer heard as clicks, and less in a plain floor.
        let clicks = powf(CLICKS_AMONG_SPLINTERS, scene[Control::Splinters]);
        let striker = scene.surface.map_or(clicks * balance.striker, |_| ON_A_SURFACE);
        let balance = Balance { click: clicks * balance.click, striker, ..balance };
        let timing = self.fitted.unwrap_or_else(|| Timing::natural(fragments::bouncing(scene)));
        let (impulse, speed) = (fragments::impulse(scene), scene[Control::Speed]);
        if scene.changed {
            let radius = CLICK_RADIUS * scene[Control::Size];
            model.resonators.damp_in_use(
                scene,
                COMING_APART.times(1.0 + SOONER_IF_SPLINTERED * scene[Control::Splinters]),
            );
            let pulse = Pulse { impulse, duration: CRISP_SECONDS };
            model.set_level_for_pulses(scene, pulse, radius, aim(scene));
        }
        let crack = CRACK_GAIN * powf(CRACK_AMONG_SPLINTERS, scene[Control::Splinters]);
        let cracking = self.crack.excite(scene, model, crack * speed * impulse);
        let strength = speed * piece_strength(scene, self.shattering.count());
        let amplitude = strength * model.level.auto.usual();
        let time = scene.time as f32 / timing.stretch;
        let in_the_air = self.waves.dust(scene, time);
        let cushioning = splinters::cushioning(scene, in_the_air);
        let balance = balance.of(cushioning * strength * impulse, cushioning * amplitude);
        let balance = Balance {
            wash_bass: splinters::heaviness(in_the_air),
            cover: strength / self.shattering.count().sqrt(),
            ..balance
        };
        if !self.shattering.is_over() {
            let end = (scene.time as f32 + scene.span()) / timing.stretch;
            self.shattering.shed(scene, model, &self.waves, end, debris);
        }
        let falling = debris.play(scene, model, &timing, balance) || !self.shattering.is_over();
        let left = if falling { in_the_air } else { 0.0 };
        self.dust.play(
            scene,
            self.shattering.count(),
            left,
            clicks * dust * amplitude,
            &mut model.sound,
        );
        self.splinters.play(scene, model, left, dust * amplitude);
        // The damping is kept to the end, because the body never becomes whole again.
        falling || cracking || model.resonators.body.is_ringing()
    }
}

/// A gentle break is turned up a little. Above 1 m/s a harder blow mostly makes more pieces.
fn aim(scene: &Scene) -> Aim {
    const LEVEL: f32 = 0.058;
    const SLOW_EXPONENT: f32 = -0.2;
    const FAST_EXPONENT: f32 = -0.7;
    let speed = scene[Control::Speed];
    let exponent = if speed < 1.0 { SLOW_EXPONENT } else { FAST_EXPONENT };
    Aim { level: LEVEL, easing: give_easing(scene).sqrt() * powf(speed.max(AT_REST), exponent) }
}

/// How hard each of `count` pieces lands, against the blow. The softer the floor, the less of
/// them is heard, and in a crowd each is a little quieter.
fn piece_strength(scene: &Scene, count: f32) -> f32 {
    const ON_FELT: f32 = 0.55;
    const MORE_ON_STEEL: f32 = 0.75;
    const CROWD: f32 = 60.0;
    const CROWD_EXPONENT: f32 = 0.15;
    (ON_FELT + MORE_ON_STEEL * scene[Control::Hardness]) / powf(1.0 + count / CROWD, CROWD_EXPONENT)
}

fn forecast(scene: &Scene) -> f32 {
    /// The pieces lie on each other as firmly as this many contacts.
    const HEAPED: f32 = 4.0;
    const RING_EXPONENT: f32 = 0.85;
    /// The gain is then set for the surface too, which leaves less to the body.
    const ON_A_SURFACE: f32 = 0.5;
    let (speed, Aim { easing, .. }) = (scene[Control::Speed], aim(scene));
    powf(Pair::foreseen(scene, HEAPED).ring_time(), RING_EXPONENT)
        * (speed * easing).powi(2)
        * scene.surface.map_or(1.0, |_| ON_A_SURFACE)
}
