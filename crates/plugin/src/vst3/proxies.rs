//! VST3 has no MIDI controllers. Hosts send each as a hidden parameter that stands in for it.

use instrument::resting_value;

/// On each channel: the 128 controllers, channel pressure and bend.
const PER_CHANNEL: u32 = 130;
const PRESSURE: u8 = 128;
const BEND: u8 = 129;
pub const COUNT: u32 = 16 * PER_CHANNEL;
const FIRST_ID: u32 = (1 << 31) - COUNT;

/// How far a proxy's reported value lies from rest. It is less than a step of bend, so no MIDI message
/// has that value, and more than is lost in a host that keeps values as `f32`.
const UNMOVED: f64 = 1e-5;

#[derive(Clone, Copy)]
pub struct Proxy {
    channel: u8,
    number: u8,
}

impl Proxy {
    pub fn new(channel: i16, number: i16) -> Option<Self> {
        let (channel, number) = (u8::try_from(channel).ok()?, u8::try_from(number).ok()?);
        (channel < 16 && number <= BEND).then_some(Self { channel, number })
    }

    pub fn nth(index: u32) -> Option<Self> {
        let (channel, number) = ((index / PER_CHANNEL) as u8, (index % PER_CHANNEL) as u8);
        (index < COUNT).then_some(Self { channel, number })
    }

    pub fn of(id: u32) -> Option<Self> {
        Self::nth(id.checked_sub(FIRST_ID)?)
    }

    pub fn id(self) -> u32 {
        FIRST_ID + u32::from(self.channel) * PER_CHANNEL + u32::from(self.number)
    }

    /// Hosts keep parameters that are named like this out of their lists and their projects.
    pub fn name(self) -> String {
        format!("MIDI CC {}|{}", self.channel, self.number)
    }

    fn highest(self) -> f64 {
        if self.number == BEND { 16_383.0 } else { 127.0 }
    }

    /// The value that hosts are always given. Some send it back when a project opens, which must move
    /// nothing: not even a learned control, to which rest is a value like any other.
    pub fn unmoved(self) -> f64 {
        let rest = if self.number == BEND { 8192.0 } else { resting_value(self.number).into() };
        let normal = rest / self.highest();
        if normal < 1.0 { normal + UNMOVED } else { normal - UNMOVED }
    }

    pub fn message(self, normal: f64) -> Option<[u8; 3]> {
        let value = (normal.clamp(0.0, 1.0) * self.highest()).round() as u16;
        ((normal - self.unmoved()).abs() > 0.1 * UNMOVED).then_some(match self.number {
            BEND => [0xE0 | self.channel, value as u8 & 0x7F, (value >> 7) as u8],
            PRESSURE => [0xD0 | self.channel, value as u8, 0],
            number => [0xB0 | self.channel, number, value as u8],
        })
    }
}
