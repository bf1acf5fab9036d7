//! Reading a take back from the file that it was exported to.

use super::{
    Take,
    metadata::{REFERENCE_BYTES, Reference},
};
use crate::import::audio::chunk;
use engine::error::{Result, fail};
use files::MOST_BYTES;
use quick_xml::escape::unescape;
use std::{
    io::{self, Read},
    path::Path,
};

/// The take that made a file, if it is one that Knockabout exported.
pub fn stored(path: &Path) -> Option<Result<Take>> {
    written(path).filter(|take| !take.as_ref().is_ok_and(|take| take.recipe.cues.is_some()))
}

/// As [`stored`], but also for a mix of cues, which holds no sound.
fn written(path: &Path) -> Option<Result<Take>> {
    let mut xml = Vec::new();
    chunk(path, b"iXML")?.take(2 * MOST_BYTES as u64).read_to_end(&mut xml).ok()?;
    let take = take_in(&String::from_utf8_lossy(&xml))?;
    Some(take.map_err(|error| error.at(path.display())))
}

/// Whether a file is still the take that Knockabout wrote, and so holds nobody's work.
pub fn is_untouched_take(path: &Path) -> bool {
    let compare = || {
        let (mut bext, mut reference) = ([0; REFERENCE_BYTES.end], Reference::default());
        chunk(path, b"bext")?.read_exact(&mut bext).ok()?;
        let stated = &bext[REFERENCE_BYTES];
        if preset::migrate::is_old_reference(stated) {
            return Some(true);
        }
        for name in [b"data", b"iXML"] {
            io::copy(&mut chunk(path, name)?, &mut reference).ok()?;
        }
        Some(stated == reference.text().as_bytes())
    };
    matches!(written(path), Some(Ok(_))) && compare() == Some(true)
}

fn take_in(xml: &str) -> Option<Result<Take>> {
    let (_, own) = xml.split_once("<KNOCKABOUT>")?;
    let text = |name: &str| {
        let (_, rest) = own.split_once(&format!("<{name}>"))?;
        unescape(rest.split_once(&format!("</{name}>"))?.0).ok()
    };
    let read = || {
        let (Some(preset), Some(render)) = (text("PRESET"), text("RENDER")) else {
            fail!("the sound that is stored in it is damaged; use the file as it was exported")
        };
        let preset = preset.parse()?;
        match serde_json::from_str(&render) {
            Ok(recipe) => Ok(Take { preset, recipe }),
            Err(error) => fail!("its settings are damaged, or from a newer version: {error}"),
        }
    };
    Some(read())
}
