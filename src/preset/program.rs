//! All of a preset as the engine takes it.

use super::{Keying, Kind, Part, Preset};
use crate::{
    body::Body,
    controls::{Control, Mode, Values},
};
use std::sync::Arc;

/// What the engine needs of a preset besides its controls.
pub struct Program {
    body: Arc<Body>,
    /// Of the only sound, unless that is a mere material.
    mode: Option<Mode>,
    pub kit: Vec<Member>,
    pub learned: Vec<(Control, u8)>,
    pub take: u32,
}

pub struct Member {
    body: Arc<Body>,
    pub values: Values,
    pub keying: Keying,
}

impl Program {
    /// The body of one of a kit's sounds, or of the only sound.
    pub fn body(&self, part: Option<usize>) -> &Arc<Body> {
        part.and_then(|part| self.kit.get(part)).map_or(&self.body, |member| &member.body)
    }

    /// The mode that a body came with.
    pub fn mode(&self, part: Option<usize>) -> Option<Mode> {
        part.and_then(|part| self.kit.get(part)).map(|member| member.values.mode()).or(self.mode)
    }
}

impl Preset {
    pub(crate) fn program(&self) -> Arc<Program> {
        let member = |Part { sound, keying }: &Part| Member {
            body: sound.body(),
            values: sound.values,
            keying: *keying,
        };
        Arc::new(Program {
            body: self.body(),
            mode: (self.kind == Kind::Sound).then(|| self.values.mode()),
            kit: self.kit.iter().map(member).collect(),
            learned: self.learned.clone(),
            take: self.take,
        })
    }

    pub(crate) fn has_program_of(&self, other: &Self) -> bool {
        let same = |(a, b): (&Part, &Part)| {
            (a.keying, a.sound.values, &a.sound.design)
                == (b.keying, b.sound.values, &b.sound.design)
        };
        self.design == other.design
            && self.name == other.name
            && self.learned == other.learned
            && self.take == other.take
            && self.kit.len() == other.kit.len()
            && self.kit.iter().zip(&other.kit).all(same)
    }
}
