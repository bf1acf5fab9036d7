//! A sound's causes and its home, to and from TOML.

use super::fields::{Field, number, scalar, within};
use engine::{
    error::{Error, Result},
    params::{Cause, Causes, Control, Event, Home, Values},
};
use std::fmt;

/// What the section leaves out is as it is in `values`.
pub fn read_home(field: Field, values: &Values) -> Result<Home> {
    let (fields, mut own) = (field.fields(&["mode", "size", "speed", "trims", "slope"])?, *values);
    for control in [Control::Mode, Control::Size, Control::Speed] {
        own[control] = fields.control_or(control, values)?;
    }
    let mut home = Home::at(&own);
    if let Some(list) = fields.get("trims") {
        let trim = |item: Field| {
            item.with(|value| within(number(value)?, -Home::MOST_TRIM_DB..=Home::MOST_TRIM_DB))
        };
        let trims: Vec<_> = list.items()?.map(trim).collect::<Result<_>>()?;
        home.trims = trims.try_into().map_err(|_| {
            list.blame(Error::new("it takes seven numbers of decibels, one for each mode"))
        })?;
    }
    if let Some(slope) = fields.get("slope") {
        home.slope = slope.with(|value| within(number(value)?, 0.0..=Home::MOST_SLOPE_DB))?;
    }
    Ok(home)
}

pub fn read(field: &Field, causes: &mut Causes) -> Result<()> {
    field.with(|value| causes.set(&field.key, &scalar(value)?))
}

/// Those that are on. It ends in a section, whose name `within` goes before.
pub fn write(f: &mut fmt::Formatter<'_>, causes: &Causes, within: &str) -> fmt::Result {
    if causes.event != Event::Plain || Cause::ALL.iter().any(|&cause| causes[cause] > 0.0) {
        writeln!(f)?;
    }
    if causes.event != Event::Plain {
        writeln!(f, "event = \"{}\"", causes.event.id())?;
    }
    for &cause in Cause::ALL.iter().filter(|&&cause| causes[cause] > 0.0) {
        writeln!(f, "{} = {}", cause.id(), causes[cause])?;
    }
    let Some(Home { mode, size, speed, trims, slope }) = causes.home else { return Ok(()) };
    writeln!(f, "\n[{within}home]\nmode = \"{}\"", mode.name().to_lowercase())?;
    writeln!(f, "size = {size} # m\nspeed = {speed} # m/s")?;
    if slope > 0.0 {
        writeln!(f, "slope = {slope} # dB for each halving of Speed")?;
    }
    writeln!(
        f,
        "trims = [{}] # dB, from Impact to Machine",
        trims.map(|trim| trim.to_string()).join(", ")
    )
}
