//! TOML's values, each with the line and key to blame.

use engine::{
    error::{Error, Result, fail, quoted},
    params::{Control, Values, parse_number},
};
use files::line_at;
use std::ops::RangeInclusive;
use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

pub fn within(value: f32, range: RangeInclusive<f32>) -> Result<f32> {
    if !range.contains(&value) {
        fail!("{value} is out of range; it takes {} to {}", range.start(), range.end());
    }
    Ok(value)
}

/// A string or a number, as text.
pub fn scalar(value: &DeValue) -> Result<String> {
    match value {
        DeValue::String(text) => Ok(text.to_string()),
        DeValue::Float(number) => Ok(number.as_str().into()),
        DeValue::Integer(number) if number.radix() == 10 => Ok(number.as_str().into()),
        _ => fail!("it takes a number or text in quotes, not this {}", value.type_str()),
    }
}

pub fn number(value: &DeValue) -> Result<f32> {
    let text = scalar(value)?;
    parse_number(&text)
        .map(|number| number as f32)
        .ok_or_else(|| Error::new(format!("{} is not a number", quoted(&text))))
}

pub fn switch(value: &DeValue) -> Result<bool> {
    value.as_bool().ok_or(Error::new("it takes true or false"))
}

pub struct Fields<'a> {
    pub text: &'a str,
    pub table: &'a DeTable<'a>,
}

#[derive(Clone)]
pub struct Field<'a> {
    text: &'a str,
    pub key: String,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Fields<'a> {
    pub fn all(&self) -> impl Iterator<Item = Field<'a>> {
        self.table.iter().map(|(key, value)| Field {
            text: self.text,
            key: key.get_ref().to_lowercase(),
            value,
        })
    }

    /// A control as it is written here, or else as it is in `values`.
    pub fn control_or(&self, control: Control, values: &Values) -> Result<f32> {
        self.get(control.id()).map_or(Ok(values[control]), |field| field.control(control))
    }

    pub fn get(&self, key: &str) -> Option<Field<'a>> {
        self.all().find(|field| field.key == key)
    }
}

impl<'a> Field<'a> {
    pub fn blame(&self, error: Error) -> Error {
        error.at(format_args!(
            "line {}, {}",
            line_at(self.text, self.value.span().start),
            quoted(&self.key)
        ))
    }

    pub fn with<T>(&self, read: impl FnOnce(&DeValue) -> Result<T>) -> Result<T> {
        read(self.value.get_ref()).map_err(|error| self.blame(error))
    }

    pub fn control(&self, control: Control) -> Result<f32> {
        self.with(|value| control.parse(&scalar(value)?))
    }

    pub fn items(&self) -> Result<impl Iterator<Item = Field<'a>>> {
        match self.value.get_ref() {
            DeValue::Array(items) => Ok(items.iter().map(|value| Field { value, ..self.clone() })),
            _ => Err(self.blame(Error::new("it takes a list in square brackets"))),
        }
    }

    pub fn section(&self) -> Result<Fields<'a>> {
        match self.value.get_ref() {
            DeValue::Table(table) => Ok(Fields { text: self.text, table }),
            _ => Err(self.blame(Error::new(format!(
                "it is a section; write [{}] on a line of its own",
                self.key
            )))),
        }
    }

    /// The section's fields, which must be among `known`.
    pub fn fields(&self, known: &[&str]) -> Result<Fields<'a>> {
        let fields = self.section()?;
        if let Some(stray) = fields.all().find(|field| !known.contains(&field.key.as_str())) {
            let advice =
                format!("[{}] takes only {}; other keys go above it", self.key, known.join(", "));
            return Err(stray.blame(Error::new(advice)));
        }
        Ok(fields)
    }
}
