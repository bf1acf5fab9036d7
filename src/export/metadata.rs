//! What a file says of its take, and reading the take back from that.

use super::Take;
use crate::{
    controls::Control,
    error::{Error, Result, fail},
    files::MOST_BYTES,
    preset::Preset,
};
use quick_xml::escape::{partial_escape, unescape};
use std::{
    fs::File,
    io::{self, BufReader, Read},
    path::Path,
};

/// Its name, or else what it is.
pub fn title(preset: &Preset) -> String {
    match preset.name.trim() {
        "" => format!(
            "{} {}",
            Control::Material.format(preset.values[Control::Material].round()),
            preset.values.mode().name().to_lowercase()
        ),
        name => name.into(),
    }
}

fn description(preset: &Preset) -> String {
    let parts =
        [title(preset), preset.notes.trim().trim_end_matches('.').into(), preset.tags.join(", ")];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(". ")
}

/// Version 2 of the chunk. It has no date, so that a take is the same file every time.
pub fn bext(Take { preset, recipe }: &Take, loudness: Option<f64>) -> Vec<u8> {
    const UNKNOWN: i16 = 0x7FFF;
    // The chunk holds only ASCII. iXML has the whole text.
    let field = |text: &str, length: usize| {
        let plain = text.chars().map(|c| {
            if c.is_whitespace() {
                b' '
            } else if c.is_ascii_graphic() {
                c as u8
            } else {
                b'?'
            }
        });
        plain.chain(std::iter::repeat(0)).take(length).collect::<Vec<_>>()
    };
    let loudness = loudness.map_or(UNKNOWN, |loudness| (100.0 * loudness).round() as i16);
    let mode = if recipe.mono { "mono" } else { "stereo" };
    let history = format!("A=PCM,F={},W={},M={mode},T=Knockabout\r\n", recipe.rate, recipe.bits);
    [
        field(&description(preset), 256),
        field(if preset.author.is_empty() { "Knockabout" } else { &preset.author }, 32),
        field(&format!("seed {} take {}", preset.values[Control::Seed], preset.take + 1), 32),
        field("", 18),
        recipe.sample_at(recipe.start).to_le_bytes().into(),
        2u16.to_le_bytes().into(),
        field("", 64),
        [loudness, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN].map(i16::to_le_bytes).concat(),
        field("", 180),
        // libsndfile loses its place in an RF64 file after a chunk of odd length.
        [history.as_bytes(), &[0][..history.len() % 2]].concat(),
    ]
    .concat()
}

/// Elements of text, without the characters that XML cannot hold.
fn elements(fields: &[(&str, &str)]) -> String {
    let forbidden = |c| matches!(c, '\0'..='\x08' | '\x0b'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    let element = |(name, text): &(&str, &str)| {
        format!("<{name}>{}</{name}>\n", partial_escape(text.replace(forbidden, " ")))
    };
    fields.iter().map(element).collect()
}

/// `USER` and `ASWG` are where sound libraries look for a category.
pub fn ixml(Take { preset, recipe }: &Take) -> Result<String> {
    let (title, description, category) =
        (&*title(preset), &*description(preset), &*preset.category());
    let (author, number, seed) =
        (&*preset.author, (preset.take + 1).to_string(), preset.values[Control::Seed].to_string());
    let render = serde_json::to_string(recipe).map_err(|error| Error::new(error.to_string()))?;
    let sections = [
        (
            "USER",
            elements(&[
                ("CATID", category),
                ("FXNAME", title),
                ("DESCRIPTION", description),
                ("DESIGNER", author),
                ("KEYWORDS", &preset.tags.join(", ")),
            ]),
        ),
        (
            "ASWG",
            elements(&[
                ("contentType", "sfx"),
                ("catId", category),
                ("fxName", title),
                ("originator", author),
                ("notes", description),
            ]),
        ),
        (
            "KNOCKABOUT",
            elements(&[("SEED", &seed), ("PRESET", &preset.to_string()), ("RENDER", &render)]),
        ),
    ];
    let sections: String =
        sections.iter().map(|(name, inside)| format!("<{name}>\n{inside}</{name}>\n")).collect();
    let general = elements(&[("IXML_VERSION", "2.10"), ("TAKE", &number), ("NOTE", description)]);
    let xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<BWFXML>\n{general}{sections}</BWFXML>\n"
    );
    if xml.len() > 2 * MOST_BYTES {
        fail!("the notes and curves are past the limit of 64 MB; render them in parts");
    }
    Ok(xml)
}

/// The take that made a file, if it is one that Knockabout exported.
pub fn stored(path: &Path) -> Option<Result<Take>> {
    // Reading from a pipe would take the start from whoever reads it next.
    let xml = path.is_file().then(|| find_ixml(path).ok()).flatten()??;
    take_in(&String::from_utf8_lossy(&xml))
        .map(|take| take.map_err(|error| error.at(path.display())))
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

fn find_ixml(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let (mut file, mut head) = (BufReader::new(File::open(path)?), [0; 12]);
    file.read_exact(&mut head)?;
    let mut long_data = [0; 16];
    // A damaged file can be nothing but empty chunks.
    for _ in 0..if head.ends_with(b"WAVE") { 256 } else { 0 } {
        let [mut name, mut size] = [[0; 4]; 2];
        file.read_exact(&mut name).and_then(|()| file.read_exact(&mut size))?;
        let mut size = u64::from(u32::from_le_bytes(size));
        match &name {
            b"iXML" => {
                let mut xml = Vec::new();
                file.take(size.min(2 * MOST_BYTES as u64)).read_to_end(&mut xml)?;
                return Ok(Some(xml));
            }
            b"ds64" if size >= 16 => size -= file.read_exact(&mut long_data).map(|()| 16)?,
            b"data" if size == u64::from(u32::MAX) => {
                size = (u128::from_le_bytes(long_data) >> 64) as u64
            }
            _ => {}
        }
        file.seek_relative(size.min(1 << 60).next_multiple_of(2) as i64)?;
    }
    Ok(None)
}
