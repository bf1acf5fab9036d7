//! A recording as a track would play it to the effect.

use super::{format::decode, recording::Recording, survey::Channel};
use engine::error::{Error, Result};
use std::path::Path;

#[derive(Debug, Default)]
pub struct Input {
    /// Left, and right if it has two.
    pub channels: Vec<Vec<f32>>,
    pub rate: u32,
}

impl Input {
    /// Mono and stereo are kept as they are. More channels, or a pair with timecode on one, are mixed as
    /// for `import`.
    pub fn open(path: &Path) -> Result<Self> {
        let input = match Self::as_it_is(path).map_err(|error| error.at(path.display()))? {
            Some(input) => input,
            None => {
                let Recording { samples, rate, .. } = Recording::open(path, &|| true)?;
                Self { channels: vec![samples], rate: rate as u32 }
            }
        };
        if input.frames() == 0 {
            return Err(
                Error::new("it holds no sound; check that it is the right file").at(path.display())
            );
        }
        Ok(input)
    }

    pub fn frames(&self) -> usize {
        self.channels.first().map_or(0, Vec::len)
    }

    /// Gives nothing for a file that has to be mixed.
    fn as_it_is(path: &Path) -> Result<Option<Self>> {
        let (mut input, mut first) = (Self::default(), None);
        let mut surveys = [Channel::default(), Channel::default()];
        let too_wide = Error::new("it has more channels than a track");
        let decoded = decode(path, &mut |layout, block| {
            layout.follows(&mut first, input.frames(), block)?;
            if layout.channels > surveys.len() {
                return Err(too_wide.clone());
            }
            input.rate = layout.rate;
            input.channels.resize(layout.channels, Vec::new());
            for (index, (own, survey)) in input.channels.iter_mut().zip(&mut surveys).enumerate() {
                let samples = block.chunks_exact(layout.channels).map(|frame| frame[index]);
                own.extend(samples.inspect(|&sample| survey.add(sample, layout)));
            }
            Ok(())
        });
        match decoded {
            Err(error) if error == too_wide => return Ok(None),
            other => other?,
        }
        let has_timecode = input.channels.len() == 2 && surveys.iter().any(Channel::is_timecode);
        Ok((!input.channels.is_empty() && !has_timecode).then_some(input))
    }
}
