//! All of a preset as the engine takes it.

use super::{Keying, Kind, Part, Preset};
use engine::{
    body::Body,
    params::{Causes, Control, Gesture, Mode, Values},
};
use std::sync::Arc;

/// What the engine needs of a preset besides its controls.
pub struct Program {
    body: Arc<Body>,
    gesture: Arc<Gesture>,
    causes: Causes,
    /// Of the only sound, unless that is a mere material.
    mode: Option<Mode>,
    pub kit: Vec<Member>,
    pub learned: Vec<(Control, u8)>,
    pub take: u32,
}

pub struct Member {
    body: Arc<Body>,
    gesture: Arc<Gesture>,
    causes: Causes,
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

    /// The causes of one of a kit's sounds, or of the only sound.
    pub fn causes(&self, part: Option<usize>) -> &Causes {
        part.and_then(|part| self.kit.get(part)).map_or(&self.causes, |member| &member.causes)
    }

    /// The mode that a body came with.
    pub fn mode(&self, part: Option<usize>) -> Option<Mode> {
        part.and_then(|part| self.kit.get(part)).map(|member| member.values.mode()).or(self.mode)
    }
}

impl Preset {
    pub fn program(&self) -> Arc<Program> {
        self.program_with(&self.gesture, self.causes)
    }

    /// As it is when loaded in the place of `old`, whose gesture and causes a material keeps.
    pub fn program_after(&self, old: &Program) -> Arc<Program> {
        let gesture = if self.kind == Kind::Material { &old.gesture } else { &self.gesture };
        self.program_with(gesture, self.causes_after(old.causes))
    }

    fn program_with(&self, gesture: &Arc<Gesture>, causes: Causes) -> Arc<Program> {
        self.build();
        let member = |Part { sound, keying }: &Part| Member {
            body: sound.body(),
            gesture: sound.gesture.clone(),
            causes: sound.causes,
            values: sound.values,
            keying: *keying,
        };
        Arc::new(Program {
            body: self.body(),
            gesture: gesture.clone(),
            causes,
            mode: (self.kind == Kind::Sound).then(|| self.values.mode()),
            kit: self.kit.iter().map(member).collect(),
            learned: self.learned.clone(),
            take: self.take,
        })
    }

    pub fn has_program_of(&self, other: &Self) -> bool {
        let same = |(a, b): (&Part, &Part)| {
            (a.keying, a.sound.values, &a.sound.design, &a.sound.gesture, a.sound.causes)
                == (b.keying, b.sound.values, &b.sound.design, &b.sound.gesture, b.sound.causes)
        };
        self.design == other.design
            && self.gesture == other.gesture
            && self.causes == other.causes
            && self.name == other.name
            && self.learned == other.learned
            && self.take == other.take
            && self.kit.len() == other.kit.len()
            && self.kit.iter().zip(&other.kit).all(same)
    }
}
