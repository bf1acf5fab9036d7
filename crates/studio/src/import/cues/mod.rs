//! Lists of sounds at their times: a spreadsheet, Reaper's markers or Audacity's labels.

mod clock;
mod columns;
mod rows;

use super::text::{numbers::is_summary, sheet::Sheet, text_of};
use crate::export::Take;
use columns::Column;
use engine::{
    error::{Error, Result, fail, quoted},
    params::parse_number,
};
use preset::Preset;
use rows::Reader;
use std::path::Path;

const MOST_CUES: usize = 100_000;
const LONGEST_SECONDS: f64 = 12.0 * 3600.0;

#[derive(Debug, Clone)]
pub struct Cue {
    /// Seconds after the list's start.
    pub time: f64,
    /// Its place among the list's sounds.
    pub sound: usize,
    /// That sound, as its row sets and plays it.
    pub take: Take,
}

#[derive(Debug, Clone, Default)]
pub struct CueList {
    /// In order of time.
    pub cues: Vec<Cue>,
    pub sounds: Vec<Preset>,
    /// The time in the file at which the mix begins, in seconds.
    pub start: f64,
    /// What the file was taken to be.
    pub report: String,
}

impl CueList {
    /// Without a `start`, it begins at the whole hour before its first cue.
    pub fn open(path: &Path, fps: Option<f64>, start: Option<f64>) -> Result<Self> {
        let bytes = files::read(path)?;
        let read = |text: String| Self::read(&text, files::folder_of(path), fps, start);
        text_of(&bytes).and_then(read).map_err(|error| error.at(path.display()))
    }

    /// Whether a file is plainly a cue list, and no track or table.
    pub fn recognises(bytes: &[u8]) -> bool {
        let is_one = |sheet: Sheet<Column>| {
            let has_label = || sheet.body.lines().next().and_then(|line| line.split('\t').nth(2));
            let is_audacitys =
                sheet.line == 0 && has_label().is_some_and(|own| own.contains(char::is_alphabetic));
            is_audacitys
                || is_reapers(&sheet)
                || sheet.headings.iter().any(|own| own.1 == Column::Sound)
        };
        text_of(bytes).is_ok_and(|text| sheet_of(&text).is_ok_and(is_one))
    }

    fn read(text: &str, folder: &Path, fps: Option<f64>, start: Option<f64>) -> Result<Self> {
        let sheet = sheet_of(text)?;
        let mut reader = Reader::new(&sheet, folder, fps)?;
        let (mut cues, mut first) = (Vec::new(), (f64::MAX, 0.0));
        each_cue(&sheet, |row| {
            if cues.len() == MOST_CUES {
                fail!(Limit: "it is past the limit of 100,000 cues; render it in parts");
            }
            let (cell, cue) =
                (reader.cell(row, Column::Start).unwrap_or_default().0, reader.cue(row)?);
            if cue.time < start.unwrap_or(0.0) {
                fail!(
                    "{} comes before the start; begin earlier, or leave the row out",
                    quoted(cell)
                );
            }
            if cue.time < first.0 {
                first = (cue.time, reader.clock.hour_of(cell, cue.time));
            }
            cues.push(cue);
            Ok(())
        })?;
        cues.sort_by(|a, b| a.time.total_cmp(&b.time));
        let start = start.unwrap_or(first.1);
        cues.iter_mut().for_each(|cue| cue.time -= start);
        let Some(last) = cues.last().map(|cue| cue.time) else {
            fail!("it has no cues under its headings")
        };
        if last > LONGEST_SECONDS {
            fail!(Limit: "its last cue is past the limit of 12 hours from the start; check its times");
        }
        let report = format!(
            "{} of {}, from {:.3} to {last:.3} s{}{}",
            counted(cues.len(), "cue"),
            counted(reader.sounds.len(), "sound"),
            first.0 - start,
            if start == 0.0 { String::new() } else { format!(" after the start at {start:.3} s") },
            reader.unread()
        );
        Ok(Self { cues, sounds: reader.sounds, start, report })
    }
}

fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

fn sheet_of(text: &str) -> Result<Sheet<'_, Column>> {
    let first = text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    if first.split('\t').take(2).filter_map(parse_number).count() == 2 {
        let audacitys = [("Start", Column::Start), ("End", Column::End), ("Label", Column::Name)];
        return Ok(Sheet::headed(
            text,
            0,
            b'\t',
            audacitys.map(|(name, own)| (name.into(), own)).into(),
        ));
    }
    let found = Sheet::find(text).ok_or(Error::new(NO_HEADINGS));
    found.map(|mut sheet| {
        sheet.take_units_row();
        sheet
    })
}

fn is_reapers(sheet: &Sheet<Column>) -> bool {
    sheet.headings.iter().map(|own| own.0.as_str()).take(4).eq(["#", "Name", "Start", "End"])
}

const NO_HEADINGS: &str =
    "no headings say which column is which; add a first row such as Time,Sound";

/// Audacity gives a label's frequencies in a row that begins with a backslash.
fn each_cue(sheet: &Sheet<Column>, mut visit: impl FnMut(&[&str]) -> Result<()>) -> Result<()> {
    sheet.each_row(
        |row| if row.first() == Some(&"\\") || is_summary(row) { Ok(()) } else { visit(row) },
    )
}
