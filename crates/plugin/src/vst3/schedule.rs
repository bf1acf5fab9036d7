//! Plays a block's parameter queues and its list of events in the order of time.

use super::{
    expression::Kind,
    proxies::{self, Proxy},
};
use crate::{
    block::Block,
    event::{Address, Event, Expression},
    params,
};
use engine::params::Control;
use instrument::Note;
use std::{cmp::Reverse, collections::BinaryHeap};
use vst3::{
    ComRef,
    Steinberg::{
        Vst::{self, Event_::EventTypes_, *},
        kResultOk,
    },
};

/// The next point of each queue. It has room for them all, so it never allocates.
pub struct Schedule(BinaryHeap<Reverse<Point>>);

/// The fields that come first decide the order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Point {
    sample: i32,
    /// How many points of its queue lie before it on the same sample.
    round: i32,
    turn: Turn,
    queue: i32,
    index: i32,
    action: Option<Action>,
}

/// Controllers on one sample reach us with their order lost. This is the order that has a meaning.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    Reset,
    Select,
    Enter,
    EnterFine,
    Other,
    Deselect,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Action {
    /// A control's place in the list, and the bits of its raw value.
    Move(usize, u32),
    Midi([u8; 3]),
}

impl Turn {
    fn of(action: Option<&Action>) -> Self {
        match action {
            Some(&Action::Midi([0xB0..=0xBF, number, value])) => match (number, value) {
                (121, _) => Self::Reset,
                (98..=101, 127) => Self::Deselect,
                (98..=101, _) => Self::Select,
                (6, _) => Self::Enter,
                (38, _) => Self::EnterFine,
                _ => Self::Other,
            },
            _ => Self::Other,
        }
    }
}

impl Schedule {
    pub fn new() -> Self {
        Self(BinaryHeap::with_capacity(params::COUNT + proxies::COUNT as usize))
    }

    /// # Safety
    /// `data` is a host's, in its call of `process`.
    pub unsafe fn play(&mut self, data: &ProcessData, block: &mut Block) {
        // SAFETY: The host's lists last for the call.
        unsafe {
            let changes = ComRef::from_raw(data.inputParameterChanges);
            for queue in 0..changes.map_or(0, |changes| changes.getParameterCount()) {
                self.enter(changes, queue, 0, None, block);
            }
            if let Some(events) = ComRef::from_raw(data.inputEvents) {
                for index in 0..events.getEventCount() {
                    let mut event: Vst::Event = std::mem::zeroed();
                    if events.getEvent(index, &mut event) == kResultOk
                        && let Some(ours) = translate(&event)
                    {
                        let sample = event.sampleOffset.max(0);
                        self.play_points(changes, sample, block);
                        block.at(sample as usize).obey(ours);
                    }
                }
            }
            self.play_points(changes, i32::MAX, block);
        }
    }

    unsafe fn play_points(
        &mut self,
        changes: Option<ComRef<IParameterChanges>>,
        until: i32,
        block: &mut Block,
    ) {
        while self.0.peek().is_some_and(|next| next.0.sample <= until)
            && let Some(Reverse(point)) = self.0.pop()
        {
            let player = block.at(point.sample as usize);
            match point.action {
                Some(Action::Move(control, raw)) => {
                    player.automate(Control::HOSTED[control], f32::from_bits(raw));
                    block.end_ramp(Control::HOSTED[control]);
                }
                Some(Action::Midi(message)) => player.obey(Event::Midi(message)),
                None => {}
            }
            // SAFETY: As for `play`.
            unsafe { self.enter(changes, point.queue, point.index + 1, Some(&point), block) };
        }
    }

    /// Takes in a queue's next point, and starts a smooth control on its way there.
    unsafe fn enter(
        &mut self,
        changes: Option<ComRef<IParameterChanges>>,
        queue: i32,
        index: i32,
        last: Option<&Point>,
        block: &mut Block,
    ) -> Option<()> {
        let (mut sample, mut normal) = (0, 0.0);
        // SAFETY: As for `play`.
        let id = unsafe {
            let points = ComRef::from_raw(changes?.getParameterData(queue))?;
            (index < points.getPointCount()
                && points.getPoint(index, &mut sample, &mut normal) == kResultOk)
                .then(|| points.getParameterId())?
        };
        let sample = sample.max(last.map_or(0, |last| last.sample));
        let action = match Proxy::of(id) {
            Some(proxy) => proxy.message(normal).map(Action::Midi),
            None => {
                let control = block.product().numbered(id)?;
                let raw = params::from_normal(control, normal);
                if raw.is_some() && !control.is_stepped() {
                    // The value that a block begins with belongs to the sample before it.
                    let start = last.map_or(-1, |last| last.sample);
                    block.ramp(control, start, sample, normal.clamp(0.0, 1.0));
                }
                raw.map(|raw| Action::Move(control as usize, raw.to_bits()))
            }
        };
        let round = last.filter(|last| last.sample == sample).map_or(0, |last| last.round + 1);
        let turn = Turn::of(action.as_ref());
        (self.0.len() < self.0.capacity())
            .then(|| self.0.push(Reverse(Point { sample, round, turn, queue, index, action })))
    }
}

/// # Safety
/// The event holds what its type says.
unsafe fn translate(event: &Vst::Event) -> Option<Event> {
    let note = |id: i32, channel: i16, key: i16| Note {
        channel: channel as u8 % 16,
        key: key.clamp(0, 127) as u8,
        id: Some(id).filter(|&id| id != -1),
    };
    let at = |Note { channel, key, id }| Address { id, channel: Some(channel), key: Some(key) };
    // SAFETY: As the caller promises.
    unsafe {
        Some(match event.r#type as Event_::EventTypes {
            EventTypes_::kNoteOnEvent => {
                let NoteOnEvent { channel, pitch, tuning, velocity, noteId, .. } =
                    event.__field0.noteOn;
                let note = note(noteId, channel, pitch);
                // Some hosts pass on MIDI's note-on with no velocity, which is a note-off.
                if velocity > 0.0 {
                    Event::NoteOn { note, velocity, semitones: tuning / 100.0 }
                } else {
                    Event::NoteOff(at(note))
                }
            }
            EventTypes_::kNoteOffEvent => {
                let off = event.__field0.noteOff;
                Event::NoteOff(at(note(off.noteId, off.channel, off.pitch)))
            }
            EventTypes_::kPolyPressureEvent => {
                let key = event.__field0.polyPressure;
                let address = at(note(key.noteId, key.channel, key.pitch));
                Event::Express(address, Expression::Pressure, key.pressure)
            }
            EventTypes_::kNoteExpressionValueEvent => {
                let NoteExpressionValueEvent { typeId, noteId, value } =
                    event.__field0.noteExpressionValue;
                let (kind, id) = (Kind::of(typeId)?, Some(noteId));
                let value = kind.value(value.clamp(0.0, 1.0)) as f32;
                Event::Express(Address { id, ..Address::default() }, kind.expression, value)
            }
            _ => return None,
        })
    }
}
