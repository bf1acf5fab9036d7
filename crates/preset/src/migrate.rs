//! Formats 1 and 2, which become today's as they are read. Nothing else knows of them.
//!
//! Format 2 only added to format 1, so the two are read alike. Keys that are gone are taken out, the rest is
//! read as any preset is, and what those keys said is then put in today's parameters.

use crate::{
    Kind, Preset,
    fields::{Field, Fields, number, switch, within},
};
use engine::{
    error::{Error, Result},
    params::{Control, Mode},
};
use std::sync::Arc;
use toml::de::{DeTable, DeValue};

const TO_AND_FRO: f32 = 0.9;

pub(crate) fn read(
    text: &str,
    mut root: DeTable,
    today: fn(&Fields) -> Result<Preset>,
) -> Result<Preset> {
    let mut gone = vec![take_old_keys(&mut root)];
    if let Some(DeValue::Array(parts)) = get_mut(&mut root, "sound") {
        for part in parts.iter_mut() {
            if let DeValue::Table(part) = part.get_mut() {
                gone.push(take_old_keys(part));
            }
        }
    }
    let mut preset = today(&Fields { text, table: &root })?;
    for (index, table) in gone.iter().enumerate() {
        let (sound, old) = (preset.part_mut(index.checked_sub(1)), Fields { text, table });
        old.get("home").map_or(Ok(()), |home| settle(sound, home))?;
        let as_heard = old.get("as_heard").map_or(Ok(false), |field| field.with(switch))?;
        blend(sound, as_heard);
        // Hardness and Asymmetry left a machine's steady sound alone.
        if sound.kind == Kind::Sound {
            sound.values[Control::Lagging] = sound.values[Control::Hardness];
            let clearance = sound.values[Control::Clearance].max(sound.values[Control::Asymmetry]);
            sound.values[Control::Clearance] = clearance;
        }
        // Without Drift a contact went evenly to and fro, and so was further out on average.
        if sound.kind == Kind::Sound && !as_heard && sound.values[Control::Drift] == 0.0 {
            sound.values[Control::Roam] = TO_AND_FRO;
        }
    }
    Ok(preset)
}

/// Whether the reference in a take's `bext` is a seed. Such a take has nothing to tell an edit by.
pub fn is_old_reference(reference: &[u8]) -> bool {
    reference.starts_with(b"seed ")
}

fn get_mut<'a, 'b>(table: &'a mut DeTable<'b>, wanted: &str) -> Option<&'a mut DeValue<'b>> {
    let found = table.iter_mut().find(|(key, _)| key.get_ref().eq_ignore_ascii_case(wanted));
    found.map(|(_, value)| value.get_mut())
}

fn take<'a>(from: &mut DeTable<'a>, wanted: &str, into: &mut DeTable<'a>) {
    let key = from.keys().find(|key| key.get_ref().eq_ignore_ascii_case(wanted)).cloned();
    into.extend(key.and_then(|key| from.remove_entry(&key)));
}

fn take_old_keys<'a>(sound: &mut DeTable<'a>) -> DeTable<'a> {
    let mut gone = DeTable::new();
    take(sound, "home", &mut gone);
    if let Some(DeValue::Table(table)) = get_mut(sound, "table") {
        take(table, "as_heard", &mut gone);
    }
    gone
}

/// A model was always heard beside its contact, and a table `as_heard` stood for the whole event.
fn blend(sound: &mut Preset, as_heard: bool) {
    if sound.design.sounding_mesh().is_some() {
        sound.values[Control::Presence] = 1.0;
    }
    if let Some(table) = sound.design.table.as_mut().filter(|_| as_heard) {
        Arc::make_mut(table).averaged = true;
    }
    if let Some(size) =
        sound.design.sounding_table().filter(|_| as_heard).map(|own| own.anchor.size)
    {
        sound.values.stand_for_a_recording(size);
    }
}

/// `[home]` had a trim for each mode. The sound keeps the level that it had in its own.
fn settle(sound: &mut Preset, home: Field) -> Result<()> {
    if sound.kind != Kind::Sound {
        return Err(home.blame(Error::new("only a sound has a home; remove it")));
    }
    let (fields, values) =
        (home.fields(&["mode", "size", "speed", "trims", "slope"])?, &mut sound.values);
    values.settle();
    for [home, control] in Control::HOME {
        values[home] = fields.control_or(control, values)?;
    }
    values[Control::Falloff] =
        fields.get("slope").map_or(Ok(0.0), |own| own.control(Control::Falloff))?;
    let trims = fields.get("trims").map_or(Ok([0.0; _]), trims)?;
    let (own, at_home) = (values.mode() as usize, values.home_mode() as usize);
    values[Control::Makeup] = trims[own];
    // Trims that were measured made every mode as loud. Away from home, that would change its level.
    let is_measured = trims.iter().enumerate().any(|(mode, &trim)| mode != at_home && trim != 0.0);
    values[Control::Even] = f32::from(is_measured && own == at_home);
    if values[Control::Even] > 0.0 {
        // Their mean tells roughly what Gain gave the usual level. Any more or less was the user's mix.
        const USUAL_DB: f32 = 2.0;
        const DOUBT_DB: f32 = 10.0;
        let usual = USUAL_DB - (trims.iter().sum::<f32>() - trims[own]) / (trims.len() - 1) as f32;
        values.set(
            Control::HomeGain,
            values[Control::Gain].clamp(usual - DOUBT_DB, usual + DOUBT_DB),
        );
    }
    Ok(())
}

fn trims(list: Field) -> Result<[f32; Mode::ALL.len()]> {
    let trim = |item: Field| item.with(|value| within(number(value)?, Control::Makeup.range()));
    let trims: Vec<_> = list.items()?.map(trim).collect::<Result<_>>()?;
    trims.try_into().map_err(|_| {
        list.blame(Error::new("it takes seven numbers of decibels, one for each mode"))
    })
}
