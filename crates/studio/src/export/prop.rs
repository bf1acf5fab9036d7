//! A prop's set for a game: all that can happen to one thing, on each of some surfaces.

use super::{Section, Take, metadata::title};
use engine::{
    error::{Result, fail},
    params::{Control, Mode, Values},
};
use preset::{Kind, Preset, library};
use std::{path::PathBuf, sync::Arc};

struct Action {
    name: &'static str,
    mode: Mode,
    /// In m/s, at velocity 127.
    speed: f32,
    velocity: u8,
}

const fn action(name: &'static str, mode: Mode, speed: f32, velocity: u8) -> Action {
    Action { name, mode, speed, velocity }
}

const ACTIONS: [Action; 7] = [
    action("hit-soft", Mode::Impact, 2.0, 32),
    action("hit-medium", Mode::Impact, 2.0, 72),
    action("hit-hard", Mode::Impact, 2.0, 127),
    action("scrape-loop", Mode::Scrape, 0.6, 127),
    action("roll-loop", Mode::Roll, 0.8, 127),
    action("drop", Mode::Bounce, 1.5, 127),
    action("break", Mode::Break, 2.0, 127),
];

/// These say how one event goes, and would mean something else in another.
const OF_THE_EVENT: [Control; 10] = {
    use Control::*;
    [Event, Duration, Count, Density, Load, Course, Travel, Tilt, RunUp, Seams]
};

#[derive(Debug, Clone)]
pub struct Prop {
    surfaces: Vec<Arc<Preset>>,
}

impl Prop {
    /// Takes surfaces by their names or their files.
    pub fn on<'a>(surfaces: impl Iterator<Item = &'a str>) -> Result<Self> {
        let mut found: Vec<Arc<Preset>> = Vec::new();
        for name in surfaces.map(str::trim).filter(|name| !name.is_empty()) {
            let surface = library::find_surface(name)?;
            let folder = |own: &Preset| library::file_stem(&own.name).to_lowercase();
            if found.iter().all(|own| folder(own) != folder(&surface)) {
                found.push(surface.built().into());
            }
        }
        if found.is_empty() {
            fail!("a game set needs a surface; name some, like wood,concrete");
        }
        Ok(Self { surfaces: found })
    }

    pub(super) fn check(sound: &Preset) -> Result<()> {
        if sound.kind == Kind::Kit {
            fail!("a game set is of one thing; choose a sound or a material, and not a kit");
        }
        Ok(())
    }

    /// How many things happen, on all its surfaces together.
    pub(super) fn count(&self) -> usize {
        self.surfaces.len() * ACTIONS.len()
    }

    /// Makes a `take` of the thing into the one at this `place` in the set.
    pub(super) fn act(&self, place: usize, Take { preset, recipe }: &mut Take) {
        let Action { mode, speed, velocity, .. } = ACTIONS[place % ACTIONS.len()];
        preset.name = title(preset);
        preset.stand_on(Some(self.surfaces[place / ACTIONS.len()].clone()));
        let is_its_own = preset.values.mode() == mode && preset.values.is_launched();
        OF_THE_EVENT
            .into_iter()
            .for_each(|control| preset.values[control] = Values::default()[control]);
        (preset.values[Control::Mode], preset.gesture) = (mode.into(), Arc::default());
        preset.values[Control::Even] = 1.0;
        if !is_its_own {
            preset.values[Control::Speed] = speed;
        }
        preset.category.clear();
        recipe.velocity = velocity;
        recipe.section = matches!(mode, Mode::Roll | Mode::Scrape).then_some(Section::Loop);
        recipe.length.take_if(|_| recipe.section.is_none());
        recipe.ends &= recipe.section.is_some();
    }

    /// The folders that a file goes in, and the words that follow the thing's name in its own.
    pub(super) fn place_of(&self, place: usize, thing: &Preset) -> (PathBuf, [String; 2]) {
        let surface = library::file_stem(&self.surfaces[place / ACTIONS.len()].name);
        let folder = PathBuf::from(library::file_stem(&title(thing))).join(&surface);
        (folder, [surface, ACTIONS[place % ACTIONS.len()].name.into()])
    }
}
