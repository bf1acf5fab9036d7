//! CSV and TSV as spreadsheets save them: with any delimiter, titles, units, remarks and gaps.

use super::numbers::is_remark;
use csv::StringRecord;
use engine::error::{Error, Result};

/// What a heading says of its column.
pub trait Heading: Copy {
    fn of(text: &str) -> Self;

    /// Which of three kinds of column it is. The first may stand alone.
    fn kinds(self) -> [bool; 3];

    /// Whether a cell could stand in a row of units under the headings.
    fn is_unit(cell: &str) -> bool;
}

/// How far down the headings may be.
const MOST_TITLE_LINES: usize = 200;

pub struct Sheet<'a, C> {
    /// Everything below the headings, and the number of their line.
    pub body: &'a str,
    pub line: usize,
    pub delimiter: u8,
    pub headings: Vec<(String, C)>,
    /// The row of units under them, if there is one.
    pub units: Vec<String>,
    above: &'a str,
}

fn records(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

/// A row's cells. Columns that are lined up with spaces have no empty ones.
fn cells(record: &StringRecord, delimiter: u8) -> Vec<&str> {
    record.iter().map(str::trim).filter(|cell| delimiter != b' ' || !cell.is_empty()).collect()
}

impl<'a, C: Heading> Sheet<'a, C> {
    /// Rows whose headings are known some other way.
    pub fn headed(body: &'a str, line: usize, delimiter: u8, headings: Vec<(String, C)>) -> Self {
        Self { body, line, delimiter, headings, units: Vec::new(), above: "" }
    }

    /// The headings are the line above the numbers that names the most kinds of column.
    pub fn find(text: &'a str) -> Option<Self> {
        let mut best: Option<(usize, Self)> = None;
        let mut offset = 0;
        for (index, line) in text.split_inclusive('\n').enumerate().take(MOST_TITLE_LINES) {
            // A heading that is wrapped in its cell goes on in the next line.
            let (above, rest) = text.split_at(offset);
            offset += line.len();
            // Making a reader is slow, so those that could find nothing new are not made.
            let worth_trying = |delimiter: &u8| {
                line.contains('"')
                    || line.contains(char::is_alphabetic)
                        && (*delimiter == b'\t' || line.as_bytes().contains(delimiter))
            };
            for delimiter in b"\t;,| ".iter().copied().filter(worth_trying) {
                let mut reader = records(&rest[..rest.floor_char_boundary(16_384)], delimiter);
                let Some(Ok(record)) = reader.records().next() else { continue };
                let heading = |cell: &&str| (cell.to_string(), C::of(cell));
                let mut headings: Vec<_> = cells(&record, delimiter).iter().map(heading).collect();
                if delimiter == b' ' {
                    headings = join_units(headings);
                }
                let kinds =
                    [0, 1, 2].map(|kind| headings.iter().any(|heading| heading.1.kinds()[kind]));
                let body = &rest[reader.position().byte() as usize..];
                let line =
                    index + rest[..rest.len() - body.len()].trim_end_matches('\n').lines().count();
                // A title may well speak of frequency and gain, so words count for less than cells.
                let score = 2 * kinds.iter().filter(|&&found| found).count()
                    + usize::from(delimiter != b' ') * 3;
                let named = kinds.iter().filter(|&&found| found).count() >= 2
                    || (kinds[0] && headings.len() == 1);
                let score = if headings.len() == 1 { 1 } else { score };
                if named
                    && best.as_ref().is_none_or(|(most, found)| {
                        score > *most
                            || (score == *most
                                && found.line < line
                                && found.has_no_numbers_before(line))
                    })
                {
                    best = Some((
                        score,
                        Self { above, ..Self::headed(body, line, delimiter, headings) },
                    ));
                }
            }
        }
        best.map(|(_, sheet)| sheet)
    }

    /// Joins a row of units under the headings to them.
    pub fn take_units_row(&mut self) {
        let Some((first, rest)) = self.body.split_once('\n') else { return };
        let Some(Ok(record)) = records(first, self.delimiter).records().next() else { return };
        let bare = |cell: &&str| cell.trim_matches(['(', ')', '[', ']', '-', '#', ' ']).to_owned();
        let units: Vec<_> = cells(&record, self.delimiter).iter().map(bare).collect();
        if units.iter().all(|unit| unit.is_empty() || C::is_unit(unit)) {
            for ((heading, column), unit) in self.headings.iter_mut().zip(&units) {
                *column = C::of(&format!("{heading} {unit}"));
            }
            (self.body, self.line, self.units) = (rest, self.line + 1, units);
        }
    }

    /// The lines above the headings, and any remarks between those and the first row.
    pub fn titles(&self) -> String {
        const LONGEST_TITLE: usize = 4096;
        let remarks = self.body.lines().take_while(|line| is_remark(line.trim_start()));
        let lines = self.above.lines().chain(remarks).take(MOST_TITLE_LINES);
        lines.flat_map(|line| [&line[..line.floor_char_boundary(LONGEST_TITLE)], "\n"]).collect()
    }

    /// The cells of the lines that stand directly over the headings, from the top down.
    pub fn rows_above(&self) -> Vec<Vec<String>> {
        const MOST: usize = 8;
        const LONGEST: usize = 1 << 20;
        let row = |line: &str| {
            let line = &line[..line.floor_char_boundary(LONGEST)];
            let record = records(line, self.delimiter).records().next()?.ok()?;
            let cells: Vec<_> =
                cells(&record, self.delimiter).into_iter().map(String::from).collect();
            cells.iter().any(|cell| !cell.is_empty()).then_some(cells)
        };
        let mut rows: Vec<_> = self.above.lines().rev().map_while(row).take(MOST).collect();
        rows.reverse();
        rows
    }

    fn has_no_numbers_before(&self, line: usize) -> bool {
        let is_numbers = |text: &str| {
            text.trim_start_matches(['"', ' ', ',', ';', '\t'])
                .starts_with(|c: char| c.is_ascii_digit())
        };
        !self.body.lines().take(line - self.line).any(is_numbers)
    }

    pub fn each_row(&self, mut visit: impl FnMut(&[&str]) -> Result<()>) -> Result<()> {
        let (mut reader, mut record) = (records(self.body, self.delimiter), StringRecord::new());
        while reader.read_record(&mut record).map_err(|error| Error::new(error.to_string()))? {
            let row = cells(&record, self.delimiter);
            let is_remark =
                row.iter().find(|cell| !cell.is_empty()).is_none_or(|first| is_remark(first));
            let is_rule = row.iter().all(|cell| cell.chars().all(|c| "-=:".contains(c)));
            if is_remark || is_rule || row.iter().eq(self.headings.iter().map(|heading| &heading.0))
            {
                continue;
            }
            let result = if row.iter().skip(self.headings.len()).any(|cell| !cell.is_empty()) {
                Err(Error::new(
                    "it has more cells than there are headings; with decimal commas, separate the cells with semicolons",
                ))
            } else {
                visit(&row)
            };
            result.map_err(|error| {
                let end = (reader.position().byte() as usize).min(self.body.len());
                error.at(format_args!(
                    "line {}",
                    self.line + self.body[..end].trim_end_matches('\n').split('\n').count()
                ))
            })?;
        }
        Ok(())
    }
}

/// Among headings parted by spaces, a unit in brackets belongs to the word before it.
fn join_units<C: Heading>(words: Vec<(String, C)>) -> Vec<(String, C)> {
    let mut headings: Vec<String> = Vec::new();
    for (word, _) in words.into_iter().filter(|word| word.0 != "#") {
        match headings.last_mut().filter(|_| word.starts_with(['(', '['])) {
            Some(last) => *last += &word,
            None => headings.push(word),
        }
    }
    headings
        .into_iter()
        .map(|heading| (C::of(&heading), heading))
        .map(|(column, heading)| (heading, column))
        .collect()
}
