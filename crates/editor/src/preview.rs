//! The present sound's waveform and spectrogram, rendered on a thread of their own.

use super::{
    session::Session,
    stillness::Stillness,
    theme::*,
    worker::{Wanted, Worker},
};
use egui::{
    Align2, Color32, ColorImage, CursorIcon, Id, Rect, Sense, Stroke, TextureHandle,
    TextureOptions, Ui, pos2, vec2,
};
use engine::amplitude::{mono, peak};
use instrument::{AUDITION_RATE, audition_key};
use preset::Preset;
use studio::fourier::{hann, power_spectrum, windowed};

pub const RATE: f32 = AUDITION_RATE;
const COLUMNS: usize = 360;
const ROWS: usize = 160;
const TOP_HZ: f32 = 20_000.0;

/// A sound, ready to draw.
pub struct Picture {
    pub seconds: f32,
    /// The lowest and highest sample of each column, against the peak.
    pub wave: Vec<[f32; 2]>,
    image: ColorImage,
    texture: Option<TextureHandle>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Subject {
    /// All that the sound's key plays, which in a kit may be several layers.
    #[default]
    Key,
    /// The sound alone, held for so many seconds or as usual.
    Sound(Option<f32>),
}

#[derive(Default)]
pub struct Preview {
    worker: Worker<Picture>,
    picture: Option<Picture>,
    /// Of the sound's changes, and of what is pictured.
    stillness: Stillness<(u64, Subject)>,
}

impl Preview {
    pub fn is_busy(&self) -> bool {
        self.worker.is_busy() || self.stillness.is_waiting()
    }

    /// The latest picture.
    pub fn picture(
        &mut self,
        ui: &Ui,
        session: &Session,
        subject: Subject,
    ) -> Option<&mut Picture> {
        if self.stillness.has_settled(ui, (session.changes, subject)) {
            let (sound, key, hold) = match subject {
                Subject::Sound(hold)
                    if session.part().is_some() || session.whole().kit.is_empty() =>
                {
                    let mut sound = session.sound().clone();
                    sound.values = session.heard_values();
                    (sound, 60, hold)
                }
                _ => (session.whole().clone(), session.key(), None),
            };
            self.worker.replace(move |wanted| Picture::of(&render(&sound, key, hold, wanted)));
        }
        self.picture = self.worker.take(ui.ctx()).or(self.picture.take());
        self.picture.as_mut()
    }

    /// Says whether the user has begun to drag it.
    pub fn show(&mut self, ui: &mut Ui, session: &Session, rect: Rect) -> bool {
        self.picture(ui, session, Subject::Key);
        let mut inside = panel(ui, rect);
        let top = cut_top(&mut inside, 24.0);
        row(ui, top, |ui| caption(ui, "Preview"));
        if let Some(picture) = &self.picture {
            ui.painter().remark(
                top.right_center(),
                Align2::RIGHT_CENTER,
                format!("{:.2} s", picture.seconds),
            );
        }
        match &mut self.picture {
            Some(picture) => picture.draw(ui, inside),
            None => drop(ui.painter().rect_filled(inside, 4.0, WINDOW)),
        }
        let response =
            named(ui.interact(inside, Id::unique("preview"), Sense::drag()), "Preview picture");
        let help = "Drag it onto the timeline. Its file goes in the folder and the format that Deliver is set to.";
        response.on_hover_cursor(CursorIcon::Grab).on_hover_text(help).drag_started()
    }
}

/// A `key` in mono, for as long as it can be seen.
pub fn render(sound: &Preset, key: u8, hold: Option<f32>, wanted: &Wanted) -> Vec<f32> {
    let mut samples = mono(&audition_key(sound, key, hold, &|| wanted.still()));
    samples.truncate(visible(&samples).len());
    samples
}

fn visible(samples: &[f32]) -> &[f32] {
    let least = 1e-3 * peak(samples);
    &samples[..samples.iter().rposition(|sample| sample.abs() > least).unwrap_or(0)]
}

impl Picture {
    /// Without the tail that is too faint to see.
    pub fn of_audible(samples: &[f32]) -> Self {
        Self::of(visible(samples))
    }

    /// `samples` are at [`RATE`].
    pub fn of(samples: &[f32]) -> Self {
        const WINDOW: usize = 512;
        const RANGE_DB: f32 = 72.0;
        let (length, peak) = (samples.len().max(RATE as usize / 10), peak(samples).max(1e-9));
        let sample = |index: usize| samples.get(index).map_or(0.0, |sample| sample / peak);
        let window = Vec::from_iter(hann(WINDOW).into_iter().map(|weight| weight / peak));
        let (mut wave, mut levels) = (Vec::new(), Vec::new());
        for column in 0..COLUMNS {
            let [from, to] = [column, column + 1].map(|edge| edge * length / COLUMNS);
            wave.push(
                (from..to).map(sample).fold([0.0; 2], |[low, high], x| [x.min(low), x.max(high)]),
            );
            let bins = power_spectrum(windowed(samples, from, &window), 2 * WINDOW);
            levels.extend((0..ROWS).map(|row| {
                let hz = TOP_HZ * (1.0 - (row as f32 + 0.5) / ROWS as f32).powi(2);
                10.0 * (bins[(hz / RATE * 2.0 * WINDOW as f32).round() as usize] + 1e-12).log10()
            }));
        }
        let loudest = levels.iter().copied().fold(0.0, f32::max);
        let colour = |pixel: usize| {
            let share =
                1.0 + (levels[pixel % COLUMNS * ROWS + pixel / COLUMNS] - loudest) / RANGE_DB;
            let [r, g, b] =
                colorous::MAGMA.eval_continuous(share.clamp(0.0, 1.0).into()).into_array();
            Color32::from_rgb(
                r.max(super::theme::WINDOW.r()),
                g.max(super::theme::WINDOW.g()),
                b.max(super::theme::WINDOW.b()),
            )
        };
        let image = ColorImage::new([COLUMNS, ROWS], (0..COLUMNS * ROWS).map(colour).collect());
        Self { seconds: length as f32 / RATE, wave, image, texture: None }
    }

    pub fn draw(&mut self, ui: &Ui, mut rect: Rect) {
        let painter = ui.painter();
        let height = 0.24 * rect.height();
        let strip = cut_top(&mut rect, height);
        let width = strip.width() / COLUMNS as f32;
        let mut mesh = egui::Mesh::default();
        for (column, [low, high]) in self.wave.iter().enumerate() {
            let (x, y) = (strip.left() + width * column as f32, |level: f32| {
                strip.center().y - 0.5 * height * level
            });
            mesh.add_colored_rect(
                Rect::from_min_max(pos2(x, y(*high) - 0.5), pos2(x + width, y(*low) + 0.5)),
                LIVE,
            );
        }
        painter.add(mesh);
        let texture = self.texture.get_or_insert_with(|| {
            ui.ctx().load_texture("spectrogram", self.image.clone(), TextureOptions::LINEAR)
        });
        painter.image(
            texture.id(),
            rect,
            Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
            Color32::WHITE,
        );
        for hz in [1000.0, 5000.0, 15_000.0] {
            let at = pos2(rect.right(), rect.bottom() - rect.height() * (hz / TOP_HZ).sqrt());
            painter.line_segment([at, at - vec2(4.0, 0.0)], Stroke::new(1.0, TEXT));
            let label = painter.layout_no_wrap(hertz(hz), font(10.0), TEXT);
            let place = Align2::RIGHT_CENTER.anchor_size(at - vec2(7.0, 0.0), label.size());
            painter.rect_filled(place.expand2(vec2(2.0, 0.0)), 3.0, WINDOW.gamma_multiply(0.7));
            painter.galley(place.min, label, TEXT);
        }
    }
}
