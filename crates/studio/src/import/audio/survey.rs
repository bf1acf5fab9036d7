//! Which of a recording's channels hold its sound.

use super::layout::Layout;

/// A level is taken over this many seconds.
const BLOCK_SECONDS: f64 = 0.02;

/// What has been seen of one channel.
#[derive(Default, Clone)]
pub struct Channel {
    /// The power of each whole block, without its offset.
    powers: Vec<f32>,
    block: Vec<f32>,
    /// How many blocks look like timecode.
    square_blocks: usize,
    /// The present run of samples at full scale.
    run: usize,
    /// Whether it sits at full scale for several samples on end.
    pub clipped: bool,
}

impl Channel {
    pub fn add(&mut self, sample: f32, layout: Layout) {
        const FULL_SCALE: std::ops::RangeInclusive<f32> = 0.992..=1.0;
        self.run = if FULL_SCALE.contains(&sample.abs()) { self.run + 1 } else { 0 };
        self.clipped |= self.run > 3 + layout.rate as usize / 48_000;
        self.block.push(sample);
        if self.block.len() == block_length(layout) {
            self.end_block();
        }
    }

    fn end_block(&mut self) {
        /// Timecode is a square wave that turns once or twice a bit, at 80 bits a frame.
        const TURNS_A_SECOND: std::ops::Range<f64> = 1700.0..5200.0;
        /// The square of the mean size, against the power: 1 for a square wave, and 0.81 for a sine.
        const LEAST_SQUARENESS: f32 = 0.87;
        let length = self.block.len() as f32;
        let offset = self.block.iter().sum::<f32>() / length;
        let mean = |of: fn(f32) -> f32| {
            self.block.iter().map(|sample| of(sample - offset)).sum::<f32>() / length
        };
        let (size, power) = (mean(f32::abs), mean(|sample| sample * sample));
        let turns =
            self.block.windows(2).filter(|pair| (pair[0] < offset) != (pair[1] < offset)).count();
        let is_square = size * size > LEAST_SQUARENESS * power;
        self.square_blocks +=
            usize::from(is_square && TURNS_A_SECOND.contains(&(turns as f64 / BLOCK_SECONDS)));
        self.powers.push(power);
        self.block.clear();
    }

    fn most_power(&self) -> f32 {
        self.powers.iter().copied().fold(0.0, f32::max)
    }

    /// The powers of its blocks, but for those of a silence before or after.
    fn sounding(&self) -> Vec<f32> {
        const SILENT: f32 = 1e-7;
        let least = SILENT * self.most_power();
        self.powers.iter().copied().filter(|&power| power > least).collect()
    }

    pub fn is_timecode(&self) -> bool {
        const FEWEST_BLOCKS: usize = 8;
        self.square_blocks >= FEWEST_BLOCKS && 2 * self.square_blocks > self.sounding().len()
    }

    /// Whether nothing ever happens in it, as in hiss, hum or a line-up tone.
    fn is_steady(&self) -> bool {
        /// Its loudest block's power against its usual one's.
        const MOST_RISE: f32 = 3.0;
        const FEWEST_BLOCKS: usize = 8;
        let mut powers = self.sounding();
        powers.sort_by(f32::total_cmp);
        powers.len() >= FEWEST_BLOCKS && self.most_power() < MOST_RISE * powers[powers.len() / 2]
    }

    /// A sample a little before its loudest block.
    pub fn before_loudest(&self, layout: Layout) -> usize {
        let most = self.most_power();
        let loudest = self.powers.iter().position(|&power| power == most);
        loudest.unwrap_or(0).saturating_sub(2) * block_length(layout)
    }
}

fn block_length(layout: Layout) -> usize {
    (BLOCK_SECONDS * f64::from(layout.rate)) as usize
}

/// The channels that are worth hearing, loudest first, and the others with the reason for each.
pub fn sift(channels: &[Channel]) -> (Vec<usize>, Vec<(usize, &'static str)>) {
    /// A channel this far below the loudest in power holds only what leaks into it.
    const FAINT: f32 = 1e-4;
    let (mut kept, mut left_out): (Vec<_>, _) = ((0..channels.len()).collect(), Vec::new());
    // A reason holds only if it leaves some other channel to be heard.
    let mut leave_out = |reason, holds: &dyn Fn(&Channel, f32) -> bool| {
        let loudest =
            kept.iter().map(|&index: &usize| channels[index].most_power()).fold(0.0, f32::max);
        let (out, rest): (Vec<_>, Vec<_>) =
            kept.iter().partition(|&&index| holds(&channels[index], loudest));
        if !rest.is_empty() {
            left_out.extend(out.into_iter().map(|index| (index, reason)));
            kept = rest;
        }
    };
    leave_out("silent", &|channel, _| channel.most_power() == 0.0);
    leave_out("timecode", &|channel, _| channel.is_timecode());
    leave_out("only steady noise", &|channel, _| channel.is_steady());
    leave_out("silent", &|channel, loudest| channel.most_power() < FAINT * loudest);
    leave_out("clipped", &|channel, _| channel.clipped);
    let powers: Vec<_> = channels.iter().map(Channel::most_power).collect();
    kept.sort_by(|&a, &b| powers[b].total_cmp(&powers[a]));
    (kept, left_out)
}
