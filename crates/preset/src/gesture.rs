//! The `[gesture]` section, read and written.

use super::fields::{Field, number, scalar};
use engine::{
    error::{Error, Result, fail},
    params::{Control, Curve, Gesture, MOST_POINTS, Point, Rhythm, Values, parse_seconds},
};
use std::fmt;

const REPEAT: &str = "repeat";
const RHYTHM: &str = "rhythm";

pub fn read(section: Field, values: &Values) -> Result<Gesture> {
    let (fields, mut gesture) = (section.section()?, Gesture::default());
    for field in fields.all().filter(|field| ![REPEAT, RHYTHM].contains(&field.key.as_str())) {
        match field.items() {
            Ok(points) => gesture.set_lane(lane(&field, points)?),
            // Text is what `--gesture` takes.
            Err(_) => {
                field.with(|value| gesture.set(&format!("{}={}", field.key, scalar(value)?)))?
            }
        }
        field.with(|_| gesture.check_limit())?;
    }
    if let Some(field) = fields.get(REPEAT) {
        let times = field.items()?.map(|time| time.with(|value| parse_seconds(&scalar(value)?)));
        let times: Vec<_> = times.collect::<Result<_>>()?;
        field.with(|_| match times[..] {
            [from, to] => gesture.set_repeat(Some([from, to])),
            _ => fail!("it takes two times, like [0.3, 1]"),
        })?;
    }
    if let Some(field) = fields.get(RHYTHM) {
        gesture.set_rhythm(Some(rhythm(&field, values)?));
        field.with(|_| gesture.check_limit())?;
    }
    Ok(gesture)
}

fn rhythm(field: &Field, values: &Values) -> Result<Rhythm> {
    let fields = field.fields(&["speed", "elasticity", "contacts"])?;
    let contact = |item: Field| {
        let numbers: Vec<_> = item.items()?.map(|cell| cell.with(number)).collect::<Result<_>>()?;
        item.with(|_| {
            numbers
                .try_into()
                .map_err(|_| Error::new("a contact takes two numbers: [seconds, strength]"))
        })
    };
    let contacts = fields
        .get("contacts")
        .map_or(Ok(Vec::new()), |list| list.items()?.map(contact).collect())?;
    let [speed, elasticity] =
        [Control::Speed, Control::Elasticity].map(|control| fields.control_or(control, values));
    let (speed, elasticity) = (speed?, elasticity?);
    field.with(|_| Rhythm::new(contacts, speed, elasticity))
}

fn lane<'a>(field: &Field, items: impl Iterator<Item = Field<'a>>) -> Result<Curve> {
    let control: Control = field.key.parse().map_err(|error| {
        field.blame(Error::new(format!("{error}; [gesture] takes their curves, and {REPEAT}")))
    })?;
    field.with(|_| control.check_gestured())?;
    let mut points: Vec<Point> = Vec::new();
    for item in items.take(MOST_POINTS + 1) {
        let advice = "each point is a list of its own, like [[0, 0], [0.3, 1], [1, 0]]";
        let cells = item.items().map_err(|_| item.blame(Error::new(advice)))?;
        let words: Vec<_> = cells.map(|cell| cell.with(scalar)).collect::<Result<_>>()?;
        let words: Vec<_> = words.iter().map(String::as_str).collect();
        let after = points.last().map_or(0.0, |last| last.time);
        points.push(item.with(|_| Point::parse(control, &words, Control::parse_relative, after))?);
    }
    field.with(|_| Curve::relative(control, points))
}

/// `within` goes before the section's name.
pub fn write(f: &mut fmt::Formatter<'_>, gesture: &Gesture, within: &str) -> fmt::Result {
    const POINTS_A_LINE: usize = 5;
    if gesture.is_empty() {
        return Ok(());
    }
    writeln!(
        f,
        "\n[{within}gesture]\n# Each point is [seconds, value] or [seconds, value, bend]."
    )?;
    if let Some([from, to]) = gesture.repeat() {
        writeln!(f, "{REPEAT} = [{from}, {to}] # s")?;
    }
    let point = |&Point { time, value, bend }: &Point| match bend {
        0.0 => format!("[{time}, {value}]"),
        _ => format!("[{time}, {value}, {bend}]"),
    };
    let line = |points: &[Point]| points.iter().map(point).collect::<Vec<_>>().join(", ");
    for lane in gesture.lanes() {
        let (id, points) = (lane.control().id(), lane.points());
        let meaning =
            if lane.control().is_scaled() { "times the knob" } else { "added to the knob" };
        if points.len() <= POINTS_A_LINE {
            writeln!(f, "{id} = [{}] # {meaning}", line(points))?;
        } else {
            writeln!(f, "{id} = [ # {meaning}")?;
            points
                .chunks(POINTS_A_LINE)
                .try_for_each(|points| writeln!(f, "  {},", line(points)))?;
            writeln!(f, "]")?;
        }
    }
    if let Some(rhythm) = gesture.rhythm() {
        writeln!(
            f,
            "\n[{within}gesture.{RHYTHM}]\n# A Drip's drops fall as listed, and a Bounce lands so at these settings."
        )?;
        writeln!(f, "speed = {} # m/s\nelasticity = {}", rhythm.speed, rhythm.elasticity)?;
        writeln!(f, "contacts = [ # seconds, strength")?;
        for contacts in rhythm.contacts().chunks(POINTS_A_LINE) {
            let contacts: Vec<_> =
                contacts.iter().map(|[time, strength]| format!("[{time}, {strength}]")).collect();
            writeln!(f, "  {},", contacts.join(", "))?;
        }
        writeln!(f, "]")?;
    }
    Ok(())
}
