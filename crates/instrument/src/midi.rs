//! MIDI messages, as the plugin and the command both obey them.

use super::{Controllers, Engine, Note, channels::NO_PARAMETER};
use engine::params::Control;
use preset::is_learnable;

const WHEEL: u8 = 1;
const DATA: u8 = 6;
const VOLUME: u8 = 7;
const PAN: u8 = 10;
const EXPRESSION: u8 = 11;
const FINE_DATA: u8 = 38;
const SUSTAIN: u8 = 64;
const SLIDE: u8 = 74;
const ALL_SOUND_OFF: u8 = 120;
const RESET_CONTROLLERS: u8 = 121;
const ALL_NOTES_OFF: u8 = 123;

/// The value at which a controller leaves the sound as it is set.
pub fn resting_value(controller: u8) -> u8 {
    match controller {
        VOLUME => 100,
        PAN | SLIDE => 64,
        EXPRESSION | 98..=101 => 127,
        _ => 0,
    }
}

impl Engine {
    /// Obeys one channel message. Those that mean nothing here are ignored.
    pub fn midi(&mut self, [status, first, second]: [u8; 3]) {
        let (channel, first, second) = (status & 0x0F, first & 0x7F, second & 0x7F);
        let on_key = |note: Note| note.channel == channel && note.key == first;
        let state = &mut self.world.channels.0[usize::from(channel)];
        match status & 0xF0 {
            0x90 if second > 0 => self.start(Note { channel, key: first, id: None }, unit(second)),
            0x80 | 0x90 => self.release_oldest(on_key),
            0xA0 => self.control(on_key, |controllers| controllers.pressure = unit(second)),
            0xB0 => self.controller(channel, first, second),
            0xD0 => state.controllers.pressure = unit(first),
            0xE0 => state.bend(centred(u16::from(second) << 7 | u16::from(first), 8192)),
            _ => {}
        }
        self.world.revision += 1;
    }

    fn controller(&mut self, channel: u8, number: u8, value: u8) {
        if is_learnable(number) && self.follow_learned(channel, number, value) {
            return;
        }
        let managers = self.world.channels.0.each_ref().map(|channel| channel.manager);
        let reached = |note: Note| {
            note.channel == channel
                || managers.get(usize::from(note.channel)) == Some(&Some(channel))
        };
        let state = &mut self.world.channels.0[usize::from(channel)];
        // Both follow a square law. Volume starts at 100.
        let level = |full: f32| Controllers::decibels((f32::from(value) / full).powi(2));
        match number {
            WHEEL => state.controllers.wheel = unit(value),
            VOLUME => state.controllers.volume = level(100.0),
            EXPRESSION => state.controllers.expression = level(127.0),
            PAN => state.controllers.pan = centred(value.into(), 64),
            SLIDE => state.controllers.slide = centred(value.into(), 64),
            SUSTAIN => state.pedal = value >= 64,
            98 | 99 => state.parameter = NO_PARAMETER,
            100 | 101 => state.parameter[usize::from(101 - number)] = value,
            DATA | FINE_DATA => self.world.channels.enter(channel, number == DATA, value),
            RESET_CONTROLLERS => {
                let channels = (0..).zip(&mut self.world.channels.0);
                channels
                    .filter(|(other, own)| *other == channel || own.manager == Some(channel))
                    .for_each(|(_, own)| own.reset_controllers());
                self.control(reached, |controllers| controllers.pressure = 0.0);
            }
            ALL_SOUND_OFF => {
                self.choke(reached);
                // The room is shared, so it rings on for as long as another channel plays.
                if self.voices() == 0 {
                    self.output.silence_room();
                }
            }
            // The changes of MIDI mode that follow it end all notes too. The pedal still holds them.
            ALL_NOTES_OFF.. => self.release(reached),
            _ => {}
        }
        if matches!(number, DATA | SUSTAIN | RESET_CONTROLLERS..) {
            // A pedal may have let go.
            self.release(|_| false);
        }
    }

    /// Lifts every key and every pedal.
    pub fn let_go(&mut self) {
        self.world.channels.0.iter_mut().for_each(|channel| channel.pedal = false);
        self.release(|_| true);
    }

    /// Makes channel 1 the manager of an MPE zone of all the others, or ends that zone.
    pub fn set_mpe(&mut self, on: bool) {
        self.world.channels.make_zone(0, if on { 15 } else { 0 });
        self.world.revision += 1;
        self.release(|_| false);
    }

    pub fn has_learned(&self, controller: u8) -> bool {
        self.world.program.learned.iter().any(|learned| learned.1 == controller)
    }

    /// The value that a learned controller has given a control, if that is not its knob's.
    pub fn learned_value(&self, control: Control) -> Option<f32> {
        Some(self.world.values[control]).filter(|&value| value != self.knobs[control])
    }

    /// Gives a control a value as its learned controller would, if it has one.
    pub fn set_learned_value(&mut self, control: Control, value: f32) {
        if self.world.program.learned.iter().any(|learned| learned.0 == control) {
            self.world.values.set(control, value);
            self.world.revision += 1;
        }
    }

    /// Moves the controls that have learned this controller, and says whether there are any.
    fn follow_learned(&mut self, channel: u8, number: u8, value: u8) -> bool {
        self.last_controller = (self.last_controller.0.wrapping_add(1), number);
        let (world, mut any) = (&mut self.world, false);
        for &(control, _) in world.program.learned.iter().filter(|learned| learned.1 == number) {
            let (state, value) =
                (&mut world.channels.0[usize::from(channel)], control.at_travel(unit(value)));
            match state.manager {
                Some(_) if !control.is_shared() => state.learned.set(control, Some(value)),
                _ => world.values[control] = value,
            }
            any = true;
        }
        any
    }
}

fn unit(value: u8) -> f32 {
    f32::from(value) / 127.0
}

/// From −1 to 1, for a value that rests at `middle` and has one step fewer above it.
fn centred(value: u16, middle: u16) -> f32 {
    let (value, middle) = (f32::from(value), f32::from(middle));
    (value - middle) / if value > middle { middle - 1.0 } else { middle }
}
