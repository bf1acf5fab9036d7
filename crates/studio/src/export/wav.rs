//! Broadcast WAV (EBU Tech 3285), which becomes RF64 (Tech 3306) past 4 GB.

use super::{
    Recipe, Section, Take,
    finish::{Finished, Meter},
    metadata::{self, Reference},
    take::Sink,
};
use engine::{
    error::Result,
    params::Control,
    random::{Random, mix},
};
use files::Existing;
use std::{
    io::{Seek, Write},
    path::Path,
};

impl Take {
    /// Writes what `play` gives in its format and under its label. The file appears only once it is whole.
    pub(super) fn write(
        &self,
        path: &Path,
        existing: Existing,
        play: impl FnOnce(Sink) -> Result<Finished>,
    ) -> Result<Finished> {
        /// Samples are hashed and written so many bytes at a time.
        const BLOCK: usize = 1 << 16;
        let (recipe, mut finished) = (&self.recipe, Finished::default());
        let cannot = |error| files::cannot_write(path, error);
        files::write(path, existing, |out| {
            let (mut reference, mut block) = (Reference::default(), Vec::with_capacity(2 * BLOCK));
            out.write_all(&self.head(0, 0, None, &reference)).map_err(cannot)?;
            let mut pass_on = |block: &mut Vec<u8>| {
                reference.add(block);
                out.write_all(block).map(|()| block.clear()).map_err(cannot)
            };
            let (mut meter, mut frames) = (Meter::new(recipe)?, 0);
            let mut dither = Random::keyed(mix(
                self.preset.values[Control::Seed] as u64,
                self.preset.take.into(),
            ));
            finished = play(&mut |frame| {
                meter.add(frame);
                frames += 1;
                for &sample in &frame[..recipe.channels()] {
                    let noise = if recipe.dither { dither.unit() - dither.unit() } else { 0.0 };
                    block.extend(
                        &encode(sample, noise, recipe.bits)[..usize::from(recipe.bits / 8)],
                    );
                }
                if block.len() < BLOCK { Ok(()) } else { pass_on(&mut block) }
            })?;
            pass_on(&mut block)?;
            let ixml = metadata::ixml(self)?;
            reference.add(ixml.as_bytes());
            let tail =
                [self.markers(frames, finished.contacts.clone()), chunk(b"iXML", ixml.as_bytes())]
                    .concat();
            out.write_all(&tail).and_then(|()| out.rewind()).map_err(cannot)?;
            out.write_all(&self.head(frames, tail.len(), meter.finish(), &reference))
                .map_err(cannot)
        })?;
        Ok(finished)
    }

    /// All that comes before the samples. Its length does not depend on the arguments.
    fn head(
        &self,
        frames: u64,
        tail: usize,
        loudness: Option<f64>,
        reference: &Reference,
    ) -> Vec<u8> {
        let Recipe { rate, bits, .. } = self.recipe;
        let (channels, width) = (self.recipe.channels() as u32, frame_bytes(&self.recipe));
        let tag = if bits == 32 { 3 } else { 1 };
        let mut format =
            words(&[tag | channels << 16, rate, rate * width, width | u32::from(bits) << 16]);
        // A float file says that its format has no extension, and how many frames it has.
        format.extend([0; 2].iter().filter(|_| bits == 32));
        let mut chunks = chunk(b"fmt ", &format);
        if bits == 32 {
            chunks.extend(chunk(b"fact", &words(&[frames.try_into().unwrap_or(u32::MAX)])));
        }
        chunks.extend(chunk(b"bext", &metadata::bext(self, loudness, reference)));
        // Some readers lose their place after a chunk of odd size, which the samples may be.
        if self.recipe.section == Some(Section::Loop) {
            let sampler = [0, 0, 1_000_000_000 / rate, self.recipe.note.into(), 0, 0, 0, 1, 0];
            // One loop, forwards and for ever, that includes its last sample.
            let forever = [0, 0, 0, (frames as u32).saturating_sub(1), 0, 0];
            chunks.extend(chunk(b"smpl", &words(&[&sampler[..], &forever].concat())));
        }
        let info = metadata::info(&self.preset)
            .into_iter()
            .flat_map(|(name, text)| chunk(name, text.as_bytes()));
        chunks.extend(chunk(b"LIST", &Vec::from_iter(b"INFO".iter().copied().chain(info))));

        let data = frames * u64::from(width);
        let whole = (4 + 36 + chunks.len() + 8 + tail) as u64 + data;
        let long = [whole, data, frames].map(u64::to_le_bytes);
        let (kind, reserved, sizes) = match u32::try_from(whole) {
            Ok(whole) if whole < u32::MAX => {
                (b"RIFF", chunk(b"JUNK", &[0; 28]), [whole, data as u32])
            }
            _ => (b"RF64", chunk(b"ds64", &[long.as_flattened(), &[0; 4]].concat()), [u32::MAX; 2]),
        };
        let [whole, data] = sizes.map(u32::to_le_bytes);
        [kind, &whole, b"WAVE", &reserved[..], &chunks, b"data", &data].concat()
    }

    /// What follows the samples: any byte that makes them even, and the cues.
    fn markers(&self, frames: u64, mut contacts: Vec<u64>) -> Vec<u8> {
        let recipe = &self.recipe;
        let mut tail = vec![0; (frames * u64::from(frame_bytes(recipe)) % 2) as usize];
        contacts.retain(|&contact| recipe.markers && contact < frames.min(u32::MAX.into()));
        if !contacts.is_empty() {
            let (mut cues, mut labels) = (words(&[contacts.len() as u32]), b"adtl".to_vec());
            for (id, &contact) in (1u32..).zip(&contacts) {
                cues.extend(words(&[
                    id,
                    contact as u32,
                    u32::from_le_bytes(*b"data"),
                    0,
                    0,
                    contact as u32,
                ]));
                labels.extend(chunk(
                    b"labl",
                    &[&id.to_le_bytes(), format!("Contact {id}\0").as_bytes()].concat(),
                ));
            }
            tail.extend([chunk(b"cue ", &cues), chunk(b"LIST", &labels)].concat());
        }
        tail
    }
}

fn frame_bytes(recipe: &Recipe) -> u32 {
    recipe.channels() as u32 * u32::from(recipe.bits / 8)
}

/// `noise` is in steps of the last bit.
fn encode(sample: f32, noise: f32, bits: u16) -> [u8; 4] {
    if bits == 32 {
        return sample.to_le_bytes();
    }
    let full = (1 << (bits - 1)) as f32;
    ((sample * full + noise).round().clamp(-full, full - 1.0) as i32).to_le_bytes()
}

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bext_has_an_even_length() {
        for rate in [48_000, 384_000] {
            let take = Take { recipe: Recipe { rate, ..Recipe::default() }, ..Take::default() };
            assert!(metadata::bext(&take, None, &Reference::default()).len().is_multiple_of(2));
        }
    }

    #[test]
    fn past_4_gb_the_sizes_move_into_ds64() {
        let (take, frames) = (Take::default(), 800_000_000u64);
        let (short, long) =
            [1000, frames].map(|frames| take.head(frames, 10, None, &Reference::default())).into();
        assert!(short.starts_with(b"RIFF") && short.len() == long.len());
        assert!(long.starts_with(b"RF64\xff\xff\xff\xffWAVEds64\x1c\0\0\0"));
        let sizes = [long.len() as u64 - 8 + 6 * frames + 10, 6 * frames, frames];
        assert_eq!(&long[20..44], sizes.map(u64::to_le_bytes).as_flattened());
    }
}
