//! A recording and the sound that was made of it, side by side.

use crate::{
    preview::{Picture, RATE},
    session::Session,
    theme::*,
};
use egui::{Label, Rect, RichText, Ui};
use engine::resonator::read_between;
use std::sync::Arc;

pub struct Comparison {
    /// The recording and then ours, at [`RATE`] and equally loud.
    sounds: [Arc<[f32]>; 2],
    pictures: [Picture; 2],
    /// What ours is called, and how near it came.
    name: &'static str,
    verdict: String,
    warning: Option<&'static str>,
}

impl Comparison {
    /// Each of the `sounds` has its rate.
    pub fn new(
        sounds: [(&[f32], f32); 2],
        name: &'static str,
        verdict: String,
        warning: Option<&'static str>,
    ) -> Self {
        const PEAK: f32 = 0.25;
        const HIGHEST_PEAK: f32 = 0.75;
        const VISIBLE: f32 = 2e-4;
        let energy = |(samples, rate): (&[f32], f32)| {
            samples.iter().map(|x| x * x).sum::<f32>() / rate + 1e-20
        };
        let peak = |samples: &[f32]| engine::amplitude::peak(samples).max(1e-10);
        let wanted = energy(sounds[0]) * (PEAK / peak(sounds[0].0)).powi(2);
        let sounds = sounds.map(|(samples, rate)| {
            let (gain, step) = (
                (wanted / energy((samples, rate))).sqrt().min(HIGHEST_PEAK / peak(samples)),
                rate / RATE,
            );
            let sample =
                |at: usize| gain * read_between(samples, at as f64 * f64::from(step), step);
            (0..(samples.len() as f32 / step) as usize).map(sample).collect::<Arc<[f32]>>()
        });
        // The room may go on long after the ring.
        let shown = sounds[1].iter().rposition(|sample| sample.abs() > VISIBLE).unwrap_or(0);
        let picture = |samples: &Arc<[f32]>| {
            Picture::of(&Vec::from_iter(
                samples.iter().copied().chain(std::iter::repeat(0.0)).take(shown),
            ))
        };
        Self { pictures: sounds.each_ref().map(picture), sounds, name, verdict, warning }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session, mut rect: Rect) {
        let text = match self.warning {
            Some(warning) => {
                RichText::new(format!("{}, but {warning}.", self.verdict)).color(TROUBLE)
            }
            None => RichText::new(format!("{}.", self.verdict)).color(DIM),
        };
        row(ui, cut_bottom(&mut rect, 14.0), |ui| ui.add(Label::new(text.size(11.0)).truncate()));
        let half = 0.5 * (rect.width() - GAP);
        for (side, (mut rect, name)) in
            [(cut_left(&mut rect, half), "Recording"), (rect, self.name)].into_iter().enumerate()
        {
            if row(ui, cut_top(&mut rect, 24.0), |ui| ui.button(format!("▶ {name}")).clicked()) {
                session.link.play(self.sounds[side].clone(), RATE);
            }
            self.pictures[side].draw(ui, rect);
        }
    }
}
