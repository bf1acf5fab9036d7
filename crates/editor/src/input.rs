//! The effect's Input tab: what the input does, drawn with its threshold and what it has played.

use super::{knob::knob, session::Session, theme::*};
use egui::{Align2, Button, Id, Label, Rect, RichText, Sense, Shape, Stroke, Ui, pos2, vec2};
use engine::params::{Control, Use};
use instrument::{TRACE_STEP, Traced, last_phrase, moved_mode};
use std::collections::VecDeque;

/// The seconds that are drawn, and those that a Move can be kept from.
const SHOWN_SECONDS: f32 = 8.0;
const KEPT_SECONDS: f32 = 120.0;

/// The decibels at the foot of the plot and at its top.
const RANGE_DB: [f32; 2] = [-72.0, 6.0];

#[derive(Default)]
pub struct InputView {
    trace: VecDeque<Traced>,
    /// How many steps on end have been too faint to draw.
    faint: usize,
}

impl InputView {
    /// Takes in what the effect has heard. The plot stands still in a silence, so that it can be read.
    pub fn update(&mut self, session: &Session) {
        const STILL_AFTER_SECONDS: f32 = 2.0;
        for step in session.link.take_trace() {
            self.faint = if height(step.level) > 0.0 { 0 } else { self.faint + 1 };
            if self.faint <= steps(STILL_AFTER_SECONDS) {
                self.trace.push_back(step);
            }
        }
        self.trace.drain(..self.trace.len().saturating_sub(steps(KEPT_SECONDS)));
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, rect: Rect) {
        const KNOBS_WIDTH: f32 = 228.0;
        let mut inside = panel(ui, rect);
        let top = cut_top(&mut inside, 26.0);
        let right = row_from_right(ui, top, |ui| {
            self.actions(ui, session);
            ui.cursor().right()
        });
        row(ui, top.with_max_x(right), |ui| uses(ui, session));
        knobs(ui, session, cut_right(&mut inside, KNOBS_WIDTH));
        self.plot(ui, session, inside);
    }

    fn actions(&mut self, ui: &mut Ui, session: &mut Session) {
        let bypassed = session.value(Control::Bypass) > 0.0;
        let bypass = Button::selectable(bypassed, "Bypass").frame_when_inactive(true);
        if ui.add(bypass).on_hover_text(Control::Bypass.help()).clicked() {
            session.set(Control::Bypass, f32::from(!bypassed));
        }
        if session.whole().values.input_use() != Use::Move {
            return;
        }
        let has_moved = self.trace.iter().any(|step| step.speed > 0.0);
        let button = ui.add_enabled(has_moved, Button::new("Keep as gesture"));
        let help = "Keeps the last movements as the sound's gesture. Save it, and the instrument plays it from a key.";
        if button.on_hover_text(help).on_disabled_hover_text("Play the track first.").clicked() {
            let mut sound = session.sound().clone();
            // Of a kit, only the whole has the input's controls.
            sound.values[Control::Follower] = session.value(Control::Follower);
            if session
                .checked(instrument::keep_move(
                    &mut sound,
                    last_phrase(self.trace.make_contiguous()),
                ))
                .is_some()
            {
                let (points, length) =
                    (counted(sound.gesture.count_points(), "point"), sound.gesture.length());
                session.change(None, true, |own| *own = sound);
                session.tell(format!("Kept {length:.1} s in {points}. Audition plays it."));
            }
        }
    }

    fn plot(&self, ui: &mut Ui, session: &mut Session, mut rect: Rect) {
        let scale = cut_left(&mut rect, 22.0);
        let (painter, input_use) = (ui.painter_at(rect), session.whole().values.input_use());
        let y = |share: f32| rect.bottom() - share * rect.height();
        painter.rect_filled(rect, 4.0, WINDOW);
        for decibels in [-60.0, -40.0, -20.0, 0.0] {
            let at = y(share(decibels));
            painter.hline(rect.x_range(), at, Stroke::new(1.0, RAISED));
            ui.painter().tick(pos2(scale.right() + 4.0, at), Align2::RIGHT_CENTER, decibels);
        }
        let width = rect.width() / steps(SHOWN_SECONDS) as f32;
        let shown = || {
            let newest_first = self.trace.iter().rev().take(steps(SHOWN_SECONDS)).enumerate();
            newest_first.map(|(age, step)| (rect.right() - (age as f32 + 0.5) * width, step))
        };
        for (x, step) in shown().filter(|(_, step)| step.hit > 0.0) {
            painter.vline(
                x,
                rect.top() + 8.0..=rect.bottom(),
                Stroke::new(1.0, LIVE.gamma_multiply(0.4)),
            );
            painter.circle_filled(pos2(x, rect.top() + 8.0), 2.0 + 3.0 * step.hit.sqrt(), LIVE);
        }
        for (x, step) in shown().filter(|(_, step)| height(step.level) > 0.0) {
            let colour = if step.hit > 0.0 { LIVE } else { DIM.lerp_to_gamma(WINDOW, 0.4) };
            painter.vline(
                x,
                y(height(step.level))..=rect.bottom(),
                Stroke::new(width + 0.5, colour),
            );
        }
        if input_use == Use::Move {
            // Speed as it is set lies a third of the way up.
            let line = shown().map(|(x, step)| pos2(x, y(step.speed / 3.0) - 1.0));
            painter.add(Shape::line(line.collect(), Stroke::new(1.5, LIVE)));
        }
        if self.trace.iter().all(|step| height(step.level) == 0.0) {
            painter.notice(rect, "Play the track to see its input here.");
        }
        if input_use != Use::Ring {
            threshold(ui, session, rect);
        }
    }
}

fn steps(seconds: f32) -> usize {
    (seconds / TRACE_STEP) as usize
}

/// How far up the plot so many `decibels` lie, and an `amplitude`.
fn share(decibels: f32) -> f32 {
    ((decibels - RANGE_DB[0]) / (RANGE_DB[1] - RANGE_DB[0])).clamp(0.0, 1.0)
}

fn height(amplitude: f32) -> f32 {
    share(20.0 * amplitude.log10())
}

fn uses(ui: &mut Ui, session: &mut Session) {
    let present = session.whole().values.input_use();
    for own in Use::ALL {
        let button = Button::selectable(own == present, Use::NAMES[own as usize]);
        if ui.add(button.frame_when_inactive(true)).on_hover_text(own.help()).clicked() {
            session.set(Control::As, own.into());
        }
    }
    let mode = session.values().mode();
    let words = if present == Use::Move && moved_mode(session.values()) != mode {
        format!("{} cannot follow a swell, so the body is scraped.", mode.name())
    } else {
        present.help().into()
    };
    ui.add(Label::new(RichText::new(words).weak()).truncate());
}

/// Those that act in this use.
fn knobs(ui: &mut Ui, session: &mut Session, rect: Rect) {
    use Control::*;
    const COLUMNS: usize = 3;
    const ROW_HEIGHT: f32 = 72.0;
    let input_use = session.whole().values.input_use();
    let all = [Mix, InputGain, Threshold, Gap, Brightness, Follower];
    for (index, control) in all.into_iter().filter(|&own| input_use.heeds(own)).enumerate() {
        let place = nth_column(rect, index % COLUMNS, COLUMNS);
        knob(
            ui,
            session,
            control,
            place.translate(vec2(0.0, (index / COLUMNS) as f32 * ROW_HEIGHT)),
            14.0,
        );
    }
}

/// Its line, which a drag anywhere on the plot moves.
fn threshold(ui: &mut Ui, session: &mut Session, rect: Rect) {
    let response = ui.interact(rect, Id::unique("input plot"), Sense::drag());
    let response = named(response, "Input plot").on_hover_cursor(egui::CursorIcon::ResizeVertical);
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
        let up = (rect.bottom() - pointer.y) / rect.height();
        session.turn(
            Control::Threshold,
            (2.0 * egui::lerp(RANGE_DB[0]..=RANGE_DB[1], up)).round() / 2.0,
        );
    } else if response.drag_stopped() {
        session.release();
    }
    let y = rect.bottom() - share(session.value(Control::Threshold)) * rect.height();
    ui.painter().hline(rect.x_range(), y, Stroke::new(1.5, ACCENT));
    ui.painter().text(
        pos2(rect.left() + 6.0, y - 2.0),
        Align2::LEFT_BOTTOM,
        "Threshold",
        font(11.0),
        ACCENT,
    );
}
