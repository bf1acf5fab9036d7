//! What the mix passes through last: the room, a limiter, and a filter against offset.
//!
//! Everything here goes a sample at a time, and comes to exactly 0 by itself.

use super::{room::Room, world::Bus};
use engine::{params::Values, pool::FADE_SECONDS};
use libm::expf;
use std::f32::consts::TAU;

/// The limiter leaves alone whatever peaks below this.
const KNEE: f32 = 0.85;

pub struct Output {
    /// The offset being taken from each channel. Double precision, because it moves so slowly.
    offset: [f64; 2],
    offset_rate: f64,
    room: Room,
    /// The samples left in a fade of the room, and the samples in a whole one.
    room_fade: Option<usize>,
    fade_length: usize,
    peak: f32,
    release: f32,
}

impl Output {
    pub fn new(rate: f32) -> Self {
        let share = |seconds: f32| 1.0 - expf(-1.0 / (seconds * rate));
        Self {
            offset: [0.0; 2],
            offset_rate: share(1.0 / (TAU * 8.0)).into(),
            room: Room::new(rate),
            room_fade: None,
            fade_length: (FADE_SECONDS * rate) as usize,
            peak: KNEE,
            release: share(0.12),
        }
    }

    /// Readies it after a silence, so that nothing of the last sound bears on the next.
    pub fn wake(&mut self) {
        self.peak = KNEE;
    }

    pub fn clear(&mut self) {
        self.offset = [0.0; 2];
        self.room.clear();
        self.room_fade = None;
    }

    /// Fades the room out along with the voices that have just been choked, and then empties it.
    pub fn silence_room(&mut self) {
        if !self.room.is_silent() {
            self.room_fade.get_or_insert(self.fade_length);
        }
    }

    pub fn is_silent(&self) -> bool {
        self.offset == [0.0; 2] && self.room.is_silent() && self.room_fade.is_none()
    }

    /// Leaves the output in the bus's first two channels.
    pub fn process(&mut self, values: &Values, [left, right, sent_left, sent_right]: Bus) {
        for ((left, right), sent) in
            left.iter_mut().zip(right).zip(sent_left.iter().zip(sent_right))
        {
            let mut wet = self.room.process(values, [*sent.0, *sent.1]);
            if let Some(remaining) = self.room_fade {
                wet = wet.map(|sample| sample * remaining as f32 / self.fade_length as f32);
                self.room_fade = remaining.checked_sub(1);
                if remaining == 0 {
                    self.room.clear();
                }
            }
            let input = [*left + wet[0], *right + wet[1]];
            let mixed = [0, 1].map(|channel| input[channel] - self.offset[channel] as f32);

            // With no look-ahead the gain must fall in the very sample that needs it.
            let loudest = mixed[0].abs().max(mixed[1].abs());
            self.peak = (self.peak - self.release * self.peak).max(loudest).max(KNEE);
            let over = self.peak - KNEE;
            let output = if over > 0.0 {
                let gain = (KNEE + (1.0 - KNEE) * over / (over + 1.0 - KNEE)) / self.peak;
                mixed.map(|sample| (sample * gain).clamp(-1.0, 1.0))
            } else {
                mixed
            };
            // The offset is measured after the limiter, which can make one of a lopsided wave.
            for (channel, offset) in self.offset.iter_mut().enumerate() {
                if input[channel] == 0.0 && offset.abs() < 1e-7 {
                    std::hint::cold_path();
                    *offset = 0.0;
                } else {
                    *offset += self.offset_rate * f64::from(output[channel]);
                }
            }
            [*left, *right] = output;
        }
    }
}
