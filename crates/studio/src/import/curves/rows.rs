//! A sheet's rows in order of time, for one thing.

use super::{
    columns::Column,
    options::Options,
    role::Role,
    stated::Stated,
    units::{self, is_any},
};
use crate::import::text::timecode;
use crate::import::text::{
    numbers::{self, Notation, split_unit},
    sheet::Sheet,
};
use engine::error::{Result, fail, quoted};
use std::collections::HashMap;

pub struct Rows<'a> {
    sheet: &'a Sheet<'a, Role>,
    columns: &'a [Column],
    stated: Stated,
    fps: Option<f64>,
    notation: Notation,
    /// The column of times. Without one, each row is a frame.
    clock: Option<usize>,
    /// Whether the clock is a time of day, and whether it counts frames.
    pub is_time_of_day: bool,
    counts_frames: bool,
    /// The columns that tell things apart, and what they hold for the one that is followed.
    thing: Option<(Vec<usize>, String)>,
}

/// Whether a cell says that there is no value.
pub fn is_lost(cell: &str) -> bool {
    const LOST: &str =
        "nan -nan nan(ind) -nan(ind) na n/a <na> null none nil inf -inf - -- ? lost missing";
    // A spreadsheet's errors begin with #.
    cell.is_empty()
        || cell.starts_with('#')
        || (!cell.ends_with(|c: char| c.is_ascii_digit()) && is_any(&cell.to_lowercase(), LOST))
}

pub fn cell<'a>(row: &[&'a str], index: usize) -> &'a str {
    row.get(index).copied().unwrap_or_default()
}

impl<'a> Rows<'a> {
    /// `used` are the columns whose numbers will be read.
    pub fn new(
        sheet: &'a Sheet<'a, Role>,
        columns: &'a [Column],
        stated: Stated,
        options: &Options,
        used: &[usize],
    ) -> Result<Self> {
        let rank =
            |&index: &usize| [Role::Frame, Role::Timecode].map(|role| columns[index].role == role);
        let clock =
            (0..columns.len()).filter(|&index| columns[index].role.is_time()).min_by_key(rank);
        // Things that stand side by side may each have the same clock again.
        let again = |clock: usize| {
            let is_same = |&index: &usize| columns[index].heading == columns[clock].heading;
            (clock..used.first().copied().unwrap_or(0)).rfind(is_same).unwrap_or(clock)
        };
        let (clock, fps) = (clock.map(again), options.fps.or(stated.fps));
        if clock.is_none() && fps.is_none() {
            fail!(
                "line {}: no column gives the time; head one time or frame, or give --fps if each row is a frame",
                sheet.line
            );
        }
        let (mut notation, mut is_time_of_day, mut has_frames) =
            (Notation::default(), false, false);
        sheet.each_row(|row| {
            let time = clock.map_or("", |clock| cell(row, clock));
            let parts = time.split([':', ';']).count();
            is_time_of_day |= parts > 1;
            has_frames |= parts > 3 && !stated.decimal_clock;
            let cells = used.iter().map(|&index| cell(row, index)).chain([time]);
            cells
                .filter(|cell| !cell.contains([':', ';']))
                .for_each(|cell| notation.observe(split_unit(cell).0));
            Ok(())
        })?;
        let is_count = clock.is_none_or(|clock| !matches!(columns[clock].role, Role::Time(_)));
        let counts_frames = has_frames || (is_count && !is_time_of_day);
        Ok(Self {
            sheet,
            columns,
            stated,
            fps,
            notation,
            clock,
            is_time_of_day,
            counts_frames,
            thing: None,
        })
    }

    pub fn fps(&self) -> Result<f64> {
        timecode::exact(self.fps)
    }

    pub fn number(&self, cell: &str) -> Result<f64> {
        match split_unit(cell).0 {
            "" => numbers::strict(cell),
            number => self.notation.read(number, self.sheet.delimiter),
        }
    }

    /// Like ` for "particle 1" by frame at 24 fps`.
    pub fn describe(&self) -> String {
        let thing =
            self.thing.as_ref().map_or(String::new(), |thing| format!(" for {}", quoted(&thing.1)));
        let clock =
            self.clock.map(|clock| &self.columns[clock]).map_or("row", |column| {
                match column.role {
                    Role::Frame => "frame",
                    _ => &column.heading,
                }
            });
        let rate = self
            .fps
            .filter(|_| self.counts_frames)
            .map_or(String::new(), |fps| timecode::rate_words(fps, self.stated.fps));
        format!("{thing}, by {clock}{rate}")
    }

    /// Where rows are about several things, keeps to the one that was picked. With `any_column`, one
    /// whose heading says nothing may be what tells them apart.
    pub fn follow_one(&mut self, options: &Options, any_column: bool) -> Result<()> {
        const MOST_TRIED: usize = 8;
        let columns = self.columns;
        let those = |role| (0..columns.len()).filter(move |&index| columns[index].role == role);
        let mut keys: Vec<_> = those(Role::Thing).collect();
        let mut things = self.things(&keys)?;
        if things.is_tangled() {
            let words = those(Role::Word).chain(those(Role::Nothing)).filter(|_| any_column);
            for index in those(Role::Label).chain(words).take(MOST_TRIED) {
                let more = [&keys[..], &[index]].concat();
                let parted = self.things(&more)?;
                if !parted.is_tangled() && 2 * parted.names.len() <= parted.rows {
                    (keys, things) = (more, parted);
                    break;
                }
            }
        }
        if any_column && things.repeats * 3 > things.rows && things.rows > 5 {
            fail!(
                "many rows have the same time, so it may hold several things; head the column that tells them apart id"
            );
        }
        if things.names.len() > 1 {
            let index = options.choose(&things.names, "things")?;
            self.thing = Some((keys, things.names.swap_remove(index)));
        }
        Ok(())
    }

    /// Like `particle 1`.
    fn name_in(&self, row: &[&str], keys: &[usize]) -> String {
        let words =
            keys.iter().flat_map(|&index| [self.columns[index].heading.as_str(), cell(row, index)]);
        words.collect::<Vec<_>>().join(" ").trim().into()
    }

    fn things(&self, keys: &[usize]) -> Result<Things> {
        /// A column with more values than this counts rows, and would only fill the memory.
        const MOST_THINGS: usize = 100_000;
        let (mut things, mut latest) = (Things::default(), HashMap::new());
        self.sheet.each_row(|row| {
            // A row with no time is refused later, if it matters.
            let Ok(time) = self.time(row, things.rows) else { return Ok(()) };
            let name = self.name_in(row, keys);
            things.rows += 1;
            if things.names.len() == MOST_THINGS && !latest.contains_key(&name) {
                things.out_of_order += 1;
                return Ok(());
            }
            match latest.insert(name.clone(), time) {
                Some(last) => {
                    things.repeats += usize::from(time == last);
                    things.out_of_order += usize::from(time <= last);
                }
                None => things.names.push(name),
            }
            Ok(())
        })?;
        Ok(things)
    }

    /// Visits each row of the thing, with its time unless `has_value` finds nothing in it.
    pub fn each(
        &self,
        has_value: impl Fn(&[&str]) -> bool,
        mut visit: impl FnMut(Option<f64>, &[&str]) -> Result<()>,
    ) -> Result<()> {
        let (mut last, mut count) = (f64::MIN, 0);
        self.sheet.each_row(|row| {
            if self.thing.as_ref().is_some_and(|(keys, name)| self.name_in(row, keys) != *name) {
                return Ok(());
            }
            count += 1;
            if numbers::is_summary(row) {
                return Ok(());
            } else if !has_value(row) {
                return visit(None, row);
            }
            let time = self.time(row, count - 1)?;
            if time < std::mem::replace(&mut last, time) {
                fail!(
                    "{} goes back in time; sort the rows",
                    quoted(self.clock.map_or("", |clock| cell(row, clock)))
                );
            }
            visit(Some(time), row)
        })
    }

    /// The seconds of a row that has `before` others above it.
    fn time(&self, row: &[&str], before: usize) -> Result<f64> {
        let Some(clock) = self.clock else { return Ok(before as f64 / self.fps()?) };
        let cell = cell(row, clock);
        if cell.contains([':', ';']) {
            return timecode::seconds_of_clock(cell, self.fps, self.stated.decimal_clock);
        }
        let unit = split_unit(cell).1;
        match (self.columns[clock].role, units::seconds(&unit.to_lowercase())) {
            (Role::Time(own), _) if unit.is_empty() => {
                let number = self.number(cell)?;
                Ok(number * own.or(self.stated.time).unwrap_or_else(|| unit_of_timestamp(number)))
            }
            _ if unit.is_empty() => Ok(self.number(cell)? / self.fps()?),
            (_, Some(unit)) if unit.is_finite() && !split_unit(cell).0.is_empty() => {
                Ok(self.number(cell)? * unit)
            }
            _ => fail!("{} is not a time; write seconds, a frame or timecode", quoted(cell)),
        }
    }
}

/// The seconds in a unit that is not named. A count from 1970 shows its unit by its size.
fn unit_of_timestamp(count: f64) -> f64 {
    /// The years 2001 to 2100, in seconds.
    const THIS_CENTURY: std::ops::Range<f64> = 1e9..4.1e9;
    [1e-3, 1e-6, 1e-9]
        .into_iter()
        .find(|unit| THIS_CENTURY.contains(&(count * unit)))
        .unwrap_or(1.0)
}

/// How a sheet's rows divide among things.
#[derive(Default)]
struct Things {
    names: Vec<String>,
    rows: usize,
    /// The rows that are at the same time as their thing's last, and those that are no later than it.
    repeats: usize,
    out_of_order: usize,
}

impl Things {
    /// A few rows at one time are a jump, and not another thing.
    fn is_tangled(&self) -> bool {
        self.out_of_order > self.repeats || self.repeats * 4 > self.rows
    }
}
