//! From TOML to a preset. Every complaint names the line and the field.

use super::{Design, FORMAT, Kind, Preset, Table, grains};
use crate::{
    body::{
        Anchor, MOST_BANDS, MOST_GRAINS, MOST_POINTS, MOST_ROWS, Material, Pool, Row, Shape,
        Substance,
    },
    controls::{Control, Values, parse_number},
    error::{Error, Result, fail, quoted},
    files::{MOST_BYTES, line_at, unfenced},
};
use std::ops::RangeInclusive;
use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

pub fn preset(text: &str) -> Result<Preset> {
    if text.len() > MOST_BYTES {
        fail!("the preset is past the limit of 64 MB");
    }
    // Parsing millions of values only to refuse them would take gigabytes.
    if text.bytes().filter(|byte| b",=[".contains(byte)).count() > 2 * MOST_ROWS * MOST_POINTS {
        fail!(
            "the preset is past the limit of 1,024 partials; `knockabout import` keeps a table's strongest"
        );
    }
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
    if format?.is_none() {
        fail!(
            "not a preset, as it has no `format = {FORMAT}`; a table is read with `knockabout import`"
        );
    }

    let mut preset = Preset::default();
    if let Some(field) = fields.get("kind") {
        preset.kind = field.with(kind)?;
    }
    for field in fields.all() {
        if let Ok(control) = field.key.parse::<Control>() {
            if !preset.controls().contains(&control) {
                return Err(field.blame(Error::new(
                    "a material holds only a body; remove it, or set kind = \"sound\"",
                )));
            }
            preset.values[control] = field.control(control)?;
        }
    }
    preset.design.table =
        fields.get("table").map(|field| table(field, &preset.values)).transpose()?.map(Into::into);
    preset.design.substance =
        fields.get("substance").map(|field| substance(field, &preset.values)).transpose()?;
    preset.design.pool =
        fields.get("pool").map(|field| pool(field, &preset.values)).transpose()?.map(Into::into);
    if preset.design.table.is_some() {
        preset.design.shape = None;
    }
    for field in fields.all() {
        match field.key.as_str() {
            "name" => preset.name = field.with(scalar)?,
            "author" => preset.author = field.with(scalar)?,
            "notes" => preset.notes = field.with(scalar)?,
            "tags" => {
                preset.tags = field.items()?.map(|tag| tag.with(scalar)).collect::<Result<_>>()?
            }
            "format" | "kind" | "table" | "substance" | "pool" => {}
            id if Design::ids().any(|known| known == id) => {
                field.with(|value| preset.design.set(id, &scalar(value)?))?
            }
            id => field.with(|_| id.parse::<Control>().map(drop))?,
        }
    }
    Ok(preset)
}

fn check_format(value: &DeValue) -> Result<()> {
    match number(value)? {
        format if format == FORMAT as f32 => Ok(()),
        format if format > FORMAT as f32 => {
            fail!(
                "format {format} is newer than this version's format {FORMAT}; update Knockabout to open it"
            )
        }
        format => fail!("there is no format {format}; write format = {FORMAT}"),
    }
}

fn kind(value: &DeValue) -> Result<Kind> {
    match scalar(value)?.trim().to_lowercase().as_str() {
        "sound" => Ok(Kind::Sound),
        "material" => Ok(Kind::Material),
        other => fail!("it cannot be {}; it takes sound or material", quoted(other)),
    }
}

fn table(field: Field, values: &Values) -> Result<Table> {
    let fields =
        field.fields(&["material", "size", "position", "from", "muted", "partials", "noise"])?;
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
                "past the limit of 1,024 partials; `knockabout import` keeps a table's strongest"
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
    let shape = |value: &DeValue| {
        Shape::named(&scalar(value)?).ok_or(Error::new("it takes the name of a shape"))
    };
    let origin = fields.get("from").map(|field| field.with(shape)).transpose()?;
    rows.sort_by(|a, b| a.hz.total_cmp(&b.hz));
    let noise = fields.get("noise").map_or(Ok(Vec::new()), noise)?;
    Ok(Table { rows, noise, anchor, origin })
}

fn noise(field: Field) -> Result<Vec<Row>> {
    let band = |(index, item): (usize, Field)| {
        let numbers: Vec<_> = item.items()?.map(|cell| cell.with(number)).collect::<Result<_>>()?;
        item.with(|_| match numbers[..] {
            _ if index == MOST_BANDS => fail!("past the limit of {MOST_BANDS} bands"),
            [hz, t60, gain_db] => Row::new(hz, t60, gain_db).checked(),
            _ => fail!("a band takes three numbers: [frequency_hz, t60_s, gain_db]"),
        })
    };
    field.items()?.enumerate().map(band).collect()
}

fn pool(field: Field, values: &Values) -> Result<Pool> {
    let fields = field.fields(&["material", "size", "rate", "grains"])?;
    let anchor = |control| fields.control_or(control, values);
    let needed = |key: &str| {
        fields.get(key).ok_or_else(|| field.blame(Error::new(format!("it has no {key}"))))
    };
    let rate = needed("rate")?.with(|value| within(number(value)?, 1000.0..=96_000.0))?;
    let list = needed("grains")?;
    if !(1..=MOST_GRAINS).contains(&list.items()?.count()) {
        return Err(list.blame(Error::new(format!(
            "a pool takes from 1 grain to the limit of {MOST_GRAINS}"
        ))));
    }
    let grains = list
        .items()?
        .map(|item| item.with(|value| grains::decode(&scalar(value)?)))
        .collect::<Result<_>>()?;
    Ok(Pool { grains, rate, material: anchor(Control::Material)?, size: anchor(Control::Size)? })
}

fn substance(field: Field, values: &Values) -> Result<Substance> {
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
    Ok(Substance { material, replaces })
}

fn within(value: f32, range: RangeInclusive<f32>) -> Result<f32> {
    if !range.contains(&value) {
        fail!("{value} is out of range; it takes {} to {}", range.start(), range.end());
    }
    Ok(value)
}

/// A string or a number, as text.
fn scalar(value: &DeValue) -> Result<String> {
    match value {
        DeValue::String(text) => Ok(text.to_string()),
        DeValue::Float(number) => Ok(number.as_str().into()),
        DeValue::Integer(number) if number.radix() == 10 => Ok(number.as_str().into()),
        _ => fail!("it takes a number or text in quotes, not this {}", value.type_str()),
    }
}

fn number(value: &DeValue) -> Result<f32> {
    let text = scalar(value)?;
    parse_number(&text)
        .map(|number| number as f32)
        .ok_or_else(|| Error::new(format!("{} is not a number", quoted(&text))))
}

struct Fields<'a> {
    text: &'a str,
    table: &'a DeTable<'a>,
}

#[derive(Clone)]
struct Field<'a> {
    text: &'a str,
    key: String,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Fields<'a> {
    fn all(&self) -> impl Iterator<Item = Field<'a>> {
        self.table.iter().map(|(key, value)| Field {
            text: self.text,
            key: key.get_ref().to_lowercase(),
            value,
        })
    }

    /// A control as it is written here, or else as it is in `values`.
    fn control_or(&self, control: Control, values: &Values) -> Result<f32> {
        self.get(control.id()).map_or(Ok(values[control]), |field| field.control(control))
    }

    fn get(&self, key: &str) -> Option<Field<'a>> {
        self.all().find(|field| field.key == key)
    }
}

impl<'a> Field<'a> {
    fn blame(&self, error: Error) -> Error {
        error.at(format_args!(
            "line {}, {}",
            line_at(self.text, self.value.span().start),
            quoted(&self.key)
        ))
    }

    fn with<T>(&self, read: impl FnOnce(&DeValue) -> Result<T>) -> Result<T> {
        read(self.value.get_ref()).map_err(|error| self.blame(error))
    }

    fn control(&self, control: Control) -> Result<f32> {
        self.with(|value| control.parse(&scalar(value)?))
    }

    fn items(&self) -> Result<impl Iterator<Item = Field<'a>>> {
        match self.value.get_ref() {
            DeValue::Array(items) => Ok(items.iter().map(|value| Field { value, ..self.clone() })),
            _ => Err(self.blame(Error::new("it takes a list in square brackets"))),
        }
    }

    /// The section's fields, which must be among `known`.
    fn fields(&self, known: &[&str]) -> Result<Fields<'a>> {
        let DeValue::Table(table) = self.value.get_ref() else {
            return Err(self.blame(Error::new(format!(
                "it is a section; write [{}] on a line of its own",
                self.key
            ))));
        };
        let fields = Fields { text: self.text, table };
        if let Some(stray) = fields.all().find(|field| !known.contains(&field.key.as_str())) {
            let advice =
                format!("[{}] takes only {}; other keys go above it", self.key, known.join(", "));
            return Err(stray.blame(Error::new(advice)));
        }
        Ok(fields)
    }
}
