//! Closing a loop: its end fades into the sound that led up to its start.

use engine::resonator::read_between;
use libm::{cosf, sincosf};
use std::f32::consts::{FRAC_PI_2, PI};

pub struct Seam {
    length: u64,
    fade: usize,
    /// How far the two sides may be slid to bring a tone into phase, and the room kept around each.
    slide: usize,
    margin: usize,
    seen: u64,
    /// What led up to the start, and the end, each as left and right with a margin on both sides.
    lead: [Vec<f32>; 2],
    end: [Vec<f32>; 2],
}

impl Seam {
    pub fn new(length: u64, rate: u32) -> Self {
        const SECONDS: f32 = 0.12;
        let fade = ((SECONDS * rate as f32) as u64).min(length / 4) as usize;
        let (lead, end, slide) = (Default::default(), Default::default(), fade / 30);
        Self { length, fade, slide, margin: slide + 16, seen: 0, lead, end }
    }

    /// The samples that it needs from before the loop's first, and from after its last.
    pub fn before(&self) -> u64 {
        (self.fade + self.margin) as u64
    }

    pub fn after(&self) -> u64 {
        self.margin as u64
    }

    /// Takes the next sample, and gives it back if it goes into the loop as it is.
    pub fn pass(&mut self, frame: [f32; 2]) -> Option<[f32; 2]> {
        let (index, before, after) = (self.seen, self.before(), self.after());
        self.seen += 1;
        for (kept, wanted) in
            [(&mut self.lead, index < before + after), (&mut self.end, index >= self.length)]
        {
            if wanted {
                kept.iter_mut().zip(frame).for_each(|(side, sample)| side.push(sample));
            }
        }
        (before..self.length + after).contains(&index).then_some(frame)
    }

    /// The loop's last samples.
    pub fn close(&self) -> impl Iterator<Item = [f32; 2]> {
        /// Only a tone is this much like itself a loop later.
        const TONAL: f32 = 0.4;
        let slides = -(self.slide as isize)..=self.slide as isize;
        let cost = |slide: isize| 0.1 * slide.abs() as f32 / self.slide as f32;
        let best = slides
            .map(|slide| (self.likeness(slide) - cost(slide), slide))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        let slide = best.filter(|best| best.0 > TONAL).map_or(0, |best| best.1);
        let share = |index: usize| 0.5 - 0.5 * cosf(PI * (index as f32 + 0.5) / self.fade as f32);
        let read = |sides: &[Vec<f32>; 2], place: f64| {
            sides
                .each_ref()
                .map(|side| read_between(side, place, if slide == 0 { 1.0 } else { 0.85 }))
        };
        let in_step = |index: usize| {
            let place = (self.margin + index) as f64 + f64::from(share(index)) * slide as f64;
            [read(&self.end, place), read(&self.lead, place - slide as f64)]
        };
        let pairs: Vec<_> = (0..self.fade).map(in_step).collect();
        // The running sums of their product and of their mean power.
        let mut sums = vec![[0.0f64; 2]];
        for [end, lead] in &pairs {
            let dot = |a: &[f32; 2], b: &[f32; 2]| f64::from(a[0] * b[0] + a[1] * b[1]);
            let [both, power] = sums[sums.len() - 1];
            sums.push([both + dot(end, lead), power + 0.5 * (dot(end, end) + dot(lead, lead))]);
        }
        pairs.into_iter().enumerate().map(move |(index, [end, lead])| {
            let reach = self.fade / 8;
            let (from, to) =
                (sums[index.saturating_sub(reach)], sums[(index + reach).min(self.fade)]);
            let likeness = ((to[0] - from[0]) / (to[1] - from[1] + 1e-30)).clamp(-0.7, 1.0) as f32;
            let (rising, falling) = sincosf(FRAC_PI_2 * share(index));
            // Like sounds add in amplitude, and unlike ones in power.
            let gain = 1.0 / (1.0 + 2.0 * likeness * rising * falling).sqrt();
            [0, 1].map(|side| (gain * (falling * end[side] + rising * lead[side])).clamp(-1.0, 1.0))
        })
    }

    /// The correlation, in the middle of the fade, of the lead with the end `slide` samples later.
    fn likeness(&self, slide: isize) -> f32 {
        let (from, count) = (self.margin + self.fade / 4, self.fade / 2);
        let [mut both, mut leads, mut ends] = [1e-30f32; 3];
        for (lead, end) in self.lead.iter().zip(&self.end) {
            for (a, b) in
                lead[from..][..count].iter().zip(&end[from.saturating_add_signed(slide)..])
            {
                (both, leads, ends) = (both + a * b, leads + a * a, ends + b * b);
            }
        }
        both / leads.sqrt() / ends.sqrt()
    }
}
