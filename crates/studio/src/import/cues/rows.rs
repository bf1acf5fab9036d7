//! From a row of a cue list to a cue.

use super::{
    Cue, NO_HEADINGS,
    clock::Clock,
    columns::{Column, parts},
    each_cue, is_reapers,
};
use crate::{
    export::{LONGEST_TAKE, Take, Target},
    import::text::{
        numbers::{Notation, split_unit},
        sheet::Sheet,
    },
};
use engine::{
    error::{Result, fail, quoted},
    params::{Control, parse_number},
};
use preset::{Kind, Layer, Preset, library};
use std::{collections::HashMap, path::Path, sync::Arc};

pub struct Reader<'a> {
    /// Each column's heading, meaning and unit.
    columns: Vec<(&'a str, Column, String)>,
    pub clock: Clock,
    /// Where the list is, and so any presets that it names by their files.
    folder: &'a Path,
    pub sounds: Vec<Preset>,
    /// These are by their names as they were written, in lower case.
    places: HashMap<String, usize>,
    surfaces: HashMap<String, Option<Arc<Preset>>>,
}

impl<'a> Reader<'a> {
    pub fn new(sheet: &'a Sheet<Column>, folder: &'a Path, fps: Option<f64>) -> Result<Self> {
        let has = |column| sheet.headings.iter().any(|own| own.1 == column);
        let mut columns: Vec<(&str, Column, String)> = Vec::new();
        for (index, (heading, column)) in sheet.headings.iter().enumerate() {
            let column = match *column {
                Column::Name if !has(Column::Sound) => Column::Sound,
                Column::Name => Column::Other,
                Column::End if has(Column::Duration) => Column::Other,
                column => column,
            };
            let is_repeated = columns.iter().any(|own| own.1 == column);
            let below = sheet.units.get(index).filter(|unit| !unit.is_empty()).cloned();
            let unit = below.unwrap_or(parts(heading).1);
            columns.push((heading, if is_repeated { Column::Other } else { column }, unit));
        }
        if ![Column::Start, Column::Sound]
            .iter()
            .all(|needed| columns.iter().any(|own| own.1 == *needed))
        {
            fail!("{NO_HEADINGS}");
        }
        let mut notation = Notation::default();
        each_cue(sheet, |row| {
            let is_time =
                |column: Column| matches!(column, Column::Start | Column::End | Column::Duration);
            let times = row
                .iter()
                .zip(&columns)
                .filter(|(cell, own)| is_time(own.1) && !cell.contains(':'));
            times.for_each(|(cell, _)| notation.observe(split_unit(cell).0));
            Ok(())
        })?;
        let clock =
            Clock { fps, notation, delimiter: sheet.delimiter, is_reapers: is_reapers(sheet) };
        Ok(Self {
            columns,
            clock,
            folder,
            sounds: Vec::new(),
            places: HashMap::new(),
            surfaces: HashMap::new(),
        })
    }

    /// Names the columns that mean nothing, since one may be misspelt.
    pub fn unread(&self) -> String {
        let is_unread = |own: &&(&str, Column, String)| own.1 == Column::Other && !own.0.is_empty();
        let unread = Vec::from_iter(self.columns.iter().filter(is_unread).map(|own| quoted(own.0)));
        if unread.is_empty() || self.clock.is_reapers {
            String::new()
        } else {
            format!("; left out {}", unread.join(", "))
        }
    }

    /// The cell in a `column` and that column's unit, unless the cell is empty.
    pub fn cell<'b>(&self, row: &[&'b str], column: Column) -> Option<(&'b str, &str)> {
        let (cell, own) = row.iter().zip(&self.columns).find(|(_, own)| own.1 == column)?;
        (!matches!(*cell, "" | "-")).then_some((cell, &own.2))
    }

    fn seconds(&self, row: &[&str], column: Column) -> Result<Option<f64>> {
        self.cell(row, column).map(|(cell, unit)| self.clock.seconds(cell, unit)).transpose()
    }

    pub fn cue(&mut self, row: &[&str]) -> Result<Cue> {
        let Some(time) = self.seconds(row, Column::Start)? else { fail!("it has no time") };
        let Some((name, _)) = self.cell(row, Column::Sound) else { fail!("it names no sound") };
        let sound = self.find(name)?;
        let mut take = Take { preset: self.sounds[sound].clone(), ..Take::default() };
        if let Some((name, _)) = self.cell(row, Column::Surface) {
            take.preset.stand_on(self.surface(name)?);
        }
        let sets_mode = self.cell(row, Column::Control(Control::Mode)).is_some();
        for &(_, column, _) in &self.columns {
            let Some((cell, unit)) = self.cell(row, column) else { continue };
            match column {
                Column::Velocity => take.recipe.velocity = Target::Velocity.parse(cell)? as u8,
                Column::Note => take.recipe.note = Target::Note.parse(cell)? as u8,
                Column::Control(Control::Mode) if take.preset.kind == Kind::Kit => {
                    fail!("a kit has no mode of its own; leave the cell empty")
                }
                Column::Control(control) => {
                    let unit = if parse_number(cell).is_some() { unit } else { "" };
                    take.preset.set(control, format!("{cell} {unit}").trim())?;
                    if control == Control::Event && !sets_mode {
                        take.preset.values.enter_the_events_mode();
                    }
                }
                _ => {}
            }
        }
        let repeats = |layer: &Layer| layer.gesture.repeat().is_some() && layer.keying.hold == 0.0;
        let goes_round = take.preset.layers(take.recipe.note).iter().any(repeats);
        let until_end = self.seconds(row, Column::End)?.map(|end| end - time);
        match self.seconds(row, Column::Duration)?.or(until_end).unwrap_or(0.0) {
            0.0 => {}
            ..0.0 => fail!("it ends before it starts"),
            seconds if seconds > LONGEST_TAKE => {
                fail!(Limit: "it lasts past the limit of 1 hour a cue")
            }
            seconds if goes_round || seconds as f32 > Control::Duration.spec().max => {
                take.recipe.hold = Some(seconds)
            }
            seconds => take.preset.values.set(Control::Duration, seconds as f32),
        }
        take.check()?;
        Ok(Cue { time, sound, take })
    }

    fn find(&mut self, name: &str) -> Result<usize> {
        let key = Vec::from_iter(name.split_whitespace()).join(" ").to_lowercase();
        if let Some(&place) = self.places.get(&key) {
            return Ok(place);
        }
        let is_file = files::extension_of(name.as_ref()) == "toml";
        let mut sound = Preset::plain();
        sound.load(if is_file {
            Preset::open(self.folder.join(name))
        } else {
            Preset::named(name)
        }?);
        self.places.insert(key, self.sounds.len());
        self.sounds.push(sound.built());
        Ok(self.sounds.len() - 1)
    }

    fn surface(&mut self, name: &str) -> Result<Option<Arc<Preset>>> {
        let key = name.to_lowercase();
        if !self.surfaces.contains_key(&key) {
            let is_file = files::extension_of(name.as_ref()) == "toml";
            let place = if is_file {
                self.folder.join(name).to_string_lossy().into()
            } else {
                name.to_owned()
            };
            let found = (key != "none").then(|| library::find_surface(&place)).transpose()?;
            self.surfaces.insert(key.clone(), found.map(|surface| surface.built().into()));
        }
        Ok(self.surfaces[&key].clone())
    }
}
