//! The body is swung through the air. Each stretch of it sheds vortices at its own speed, so the tip is highest and
//! by far the loudest, and a broad wake follows it.

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    body::AIR_SPEED,
    excite::{BANDS, Band, Bands, Debris, Pace, Rates, vortices},
    model::{
        Force, Hiss, Model, Noise, Scene, Striker,
        level::{self, Aim, Pulse},
    },
    params::{Control, Mode},
    powers::powf,
    random::Stream,
};
use libm::{cosf, exp2f, hypotf, sinf};
use std::f32::consts::PI;

pub const KIND: Kind = Kind {
    mode: Mode::Scrape,
    help: "The body is swung through the air, past the listener.",
    lasts: true,
    own: controls![],
    hints: &[
        (Control::Material, "what is swung"),
        (Control::Hardness, "blunt to keen"),
        (Control::Mass, "slows the swing"),
        (Control::Size, "of what is swung"),
        (Control::Asymmetry, "twist, wobble"),
        (Control::Speed, "20 m/s at the tip"),
        (Control::Position, "Where the listener stands, from far off to just by the tip"),
        (Control::Roughness, "How loud the wake is"),
        (Control::Density, "The pace of the swings. At 0 a note is one swing"),
        (Control::Load, "How much air it pushes, as a flat side or a sleeve does"),
        (Control::Duration, "The length of a swing"),
    ],
    striker: |_| Striker::Ball,
    on_a_surface: OnASurface { body: "of what is swung", is_met: false },
    forecast: |_| USUAL_POWER,
    lead_in: |values, least, seconds| RATES.lead_in(values, least, seconds),
};

const USUAL_POWER: f32 = 2e-3;
const RATES: Rates = Rates(0.6, 6.0);
const IMPULSE: f32 = 1e-3;

/// The tip's m/s for each of Speed.
const TIP_SPEED: f32 = 20.0;

pub struct Whoosh {
    pace: Pace,
    /// How far through the swing it is, from 0 to 1, how hard that is, and which way it goes.
    part: f32,
    effort: f32,
    way: f32,
    /// How far Speed has taken the place of its own swing, from 0 to 1.
    steered: f32,
    twist: Noise,
    vortices: Bands,
    wake: Hiss,
    push: Hiss,
    coupling: f32,
}

impl Happening for Whoosh {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        let [pace, twist, vortices, wake, push] =
            std::array::from_fn(|index| scene.random(Stream::Own(index)));
        Self {
            pace: Pace::new(RATES, pace),
            part: 1.0,
            effort: 0.0,
            way: -1.0,
            steered: f32::from(scene.steered),
            twist: Noise::new(twist),
            vortices: Bands::new(vortices),
            wake: Hiss::new(wake),
            push: Hiss::new(push),
            coupling: 0.0,
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        const IN_THE_HAND: f32 = 0.3;
        const LEVEL: f32 = 0.09;
        const PULSE: Pulse = Pulse { impulse: IMPULSE, duration: 3e-4 };
        const CLICK_RADIUS_METRES: f32 = 0.01;
        /// The nearest and the furthest that the tip passes, against the length of its path.
        const DISTANCES: [f32; 2] = [0.12, 1.5];
        const WIDEST_PAN: f32 = 0.7;
        if scene.changed {
            model.resonators.damp_by_contact(scene, IN_THE_HAND);
            let aim = Aim { level: LEVEL, easing: vortices::easing(scene) };
            let times = model.set_level_for_pulses(scene, PULSE, CLICK_RADIUS_METRES, aim);
            self.coupling = IMPULSE * level::steady_coupling(scene, times.body);
        }
        let (swing, along) = self.swing(scene);
        let nearest = DISTANCES[1] * powf(DISTANCES[0] / DISTANCES[1], scene[Control::Position]);
        let (speed, distance) = (scene[Control::Speed] * swing, hypotf(nearest, along));
        let doppler = 1.0 / (1.0 + TIP_SPEED * speed / AIR_SPEED * along / distance);
        let level = vortices::strength(speed) * nearest / distance;
        let pan = WIDEST_PAN * self.way * along / distance;
        self.shed(scene, model, TIP_SPEED * speed * doppler, (level, pan));
        model.ring();
        self.pace.goes_on(scene)
            || (scene.held && scene.steered)
            || self.part < 1.0
            || self.vortices.is_sounding()
            || self.push.is_sounding()
    }
}

impl Whoosh {
    /// Moves the arm on by a block. It gives the speed against Speed, and how far the tip is past the listener
    /// against the length of its path.
    fn swing(&mut self, scene: &Scene) -> (f32, f32) {
        /// The arm has wound up as the note begins, in a part of the swing that makes no sound.
        const BEGUN: f32 = 0.08;
        const TAKING_OVER_SECONDS: f32 = 0.04;
        if let Some(effort) = self.pace.stroke(scene) {
            (self.part, self.effort, self.way) = (BEGUN, effort.sqrt().sqrt(), -self.way);
        }
        self.part = (self.part + scene.span() / swing_time(scene)).min(1.0);
        let step = scene.span() / TAKING_OVER_SECONDS;
        self.steered += (f32::from(scene.steered) - self.steered).clamp(-step, step);
        // A hand speeds up faster than it slows down.
        let turned = PI * self.part * (3.0 - self.part) / 2.0;
        let own = 1.0 - self.steered;
        let swing = own * self.effort * sinf(turned).max(0.0) * f32::from(self.part < 1.0);
        (swing + self.steered * f32::from(scene.held), -0.5 * own * cosf(turned))
    }

    /// Adds a block, for a tip that is heard to go at `speed` m/s.
    fn shed(&mut self, scene: &Scene, model: &mut Model, speed: f32, (level, pan): (f32, f32)) {
        /// Each source's speed against the tip's, the multiple of its rate, and its share. The drag beats at twice
        /// the rate of the lift, which has odd harmonics too.
        const SOURCES_ALONG: [(f32, f32, f32); BANDS] = [
            (1.0, 1.0, 0.7),
            (0.92, 1.0, 0.7),
            (0.83, 1.0, 0.8),
            (0.7, 1.0, 0.9),
            (0.5, 1.0, 1.3),
            (0.95, 2.0, 0.25),
            (0.95, 3.0, 0.25),
            (0.9, 5.0, 0.12),
        ];
        const SHARPEST: f32 = 16.0;
        const BLUNTEST: f32 = 2.0;
        const TWISTS_A_SECOND: f32 = 30.0;
        const TWIST_OCTAVES: f32 = 0.6;
        const WAKE_TO_TONE: [f32; 2] = [1.5, 7.0];
        const WAKE: f32 = 0.35;
        const PUSH_TO_TONE: f32 = 0.3;
        const PUSH: f32 = 1.6;
        const ON_THE_BODY: f32 = 0.25;
        const ON_A_SURFACE: f32 = 3.0;
        let twist = exp2f(
            TWIST_OCTAVES
                * scene[Control::Asymmetry]
                * self.twist.advance(TWISTS_A_SECOND * scene.span()),
        );
        let hz = twist * vortices::shedding_hz(speed, scene.body.across() * scene[Control::Size]);
        let (keenness, usual) = (scene[Control::Hardness], model.level.auto.usual());
        let sharpness = BLUNTEST + SHARPEST * vortices::steadiness(model) * keenness;
        let tones = SOURCES_ALONG.map(|(along, multiple, share)| Band {
            hz: hz * along * multiple,
            sharpness,
            level: level
                * share
                * vortices::strength(along)
                * powf(keenness, (multiple - 1.0).min(2.0)),
        });
        let tones = self.vortices.block(scene, tones);
        let wake_hz = hz * WAKE_TO_TONE[0] * powf(WAKE_TO_TONE[1] / WAKE_TO_TONE[0], keenness);
        let wake =
            self.wake.block(scene, wake_hz, WAKE * scene[Control::Roughness] * level * twist);
        let push = self.push.block(scene, PUSH_TO_TONE * hz, PUSH * scene[Control::Load] * level);
        // Its wake blows on any surface below, and stirs what lies there.
        let beneath = scene.surface.map_or(0.0, |_| ON_A_SURFACE * self.coupling);
        model.cover.plough(0.5 * level.min(1.0));
        model.forces.add(|sample| {
            model.sound.add(sample, usual * (tones[sample] + wake[sample] + push[sample]), pan);
            let body = ON_THE_BODY * self.coupling * wake[sample];
            Force { body, striker: beneath * (wake[sample] + push[sample]), click: 0.0 }
        });
    }
}

/// The seconds of one swing. A heavy thing is slower to bring round, and each is over before the next.
fn swing_time(scene: &Scene) -> f32 {
    const USUAL_SECONDS: f32 = 0.2;
    const MASS_EXPONENT: f32 = 0.18;
    const OF_AN_INTERVAL: f32 = 0.9;
    let own = match scene[Control::Duration] {
        0.0 => USUAL_SECONDS * powf(scene.relative_mass(), MASS_EXPONENT),
        duration => duration,
    };
    match scene[Control::Density] {
        0.0 => own,
        _ => own.min(OF_AN_INTERVAL / RATES.at(scene.values)),
    }
}
