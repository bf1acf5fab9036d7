//! A few seconds of a preset, to be heard in a browser.

use crate::demo::RATE;
use anyhow::{Context, Result, anyhow, ensure};
use flacenc::{bitsink::ByteSink, component::BitRepr, error::Verify, source::MemSource};
use std::{path::Path, process::Command};
use xtask::measure::Signal;

const MOST_FRAMES: usize = 5 * RATE;
const FADE_FRAMES: usize = RATE / 2;

/// Left and right, in 16 bits.
pub struct Clip(Vec<[i32; 2]>);

impl Clip {
    /// The `command` writes to `scratch` on the way.
    pub fn render(command: &Path, preset: &Path, scratch: &Path) -> Result<Self> {
        let mut render = Command::new(command);
        render.args(["render", "--bits", "16", "--trim", "55", "--preset"]).arg(preset);
        let status = render.arg("-o").arg(scratch).status();
        let status = status.with_context(|| format!("cannot run {}", command.display()))?;
        ensure!(status.success(), "{} was not rendered", preset.display());
        let samples: Vec<i32> =
            hound::WavReader::open(scratch)?.samples().collect::<Result<_, _>>()?;
        let mut frames = samples.as_chunks().0.to_vec();
        if frames.len() > MOST_FRAMES {
            frames.truncate(MOST_FRAMES);
            for (left, frame) in frames.iter_mut().rev().take(FADE_FRAMES).enumerate() {
                *frame = frame.map(|sample| sample * left as i32 / FADE_FRAMES as i32);
            }
        }
        Ok(Self(frames))
    }

    pub fn middle(&self) -> Signal {
        let samples = self.0.iter().map(|[left, right]| (left + right) as f32).collect();
        Signal { samples, rate: RATE as f32 }
    }

    pub fn flac(&self) -> Result<Vec<u8>> {
        let failed = |cause: &dyn std::fmt::Debug| anyhow!("cannot encode FLAC: {cause:?}");
        let settings = flacenc::config::Encoder::default().into_verified();
        let settings = settings.map_err(|cause| failed(&cause))?;
        let source = MemSource::from_samples(self.0.as_flattened(), 2, 16, RATE);
        let stream = flacenc::encode_with_fixed_block_size(&settings, source, settings.block_size);
        let mut stream = stream.map_err(|cause| failed(&cause))?;
        // flacenc counts the last block as the shortest. FLAC leaves it out, and allows none under 16.
        let blocks =
            stream.stream_info_mut().set_block_sizes(settings.block_size, settings.block_size);
        blocks.map_err(|cause| failed(&cause))?;
        let mut bytes = ByteSink::new();
        stream.write(&mut bytes).map_err(|cause| failed(&cause))?;
        Ok(bytes.into_inner())
    }
}

#[test]
fn a_short_last_block_is_not_declared_as_the_shortest() {
    const BLOCK: u16 = 4096;
    let flac = Clip(vec![[1, -1]; usize::from(BLOCK) + 4]).flac().unwrap();
    assert_eq!(flac[8..12], [BLOCK.to_be_bytes(); 2].concat());
}
