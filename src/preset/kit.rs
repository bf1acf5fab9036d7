//! Several sounds on keys, and all of a preset as the engine takes it.

use super::{Kind, Preset};
use crate::{
    body::Body,
    controls::{Control, Mode, Values},
    error::{Result, fail},
};
use std::sync::Arc;

pub const MOST_PARTS: usize = 64;

/// Seconds.
pub const LONGEST_DELAY: f32 = 30.0;

/// Whether a control can learn this MIDI controller. The rest set channels up or end notes.
pub fn is_learnable(controller: u8) -> bool {
    !matches!(controller, 0 | 6 | 32 | 38 | 96..=101 | 120..)
}

/// When a kit's sound plays.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Keying {
    pub lowest: u8,
    pub highest: u8,
    /// Seconds after the note.
    pub delay: f32,
}

impl Keying {
    pub fn on(key: u8) -> Self {
        Self { lowest: key, highest: key, delay: 0.0 }
    }

    pub fn has(self, key: u8) -> bool {
        (self.lowest..=self.highest).contains(&key)
    }

    /// The key that plays the sound as set.
    pub fn root(self) -> u8 {
        if self.has(60) { 60 } else { self.lowest }
    }
}

#[derive(Debug, Clone)]
pub struct Part {
    pub sound: Preset,
    pub keying: Keying,
}

/// What the engine needs of a preset besides its controls.
pub struct Cast {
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

impl Cast {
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
    pub(crate) fn cast(&self) -> Arc<Cast> {
        let member = |Part { sound, keying }: &Part| Member {
            body: sound.body(),
            values: sound.values,
            keying: *keying,
        };
        Arc::new(Cast {
            body: self.body(),
            mode: (self.kind == Kind::Sound).then(|| self.values.mode()),
            kit: self.kit.iter().map(member).collect(),
            learned: self.learned.clone(),
            take: self.take,
        })
    }

    pub(crate) fn has_cast_of(&self, other: &Self) -> bool {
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

    /// Itself, and then its kit's sounds.
    pub(crate) fn sounds(&self) -> impl Iterator<Item = &Self> + Clone {
        [self].into_iter().chain(self.kit.iter().map(|part| &part.sound))
    }

    /// One of its kit's sounds, or else itself.
    pub(crate) fn part(&self, part: Option<usize>) -> &Self {
        part.and_then(|part| self.kit.get(part)).map_or(self, |part| &part.sound)
    }

    pub(crate) fn part_mut(&mut self, part: Option<usize>) -> &mut Self {
        match part.filter(|&part| part < self.kit.len()) {
            Some(part) => &mut self.kit[part].sound,
            None => self,
        }
    }

    /// Takes the very bodies that `other` has built of the same designs, so that they ring on.
    /// A sound of another name does not, since what rings would jump to its Gain and Size.
    pub(crate) fn share_bodies(&mut self, other: &Self) {
        for part in [None].into_iter().chain((0..self.kit.len()).map(Some)) {
            let own = self.part_mut(part);
            let mut others = [other.part(part)].into_iter().chain(other.sounds());
            if let Some(twin) = others.find(|twin| {
                twin.body.get().is_some() && twin.design == own.design && twin.name == own.name
            }) {
                own.body = twin.body.clone();
            }
        }
    }

    /// Adds a copy of a sound to the kit, on the key above the rest. A lone sound becomes the first
    /// of a kit.
    pub(crate) fn add_part(&mut self, copy_of: Option<usize>) {
        let sound = self.part(copy_of.or(self.kit.len().checked_sub(1))).alone();
        if self.kit.is_empty() {
            let mut kit = Self {
                kind: Kind::Kit,
                name: "New kit".into(),
                learned: self.learned.clone(),
                ..Self::default()
            };
            Control::ALL
                .iter()
                .filter(|control| control.is_shared())
                .for_each(|&c| kit.values[c] = self.values[c]);
            kit.kit.push(Part { sound: sound.clone(), keying: Keying::on(60) });
            *self = kit;
        }
        let highest = self.kit.iter().map(|part| part.keying.highest).max().unwrap_or(0);
        self.kit.push(Part { sound, keying: Keying::on((highest + 1).min(127)) });
    }

    /// Takes a sound out of the kit. The last one becomes a lone sound again.
    pub(crate) fn remove_part(&mut self, part: usize) {
        let mut sound = self.kit.remove(part).sound;
        if self.kit.is_empty() {
            sound.values = sound.values.in_kit(&self.values);
            self.load(sound);
        }
    }

    /// As a sound with no kit and no controllers.
    pub(crate) fn alone(&self) -> Self {
        Self {
            kind: Kind::Sound,
            kit: Vec::new(),
            learned: Vec::new(),
            path: None,
            take: 0,
            ..self.clone()
        }
    }

    /// Refuses a kit that could be saved but not opened again.
    pub(crate) fn check_limits(&self) -> Result<()> {
        if self.kit.len() > MOST_PARTS {
            fail!("a kit is limited to {MOST_PARTS} sounds; remove one first");
        }
        if self.sounds().map(|sound| sound.design.most_bytes()).sum::<usize>()
            > crate::files::MOST_BYTES
        {
            fail!(
                "the kit would be past the limit of 64 MB; remove a pool of grains or a large table"
            );
        }
        Ok(())
    }
}
