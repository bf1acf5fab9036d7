//! One instance of the plugin, as every thread sees it.

use super::{
    geometry::Geometry,
    outbox::{Edit, Outbox},
    params::{COUNT, each, from_raw, to_raw},
    product::Product,
    state::{Framing, State},
};
use atomic_float::AtomicF32;
use engine::{
    error::{Error, Result},
    params::{Control, Values},
};
use instrument::Sparse;
use preset::{Preset, Program};
use std::sync::{
    Arc, Mutex, MutexGuard, OnceLock, PoisonError,
    atomic::{AtomicBool, Ordering::Relaxed},
};

pub struct Instance {
    pub product: Product,
    /// Each parameter's raw value, as the host and the editor show it.
    raws: [AtomicF32; COUNT],
    /// The value that each control has from a learned controller, or NaN.
    learned: [AtomicF32; COUNT],
    /// The audio thread locks neither of these.
    project: Mutex<Project>,
    geometry: Mutex<Geometry>,
    pub outbox: Outbox,
    /// Whether the editor shows something that has changed.
    pub stale: AtomicBool,
    /// Asks the host to come for what waits, if it can be asked from any thread.
    pub waker: OnceLock<Box<dyn Fn() + Send + Sync>>,
    #[cfg(feature = "editor")]
    pub console: super::monitor::Console,
}

struct Project {
    /// Its values are those at which it was loaded. The parameters have the present ones.
    preset: Preset,
    /// A state that could not be opened, and why.
    refused: Option<(Vec<u8>, Error)>,
    export: Option<String>,
    latest: Delivery,
    /// It also carries old bodies away from the audio thread, to be freed by the next write.
    sender: triple_buffer::Input<Delivery>,
}

/// All that other threads have done to the sound, which the audio thread takes in one piece. Each
/// part comes with a count of its changes, so a delivery that is overtaken loses nothing.
#[derive(Clone)]
pub struct Delivery {
    pub program: Option<Arc<Program>>,
    pub raws: [f32; COUNT],
    pub learned: Sparse,
    pub mpe: bool,
    pub counts: Counts,
}

#[derive(Clone, Copy)]
pub struct Counts {
    pub programs: u64,
    /// The changes of program that were more than edits of a table.
    pub bodies: u64,
    pub moves: [u32; COUNT],
    pub restores: u64,
}

impl Default for Counts {
    fn default() -> Self {
        Self { programs: 0, bodies: 0, moves: [0; _], restores: 0 }
    }
}

impl Project {
    fn set_program(&mut self, program: Arc<Program>, edited: bool) {
        self.latest.program = Some(program);
        self.latest.counts.programs += 1;
        self.latest.counts.bodies += u64::from(!edited);
    }

    fn send(&mut self) {
        self.sender.write(self.latest.clone());
    }
}

/// A panic in the editor must not keep a project from being saved.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Instance {
    /// With the audio thread's end of its deliveries.
    pub fn new(
        product: Product,
        #[cfg(feature = "editor")] console: super::monitor::Console,
    ) -> (Self, triple_buffer::Output<Delivery>) {
        let preset = Preset::default();
        let raws = each(|control| to_raw(control, preset.values[control]));
        let (learned, counts) = <_>::default();
        let latest = Delivery { program: None, raws, learned, mpe: false, counts };
        let (sender, deliveries) = triple_buffer::triple_buffer(&latest);
        let instance = Self {
            product,
            raws: raws.map(AtomicF32::new),
            learned: each(|_| f32::NAN.into()),
            project: Project { preset, refused: None, export: None, latest, sender }.into(),
            geometry: Mutex::default(),
            outbox: Outbox::new(),
            stale: false.into(),
            waker: OnceLock::new(),
            #[cfg(feature = "editor")]
            console,
        };
        (instance, deliveries)
    }

    pub fn raw(&self, control: Control) -> f32 {
        self.raws[control as usize].load(Relaxed)
    }

    /// Shows a value that the engine is given some other way. A moved knob takes over from a learned
    /// controller.
    pub fn show_raw(&self, control: Control, raw: f32) {
        if self.raws[control as usize].swap(raw, Relaxed) != raw {
            self.show_learned(control, None);
        }
    }

    pub fn show_learned(&self, control: Control, value: Option<f32>) {
        self.learned[control as usize].store(value.unwrap_or(f32::NAN), Relaxed);
        self.stale.store(true, Relaxed);
    }

    pub fn learned(&self) -> Sparse {
        let mut values = Sparse::default();
        for (&control, value) in Control::HOSTED.iter().zip(&self.learned) {
            values.set(control, Some(value.load(Relaxed)));
        }
        values
    }

    /// Sets those of the `values` that the host sees.
    pub fn lay_over(&self, mut values: Values) -> Values {
        for &control in Control::HOSTED {
            values.set(control, from_raw(control, self.raw(control)));
        }
        values
    }

    /// The whole sound as it stands, with its bodies built.
    pub fn sound(&self) -> Preset {
        let project = locked(&self.project);
        project.preset.build();
        self.present(&project.preset)
    }

    /// The `preset` with the controls as they are now.
    fn present(&self, preset: &Preset) -> Preset {
        let mut preset = preset.clone();
        preset.values = self.lay_over(preset.values);
        preset.has_input |= self.product.is_effect();
        preset
    }

    pub fn geometry(&self) -> MutexGuard<'_, Geometry> {
        locked(&self.geometry)
    }

    /// How many times the host has restored a project.
    pub fn restores(&self) -> u64 {
        locked(&self.project).latest.counts.restores
    }

    pub fn wake_host(&self) {
        if let Some(wake) = self.waker.get() {
            wake();
        }
    }

    fn put(&self, project: &mut Project, control: Control, raw: f32) {
        self.show_raw(control, raw);
        project.latest.raws[control as usize] = raw;
        let moves = &mut project.latest.counts.moves[control as usize];
        *moves = moves.wrapping_add(1);
    }

    /// Moves a parameter for a host that is not processing.
    pub fn set_raw(&self, control: Control, raw: f32) {
        let mut project = locked(&self.project);
        self.put(&mut project, control, raw);
        project.send();
    }

    /// Takes a step of the user's move of a knob.
    pub fn edit(&self, control: Control, edit: Edit) {
        self.outbox.post(control, edit);
        if let Edit::Move(raw) = edit {
            self.set_raw(control, raw);
        }
        self.wake_host();
    }

    /// Takes on the editor's sound: any new bodies, with whether only their tables were edited, and its
    /// `moved` controls, with whether they were `loaded` and not turned.
    pub fn adopt(
        &self,
        sound: &Preset,
        bodies: Option<(Arc<Program>, bool)>,
        moved: &[Control],
        loaded: bool,
    ) {
        self.change(|project| {
            project.preset = sound.clone();
            for &control in moved {
                let raw = to_raw(control, sound.values[control]);
                if self.product.has(control) && !loaded {
                    self.outbox.post(control, Edit::Move(raw));
                }
                self.put(project, control, raw);
                // The host may read the value as soon as it is told.
                if loaded {
                    self.outbox.post_loaded(control);
                }
            }
            if let Some((program, edited)) = bodies {
                project.set_program(program, edited);
            }
        });
    }

    pub fn is_mpe(&self) -> bool {
        locked(&self.project).latest.mpe
    }

    pub fn set_mpe(&self, on: bool) {
        self.change(|project| project.latest.mpe = on);
    }

    pub fn export_settings(&self) -> Option<String> {
        locked(&self.project).export.clone()
    }

    pub fn set_export_settings(&self, text: String) {
        self.change(|project| project.export = Some(text));
    }

    pub fn refusal(&self) -> Option<Error> {
        locked(&self.project).refused.as_ref().map(|refused| refused.1.clone())
    }

    pub fn give_up_refused(&self) {
        self.change(|project| project.refused = None);
    }

    /// Every change that no parameter shows comes through here, so none can fail to mark the project.
    fn change(&self, change: impl FnOnce(&mut Project)) {
        let mut project = locked(&self.project);
        change(&mut project);
        project.send();
        drop(project);
        self.outbox.mark_dirty();
        self.stale.store(true, Relaxed);
        self.wake_host();
    }

    pub fn save(&self, framing: Framing) -> Vec<u8> {
        let layout = self.geometry().layout();
        let project = locked(&self.project);
        if let Some((bytes, _)) = &project.refused {
            return bytes.clone();
        }
        let preset = self.present(&project.preset);
        let raws = each(|control| self.product.has(control).then(|| self.raw(control)));
        State {
            preset,
            raws,
            learned: self.learned(),
            layout,
            mpe: project.latest.mpe,
            export: project.export.clone(),
        }
        .write(framing)
    }

    /// A state that is refused leaves the sound as it is, and is what the project saves from then on.
    pub fn restore(&self, bytes: &[u8], framing: Framing) -> Result<()> {
        let restored = State::read(bytes, framing).map(|state| self.take_on(state));
        // An empty state holds nobody's work.
        if let (Err(cause), false) = (&restored, bytes.is_empty()) {
            locked(&self.project).refused = Some((bytes.into(), cause.clone()));
        }
        self.stale.store(true, Relaxed);
        restored
    }

    fn take_on(&self, State { mut preset, raws, learned, layout, mpe, export }: State) {
        if let Some(layout) = layout {
            self.geometry().set_layout(layout);
        }
        let mut project = locked(&self.project);
        // Hosts restore state to undo a knob's move, and that must not disturb what rings.
        preset.share_bodies(&project.preset);
        if !preset.has_program_of(&project.preset) {
            project.set_program(preset.program(), false);
        }
        project.preset = Preset::default();
        project.preset.load(preset);
        self.outbox.forget_moves();
        for &control in Control::HOSTED {
            self.put(&mut project, control, raws[control as usize].unwrap_or(self.raw(control)));
            self.show_learned(control, learned.get(control));
        }
        (project.latest.learned, project.latest.mpe, project.refused) = (learned, mpe, None);
        project.export = export;
        project.latest.counts.restores += 1;
        project.send();
    }
}
