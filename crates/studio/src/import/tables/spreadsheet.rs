//! Modal tables in spreadsheets.

use super::{
    columns::Column,
    rows::{Rows, t60_of_decay},
};
use crate::import::text::{
    check_unit,
    numbers::{Notation, is_summary, split_unit},
    sheet::{Heading, Sheet},
    words,
};
use engine::{
    amplitude::from_decibels_f64,
    error::{Error, Result, fail, quoted},
};

const ADD_HEADINGS: &str = "add a first row such as frequency_hz,t60_s,gain_db";

pub fn read(text: &str, rows: &mut Rows) -> Result<()> {
    let mut sheet = Sheet::<Column>::find(text).ok_or_else(|| {
        Error::new(format!("no headings say which column is which; {ADD_HEADINGS}"))
    })?;
    sheet.take_units_row();
    let pitch = sheet.best(Column::is_pitch, "frequency", "frequency_hz")?;
    let decay = sheet.best(Column::is_decay, "ring time", "t60_s")?;
    let mut gains: Vec<_> =
        (0..sheet.headings.len()).filter(|&index| sheet.headings[index].1.is_gain()).collect();
    // The same gain may be given twice over, in decibels and linear.
    if gains.iter().any(|&index| sheet.headings[index].1 == Column::Decibels) {
        gains.retain(|&index| sheet.headings[index].1 == Column::Decibels);
    }
    if sheet.headings[pitch].1 == Column::Ratio {
        rows.need_base()?;
    }
    sheet.check_for_lost_gains(&gains, [pitch, decay])?;
    for &index in [pitch, decay].iter().chain(&gains) {
        check_heading(&sheet.headings[index].0)
            .map_err(|error| error.at(format_args!("line {}", sheet.line)))?;
    }

    let mut notation = Notation::default();
    sheet.each_row(|row| {
        for cell in [pitch, decay].iter().chain(&gains).filter_map(|&index| row.get(index)) {
            notation.observe(split_unit(cell).0);
        }
        Ok(())
    })?;
    sheet.settle_gains(&gains, notation)?;

    let meant = |&index: &usize| {
        format!("{}{}", quoted(&sheet.headings[index].0), sheet.headings[index].1.meaning())
    };
    let named: Vec<_> = [pitch, decay].iter().chain(gains.iter().take(1)).map(meant).collect();
    rows.remarks.push(format!("from {}", named.join(", ")));

    let mut summaries = 0;
    sheet.each_row(|row| {
        if is_summary(row) {
            summaries += 1;
            return Ok(());
        }
        let hz = sheet.cell(row, pitch, notation, |column, number| match column {
            Column::Frequency(unit) => Ok(number * unit),
            _ => Ok(number),
        })?;
        if rows.skips(hz) {
            return Ok(());
        }
        let t60 = sheet.cell(row, decay, notation, |column, number| match column {
            Column::RingTime(unit) => Ok(number * unit),
            Column::DecayRate(unit) => t60_of_decay(number * unit),
            Column::Quality => {
                t60_of_decay(std::f64::consts::PI * hz * rows.base.unwrap_or(1.0) / number)
            }
            Column::PerCycle(nepers, percent) => {
                let share = if percent { 0.01 * number } else { number };
                if share * nepers >= std::f64::consts::TAU {
                    fail!("{number} is too much damping to ring; if it is a percentage, put % in the heading");
                }
                t60_of_decay(share * nepers * hz * rows.base.unwrap_or(1.0))
            }
            _ => fail!("it may be a time or a rate, or a ratio; head the column t60_s, t60_ms, decay_rate, damping_ratio, loss_factor or Q"),
        })?;
        let gain = |&index: &usize| {
            sheet.cell(row, index, notation, |column, number| match column {
                Column::Decibels => Ok(from_decibels_f64(number)),
                Column::Linear(unit) => Ok(number * unit),
                _ => {
                    fail!("it may be linear or in decibels; head the column gain_db or gain_linear")
                }
            })
        };
        let gains: Vec<_> = gains.iter().map(gain).collect::<Result<_>>()?;
        rows.push(hz, t60, if gains.is_empty() { &[1.0] } else { &gains })
    })?;
    rows.remarks.extend(
        (summaries > 0).then(|| format!("rows of totals or averages left out: {summaries}")),
    );
    Ok(())
}

/// Refuses a unit that would otherwise be taken for hertz or for seconds.
fn check_heading(heading: &str) -> Result<()> {
    const UNREAD: [&str; 12] = [
        "mhz", "rpm", "cpm", "cents", "midi", "ns", "minutes", "samples", "frames", "cycles",
        "periods", "beats",
    ];
    if let Some(unit) = words(heading).iter().find(|word| UNREAD.contains(&word.as_str())) {
        fail!(
            "{} is in {unit}, which is not read; convert it to Hz or to seconds",
            quoted(heading)
        );
    }
    check_unit(heading)
}

impl Heading for Column {
    fn of(text: &str) -> Self {
        Self::of(text)
    }

    fn kinds(self) -> [bool; 3] {
        [self.is_pitch(), self.is_decay(), self.is_gain()]
    }

    fn is_unit(cell: &str) -> bool {
        [
            "hz", "khz", "rad/s", "s", "sec", "ms", "1/s", "db", "db/s", "linear", "%", "m", "cm",
            "mm", "kg", "deg",
        ]
        .contains(&cell.to_lowercase().as_str())
    }
}

impl Sheet<'_, Column> {
    /// The column of a kind to use, where there may be several.
    fn best(&self, is: fn(Column) -> bool, what: &str, example: &str) -> Result<usize> {
        let rank = |column: Column| match column {
            Column::Frequency(_) | Column::RingTime(_) => 0,
            Column::SomeDecay => 2,
            _ => 1,
        };
        let mut found: Vec<_> =
            self.headings.iter().enumerate().filter(|(_, heading)| is(heading.1)).collect();
        found.sort_by_key(|(_, heading)| rank(heading.1));
        match found[..] {
            [] => fail!("line {}: no column gives the {what}; add one headed {example}", self.line),
            [(_, a), (_, b), ..] if a.1 == b.1 => {
                fail!(
                    "line {}: both {} and {} give the {what}; remove or rename one",
                    self.line,
                    quoted(&a.0),
                    quoted(&b.0)
                )
            }
            [(index, _), ..] => Ok(index),
        }
    }

    /// Gains may be left out, but not because their heading was not understood.
    fn check_for_lost_gains(&self, gains: &[usize], used: [usize; 2]) -> Result<()> {
        const HARMLESS: &str = "n no nr num number id index mode modes partial order name label note \
            notes comment comments description type shape phase deg";
        let is_harmless = |word: &String| HARMLESS.split(' ').any(|own| own == word);
        let unknown = self.headings.iter().enumerate().find(|(index, (heading, column))| {
            !used.contains(index)
                && *column == Column::Other
                && !words(heading).iter().all(is_harmless)
        });
        if let Some((_, (heading, _))) = unknown.filter(|_| gains.is_empty()) {
            fail!(
                "line {}: the column {} is unknown and none gives the gain; head it gain_db or gain_linear, or remove it",
                self.line,
                quoted(heading)
            );
        }
        Ok(())
    }

    /// Tells from its values what a bare "gain" is: no linear gain is below −1, and gains in
    /// decibels do not all lie between 0 and 1.
    fn settle_gains(&mut self, gains: &[usize], notation: Notation) -> Result<()> {
        let (mut low, mut high) = (f64::MAX, f64::MIN);
        self.each_row(|row| {
            for cell in
                gains.iter().filter_map(|&index| row.get(index)).filter(|_| !is_summary(row))
            {
                let number = notation.read(split_unit(cell).0, self.delimiter).unwrap_or(0.0);
                (low, high) = (low.min(number), high.max(number));
            }
            Ok(())
        })?;
        for (_, column) in self.headings.iter_mut().filter(|heading| heading.1 == Column::SomeGain)
        {
            if low < -1.0 {
                *column = Column::Decibels;
            } else if low >= 0.0 && high > 0.0 && high <= 1.0 {
                *column = Column::Linear(1.0);
            }
        }
        Ok(())
    }

    fn cell(
        &self,
        row: &[&str],
        index: usize,
        notation: Notation,
        convert: impl Fn(Column, f64) -> Result<f64>,
    ) -> Result<f64> {
        let (heading, column) = &self.headings[index];
        let cell = row.get(index).copied().unwrap_or_default();
        let read = || match split_unit(cell) {
            ("", "") => fail!("the cell is empty; fill it in, or remove the row"),
            ("-", "inf" | "Inf" | "INF") | ("-∞", _) if *column == Column::Decibels => Ok(0.0),
            ("", _) => crate::import::text::numbers::strict(cell),
            (number, unit) => {
                convert(column.with_unit(unit)?, notation.read(number, self.delimiter)?)
            }
        };
        read().map_err(|error| error.at(quoted(heading)))
    }
}
