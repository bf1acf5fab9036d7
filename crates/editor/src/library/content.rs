//! What a file holds, told by reading it.

use engine::{
    error::{Error, Result},
    params::{Control, parse_number},
};
use std::path::Path;
use studio::{
    export,
    import::{audio, cues::CueList, curves::CurveReader, mesh, tables},
};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Content {
    /// One that Knockabout exported.
    Take,
    Folder,
    Recording,
    Model,
    Preset,
    Table,
    Track,
    Cues,
}

impl Content {
    pub fn of(path: &Path) -> Result<Self> {
        if path.is_dir() {
            Ok(Self::Folder)
        } else if export::stored(path).is_some() {
            Ok(Self::Take)
        } else if audio::is_recording(path) {
            Ok(Self::Recording)
        } else if mesh::is_model(path) {
            Ok(Self::Model)
        } else if path.exists() && !path.is_file() {
            Err(Error::new("it is a device or a pipe; choose a file").at(path.display()))
        } else {
            Self::of_text(&files::read(path)?).map_err(|error| error.at(path.display()))
        }
    }

    fn of_text(bytes: &[u8]) -> Result<Self> {
        /// Bare numbers that begin this high are partials that lack their headings, and not seconds.
        const LOWEST_PARTIAL_HZ: f64 = 20.0;
        let text = files::decode(bytes).map(|decoded| decoded.text).unwrap_or_default();
        if tables::is_preset(&text) {
            return Ok(Self::Preset);
        }
        if CueList::recognises(bytes) {
            return Ok(Self::Cues);
        }
        let first =
            text.trim_start().split([',', ';', '\t', ' ', '\n']).next().and_then(parse_number);
        let is_track = || {
            first.is_none_or(|first| first < LOWEST_PARTIAL_HZ)
                && CurveReader::default().read_bytes(bytes, Some(Control::Speed)).is_ok()
        };
        match tables::read(bytes, None) {
            Err(_) if is_track() => Ok(Self::Track),
            table => table.map(|_| Self::Table),
        }
    }
}
