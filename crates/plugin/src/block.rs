//! One block of a host's audio, played from event to event.

use super::{params::COUNT, player::Player, product::Product};
use arrayvec::ArrayVec;
use engine::params::Control;
use std::ops::Range;

pub struct Block<'a, 'samples> {
    player: &'a mut Player,
    /// None, one or two, of one length.
    channels: &'a mut [&'samples mut [f32]],
    done: usize,
    ramps: ArrayVec<Ramp, COUNT>,
}

/// A straight line between two samples of the block, each with a raw value.
struct Ramp {
    control: Control,
    from: (i32, f64),
    to: (i32, f64),
}

impl Ramp {
    fn at(&self, sample: usize) -> f32 {
        let [start, end] = [self.from.0, self.to.0].map(f64::from);
        let share = ((sample as f64 - start) / (end - start)).clamp(0.0, 1.0);
        (self.from.1 + share * (self.to.1 - self.from.1)) as f32
    }
}

impl<'a, 'samples> Block<'a, 'samples> {
    pub fn new(player: &'a mut Player, channels: &'a mut [&'samples mut [f32]]) -> Self {
        player.catch_up();
        Self { player, channels, done: 0, ramps: ArrayVec::new() }
    }

    pub fn product(&self) -> Product {
        self.player.instance.product
    }

    /// Plays up to this sample, for the player to be told what happens there. A sample that has passed
    /// is taken as the present one, and one beyond the block as its end.
    pub fn at(&mut self, sample: usize) -> &mut Player {
        let end = sample.min(self.channels.first().map_or(0, |channel| channel.len()));
        while self.done < end {
            // Each voice finds a ramp exactly where it is, so the size of the blocks cannot matter.
            let until = match self.player.until_next_reading() {
                Some(samples) if !self.ramps.is_empty() => self.done + samples,
                _ => end,
            };
            let span = self.done..until.min(end);
            self.done = span.end;
            render(self.player, self.channels, span);
            self.follow_ramps();
        }
        self.player
    }

    /// Moves a parameter from where it is at sample `start` to `raw` at sample `end`.
    pub fn ramp(&mut self, control: Control, start: i32, end: i32, raw: f64) {
        self.end_ramp(control);
        let from = (start, self.player.aim(control, raw));
        if end > start && raw != from.1 {
            // There is room for one for each control.
            let _ = self.ramps.try_push(Ramp { control, from, to: (end, raw) });
            self.follow_ramps();
        }
    }

    pub fn end_ramp(&mut self, control: Control) {
        self.ramps.retain(|ramp| ramp.control != control);
    }

    fn follow_ramps(&mut self) {
        self.ramps.iter().for_each(|ramp| self.player.automate(ramp.control, ramp.at(self.done)));
    }

    /// Plays the rest, and says whether the host must go on calling.
    pub fn finish(mut self) -> bool {
        self.at(usize::MAX);
        self.player.report(self.channels)
    }
}

/// The first two of a host's output channels. Any others are silenced.
///
/// # Safety
/// Each pointer is null, or leads to `length` samples that nothing else uses meanwhile.
pub unsafe fn channels<'a>(pointers: &[*mut f32], length: usize) -> ArrayVec<&'a mut [f32], 2> {
    let mut channels = ArrayVec::new();
    for (index, &pointer) in pointers.iter().enumerate() {
        // A host may give one buffer for several channels that it does not want.
        if !pointer.is_null() && !pointers[..index].contains(&pointer) {
            // SAFETY: As the caller promises.
            let samples = unsafe { std::slice::from_raw_parts_mut(pointer, length) };
            if let Err(spare) = channels.try_push(samples) {
                spare.element().fill(0.0);
            }
        }
    }
    channels
}

/// Puts a host's input channels into its first two output channels, which may be the very same buffers.
/// One input goes to both, and none is silence.
///
/// # Safety
/// Each pointer is null, or leads to `length` samples that nothing else uses meanwhile.
pub unsafe fn feed(inputs: &[*mut f32], outputs: &[*mut f32], length: usize) {
    let sources = [inputs.first(), inputs.get(1).or(inputs.first())];
    let sources = sources.map(|source| source.copied().filter(|source| !source.is_null()));
    for index in 0..length {
        // SAFETY: As the caller promises.
        let frame =
            sources.map(|source| source.map_or(0.0, |source| unsafe { *source.add(index) }));
        for (output, sample) in outputs.iter().zip(frame).filter(|own| !own.0.is_null()) {
            // SAFETY: As the caller promises.
            unsafe { *output.add(index) = sample };
        }
    }
}

fn render(player: &mut Player, channels: &mut [&mut [f32]], span: Range<usize>) {
    match channels {
        [left, right] => player.process(&mut left[span.clone()], &mut right[span]),
        [mono] => {
            let mut right = [0.0; 256];
            for chunk in mono[span].chunks_mut(right.len()) {
                let right = &mut right[..chunk.len()];
                right.copy_from_slice(chunk);
                player.process(chunk, right);
                for (sample, right) in chunk.iter_mut().zip(right) {
                    *sample = 0.5 * *sample + 0.5 * *right;
                }
            }
        }
        _ => {}
    }
}
