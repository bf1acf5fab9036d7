//! The track that tilts and the sheet that is pressed, with the engine's ball on them.

use super::Stage;
use crate::{link::Touch, session::Session, theme::*};
use egui::{
    Align2, Id, Painter, Pos2, Rect, Response, RichText, Sense, Stroke, StrokeKind, Ui, Vec2, vec2,
};
use engine::params::{Control, Course, Mode};
use instrument::Expression;
use preset::Kind;
use std::sync::atomic::Ordering::Relaxed;

const BALL: f32 = 7.0;

impl Stage {
    pub(super) fn course(&mut self, ui: &mut Ui, session: &mut Session, rect: Rect) {
        let mut inside = panel(ui, rect);
        let (top, whole_kit) = (cut_top(&mut inside, 24.0), session.sound().kind == Kind::Kit);
        let rolls = session.values().mode() == Mode::Roll && !whole_kit;
        let course = Some(session.values().course()).filter(|_| rolls);
        row(ui, top, |ui| caption(ui, "Ball"));
        row_from_right(ui, top, |ui| {
            for (step, choice) in Course::ALL.into_iter().enumerate().rev().filter(|_| !whole_kit) {
                let name = Control::Course.format(step as f32);
                if ui.selectable_label(course == Some(choice), name).clicked() {
                    self.leave(session);
                    session.turn_together(
                        Id::unique("course"),
                        &[(Control::Mode, Mode::Roll.into()), (Control::Course, step as f32)],
                    );
                    session.release();
                }
            }
        });
        let Some(course @ (Course::Track | Course::Sheet)) = course else {
            let words = if whole_kit {
                "Choose a sound to roll a ball on it."
            } else {
                "Choose Track or Sheet, and gravity rolls a ball over the body."
            };
            column(ui, inside, |ui| ui.label(RichText::new(words).weak()));
            return self.leave(session);
        };
        row(ui, cut_bottom(&mut inside, 24.0), |ui| {
            if ui.button(if self.rolling { "Lift the ball" } else { "Drop the ball" }).clicked() {
                if self.rolling { self.leave(session) } else { self.drop_ball(session) }
            }
            let hint = if course == Course::Track { "Drag to tilt." } else { "Hold to press." };
            ui.label(RichText::new(hint).small().weak());
        });
        let side = Vec2::splat(inside.size().min_elem());
        let area = if course == Course::Track {
            inside
        } else {
            Rect::from_center_size(inside.center(), side)
        };
        let response =
            named(ui.interact(area, Id::unique("ground"), Sense::drag()), "The ball's course");
        if response.drag_started() && !self.rolling {
            self.drop_ball(session);
        }
        let ball = session.link.meters().ball.each_ref().map(|place| place.load(Relaxed));
        let (ball, colour) = if ball[0].is_finite() {
            (ball, LIVE)
        } else {
            ([session.value(Control::Position), 0.5], DIM)
        };
        let place = if course == Course::Track { track } else { sheet };
        let centre = place(ui.painter(), session, &response, ball);
        ui.painter().circle_filled(centre, BALL, colour);
    }

    fn drop_ball(&mut self, session: &mut Session) {
        session.perform(Touch::Start(Expression { speed: Some(0.0), ..Expression::default() }));
        self.rolling = true;
    }
}

/// Each of these follows the pointer, draws its course, and gives the ball's centre on it.
fn track(
    painter: &Painter,
    session: &mut Session,
    response: &Response,
    [along, _]: [f32; 2],
) -> Pos2 {
    const DEGREES_A_POINT: f32 = 0.2;
    let area = response.rect;
    if response.drag_stopped() {
        session.release();
    } else if let Some(pointer) = response.interact_pointer_pos() {
        // The side that is held goes where the hand does.
        let side = (pointer.x - area.center().x).signum();
        let tilt = session.value(Control::Tilt) + side * DEGREES_A_POINT * response.drag_delta().y;
        session.turn(Control::Tilt, tilt);
    }
    let way = Vec2::angled(session.value(Control::Tilt).to_radians());
    let (up, length) = (way.rot90(), (area.width() - 4.0 * BALL).min(1.8 * area.height()));
    let at = |along: f32| area.center() + way * length * (along - 0.5);
    let pivot =
        [vec2(0.0, 2.0), vec2(11.0, 22.0), vec2(-11.0, 22.0)].map(|corner| area.center() + corner);
    painter.add(egui::Shape::convex_polygon(pivot.into(), RAISED, Stroke::NONE));
    let ends = [at(0.0) - way * (BALL + 2.0), at(1.0) + way * (BALL + 2.0)];
    let outline = vec![ends[0] + 16.0 * up, ends[0], ends[1], ends[1] + 16.0 * up];
    painter.add(egui::Shape::line(
        outline,
        Stroke::new(4.0, if response.hovered() { DIM } else { LINE }),
    ));
    painter
        .line_segment([at(Course::PATCH.start), at(Course::PATCH.end)], Stroke::new(4.0, ACCENT));
    painter.tick(at(0.7) - 12.0 * up, Align2::CENTER_CENTER, "patch");
    at(along) + up * (BALL + 2.0)
}

fn sheet(painter: &Painter, session: &mut Session, response: &Response, [x, y]: [f32; 2]) -> Pos2 {
    let inner = response.rect.shrink(BALL + 1.0);
    let at = |x: f32, y: f32| inner.lerp_inside(vec2(x, 1.0 - y));
    if response.drag_stopped() {
        session.turn_together(response.id, &[(Control::Press, 0.0)]);
        session.release();
    } else if let Some(pointer) = response.interact_pointer_pos() {
        let place = (pointer - inner.min) / inner.size();
        session.turn_together(
            response.id,
            &[(Control::Press, 0.5), (Control::PressX, place.x), (Control::PressY, 1.0 - place.y)],
        );
    }
    painter.rect(response.rect, 4.0, WINDOW, Stroke::new(1.5, LINE), StrokeKind::Outside);
    let strip = at(Course::PATCH.start, 0.0).x..=at(Course::PATCH.end, 0.0).x;
    painter.rect_filled(
        Rect::from_x_y_ranges(strip, response.rect.y_range()),
        0.0,
        ACCENT.gamma_multiply(0.14),
    );
    let (dent, depth) = (
        at(session.value(Control::PressX), session.value(Control::PressY)),
        session.value(Control::Press),
    );
    for ring in 1..=6 {
        let ink = DIM.gamma_multiply((2.0 * depth).min(1.0) / ring as f32);
        painter.with_clip_rect(response.rect).circle_stroke(
            dent,
            3.0 * (ring * ring) as f32,
            Stroke::new(1.0, ink),
        );
    }
    at(x, y)
}
