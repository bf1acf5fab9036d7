//! The partials as stems over log frequency.

use super::{draft::Draft, sheet::Sheet};
use crate::{knob::wheel, session::Session, theme::*};
use egui::{
    Align2, Color32, Id, Mesh, PointerButton, Pos2, Rangef, Rect, Response, Sense, Stroke,
    StrokeKind, Ui, pos2, remap, vec2,
};
use engine::body::Line;
use std::sync::atomic::Ordering::Relaxed;

/// Octaves above 1 Hz: all that can be shown, and what is at first.
const WIDEST: Rangef = Rangef { min: 3.0, max: 17.6 };
const AUDIBLE: Rangef = Rangef { min: 5.3, max: 14.4 };
const RANGE_DB: f32 = 66.0;

enum Drag {
    /// From the table as it was, by this many octaves and this much height.
    Partials(Box<Draft>, egui::Vec2),
    /// From a corner, with what was already selected.
    Box(Pos2, Vec<bool>),
}

pub struct Plot {
    octaves: Rangef,
    /// Whether height is ring time, and not gain.
    by_ring: bool,
    /// The gain at the top, which holds still during a drag.
    top_db: f32,
    drag: Option<Drag>,
}

impl Default for Plot {
    fn default() -> Self {
        Self { octaves: AUDIBLE, by_ring: false, top_db: 0.0, drag: None }
    }
}

/// Between a line and the screen.
#[derive(Clone, Copy)]
struct Axes {
    rect: Rect,
    octaves: Rangef,
    /// Decibels, or tens of the logarithm of seconds.
    heights: Rangef,
    by_ring: bool,
}

impl Axes {
    fn x(&self, hz: f32) -> f32 {
        remap(hz.log2(), self.octaves, self.rect.x_range())
    }

    fn hz(&self, x: f32) -> f32 {
        remap(x, self.rect.x_range(), self.octaves).exp2()
    }

    fn y(&self, height: f32) -> f32 {
        self.rect.bottom()
            - self.rect.height()
                * ((height - self.heights.min) / self.heights.span()).clamp(0.0, 1.0)
    }

    fn head(&self, line: &Line) -> Pos2 {
        pos2(
            self.x(line.hz),
            self.y(if self.by_ring { 10.0 * line.t60.log10() } else { line.gain_db }),
        )
    }

    /// Moves a line by so many points.
    fn shift(&self, line: &mut Line, by: egui::Vec2) {
        line.hz *= (by.x / self.rect.width() * self.octaves.span()).exp2();
        let rise = -by.y / self.rect.height() * self.heights.span();
        if self.by_ring { line.t60 *= 10f32.powf(rise / 10.0) } else { line.gain_db += rise }
    }
}

impl Plot {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, sheet: &mut Sheet, rect: Rect) {
        let mut inside = panel(ui, rect);
        let top = cut_top(&mut inside, 24.0);
        let (count, selected) = (sheet.draft.entries.len(), sheet.draft.selected().count());
        row(ui, top, |ui| {
            caption(
                ui,
                &if selected > 0 {
                    format!("{selected} of {count} partials")
                } else {
                    counted(count, "partial")
                },
            )
        });
        row_from_right(ui, top, |ui| {
            let help = "What a stem's height shows. The size of its head shows the other.";
            for (by_ring, name) in [(true, "Ring time"), (false, "Gain")] {
                ui.selectable_value(&mut self.by_ring, by_ring, name).on_hover_text(help);
            }
            if self.octaves != AUDIBLE && ui.button("Fit").clicked() {
                self.octaves = AUDIBLE;
            }
        });
        if self.drag.is_none() {
            let loudest =
                sheet.draft.entries.iter().map(|entry| entry.line.gain_db).fold(-100.0, f32::max);
            self.top_db = 6.0 * (loudest / 6.0 + 0.7).ceil();
        }
        let heights = if self.by_ring {
            Rangef::new(-27.0, 17.0)
        } else {
            Rangef::new(self.top_db - RANGE_DB, self.top_db)
        };
        let rect = Rect::from_min_max(inside.min + vec2(34.0, 0.0), inside.max - vec2(0.0, 14.0));
        let axes = Axes { rect, octaves: self.octaves, heights, by_ring: self.by_ring };

        let response =
            named(ui.interact(rect, Id::unique("plot"), Sense::click_and_drag()), "Plot");
        self.steer(ui, &axes, &response);
        self.edit(ui, session, sheet, &axes, &response);
        draw_axes(ui, &axes);
        self.draw_stems(ui, session, &sheet.draft, &axes);
        if let (Some(Drag::Box(corner, _)), Some(place)) =
            (&self.drag, response.interact_pointer_pos())
        {
            let frame = Rect::from_two_pos(*corner, place).intersect(rect);
            ui.painter().rect(
                frame,
                0.0,
                ACCENT.gamma_multiply(0.08),
                Stroke::new(1.0, ACCENT),
                StrokeKind::Inside,
            );
        }
        if let Some(line) = response
            .hover_pos()
            .and_then(|place| nearest(&sheet.draft, &axes, place))
            .map(|index| sheet.draft.entries[index].line)
        {
            let text = format!("{:.1} Hz   {:.3} s   {:.1} dB", line.hz, line.t60, line.gain_db);
            ui.painter().text(
                rect.right_top() + vec2(-6.0, 4.0),
                Align2::RIGHT_TOP,
                text,
                font(11.0),
                TEXT,
            );
        }
    }

    /// The wheel zooms about the pointer, and the right or middle button pans.
    fn steer(&mut self, ui: &Ui, axes: &Axes, response: &Response) {
        let mut view = self.octaves;
        if let Some(place) = response.hover_pos().filter(|_| wheel(ui) != 0.0) {
            let (about, scale) =
                (axes.hz(place.x).log2(), 0.85f32.powf(wheel(ui)).max(0.01 / view.span()));
            view =
                Rangef::new(about + scale * (view.min - about), about + scale * (view.max - about));
        }
        if response.dragged() && !response.dragged_by(PointerButton::Primary) {
            let by = (-response.drag_delta().x / axes.rect.width() * view.span())
                .clamp((WIDEST.min - view.min).min(0.0), (WIDEST.max - view.max).max(0.0));
            view = Rangef::new(view.min + by, view.max + by);
        }
        self.octaves = view.intersection(WIDEST);
    }

    fn edit(
        &mut self,
        ui: &Ui,
        session: &mut Session,
        sheet: &mut Sheet,
        axes: &Axes,
        response: &Response,
    ) {
        let Some(place) = response.interact_pointer_pos() else { return };
        let (modifiers, origin) =
            ui.input(|input| (input.modifiers, input.pointer.press_origin().unwrap_or(place)));
        let (hit, adding) =
            (nearest(&sheet.draft, axes, origin), modifiers.shift || modifiers.command);
        response.request_focus();
        if response.double_clicked() && hit.is_none() {
            let beside = sheet.draft.entries.iter().map(|entry| entry.line).min_by(|a, b| {
                (axes.x(a.hz) - place.x).abs().total_cmp(&(axes.x(b.hz) - place.x).abs())
            });
            let mut line = Line {
                index: None,
                hz: axes.hz(place.x),
                t60: beside.map_or(1.0, |line| line.t60),
                gain_db: self.top_db - 12.0,
                muted: false,
            };
            let miss = place.y - axes.head(&line).y;
            axes.shift(&mut line, vec2(0.0, miss));
            sheet.edit(session, |draft| draft.add([line]));
        } else if response.clicked() {
            sheet.draft.select(|index, entry| (adding && entry.selected) != (Some(index) == hit));
        } else if response.drag_started_by(PointerButton::Primary) {
            if hit.is_none_or(|index| !sheet.draft.entries[index].selected) {
                sheet.draft.select(|index, entry| (adding && entry.selected) || Some(index) == hit);
            }
            self.drag = Some(match hit {
                Some(_) => Drag::Partials(
                    sheet.draft.clone().into(),
                    place - origin - response.drag_delta(),
                ),
                None => Drag::Box(
                    origin,
                    sheet.draft.entries.iter().map(|entry| entry.selected).collect(),
                ),
            });
        }
        match &mut self.drag {
            Some(Drag::Partials(from, moved)) if response.drag_delta() != egui::Vec2::ZERO => {
                *moved += response.drag_delta() * if modifiers.shift { 0.1 } else { 1.0 };
                // Alt keeps the pitch.
                let by = vec2(if modifiers.alt { 0.0 } else { moved.x }, moved.y);
                let mut draft = from.clone();
                draft.targets().for_each(|line| axes.shift(line, by));
                sheet.commit(session, *draft, Some(response.id));
            }
            Some(Drag::Box(corner, before)) => {
                let frame = Rect::from_two_pos(*corner, place);
                sheet.draft.select(|index, entry| {
                    before.get(index) == Some(&true) || frame.contains(axes.head(&entry.line))
                });
            }
            _ => {}
        }
        if response.drag_stopped() {
            self.drag = None;
            session.release();
        }
    }

    fn draw_stems(&self, ui: &Ui, session: &Session, draft: &Draft, axes: &Axes) {
        let meters = session.link.meters();
        meters.wanted.store(true, Relaxed);
        let sounding = meters.voices.load(Relaxed) > 0;
        let painter = ui.painter().with_clip_rect(axes.rect);
        let (mut stems, mut heads) = (Mesh::default(), Vec::new());
        let mut stem = |top: Pos2, width: f32, colour: Color32| {
            stems.add_colored_rect(
                Rect::from_min_max(
                    top - vec2(0.5 * width, 0.0),
                    pos2(top.x + 0.5 * width, axes.rect.bottom()),
                ),
                colour,
            );
        };
        for entry in draft
            .entries
            .iter()
            .filter(|entry| axes.rect.x_range().expand(4.0).contains(axes.x(entry.line.hz)))
        {
            let (line, head) = (&entry.line, axes.head(&entry.line));
            let colour = if entry.selected { ACCENT } else { TEXT }.gamma_multiply(if line.muted {
                0.22
            } else {
                1.0
            });
            stem(head, 1.0, colour.gamma_multiply(if entry.selected { 0.8 } else { 0.25 }));
            if let Some(index) = line.index.filter(|_| sounding) {
                // On the meter's scale: the top is −12 dBFS.
                let share =
                    1.0 + (20.0 * meters.partials[index].load(Relaxed).log10() + 12.0) / 80.0;
                stem(
                    pos2(head.x, axes.rect.bottom() - axes.rect.height() * share.clamp(0.0, 1.0)),
                    2.0,
                    LIVE.gamma_multiply(0.8),
                );
            }
            let other = if axes.by_ring {
                1.0 + (line.gain_db - self.top_db) / 45.0
            } else {
                (line.t60.log10() + 2.0) / 3.0
            };
            heads.push(egui::Shape::circle_filled(head, 1.3 + 3.7 * other.clamp(0.0, 1.0), colour));
        }
        painter.add(stems);
        painter.extend(heads);
    }
}

/// The entry whose head is under a place.
fn nearest(draft: &Draft, axes: &Axes, place: Pos2) -> Option<usize> {
    const REACH: f32 = 9.0;
    let distances =
        draft.entries.iter().map(|entry| axes.head(&entry.line).distance(place)).enumerate();
    distances
        .filter(|(_, distance)| *distance < REACH)
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|found| found.0)
}

fn draw_axes(ui: &Ui, axes: &Axes) {
    let (painter, rect, grid) = (ui.painter(), axes.rect, Stroke::new(1.0, PANEL));
    painter.rect_filled(rect, 4.0, WINDOW);
    let mut free_from = rect.left();
    let [low, high] = [rect.left(), rect.right()].map(|x| axes.hz(x));
    let step = 10f32.powf((high - low).log10().floor()) / 2.0;
    let marks: Vec<_> = if axes.octaves.span() > 2.5 {
        (1..6).flat_map(|decade| [1.0, 2.0, 5.0].map(|digit| digit * 10f32.powi(decade))).collect()
    } else {
        (0..21).map(|index| step * ((low / step).ceil() + index as f32)).collect()
    };
    for hz in marks.into_iter().filter(|hz| (low..high).contains(hz)) {
        let x = axes.x(hz);
        painter.vline(x, rect.y_range(), grid);
        if x > free_from && x < rect.right() - 10.0 {
            let text =
                if step < 100.0 { format!("{hz:.*}", usize::from(step < 1.0)) } else { hertz(hz) };
            free_from =
                painter.tick(pos2(x, rect.bottom() + 3.0), Align2::CENTER_TOP, text).right() + 20.0;
        }
    }
    let levels: Vec<_> = if axes.by_ring {
        [(-20.0, "10 ms"), (-10.0, "0.1 s"), (0.0, "1 s"), (10.0, "10 s")]
            .map(|(height, text)| (height, text.into()))
            .into()
    } else {
        (0..5)
            .map(|index| axes.heights.max - 6.0 - 12.0 * index as f32)
            .map(|db| (db, format!("{db} dB")))
            .collect()
    };
    for (height, text) in levels {
        painter.hline(rect.x_range(), axes.y(height), grid);
        painter.tick(pos2(rect.left() - 3.0, axes.y(height)), Align2::RIGHT_CENTER, text);
    }
}
