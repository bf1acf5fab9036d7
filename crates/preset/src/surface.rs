//! A sound's surface, which is a preset within it.

use super::{Kind, Preset, library};
use engine::{
    body::Surface,
    error::{Result, fail},
    params::{Control, Values},
};
use std::sync::Arc;

impl Preset {
    pub fn surface(&self) -> Option<&Self> {
        self.surface.as_deref()
    }

    pub fn surface_mut(&mut self) -> Option<&mut Self> {
        let surface = Arc::make_mut(self.surface.as_mut()?);
        surface.laid.take();
        Some(surface)
    }

    /// Puts it, or each sound of a kit, on a `surface` or on none.
    pub fn stand_on(&mut self, surface: Option<Arc<Self>>) {
        self.kit.iter_mut().for_each(|part| part.sound.surface.clone_from(&surface));
        self.surface = surface.filter(|_| self.kind != Kind::Kit);
    }

    /// A surface as it is. The body of a sound or a material becomes a bare one.
    pub fn as_a_surface(&self) -> Result<Self> {
        match self.kind {
            Kind::Surface => return Ok(self.clone()),
            Kind::Kit => fail!("a kit cannot be a surface; choose a surface or a material"),
            _ if self.design.pool.is_some() => {
                fail!("a pool of grains cannot be a surface; choose a shape, a table or a model")
            }
            _ => {}
        }
        let mut values = Values::plain();
        for control in [Control::Material, Control::Size, Control::Damping] {
            values[control] = self.values[control];
        }
        let Self { name, author, tags, notes, path, design, body, .. } = self.clone();
        let kind = Kind::Surface;
        Ok(Self { kind, name, author, tags, notes, path, design, body, values, ..Self::default() })
    }

    /// Follows `surface=NAME|FILE|none`.
    pub fn choose_surface(&mut self, name: &str) -> Result<()> {
        let is_none = name.trim().eq_ignore_ascii_case("none");
        let surface = (!is_none).then(|| library::find_surface(name)).transpose()?;
        self.stand_on(surface.map(Arc::new));
        Ok(())
    }

    /// Follows `surface.ID=VALUE`.
    pub fn set_on_surface(&mut self, id: &str, text: &str) -> Result<()> {
        let control = Control::named(id).ok().filter(|&own| is_of_a_surface(own));
        let Some(control) = control else { fail!("{}", only_a_surface()) };
        let mut surfaces = 0;
        for part in [None].into_iter().chain((0..self.kit.len()).map(Some)) {
            if let Some(surface) = self.part_mut(part).surface_mut() {
                surface.set(control, text)?;
                surfaces += 1;
            }
        }
        if surfaces == 0 {
            fail!("the sound has no surface; first choose one, like surface=wood");
        }
        Ok(())
    }

    /// Whether both stand on surfaces that are alike, or on none.
    pub fn has_surface_of(&self, other: &Self) -> bool {
        let key = |own: &Self| own.surface().map(|own| (own.name.clone(), own.values));
        key(self) == key(other)
            && self.surface().map(Self::design) == other.surface().map(Self::design)
    }

    /// A surface as the engine takes it.
    pub(super) fn laid(&self) -> Arc<Surface> {
        self.laid.get_or_init(|| Surface::new(&self.body(), &self.values).into()).clone()
    }
}

pub(super) fn is_of_a_surface(control: Control) -> bool {
    Control::OF_A_SURFACE.contains(&control) || Control::SHAPING.contains(&control)
}

pub(super) fn only_a_surface() -> String {
    let ids = Control::OF_A_SURFACE.iter().chain(Control::SHAPING).map(|control| control.id());
    format!("a surface takes only {}", Vec::from_iter(ids).join(", "))
}
