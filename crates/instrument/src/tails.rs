//! The fading ends of stolen voices. Each is rendered at once, which frees its voice at once.

use engine::pool::FADE_SECONDS;

pub struct Tails {
    /// A ring, with `next` at the present.
    samples: Vec<[f32; 4]>,
    next: usize,
    remaining: usize,
}

impl Tails {
    pub fn new(rate: f32) -> Self {
        Self { samples: vec![[0.0; 4]; (FADE_SECONDS * rate) as usize], next: 0, remaining: 0 }
    }

    /// Fades out whatever `source` gives, a sample at a time.
    pub fn add(&mut self, mut source: impl FnMut() -> [f32; 4]) {
        let length = self.samples.len();
        for index in 0..length {
            let left = 1.0 - index as f32 / length as f32;
            let fade = left * left * (3.0 - 2.0 * left);
            for (sum, sample) in self.samples[(self.next + index) % length].iter_mut().zip(source())
            {
                *sum += fade * sample;
            }
        }
        self.remaining = length;
    }

    /// Writes the next samples over silent channels.
    pub fn take(&mut self, bus: &mut super::world::Bus) {
        for index in 0..bus[0].len().min(self.remaining) {
            let samples = std::mem::take(&mut self.samples[self.next]);
            bus.iter_mut().zip(samples).for_each(|(channel, sample)| channel[index] = sample);
            self.next = (self.next + 1) % self.samples.len();
            self.remaining -= 1;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.remaining == 0
    }

    pub fn clear(&mut self) {
        self.samples.fill([0.0; 4]);
        self.remaining = 0;
    }
}
