//! The physical model of one voice: its parts, and the order in which a frame passes through them.

use super::{
    forces::Forces, grains::GrainMixer, level::Leveller, resonators::Resonators, scene::Scene,
    striker::Striker,
};
use crate::{
    amplitude::from_decibels,
    body::Body,
    resonator::{FRAME, Frame},
};
use fearless_simd::Level;

pub struct Model {
    pub resonators: Resonators,
    pub forces: Forces,
    pub leveller: Leveller,
    pub(super) grains: GrainMixer,
    /// Seconds from the note to a contact that has yet to be reported.
    contact: Option<f64>,
}

/// What a mode calls.
impl Model {
    /// Takes up a silent body and striker for a new note.
    pub fn start(&mut self, scene: &Scene, striker: Striker) {
        self.contact = None;
        self.resonators.clear(scene, striker);
        self.change_body(scene);
    }

    /// Plays a whole frame with body and striker apart, under the forces that have been added.
    pub fn ring(&mut self, out: &mut Frame) {
        self.resonators.ring(0..FRAME, &self.forces, out);
    }

    /// Notes a contact `delay` seconds into the frame, and sounds any grains at it. `strength` is 1
    /// for a full blow at 1 m/s, and `pitch` is 1 for the whole thing and more for a piece of it.
    pub fn mark_contact(&mut self, scene: &Scene, delay: f32, strength: f32, pitch: f32) {
        self.contact.get_or_insert(scene.time + f64::from(delay));
        self.grains.player.trigger(scene, delay, strength, pitch);
    }

    pub fn begin_frame(&mut self, scene: &Scene) {
        self.forces = Forces::NONE;
        if scene.changed {
            self.resonators.retune(scene);
        }
    }

    pub fn end_frame(&mut self, scene: &Scene, out: &mut Frame) {
        self.resonators.end_frame(&self.forces, out);
        self.grains.mix(scene, &self.resonators, out);
    }
}

/// What the engine calls.
impl Model {
    pub fn new(rate: f32, level: Level) -> Self {
        Self {
            resonators: Resonators::new(rate, level),
            forces: Forces::NONE,
            leveller: Leveller::default(),
            grains: GrainMixer::new(rate, level),
            contact: None,
        }
    }

    /// Takes up the scene's body, silent, in the middle of a note.
    pub fn change_body(&mut self, scene: &Scene) {
        self.resonators.load(scene);
        self.grains.load(scene, &self.resonators);
    }

    /// Takes up the scene's body, which is `old` with its table edited, and goes on ringing.
    pub fn edit_body(&mut self, scene: &Scene, old: &Body) {
        let scale = from_decibels(scene.body.reference_db - old.reference_db);
        self.resonators.morph(scene, scale);
        self.grains.morph(scene, scale, &mut self.resonators);
    }

    /// Seconds from the note to the first contact since this was last asked.
    pub fn take_contact(&mut self) -> Option<f64> {
        self.contact.take()
    }

    pub fn is_sounding(&self) -> bool {
        self.resonators.is_sounding() || self.grains.is_sounding()
    }

    /// How many partials are being computed.
    pub fn computed(&self) -> usize {
        self.resonators.computed() + self.grains.computed()
    }
}
