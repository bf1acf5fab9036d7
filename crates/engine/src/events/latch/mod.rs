//! A small mechanism is worked once. A part slides against its spring, past any pins or teeth, and snaps home. Then
//! the spring throws it back.

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    body::Loss,
    excite::{Debris, Impact, Works},
    model::{
        Force, Hiss, Model, Noise, Scene, Striker,
        level::{self, Aim, Pulse},
    },
    params::{Control, Mode},
    powers::powf,
    random::{Random, Stream},
};
use libm::exp2f;

pub const KIND: Kind = Kind {
    mode: Mode::Impact,
    help: "A switch, a lock or a catch is worked, in the body as its housing.",
    lasts: false,
    own: controls![Rattle, Touch, Bench],
    hints: &[
        (Control::Material, "the housing"),
        (Control::Hardness, "plastic to steel"),
        (Control::Mass, "of the parts"),
        (Control::Size, "of the housing"),
        (Control::Asymmetry, "worn, uneven"),
        (Control::Speed, "of the hand"),
        (Control::Elasticity, "The spring: how hard it comes back. At 0 it stays"),
        (Control::Roughness, "How the parts grate as they slide"),
        (Control::Density, "Play in the parts"),
        (Control::Load, "How far it slides before it snaps"),
        (Control::Count, "How many clicks lead up to the snap, with that"),
        (Control::Duration, "The time to the last snap"),
    ],
    striker: |_| Striker::Mechanism,
    on_a_surface: OnASurface { body: "of the housing", is_met: false },
    forecast: |_| USUAL_POWER,
    lead_in: |_, _, _| None,
};

const USUAL_POWER: f32 = 3e-4;
const IMPULSE: f32 = 1e-3;

/// One way of the moving part.
#[derive(Clone, Copy)]
struct Stroke {
    /// Seconds from the note to its start and to its snap.
    from: f32,
    to: f32,
    strength: f32,
}

pub struct Latch {
    /// There and back.
    strokes: [Stroke; 2],
    /// How many of the pins and of the snaps have been reached.
    pins: usize,
    snaps: usize,
    works: Works,
    random: Random,
    grating: Hiss,
    burrs: Noise,
    coupling: f32,
}

impl Happening for Latch {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        /// At 1 m/s: the slide at full Load, what each pin adds to it, and the wait before it is let go.
        const SLIDE_SECONDS: f32 = 0.2;
        const PIN_SECONDS: f32 = 0.035;
        const HELD_SECONDS: [f32; 2] = [0.09, 0.16];
        const SLOWEST: f32 = 0.05;
        /// The spring is quicker than the hand.
        const BACK: f32 = 0.4;
        let [mut random, grating, burrs] =
            std::array::from_fn(|index| scene.random(Stream::Own(index)));
        let slide = SLIDE_SECONDS * scene[Control::Load].powi(2);
        let home = slide + PIN_SECONDS * (scene[Control::Count] - 1.0);
        let let_go = home + random.within(HELD_SECONDS) + slide;
        let (spring, back) = (scene[Control::Elasticity], let_go + BACK * slide);
        let end = if spring > 0.0 { back } else { home };
        let stretch = match scene[Control::Duration] {
            duration if duration > 0.0 && end > 0.0 => duration / end,
            _ => 1.0 / scene[Control::Speed].max(SLOWEST).sqrt(),
        };
        let stroke = |from: f32, to: f32, strength| Stroke {
            from: stretch * from,
            to: stretch * to,
            strength,
        };
        Self {
            strokes: [stroke(0.0, home, 1.0), stroke(let_go, back, spring)],
            pins: 0,
            snaps: 0,
            works: Works::new(scene),
            random,
            grating: Hiss::new(grating),
            burrs: Noise::new(burrs),
            coupling: 0.0,
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        /// It is screwed to something.
        const FITTED: Loss = Loss { factor: 0.03, mounting: 60.0 };
        const LEVEL: f32 = 0.16;
        const CLICK_RADIUS_METRES: f32 = 0.006;
        /// The loss of plastic parts, and of steel ones against that.
        const PLASTIC: Loss = Loss { factor: 0.1, mounting: 700.0 };
        const STEEL_TO_PLASTIC: f32 = 0.14;
        const GRATING_TO_PARTS: f32 = 2.5;
        const DIRECT: f32 = 0.5;
        const HOUSING: f32 = 1.3;
        const CLICK: f32 = 0.25;
        if scene.changed {
            model.resonators.damp_in_use(scene, FITTED);
            let pulse = Pulse { impulse: IMPULSE, duration: Works::contact_time(scene) };
            let aim = Aim { level: LEVEL, easing: level::speed_easing(scene[Control::Speed]) };
            let times = model.set_level_for_pulses(scene, pulse, CLICK_RADIUS_METRES, aim);
            self.coupling = level::steady_coupling(scene, times.body);
        }
        self.work(scene);
        let loss = PLASTIC.times(powf(STEEL_TO_PLASTIC, scene[Control::Hardness].powi(2)));
        let (blows, sliding) = (self.works.play(scene, model, loss), self.sliding(scene));
        let grating = self.grating.block(scene, GRATING_TO_PARTS * Works::hz(scene), sliding);
        let direct = DIRECT * model.level.auto.usual();
        model.forces.add(|sample| {
            model.sound.add(sample, direct * grating[sample], 0.0);
            let blow = IMPULSE * (blows[sample] + self.coupling * grating[sample]);
            let striker = scene.surface.map_or(0.0, |_| blow);
            Force { body: HOUSING * blow, striker, click: CLICK * blow }
        });
        model.ring();
        self.strokes.get(self.snaps).is_some_and(|next| next.strength > 0.0)
            || self.works.is_moving()
            || self.grating.is_sounding()
            || model.resonators.body.is_ringing()
    }
}

impl Latch {
    /// Sets off the impacts of each pin and snap that is reached in this block.
    fn work(&mut self, scene: &Scene) {
        const PIN: f32 = 0.45;
        const PIN_PARTIALS: usize = 6;
        /// The parts that the two snaps do not use.
        const FIRST_PIN: usize = 20;
        const UNLIKE_PINS: usize = 3;
        let (count, uneven) = (scene[Control::Count] - 1.0, scene[Control::Asymmetry]);
        let gap = self.strokes[0].to / count.max(1.0);
        while (self.pins as f32) < count
            && scene.delay_to((gap * self.pins as f32).into()).is_some()
        {
            let late = uneven * self.random.unit() * 0.5 * f32::from(self.pins > 0);
            self.works.add(Impact {
                time: (gap * (self.pins as f32 + late)).into(),
                strength: PIN * scene[Control::Speed] * (1.0 - uneven * self.random.unit()),
                parts: FIRST_PIN + self.pins % UNLIKE_PINS,
                partials: PIN_PARTIALS,
                is_marked: self.pins == 0,
            });
            self.pins += 1;
        }
        if let Some(&stroke) = self.strokes.get(self.snaps)
            && stroke.strength > 0.0
            && scene.delay_to(stroke.to.into()).is_some()
        {
            self.snap(scene, stroke);
            self.snaps += 1;
        }
    }

    /// The part hits its stop and rebounds, and all that is loose takes up its play.
    fn snap(&mut self, scene: &Scene, stroke: Stroke) {
        const PARTIALS: usize = 16;
        const LOOSE_PARTIALS: usize = 5;
        /// For the usual Mass.
        const REBOUND_SECONDS: [f32; 2] = [0.002, 0.005];
        const PLAY_SECONDS: [f32; 2] = [0.004, 0.035];
        const MASS_EXPONENT: f32 = 0.2;
        const MOST_LOOSE: f32 = 8.0;
        const REBOUND: [f32; 2] = [0.15, 0.9];
        const LOOSE: f32 = 0.7;
        let (strength, random) = (stroke.strength * scene[Control::Speed], &mut self.random);
        let slowness = powf(scene.relative_mass(), MASS_EXPONENT);
        let mut add = |wait: f32, share: f32, parts: usize, partials: usize| {
            self.works.add(Impact {
                time: (stroke.to + slowness * wait).into(),
                strength: share * strength,
                parts: 2 * parts + self.snaps,
                partials,
                is_marked: wait == 0.0,
            });
        };
        add(0.0, 1.0, 0, PARTIALS);
        let wear = scene[Control::Asymmetry];
        let rebound = REBOUND[0] + REBOUND[1] * wear;
        add(random.within(REBOUND_SECONDS) * (1.0 + 4.0 * wear), rebound, 1, PARTIALS / 2);
        for loose in 0..(MOST_LOOSE * scene[Control::Density]) as usize {
            let wait = random.log_within(PLAY_SECONDS) * (0.5 + 2.0 * wear);
            add(wait, LOOSE * random.unit().powi(2), 2 + loose, LOOSE_PARTIALS);
        }
    }

    /// How strongly the parts grate now. The force builds up as the spring is pressed.
    fn sliding(&mut self, scene: &Scene) -> f32 {
        const GAIN: f32 = 0.16;
        const AT_FIRST: f32 = 0.3;
        const BURRS_A_SECOND: f32 = 220.0;
        const BURR_OCTAVES: f32 = 1.6;
        let time = scene.time as f32;
        let Some(stroke) = self.strokes.iter().find(|own| (own.from..own.to).contains(&time))
        else {
            return 0.0;
        };
        let pressed = AT_FIRST + (time - stroke.from) / (stroke.to - stroke.from);
        GAIN * scene[Control::Roughness]
            * scene[Control::Speed]
            * stroke.strength
            * pressed
            * exp2f(BURR_OCTAVES * self.burrs.advance(BURRS_A_SECOND * scene.span()))
            / scene.slowness().powi(2)
    }
}
