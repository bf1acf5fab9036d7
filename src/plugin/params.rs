//! The controls as host parameters, and the rest of the sound beside them.

use super::{player::Delivery, state};
use crate::{
    controls::{Control, Values},
    preset::{Cast, Preset},
};
use nice_plug::prelude::*;
use std::{
    collections::BTreeMap,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU64, Ordering},
    },
};

/// A stepped control is held as its value. Any other is held as its knob's position, because
/// nice-plug has no logarithmic range.
enum Parameter {
    Stepped(IntParam),
    Smooth(FloatParam),
}

pub fn from_raw(control: Control, raw: f32) -> f32 {
    if control.is_stepped() { raw } else { control.at_travel(raw) }
}

pub fn to_raw(control: Control, value: f32) -> f32 {
    if control.is_stepped() { value } else { control.travel(value) }
}

impl Parameter {
    fn new(control: Control, default: f32) -> Self {
        let name = control.name();
        let show = move |raw: f32| control.format(from_raw(control, raw));
        // A host has no way to explain a refusal, so a value past the end goes to the end.
        let read = move |text: &str| {
            control.read(text).map(|value| to_raw(control, control.nearest(value)))
        };
        if control.is_stepped() {
            let range = IntRange::Linear {
                min: *control.range().start() as i32,
                max: *control.range().end() as i32,
            };
            let parameter = IntParam::new(name, default as i32, range)
                .with_value_to_string(Arc::new(move |value| show(value as f32)))
                .with_string_to_value(Arc::new(move |text| read(text).map(|value| value as i32)));
            Self::Stepped(parameter)
        } else {
            let parameter = FloatParam::new(
                name,
                to_raw(control, default),
                FloatRange::Linear { min: 0.0, max: 1.0 },
            );
            let parameter = if control.is_shared() {
                parameter
            } else {
                parameter.with_poly_modulation_id(control as u32)
            };
            Self::Smooth(
                parameter.with_value_to_string(Arc::new(show)).with_string_to_value(Arc::new(read)),
            )
        }
    }
}

pub struct Parameters {
    /// In the order of [`Control::ALL`].
    parameters: Vec<Parameter>,
    /// Never locked by the audio thread.
    loaded: Mutex<Loaded>,
    restores: AtomicU64,
}

struct Loaded {
    /// Its values are those at which it was loaded. The parameters have the present ones.
    preset: Preset,
    bodies: triple_buffer::Input<Delivery>,

    /// The editor's width, height and zoom, once it has been opened.
    window: Option<[f32; 3]>,
}

impl Parameters {
    pub fn new(bodies: triple_buffer::Input<Delivery>) -> Self {
        let preset = Preset::default();
        let parameters = Control::ALL
            .iter()
            .map(|&control| Parameter::new(control, preset.values[control]))
            .collect();
        Self {
            parameters,
            loaded: Mutex::new(Loaded { preset, bodies, window: None }),
            restores: 0.into(),
        }
    }

    /// What the host has set, with its modulation.
    pub fn raw(&self, control: Control) -> f32 {
        match &self.parameters[control as usize] {
            Parameter::Stepped(parameter) => parameter.value() as f32,
            Parameter::Smooth(parameter) => parameter.value(),
        }
    }

    /// The controls as they stand, without modulation.
    pub fn values(&self) -> Values {
        let mut values = Values::default();
        for (&control, parameter) in Control::ALL.iter().zip(&self.parameters) {
            let raw = match parameter {
                Parameter::Stepped(parameter) => parameter.unmodulated_plain_value() as f32,
                Parameter::Smooth(parameter) => parameter.unmodulated_plain_value(),
            };
            values.set(control, from_raw(control, raw));
        }
        values
    }

    /// The whole sound as it stands.
    pub fn preset(&self) -> Preset {
        let mut preset = self.loaded().preset.clone();
        preset.values = self.values();
        preset
    }

    pub fn pointer(&self, control: Control) -> ParamPtr {
        match &self.parameters[control as usize] {
            Parameter::Stepped(parameter) => parameter.as_ptr(),
            Parameter::Smooth(parameter) => parameter.as_ptr(),
        }
    }

    /// Keeps all of a sound but its controls.
    pub fn store(&self, sound: &Preset) {
        self.loaded().preset = sound.clone();
    }

    pub fn install(&self, cast: Arc<Cast>, edited: bool) {
        self.loaded().bodies.write(Some((cast, edited)));
    }

    /// How many times the host has restored a project.
    pub fn restores(&self) -> u64 {
        self.restores.load(Ordering::Acquire)
    }

    pub fn window(&self) -> Option<[f32; 3]> {
        self.loaded().window
    }

    pub fn set_window(&self, window: [f32; 3]) {
        self.loaded().window = Some(window);
    }

    fn loaded(&self) -> MutexGuard<'_, Loaded> {
        self.loaded.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

// SAFETY: The pointers lead into `parameters`, which is never changed, and so stay valid for as
// long as `self` does.
unsafe impl Params for Parameters {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        Control::ALL
            .iter()
            .map(|&control| (control.id().into(), self.pointer(control), String::new()))
            .collect()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        let window = self.window().map(|[width, height, zoom]| {
            (state::WINDOW.into(), format!("{width} {height} {zoom}"))
        });
        [(state::PRESET.into(), self.preset().to_string())].into_iter().chain(window).collect()
    }

    fn deserialize_fields(&self, fields: &BTreeMap<String, String>) {
        let Some(Ok(mut preset)) = fields.get(state::PRESET).map(|text| text.parse::<Preset>())
        else {
            return;
        };
        let mut loaded = self.loaded();
        // Hosts restore state to undo a knob's move, and that must not disturb what rings.
        preset.share_bodies(&loaded.preset);
        if !preset.has_cast_of(&loaded.preset) {
            loaded.bodies.write(Some((preset.cast(), false)));
        }
        loaded.window = fields.get(state::WINDOW).and_then(|text| state::window(text));

        loaded.preset = Preset::default();
        loaded.preset.load(preset);
        self.restores.fetch_add(1, Ordering::Release);
    }
}
