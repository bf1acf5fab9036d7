//! A body's table as it is heard, and the way from there back to rows that can be saved.

use super::{Body, HIGHEST_HZ, Loss, Row, SILENT_DB, T60_DECAY};
use crate::params::{Control, Values};
use libm::log10f;
use std::sync::Arc;

/// A partial as it is heard at note 60.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Line {
    /// Which of the body's partials it is, unless it is new.
    pub index: Option<usize>,
    pub hz: f32,
    pub t60: f32,
    pub gain_db: f32,
    pub muted: bool,
}

impl Line {
    /// Lines under their headings, for a spreadsheet.
    pub fn text(lines: &[Self], separator: char) -> String {
        let mut text = format!("frequency_hz{separator}t60_s{separator}gain_db\n");
        for line in lines {
            // The last digits of a worked-out ring time or gain are only rounding.
            let t60: f32 = format!("{:.4e}", line.t60).parse().unwrap_or(line.t60);
            let gain_db =
                if line.muted { SILENT_DB } else { (line.gain_db * 1000.0).round() / 1000.0 + 0.0 };
            text += &format!("{}{separator}{t60}{separator}{gain_db}\n", line.hz);
        }
        text
    }
}

impl Body {
    /// Rising.
    pub fn lines(&self, values: &Values) -> Vec<Line> {
        let properties = self.scaling.properties(values[Control::Material], values[Control::Size]);
        let hand = Loss::of_hand(values[Control::Damping]);
        let line = |index: usize| {
            let partial =
                self.partials[index].within(properties).uneven(values[Control::Asymmetry]);
            let hz = partial.hz * properties.transpose;
            let level = partial.mid.abs() * self.weight(index, values);
            Line {
                index: Some(index),
                hz,
                t60: T60_DECAY / (partial.loss * properties.loss.decay(hz) + hand.decay(hz)),
                gain_db: (20.0 * log10f(level) + self.reference_db).max(SILENT_DB),
                muted: partial.muted,
            }
        };
        let mut lines: Vec<_> =
            (0..self.rows).map(line).filter(|line| line.hz <= HIGHEST_HZ).collect();
        lines.sort_by(|a, b| a.hz.total_cmp(&b.hz));
        lines
    }

    /// The row that is heard as `line` at these values. It keeps its partial's strike points.
    pub fn row(&self, line: &Line, values: &Values) -> Row {
        /// Damping hides how long a partial would ring without it, so a limit is set.
        const LEAST_OWN_SHARE: f32 = 1e-4;
        let count = if self.has_points { self.stations.count() } else { 0 };
        let mode = line.index.and_then(|index| *self.modes.get(index)?);
        let (points, peak): (Arc<[f32]>, _) = match line.index.filter(|_| self.has_points) {
            Some(index) => {
                let weights = self.stations.along(index);
                let peak = weights.clone().fold(1e-6, |peak: f32, weight| peak.max(weight.abs()));
                let share = |weight: f32| (weight / peak * 1000.0).round() / 1000.0 + 0.0;
                (weights.map(share).collect(), peak / self.weight(index, values))
            }
            None if let Some(index) = line.index.filter(|_| mode.is_some()) => {
                (Arc::default(), 1.0 / self.weight(index, values))
            }
            None => (vec![1.0; count].into(), 1.0),
        };
        let decay = T60_DECAY / line.t60;
        let own = (decay - Loss::of_hand(values[Control::Damping]).decay(line.hz))
            .max(LEAST_OWN_SHARE * decay);
        Row {
            hz: line.hz.clamp(0.01, HIGHEST_HZ),
            t60: (T60_DECAY / own).clamp(1e-6, 1e4),
            gain_db: (line.gain_db + 20.0 * log10f(peak)).clamp(SILENT_DB, 200.0),
            muted: line.muted,
            phase: line.index.and_then(|index| self.partials[index].phase),
            points,
            mode,
        }
    }

    /// Its bands of noise as they are at these values.
    pub fn noise(&self, values: &Values) -> Vec<Row> {
        let properties = self.scaling.properties(values[Control::Material], values[Control::Size]);
        let written = self.scaling.material(self.scaling.anchor.material).loss;
        let moved = |band: &Row| {
            let hz = band.hz * properties.transpose;
            Row::new(
                hz,
                band.t60 * written.decay(band.hz) / properties.loss.decay(hz),
                band.gain_db,
            )
            .checked()
            .ok()
        };
        self.noise.iter().filter_map(moved).collect()
    }

    /// A partial's mode shape at Position. On a node it keeps a trace, so that its gain is not lost.
    fn weight(&self, index: usize, values: &Values) -> f32 {
        self.stations.at(values[Control::Position]).weight(index).abs().max(1e-5)
    }
}
