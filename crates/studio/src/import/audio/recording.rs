//! A recording as one channel.

use super::{
    align::{Alignment, EXCERPT, align},
    format::decode,
    layout::Layout,
    survey::{self, Channel},
};
use engine::error::{Error, Result, fail};
use std::path::Path;

#[derive(Debug, Clone, Default)]
pub struct Recording {
    pub samples: Vec<f32>,
    pub rate: f32,
    /// Whether any channel that was used sits at full scale for several samples on end.
    pub clipped: bool,
    /// Which channels were used, if it had several.
    pub channels: Option<String>,
}

/// A file that is decoded once for each question, so that only one channel of it is ever held.
struct Source<'a> {
    path: &'a Path,
    wanted: &'a dyn Fn() -> bool,
}

impl Source<'_> {
    /// Visits each frame with its number, and gives the layout if there were any.
    fn each_frame(&self, mut visit: impl FnMut(Layout, usize, &[f32])) -> Result<Option<Layout>> {
        let (mut first, mut frames) = (None, 0);
        decode(self.path, &mut |layout, block| {
            if !(self.wanted)() {
                return Err(Error::cancelled());
            }
            layout.follows(&mut first, frames, block)?;
            if block.iter().any(|sample| sample.is_nan() || sample.abs() > 1e12) {
                fail!("it holds samples that are not numbers; export it again");
            }
            for frame in block.chunks_exact(layout.channels) {
                visit(layout, frames, frame);
                frames += 1;
            }
            Ok(())
        })?;
        Ok(first)
    }
}

impl Recording {
    /// `wanted` is asked now and then whether to go on.
    pub fn open(path: &Path, wanted: &dyn Fn() -> bool) -> Result<Self> {
        let mut recording =
            Self::mix(&Source { path, wanted }).map_err(|error: Error| error.at(path.display()))?;
        recording.remove_offset();
        Ok(recording)
    }

    pub fn seconds(&self) -> f32 {
        self.samples.len() as f32 / self.rate
    }

    /// Like `1.20 s at 48 kHz, from channel 1 of 2, without 2 (timecode)`.
    pub fn summary(&self) -> String {
        let channels = self.channels.as_ref().map_or(String::new(), |words| format!(", {words}"));
        format!("{:.2} s at {} kHz{channels}", self.seconds(), self.rate / 1000.0)
    }

    fn mix(source: &Source) -> Result<Self> {
        let (mut channels, mut samples) = (Vec::<Channel>::new(), Vec::new());
        let layout = source.each_frame(|layout, _, frame| {
            channels.resize_with(frame.len(), Channel::default);
            channels
                .iter_mut()
                .zip(frame)
                .for_each(|(channel, &sample)| channel.add(sample, layout));
            samples.push(frame[0]);
        })?;
        let Some(layout) = layout.filter(|_| !samples.is_empty()) else {
            return Ok(Self::default());
        };
        let rate = layout.rate as f32;
        if let [only] = &channels[..] {
            return Ok(Self { samples, rate, clipped: only.clipped, channels: None });
        }

        let (kept, mut left_out) = survey::sift(&channels);
        let from = channels[kept[0]].before_loudest(layout);
        let mut excerpts = vec![Vec::new(); kept.len()];
        source.each_frame(|_, number, frame| {
            if (from..from + EXCERPT).contains(&number) {
                excerpts
                    .iter_mut()
                    .zip(&kept)
                    .for_each(|(excerpt, &index)| excerpt.extend(frame.get(index)));
            }
        })?;
        let mut used = Vec::new();
        for (&index, alignment) in kept.iter().zip(align(excerpts, rate)) {
            match alignment {
                Some(alignment) => used.push((index, alignment)),
                None => left_out.push((index, "it would cancel partials")),
            }
        }
        // The first channel keeps its own polarity.
        used.sort_by_key(|used| used.0);
        let gain = used[0].1.sign / used.len() as f32;
        samples.fill(0.0);
        source.each_frame(|_, number, frame| {
            for &(index, Alignment { delay, sign }) in &used {
                let place = number.checked_add_signed(-delay).and_then(|at| samples.get_mut(at));
                place
                    .zip(frame.get(index))
                    .into_iter()
                    .for_each(|(mix, sample)| *mix += gain * sign * sample);
            }
        })?;
        let clipped = used.iter().any(|used| channels[used.0].clipped);
        Ok(Self { samples, rate, clipped, channels: Some(describe(&used, left_out, rate)) })
    }

    /// Takes out any offset, and the rumble next to it.
    fn remove_offset(&mut self) {
        const CUTOFF_HZ: f64 = 6.0;
        let follow = 1.0 - (-std::f64::consts::TAU * CUTOFF_HZ / f64::from(self.rate)).exp();
        let mut offset = self.samples.iter().map(|&sample| f64::from(sample)).sum::<f64>()
            / self.samples.len().max(1) as f64;
        for sample in &mut self.samples {
            offset += follow * (f64::from(*sample) - offset);
            *sample = (f64::from(*sample) - offset) as f32;
        }
    }
}

fn describe(used: &[(usize, Alignment)], mut left_out: Vec<(usize, &str)>, rate: f32) -> String {
    const MOST_LISTED: usize = 8;
    let listed = |words: Vec<String>| {
        let more = if words.len() > MOST_LISTED { ", …" } else { "" };
        words[..words.len().min(MOST_LISTED)].join(", ") + more
    };
    let numbers = listed(used.iter().map(|used| (used.0 + 1).to_string()).collect());
    let mut words = format!("from channel{} {numbers}", if used.len() > 1 { "s" } else { "" });
    let delay = used.iter().map(|used| used.1.delay.unsigned_abs()).max().unwrap_or(0);
    if delay > 0 {
        words += &format!(" brought {:.2} ms into line", 1000.0 * delay as f32 / rate);
    }
    if !left_out.is_empty() {
        left_out.sort_unstable();
        let reason = |(index, reason): &(usize, &str)| format!("{} ({reason})", index + 1);
        words += &format!(", without {}", listed(left_out.iter().map(reason).collect()));
    }
    words
}
