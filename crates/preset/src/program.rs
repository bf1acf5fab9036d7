//! All of a preset as the instrument takes it.

use super::{Keying, Kind, Part, Preset, Stretch};
use engine::{
    params::{Control, Mode},
    sound::Sound,
};
use std::sync::Arc;

pub struct Program {
    sound: Arc<Sound>,
    /// Of the only sound, unless that is a mere material.
    mode: Option<Mode>,
    pub kit: Vec<Member>,
    stretches: bool,
    pub learned: Vec<(Control, u8)>,
    pub take: u32,
}

pub struct Member {
    pub sound: Arc<Sound>,
    pub keying: Keying,
}

impl Program {
    /// One of a kit's sounds, or the only sound.
    pub fn sound(&self, part: Option<usize>) -> &Arc<Sound> {
        part.and_then(|part| self.kit.get(part)).map_or(&self.sound, |member| &member.sound)
    }

    /// What the kit's `duration` does to the layers of a `key`.
    pub fn stretch(&self, key: u8, duration: f32) -> Stretch {
        let kit = self.kit.iter().map(|own| (own.keying, &own.sound.values, &*own.sound.gesture));
        Stretch::of(kit, key, duration, self.stretches)
    }

    /// Whether a `key` starts one of the kit's sounds. A muted one plays only to time another.
    pub fn starts(&self, part: usize, key: u8) -> bool {
        let keying = self.kit[part].keying;
        let follows =
            |later: usize| self.kit[later].keying.after == Some(part) && self.starts(later, key);
        keying.has(key) && (!keying.muted || (part + 1..self.kit.len()).any(follows))
    }

    /// The mode that a body came with.
    pub fn mode(&self, part: Option<usize>) -> Option<Mode> {
        let member = part.and_then(|part| self.kit.get(part));
        member.map(|member| member.sound.values.mode()).or(self.mode)
    }
}

impl Preset {
    /// What a voice plays of it.
    pub fn sound(&self) -> Sound {
        if self.kind == Kind::Surface {
            return Sound { surface: Some(self.laid()), ..Self::default().sound() };
        }
        let surface = self.surface().map(Self::laid);
        Sound { body: self.body(), surface, gesture: self.gesture.clone(), values: self.values }
    }

    pub fn program(&self) -> Arc<Program> {
        self.program_of(self.sound())
    }

    /// As it is when loaded in the place of `old`, which keeps all but its body under a material, and all but
    /// its surface under one of those.
    pub fn program_after(&self, old: &Program) -> Arc<Program> {
        if self.kind == Kind::Surface {
            let moved =
                |sound: &Sound| Sound { surface: Some(self.laid()), ..sound.clone() }.into();
            let member = |own: &Member| Member { sound: moved(&own.sound), ..*own };
            let (sound, kit) = (moved(&old.sound), old.kit.iter().map(member).collect());
            return Arc::new(Program { sound, kit, learned: old.learned.clone(), ..*old });
        }
        let Sound { surface, gesture, mut values, .. } = Sound::clone(&old.sound);
        self.lay_over(&mut values);
        self.program_of(match self.kind {
            Kind::Material => Sound { body: self.body(), surface, gesture, values },
            _ => Sound { values, ..self.sound() },
        })
    }

    fn program_of(&self, sound: Sound) -> Arc<Program> {
        self.build();
        let member = |part: &Part| Member { sound: part.sound.sound().into(), keying: part.keying };
        Arc::new(Program {
            sound: sound.into(),
            mode: (self.kind == Kind::Sound).then(|| self.values.mode()),
            kit: self.kit.iter().map(member).collect(),
            stretches: self.stretches,
            learned: self.learned.clone(),
            take: self.take,
        })
    }

    /// Whether the two differ in no more than what a host moves.
    pub fn has_program_of(&self, other: &Self) -> bool {
        let same = |(a, b): (&Part, &Part)| {
            (a.keying, a.sound.values, &a.sound.design, &a.sound.gesture)
                == (b.keying, b.sound.values, &b.sound.design, &b.sound.gesture)
                && a.sound.has_surface_of(&b.sound)
        };
        self.design == other.design
            && self.has_surface_of(other)
            && self.gesture == other.gesture
            && Control::UNHOSTED.iter().all(|&own| self.values[own] == other.values[own])
            && self.name == other.name
            && self.learned == other.learned
            && self.stretches == other.stretches
            && self.take == other.take
            && self.kit.len() == other.kit.len()
            && self.kit.iter().zip(&other.kit).all(same)
    }
}
