//! A plugin that plays in real time, on an audio thread of its own.

use super::{Event, Host};
use anyhow::{Context, Result};
use std::{
    sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed},
    time::Duration,
};

/// The audio thread, as the main one sees it.
#[derive(Default)]
pub struct Playing {
    peak: AtomicU32,
    asleep: AtomicBool,
    /// The parameter that moves in every block, or 0.
    swept: AtomicU32,
    blocks: AtomicU32,
}

impl Playing {
    /// The highest sample since this was last asked.
    pub fn take_peak(&self) -> f32 {
        f32::from_bits(self.peak.swap(0, Relaxed))
    }

    pub fn is_asleep(&self) -> bool {
        self.asleep.load(Relaxed)
    }

    pub fn sweep(&self, parameter: Option<u32>) {
        self.swept.store(parameter.unwrap_or(0), Relaxed);
    }

    fn automation(&self) -> Option<Event<'static>> {
        let value = f64::from(self.blocks.fetch_add(1, Relaxed) % 100) / 100.0;
        Some(self.swept.load(Relaxed)).filter(|&id| id != 0).map(|id| Event::Turn(id, value))
    }
}

impl Host {
    /// Plays on in real time on another thread while `work` has the plugin, and lets it sleep when it
    /// asks to.
    pub fn while_playing<T>(
        &mut self,
        work: impl FnOnce(&mut Self, &Playing) -> Result<T>,
    ) -> Result<T> {
        const BLOCK: usize = 256;
        let mut processor = self.processor.take().context("the plugin is not active")?;
        let (stop, playing, ledger) =
            (AtomicBool::new(false), Playing::default(), self.ledger.clone());
        let pause = Duration::from_secs_f64(BLOCK as f64 / self.rate);
        let mut audio = || {
            let (mut left, mut right, mut awake) = ([0f32; BLOCK], [0f32; BLOCK], true);
            while !stop.load(Relaxed) {
                if ledger.take_wake() && !std::mem::replace(&mut awake, true) {
                    processor.pause()?;
                }
                if awake {
                    let sweep = playing.automation().map(|event| (0, event));
                    let channels = &mut [&mut left[..], &mut right];
                    awake = processor.process(sweep.as_slice(), channels, None, |call| call())?;
                    let peak = left.iter().chain(&right).map(|sample| sample.abs().to_bits()).max();
                    playing.peak.fetch_max(peak.unwrap_or(0), Relaxed);
                }
                playing.asleep.store(!awake, Relaxed);
                std::thread::sleep(pause);
            }
            anyhow::Ok(())
        };
        let (result, played) = std::thread::scope(|scope| {
            let thread = scope.spawn(&mut audio);
            let result = work(self, &playing);
            stop.store(true, Relaxed);
            (result, thread.join())
        });
        self.processor = Some(processor);
        played.ok().context("the audio thread panicked")??;
        self.ledger.verdict().and(result)
    }
}
