//! Recordings, read in any common format and mixed to one channel.

mod coded;
mod layout;
mod wav;

pub use layout::Layout;

use crate::error::{Error, Result, fail};
use layout::Sink;
use std::{
    fs::File,
    io::{Read, Seek},
    path::Path,
};

#[derive(Debug, Clone, Default)]
pub struct Recording {
    pub samples: Vec<f32>,
    pub rate: f32,
    /// Whether any channel sits at full scale for several samples on end.
    pub clipped: bool,
}

/// Whether a file begins as a recording does.
pub fn is_recording(path: &Path) -> bool {
    let mut start = [0; 4];
    // Reading from a pipe would take the start from whoever reads it next.
    let read =
        path.is_file() && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok();
    // An MP3 frame starts with eleven ones. So does UTF-16's mark, which would be layer 1.
    let is_mp3 = start[0] == 0xFF && start[1] & 0xE6 == 0xE2;
    read && (is_mp3
        || start.starts_with(b"ID3")
        || wav::recognises(start)
        || [b"FORM", b"fLaC", b"OggS"].contains(&&start))
}

pub fn decode(path: &Path, sink: Sink) -> Result<()> {
    let cannot =
        |error: std::io::Error| Error::new(format!("it cannot be read: {error}; check the path"));
    let (mut file, mut start) = (File::open(path).map_err(cannot)?, [0; 4]);
    file.read_exact(&mut start).and_then(|()| file.rewind()).map_err(cannot)?;
    if wav::recognises(start) { wav::decode(file, sink) } else { coded::decode(file, sink) }
}

impl Recording {
    /// `wanted` is asked now and then whether to go on.
    pub fn open(path: &Path, wanted: &dyn Fn() -> bool) -> Result<Self> {
        let mut mixer = Mixer::default();
        let mut sink = |layout, block: &[f32]| {
            if wanted() { mixer.add(layout, block) } else { Err(Error::new("cancelled")) }
        };
        decode(path, &mut sink).map_err(|error| error.at(path.display()))?;
        Ok(mixer.finish())
    }

    pub fn seconds(&self) -> f32 {
        self.samples.len() as f32 / self.rate
    }
}

#[derive(Default)]
struct Mixer {
    recording: Recording,
    layout: Option<Layout>,
    /// For each channel: how it has agreed so far with the mix of those before it, and its present
    /// run of samples at full scale.
    channels: Vec<(f64, usize)>,
}

impl Mixer {
    fn add(&mut self, layout: Layout, block: &[f32]) -> Result<()> {
        let Recording { samples, clipped, rate } = &mut self.recording;
        let (from, count) = (samples.len(), layout.channels);
        if *self.layout.get_or_insert(layout) != layout {
            fail!("its rate or its channels change part of the way through; export it again");
        }
        layout.checked((from + block.len() / count.max(1)) as u64)?;
        if block.iter().any(|sample| sample.is_nan() || sample.abs() > 1e12) {
            fail!("it holds samples that are not numbers; export it again");
        }
        *rate = layout.rate as f32;
        self.channels.resize(count, (0.0, 0));
        samples.resize(from + block.len() / count, 0.0);
        for (index, (agreement, run)) in self.channels.iter_mut().enumerate() {
            let channel = || block.iter().skip(index).step_by(count);
            // An offset on both channels must not pass for agreement, so slopes are compared.
            let slopes = samples[from..].windows(2).zip(channel().zip(channel().skip(1)));
            *agreement +=
                slopes.map(|(mix, (a, b))| f64::from((mix[1] - mix[0]) * (b - a))).sum::<f64>();
            // A channel that is out of phase would cancel the others.
            let gain = (1.0 / count as f32).copysign(*agreement as f32 + 0.0);
            for (mix, &sample) in samples[from..].iter_mut().zip(channel()) {
                *mix += gain * sample;
                *run = if (0.992..=1.0).contains(&sample.abs()) { *run + 1 } else { 0 };
                *clipped |= *run > 3 + layout.rate as usize / 48_000;
            }
        }
        Ok(())
    }

    /// Takes out any offset, and the rumble next to it.
    fn finish(mut self) -> Recording {
        let samples = &mut self.recording.samples;
        let follow = 1.0 - (-std::f64::consts::TAU * 6.0 / f64::from(self.recording.rate)).exp();
        let mut offset = samples.iter().map(|&sample| f64::from(sample)).sum::<f64>()
            / samples.len().max(1) as f64;
        for sample in samples {
            offset += follow * (f64::from(*sample) - offset);
            *sample = (f64::from(*sample) - offset) as f32;
        }
        self.recording
    }
}

#[cfg(test)]
mod tests;
