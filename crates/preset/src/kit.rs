//! A preset that holds several sounds on keys.

use super::{Keying, Kind, Part, Preset};
use engine::{
    error::{Result, fail},
    params::Control,
};

pub const MOST_PARTS: usize = 64;

const MOST_BYTES_A_POINT: usize = 48;

impl Preset {
    /// Itself, and then its kit's sounds.
    pub fn sounds(&self) -> impl Iterator<Item = &Self> + Clone {
        [self].into_iter().chain(self.kit.iter().map(|part| &part.sound))
    }

    /// One of its kit's sounds, or else itself.
    pub fn part(&self, part: Option<usize>) -> &Self {
        part.and_then(|part| self.kit.get(part)).map_or(self, |part| &part.sound)
    }

    pub fn part_mut(&mut self, part: Option<usize>) -> &mut Self {
        match part.filter(|&part| part < self.kit.len()) {
            Some(part) => &mut self.kit[part].sound,
            None => self,
        }
    }

    /// Takes the very bodies that `other` has built of the same designs, so that they ring on.
    /// A sound of another name does not, since what rings would jump to its Gain and Size.
    pub fn share_bodies(&mut self, other: &Self) {
        for part in [None].into_iter().chain((0..self.kit.len()).map(Some)) {
            let own = self.part_mut(part);
            let mut others = [other.part(part)].into_iter().chain(other.sounds());
            if let Some(twin) = others.find(|twin| {
                twin.body.get().is_some() && twin.design == own.design && twin.name == own.name
            }) {
                own.body = twin.body.clone();
            }
            let mut others = [other.part(part)].into_iter().chain(other.sounds());
            let is_laid = |twin: &&Self| twin.surface().is_some_and(|own| own.laid.get().is_some());
            if let Some(twin) = others.find(|twin| is_laid(twin) && twin.has_surface_of(own)) {
                own.surface = twin.surface.clone();
            }
        }
    }

    /// Takes on all that mutation can change in a `neighbour`.
    pub fn become_like(&mut self, neighbour: Self) {
        (self.values, self.gesture) = (neighbour.values, neighbour.gesture.clone());
        *self.design_mut() = neighbour.design().clone();
        self.share_bodies(&neighbour);
    }

    /// Adds a copy of a sound to the kit, on the key above the rest. A lone sound becomes the first
    /// of a kit.
    pub fn add_part(&mut self, copy_of: Option<usize>) {
        let sound = self.part(copy_of.or(self.kit.len().checked_sub(1))).alone();
        if self.kit.is_empty() {
            self.become_a_kit(Keying::on(60));
        }
        // Sounds that lie on every key make way.
        for keying in self
            .kit
            .iter_mut()
            .map(|part| &mut part.keying)
            .filter(|own| own.has_keys_of(Keying::EVERYWHERE))
        {
            (keying.lowest, keying.highest) = (60, 60);
        }
        let highest = self.kit.iter().map(|part| part.keying.highest).max().unwrap_or(0);
        self.kit.push(Part { sound, keying: Keying::on((highest + 1).min(127)) });
    }

    pub(super) fn become_a_kit(&mut self, keying: Keying) {
        let (name, learned) = ("New kit".into(), self.learned.clone());
        let mut kit = Self { kind: Kind::Kit, name, learned, ..Self::plain() };
        for &control in Control::EVERY.iter().filter(|control| control.is_shared()) {
            kit.values[control] = self.values[control];
        }
        kit.kit.push(Part { sound: self.alone(), keying });
        *self = kit;
    }

    /// Takes a sound out of the kit. The last one becomes a lone sound again.
    pub fn remove_part(&mut self, part: usize) {
        let Part { mut sound, keying: gone } = self.kit.remove(part);
        for Part { keying, .. } in &mut self.kit {
            keying.after = match keying.after {
                Some(earlier) if earlier == part => gone.after,
                earlier => earlier.map(|earlier| earlier - usize::from(earlier > part)),
            };
        }
        if self.kit.is_empty() {
            sound.values = sound.values.in_kit(&self.values);
            self.load(sound);
        }
    }

    /// As a sound with no kit and no controllers.
    pub fn alone(&self) -> Self {
        Self {
            kind: Kind::Sound,
            kit: Vec::new(),
            stretches: false,
            learned: Vec::new(),
            path: None,
            take: 0,
            ..self.clone()
        }
    }

    /// Refuses a preset that could be saved but not opened again.
    pub fn check_limits(&self) -> Result<()> {
        if self.kit.len() > MOST_PARTS {
            fail!(Limit: "a kit is limited to {MOST_PARTS} sounds; remove one first");
        }
        self.sounds().try_for_each(|sound| sound.gesture.check_limit())?;
        let bytes = |sound: &Self| {
            sound.design.most_bytes() + MOST_BYTES_A_POINT * sound.gesture.count_points()
        };
        if self.bodied().map(bytes).sum::<usize>() > files::MOST_BYTES {
            fail!(
                Limit: "the kit would be past the limit of 64 MB; remove a pool of grains or a large table"
            );
        }
        Ok(())
    }
}
