//! Footsteps: a heel, and then a toe, on the surface, or with none on the body as the ground. A held key walks.

mod scuff;

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    body::Loss,
    excite::{Debris, Hits, Rates},
    model::{Loose, Model, Scene, Striker, level, whole_rate},
    params::{Control, Mode, Values},
    powers::powf,
    random::{Random, Stream},
};
use scuff::Scuff;

pub const KIND: Kind = Kind {
    mode: Mode::Impact,
    help: "Heel and toe on the ground, and a walk while the key is held.",
    lasts: true,
    own: controls![Rattle, Touch, Scuff, Flex, Bench],
    hints: &[
        (Control::Material, "of the ground"),
        (Control::Hardness, "of the sole"),
        (Control::Mass, "the walker's weight"),
        (Control::Size, "of the ground"),
        (Control::Asymmetry, "a limp"),
        (Control::Speed, "of the heel"),
        (Control::Elasticity, "How the striker rebounds"),
        (Control::Roughness, "From a bare floor to deep gravel"),
        (Control::Density, "From one step to a sprint"),
        (Control::Load, "How many grains give way"),
        (Control::Tilt, "Stairs: up below 0, and down above"),
        (Control::Striker, "The striker's material"),
        (Control::StrikerSize, "At 0, a solid ball of the Mass"),
    ],
    striker: Striker::by_size,
    on_a_surface: OnASurface { body: "of the shoe", is_met: true },
    forecast,
    lead_in,
};

/// A grown person, in kg.
const USUAL_WEIGHT: f32 = 70.0;

/// One landing of a heel or a toe.
#[derive(Clone, Copy)]
struct Landing {
    /// Seconds from the note.
    time: f64,
    /// Against Speed.
    strength: f32,
}

pub struct Step {
    hits: Hits,
    scuff: Scuff,
    random: Random,
    scuffs: Random,
    steps: usize,
    has_stopped: bool,
    /// The wait for the next heel, in steps, so that Density acts on a wait already begun.
    wait: f32,
    toe: Option<Landing>,
    /// When the other foot leaves the ground, and how far it is dragged.
    leaving: Option<Landing>,
}

impl Happening for Step {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        let (hits, random) = (Hits::new(scene), scene.random(Stream::Gait));
        Self {
            hits,
            scuff: Scuff::new(scene),
            random,
            scuffs: scene.random(Stream::Scuffs),
            steps: 0,
            has_stopped: false,
            wait: 0.0,
            toe: None,
            leaving: None,
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        const DRAGGING_SECONDS: f32 = 0.025;
        /// A foot fills the shoe.
        const FOOT: Loss = Loss { factor: 0.2, mounting: 150.0 };
        if scene.changed {
            model.cover.lay(underfoot(scene));
            model.resonators.damp(scene, scene.surface.map_or(Loss::default(), |_| FOOT));
        }
        let mut values = *scene.values;
        values[Control::Mass] = heel_mass(scene);
        let shoe = Scene { values: &values, ..*scene };
        let walks = scene.held && scene[Control::Density] > 0.0;
        let rate = scene.loop_rate(RATES.at(scene.values));
        if let Some(toe) = self.toe.take_if(|toe| scene.delay_to(toe.time).is_some()) {
            self.land(&shoe, model, toe);
        }
        if let Some(foot) = self.leaving.take_if(|foot| scene.delay_to(foot.time).is_some()) {
            self.scuff.begin(foot.strength, DRAGGING_SECONDS, &mut self.scuffs);
        }
        if (walks || self.steps == 0) && self.wait / rate < scene.span() {
            let heel = self.step(scene, rate);
            self.land(&shoe, model, heel);
        }
        self.stop(scene, rate, walks);
        self.wait -= rate * scene.span();
        let is_worn = scene.surface.is_some() && model.resonators.body.is_ringing();
        let scuffs = self.scuff.play(scene, model) || self.leaving.is_some();
        self.hits.finish_block(model) || scuffs || is_worn || walks || self.toe.is_some()
    }
}

impl Step {
    /// Once a walk is over, the foot that is behind is drawn up beside the other.
    fn stop(&mut self, scene: &Scene, rate: f32, walks: bool) {
        const STRENGTH: f32 = 0.5;
        const SOONER: f32 = 0.8;
        if !walks && self.steps > 1 && self.toe.is_none() && !self.has_stopped {
            let time = scene.time + f64::from(SOONER * self.wait.max(0.0) / rate);
            let strength = STRENGTH * scene[Control::Scuff].sqrt();
            (self.toe, self.has_stopped) =
                ((strength > 0.0).then_some(Landing { time, strength }), true);
        }
    }

    /// Begins a step at `rate` a second, and gives its heel.
    fn step(&mut self, scene: &Scene, rate: f32) -> Landing {
        /// The sole comes down after about a tenth of a stride, which is two steps (Perry 1992).
        const TOE_STEPS: [f32; 2] = [0.14, 0.22];
        const LATEST_TOE_SECONDS: f32 = 0.13;
        const TOE_STRENGTH: [f32; 2] = [0.35, 0.75];
        const LEAVING_STEPS: [f32; 2] = [0.3, 0.6];
        const DRAG: f32 = 0.4;
        /// On stairs the ball of the foot lands first, and the heel hardly follows. Going down, the weight falls on it.
        const SOONER_ON_STAIRS: f32 = 0.4;
        const HARDER_DOWNSTAIRS: f32 = 1.5;
        const HEEL_STRENGTH: [f32; 2] = [0.75, 1.0];
        /// How far steps differ in time, and how much a limp adds at full Asymmetry.
        const UNSTEADINESS: f32 = 0.035;
        const LIMP_TIME: f32 = 0.15;
        const LIMP_STRENGTH: f32 = 0.5;
        let limp = scene[Control::Asymmetry].powi(2);
        let is_left = self.steps.is_multiple_of(2);
        let time = scene.time + f64::from(self.wait.max(0.0) / rate);
        let strength = self.random.within(HEEL_STRENGTH)
            * if is_left { 1.0 } else { 1.0 - LIMP_STRENGTH * limp };
        let slope = scene[Control::Tilt] / Control::Tilt.spec().max;
        let strength = strength * powf(HARDER_DOWNSTAIRS, slope);
        let roll = (self.random.within(TOE_STEPS) / rate).min(LATEST_TOE_SECONDS)
            * powf(SOONER_ON_STAIRS, slope.abs());
        let toe = strength * self.random.within(TOE_STRENGTH) * powf(SOONER_ON_STAIRS, slope.abs());
        self.toe = Some(Landing { time: time + f64::from(roll), strength: toe });
        let (later, drag) = (self.scuffs.within(LEAVING_STEPS) / rate, self.scuffs.unit().powi(3));
        self.leaving = Some(Landing { time: time + f64::from(later), strength: DRAG * drag });
        let uneven =
            UNSTEADINESS * self.random.signed() + LIMP_TIME * if is_left { limp } else { -limp };
        self.wait += 1.0 + if scene.looped.is_some() { 0.0 } else { uneven };
        self.steps += 1;
        Landing { time, strength }
    }

    fn land(&mut self, shoe: &Scene, model: &mut Model, landing: Landing) {
        /// How far from Position a foot lands.
        const SCATTER: f32 = 0.2;
        const SLIDING_SECONDS: f32 = 0.012;
        let delay = shoe.delay_to(landing.time).unwrap_or(0.0);
        self.hits.hit(shoe, model, delay, landing.strength * firmness(shoe), SCATTER);
        self.scuff.begin(landing.strength, SLIDING_SECONDS, &mut self.scuffs);
        model.cover.press(landing.strength, USUAL_WEIGHT);
    }
}

/// The kg that are stopped at once. Of a small creature that is a larger share.
fn heel_mass(scene: &Scene) -> f32 {
    const SHARE: f32 = 0.003;
    /// The foot of a creature of the usual Mass, which is a mouse's.
    const PAW_KG: f32 = 0.001;
    const PAW_EXPONENT: f32 = 0.3;
    (SHARE * scene[Control::Mass]).max(PAW_KG * powf(scene.relative_mass(), PAW_EXPONENT))
}

/// The share of a landing that gets through to the body as the ground, where Roughness is how deep its gravel is.
fn firmness(scene: &Scene) -> f32 {
    const MOST_CUSHIONING: f32 = 0.85;
    scene.surface.map_or(1.0 - MOST_CUSHIONING * scene[Control::Roughness].powi(2), |_| 1.0)
}

/// The surface's cover, or else grains of what the body is made of.
fn underfoot(scene: &Scene) -> Loose {
    /// Grains a second under a full landing, at no Load and how many times that at full Load.
    const RATE: f32 = 250.0;
    const MOST_TO_FEWEST: f32 = 24.0;
    /// On a ground of the usual size.
    const HZ: f32 = 950.0;
    const LYING: Loss = Loss { factor: 0.0006, mounting: 120.0 };
    const MOST_LOSS_FACTOR: f32 = 0.08;
    /// Against the heel's blow.
    const LEVEL: f32 = 1.6;
    /// What Load multiplies a surface's grains by, from none to full.
    const MORE_OF_A_COVER: f32 = 4.0;
    let (depth, load) = (scene[Control::Roughness], scene[Control::Load]);
    let loose = if let Some(surface) = scene.surface {
        let own = Loose::on(scene, surface);
        Loose { rate: own.rate * powf(MORE_OF_A_COVER, load - 0.5), ..own }
    } else {
        let factor = scene.body_properties().loss.factor.min(MOST_LOSS_FACTOR);
        Loose {
            seconds: Loose::sinking_time(depth),
            rate: RATE * powf(MOST_TO_FEWEST, load),
            hz: HZ / scene.relative_size().sqrt(),
            loss: LYING
                .plus(Loss { factor, mounting: 0.0 })
                .plus(Loss::of_hand(scene[Control::Damping])),
            level: LEVEL * depth * depth,
            ..Loose::default()
        }
    };
    let heaviness = (scene[Control::Mass] / USUAL_WEIGHT).sqrt().min(2.0);
    Loose { level: loose.level * heaviness.sqrt() * scene[Control::Speed], ..loose }
}

/// Steps a second, from a slow tread to a sprint.
pub const RATES: Rates = Rates(0.8, 4.0);

/// When a loop of `seconds` may begin, about `least` seconds after the note. The seam goes just before
/// a step.
fn lead_in(values: &Values, least: f32, seconds: f32) -> Option<f32> {
    const BEFORE_A_STEP: f32 = 0.8;
    let rate = whole_rate(RATES.at(values), seconds);
    (values[Control::Density] > 0.0).then(|| ((least * rate).floor() + BEFORE_A_STEP) / rate)
}

fn forecast(scene: &Scene) -> f32 {
    const USUAL: f32 = 5e-4;
    USUAL * (scene[Control::Speed] * level::speed_easing(scene[Control::Speed])).powi(2)
}
