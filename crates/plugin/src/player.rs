//! The audio thread's side of the plugin. Only making and activating it allocate.

use super::{
    event::Event,
    instance::{Counts, Delivery, Instance},
    params::{COUNT, each, from_raw},
    product::Product,
    rewind::Rewind,
};
use engine::{error::Result, params::Control};
use instrument::{Effect, Engine, Sparse};
use std::sync::Arc;

pub struct Player {
    pub instance: Arc<Instance>,
    /// `None` until the host has given a sample rate.
    pub engine: Option<Engine>,
    /// It comes with the engine, in the effect.
    effect: Option<Box<Effect>>,
    deliveries: triple_buffer::Output<Delivery>,
    /// What the engine has: of the deliveries, the parameters, and the MPE setting.
    counts: Counts,
    raws: [f32; COUNT],
    mpe: bool,
    /// Where each parameter's last ramp ended.
    aims: [f64; COUNT],
    /// The values from learned controllers, as the instance was last shown them.
    learned: Sparse,
    rolling: bool,
    rewind: Rewind,
    #[cfg(feature = "editor")]
    monitor: super::monitor::Monitor,
}

impl Player {
    pub fn new(product: Product) -> Self {
        #[cfg(feature = "editor")]
        let (console, monitor) = super::monitor::connect();
        let (instance, deliveries) = Instance::new(
            product,
            #[cfg(feature = "editor")]
            console,
        );
        Self {
            raws: each(|control| instance.raw(control)),
            instance: instance.into(),
            engine: None,
            effect: None,
            deliveries,
            counts: Counts::default(),
            mpe: false,
            aims: [0.0; COUNT],
            learned: Sparse::default(),
            rolling: false,
            rewind: Rewind::default(),
            #[cfg(feature = "editor")]
            monitor,
        }
    }

    /// Starts afresh at this sample rate, with the controllers as they were.
    pub fn activate(&mut self, rate: f32) -> Result<()> {
        // What was waiting is no newer than the sound that is read after it.
        let Delivery { counts, mpe, .. } = *self.deliveries.read();
        self.raws = each(|control| self.instance.raw(control));
        let mut engine = Engine::new(&self.instance.sound(), rate)?;
        if let Some(old) = &self.engine {
            engine.succeed(old);
        }
        if mpe != std::mem::replace(&mut self.mpe, mpe) {
            engine.set_mpe(mpe);
        }
        self.learned = self.instance.learned();
        self.learned.iter().for_each(|(control, value)| engine.set_learned_value(control, value));
        self.effect = self.instance.product.is_effect().then(|| Effect::new(&engine).into());
        (self.engine, self.counts) = (Some(engine), counts);
        self.rewind.reactivated();
        #[cfg(feature = "editor")]
        self.monitor.forget_touches();
        Ok(())
    }

    /// Drops all that sounds, and keeps the controllers.
    pub fn silence(&mut self) {
        let Some(engine) = &mut self.engine else { return };
        engine.reset();
        self.effect.iter_mut().for_each(|effect| effect.reset(engine));
    }

    /// Overwrites both channels with the next samples. The effect first takes its input from them.
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        match (&mut self.engine, &mut self.effect) {
            (Some(engine), Some(effect)) => effect.process(engine, left, right),
            (Some(engine), None) => engine.process(left, right),
            (None, _) => [left, right].into_iter().for_each(|channel| channel.fill(0.0)),
        }
    }

    /// The samples after the next one at which the controls are next read.
    pub fn until_next_reading(&self) -> Option<usize> {
        let engine = self.engine.as_ref()?;
        let effect = self.effect.iter().map(|effect| effect.until_next_reading(engine));
        Some(effect.fold(engine.until_next_reading(), usize::min))
    }

    /// Brings the engine up to date with the other threads.
    pub fn catch_up(&mut self) {
        let Some(engine) = &mut self.engine else { return };
        if self.deliveries.update() {
            let delivery = self.deliveries.output_buffer_mut();
            let (new, old) =
                (delivery.counts, std::mem::replace(&mut self.counts, delivery.counts));
            let restored = new.restores != old.restores;
            for (index, &control) in Control::HOSTED.iter().enumerate() {
                let raw = delivery.raws[index];
                // A restored knob takes over from a learned controller, even if it has not moved.
                if new.moves[index] != old.moves[index] && (restored || raw != self.raws[index]) {
                    self.raws[index] = raw;
                    engine.set(control, from_raw(control, raw));
                }
            }
            if let Some(program) =
                delivery.program.as_mut().filter(|_| new.programs != old.programs)
            {
                let edited = new.bodies == old.bodies;
                engine.swap_program(program, edited);
                self.effect
                    .iter_mut()
                    .for_each(|effect| effect.follow_program(engine, program, edited));
            }
            if restored {
                self.learned = delivery.learned;
                (self.learned.iter())
                    .for_each(|(control, to)| engine.set_learned_value(control, to));
            }
            if delivery.mpe != std::mem::replace(&mut self.mpe, delivery.mpe) {
                engine.set_mpe(self.mpe);
            }
        }
        #[cfg(feature = "editor")]
        self.monitor.perform(&self.instance.console, engine);
    }

    /// Notes where a ramp will end, and gives where it starts. That is the last one's end with all its
    /// digits, since rounding it would make a long line depend on where the blocks divide it.
    pub fn aim(&mut self, control: Control, end: f64) -> f64 {
        let (last, raw) =
            (std::mem::replace(&mut self.aims[control as usize], end), self.raws[control as usize]);
        if last as f32 == raw { last } else { raw.into() }
    }

    /// Moves a parameter for the host. One that is only sent again leaves a learned controller be.
    pub fn automate(&mut self, control: Control, raw: f32) {
        if self.instance.outbox.is_editing(control) {
            return;
        }
        self.instance.show_raw(control, raw);
        if raw != std::mem::replace(&mut self.raws[control as usize], raw)
            && let Some(engine) = &mut self.engine
        {
            engine.set(control, from_raw(control, raw));
        }
    }

    /// Says at which sample of the timeline the next one lies, if the transport is rolling.
    pub fn locate(&mut self, sample: Option<i64>) {
        self.rolling = sample.is_some();
        if let (Some(engine), Some(sample)) = (&mut self.engine, sample) {
            engine.locate(sample);
            self.rewind.rolling_from(seconds(engine), engine);
        }
    }

    pub fn obey(&mut self, event: Event) {
        let Some(engine) = &mut self.engine else { return };
        if let Event::Midi(message) = event {
            self.rewind.note(message, self.rolling.then(|| seconds(engine)));
        }
        event.play(engine);
    }

    /// Tells the other threads what a block has done. Says whether the host must go on calling, even
    /// if the block was silent, as it is between two bounces.
    pub fn report(&mut self, channels: &mut [&mut [f32]]) -> bool {
        let Some(engine) = &self.engine else { return false };
        for &control in Control::HOSTED {
            let value = engine.learned_value(control);
            if value != self.learned.get(control) {
                self.learned.set(control, value);
                self.instance.show_learned(control, value);
                // What the timeline plays is in the project already.
                if value.is_some() && !self.rolling {
                    self.instance.outbox.mark_dirty();
                }
            }
        }
        #[cfg(feature = "editor")]
        {
            use std::sync::atomic::Ordering::Relaxed;
            self.monitor.play_clip(channels, engine.rate());
            if self.monitor.report(
                &self.instance.console,
                engine,
                self.effect.as_deref_mut(),
                channels,
            ) {
                self.instance.stale.store(true, Relaxed);
            }
            // An open editor may start a note at any moment.
            if self.instance.console.open.load(Relaxed) {
                return true;
            }
        }
        let _ = channels;
        !self.effect.as_ref().map_or(engine.is_idle(), |effect| effect.is_idle(engine))
    }
}

fn seconds(engine: &Engine) -> f64 {
    engine.clock() as f64 / f64::from(engine.rate())
}
