//! The things that sound in one voice: their tuning, where they are touched, and their ringing.

use super::{
    damper,
    forces::Forces,
    scene::Scene,
    striker::{Striker, StrikerBodies},
};
use crate::{
    body::{
        DENSE_BANDS, Loss, MOST_OF_THE_AIR, MOST_PARTIALS, Partial, Place, Properties, Scaling,
    },
    params::Control,
    random::Stream,
    resonator::{self, Bank, Block, Click, Echoes, Interactor, Swing, Tuning},
};
use arrayvec::ArrayVec;
use fearless_simd::Level;
use std::ops::Range;

/// The place on the striker when nothing chooses another.
pub const MIDDLE: f32 = 0.5;

/// The most partials among all the pieces of a break or spill.
const SHARD_PARTIALS: usize = 1024;

/// A smaller share of change than this is not heard, and so is not worth the retuning.
const LEAST_CHANGE: f32 = 2e-4;

pub struct Resonators {
    pub body: Bank,
    striker: Bank,
    /// The pieces of a break or spill.
    pub shards: Bank,
    /// Partials that an edit of the table took away, while they fade.
    pub(super) echoes: Echoes,
    click: Click,
    /// The loss that the event has laid on the body.
    applied: Loss,
    /// The voice's own copy, so that it can ring on after another body is loaded.
    scaling: Option<Scaling>,
    /// Likewise the partials of the air in it, with their places among the rest.
    air: ArrayVec<(usize, Partial), MOST_OF_THE_AIR>,
    /// What the striker stands for.
    pub kind: Striker,
    /// The place at which the striker is touched.
    on_striker: f32,
    /// How full the vessel is, from 0 to 1.
    fill: f32,
    /// What the body's partials are multiplied by: as the mode bends it, and as its own motion does.
    bends: [f32; 2],
    pub body_properties: Properties,
    pub(super) striker_properties: Properties,
    /// Counts the times that they were tuned.
    pub(super) tunings: u32,
}

/// Taking up a body.
impl Resonators {
    pub(super) fn new(rate: f32, level: Level) -> Self {
        Self {
            body: Bank::new(MOST_PARTIALS, rate, level),
            striker: Bank::new(StrikerBodies::PARTIALS + DENSE_BANDS, rate, level),
            shards: Bank::new(SHARD_PARTIALS, rate, level),
            echoes: Echoes::new(Bank::new(Echoes::CAPACITY, rate, level)),
            click: Click::default(),
            applied: Loss::default(),
            scaling: None,
            air: ArrayVec::new(),
            kind: Striker::Ball,
            on_striker: MIDDLE,
            fill: 0.0,
            bends: [1.0; 2],
            body_properties: Properties::default(),
            striker_properties: Properties::default(),
            tunings: 0,
        }
    }

    pub(super) fn claim_memory(&mut self) {
        [&mut self.body, &mut self.striker, &mut self.shards]
            .into_iter()
            .for_each(Bank::claim_memory);
    }

    /// Forgets the last note, and chooses the new one's striker.
    pub(super) fn clear(&mut self, scene: &Scene, striker: Striker) {
        (self.kind, self.fill, self.applied) = (striker, 0.0, Loss::default());
        self.bends = [1.0; 2];
        self.shards.clear(scene.random(Stream::Shards));
        self.echoes.bank.clear(scene.random(Stream::Body));
    }

    /// Takes up the scene's body and the striker, both silent.
    pub(super) fn load(&mut self, scene: &Scene) {
        let partials = &self.kind.body(scene).partials;
        self.striker.load(scene.random(Stream::Striker), partials, 0.0);
        self.click = Click::default();
        self.load_body(scene);
    }

    /// Takes up the scene's body, which goes on ringing as the last did, `scale` times as strongly.
    pub(super) fn morph(&mut self, scene: &Scene, scale: f32) {
        let sounding = self.body.sounding();
        self.load_body(scene);
        self.body.take_over(&sounding, scale, &mut self.echoes);
    }

    fn load_body(&mut self, scene: &Scene) {
        self.body.load(scene.random(Stream::Body), &scene.body.partials, scene[Control::Asymmetry]);
        self.scaling = Some(scene.body.scaling);
        self.air.clone_from(&scene.body.air);
        self.retune(scene);
        self.touch(scene, scene[Control::Position], MIDDLE);
    }
}

/// Tuning and damping.
impl Resonators {
    pub(super) fn retune(&mut self, scene: &Scene) {
        let Some(scaling) = self.scaling else { return };
        self.body_properties = scaling.properties(scene[Control::Material], scene[Control::Size]);
        self.striker_properties = self.kind.properties(scene, self.fill);
        for &(index, partial) in &self.air {
            self.body.amend(index, partial.within(self.body_properties));
        }
        let body = self.body_tuning(scene);
        self.tune_body(scene);
        self.shards.tune(Tuning { damping: damper::on_shards(scene), ..body });
        let Properties { transpose, loss, .. } = self.striker_properties;
        let damping = damper::on_striker(scene);
        self.striker_properties.loss = loss.plus(damping);
        let was_silent = !self.striker.can_sound();
        self.striker.tune(Tuning { transpose, loss, damping });
        if was_silent && self.striker.can_sound() {
            self.touch_striker(scene);
        }
        self.tunings = self.tunings.wrapping_add(1);
    }

    fn tune_body(&mut self, scene: &Scene) {
        let tuning = self.body_tuning(scene);
        self.body
            .tune(Tuning { transpose: tuning.transpose * self.bends[0] * self.bends[1], ..tuning });
    }

    /// Multiplies the body's partials by `factor`, as a load or a crease does, until another is set.
    pub fn bend(&mut self, scene: &Scene, factor: f32) {
        self.set_bend(scene, 0, factor);
    }

    /// As [`bend`](Self::bend), and beside it, for the body's own motion.
    pub(super) fn stretch(&mut self, scene: &Scene, factor: f32) {
        self.set_bend(scene, 1, factor);
    }

    fn set_bend(&mut self, scene: &Scene, which: usize, factor: f32) {
        if (factor - self.bends[which]).abs() > LEAST_CHANGE {
            self.bends[which] = factor;
            self.tune_body(scene);
        }
    }

    pub(super) fn body_tuning(&self, scene: &Scene) -> Tuning {
        let Properties { transpose, loss, .. } = self.body_properties;
        Tuning { transpose, loss, damping: damper::on_body(scene).plus(self.applied) }
    }

    /// Damps the body by `loss` until another is set.
    pub fn damp(&mut self, scene: &Scene, loss: Loss) {
        if std::mem::replace(&mut self.applied, loss) != loss {
            self.retune(scene);
        }
    }

    /// Damps the body as a bench and a moving contact do. `firmness` is about 1.
    pub fn damp_by_contact(&mut self, scene: &Scene, firmness: f32) {
        self.damp_in_use(scene, damper::of_contact(self.body_properties.loss).times(firmness));
    }

    /// Damps the body by a `loss` that comes with the event, as far as its table does not hold that.
    pub fn damp_in_use(&mut self, scene: &Scene, loss: Loss) {
        self.damp(scene, loss.times(damper::share_in_use(scene)));
    }

    /// Leaves the body to ring as its table says.
    pub fn undamp(&mut self, scene: &Scene) {
        self.damp(scene, Loss::default());
    }

    pub fn is_damped(&self) -> bool {
        self.applied != Loss::default()
    }

    /// Fills a vessel to a share of its depth, which shortens the air column.
    pub fn fill_to(&mut self, scene: &Scene, fill: f32) {
        if (fill - self.fill).abs() > LEAST_CHANGE {
            self.fill = fill;
            self.retune(scene);
        }
    }

    /// Sets the gains at which forces on the body and on the striker will be heard from now on.
    pub(super) fn set_gains(&mut self, [body, striker]: [f32; 2]) {
        self.body.weigh(self.body_properties.mass, body);
        self.striker.weigh(self.striker_properties.mass, striker);
    }

    /// Sets where the click is strongest, and the gain at which it is heard there.
    pub(super) fn tune_click(&mut self, scene: &Scene, hz: f32, gain: f32) {
        self.click.tune(hz, gain, scene.period);
    }
}

/// Touching and ringing. Every sample of a block is to be played once, in order.
impl Resonators {
    /// Moves the point of contact to a Position on the body, and to a place on the striker.
    pub fn touch(&mut self, scene: &Scene, on_body: f32, on_striker: f32) {
        self.touch_at(scene, scene.body.stations.at(on_body), on_striker);
    }

    /// As [`touch`](Self::touch), for a place on the body that need not lie on Position's path.
    pub fn touch_at(&mut self, scene: &Scene, on_body: Place, on_striker: f32) {
        self.body.touch(on_body);
        self.on_striker = on_striker;
        // A small hard ball has no partial within hearing. It is touched if it is ever tuned down.
        if self.striker.can_sound() {
            self.touch_striker(scene);
        }
    }

    fn touch_striker(&mut self, scene: &Scene) {
        let stations = &self.kind.body(scene).stations;
        self.striker.touch(stations.at(self.kind.position(self.on_striker)));
    }

    /// Plays `span` with body and striker apart.
    pub fn ring(&mut self, span: Range<usize>, forces: &Forces, out: &mut Block) {
        self.ring_without_shards(span.clone(), forces, out);
        self.shards.ring(span, &Forces::NONE.body, out);
    }

    pub fn ring_without_shards(&mut self, span: Range<usize>, forces: &Forces, out: &mut Block) {
        self.body.ring(span.clone(), &forces.body, out);
        self.striker.ring(span, &forces.striker, out);
    }

    /// Plays `span` with body and striker joined, in `steps` steps a sample, until the interactor is
    /// over. Gives the sample at which it stopped.
    pub fn couple(
        &mut self,
        interactor: &mut impl Interactor,
        steps: usize,
        span: Range<usize>,
        forces: &mut Forces,
        out: &mut Block,
    ) -> usize {
        let Forces { body, striker, click } = forces;
        let banks = [&mut self.body, &mut self.striker];
        let parted =
            resonator::couple(banks, interactor, steps, span.clone(), [body, striker], click, out);
        self.shards.ring(span.start..parted, &Forces::NONE.body, out);
        parted
    }

    /// How the two surfaces give way between them, for a contact of `steps` steps a sample.
    pub fn swing(&mut self, steps: usize) -> Swing {
        let (body, striker) = (self.body.swing(steps), self.striker.swing(steps));
        Swing {
            displacement: body.displacement + striker.displacement,
            top_speed: body.top_speed + striker.top_speed,
        }
    }

    /// Adds the click and the echoes, and lets what has died away sleep.
    pub(super) fn end_block(&mut self, forces: &Forces, out: &mut Block) {
        self.click.ring(&forces.click, out);
        self.echoes.bank.ring_free(out);
        for bank in [&mut self.body, &mut self.striker, &mut self.shards, &mut self.echoes.bank] {
            bank.settle();
        }
    }

    /// The energy of the body, its pieces and the surface, with each partial weighed by how well it radiates.
    pub(super) fn power(&self, scene: &Scene) -> f32 {
        self.body.power()
            + self.shards.power()
            + scene.surface.map_or(0.0, |_| self.striker.power())
    }

    pub(super) fn is_sounding(&self) -> bool {
        let banks = [&self.body, &self.striker, &self.shards, &self.echoes.bank];
        self.click.is_sounding() || banks.into_iter().any(Bank::is_ringing)
    }

    /// How many partials are being computed.
    pub(super) fn computed(&self) -> usize {
        [&self.body, &self.striker, &self.shards].into_iter().map(Bank::computed).sum()
    }
}
