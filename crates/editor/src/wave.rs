//! A small picture of a sound: its level as a shape, tinted by how bright it is.

use crate::theme::{ACCENT, LIVE};
use egui::{Mesh, Painter, Rect, pos2};
use engine::amplitude::peak;

#[derive(Default)]
pub struct Wave {
    /// Each one's peak against the whole's, and its brightness from 0 to 1.
    columns: Vec<[f32; 2]>,
}

impl Wave {
    pub fn of(samples: &[f32], columns: usize) -> Self {
        /// How far a tone moves from one sample to the next, against its size: at 250 Hz, and the octaves to 8 kHz.
        const DULL: f32 = 0.033;
        const OCTAVES: f32 = 5.0;
        let highest = peak(samples).max(f32::MIN_POSITIVE);
        let column = |own: &[f32]| {
            let power = own.iter().map(|sample| sample * sample).sum::<f32>() + f32::MIN_POSITIVE;
            let motion = own.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).sum::<f32>();
            [
                peak(own) / highest,
                (((motion / power).sqrt() / DULL).log2() / OCTAVES).clamp(0.0, 1.0),
            ]
        };
        Self {
            columns: samples.chunks(samples.len().div_ceil(columns).max(1)).map(column).collect(),
        }
    }

    pub fn draw(&self, painter: &Painter, rect: Rect, opacity: f32) {
        /// A tail shows better than it would in proportion.
        const LIFT: f32 = 0.7;
        let (width, middle) = (rect.width() / self.columns.len() as f32, rect.center().y);
        let mut mesh = Mesh::default();
        for (index, &[level, brightness]) in self.columns.iter().enumerate() {
            let (left, half) = (
                rect.left() + width * index as f32,
                (0.5 * rect.height() * level.powf(LIFT)).max(0.5),
            );
            let bar =
                Rect::from_min_max(pos2(left, middle - half), pos2(left + width, middle + half));
            mesh.add_colored_rect(
                bar,
                ACCENT.lerp_to_gamma(LIVE, brightness).gamma_multiply(opacity),
            );
        }
        painter.add(mesh);
    }
}
