//! What a file says of its take.

use super::Take;
use engine::{
    error::{Error, Result, fail},
    params::Control,
};
use files::MOST_BYTES;
use preset::Preset;
use quick_xml::escape::partial_escape;
use std::{io, ops::Range};
use xxhash_rust::xxh3::Xxh3Default;

/// Where `bext` has its originator's reference.
pub const REFERENCE_BYTES: Range<usize> = 288..320;

/// What tells a file from all others: a hash of its samples, and then of its iXML.
#[derive(Default)]
pub struct Reference(Xxh3Default);

impl Reference {
    pub fn add(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    pub fn text(&self) -> String {
        format!("{:032X}", self.0.digest128())
    }
}

impl io::Write for Reference {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.add(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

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
pub fn bext(
    Take { preset, recipe }: &Take,
    loudness: Option<f64>,
    reference: &Reference,
) -> Vec<u8> {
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
    let (rate, bits, seed, number) =
        (recipe.rate, recipe.bits, preset.values[Control::Seed], preset.take + 1);
    let history =
        format!("A=PCM,F={rate},W={bits},M={mode},T=Knockabout; seed {seed} take {number}\r\n");
    [
        field(&description(preset), 256),
        field(if preset.author.is_empty() { "Knockabout" } else { &preset.author }, 32),
        field(&reference.text(), REFERENCE_BYTES.len()),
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

/// The fields of `INFO`, which is where players and most libraries look for a title.
pub fn info(preset: &Preset) -> Vec<(&'static [u8; 4], String)> {
    /// libsndfile gives up at a much longer field.
    const MOST_BYTES: usize = 1000;
    let fields = [
        (b"INAM", title(preset)),
        (b"IART", preset.author.clone()),
        (b"ICMT", description(preset)),
    ];
    let field = |(name, text): (_, String)| {
        let text = text[..text.floor_char_boundary(MOST_BYTES)].replace(char::is_control, " ");
        (!text.is_empty()).then(|| (name, text + "\0"))
    };
    fields.into_iter().filter_map(field).collect()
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
        fail!(Limit: "the notes and curves are past the limit of 64 MB; render them in parts");
    }
    Ok(xml)
}
