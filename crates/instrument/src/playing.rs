//! How one note is being played, and so what its controls should be.

use super::{
    expression::{Controllers, Expression, Sparse},
    world::World,
};
use engine::params::{Mode, Values};
use preset::Stretch;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Note {
    pub channel: u8,
    pub key: u8,
    /// The host's name for this note, if it gave one.
    pub id: Option<i32>,
}

#[derive(Clone, Default)]
pub struct Playing {
    pub note: Note,
    /// Counts the notes in the order that they began. The layers of a kit's note share it.
    pub order: u64,
    /// Which of a kit's sounds it plays.
    pub part: Option<usize>,
    pub stretch: Stretch,
    /// Whether it is heard even if that sound is muted.
    pub is_tried: bool,
    pub velocity: f32,
    /// Keys above the one that plays the sound as set.
    pub interval: f32,
    /// Semitones by which the host tuned the note as it began.
    pub tuning: f32,
    pub key_down: bool,
    /// By its key or by the pedal.
    pub held: bool,
    pub expression: Expression,
    pub controllers: Controllers,
    /// How far the host moves each knob for this note.
    pub modulation: Sparse,
    /// Its channel as it left it. In MPE, what comes after a note's end is for the next note.
    pub parted: Option<(Controllers, Sparse)>,
}

impl Playing {
    pub fn is_muted(&self, world: &World) -> bool {
        let member = self.part.and_then(|part| world.program.kit.get(part));
        !self.is_tried && member.is_some_and(|member| member.keying.muted)
    }

    /// The controls that it is to glide to. `mode` is the one that it has, once it sounds.
    pub fn wanted(&self, world: &World, mode: Option<Mode>) -> Values {
        let mut channels =
            world.channels.over(self.note.channel).map(|own| (&own.controllers, &own.learned));
        let own = channels.next();
        let own = self.parted.as_ref().map(|(controllers, learned)| (controllers, learned)).or(own);
        let mut values = world.values;
        for (control, value) in own.into_iter().flat_map(|(_, learned)| learned.iter()) {
            values[control] = value;
        }
        // A note's own modulation already includes that of all notes.
        values = self.modulation.or(&world.modulation).moved(values);
        if let Some(member) = self.part.and_then(|part| world.program.kit.get(part)) {
            values = self.stretch.values(&member.sound.values, &member.sound.gesture, &values);
        }
        let mode = mode.or(self.expression.mode);
        values = values.in_mode(mode.unwrap_or(values.mode()));
        Expression { mode, ..self.expression }.apply(&mut values);
        Controllers { semitones: self.controllers.semitones + self.tuning, ..self.controllers }
            .apply(&mut values);
        own.into_iter().chain(channels).for_each(|(controllers, _)| controllers.apply(&mut values));
        values
    }
}
