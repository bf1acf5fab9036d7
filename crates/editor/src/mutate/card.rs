//! One neighbour, as a picture and a few words.

use crate::{preview::Picture, theme::*};
use egui::{Align2, Id, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo};
use engine::params::Control;
use preset::Preset;
use std::sync::Arc;
use studio::mutation::Neighbour;

pub struct Card {
    /// From 0.
    number: u32,
    pub sound: Preset,
    pub samples: Arc<[f32]>,
    /// Its two largest changes, like `Size 42 cm, Hardness 0.81`.
    pub changes: String,
    picture: Picture,
}

impl Card {
    pub fn new(number: u32, Neighbour { sound, samples }: Neighbour, parent: &Preset) -> Self {
        let moved = |control: Control| {
            studio::mutation::distance(control, parent.values[control], sound.values[control])
        };
        let mut controls: Vec<_> =
            Control::ALL.iter().copied().filter(|&control| moved(control) > 0.0).collect();
        controls.sort_by(|&a, &b| moved(b).total_cmp(&moved(a)));
        let words = |&control: &Control| match control {
            Control::Material => control.format(sound.values[control]),
            _ => format!("{} {}", control.name(), control.format(sound.values[control])),
        };
        let others = [
            (sound.gesture != parent.gesture, "another gesture"),
            (sound.design() != parent.design(), "other proportions"),
        ];
        let others = others.into_iter().filter(|other| other.0).map(|other| other.1.to_owned());
        let changes = controls
            .iter()
            .map(words)
            .chain(others)
            .take(2)
            .reduce(|first, second| first + ", " + &second);
        let picture = Picture::of_audible(&samples);
        Self {
            number,
            changes: changes.unwrap_or("the same sound".into()),
            picture,
            samples: samples.into(),
            sound,
        }
    }

    pub fn show(&mut self, ui: &Ui, heard: bool, rect: Rect) -> Response {
        let name = format!("Neighbour {}", self.number + 1);
        let response = ui.interact(rect, Id::unique(&name), Sense::CLICK);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));
        let (painter, mut inside) = (ui.painter_at(rect), rect.shrink(6.0));
        painter.rect_filled(rect, 5.0, WINDOW);
        let top = cut_top(&mut inside, 12.0);
        let number = painter.text(
            top.left_center(),
            Align2::LEFT_CENTER,
            self.number + 1,
            bold(11.0),
            if heard { LIVE } else { DIM },
        );
        painter.fitted(top.with_min_x(number.right() + 6.0), &self.changes, 11.0, TEXT);
        self.picture.draw(ui, inside);
        if heard {
            painter.rect_stroke(rect, 5.0, Stroke::new(1.5, LIVE), StrokeKind::Inside);
        }
        response
    }
}
