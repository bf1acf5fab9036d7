//! Curves from trackers, motion capture, animation and game engines.

mod after_effects;
mod columns;
mod gesture;
mod kinovea;
mod noise;
mod options;
mod reading;
mod role;
mod rows;
mod spreadsheet;
mod stated;
mod track;
mod units;

pub use options::Options;

use super::cues::CueList;
use super::text::{sheet::Sheet, text_of, timecode};
use engine::{
    error::{Error, Result, fail},
    params::{Control, Curve, parse_number},
};
use reading::{Reading, seconds};
use role::Role;
use stated::Stated;
use std::path::{Path, PathBuf};

/// Reads the curves of one take, which share a clock.
#[derive(Debug, Clone, Default)]
pub struct CurveReader {
    options: Options,
    /// The time in the files, in seconds, at which the take begins: as it was given, and as the first
    /// file that starts late has it.
    given_start: Option<f64>,
    found_start: Option<f64>,
    /// A line for each file, which says what it was taken to be.
    pub reports: Vec<String>,
    pub warnings: Vec<String>,
    /// Those that it has read.
    pub files: Vec<PathBuf>,
}

impl CurveReader {
    pub fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    /// Takes seconds or timecode.
    pub fn start_at(&mut self, text: &str) -> Result<()> {
        let seconds =
            parse_number(text).map_or_else(|| timecode::seconds(text, self.options.fps), Ok);
        self.given_start = Some(seconds?);
        Ok(())
    }

    /// Reads a list of cues, on the clock that it was given.
    pub fn read_cues(&mut self, path: &Path) -> Result<CueList> {
        let list = CueList::open(path, self.options.fps, self.given_start)?;
        self.found_start = Some(list.start);
        self.reports.push(list.report.clone());
        self.files.push(path.into());
        self.files.extend(list.sounds.iter().filter_map(|sound| sound.path.clone()));
        Ok(list)
    }

    /// The take's time of day in seconds, for a host to place it by: as it was given, or else the `stamp` of
    /// the audio that plays it, or else as a file has it.
    pub fn time_of_day(&self, stamp: Option<f64>) -> Result<Option<f64>> {
        /// A day of timecode at NTSC's rates is a little longer than a day.
        const DAY: std::ops::Range<f64> = 0.0..86_487.0;
        // A file's own clock may count from anywhere.
        if self.reports.is_empty() && self.given_start.is_some_and(|start| !DAY.contains(&start)) {
            fail!("the start is no time of day; give 0 to 24 hours, like 01:00:05:10");
        }
        Ok(self.given_start.or(stamp).or(self.found_start).filter(|start| DAY.contains(start)))
    }

    /// `ID=SECONDS:VALUE,...`, `ID=FILE`, or a FILE whose headings name its controls.
    pub fn read(&mut self, text: &str) -> Result<Vec<Curve>> {
        let Request::File(control, path) = Request::of(text)? else {
            return Ok(vec![text.parse()?]);
        };
        let bytes = self.open(path)?;
        self.read_bytes(&bytes, control).map_err(|error| error.at(path))
    }

    fn open(&mut self, path: &str) -> Result<Vec<u8>> {
        self.files.push(path.into());
        files::read(path.as_ref())
    }

    pub fn read_bytes(&mut self, bytes: &[u8], control: Option<Control>) -> Result<Vec<Curve>> {
        let readings = self.readings(bytes, control)?.into_iter();
        readings.map(|reading| reading.curve()).collect()
    }

    /// What a file holds, on the take's clock.
    fn readings(&mut self, bytes: &[u8], control: Option<Control>) -> Result<Vec<Reading>> {
        let mut readings = in_text(&text_of(bytes)?, control, &self.options)?;
        let mut report = readings.iter().map(Reading::summary).collect::<Vec<_>>().join("; ");
        let earliest = readings.iter().min_by(|a, b| a.first.total_cmp(&b.first));
        let late = earliest.filter(|reading| reading.starts_late()).map(|reading| reading.first);
        let start = match (self.given_start, late) {
            (Some(start), _) => start,
            (None, Some(first)) => *self.found_start.get_or_insert(first),
            (None, None) => 0.0,
        };
        if start != 0.0 {
            report += &format!("; the take begins at {}", seconds(start));
        }
        let end = readings.iter().map(Reading::last).fold(f64::MIN, f64::max);
        if self.given_start.is_some_and(|start| start > 0.0 && start >= end) {
            let [start, end] = [start, end].map(seconds);
            self.warnings.push(format!(
                "--start is {start}, but the curve ends at {end}, so only its last value is played"
            ));
        }
        self.reports.push(Error::new(report).to_string());
        let points = readings.iter_mut().flat_map(|reading| &mut reading.points);
        points.for_each(|point| point.0 -= start);
        Ok(readings)
    }
}

/// What an option's text asks for.
enum Request<'a> {
    Points,
    /// One control's curve from this file, or all that it has.
    File(Option<Control>, &'a str),
}

impl<'a> Request<'a> {
    fn of(text: &'a str) -> Result<Self> {
        let Some((id, rest)) = text.split_once('=').filter(|_| !Path::new(text).exists()) else {
            return Ok(Self::File(None, text));
        };
        let is_file = Path::new(rest).exists();
        let has_point = rest.split_once(':').is_some_and(|point| parse_number(point.0).is_some());
        let is_list = rest.contains(':') && !rest.contains(['/', '\\']);
        if has_point || (!is_file && (is_list || !rest.contains(char::is_alphabetic))) {
            return Ok(Self::Points);
        }
        Ok(Self::File(Some(id.parse()?), rest))
    }
}

fn in_text(text: &str, control: Option<Control>, options: &Options) -> Result<Vec<Reading>> {
    if after_effects::recognises(text) {
        return Ok(vec![after_effects::read(text, control.unwrap_or(Control::Speed), options)?]);
    }
    let (sheet, stated) = if kinovea::recognises(text) {
        kinovea::sheet(text, options)?
    } else {
        let mut sheet = Sheet::find(text).or_else(|| bare(text)).ok_or(Error::new(
            "no headings say which column is which; add a first row such as time,speed",
        ))?;
        sheet.take_units_row();
        let stated = Stated::in_titles(&sheet.titles());
        (sheet, stated)
    };
    spreadsheet::read(&sheet, stated, control, options)
}

/// Two columns with no headings are a time and a value.
fn bare(text: &str) -> Option<Sheet<'_, Role>> {
    let first = text.lines().find(|line| {
        line.trim_start_matches([' ', '"']).starts_with(|c: char| c.is_ascii_digit())
    })?;
    let delimiter =
        b"\t;, ".iter().copied().find(|&delimiter| first.trim().contains(char::from(delimiter)))?;
    let headings = vec![("time".into(), Role::Time(Some(1.0))), ("value".into(), Role::Word)];
    Some(Sheet::headed(text, 0, delimiter, headings))
}

#[cfg(test)]
mod tests;
