//! A Bounce's contacts or a Drip's drops, listed one by one in place of those that physics would give.

use super::lane::check_count;
use crate::{
    error::{Result, fail},
    params::{Control, Values},
};
use libm::powf;
use std::ops::Range;

#[derive(Debug, Clone, PartialEq)]
pub struct Rhythm {
    /// Seconds from the note, and strength against Speed. They are in order, and never empty.
    contacts: Vec<[f32; 2]>,
    /// The settings at which they come just as they are listed.
    pub speed: f32,
    pub elasticity: f32,
}

impl Rhythm {
    pub fn new(contacts: Vec<[f32; 2]>, speed: f32, elasticity: f32) -> Result<Self> {
        const LATEST_SECONDS: f32 = 3600.0;
        const STRENGTHS: std::ops::RangeInclusive<f32> = 0.001..=10.0;
        check_count(contacts.len())?;
        let mut after = 0.0;
        for &[time, strength] in &contacts {
            if !(std::mem::replace(&mut after, time)..=LATEST_SECONDS).contains(&time) {
                fail!(
                    "the contact at {time} s is out of order; list them from 0, within the limit of 1 hour"
                );
            }
            if !STRENGTHS.contains(&strength) {
                fail!(
                    "the strength {strength} of the contact at {time} s is out of range; it takes 0.001 to 10"
                );
            }
        }
        if contacts.is_empty() || speed <= 0.0 || elasticity <= 0.0 {
            fail!(
                "listed contacts need at least one [seconds, strength], and a Speed and an Elasticity above 0"
            );
        }
        Ok(Self { contacts, speed, elasticity })
    }

    pub fn contacts(&self) -> &[[f32; 2]] {
        &self.contacts
    }

    /// Those that are listed within these `seconds`.
    pub fn within(&self, seconds: &Range<f32>) -> &[[f32; 2]] {
        let before = |time: f32| self.contacts.partition_point(|contact| contact[0] < time);
        self.contacts.get(before(seconds.start)..before(seconds.end)).unwrap_or_default()
    }

    /// The seconds and the strength of each contact, as the controls have them with no chance.
    pub fn played(&self, values: &Values) -> Vec<[f32; 2]> {
        let flights = (0..).map_while(|index| self.flight(index, values));
        let landing = |time: &mut f32, [flight, strength]: [f32; 2]| {
            *time += flight;
            Some([*time, strength])
        };
        flights.scan(0.0, landing).collect()
    }

    /// The seconds before the contact of this `index`, and its strength, as the controls have them. A
    /// faster thing flies for longer, and a more elastic one keeps more at each of its first bounces.
    pub fn flight(&self, index: usize, values: &Values) -> Option<[f32; 2]> {
        const COMPOUNDED_BOUNCES: usize = 4;
        let &[time, strength] = self.contacts.get(index)?;
        let Some(before) = index.checked_sub(1) else { return Some([time, strength]) };
        let kept = powf(
            values[Control::Elasticity] / self.elasticity,
            index.min(COMPOUNDED_BOUNCES) as f32,
        );
        let flight = (time - self.contacts[before][0]) * values[Control::Speed] / self.speed;
        Some([flight * kept, strength * kept.min(1.0)])
    }
}
