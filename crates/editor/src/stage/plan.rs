//! The sounds around the listener, seen from above: van den Doel and Pai's Sonic Explorer.

use super::Stage;
use crate::{layers::name_of, link::Touch, session::Session, theme::*};
use egui::{Align2, Id, Pos2, Rect, Response, Sense, Shape, Stroke, Ui, Vec2, vec2};
use engine::params::{Control, Mode};
use instrument::Expression;
use std::f32::consts::FRAC_PI_2;

/// Between places in the room and points on the screen.
struct Floor {
    listener: Pos2,
    /// Points from the listener to the furthest distance, sideways and ahead.
    reach: Vec2,
}

impl Floor {
    /// The share of the reach at which 1 m lies.
    const NEAREST: f32 = 0.3;

    /// Near places, where most things stand, get most of the room.
    fn point(&self, pan: f32, distance: f32) -> Pos2 {
        let out = Self::NEAREST + (1.0 - Self::NEAREST) * (1.0 - 1.0 / distance.sqrt()) / 0.9;
        self.listener + self.reach * Vec2::angled(FRAC_PI_2 * (pan - 1.0)) * out
    }

    /// Pan and Distance.
    fn place(&self, point: Pos2) -> [f32; 2] {
        let away = (point - self.listener) / self.reach;
        let out = ((away.length() - Self::NEAREST) / (1.0 - Self::NEAREST)).clamp(0.0, 1.0);
        [away.x.atan2(-away.y) / FRAC_PI_2, (1.0 - 0.9 * out).powi(-2)]
    }
}

impl Stage {
    pub(super) fn plan(&mut self, ui: &mut Ui, session: &mut Session, rect: Rect) {
        let inside = panel(ui, rect);
        row(ui, inside.with_max_y(inside.top() + 24.0), |ui| caption(ui, "Around the listener"));
        let listener = inside.center_bottom() - vec2(0.0, 24.0);
        let floor =
            Floor { listener, reach: vec2(0.5 * inside.width() - 12.0, inside.height() - 52.0) };
        let painter = ui.painter_at(rect);
        for metres in [1.0, 2.0, 5.0, 20.0, 100.0] {
            let arc = (-32..=32).map(|step| floor.point(step as f32 / 32.0, metres)).collect();
            painter.add(Shape::line(arc, Stroke::new(1.0, RAISED)));
            let text = if metres == 1.0 { "1 m".into() } else { metres.to_string() };
            painter.tick(floor.point(1.0, metres) + vec2(0.0, 14.0), Align2::CENTER_TOP, text);
        }
        for (offset, radius) in [
            (vec2(0.0, 0.0), 9.0),
            (vec2(-9.0, 0.0), 3.0),
            (vec2(9.0, 0.0), 3.0),
            (vec2(0.0, -9.0), 2.5),
        ] {
            painter.circle_filled(listener + offset, radius, DIM);
        }

        let count = session.whole().kit.len();
        let mut parts: Vec<_> = (0..count.max(1)).map(|part| (count > 0).then_some(part)).collect();
        // The chosen one lies on top.
        parts.sort_by_key(|&part| part == session.part());
        let mut labelled = None;
        for part in parts {
            let sound = session.whole().part(part);
            let (name, values) = (name_of(sound), sound.values);
            let centre = floor.point(values[Control::Pan], values[Control::Distance]);
            let radius = 7.0 + 9.0 * Control::Size.travel(values[Control::Size]);
            let area = Rect::from_center_size(centre, Vec2::splat(2.0 * radius));
            let response = ui.interact(area, Id::unique(("object", part)), Sense::click_and_drag());
            let response = named(response, &format!("Object {}", part.unwrap_or(0) + 1));
            let chosen = part == session.part();
            painter.circle(
                centre,
                radius,
                if chosen {
                    ACCENT
                } else if response.hovered() {
                    DIM
                } else {
                    LINE
                },
                Stroke::new(1.5, PANEL),
            );
            if let Some(part) = part {
                let is_layered = session.whole().is_layered();
                let key = if is_layered {
                    part + 1
                } else {
                    session.whole().kit[part].keying.lowest.into()
                };
                painter.text(
                    centre,
                    Align2::CENTER_CENTER,
                    key,
                    bold(10.0),
                    if chosen { WINDOW } else { TEXT },
                );
            }
            if response.hovered() || (chosen && labelled.is_none()) {
                labelled = Some((name, area));
            }
            self.handle(session, part, &floor, &response);
        }
        if let Some((name, area)) = labelled {
            let label = painter.layout_no_wrap(name, font(11.5), TEXT);
            let place =
                Align2::CENTER_BOTTOM.anchor_size(area.center_top() - vec2(0.0, 4.0), label.size());
            let place = place.translate(vec2(
                (inside.left() - place.left()).max(0.0) + (inside.right() - place.right()).min(0.0),
                0.0,
            ));
            painter.rect_filled(place.expand2(vec2(4.0, 1.0)), 4.0, WINDOW.gamma_multiply(0.85));
            painter.galley(place.min, label, TEXT);
        }
        if let Some((place, since)) = self.struck {
            let age = ((session.now - since) / 0.4) as f32;
            painter.circle_stroke(
                place,
                3.0 + 22.0 * age,
                Stroke::new(1.5, LIVE.gamma_multiply((1.0 - age).max(0.0))),
            );
            self.struck.take_if(|_| age >= 1.0);
            ui.ctx().request_repaint();
        }
    }

    fn handle(
        &mut self,
        session: &mut Session,
        part: Option<usize>,
        floor: &Floor,
        response: &Response,
    ) {
        let Some(pointer) = response.interact_pointer_pos() else { return };
        session.choose(part);
        if response.clicked() {
            let position =
                ((pointer.x - response.rect.left()) / response.rect.width()).clamp(0.0, 1.0);
            // The Speed of a slow scrape would make no blow.
            let speed = (session.values().mode() != Mode::Impact).then_some(1.0);
            session.perform(Touch::Start(Expression {
                mode: Some(Mode::Impact),
                position: Some(position),
                speed,
            }));
            session.end_note_after(0.05);
            self.struck = Some((pointer, session.now));
        } else if response.drag_stopped() {
            session.release();
        } else if response.dragged() {
            let [pan, distance] = floor.place(pointer);
            session
                .turn_together(response.id, &[(Control::Pan, pan), (Control::Distance, distance)]);
        }
    }
}
