//! What a preset holds.

use super::{Design, Keying};
use engine::{
    body::{Body, Surface},
    error::{Result, fail},
    params::{Control, Gesture, Values},
};
use rayon::{ThreadBuilder, ThreadPoolBuilder, prelude::*};
use std::{
    path::PathBuf,
    sync::{Arc, OnceLock},
};

/// The format that this version writes, and the newest that it reads.
pub const FORMAT: i64 = 3;

pub const MOST_TAKES: u32 = 10_000;

/// The controls that belong to the body, and so to a material preset.
const BODY_CONTROLS: [Control; 7] = {
    use Control::*;
    [Material, Size, Position, Damping, Through, Presence, Baked]
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Kind {
    #[default]
    Sound,
    Material,
    Kit,
    Surface,
}

impl Kind {
    pub fn name(self) -> &'static str {
        ["sound", "material", "kit", "surface"][self as usize]
    }
}

/// A whole sound, a kit of sounds on keys, a material or a surface. The last two leave the action as it is when loaded.
#[derive(Debug, Clone, Default)]
pub struct Preset {
    pub kind: Kind,
    pub name: String,
    pub author: String,
    pub tags: Vec<String>,
    pub notes: String,
    /// Its id in the Universal Category System, or nothing.
    pub category: String,
    /// What a listener is meant to call it, such as `footsteps`, or nothing.
    pub family: String,
    /// Which take of the sound it is, from 0. Takes differ as notes do: as far as Variation lets them.
    pub take: u32,
    pub values: Values,
    /// A kit has none of its own, and a material's is not saved.
    pub gesture: Arc<Gesture>,
    /// Whether it holds the controls of the effect's input. One that does not leaves them as they are.
    pub has_input: bool,
    /// Whether it is a model that does not say what it is made of, and so takes the sound's Material.
    pub is_only_a_form: bool,
    /// Empty unless it is a kit. A kit's own body is not heard.
    pub kit: Vec<Part>,
    /// Whether a kit's Duration is that of a key's layers together. Otherwise it is added to each sound's own.
    pub stretches: bool,
    /// The MIDI controllers that controls follow.
    pub learned: Vec<(Control, u8)>,
    /// The file that it was read from.
    pub path: Option<PathBuf>,
    pub(super) design: Design,
    /// Listing the library needs no bodies, so each is built when first wanted.
    pub(super) body: OnceLock<Arc<Body>>,
    /// What a sound stands on. Only that has been `laid`.
    pub(super) surface: Option<Arc<Preset>>,
    pub(super) laid: OnceLock<Arc<Surface>>,
}

/// One of a kit's sounds.
#[derive(Debug, Clone)]
pub struct Part {
    pub sound: Preset,
    pub keying: Keying,
}

impl Preset {
    /// What a file that says nothing holds.
    pub fn plain() -> Self {
        Self { values: Values::plain(), ..Self::default() }
    }

    pub fn gesture_mut(&mut self) -> &mut Gesture {
        Arc::make_mut(&mut self.gesture)
    }

    /// Takes a gesture that the user has drawn. A new curve of Speed takes the place of Run up, which would
    /// hold back its attack.
    pub fn draw(&mut self, gesture: Gesture) {
        let speed = gesture.lane(Control::Speed);
        if speed.is_some() && speed != self.gesture.lane(Control::Speed) {
            self.end_run_up();
        }
        self.gesture = gesture.into();
    }

    /// For a sound, or all of a kit's, whose Speed is to follow a curve.
    pub fn end_run_up(&mut self) {
        self.values[Control::RunUp] = 0.0;
        self.kit.iter_mut().for_each(|part| part.sound.end_run_up());
    }

    pub fn built(self) -> Self {
        self.build();
        self
    }

    pub fn build(&self) {
        let unbuilt: Vec<_> = self.bodied().filter(|own| own.body.get().is_none()).collect();
        // The threads end with their work, since a host may unload the plugin's code.
        if unbuilt.len() > 1 {
            let build = || unbuilt.par_iter().for_each(|sound| drop(sound.body()));
            let _ =
                ThreadPoolBuilder::new().build_scoped(ThreadBuilder::run, |all| all.install(build));
        }
        unbuilt.iter().for_each(|sound| drop(sound.body()));
        self.bodied().filter(|own| own.kind == Kind::Surface).for_each(|own| drop(own.laid()));
    }

    /// Its sounds and their surfaces.
    pub fn bodied(&self) -> impl Iterator<Item = &Self> {
        self.sounds().chain(self.sounds().filter_map(Self::surface))
    }

    pub fn body(&self) -> Arc<Body> {
        self.body.get_or_init(|| Arc::new(self.design.build())).clone()
    }

    /// Whether it has no shape left to solve.
    pub fn is_solved(&self) -> bool {
        self.bodied().all(|own| own.body.get().is_some() || own.design.shape.is_none())
    }

    /// What a `control` means in it, in a few words. It is `None` for one that does nothing there.
    pub fn hint(&self, control: Control) -> Option<&'static str> {
        self.values.hint(self.surface.is_some(), control)
    }

    /// Its table as it is heard at note 60, in the columns that `import` reads.
    pub fn table_text(&self) -> String {
        engine::body::Line::text(&self.body().lines(&self.values), ',')
    }

    pub fn design(&self) -> &Design {
        &self.design
    }

    pub fn design_mut(&mut self) -> &mut Design {
        self.body.take();
        self.laid.take();
        &mut self.design
    }

    /// Whether it has a value for this `control`.
    pub fn holds(&self, control: Control) -> bool {
        match self.kind {
            Kind::Material => BODY_CONTROLS[usize::from(self.is_only_a_form)..].contains(&control),
            Kind::Surface => Control::OF_A_SURFACE.contains(&control),
            _ if Control::ONLY_OF_A_SURFACE.contains(&control) => false,
            _ if control.is_of_input() => self.has_input && control != Control::Bypass,
            _ => !Control::SHAPING.contains(&control),
        }
    }

    /// Sets those of `values` that it holds. A material's body is met just as the last one was at home.
    pub fn lay_over(&self, values: &mut Values) {
        if self.kind == Kind::Surface {
            return;
        }
        for &control in Control::EVERY.iter().filter(|&&control| self.holds(control)) {
            values[control] = self.values[control];
        }
        if self.kind == Kind::Material {
            values[Control::HomeSize] = self.values[Control::Size];
        }
    }

    /// Sets any parameter from typed text.
    pub fn set(&mut self, control: Control, text: &str) -> Result<()> {
        if self.kind == Kind::Kit && !control.is_hosted() {
            fail!("a kit has no {} of its own; set it in one of its sounds", control.id());
        }
        if self.kind != Kind::Surface && Control::ONLY_OF_A_SURFACE.contains(&control) {
            fail!("{0} belongs to a surface; set surface.{0}", control.id());
        }
        let value = control.parse(text)?;
        if Control::SHAPING.contains(&control) {
            return self.design_mut().set(control, value);
        }
        (self.values[control], self.has_input) = (value, self.has_input || control.is_of_input());
        Ok(())
    }

    /// Takes on all that `other` holds. A material or a surface goes to every sound of a kit. Learned controllers
    /// belong to the player, so any that it has are kept.
    pub fn load(&mut self, mut other: Self) {
        if other.kind == Kind::Surface {
            return self.stand_on(Some(other.into()));
        }
        if other.kind == Kind::Material && self.kind == Kind::Kit {
            for Part { sound, .. } in &mut self.kit {
                sound.load(Self { name: sound.name.clone(), ..other.clone() });
            }
            return;
        }
        // A table's custom material may only stand for its level.
        if other.is_only_a_form && self.design.table.is_none() {
            other.design_mut().custom_material = self.design.custom_material;
        }
        if other.kind == Kind::Material {
            other.surface = self.surface.take();
        }
        let mut values = self.values;
        other.lay_over(&mut values);
        let kind = if other.kind == Kind::Kit { Kind::Kit } else { Kind::Sound };
        let learned =
            if self.learned.is_empty() { other.learned.clone() } else { self.learned.clone() };
        let gesture =
            if other.kind == Kind::Material { &self.gesture } else { &other.gesture }.clone();
        let has_input = if other.kind == Kind::Material { self.has_input } else { other.has_input };
        *self = Self { kind, values, learned, gesture, has_input, is_only_a_form: false, ..other };
    }
}
