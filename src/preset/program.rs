//! All of a preset as the engine takes it.

use super::{Keying, Kind, Part, Preset};
use crate::{
    body::Body,
    controls::{Control, Gesture, Mode, Values},
};
use std::sync::Arc;

/// What the engine needs of a preset besides its controls.
pub struct Program {
    body: Arc<Body>,
    gesture: Arc<Gesture>,
    /// Of the only sound, unless that is a mere material.
    mode: Option<Mode>,
    pub kit: Vec<Member>,
    pub learned: Vec<(Control, u8)>,
    pub take: u32,
}

pub struct Member {
    body: Arc<Body>,
    gesture: Arc<Gesture>,
    pub values: Values,
    pub keying: Keying,
}

impl Program {
    /// The body of one of a kit's sounds, or of the only sound.
    pub fn body(&self, part: Option<usize>) -> &Arc<Body> {
        part.and_then(|part| self.kit.get(part)).map_or(&self.body, |member| &member.body)
    }

    /// The gesture of one of a kit's sounds, or of the only sound.
    pub fn gesture(&self, part: Option<usize>) -> &Arc<Gesture> {
        part.and_then(|part| self.kit.get(part)).map_or(&self.gesture, |member| &member.gesture)
    }

    /// The mode that a body came with.
    pub fn mode(&self, part: Option<usize>) -> Option<Mode> {
        part.and_then(|part| self.kit.get(part)).map(|member| member.values.mode()).or(self.mode)
    }
}

impl Preset {
    pub(crate) fn program(&self) -> Arc<Program> {
        self.program_with(&self.gesture)
    }

    /// As it is when loaded in the place of `old`, whose gesture a material keeps.
    pub(crate) fn program_after(&self, old: &Program) -> Arc<Program> {
        self.program_with(if self.kind == Kind::Material { &old.gesture } else { &self.gesture })
    }

    fn program_with(&self, gesture: &Arc<Gesture>) -> Arc<Program> {
        let member = |Part { sound, keying }: &Part| Member {
            body: sound.body(),
            gesture: sound.gesture.clone(),
            values: sound.values,
            keying: *keying,
        };
        Arc::new(Program {
            body: self.body(),
            gesture: gesture.clone(),
            mode: (self.kind == Kind::Sound).then(|| self.values.mode()),
            kit: self.kit.iter().map(member).collect(),
            learned: self.learned.clone(),
            take: self.take,
        })
    }

    pub(crate) fn has_program_of(&self, other: &Self) -> bool {
        let same = |(a, b): (&Part, &Part)| {
            (a.keying, a.sound.values, &a.sound.design, &a.sound.gesture)
                == (b.keying, b.sound.values, &b.sound.design, &b.sound.gesture)
        };
        self.design == other.design
            && self.gesture == other.gesture
            && self.name == other.name
            && self.learned == other.learned
            && self.take == other.take
            && self.kit.len() == other.kit.len()
            && self.kit.iter().zip(&other.kit).all(same)
    }
}
