//! Curves in a sheet: a column of times, and columns of values, of positions or of velocities.

use super::{
    columns::{self, Column, Tool, Vector},
    options::{Options, made_distinct},
    reading::{Origin, Reading},
    role::Role,
    rows::{Rows, cell, is_lost},
    stated::Stated,
    track::{Sighting, TooFast, Track},
    units::{Length, Speed, tokens},
};
use crate::import::text::{check_unit, numbers::split_unit, sheet::Sheet};
use engine::{
    error::{Result, fail, quoted},
    params::Control,
};
use libm::hypot;

/// Where a control's curve comes from.
enum Source {
    Values(Control, usize),
    Positions(Vector),
    /// One column, or one for each axis.
    Velocities(Vector),
}

/// Reads `control`, or else every control that the sheet has a column for.
pub fn read(
    sheet: &Sheet<Role>,
    mut stated: Stated,
    control: Option<Control>,
    options: &Options,
) -> Result<Vec<Reading>> {
    let tool = Tool::of(sheet);
    stated.length = stated.length.or(tool.length());
    let columns = columns::columns(sheet, tool);
    let sources = sources(&columns, control, options)
        .map_err(|error| error.at(format_args!("line {}", sheet.line)))?;
    let used = sources.iter().flat_map(|source| match source {
        Source::Values(_, index) => std::slice::from_ref(index),
        Source::Positions(vector) | Source::Velocities(vector) => &vector.axes,
    });
    let clocks = columns.iter().filter(|column| column.role.is_time());
    used.clone()
        .map(|&index| &columns[index])
        .chain(clocks)
        .try_for_each(|column| check_unit(&column.heading))?;
    let mut rows = Rows::new(sheet, &columns, stated, options, &used.copied().collect::<Vec<_>>())?;
    rows.follow_one(options, sources.iter().any(|source| matches!(source, Source::Positions(_))))?;
    let reader = Reader { rows, columns: &columns, stated, options };
    let read = |source: &Source| match source {
        Source::Values(control, index) => reader.values(*control, *index),
        Source::Positions(vector) => reader.positions(vector),
        Source::Velocities(vector) => reader.velocities(vector),
    };
    sources.iter().map(read).collect()
}

fn sources(columns: &[Column], wanted: Option<Control>, options: &Options) -> Result<Vec<Source>> {
    let those = |is: &dyn Fn(Role) -> bool| -> Vec<usize> {
        (0..columns.len()).filter(|&index| is(columns[index].role)).collect()
    };
    let one_of = |found: &[usize], what: &str| {
        let name = |&index: &usize| {
            format!("{} {}", columns[index].owner, columns[index].heading).trim().into()
        };
        options.choose(&made_distinct(found.iter().map(name).collect()), what).map(|at| found[at])
    };
    let one_vector = |mut found: Vec<Vector>| {
        let names: Vec<_> = found.iter().map(|vector| vector.name.clone()).collect();
        options.choose(&names, "things").map(|at| found.swap_remove(at))
    };
    let alone = |index: usize| Vector { axes: vec![index], ..Vector::default() };
    let source = |control: Control, index: usize| match columns[index].role {
        _ if control != Control::Speed => Source::Values(control, index),
        Role::Control(Control::Position | Control::Distance) => Source::Positions(alone(index)),
        _ => Source::Velocities(alone(index)),
    };

    let mut sources = Vec::new();
    for &control in
        Control::ALL.iter().filter(|&&control| wanted.is_none_or(|wanted| wanted == control))
    {
        let found = those(&|role| role == Role::Control(control));
        if !found.is_empty() {
            sources.push(source(control, one_of(&found, &format!("columns of {}", control.id()))?));
        }
    }
    let has_speed = sources.iter().any(|source| matches!(source, Source::Velocities(_)));
    if !has_speed && wanted.is_none_or(|wanted| wanted == Control::Speed) {
        let positions =
            columns::vectors(
                columns,
                |role| if let Role::Axis(axis) = role { Some(axis) } else { None },
            );
        let velocities =
            columns::vectors(
                columns,
                |role| if let Role::Velocity(axis) = role { axis } else { None },
            );
        let speeds = those(&|role| role == Role::Velocity(None));
        if !positions.is_empty() {
            sources.push(Source::Positions(one_vector(positions)?));
        } else if !speeds.is_empty() {
            sources.push(Source::Velocities(alone(one_of(&speeds, "columns of speed")?)));
        } else if !velocities.is_empty() {
            sources.push(Source::Velocities(one_vector(velocities)?));
        }
    }
    if sources.is_empty() {
        let others = those(&|role| !role.is_time() && !matches!(role, Role::Nothing | Role::Thing));
        match wanted {
            Some(control) if others.len() == 1 || (others.len() > 1 && options.pick.is_some()) => {
                sources.push(source(control, one_of(&others, "columns")?));
            }
            Some(control) => fail!(
                "it is not clear which column to use; head it {}, or name it with --pick",
                control.id()
            ),
            None => fail!(
                "it is not clear which column to use; head it with a control's id, like speed"
            ),
        }
    }
    Ok(sources)
}

struct Reader<'a> {
    rows: Rows<'a>,
    columns: &'a [Column],
    stated: Stated,
    options: &'a Options,
}

impl Reader<'_> {
    fn reading(
        &self,
        control: Control,
        source: String,
        points: Vec<(f64, f32)>,
        origin: Origin,
    ) -> Reading {
        Reading {
            control,
            first: points.first().map_or(0.0, |point| point.0),
            points,
            relative: false,
            clock: if self.rows.is_time_of_day { Origin::Distant } else { origin },
            source: source + &self.rows.describe(),
            remarks: Vec::new(),
        }
    }

    /// Like `x, y of "nose"`.
    fn describe(&self, vector: &Vector, axes: &[usize]) -> String {
        let headings: Vec<_> =
            axes.iter().map(|&index| self.columns[index].heading.as_str()).collect();
        let name = if vector.name.is_empty() {
            String::new()
        } else {
            format!(" of {}", quoted(&vector.name))
        };
        headings.join(", ") + &name
    }

    fn values(&self, control: Control, column: usize) -> Result<Reading> {
        let (mut points, mut relative, heading) = (Vec::new(), None, &self.columns[column].heading);
        // A unit in the heading holds for every cell that has none.
        let unit = heading
            .rsplit(['(', '[', '_', ' '])
            .next()
            .unwrap_or_default()
            .trim_end_matches([')', ']']);
        let is_unit =
            control.read(&format!("1{unit}")).is_some() && !unit.contains(char::is_numeric);
        self.rows.each(
            |row| !is_lost(cell(row, column)),
            |time, row| {
                let (Some(time), cell) = (time, cell(row, column)) else { return Ok(()) };
                let value = match split_unit(cell) {
                    (_, "") => {
                        format!("{}{}", self.rows.number(cell)?, if is_unit { unit } else { "" })
                    }
                    (_, own) => self
                        .rows
                        .number(cell)
                        .map_or(cell.into(), |number| format!("{number}{own}")),
                };
                let (value, is_relative) = self.options.value(control, &value)?;
                if *relative.get_or_insert(is_relative) != is_relative {
                    fail!("some of its values have a unit and some have none; give all the same");
                }
                points.push((time, value));
                Ok(())
            },
        )?;
        let reading = self.reading(control, heading.clone(), points, Origin::Drawn);
        Ok(Reading { relative: relative.unwrap_or(false), ..reading })
    }

    fn velocities(&self, vector: &Vector) -> Result<Reading> {
        let heading = &self.columns[vector.axes[0]].heading;
        let unit = match (Speed::among(&tokens(heading)), self.stated.length) {
            (Some((_, unit)), _) => unit,
            _ if heading.contains('/') && heading.contains(['(', '[']) => {
                fail!(
                    "the unit of {} is not known; write one like m/s, km/h or ft/s",
                    quoted(heading)
                )
            }
            (None, length) => {
                Speed { length: length.unwrap_or(Length::METRE), ..Speed::METRES_A_SECOND }
            }
        };
        let size = self.options.metres_a_second(unit, self.rows.fps())?;
        let speed =
            |cell: &str| match split_unit(cell) {
                (_, "") | ("", _) => Ok(self.rows.number(cell)? * size),
                (_, own) => match Speed::among(&tokens(own)) {
                    Some((_, own)) => Ok(self.rows.number(cell)?
                        * self.options.metres_a_second(own, self.rows.fps())?),
                    None => Control::Speed.parse(cell).map(f64::from),
                },
            };
        // A velocity has a direction, which is not heard. A speed below 0 is a mistake.
        let is_signed = matches!(self.columns[vector.axes[0]].role, Role::Velocity(_));
        let has_unit = Speed::among(&tokens(heading)).is_some() || self.stated.length.is_some();
        let (mut points, mut relative) =
            (Vec::new(), self.options.relative && !has_unit && !is_signed);
        self.rows.each(
            |row| vector.axes.iter().all(|&axis| !is_lost(cell(row, axis))),
            |time, row| {
                let Some(time) = time else { return Ok(()) };
                let parts = vector
                    .axes
                    .iter()
                    .map(|&axis| speed(cell(row, axis)))
                    .collect::<Result<Vec<_>>>()?;
                let speed = if is_signed { parts.into_iter().fold(0.0, hypot) } else { parts[0] };
                relative &= split_unit(cell(row, vector.axes[0])).1.is_empty();
                points.push((time, Control::Speed.check(speed as f32)?));
                Ok(())
            },
        )?;
        let unit = if relative { String::new() } else { format!(" in {}", unit.name()) };
        let source = self.describe(vector, &vector.axes) + &unit;
        Ok(Reading { relative, ..self.reading(Control::Speed, source, points, Origin::Drawn) })
    }

    fn positions(&self, vector: &Vector) -> Result<Reading> {
        /// DeepLabCut's own cut-off. Below it the point is a guess.
        const LEAST_LIKELIHOOD: f64 = 0.6;
        // A flat track may leave a whole axis empty.
        let mut filled = vec![false; vector.axes.len()];
        self.rows.each(
            |_| false,
            |_, row| {
                filled
                    .iter_mut()
                    .zip(&vector.axes)
                    .for_each(|(filled, &axis)| *filled |= !is_lost(cell(row, axis)));
                Ok(())
            },
        )?;
        let axes: Vec<_> =
            vector.axes.iter().zip(filled).filter(|axis| axis.1).map(|axis| *axis.0).collect();
        let own_unit =
            |axis: usize| Length::among(&tokens(&self.columns[axis].heading)).map(|unit| unit.1);
        let unit = axes
            .iter()
            .find_map(|&axis| own_unit(axis))
            .or(self.stated.length)
            .unwrap_or(Length::METRE);
        let size =
            |&axis: &usize| self.options.metres(own_unit(axis).unwrap_or(unit)).map(|size| size.0);
        let sizes = axes.iter().map(size).collect::<Result<Vec<_>>>()?;

        let is_seen = |row: &[&str]| {
            let likelihood =
                vector.likelihood.and_then(|index| self.rows.number(cell(row, index)).ok());
            !axes.is_empty()
                && axes.iter().all(|&axis| !is_lost(cell(row, axis)))
                && likelihood.is_none_or(|likelihood| likelihood >= LEAST_LIKELIHOOD)
        };
        let mut track = Track::default();
        self.rows.each(is_seen, |time, row| {
            let Some(time) = time else {
                track.lost += 1;
                return Ok(());
            };
            let mut place = [0.0; 3];
            for ((metres, &axis), &size) in place.iter_mut().zip(&axes).zip(&sizes) {
                *metres = self.metres(cell(row, axis), size)?;
            }
            track.add(Sighting { time, place });
            Ok(())
        })?;
        let Some(first) = track.first() else {
            fail!(
                "a speed needs two positions that the tracker was sure of; add a row, or follow another point"
            )
        };
        let (points, remarks) = track.tracked().or_else(|TooFast(when, error)| {
            let at_its_line = |time: Option<f64>, _: &[&str]| {
                if time >= Some(when) { Err(error.clone()) } else { Ok(()) }
            };
            self.rows.each(is_seen, at_its_line).and(Err(error.clone()))
        })?;
        let source = format!("{} {}", self.describe(vector, &axes), self.options.metres(unit)?.1);
        Ok(Reading {
            first,
            remarks,
            ..self.reading(Control::Speed, source, points, Origin::Tracked)
        })
    }

    /// A coordinate, in a column whose unit is `size` metres.
    fn metres(&self, cell: &str, size: f64) -> Result<f64> {
        let number = self.rows.number(cell)?;
        match split_unit(cell).1 {
            "" => Ok(number * size),
            own => match Length::named(&own.to_lowercase()) {
                Some(unit) => Ok(number * self.options.metres(unit)?.0),
                None => fail!("{} is no unit of length; write one like m, cm or in", quoted(own)),
            },
        }
    }
}
