//! Which stretches of a coded track are its sound. An MP4's edit list leaves out the encoder's lead-in and
//! whatever was trimmed away, and Symphonia reads that list but neither follows it nor hands it on.

use super::{
    layout::{Layout, Sink},
    pcm::number,
};
use engine::error::{Result, fail};
use std::{
    collections::VecDeque,
    fs::File,
    io::{Read, Seek, SeekFrom},
    ops::Range,
};

/// Some seconds of sound.
#[derive(Clone, Copy)]
pub struct Edit {
    /// The seconds into the track at which it begins. Without them it is silence.
    pub from: Option<f64>,
    pub seconds: f64,
}

/// Plays a track's blocks as its edits say.
pub struct Edits {
    left: VecDeque<Edit>,
    /// How many of the track's frames have passed.
    passed: u64,
}

impl Edits {
    /// With no edits, all of the track is played.
    pub fn new(mut edits: Vec<Edit>) -> Result<Self> {
        /// Lengths are rounded to a movie's own clock, which may be as coarse as this many seconds.
        const ROUNDING: f64 = 0.002;
        let sounding =
            Vec::from_iter(edits.iter().filter_map(|edit| Some((edit.from?, edit.seconds))));
        if sounding.windows(2).any(|pair| pair[1].0 < pair[0].0 + pair[0].1 - ROUNDING) {
            fail!("its edit list repeats or reorders its sound; export that as WAV");
        }
        edits.extend(
            sounding.is_empty().then_some(Edit { from: Some(0.0), seconds: f64::INFINITY }),
        );
        Ok(Self { left: edits.into(), passed: 0 })
    }

    pub fn pass(&mut self, layout: Layout, block: &[f32], sink: Sink) -> Result<()> {
        const SILENT_FRAMES: u64 = 4096;
        let frames = |seconds: f64| (seconds * f64::from(layout.rate)).round() as u64;
        let first = self.passed;
        self.passed += (block.len() / layout.channels.max(1)) as u64;
        while let Some(&Edit { from, seconds }) = self.left.front() {
            if let Some(from) = from.map(frames) {
                let to = from.saturating_add(frames(seconds));
                let [start, end] = [from, to]
                    .map(|at| (at.clamp(first, self.passed) - first) as usize * layout.channels);
                sink(layout, &block[start..end])?;
                if to > self.passed {
                    break;
                }
            } else {
                layout.checked(frames(seconds))?;
                for done in (0..frames(seconds)).step_by(SILENT_FRAMES as usize) {
                    let count = (frames(seconds) - done).min(SILENT_FRAMES) as usize;
                    sink(layout, &vec![0.0; count * layout.channels])?;
                }
            }
            self.left.pop_front();
        }
        Ok(())
    }
}

/// The edit list of the track with this `id`, which is empty unless the `file` is an MP4 or a QuickTime movie
/// that has one.
pub fn in_movie(file: &File, id: u32) -> Result<Vec<Edit>> {
    /// A speed of 1, with 16 bits of fraction.
    const NORMAL_SPEED: u64 = 1 << 16;
    let find = || {
        let whole = 0..file.metadata().ok()?.len();
        let movie = boxes(file, whole, b"moov").pop()?;
        let movie_clock = header_field(&body(file, &movie, &[b"mvhd"])?)?;
        let is_ours = |track: &Range<u64>| {
            body(file, track, &[b"tkhd"]).and_then(|header| header_field(&header))
                == Some(id.into())
        };
        let tracks = boxes(file, movie, b"trak");
        let track = tracks.into_iter().find(is_ours)?;
        let track_clock = header_field(&body(file, &track, &[b"mdia", b"mdhd"])?)?;
        Some((body(file, &track, &[b"edts", b"elst"])?, movie_clock, track_clock))
    };
    let Some((list, movie_clock @ 1.., track_clock @ 1..)) = find() else { return Ok(Vec::new()) };
    let width = if list.first() == Some(&1) { 8 } else { 4 };
    let edit = |entry: &[u8]| {
        let (length, (from, speed)) =
            (number(&entry[..width], true), entry[width..].split_at(width));
        let from = (from[0] < 0x80).then(|| number(from, true) as f64 / track_clock as f64);
        if from.is_some() && number(speed, true) != NORMAL_SPEED {
            fail!("its edit list changes the speed of its sound; export that as WAV");
        }
        // A movie that was written in fragments did not know its length.
        let is_open = length == 0 && from.is_some();
        Ok(Edit {
            from,
            seconds: if is_open { f64::INFINITY } else { length as f64 / movie_clock as f64 },
        })
    };
    list.get(8..).unwrap_or_default().chunks_exact(2 * width + 4).map(edit).collect()
}

/// What follows the two dates in a header: the ticks a second of a movie or of a track's media, or a track's id.
fn header_field(header: &[u8]) -> Option<u64> {
    let offset = if *header.first()? == 1 { 20 } else { 12 };
    Some(number(header.get(offset..offset + 4)?, true))
}

/// The body of the box at the end of a `path` of names, from `within` some bytes of the file.
fn body(mut file: &File, within: &Range<u64>, path: &[&[u8; 4]]) -> Option<Vec<u8>> {
    const MOST_BYTES: u64 = 1 << 20;
    let place =
        path.iter().try_fold(within.clone(), |within, name| boxes(file, within, name).pop())?;
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(place.start)).ok()?;
    file.take(MOST_BYTES.min(place.end - place.start)).read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

/// Where the bodies are of the boxes that have this `name`, and lie directly `within` some bytes of the file.
fn boxes(mut file: &File, mut within: Range<u64>, name: &[u8; 4]) -> Vec<Range<u64>> {
    /// A damaged file can be nothing but empty boxes.
    const MOST_BOXES: usize = 1024;
    let next = || {
        let mut head = [0; 16];
        file.seek(SeekFrom::Start(within.start))
            .and_then(|_| file.read_exact(&mut head[..8]))
            .ok()?;
        let (skipped, size) = match number(&head[..4], true) {
            0 => (8, within.end - within.start),
            1 => (16, file.read_exact(&mut head[8..]).map(|()| number(&head[8..], true)).ok()?),
            size => (8, size),
        };
        let end =
            within.start.checked_add(size).filter(|&end| size >= skipped && end <= within.end)?;
        Some((head[4..8] == *name, std::mem::replace(&mut within.start, end) + skipped..end))
    };
    std::iter::from_fn(next).take(MOST_BOXES).filter(|found| found.0).map(|found| found.1).collect()
}
