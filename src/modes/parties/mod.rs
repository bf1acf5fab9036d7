//! The things that sound in one voice, and the forces on them during a frame.

mod levels;

use super::{
    Scene,
    grains::Grains,
    striker::{self, Props, Role},
};
use crate::{
    body::{Body, DENSE_BANDS, Loss, MOST_PARTIALS, Matter, Nature},
    chance::{Dice, Purpose},
    controls::Control,
    resonator::{self, Bank, Click, Echoes, FRAME, Finer, Frame, Impulses, Interactor, Tuning},
};
use fearless_simd::Level;
use std::ops::Range;

/// The most partials among all the pieces of a break or spill.
const SHARD_PARTIALS: usize = 1024;

/// How many of a body's partials grains can drive.
const DRIVEN_PARTIALS: usize = 256;

/// Forces during a frame from anything but the contact between body and striker.
#[derive(Clone)]
pub struct Pushes {
    pub body: Impulses,
    pub striker: Impulses,
    /// On whatever small thing clicks.
    pub click: Impulses,
}

const NO_PUSHES: Pushes = Pushes { body: [0.0; FRAME], striker: [0.0; FRAME], click: [0.0; FRAME] };

pub struct Parties {
    pub body: Bank,
    pub striker: Bank,
    /// The pieces of a break or spill.
    pub shards: Bank,
    echoes: Echoes,
    pub(super) grains: Grains,
    /// The body again, as the grains alone drive it, and the push of a grain's sample.
    driven: Bank,
    grain_push: f32,
    /// The model's share of the mix at the end of the last frame.
    modelled: f32,
    pub pushes: Pushes,
    /// Seconds from the note to a contact that the voice has yet to report.
    pub contact: Option<f64>,
    pub role: Role,
    /// How full the vessel is.
    pub fill: f32,
    click: Click,
    /// The voice's own copy, so that it can ring on after another body is loaded.
    nature: Option<Nature>,
    matter: [Matter; 2],
    /// What a pascal's worth of the body's ring, of the striker's and of the click is heard as, and
    /// where the click is strongest.
    gains: [f32; 3],
    click_hz: f32,
    /// Loss on the body from whatever holds it or bears on it.
    grip: Loss,
}

impl Parties {
    pub fn new(rate: f32, level: Level) -> Self {
        Self {
            body: Bank::new(MOST_PARTIALS, rate, level),
            striker: Bank::new(Props::ROWS + DENSE_BANDS, rate, level),
            shards: Bank::new(SHARD_PARTIALS, rate, level),
            echoes: Echoes::new(Bank::new(Echoes::CAPACITY, rate, level)),
            grains: Grains::new(Dice::keyed(0)),
            driven: Bank::new(DRIVEN_PARTIALS, rate, level),
            grain_push: 0.0,
            modelled: 1.0,
            pushes: NO_PUSHES,
            contact: None,
            role: Role::Ball,
            fill: 0.0,
            click: Click::default(),
            nature: None,
            matter: [Matter::default(); 2],
            gains: [0.0; 3],
            click_hz: 0.0,
            grip: Loss::default(),
        }
    }

    /// Takes up a silent body and striker for a new note.
    pub(super) fn cast(&mut self, scene: &Scene, role: Role) {
        (self.role, self.fill, self.grip, self.click) =
            (role, 0.0, Loss::default(), Click::default());
        self.contact = None;
        self.shards.clear(scene.chance.dice(Purpose::Piece, usize::MAX));
        self.echoes.bank.clear(scene.chance.dice(Purpose::Body, 0));
        self.recast(scene);
    }

    /// Takes up the scene's body in the middle of a note.
    pub fn recast(&mut self, scene: &Scene) {
        self.striker.clear(scene.chance.dice(Purpose::Striker, 0));
        self.striker.extend(self.role.body(scene.props).partials.iter().copied());
        (self.click, self.grains, self.modelled) =
            (Click::default(), Grains::of(scene), mix(scene)[0]);
        self.driven.clear(scene.chance.dice(Purpose::Body, 1));
        self.take_body(scene);
    }

    /// Takes up the scene's body, which is `old` with its table edited, and goes on ringing.
    pub fn morph(&mut self, scene: &Scene, old: &Body) {
        let (sounding, driven) = (self.body.sounding(), self.driven.sounding());
        self.driven.clear(scene.chance.dice(Purpose::Body, 1));
        self.take_body(scene);
        let scale = 10f32.powf((scene.body.reference_db - old.reference_db) / 20.0);
        self.body.take_over(&sounding, scale, &mut self.echoes);
        self.driven.take_over(&driven, scale, &mut self.echoes);
    }

    fn take_body(&mut self, scene: &Scene) {
        let asymmetry = scene[Control::Asymmetry];
        self.body.clear(scene.chance.dice(Purpose::Body, 0));
        let partials = scene.body.partials.iter().map(|partial| partial.uneven(asymmetry));
        self.body.extend(partials.clone());
        self.driven.extend(partials.filter(|_| scene.body.pool.is_some()));
        self.nature = Some(scene.body.nature);
        self.retune(scene);
        self.touch(scene, scene[Control::Position], 0.5);
    }

    pub(super) fn begin_frame(&mut self, scene: &Scene) {
        self.pushes = NO_PUSHES;
        if scene.changed {
            self.retune(scene);
        }
    }

    pub(super) fn end_frame(&mut self, scene: &Scene, out: &mut Frame) {
        if self.click.is_sounding() || self.pushes.click != NO_PUSHES.click {
            let sound = self.click.sound(&self.pushes.click);
            (0..FRAME).for_each(|sample| out.add(sample, sound[sample], 0.0));
        }
        self.echoes.bank.ring_free(out);
        if self.has_pool() {
            self.mix_in_grains(scene, out);
        }
        for bank in [
            &mut self.body,
            &mut self.striker,
            &mut self.shards,
            &mut self.echoes.bank,
            &mut self.driven,
        ] {
            bank.settle();
        }
    }

    fn has_pool(&self) -> bool {
        self.driven.room() < DRIVEN_PARTIALS
    }

    fn mix_in_grains(&mut self, scene: &Scene, out: &mut Frame) {
        let [modelled, direct, driving] = mix(scene);
        let from = std::mem::replace(&mut self.modelled, modelled);
        for channel in [&mut out.left, &mut out.right] {
            for (index, sample) in channel.iter_mut().enumerate() {
                *sample *= from + (modelled - from) * (index + 1) as f32 / FRAME as f32;
            }
        }
        let sound = self.grains.sound(scene, direct, out);
        self.driven.ring(0..FRAME, &sound.map(|sample| sample * driving * self.grain_push), out);
    }

    pub(super) fn retune(&mut self, scene: &Scene) {
        /// Pieces lie against each other and the floor.
        const LYING: Loss = Loss { factor: 0.0007, mounting: 18.0 };
        let Some(nature) = self.nature else { return };
        let body = nature.matter(scene[Control::Material], scene[Control::Size]);
        let striker = striker::matter(scene, self.role, self.fill);
        self.matter = [body, striker];
        let hand = Loss::of_hand(scene[Control::Damping]);
        self.body.tune(Tuning {
            transpose: body.transpose,
            loss: body.loss,
            damping: hand.plus(self.grip),
        });
        if self.has_pool() {
            /// About how many Hz a grain's energy is spread over.
            const BANDWIDTH: f32 = 4000.0;
            self.driven.tune(Tuning {
                transpose: body.transpose,
                loss: body.loss,
                damping: hand.plus(self.grip),
            });
            self.driven.touch(scene.body.stations.at(scene[Control::Position]));
            self.driven.weigh(body.mass, 1.0);
            // The ring has a few times the grain's energy, since it is spread over so much longer.
            let energy = self.tuned(scene)[0].heard(|_| (1.0, 2e-4)).energy;
            self.grain_push = 2.0 * scene.period * (2.0 * BANDWIDTH / energy).sqrt();
        }
        self.shards.tune(Tuning {
            transpose: body.transpose,
            loss: body.loss,
            damping: hand.plus(LYING),
        });
        self.striker.tune(Tuning {
            transpose: striker.transpose,
            loss: striker.loss,
            damping: Loss::default(),
        });
    }

    /// Notes a contact `delay` seconds into the frame, and sounds any grains at it.
    pub(super) fn contact(&mut self, scene: &Scene, delay: f32, strength: f32, pitch: f32) {
        self.contact.get_or_insert(scene.time + f64::from(delay));
        self.grains.contact(scene, delay, strength, pitch);
    }

    /// Damps the body for as long as something holds it or bears on it.
    pub(super) fn hold(&mut self, scene: &Scene, grip: Loss) {
        if grip != self.grip {
            self.grip = grip;
            self.retune(scene);
        }
    }

    /// Damps the body as a bench and a moving contact do. They take more from any body than it loses
    /// by itself, but a lively one stays the livelier. `firmness` is about 1.
    pub(super) fn bear_on(&mut self, scene: &Scene, firmness: f32) {
        const BENCH: Loss = Loss { factor: 0.007, mounting: 16.0 };
        let own = Loss { factor: 2.0 * self.matter[0].loss.factor.min(0.02), mounting: 0.0 };
        self.hold(scene, BENCH.plus(own).times(firmness));
    }

    pub(super) fn is_held(&self) -> bool {
        self.grip != Loss::default()
    }

    /// Leaves the body to ring as its table says.
    pub(super) fn let_go(&mut self, scene: &Scene) {
        self.hold(scene, Loss::default());
    }

    /// Moves the point of contact on the body, and on the striker.
    pub(super) fn touch(&mut self, scene: &Scene, on_body: f32, on_striker: f32) {
        self.body.touch(scene.body.stations.at(on_body));
        self.touch_striker(scene, on_striker);
    }

    pub(super) fn touch_striker(&mut self, scene: &Scene, place: f32) {
        let place =
            if self.role == Role::Air { 0.5 } else { 0.12 + 0.3 * (place.abs() % 2.0 - 1.0).abs() };
        self.striker.touch(self.role.body(scene.props).stations.at(place));
    }

    /// Plays `span` with the two apart.
    pub(super) fn ring(&mut self, span: Range<usize>, out: &mut Frame) {
        self.body.ring(span.clone(), &self.pushes.body, out);
        self.striker.ring(span.clone(), &self.pushes.striker, out);
        self.shards.ring(span, &NO_PUSHES.body, out);
    }

    /// Plays `span` with the two joined, until the interactor is over.
    pub(super) fn join(
        &mut self,
        interactor: &mut impl Interactor,
        steps: usize,
        span: Range<usize>,
        out: &mut Frame,
    ) {
        let Pushes { body, striker, click } = &mut self.pushes;
        let banks = [&mut self.body, &mut self.striker];
        let parted =
            resonator::couple(banks, interactor, steps, span.clone(), [body, striker], click, out);
        self.shards.ring(span.start..parted, &NO_PUSHES.body, out);
        self.ring(parted..span.end, out);
    }

    /// Plays a frame with something riding on the body, in `steps` steps a sample.
    pub(super) fn carry(
        &mut self,
        scene: &Scene,
        rider: &mut impl Interactor,
        steps: usize,
        out: &mut Frame,
    ) {
        /// Steps a second, at least, for the partials to be felt as they move.
        const FELT_RATE: f32 = 44_000.0;
        let felt = (FELT_RATE * scene.period).ceil() as usize;
        let mut rider = Finer { interactor: rider, steps: steps.div_ceil(felt) };
        self.join(&mut rider, felt, 0..FRAME, out);
    }

    pub(super) fn body_matter(&self) -> Matter {
        self.matter[0]
    }

    /// The mass that acts in a contact. A body that is hit by something far heavier gives way.
    pub(super) fn moving_mass(&self, scene: &Scene) -> f32 {
        /// A body's mounting lends it this many times its own mass.
        const MOUNTED: f32 = 30.0;
        1.0 / (1.0 / scene[Control::Mass] + 1.0 / (MOUNTED * self.matter[0].mass))
    }

    pub fn is_sounding(&self) -> bool {
        self.click.is_sounding()
            || self.has_grains()
            || [&self.body, &self.striker, &self.shards, &self.echoes.bank]
                .iter()
                .any(|bank| bank.is_ringing())
    }

    /// Whether anything still sounds that comes from the body's pool.
    pub fn has_grains(&self) -> bool {
        self.grains.is_sounding() || self.driven.is_ringing()
    }

    /// How many partials are being computed.
    pub fn computed(&self) -> usize {
        [&self.body, &self.striker, &self.shards, &self.driven]
            .into_iter()
            .map(Bank::computed)
            .sum()
    }
}

/// The gains of the model, of the grains as they are, and of the grains through the body.
fn mix(scene: &Scene) -> [f32; 3] {
    let grains = if scene.body.pool.is_some() { scene[Control::Grains] } else { 0.0 };
    let drive = scene[Control::Drive];
    [1.0 - grains, grains * (1.0 - drive), grains * drive].map(f32::sqrt)
}
