//! Sound that waits on the disk, in a file that has no name and so cannot be left behind.

use super::{
    Section,
    mix::{Entry, Mix},
    take::{Sink, Watch},
};
use engine::error::{Error, Result};
use rayon::prelude::*;
use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom, Write},
    ops::Range,
    path::Path,
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

/// The most frames in a piece, and so in memory at once.
const PIECE: u64 = 1 << 14;
const FRAME_BYTES: usize = 8;

/// A stretch of one take.
struct Piece {
    /// Its frames in the mix.
    span: Range<u64>,
    /// Its take's place in the mix, and its own in the file.
    entry: usize,
    offset: u64,
    stem: usize,
}

pub struct Spool {
    file: File,
    /// In order of time.
    pieces: Vec<Piece>,
    pub frames: u64,
    /// How many of its last samples fade out.
    pub fade: u64,
    /// The samples at which contacts lie, for each entry of the mix.
    pub contacts: Vec<Vec<u64>>,
}

fn cannot(error: io::Error) -> Error {
    Error::new(format!(
        "cannot keep the take while it is measured: {error}; check that the folder is writable and has room"
    ))
}

impl Spool {
    pub fn of(mix: &Mix, section: Option<Section>, folder: &Path, watch: Watch) -> Result<Self> {
        let kept = Mutex::new((tempfile::tempfile_in(folder).map_err(cannot)?, Vec::new()));
        let done = AtomicUsize::new(0);
        let render = |(entry, Entry { take, start, stem }): (usize, &Entry)| {
            let (mut bytes, mut end) = (Vec::new(), *start);
            let keep = |bytes: &mut Vec<u8>, end: u64| {
                let (file, pieces) = &mut *kept.lock().unwrap_or_else(PoisonError::into_inner);
                let span = end - (bytes.len() / FRAME_BYTES) as u64..end;
                pieces.push(Piece { span, entry, offset: file.stream_position()?, stem: *stem });
                file.write_all(bytes).map(|()| bytes.clear())
            };
            let watch =
                |share| watch((done.load(Relaxed) as f32 + share) / mix.entries.len() as f32);
            let contacts = take.render(section, &watch, &mut |frame| {
                bytes.extend(frame.map(f32::to_ne_bytes).as_flattened());
                end += 1;
                if (end - start) % PIECE == 0 {
                    keep(&mut bytes, end).map_err(cannot)
                } else {
                    Ok(())
                }
            })?;
            keep(&mut bytes, end).map_err(cannot)?;
            done.fetch_add(1, Relaxed);
            Ok(contacts)
        };
        // A lone take needs no threads, which a plugin could not be sure to end.
        let contacts = match &mix.entries[..] {
            [only] => vec![render((0, only))?],
            all => all.par_iter().enumerate().map(render).collect::<Result<_>>()?,
        };
        let (file, mut pieces) = kept.into_inner().unwrap_or_else(PoisonError::into_inner);
        pieces.sort_by_key(|piece| (piece.span.start, piece.entry));
        let frames = pieces.iter().map(|piece| piece.span.end).max().unwrap_or(0);
        Ok(Self { file, pieces, frames, fade: 0, contacts })
    }

    /// Gives one `stem`, or the sum of all, in stretches. Each comes with its first frame's number, and is `None` if it
    /// is silent.
    fn each_stretch(
        &self,
        stem: Option<usize>,
        watch: Watch,
        mut visit: impl FnMut(Range<u64>, Option<&[[f32; 2]]>) -> Result<()>,
    ) -> Result<()> {
        let (mut file, mut sum, mut bytes) = (&self.file, Vec::new(), Vec::new());
        for from in (0..self.frames).step_by(PIECE as usize) {
            watch(from as f32 / self.frames as f32)?;
            let to = self.frames.min(from + PIECE);
            let first = self.pieces.partition_point(|piece| piece.span.start + PIECE <= from);
            let near = self.pieces[first..].iter().take_while(|piece| piece.span.start < to);
            sum.clear();
            for piece in
                near.filter(|own| own.span.end > from && stem.is_none_or(|stem| stem == own.stem))
            {
                let (begin, end) = (piece.span.start.max(from), piece.span.end.min(to));
                let offset = piece.offset + FRAME_BYTES as u64 * (begin - piece.span.start);
                sum.resize((to - from) as usize, [0.0; 2]);
                bytes.resize(FRAME_BYTES * (end - begin) as usize, 0);
                file.seek(SeekFrom::Start(offset))
                    .and_then(|_| file.read_exact(&mut bytes))
                    .map_err(cannot)?;
                let samples = sum[(begin - from) as usize..].as_flattened_mut().iter_mut();
                samples
                    .zip(bytes.as_chunks().0)
                    .for_each(|(sum, &own)| *sum += f32::from_ne_bytes(own));
            }
            visit(from..to, (!sum.is_empty()).then_some(&sum))?;
        }
        Ok(())
    }

    pub fn replay(&self, stem: Option<usize>, watch: Watch, sink: Sink) -> Result<()> {
        self.each_stretch(stem, watch, |span, frames| {
            span.enumerate().try_for_each(|(index, at)| {
                let left = self.frames - at;
                let fade =
                    if left <= self.fade { (left - 1) as f32 / self.fade as f32 } else { 1.0 };
                sink(frames.map_or([0.0; 2], |frames| frames[index].map(|sample| fade * sample)))
            })
        })
    }

    pub fn peak(&self, stem: Option<usize>, watch: Watch) -> Result<f32> {
        let mut peak = 0f32;
        self.each_stretch(stem, watch, |_, frames| {
            peak = peak.max(engine::amplitude::peak(frames.unwrap_or_default().as_flattened()));
            Ok(())
        })?;
        Ok(peak)
    }
}
