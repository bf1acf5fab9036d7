//! What a host's project holds, as JSON: each parameter's raw value, and the rest as fields of text.

use super::{
    geometry::Layout,
    params::{COUNT, VERSION, each, to_raw},
};
use engine::{
    error::{Error, Result, fail, quoted},
    params::Control,
};
use files::MOST_BYTES;
use instrument::Sparse;
use preset::Preset;
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, io::Read};

pub struct State {
    /// Its bodies may not be built yet.
    pub preset: Preset,
    /// A state that holds only a material has no value for the other controls.
    pub raws: [Option<f32>; COUNT],
    /// The values that learned controllers have given.
    pub learned: Sparse,
    pub layout: Option<Layout>,
    pub mpe: bool,
    /// The editor's Deliver tab reads and writes it.
    pub export: Option<String>,
}

/// What stands round the JSON.
#[derive(Clone, Copy)]
pub enum Framing {
    /// Nothing, in VST3.
    Bare,
    /// Its length before it, as eight bytes, in CLAP.
    Counted,
}

#[derive(Serialize, Deserialize)]
struct Json {
    #[serde(default)]
    version: String,
    params: BTreeMap<String, Raw>,
    fields: BTreeMap<String, String>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Raw {
    F32(f32),
    I32(i32),
}

const PRESET: &str = "preset";
const WINDOW: &str = "window";
const LEARNED: &str = "learned";
const MPE: &str = "mpe";
const EXPORT: &str = "export";

/// All that a host's stream gives before it ends or fails. A state that is cut short is refused later.
pub fn read_stream(stream: impl Read) -> Vec<u8> {
    /// The largest preset, with room for JSON's escapes.
    const LIMIT: u64 = 4 * MOST_BYTES as u64;
    let mut bytes = Vec::new();
    let _ = stream.take(LIMIT).read_to_end(&mut bytes);
    bytes
}

impl State {
    /// Checks the whole, so that restoring it changes either everything or nothing.
    pub fn read(bytes: &[u8], framing: Framing) -> Result<Self> {
        let json: Json = serde_json::from_slice(unframed(bytes, framing)?).map_err(damaged)?;
        let text = json.fields.get(PRESET).ok_or_else(|| damaged("it holds no preset"))?;
        let preset = Preset::read_text(text)?;
        let mut raws = [None; COUNT];
        for &control in Control::HOSTED {
            raws[control as usize] = match (json.params.get(control.id()), control.is_stepped()) {
                (None, _) => preset.holds(control).then(|| to_raw(control, preset.values[control])),
                (Some(&Raw::F32(raw @ 0.0..=1.0)), false) => Some(raw),
                (Some(&Raw::I32(raw)), true) if control.range().contains(&(raw as f32)) => {
                    Some(raw as f32)
                }
                _ => return Err(damaged(format_args!("{} is out of range", control.id()))),
            };
        }
        Ok(Self {
            preset,
            raws,
            learned: json
                .fields
                .get(LEARNED)
                .map_or(Ok(Sparse::default()), |text| learned(text))?,
            layout: json.fields.get(WINDOW).and_then(|text| layout(text)),
            mpe: json.fields.get(MPE).is_some_and(|text| text == "on"),
            export: json.fields.get(EXPORT).cloned(),
        })
    }

    pub fn write(&self, framing: Framing) -> Vec<u8> {
        let params = each(|control| {
            let raw = self.raws[control as usize]?;
            let raw = if control.is_stepped() { Raw::I32(raw as i32) } else { Raw::F32(raw) };
            Some((control.id().to_owned(), raw))
        });
        let window = |Layout { points: [width, height], zoom }| format!("{width} {height} {zoom}");
        let learned =
            self.learned.iter().map(|(control, value)| format!("{}={value}", control.id()));
        let fields = [
            (PRESET, Some(self.preset.to_string())),
            (WINDOW, self.layout.map(window)),
            (LEARNED, learned.reduce(|all, next| all + " " + &next)),
            (MPE, self.mpe.then(|| "on".into())),
            (EXPORT, self.export.clone()),
        ];
        let json = Json {
            version: VERSION.into(),
            params: params.into_iter().flatten().collect(),
            fields: fields
                .into_iter()
                .filter_map(|(key, text)| Some((key.into(), text?)))
                .collect(),
        };
        // Maps with text for keys cannot fail to be written.
        let text = serde_json::to_vec(&json).unwrap_or_default();
        match framing {
            Framing::Bare => text,
            Framing::Counted => [&(text.len() as u64).to_le_bytes(), &text[..]].concat(),
        }
    }
}

fn damaged(how: impl std::fmt::Display) -> Error {
    Error::new(format!("it is damaged ({how}); open a backup of the project"))
}

fn unframed(bytes: &[u8], framing: Framing) -> Result<&[u8]> {
    let Framing::Counted = framing else { return Ok(bytes) };
    let counted = |(length, rest): (&[u8; 8], _)| {
        <[u8]>::get(rest, ..usize::try_from(u64::from_le_bytes(*length)).ok()?)
    };
    bytes.split_first_chunk().and_then(counted).ok_or_else(|| damaged("it is cut short"))
}

fn learned(text: &str) -> Result<Sparse> {
    let mut values = Sparse::default();
    for word in text.split_whitespace() {
        let read = |(id, value): (&str, &str)| Some((id.parse().ok()?, value.parse().ok()?));
        match word.split_once('=').and_then(read) {
            Some((control, value)) if Control::range(control).contains(&value) => {
                values.set(control, Some(value));
            }
            _ => fail!("{}", damaged(format_args!("no control has the value {}", quoted(word)))),
        }
    }
    Ok(values)
}

/// A size that makes no sense is passed over, since no sound depends on it.
fn layout(text: &str) -> Option<Layout> {
    let numbers: Vec<f32> = text.split(' ').map_while(|number| number.parse().ok()).collect();
    match numbers[..] {
        [width @ 100.0..=8000.0, height @ 100.0..=8000.0, zoom @ 0.5..=4.0] => {
            Some(Layout { points: [width, height], zoom })
        }
        _ => None,
    }
}
