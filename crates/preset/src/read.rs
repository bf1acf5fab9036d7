//! From TOML to a preset. Every complaint names the line and the field.

use super::{
    Keying, Kind, LONGEST_DELAY, MOST_TAKES, Part, Preset, Table, check_category,
    contents::FORMAT,
    fields::{Field, Fields, number, scalar, switch, within},
    gesture, grains, is_learnable,
    kit::MOST_PARTS,
    library, mesh, migrate,
    surface::only_a_surface,
};
use engine::{
    body::{
        Anchor, CustomMaterial, GrainPool, MOST_BANDS, MOST_GRAINS, MOST_POINTS, MOST_ROWS,
        Material, Row, Shape,
    },
    error::{Error, ErrorKind, Result, fail, quoted},
    params::{self, Control, Values},
};
use files::{MOST_BYTES, Text, line_at, unfenced};
use std::path::Path;
use toml::de::{DeTable, DeValue};

pub fn preset(text: &str) -> Result<Preset> {
    if text.len() > MOST_BYTES {
        fail!(Limit: "the preset is past the limit of 64 MB");
    }
    check_size(text)?;
    let text = unfenced(text);
    // Chats and web pages turn spaces into ones that do not break, which TOML takes only in quotes.
    if text.contains('\u{a0}') && DeTable::parse(text).is_err() {
        return preset(&text.replace('\u{a0}', " "));
    }
    let (root, mistakes) = DeTable::parse_recoverable(text);
    let fields = Fields { text, table: root.get_ref() };
    // A newer format may hold anything, so it is refused before anything else is.
    let format = fields.get("format").map(|field| field.with(check_format)).transpose();
    if let Some(mistake) = mistakes.first().filter(|_| format.is_ok()) {
        let line = line_at(text, mistake.span().map_or(0, |span| span.start));
        let shown = text.lines().nth(line - 1).unwrap_or_default().trim();
        fail!(
            "line {line}: {} in {}; a preset is TOML, with text in straight quotes",
            mistake.message(),
            quoted(shown)
        );
    }
    let Some(format) = format? else {
        fail!(
            "not a preset, as it has no `format = {FORMAT}`; a table is read with `knockabout import`"
        );
    };
    if format < FORMAT {
        return migrate::read(text, root.into_inner(), whole_preset);
    }
    whole_preset(&fields)
}

fn whole_preset(fields: &Fields) -> Result<Preset> {
    let parts = fields.get("sound");
    let usual = if parts.is_some() { Kind::Kit } else { Kind::Sound };
    let kind = fields.get("kind").map_or(Ok(usual), |field| field.with(kind))?;
    let mut preset = sound(fields, kind, &["format", "kind", "midi", "sound", "stretch", "take"])?;
    let stretches = |value: &DeValue| match kind {
        Kind::Kit => switch(value),
        _ => fail!("only a kit has layers to stretch; remove it"),
    };
    preset.stretches = fields.get("stretch").map_or(Ok(false), |field| field.with(stretches))?;
    if let Some(field) = fields.get("take") {
        preset.take =
            field.with(|value| within(number(value)?, 1.0..=MOST_TAKES as f32))? as u32 - 1;
    }
    preset.learned = fields.get("midi").map_or(Ok(Vec::new()), learned)?;
    match parts {
        Some(field) if kind != Kind::Kit => {
            return Err(field.blame(Error::new("only a kit holds sounds; set kind = \"kit\"")));
        }
        Some(field) => preset.kit = field.items()?.enumerate().map(part).collect::<Result<_>>()?,
        None => {}
    }
    if kind == Kind::Kit && preset.kit.is_empty() {
        fail!("the kit has no sounds; add a [[sound]] section for each");
    }
    Ok(preset)
}

/// Parsing millions of values only to refuse them would take gigabytes.
fn check_size(text: &str) -> Result<()> {
    /// A bracket and three commas.
    const MARKS_A_POINT: usize = 4;
    let sounds = text.matches("[[sound]]").count().clamp(1, MOST_PARTS);
    let gestures = text.matches("gesture").count().min(sounds);
    let most =
        2 * sounds * MOST_ROWS * (MOST_POINTS + 6) + gestures * params::MOST_POINTS * MARKS_A_POINT;
    match text.bytes().filter(|byte| b",=[".contains(byte)).count() {
        marks if marks <= most => Ok(()),
        _ if gestures > 0 => fail!(
            Limit: "the preset is past the limit of 20,000 points a gesture, or of 1,024 partials; thin it"
        ),
        _ => fail!(
            Limit: "the preset is past the limit of 1,024 partials; `knockabout import` keeps a table's strongest"
        ),
    }
}

/// One of a kit's sounds. A complaint names it.
fn part((index, field): (usize, Field)) -> Result<Part> {
    if index == MOST_PARTS {
        return Err(field.blame(Error::of(
            ErrorKind::Limit,
            format!("past the limit of {MOST_PARTS} sounds a kit"),
        )));
    }
    let fields = field.section()?;
    let read = || {
        let Some(keys) = fields.get("keys") else {
            fail!("it has no keys; add keys = 60, or keys = [60, 64]")
        };
        let listed: Vec<_> = keys.items().map_or_else(|_| vec![keys.clone()], Iterator::collect);
        let listed: Vec<_> = listed.iter().map(|key| key.with(whole)).collect::<Result<_>>()?;
        let (lowest, highest) = keys.with(|_| match listed[..] {
            [key] => Ok((key, key)),
            [lowest, highest] if lowest <= highest => Ok((lowest, highest)),
            _ => fail!("it takes one key, or the lowest and the highest"),
        })?;
        let seconds = |value: &DeValue| {
            within(
                Control::Duration.read(&scalar(value)?).map_or_else(|| number(value), Ok)?,
                0.0..=LONGEST_DELAY,
            )
        };
        let time = |key: &str| fields.get(key).map_or(Ok(0.0), |field| field.with(seconds));
        let earlier = |value: &DeValue| match usize::from(whole(value)?) {
            number if (1..=index).contains(&number) => Ok(number - 1),
            _ => fail!("it takes the number of an earlier sound, counted from 1"),
        };
        let keying = Keying {
            lowest,
            highest,
            after: fields.get("after").map(|field| field.with(earlier)).transpose()?,
            delay: time("delay")?,
            hold: time("hold")?,
            muted: fields.get("muted").map_or(Ok(false), |field| field.with(switch))?,
        };
        if let Some(shared) =
            fields.all().find(|field| field.key.parse().is_ok_and(Control::is_shared))
        {
            return Err(shared
                .blame(Error::new("it is for the whole kit; move it above the first [[sound]]")));
        }
        Ok(Part {
            sound: sound(&fields, Kind::Sound, &["keys", "after", "delay", "hold", "muted"])?,
            keying,
        })
    };
    let name = fields.get("name").and_then(|name| name.with(scalar).ok()).unwrap_or_default();
    read().map_err(|error| error.at(format_args!("sound {} {}", index + 1, quoted(&name))))
}

fn learned(field: Field) -> Result<Vec<(Control, u8)>> {
    let read = |field: Field| {
        field.with(|value| match whole(value)? {
            _ if !field.key.parse::<Control>()?.is_hosted() => {
                fail!("only a host's parameter can follow a controller; remove it")
            }
            number if is_learnable(number) => Ok((field.key.parse()?, number)),
            number => fail!("MIDI keeps controller {number} for itself; choose another"),
        })
    };
    let mut learned: Vec<(Control, u8)> =
        field.section()?.all().map(read).collect::<Result<_>>()?;
    learned.sort_by_key(|learned| learned.0 as usize);
    Ok(learned)
}

/// A key or a controller.
fn whole(value: &DeValue) -> Result<u8> {
    match within(number(value)?, 0.0..=127.0)? {
        number if number.fract() == 0.0 => Ok(number as u8),
        number => fail!("{number} is not a whole number"),
    }
}

/// A label, controls and a body. `others` are the keys that the caller reads.
fn sound(fields: &Fields, kind: Kind, others: &[&str]) -> Result<Preset> {
    let mut preset = Preset { kind, ..Preset::plain() };
    for field in fields.all() {
        let named = Control::named(&field.key).ok();
        let Some(control) = named.filter(|own| !Control::SHAPING.contains(own)) else { continue };
        field.with(|value| match control {
            Control::Bypass => fail!("a project holds it, and a preset does not; remove it"),
            _ if kind == Kind::Material && !preset.holds(control) => Err(only_a_body()),
            _ if kind == Kind::Surface && !preset.holds(control) => fail!("{}", only_a_surface()),
            _ => preset.set(control, &scalar(value)?),
        })?;
    }
    for [home, control] in Control::HOME.into_iter().filter(|_| kind == Kind::Sound) {
        let own = preset.values[control];
        preset.values[home] = fields.get(home.id()).map_or(own, |_| preset.values[home]);
    }
    preset.design.mesh = fields.get("mesh").map(mesh::read).transpose()?;
    let modes = preset.design.mesh.as_ref().map_or(0, |mesh| mesh.solid.resonances.len());
    preset.design.table = fields
        .get("table")
        .map(|field| table(field, &preset.values, modes))
        .transpose()?
        .map(Into::into);
    preset.design.custom_material =
        fields.get("substance").map(|field| custom_material(field, &preset.values)).transpose()?;
    preset.design.pool =
        fields.get("pool").map(|field| pool(field, &preset.values)).transpose()?.map(Into::into);
    if preset.design.table.is_some() || preset.design.mesh.is_some() {
        preset.design.shape = None;
    }
    preset.is_only_a_form = kind == Kind::Material
        && preset.design.mesh.is_some()
        && ["material", "substance", "table", "pool"].iter().all(|key| fields.get(key).is_none());
    for field in fields.all() {
        match field.key.as_str() {
            _ if label(&mut preset, &field)? => {}
            id if others.contains(&id) => {}
            id if kind == Kind::Kit && id.parse::<Control>().is_err() => {
                return Err(field.blame(Error::new(
                    "a kit itself takes only controls; a body, a surface, a cause or a gesture goes in a [[sound]]",
                )));
            }
            "pool" | "gesture" | "surface" if kind == Kind::Surface => {
                return Err(field.blame(Error::new(only_a_surface())));
            }
            "table" | "substance" | "pool" | "mesh" => {}
            "gesture" | "surface" if kind == Kind::Material => {
                return Err(field.blame(only_a_body()));
            }
            "gesture" => preset.gesture = gesture::read(field, &preset.values)?.into(),
            "surface" => preset.surface = Some(surface(field)?.into()),
            id if Control::named(id).is_ok_and(|own| !Control::SHAPING.contains(&own)) => {}
            // A shape may name the table or the mesh, so it is read after them.
            id => field.with(|value| preset.set(Control::named(id)?, &scalar(value)?))?,
        }
    }
    Ok(preset)
}

/// Takes a `field` of the label, and says whether it is one.
pub fn label(preset: &mut Preset, field: &Field) -> Result<bool> {
    match field.key.as_str() {
        "name" => preset.name = field.with(scalar)?,
        "author" => preset.author = field.with(scalar)?,
        "family" => preset.family = field.with(scalar)?.trim().to_lowercase(),
        "notes" => preset.notes = field.with(scalar)?,
        "category" => preset.category = field.with(|value| check_category(&scalar(value)?))?,
        "tags" => {
            preset.tags = field.items()?.map(|tag| tag.with(scalar)).collect::<Result<_>>()?
        }
        _ => return Ok(false),
    }
    Ok(true)
}

/// A whole one, or the name of one of the factory's, which every copy of the product has.
fn surface(field: Field) -> Result<Preset> {
    match field.section() {
        Ok(fields) => sound(&fields, Kind::Surface, &[]),
        Err(_) => field.with(|value| library::factory_surface(&scalar(value)?)),
    }
}

fn only_a_body() -> Error {
    Error::new("a material holds only a body; remove it, or set kind = \"sound\"")
}

fn check_format(value: &DeValue) -> Result<i64> {
    match number(value)? {
        format if (1..=FORMAT).any(|known| known as f32 == format) => Ok(format as i64),
        format if format > FORMAT as f32 => {
            fail!(
                Newer: "format {format} is newer than this version's format {FORMAT}; update Knockabout to open it"
            )
        }
        format => fail!("there is no format {format}; write format = {FORMAT}"),
    }
}

pub fn kind(value: &DeValue) -> Result<Kind> {
    match scalar(value)?.trim().to_lowercase().as_str() {
        "sound" => Ok(Kind::Sound),
        "material" => Ok(Kind::Material),
        "kit" => Ok(Kind::Kit),
        "surface" => Ok(Kind::Surface),
        other => fail!("it cannot be {}; it takes sound, material, kit or surface", quoted(other)),
    }
}

/// Any mesh beside it has so many `modes`.
fn table(field: Field, values: &Values, modes: usize) -> Result<Table> {
    let fields = field.fields(&[
        "material", "size", "position", "from", "averaged", "muted", "modes", "partials", "noise",
    ])?;
    let anchor = |control| fields.control_or(control, values);
    let anchor = Anchor {
        material: anchor(Control::Material)?,
        size: anchor(Control::Size)?,
        position: anchor(Control::Position)?,
    };
    let Some(partials) = fields
        .get("partials")
        .filter(|list| list.items().map_or(true, |mut rows| rows.next().is_some()))
    else {
        return Err(field.blame(Error::new(
            "it has no partials; add partials = [[frequency_hz, t60_s, gain_db]]",
        )));
    };
    let mut rows: Vec<Row> = Vec::new();
    for item in partials.items()? {
        let numbers: Vec<_> = item.items()?.map(|cell| cell.with(number)).collect::<Result<_>>()?;
        let row = item.with(|_| match numbers[..] {
            _ if rows.len() == MOST_ROWS => fail!(
                Limit: "past the limit of 1,024 partials; `knockabout import` keeps a table's strongest"
            ),
            [hz, t60, gain_db, phase]
                if rows.first().is_none_or(|first| first.points.is_empty()) =>
            {
                Row::new(hz, t60, gain_db).with_phase(phase).checked()
            }
            [_, _, _, ref points @ ..]
                if rows.first().is_some_and(|first| first.points.len() != points.len()) =>
            {
                fail!(
                    "this row has {} numbers and the first has {}; give all the same",
                    numbers.len(),
                    3 + rows[0].points.len()
                )
            }

            [hz, t60, gain_db, ref points @ ..] => {
                Row { points: points.into(), ..Row::new(hz, t60, gain_db) }.checked()
            }
            _ => fail!("a row takes three numbers: [frequency_hz, t60_s, gain_db]"),
        })?;
        rows.push(row);
    }
    if let Some(muted) = fields.get("muted") {
        for item in muted.items()? {
            let row = item.with(|value| within(number(value)?, 1.0..=rows.len() as f32))?;
            rows[row as usize - 1].muted = true;
        }
    }
    if let Some(list) = fields.get("modes") {
        for (row, item) in rows.iter_mut().zip(list.items()?) {
            row.mode = (item.with(|value| within(number(value)?, 0.0..=modes as f32))? as usize)
                .checked_sub(1);
        }
    }
    let shape = |value: &DeValue| {
        Shape::named(&scalar(value)?).ok_or(Error::new("it takes the name of a shape"))
    };
    let origin = fields.get("from").map(|field| field.with(shape)).transpose()?;
    rows.sort_by(|a, b| a.hz.total_cmp(&b.hz));
    let noise = fields.get("noise").map_or(Ok(Vec::new()), noise)?;
    let averaged = fields.get("averaged").map_or(Ok(false), |field| field.with(switch))?;
    Ok(Table { rows, noise, anchor, origin, averaged })
}

fn noise(field: Field) -> Result<Vec<Row>> {
    let band = |(index, item): (usize, Field)| {
        let numbers: Vec<_> = item.items()?.map(|cell| cell.with(number)).collect::<Result<_>>()?;
        item.with(|_| match numbers[..] {
            _ if index == MOST_BANDS => fail!(Limit: "past the limit of {MOST_BANDS} bands"),
            [hz, t60, gain_db] => Row::new(hz, t60, gain_db).checked(),
            _ => fail!("a band takes three numbers: [frequency_hz, t60_s, gain_db]"),
        })
    };
    field.items()?.enumerate().map(band).collect()
}

fn pool(field: Field, values: &Values) -> Result<GrainPool> {
    let fields = field.fields(&["material", "size", "rate", "grains"])?;
    let anchor = |control| fields.control_or(control, values);
    let needed = |key: &str| {
        fields.get(key).ok_or_else(|| field.blame(Error::new(format!("it has no {key}"))))
    };
    let rate = needed("rate")?.with(|value| within(number(value)?, 1000.0..=96_000.0))?;
    let list = needed("grains")?;
    if !(1..=MOST_GRAINS).contains(&list.items()?.count()) {
        return Err(list.blame(Error::of(
            ErrorKind::Limit,
            format!("a pool takes from 1 grain to the limit of {MOST_GRAINS}"),
        )));
    }
    let grains = list
        .items()?
        .map(|item| item.with(|value| grains::decode(&scalar(value)?)))
        .collect::<Result<_>>()?;
    Ok(GrainPool {
        grains,
        rate,
        material: anchor(Control::Material)?,
        size: anchor(Control::Size)?,
    })
}

fn custom_material(field: Field, values: &Values) -> Result<CustomMaterial> {
    let fields = field.fields(&[
        "replaces",
        "density_kg_m3",
        "youngs_modulus_gpa",
        "loss_factor",
        "mounting_per_s",
    ])?;
    let replaces = fields
        .get("replaces")
        .map_or(Ok(values[Control::Material]), |field| field.control(Control::Material))?;
    let mut material = Material::at(replaces);
    for (key, constant, range) in [
        ("density_kg_m3", &mut material.density, 10.0..=25_000.0),
        ("youngs_modulus_gpa", &mut material.stiffness, 0.001..=1500.0),
        ("loss_factor", &mut material.loss.factor, 0.000_01..=1.0),
        ("mounting_per_s", &mut material.loss.mounting, 0.01..=1000.0),
    ] {
        if let Some(field) = fields.get(key) {
            *constant = field.with(|value| within(number(value)?, range))?;
        }
    }
    Ok(CustomMaterial { material, replaces })
}

/// Builds no body. A preset with no name takes its file's.
pub fn file(path: &Path) -> Result<Preset> {
    let bytes = files::read(path)?;
    let mut preset = Preset::read_bytes(&bytes).map_err(|error| error.at(path.display()))?;
    preset.path = Some(path.into());
    if preset.name.is_empty() {
        preset.name = path.file_stem().unwrap_or_default().to_string_lossy().into();
    }
    Ok(preset)
}

impl Preset {
    pub fn read_bytes(bytes: &[u8]) -> Result<Self> {
        let Text { text, has_losses } = files::decode(bytes)?;
        // What is lost from a comment does not matter.
        let is_lost = |words: &String| words.contains(char::REPLACEMENT_CHARACTER);
        match Self::read_text(&text) {
            read if !has_losses => read,
            Err(error) if is_lost(&error.to_string()) => fail!("{error}; save the file as UTF-8"),
            Err(error) => Err(error),
            Ok(preset) => {
                if let Some(lost) = preset
                    .bodied()
                    .flat_map(|own| {
                        [&own.name, &own.author, &own.family, &own.notes]
                            .into_iter()
                            .chain(&own.tags)
                    })
                    .find(|words| is_lost(words))
                {
                    let start = lost.split_inclusive(char::REPLACEMENT_CHARACTER).next();
                    let line =
                        line_at(&text, start.and_then(|start| text.find(start)).unwrap_or(0));
                    fail!("line {line}: {} is not in UTF-8; save the file as that", quoted(lost));
                }
                Ok(preset)
            }
        }
    }

    /// Builds no body.
    pub fn read_text(text: &str) -> Result<Self> {
        preset(text)
    }
}
