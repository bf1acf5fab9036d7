//! What MIDI's sixteen channels remember, and MPE's zones among them.

use super::expression::{Controllers, Sparse};

#[derive(Clone, Copy)]
pub struct Channel {
    pub controllers: Controllers,
    /// Values from learned controllers that are for its notes alone.
    pub learned: Sparse,
    pub pedal: bool,
    /// From −1 to 1, and the semitones at either end.
    bend: f32,
    range: f32,
    /// The registered parameter that data entry goes to.
    pub parameter: [u8; 2],
    /// The channel that manages its zone, if it is a member of one.
    pub manager: Option<u8>,
}

impl Default for Channel {
    fn default() -> Self {
        Self {
            controllers: Controllers::default(),
            learned: Sparse::default(),
            pedal: false,
            bend: 0.0,
            range: 2.0,
            parameter: NO_PARAMETER,
            manager: None,
        }
    }
}

pub const NO_PARAMETER: [u8; 2] = [127, 127];

impl Channel {
    pub fn bend(&mut self, bend: f32) {
        (self.bend, self.controllers.semitones) = (bend, bend * self.range);
    }

    fn set_range(&mut self, semitones: f32) {
        self.range = semitones;
        self.bend(self.bend);
    }

    /// Reset All Controllers, which MIDI's RP-015 keeps from volume, pan, the sound controllers such
    /// as CC 74, and all that have no standard job.
    pub fn reset_controllers(&mut self) {
        let Controllers { volume, pan, slide, .. } = self.controllers;
        self.controllers = Controllers { volume, pan, slide, ..Controllers::default() };
        (self.pedal, self.bend, self.parameter) = (false, 0.0, NO_PARAMETER);
    }
}

#[derive(Clone, Copy, Default)]
pub struct Channels(pub [Channel; 16]);

impl Channels {
    /// A channel and then its manager. The editor's notes are on none.
    pub fn over(&self, channel: u8) -> impl Iterator<Item = &Channel> {
        let own = self.0.get(usize::from(channel));
        own.into_iter().chain(own.and_then(|own| self.0.get(usize::from(own.manager?))))
    }

    /// Data entry, of a whole number or else of its hundredths.
    pub fn enter(&mut self, number: u8, whole: bool, value: u8) {
        const BEND_RANGE: [u8; 2] = [0, 0];
        const ZONE: [u8; 2] = [0, 6];
        let Channel { parameter, range, manager, .. } = self.0[usize::from(number)];
        match (parameter, whole) {
            (BEND_RANGE, _) => {
                let range = if whole {
                    value.into()
                } else {
                    range.floor() + f32::from(value.min(99)) / 100.0
                };
                for (other, channel) in (0..).zip(&mut self.0) {
                    if other == number || (manager.is_some() && channel.manager == manager) {
                        channel.set_range(range);
                    }
                }
            }
            (ZONE, true) if number == 0 || number == 15 => self.make_zone(number, value),
            _ => {}
        }
    }

    pub fn make_zone(&mut self, manager: u8, members: u8) {
        for (number, channel) in (0u8..).zip(&mut self.0) {
            let inside = (1..=members).contains(&number.abs_diff(manager));
            if inside || number == manager || channel.manager == Some(manager) {
                channel.manager = inside.then_some(manager);
                channel.set_range(if inside { 48.0 } else { 2.0 });
            }
        }
    }
}
