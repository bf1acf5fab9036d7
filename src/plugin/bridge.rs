//! Between the editor and the audio thread, which never waits for it.

use super::params::{Parameters, to_raw};
use crate::{
    body::MOST_ROWS,
    controls::{Control, Values},
    editor::{Link, Meters, Touch},
    engine::{Engine, Note},
    preset::{Cast, Preset},
    resonator::{peak, read_between},
};
use nice_plug::context::gui::GuiContext;
use nice_plug_egui::RepaintNotifier;
use std::sync::{
    Arc, Mutex, PoisonError,
    atomic::{AtomicBool, Ordering::Relaxed},
};

/// On a channel of its own, which no MIDI message reaches.
const NOTE: Note = Note { channel: 16, key: 60, id: None };

pub struct Shared {
    pub open: AtomicBool,
    pub repaint: RepaintNotifier,
    meters: Meters,
    touches: Mutex<rtrb::Producer<Touch>>,
    /// A recording and its rate. The triple buffer also carries old ones away to be freed.
    clips: Mutex<triple_buffer::Input<(Arc<[f32]>, f32)>>,
    /// Set when a stop did not fit in the queue, so that no note is left hanging.
    overflowed: AtomicBool,
}

/// The audio thread's end.
pub struct Monitor {
    pub shared: Arc<Shared>,
    touches: rtrb::Consumer<Touch>,
    clips: triple_buffer::Output<(Arc<[f32]>, f32)>,
    /// How far the recording has played, in its samples.
    played: f64,
    was_sounding: bool,
}

impl Default for Monitor {
    fn default() -> Self {
        let (sender, touches) = rtrb::RingBuffer::new(64);
        let (clip_sender, clips) = triple_buffer::triple_buffer(&(Arc::default(), 1.0));
        let shared = Shared {
            clips: clip_sender.into(),
            open: false.into(),
            repaint: RepaintNotifier::new(),
            meters: Meters::default(),
            touches: sender.into(),
            overflowed: false.into(),
        };
        Self { shared: shared.into(), touches, clips, played: 0.0, was_sounding: false }
    }
}

impl Monitor {
    pub fn perform(&mut self, engine: &mut Engine) {
        let ours = |note: Note| note.channel == NOTE.channel;
        while let Ok(touch) = self.touches.pop() {
            if !matches!(touch, Touch::Move(_)) {
                engine.release(ours);
            }
            if matches!(touch, Touch::Start(_)) {
                engine.audition(NOTE, self.shared.meters.part.load(Relaxed));
            }
            if let Touch::Start(expression) | Touch::Move(expression) = touch {
                engine.express(ours, |own| {
                    if own.key_down {
                        own.expression = expression;
                    }
                });
            }
        }
        if self.shared.overflowed.swap(false, Relaxed) {
            engine.release(ours);
        }
    }

    /// Adds the recording that the editor is comparing with, if any of it is left.
    pub fn play_clip(&mut self, channels: &mut [&mut [f32]], rate: f32) {
        if self.clips.update() {
            self.played = 0.0;
        }
        let (samples, own_rate) = self.clips.output_buffer();
        let length = channels.first().map_or(0, |channel| channel.len());
        for index in 0..if self.played < samples.len() as f64 { length } else { 0 } {
            let sample = read_between(samples, self.played, own_rate / rate);
            channels
                .iter_mut()
                .for_each(|channel| channel[index] = (channel[index] + sample).clamp(-1.0, 1.0));
            self.played += f64::from(own_rate / rate);
        }
    }

    /// Says whether the editor is open, and so may start a note at any moment.
    pub fn report(&mut self, engine: &Engine, channels: &[&mut [f32]]) -> bool {
        let (open, meters) = (self.shared.open.load(Relaxed), &self.shared.meters);
        let sounding = engine.voices() > 0;
        if open && (std::mem::replace(&mut self.was_sounding, sounding) || sounding) {
            for (meter, channel) in meters.peaks.iter().zip(channels.iter().cycle()) {
                meter.fetch_max(peak(channel), Relaxed);
            }
            let ball = engine.ball().unwrap_or([f32::NAN; 2]);
            meters.ball.iter().zip(ball).for_each(|(meter, place)| meter.store(place, Relaxed));
            meters.voices.store(engine.voices(), Relaxed);
            if meters.wanted.swap(false, Relaxed) {
                let mut levels = [0.0; MOST_ROWS];
                engine.amplitudes(meters.part.load(Relaxed), &mut levels);
                meters
                    .partials
                    .iter()
                    .zip(levels)
                    .for_each(|(meter, level)| meter.store(level, Relaxed));
            }
            self.shared.repaint.request_repaint();
        }
        let (count, number) = engine.last_controller;
        let controller = u32::from(count) << 8 | u32::from(number);
        if open {
            for (meter, &control) in meters.controls.iter().zip(Control::ALL) {
                meter.store(engine.get(control), Relaxed);
            }
        }
        if meters.controller.swap(controller, Relaxed) != controller && open {
            self.shared.repaint.request_repaint();
        }
        open
    }
}

/// The editor's end.
pub struct Bridge {
    pub params: Arc<Parameters>,
    pub shared: Arc<Shared>,
    pub host: GuiContext,
}

// SAFETY, of each block below: The pointer leads into `params`, which `self` keeps alive.
impl Link for Bridge {
    fn values(&self) -> Values {
        self.params.values()
    }

    fn restores(&self) -> u64 {
        self.params.restores()
    }

    fn sound(&self) -> Preset {
        self.params.preset()
    }

    fn begin(&self, control: Control) {
        unsafe { self.host.raw_begin_set_parameter(self.params.pointer(control)) }
    }

    fn set(&self, control: Control, value: f32) {
        let pointer = self.params.pointer(control);
        unsafe {
            self.host.raw_set_parameter_normalized(
                pointer,
                pointer.preview_normalized(to_raw(control, value)),
            )
        }
    }

    fn end(&self, control: Control) {
        unsafe { self.host.raw_end_set_parameter(self.params.pointer(control)) }
    }

    fn store(&self, sound: &Preset) {
        self.params.store(sound);
    }

    fn install(&self, cast: Arc<Cast>, edited: bool) {
        self.params.install(cast, edited);
    }

    fn perform(&self, touch: Touch) {
        if self.shared.touches.lock().unwrap_or_else(PoisonError::into_inner).push(touch).is_err() {
            self.shared.overflowed.store(true, Relaxed);
        }
    }

    fn play(&self, samples: Arc<[f32]>, rate: f32) {
        self.shared.clips.lock().unwrap_or_else(PoisonError::into_inner).write((samples, rate));
    }

    fn meters(&self) -> &Meters {
        &self.shared.meters
    }
}
