//! CLAP's events, to and from the player.

use crate::{
    event::{Address, Event, Expression},
    outbox::Edit,
    params,
    player::Player,
};
use clack_plugin::{
    events::{event_types::*, spaces::CoreEventSpace as Core},
    host::HostInfo,
    prelude::{ClapId, InputEvents, OutputEvents, Pckn, UnknownEvent},
};
use engine::params::Control;
use instrument::Note;

pub fn id(control: Control) -> ClapId {
    ClapId::new(params::number(control))
}

/// A parameter runs from 0 to this.
pub fn span(control: Control) -> f64 {
    params::steps(control).unwrap_or(1.0)
}

pub fn value(control: Control, raw: f32) -> f64 {
    let value = params::to_normal(control, raw) * span(control);
    if control.is_stepped() { value.round() } else { value }
}

/// Exchanges parameters' values while no audio runs.
pub fn flush(player: &mut Player, host: HostInfo, input: &InputEvents, output: &mut OutputEvents) {
    player.catch_up();
    for event in input {
        obey(player, event);
    }
    tell_edits(player, host, output);
}

pub fn tell_edits(player: &Player, host: HostInfo, output: &mut OutputEvents) {
    // Of a gesture Qtractor records only the last value, so it is told the moves alone.
    let no_gestures = host.name().is_some_and(|name| name.to_bytes().starts_with(b"qtractor"));
    player.instance.outbox.take_edits(|control, edit| {
        let id = id(control);
        // A host that takes no events records no automation either.
        let _ = match edit {
            Edit::Begin | Edit::End if no_gestures => Ok(()),
            Edit::Begin => output.try_push(ParamGestureBeginEvent::new(0, id)),
            Edit::Move(raw) => {
                output.try_push(ParamValueEvent::new(0, id, Pckn::match_all(), value(control, raw)))
            }
            Edit::End => output.try_push(ParamGestureEndEvent::new(0, id)),
        };
    });
}

/// Gives the note that the event starts, if any.
pub fn obey(player: &mut Player, event: &UnknownEvent) -> Option<Note> {
    let event = match event.as_core_event()? {
        Core::NoteOn(on) => {
            let Address { id, channel, key } = address(on.pckn());
            let (channel, key) = (channel.unwrap_or(0) % 16, key.unwrap_or(60).min(127));
            let note = Note { channel, key, id };
            player.obey(Event::NoteOn { note, velocity: on.velocity() as f32, semitones: 0.0 });
            return Some(note);
        }
        Core::NoteOff(off) => match address(off.pckn()) {
            one @ Address { channel: Some(_), key: Some(_), .. } => Event::NoteOff(one),
            many => Event::AllOff(many),
        },
        Core::NoteChoke(choke) => Event::Choke(address(choke.pckn())),
        Core::NoteExpression(event) => {
            let kind = expression(event.as_raw().expression_id)?;
            Event::Express(address(event.pckn()), kind, event.value() as f32)
        }
        Core::ParamValue(event) => {
            let control = player.instance.product.numbered(event.param_id()?.get())?;
            player.automate(control, params::from_normal(control, event.value() / span(control))?);
            return None;
        }
        Core::ParamMod(event) => {
            let control = player.instance.product.numbered(event.param_id()?.get())?;
            let offset = (event.amount() / span(control)) as f32;
            Event::Modulate(control, address(event.pckn()).id, offset)
        }
        Core::Transport(transport) => {
            locate(player, Some(transport));
            return None;
        }
        Core::Midi(midi) => Event::Midi(midi.data()),
        _ => return None,
    };
    player.obey(event);
    None
}

pub fn locate(player: &mut Player, transport: Option<&TransportEvent>) {
    let rate = player.engine.as_ref().map_or(0.0, |engine| f64::from(engine.rate()));
    player.locate(transport.and_then(seconds).map(|seconds| (seconds * rate).round() as i64));
}

/// Where a rolling transport is.
fn seconds(transport: &TransportEvent) -> Option<f64> {
    let has = |flags| transport.flags.contains(flags | TransportFlags::IS_PLAYING);
    if has(TransportFlags::HAS_SECONDS_TIMELINE) {
        Some(transport.song_pos_seconds.to_float())
    } else {
        has(TransportFlags::HAS_BEATS_TIMELINE | TransportFlags::HAS_TEMPO)
            .then(|| transport.song_pos_beats.to_float() / transport.tempo * 60.0)
            .filter(|seconds| seconds.is_finite())
    }
}

fn address(pckn: Pckn) -> Address {
    let small = |number: i16| (number >= 0).then(|| number.min(u8::MAX.into()) as u8);
    Address {
        id: Some(pckn.raw_note_id()).filter(|&id| id >= 0),
        channel: small(pckn.raw_channel()),
        key: small(pckn.raw_key()),
    }
}

/// clack's own reading of the number leaves out Expression.
fn expression(number: i32) -> Option<Expression> {
    use NoteExpressionType as Clap;
    let kinds = [
        (Clap::Volume, Expression::Volume),
        (Clap::Pan, Expression::Pan),
        (Clap::Tuning, Expression::Tuning),
        (Clap::Vibrato, Expression::Wheel),
        (Clap::Expression, Expression::Wheel),
        (Clap::Brightness, Expression::Brightness),
        (Clap::Pressure, Expression::Pressure),
    ];
    kinds.into_iter().find(|kind| kind.0 as i32 == number).map(|kind| kind.1)
}
