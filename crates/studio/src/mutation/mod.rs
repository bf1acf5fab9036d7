//! Mutation: sounds that lie near a sound, and are as loud as it is.

mod changes;
mod locks;
mod loudness;

pub use changes::{distance, mutates};
pub use locks::{Lock, Locks};
pub use loudness::Loudness;

use engine::{
    amplitude::mono,
    error::{Result, fail},
    params::Control,
    random::{Random, mix},
};
use instrument::{AUDITION_RATE, audition};
use preset::Preset;

/// How far to go, and what to leave alone.
#[derive(Debug, Clone, PartialEq)]
pub struct Mutation {
    /// From 0, which changes nothing, to 1.
    pub amount: f32,
    pub locks: Locks,
}

impl Default for Mutation {
    fn default() -> Self {
        Self { amount: 0.4, locks: Locks::default() }
    }
}

/// A sound that has been measured, to find neighbours of.
pub struct Parent {
    sound: Preset,
    loudness: Loudness,
}

pub struct Neighbour {
    pub sound: Preset,
    /// Its note 60 in mono, at the rate of auditions.
    pub samples: Vec<f32>,
}

/// Says whether the work is still wanted.
type Wanted<'a> = &'a dyn Fn() -> bool;

impl Parent {
    pub fn new(sound: &Preset, wanted: Wanted) -> Result<Self> {
        let sound = take_of(sound, 0).built();
        match Loudness::of(&audition(&sound, None, wanted), AUDITION_RATE) {
            Some(loudness) => Ok(Self { sound, loudness }),
            None => fail!("the sound is silent, so it has no neighbours; check Speed and Gain"),
        }
    }

    /// It depends on nothing but the sound, the mutation and its `number`, from 0.
    pub fn neighbour(&self, mutation: &Mutation, number: u32, wanted: Wanted) -> Neighbour {
        /// Each draw that cannot be made as loud as the parent is followed by one this much nearer.
        const NEARER: f32 = 0.75;
        const DRAWS: u64 = 10;
        const MOST_MISS_DB: f32 = 3.5;
        // Each sound has directions of its own, so that going on from a neighbour explores.
        let bits = Control::ALL.iter().map(|&control| self.sound.values[control].to_bits().into());
        let key = bits.fold(number.into(), mix);
        let (mut amount, mut nearest) = (mutation.amount, None);
        for draw in (0..DRAWS).take_while(|_| mutation.amount > 0.0 && wanted()) {
            let mut sound = take_of(&self.sound, number);
            changes::make(&mut sound, amount, &mutation.locks, &mut Random::keyed(mix(key, draw)));
            amount *= NEARER;
            let Some((loudness, mut samples)) = measured(&sound, wanted) else { continue };
            let mut miss = loudness.above(&self.loudness);
            if !mutation.locks.holds(Control::Gain) && miss.middle().abs() > 0.1 {
                let gain = sound.values[Control::Gain] - (10.0 * miss.middle()).round() / 10.0;
                sound.values.set(Control::Gain, gain);
                // The limiter, or the end of Gain's range, may have taken some of that back.
                let Some(again) = measured(&sound, wanted) else { continue };
                (miss, samples) = (again.0.above(&self.loudness), again.1);
            }
            if miss.most() <= MOST_MISS_DB {
                return Neighbour { sound, samples };
            }
            nearest.take_if(|(least, _)| miss.most() < *least);
            nearest.get_or_insert((miss.most(), Neighbour { sound, samples }));
        }
        // The take itself may be louder or quieter than the parent, and then no draw comes near enough.
        if let Some((_, neighbour)) = nearest {
            return neighbour;
        }
        let sound = take_of(&self.sound, number);
        Neighbour { samples: mono(&audition(&sound, None, wanted)), sound }
    }
}

fn take_of(sound: &Preset, number: u32) -> Preset {
    let mut take = sound.clone();
    take.take = number;
    take
}

fn measured(sound: &Preset, wanted: Wanted) -> Option<(Loudness, Vec<f32>)> {
    let frames = audition(&sound.clone().built(), None, wanted);
    Some((Loudness::of(&frames, AUDITION_RATE)?, mono(&frames)))
}

/// The sounds of a preset, each ready to be mutated by itself.
pub struct Family(Vec<(Option<usize>, Parent)>);

impl Family {
    pub fn of(preset: &Preset, wanted: Wanted) -> Result<Self> {
        let parts = (0..preset.kit.len()).map(Some).chain(preset.kit.is_empty().then_some(None));
        let parent = |part| Parent::new(preset.part(part), wanted).map(|parent| (part, parent));
        parts.map(parent).collect::<Result<_>>().map(Self)
    }

    /// Makes each sound of `preset` the neighbour that has its take's number.
    pub fn mutate(&self, preset: &mut Preset, mutation: &Mutation, wanted: Wanted) {
        let number = preset.take;
        for (part, parent) in &self.0 {
            preset.part_mut(*part).become_like(parent.neighbour(mutation, number, wanted).sound);
        }
    }
}

#[cfg(test)]
mod tests;
