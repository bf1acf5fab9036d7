//! Trimming and normalising. Both need the whole take, which waits on the disk meanwhile.

use super::{
    Level, Recipe, Section, Take,
    take::{Sink, Watch},
};
use ebur128::{EbuR128, Mode};
use engine::{
    amplitude::from_decibels_f64,
    error::{Error, Result},
};
use std::{
    fs::File,
    io::{self, BufReader, BufWriter, Read, Seek, Write},
    path::Path,
};

#[derive(Default)]
pub struct Finished {
    /// The samples at which contacts lie.
    pub contacts: Vec<u64>,
    /// Whether it was kept below its own level or the loudness asked for, so as not to clip.
    pub held_back: bool,
    pub silent: bool,
}

impl Take {
    /// Renders it as it is to be delivered. Any scratch file goes in `folder`.
    pub fn finish(&self, folder: &Path, watch: Watch, sink: Sink) -> Result<Finished> {
        /// Half a step of a 24-bit file.
        const FAINTEST: f32 = 6e-8;
        let mut silent = true;
        let (contacts, held_back) = self.level(folder, watch, &mut |frame| {
            silent &= frame.iter().all(|sample| sample.abs() < FAINTEST);
            sink(frame)
        })?;
        Ok(Finished { contacts, held_back, silent })
    }

    /// Gives its contacts, and whether it was held back.
    fn level(&self, folder: &Path, watch: Watch, sink: Sink) -> Result<(Vec<u64>, bool)> {
        let recipe = &self.recipe;
        // The engine stays within full scale, but a dry input need not, and only floats can hold that.
        let may_clip = recipe.input.is_some() && recipe.bits < 32;
        if recipe.level.is_none() && recipe.trim.is_none() && !may_clip {
            return Ok((self.render(recipe.section, watch, sink)?, false));
        }
        let (mut own, contacts) = Spool::of(self, recipe.section, folder, watch)?;
        // A loop's three files must meet at one gain, which is the loop's.
        let (mut peak, mut main) = (own.peak, None);
        for section in [Section::Start, Section::Loop, Section::Stop] {
            if recipe.ends
                && recipe.level.is_some()
                && recipe.section.is_some_and(|own| own != section)
            {
                let (other, _) = Spool::of(self, Some(section), folder, watch)?;
                peak = peak.max(other.peak);
                main = main.or((section == Section::Loop).then_some(other));
            }
        }
        if let Some(depth) =
            recipe.trim.filter(|_| matches!(recipe.section, None | Some(Section::Stop)))
        {
            own.trim(from_decibels_f64(-depth) as f32 * own.peak, recipe, watch)?;
        }
        let most = 1.0 / f64::from(peak);
        let gain = match recipe.level {
            Some(Level::Peak(decibels)) if peak > 0.0 => from_decibels_f64(decibels) * most,
            Some(Level::Loudness(wanted)) if peak > 0.0 => {
                main.as_mut().unwrap_or(&mut own).gain_for(wanted, recipe, watch)?
            }
            _ => 1.0,
        };
        if recipe.level.is_none() && !may_clip {
            return own.replay(watch, sink).map(|()| (contacts, false));
        }
        let kept = gain.min(most) as f32;
        own.replay(watch, &mut |frame| sink(frame.map(|sample| (kept * sample).clamp(-1.0, 1.0))))?;
        Ok((contacts, gain > most))
    }
}

/// A take in a file that has no name, and so cannot be left behind.
struct Spool {
    file: File,
    frames: u64,
    /// How many of its last samples fade out.
    fade: u64,
    peak: f32,
}

fn cannot(error: io::Error) -> Error {
    Error::new(format!(
        "cannot keep the take while it is measured: {error}; check that the folder is writable and has room"
    ))
}

impl Spool {
    fn of(
        take: &Take,
        section: Option<Section>,
        folder: &Path,
        watch: Watch,
    ) -> Result<(Self, Vec<u64>)> {
        let file = tempfile::tempfile_in(folder).map_err(cannot)?;
        let (mut writer, mut frames, mut peak) =
            (BufWriter::with_capacity(1 << 16, &file), 0, 0f32);
        let contacts = take.render(section, watch, &mut |frame| {
            (frames, peak) = (frames + 1, peak.max(frame[0].abs()).max(frame[1].abs()));
            writer.write_all(frame.map(f32::to_ne_bytes).as_flattened()).map_err(cannot)
        })?;
        writer.flush().map_err(cannot)?;
        drop(writer);
        Ok((Self { file, frames, fade: 0, peak }, contacts))
    }

    fn replay(&mut self, watch: Watch, sink: Sink) -> Result<()> {
        self.file.rewind().map_err(cannot)?;
        let (mut reader, mut bytes) = (BufReader::with_capacity(1 << 16, &self.file), [[0; 4]; 2]);
        for left in (1..=self.frames).rev() {
            if left % 4096 == 0 {
                watch(1.0)?;
            }
            reader.read_exact(bytes.as_flattened_mut()).map_err(cannot)?;
            let fade = if left <= self.fade { (left - 1) as f32 / self.fade as f32 } else { 1.0 };
            sink(bytes.map(|bytes| fade * f32::from_ne_bytes(bytes)))?;
        }
        Ok(())
    }

    /// Ends it in a short fade, after the last sample above `floor`.
    fn trim(&mut self, floor: f32, recipe: &Recipe, watch: Watch) -> Result<()> {
        const FADE: f64 = 0.01;
        let (mut seen, mut loud) = (0, 1);
        self.replay(watch, &mut |frame| {
            seen += 1;
            loud = if frame.iter().any(|sample| sample.abs() > floor) { seen } else { loud };
            Ok(())
        })?;
        self.fade = recipe.sample_at(FADE).min(self.frames - loud);
        self.frames = loud + self.fade;
        Ok(())
    }

    /// The gain that brings it to `wanted` LUFS.
    fn gain_for(&mut self, wanted: f64, recipe: &Recipe, watch: Watch) -> Result<f64> {
        // The meter's gate at −70 LUFS makes its reading depend on the gain, so the first is a guess.
        let mut gain = 1.0 / f64::from(self.peak.max(1e-20));
        for _ in 0..8 {
            let mut meter = Meter::new(recipe)?;
            self.replay(watch, &mut |frame| {
                meter.add(frame.map(|sample| gain as f32 * sample));
                Ok(())
            })?;
            let miss = meter.finish().map_or(0.0, |found| wanted - found);
            gain *= from_decibels_f64(miss);
            if miss.abs() < 0.01 {
                break;
            }
        }
        Ok(gain)
    }
}

/// Integrated loudness by EBU R 128.
pub struct Meter {
    meter: EbuR128,
    waiting: Vec<f32>,
    /// The samples that it lacks of the 0.4 s that the standard needs.
    short: u64,
}

impl Meter {
    pub fn new(recipe: &Recipe) -> Result<Self> {
        let meter = EbuR128::new(recipe.channels() as u32, recipe.rate, Mode::I);
        let meter =
            meter.map_err(|error| Error::new(format!("cannot measure loudness: {error}")))?;
        Ok(Self { meter, waiting: Vec::new(), short: recipe.sample_at(0.401) })
    }

    pub fn add(&mut self, frame: [f32; 2]) {
        self.waiting.extend(&frame[..self.meter.channels() as usize]);
        self.short = self.short.saturating_sub(1);
        if self.waiting.len() >= 4096 {
            self.flush();
        }
    }

    fn flush(&mut self) {
        // It fails only on part of a frame.
        let _ = self.meter.add_frames_f32(&self.waiting);
        self.waiting.clear();
    }

    /// LUFS, unless it was silent.
    pub fn finish(mut self) -> Option<f64> {
        (0..self.short).for_each(|_| self.add([0.0; 2]));
        self.flush();
        self.meter.loudness_global().ok().filter(|loudness| loudness.is_finite())
    }
}
