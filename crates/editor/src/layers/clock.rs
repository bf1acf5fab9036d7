//! Times in seconds or in frames.

use egui::{ComboBox, DragValue, Ui};
use engine::params::parse_quantity;
use preset::LONGEST_DELAY;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Clock {
    /// Frames a second.
    fps: Option<f32>,
}

impl Clock {
    fn name(self) -> String {
        self.fps.map_or("Seconds".into(), |fps| format!("{} fps", (fps * 1e3).round() / 1e3))
    }

    pub fn show(&mut self, ui: &mut Ui) {
        const RATES: [f32; 7] = [24.0 / 1.001, 24.0, 25.0, 30.0 / 1.001, 30.0, 50.0, 60.0];
        let menu = ComboBox::from_id_salt("clock").width(88.0).selected_text(self.name()).show_ui(
            ui,
            |ui| {
                for clock in [None].into_iter().chain(RATES.map(Some)).map(|fps| Self { fps }) {
                    ui.selectable_value(self, clock, clock.name());
                }
            },
        );
        menu.response.accessible_name("Unit of time");
    }

    pub fn text(self, seconds: f32) -> String {
        match self.fps {
            Some(fps) => format!("{} f", (10.0 * seconds * fps).round() / 10.0),
            None => format!("{} s", (1e3 * seconds).round() / 1e3),
        }
    }

    /// The nearest frame or hundredth, within a layer's limits.
    pub fn snapped(self, seconds: f32) -> f32 {
        let steps = self.fps.unwrap_or(100.0);
        ((seconds * steps).round() / steps).clamp(0.0, LONGEST_DELAY) + 0.0
    }

    /// The seconds between a ruler's marks, which are at least `least` apart.
    pub fn step(self, least: f32) -> f32 {
        let Some(fps) = self.fps else {
            return [0.1, 0.25, 0.5, 1.0, 2.0, 5.0, 10.0]
                .into_iter()
                .find(|&own| own >= least)
                .unwrap_or(least.ceil());
        };
        let second = fps.round();
        let frames = [2.0, 5.0, 10.0, second, 2.0 * second, 5.0 * second]
            .into_iter()
            .find(|own| own / fps >= least);
        frames.unwrap_or(second * least.ceil()) / fps
    }

    /// It takes a number in its own unit, or one with `s`, `ms` or `f`.
    pub fn field(self, seconds: &mut f32) -> DragValue<'_> {
        let unit = self.fps.map_or(1.0, |fps| f64::from(fps).recip());
        let units = [("", unit), ("ms", 1e-3), ("s", 1.0), ("f", unit)];
        let known = if self.fps.is_some() { units.len() } else { units.len() - 1 };
        DragValue::new(seconds)
            .range(0.0..=LONGEST_DELAY)
            .speed(0.005)
            .max_decimals(6)
            .update_while_editing(false)
            .custom_formatter(move |seconds, _| self.text(seconds as f32))
            .custom_parser(move |text| parse_quantity(text, &units[..known]).map(f64::from))
    }
}
