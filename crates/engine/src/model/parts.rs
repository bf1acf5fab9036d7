//! The physical model of one voice: its parts, and the order in which a block passes through them.

use super::{
    bench::Bench,
    cover::Cover,
    crowd::{Crowd, Tap},
    flex::Flex,
    forces::{Force, Forces},
    grains::GrainMixer,
    level::{Aim, Level, Pair, Pulse, RingTimes},
    rattle::Rattle,
    resonators::Resonators,
    scene::Scene,
    sub_steps::SubSteps,
};
use crate::{
    amplitude::from_decibels,
    body::{Body, Loss},
    params::Control,
    random::Random,
    resonator::{BLOCK, Block, Finer, Interactor, Ping, Pings},
};
use libm::{exp2f, expf};

pub struct Model {
    pub resonators: Resonators,
    pub forces: Forces,
    /// What has been heard so far in this block.
    pub sound: Block,
    pub level: Level,
    pub crowd: Crowd,
    pub cover: Cover,
    pings: Pings,
    grains: GrainMixer,
    bench: Bench,
    rattle: Rattle,
    flex: Flex,
    /// The mean square of the body's shaking over the last few milliseconds.
    power: f32,
    /// Seconds from the note to the first and the last of the contacts that have yet to be reported.
    contacts: Option<[f64; 2]>,
}

/// What a mode calls.
impl Model {
    /// Takes up a silent body and striker for a new note.
    pub fn start(&mut self, scene: &Scene) {
        (self.contacts, self.level) = (None, Level::default());
        (self.rattle, self.flex, self.power) =
            (Rattle::new(Some(scene)), Flex::new(Some(scene)), 0.0);
        self.crowd.clear(scene);
        self.cover.clear(scene);
        self.pings = Pings::default();
        self.bench.clear(scene);
        self.resonators.clear(scene, scene.striker());
        self.change_body(scene);
    }

    /// The body and the striker, as they are now tuned.
    pub fn pair<'a>(&self, scene: &Scene<'a>) -> Pair<'a> {
        Pair::of(scene, &self.resonators)
    }

    /// Sets the `level` at which forces will be heard from now on.
    pub fn set_level(&mut self, scene: &Scene, level: Level) {
        let (Force { body, striker, click }, gain) = (level.radiation, level.auto.gain);
        self.resonators.set_gains([gain * body, gain * striker]);
        self.resonators.tune_click(scene, level.click_hz, gain * click);
        self.bench.balance(scene, level.response.scaled(gain));
        self.level = level;
    }

    /// As [`set_level`](Self::set_level), with [`Level::for_pulses`].
    pub fn set_level_for_pulses(
        &mut self,
        scene: &Scene,
        pulse: Pulse,
        radius: f32,
        aim: Aim,
    ) -> RingTimes {
        let (level, times) = Level::for_pulses(scene, &self.pair(scene), pulse, radius, aim);
        self.set_level(scene, level);
        times
    }

    /// Plays a whole block with body and striker apart, under the forces that have been added.
    pub fn ring(&mut self) {
        self.resonators.ring(0..BLOCK, &self.forces, &mut self.sound);
    }

    /// Plays a whole block with something riding on the body.
    pub fn carry(&mut self, rider: &mut impl Interactor, sub_steps: SubSteps) {
        let rider = &mut Finer { interactor: rider, steps: sub_steps.finer };
        self.resonators.couple(rider, sub_steps.felt, 0..BLOCK, &mut self.forces, &mut self.sound);
    }

    /// Notes a contact `delay` seconds into the block, and sounds any grains at it. `strength` is 1
    /// for a full blow at 1 m/s, and `pitch` is 1 for the whole thing and more for a piece of it.
    pub fn mark_contact(&mut self, scene: &Scene, delay: f32, strength: f32, pitch: f32) {
        let time = scene.time + f64::from(delay);
        let [first, last] = self.contacts.unwrap_or([time; 2]);
        self.contacts = Some([first.min(time), last.max(time)]);
        self.grains.player.trigger(scene, delay, strength, pitch);
    }

    /// Sounds a small thing with this `loss`, which has the same partials whenever it is given the same `own` numbers.
    pub fn ping(&mut self, scene: &Scene, tap: Tap, loss: Loss, own: &mut Random) {
        const WIDEST_PAN: f32 = 0.45;
        let (each, pan) = (tap.amplitude / (tap.partials as f32).sqrt(), WIDEST_PAN * own.signed());
        for _ in 0..tap.partials {
            let (hz, amplitude) =
                (tap.hz * exp2f(tap.octaves * own.unit()), each.copysign(own.signed()));
            let from = (tap.delay / scene.period) as usize;
            self.pings.add(Ping { from, hz, decay: loss.decay(hz), amplitude, pan }, scene.period);
        }
    }

    /// Sounds any grains for a contact that is too small to be noted.
    pub fn sound_grains(&mut self, scene: &Scene, delay: f32, strength: f32) {
        self.grains.player.trigger(scene, delay, strength, 1.0);
    }

    pub fn begin_block(&mut self, scene: &Scene) {
        self.forces = Forces::NONE;
        if scene.changed {
            self.resonators.retune(scene);
            self.cover.retune(scene);
            self.crowd.retune(scene, self.resonators.body_properties.loss);
        }
        self.crowd.begin_block();
    }

    /// Overwrites `out` with all that was heard.
    pub fn end_block(&mut self, scene: &Scene, out: &mut Block) {
        *out = std::mem::replace(&mut self.sound, Block::SILENT);
        self.resonators.end_block(&self.forces, out);
        if scene[Control::Rattle] > 0.0 || scene[Control::Flex] > 0.0 || self.rattle.is_moving() {
            self.shake(scene);
        }
        self.bench.play(scene, &self.forces.click, out);
        self.crowd.end_block(out);
        let auto = self.level.auto;
        self.cover.play(scene, auto.usual(), &mut self.pings, out);
        self.pings.ring(out);
        self.grains.mix(scene, &self.resonators, auto.gain * auto.pascals_for(1.0), out);
    }

    /// Lets the body's energy move the loose parts and strain the wall.
    fn shake(&mut self, scene: &Scene) {
        const MEMORY_SECONDS: f32 = 0.006;
        let unit = self.level.auto.of_shaking();
        let power = self.resonators.power(scene) / (unit * unit);
        self.power += (power - self.power) * (1.0 - expf(-scene.span() / MEMORY_SECONDS));
        let shaking = self.power.sqrt();
        self.rattle.play(scene, &mut self.resonators.body, &mut self.crowd, shaking, unit);
        self.flex.act(scene, &mut self.resonators, shaking);
    }
}

/// What the engine calls.
impl Model {
    pub fn new(rate: f32, simd: fearless_simd::Level) -> Self {
        Self {
            resonators: Resonators::new(rate, simd),
            forces: Forces::NONE,
            sound: Block::SILENT,
            level: Level::default(),
            crowd: Crowd::new(rate, simd),
            cover: Cover::new(|_| Random::keyed(0)),
            pings: Pings::default(),
            grains: GrainMixer::new(rate, simd),
            bench: Bench::new(rate, simd),
            rattle: Rattle::new(None),
            flex: Flex::new(None),
            power: 0.0,
            contacts: None,
        }
    }

    /// Has the system give it the most of its memory now, and not on the audio thread.
    pub fn claim_memory(&mut self) {
        self.resonators.claim_memory();
        self.crowd.claim_memory();
    }

    /// Takes up the scene's body and surface, silent, in the middle of a note.
    pub fn change_body(&mut self, scene: &Scene) {
        self.resonators.kind = scene.striker();
        self.resonators.load(scene);
        self.grains.load(scene, &self.resonators);
    }

    /// Takes up the scene's body, which is `old` with its table edited, and goes on ringing.
    pub fn edit_body(&mut self, scene: &Scene, old: &Body) {
        let scale = from_decibels(scene.body.reference_db - old.reference_db);
        self.resonators.morph(scene, scale);
        self.grains.morph(scene, scale, &mut self.resonators);
    }

    /// Seconds from the note to the first contact and the last since this was last asked.
    pub fn take_contacts(&mut self) -> Option<[f64; 2]> {
        self.contacts.take()
    }

    pub fn is_sounding(&self) -> bool {
        self.resonators.is_sounding()
            || self.grains.is_sounding()
            || self.crowd.is_sounding()
            || self.cover.is_sounding()
            || self.pings.is_sounding()
            || self.rattle.is_moving()
            || self.bench.bank().is_ringing()
    }

    /// How many partials are being computed.
    pub fn computed(&self) -> usize {
        self.resonators.computed()
            + self.grains.computed()
            + self.crowd.computed()
            + self.bench.bank().computed()
    }
}
