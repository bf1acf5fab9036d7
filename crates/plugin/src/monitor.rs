//! The editor's own notes and its meters, which pass between it and the audio thread without a wait.

use editor::{Memory, Meters, Touch};
use engine::{amplitude::peak, body::MOST_ROWS, params::Control, resonator::read_between};
use instrument::{Effect, Engine, Note, Traced};
use std::sync::{
    Arc, Mutex,
    atomic::{
        AtomicBool,
        Ordering::{Relaxed, Release},
    },
};

/// On a channel of its own, which no MIDI message reaches.
const NOTE: Note = Note { channel: 16, key: 60, id: None };

/// A recording and its rate.
type Clip = (Arc<[f32]>, f32);

/// The editor's end.
pub struct Console {
    pub open: AtomicBool,
    pub meters: Meters,
    /// What the last window left for the next.
    pub memory: Mutex<Memory>,
    pub touches: Mutex<rtrb::Producer<Touch>>,
    pub trace: Mutex<rtrb::Consumer<Traced>>,
    /// The triple buffer also carries old ones away to be freed.
    pub clips: Mutex<triple_buffer::Input<Clip>>,
    /// Set when a touch did not fit in the queue, so that no note is left hanging.
    pub overflowed: AtomicBool,
}

/// The audio thread's end.
pub struct Monitor {
    touches: rtrb::Consumer<Touch>,
    trace: rtrb::Producer<Traced>,
    clips: triple_buffer::Output<Clip>,
    /// How far the recording has played, in its samples.
    played: f64,
    was_sounding: bool,
}

pub fn connect() -> (Console, Monitor) {
    let (sender, touches) = rtrb::RingBuffer::new(64);
    let (clip_sender, clips) = triple_buffer::triple_buffer(&(Arc::default(), 1.0));
    let (trace, traced) = rtrb::RingBuffer::new(1024);
    let console = Console {
        open: false.into(),
        meters: Meters::default(),
        memory: Mutex::default(),
        touches: sender.into(),
        trace: traced.into(),
        clips: clip_sender.into(),
        overflowed: false.into(),
    };
    (console, Monitor { touches, trace, clips, played: 0.0, was_sounding: false })
}

impl Monitor {
    /// Drops the notes that were played while no audio ran.
    pub fn forget_touches(&mut self) {
        while self.touches.pop().is_ok() {}
    }

    pub fn perform(&mut self, console: &Console, engine: &mut Engine) {
        engine.set_recording(console.meters.recording.load(Relaxed));
        let ours = |note: Note| note.channel == NOTE.channel;
        while let Ok(touch) = self.touches.pop() {
            if !matches!(touch, Touch::Move(_)) {
                engine.release(ours);
            }
            match touch {
                Touch::Start(_) => engine.audition(NOTE, console.meters.part.load(Relaxed)),
                Touch::Key(key) => engine.start(Note { key, ..NOTE }, 1.0),
                Touch::Move(_) | Touch::Stop => {}
            }
            if let Touch::Start(expression) | Touch::Move(expression) = touch {
                engine.express(ours, |own| {
                    if own.key_down {
                        own.expression = expression;
                    }
                });
            }
        }
        if console.overflowed.swap(false, Relaxed) {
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

    /// Fills the meters, and says whether the editor has anything new to draw.
    pub fn report(
        &mut self,
        console: &Console,
        engine: &Engine,
        mut effect: Option<&mut Effect>,
        channels: &[&mut [f32]],
    ) -> bool {
        let meters = &console.meters;
        let (count, number) = engine.last_controller;
        let controller = u32::from(count) << 8 | u32::from(number);
        let controlled = meters.controller.swap(controller, Relaxed) != controller;
        let is_open = console.open.load(Relaxed);
        for step in effect.iter_mut().flat_map(|effect| effect.trace.drain(..)).filter(|_| is_open)
        {
            // What the editor has no time for is not drawn.
            let _ = self.trace.push(step);
        }
        if !is_open {
            return false;
        }
        for (meter, &control) in meters.controls.iter().zip(Control::ALL) {
            meter.store(engine.get(control), Relaxed);
        }
        meters.voices.store(engine.voices(), Relaxed);
        let part = meters.part.load(Relaxed);
        meters.playhead.store(engine.playhead(part).unwrap_or(f32::NAN), Relaxed);
        let performance = engine.performance(part);
        if let Some((_, values)) = performance {
            (meters.performed.iter().zip(Control::ALL))
                .for_each(|(meter, &control)| meter.store(values[control], Relaxed));
        }
        meters.held_for.store(performance.map_or(f32::NAN, |performance| performance.0), Release);
        let sounding =
            effect.as_ref().map_or(engine.voices() > 0, |effect| !effect.is_idle(engine));
        if !std::mem::replace(&mut self.was_sounding, sounding) && !sounding {
            return controlled;
        }
        for (meter, channel) in meters.peaks.iter().zip(channels.iter().cycle()) {
            meter.fetch_max(peak(channel), Relaxed);
        }
        let ball = engine.ball().unwrap_or([f32::NAN; 2]);
        meters.ball.iter().zip(ball).for_each(|(meter, place)| meter.store(place, Relaxed));
        if meters.wanted.swap(false, Relaxed) {
            let mut levels = [0.0; MOST_ROWS];
            let rung = effect.iter().flat_map(|effect| effect.amplitudes());
            levels.iter_mut().zip(rung).for_each(|(level, rung)| *level = rung);
            engine.amplitudes(part, &mut levels);
            for (meter, level) in meters.partials.iter().zip(levels) {
                meter.store(level, Relaxed);
            }
        }
        true
    }
}
