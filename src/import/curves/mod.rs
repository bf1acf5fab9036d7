//! Curves from trackers and game engines: a column of times, and columns of values or of positions.

mod timecode;

use super::text::{
    numbers::{self, Notation, split_unit},
    sheet::{Heading, Sheet},
    text_of, words,
};
use crate::{
    controls::{Control, Curve, parse_number},
    error::{Error, Result, fail, quoted},
    files,
};
use std::path::Path;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Column {
    /// With the size of its unit in seconds.
    Time(f64),
    Timecode,
    Frame,
    /// One of x, y and z, with the size of its unit in metres unless that is a pixel.
    Axis(Option<f64>),
    Control(Control),
    Word,
    Nothing,
}

impl Heading for Column {
    fn of(text: &str) -> Self {
        let words = words(text);
        let has = |any: &[&str]| words.iter().any(|word| any.contains(&word.as_str()));
        let begins =
            |id: &&Control| format!("{}_", words.join("_")).starts_with(&format!("{}_", id.id()));
        let axes = ["x", "y", "z", "posx", "posy", "posz", "positionx", "positiony", "positionz"];
        let control = Control::ALL.iter().filter(begins).max_by_key(|control| control.id().len());
        match control {
            Some(Control::Position) | None if has(&axes) => {
                let is_other = |word: &String| {
                    ["rot", "vel", "scale", "acc", "quat", "euler"]
                        .iter()
                        .any(|start| word.starts_with(start))
                };
                let unit = [("cm", 0.01), ("mm", 0.001)].into_iter().find(|unit| has(&[unit.0]));
                let metres =
                    (!has(&["px", "pixel", "pixels"])).then_some(unit.map_or(1.0, |unit| unit.1));
                if words.iter().any(is_other) { Self::Word } else { Self::Axis(metres) }
            }
            Some(&control) => Self::Control(control),
            None if has(&["timecode", "tc", "smpte"]) => Self::Timecode,
            None if has(&["frame", "frames"]) => Self::Frame,
            None if has(&["ms", "msec", "milliseconds"]) && !has(&["velocity"]) => Self::Time(1e-3),
            None if has(&["time", "t", "seconds", "sec", "secs", "timestamp"]) => Self::Time(1.0),
            None if text.starts_with(char::is_alphabetic) => Self::Word,
            None => Self::Nothing,
        }
    }

    fn kinds(self) -> [bool; 3] {
        let time = matches!(self, Self::Time(_) | Self::Timecode | Self::Frame);
        [time, !time && self != Self::Nothing, false]
    }
}

#[derive(Debug, Clone, Default)]
pub struct CurveReader {
    pub fps: Option<f64>,
    /// Metres to a unit of position.
    pub scale: Option<f64>,
    /// The time in the files, in seconds, at which the take begins. Timecode sets it to its first row.
    pub start: Option<f64>,
}

impl CurveReader {
    /// Takes seconds or timecode.
    pub fn start_at(&mut self, text: &str) -> Result<()> {
        let seconds = parse_number(text).filter(|seconds| *seconds >= 0.0);
        self.start = Some(seconds.map_or_else(|| timecode::seconds(text, self.fps), Ok)?);
        Ok(())
    }

    /// `ID=SECONDS:VALUE,...`, `ID=FILE`, or a FILE whose headings name its controls.
    pub fn read(&mut self, text: &str) -> Result<Vec<Curve>> {
        let (control, path) = match text.split_once('=').filter(|_| !Path::new(text).exists()) {
            Some((_, rest)) if !Path::new(rest).exists() && !rest.contains(char::is_alphabetic) => {
                return Ok(vec![text.parse()?]);
            }
            Some((_, rest))
                if rest.split_once(':').is_some_and(|point| parse_number(point.0).is_some()) =>
            {
                return Ok(vec![text.parse()?]);
            }
            Some((id, path)) => (Some(id.parse()?), path),
            None => (None, text),
        };
        let bytes = files::read(path.as_ref())?;
        self.read_bytes(&bytes, control).map_err(|error| error.at(path))
    }

    pub fn read_bytes(&mut self, bytes: &[u8], control: Option<Control>) -> Result<Vec<Curve>> {
        let text = text_of(bytes)?;
        let mut sheet = Sheet::find(&text).or_else(|| bare(&text)).ok_or(Error::new(
            "no headings say which column is which; add a first row such as time,speed",
        ))?;
        sheet.take_units_row();
        let those = |is: &dyn Fn(Column) -> bool| -> Vec<usize> {
            (0..sheet.headings.len()).filter(|&index| is(sheet.headings[index].1)).collect()
        };
        let mut times = those(&|column| column.kinds()[0]);
        times.sort_by_key(|&index| {
            [Column::Frame, Column::Timecode].map(|kind| sheet.headings[index].1 == kind)
        });
        let named = those(
            &|column| matches!(column, Column::Control(own) if control.is_none_or(|wanted| own == wanted)),
        );
        let axes = those(&|column| matches!(column, Column::Axis(_)));
        let others = those(&|column| column.kinds()[1]);
        let wants_speed = control.is_none_or(|control| control == Control::Speed);
        let own = |index: usize| match sheet.headings[index].1 {
            Column::Control(own) => Some(own),
            _ => None,
        };
        let mut wanted: Vec<_> =
            named.iter().filter_map(|&index| Some((own(index)?, vec![index]))).collect();
        let mut positions = wants_speed
            && !axes.is_empty()
            && wanted.iter().all(|wanted| wanted.0 != Control::Speed);
        match (control, &others[..]) {
            _ if positions => wanted.push((Control::Speed, axes)),
            _ if !wanted.is_empty() => {}
            (Some(control), &[only]) => {
                positions = wants_speed
                    && [Some(Control::Position), Some(Control::Distance)].contains(&own(only));
                wanted.push((control, vec![only]));
            }
            _ => fail!(
                "line {}: it is not clear which column to use; head it {}",
                sheet.line,
                control.map_or("with a control's id, like speed", Control::id)
            ),
        }

        let mut notation = Notation::default();
        let columns = || wanted.iter().flat_map(|wanted| &wanted.1).chain(&times[..1]);
        sheet.each_row(|row| {
            let cells = columns().filter_map(|&index| row.get(index));
            cells
                .filter(|cell| !cell.contains(':'))
                .for_each(|cell| notation.observe(split_unit(cell).0));
            Ok(())
        })?;
        let last = wanted.len() - 1;
        let read = |(index, (control, columns)): (usize, &(Control, Vec<usize>))| {
            let cells = Cells { sheet: &sheet, notation, time: times[0] };
            let points = if positions && index == last {
                self.speeds(&cells, columns)
            } else {
                self.values(&cells, columns[0], *control)
            };
            Curve::new(*control, points?)
        };
        wanted.iter().enumerate().map(read).collect()
    }

    /// Visits each row that has something in `columns`, with its time in the take.
    fn each_point(
        &mut self,
        cells: &Cells,
        columns: &[usize],
        mut visit: impl FnMut(f64, &[&str]) -> Result<()>,
    ) -> Result<()> {
        let mut last = f64::MIN;
        cells.sheet.each_row(|row| {
            // A tracker leaves a row empty where it lost sight of its target.
            if columns.iter().all(|&index| row.get(index).is_none_or(|cell| cell.is_empty())) {
                return Ok(());
            }
            let cell = row.get(cells.time).copied().unwrap_or_default();
            let time = match (cells.sheet.headings[cells.time].1, split_unit(cell).1) {
                _ if cell.contains(':') => {
                    let time = timecode::seconds(cell, self.fps)?;
                    self.start.get_or_insert(time);
                    time
                }
                (Column::Frame | Column::Timecode, "") => {
                    cells.number(cell)? / timecode::exact(self.fps)?
                }
                (Column::Time(unit), "") => cells.number(cell)? * unit,
                (_, "s") => cells.number(cell)?,
                (_, "ms") => cells.number(cell)? * 1e-3,
                _ => fail!("{} is not a time; write seconds, a frame or timecode", quoted(cell)),
            };
            if time < std::mem::replace(&mut last, time) {
                fail!("{} goes back in time; sort the rows", quoted(cell));
            }
            visit(time - self.start.unwrap_or(0.0), row)
        })
    }

    fn values(
        &mut self,
        cells: &Cells,
        column: usize,
        control: Control,
    ) -> Result<Vec<(f64, f32)>> {
        let (mut points, heading) = (Vec::new(), &cells.sheet.headings[column].0);
        // A unit in the heading holds for every cell that has none.
        let unit = heading
            .rsplit(['(', '[', '_', ' '])
            .next()
            .unwrap_or_default()
            .trim_end_matches([')', ']']);
        let unit = Some(unit).filter(|unit| {
            control.read(&format!("1{unit}")).is_some() && !unit.contains(char::is_numeric)
        });
        self.each_point(cells, &[column], |time, row| {
            let value = match split_unit(row[column]) {
                (_, "") => format!("{}{}", cells.number(row[column])?, unit.unwrap_or_default()),
                (_, own) => cells
                    .number(row[column])
                    .map_or(row[column].into(), |number| format!("{number}{own}")),
            };
            points.push((time, control.parse(&value)?));
            Ok(())
        })?;
        Ok(points)
    }

    /// The speed from each position to the next, at the time between them.
    fn speeds(&mut self, cells: &Cells, axes: &[usize]) -> Result<Vec<(f64, f32)>> {
        let unit = |&axis: &usize| match (self.scale, cells.sheet.headings[axis].1) {
            (Some(scale), _) | (None, Column::Axis(Some(scale))) => Ok(scale),
            (None, Column::Axis(None)) => {
                fail!("its positions are in pixels; give the metres to a pixel, like --scale 0.002")
            }
            _ => Ok(1.0),
        };
        let units: Vec<f64> = axes.iter().map(unit).collect::<Result<_>>()?;
        let (mut points, mut last) = (Vec::new(), None::<(f64, Vec<f64>)>);
        self.each_point(cells, axes, |time, row| {
            let metres = |(&axis, unit): (&usize, &f64)| Ok(cells.number(row.get(axis).unwrap_or(&""))? * unit);
            let place: Vec<f64> = axes.iter().zip(&units).map(metres).collect::<Result<_>>()?;
            if let Some((then, from)) = last.as_ref().filter(|last| last.0 < time) {
                let way = place.iter().zip(from).map(|(to, from)| (to - from).powi(2)).sum::<f64>().sqrt();
                let speed = (way / (time - then)) as f32;
                if !Control::Speed.range().contains(&speed) {
                    fail!("it moves at {speed:.1} m/s, past the limit of 10; give the metres to a unit, like --scale 0.01");
                }
                points.push((0.5 * (then + time), speed));
            }
            last = Some((time, place));
            Ok(())
        })?;
        let (Some(&(_, speed)), Some((end, _))) = (points.last(), last) else {
            fail!("a speed needs two positions; add a row")
        };
        points.push((end, speed));
        Ok(points)
    }
}

struct Cells<'a> {
    sheet: &'a Sheet<'a, Column>,
    notation: Notation,
    /// The column of times.
    time: usize,
}

impl Cells<'_> {
    fn number(&self, cell: &str) -> Result<f64> {
        match split_unit(cell).0 {
            "" => numbers::strict(cell),
            number => self.notation.read(number, self.sheet.delimiter),
        }
    }
}

/// Two columns with no headings are a time and a value.
fn bare(text: &str) -> Option<Sheet<'_, Column>> {
    let first = text.lines().find(|line| {
        line.trim_start_matches([' ', '"']).starts_with(|c: char| c.is_ascii_digit())
    })?;
    let delimiter =
        b"\t;, ".iter().copied().find(|&delimiter| first.trim().contains(char::from(delimiter)))?;
    let headings = vec![("time".into(), Column::Time(1.0)), ("value".into(), Column::Word)];
    Some(Sheet { body: text, line: 0, delimiter, headings })
}
