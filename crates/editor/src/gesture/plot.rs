//! The plot: which part of the gesture it shows, and how it answers the mouse.

use super::{axes::Axes, drawing, pointer::Grab};
use crate::{knob::wheel, preview::Picture, session::Session, theme::*};
use egui::{
    Align2, CursorIcon, Event, Id, Margin, PointerButton, Rect, Response, Sense, Stroke, Ui,
};
use engine::params::{Control, Curve, Gesture, Mode, Point, Values};
use std::sync::atomic::Ordering::Relaxed;

pub struct Plot {
    /// The curve that is edited, and its chosen point.
    pub control: Control,
    pub point: Option<usize>,
    /// The seconds in view, unless they follow the gesture's length.
    zoom: Option<[f32; 2]>,
    /// The axes hold still for as long as a drag lasts.
    grab: Option<(Grab, Axes)>,
}

impl Plot {
    pub fn new(control: Control) -> Self {
        Self { control, point: None, zoom: None, grab: None }
    }

    pub fn choose(&mut self, control: Control) {
        (self.control, self.point, self.grab) = (control, None, None);
    }

    pub fn show_all(&mut self) {
        (self.zoom, self.point) = (None, None);
    }

    pub fn delete_point(&mut self, session: &mut Session) {
        let (control, Some(index)) = (self.control, self.point.take()) else { return };
        let Some(lane) =
            session.sound().gesture.lane(control).filter(|lane| index < lane.points().len())
        else {
            return;
        };
        let mut points = lane.points().to_vec();
        points.remove(index);
        session.change_gesture(None, |gesture| match points[..] {
            [] => gesture.remove_lane(control),
            _ => gesture.set_lane(Curve::tidied(control, points)),
        });
    }

    /// `trace` is the curve of a performance that is under way.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        wave: Option<&Picture>,
        trace: Option<Vec<Point>>,
        rect: Rect,
    ) {
        const MARGIN: Margin = Margin { left: 38, right: 8, top: 13, bottom: 16 };
        let response = named(
            ui.interact(rect, Id::unique("gesture"), Sense::CLICK | Sense::DRAG),
            "The gesture's curves",
        );
        let contacts = contacts(&session.sound().gesture, session.values());
        let axes = self.axes(&session.sound().gesture, &contacts, trace.as_deref(), rect - MARGIN);
        if trace.is_none() {
            self.operate(ui, session, &response, axes);
        }
        let (gesture, painter) = (&session.sound().gesture, ui.painter_at(rect.expand(2.0)));
        painter.rect_filled(axes.rect, 3.0, WINDOW);
        drawing::grid(&painter, &axes, self.control);
        let inside = painter.with_clip_rect(axes.rect);
        if let Some(trace) = trace {
            return drawing::line(
                &inside,
                trace.into_iter().map(|point| axes.place(point)),
                Stroke::new(2.0, TROUBLE),
            );
        }
        let stretch = gesture.stretch(session.values());
        wave.into_iter().for_each(|picture| drawing::wave(&inside, &axes, picture, stretch));
        drawing::contacts(&inside, &axes, &contacts);
        let wide = painter.with_clip_rect(axes.rect.expand2(egui::vec2(9.0, 13.0)));
        gesture
            .repeat()
            .into_iter()
            .for_each(|ends| drawing::repeat(&wide, &axes, ends, gesture.length()));
        for lane in gesture.lanes().iter().filter(|lane| lane.control() != self.control) {
            let own = Axes::new(axes.rect, axes.span, lane.control(), lane.extent());
            drawing::curve(&inside, &own, lane, Stroke::new(1.0, DIM.gamma_multiply(0.6)));
        }
        if let Some(lane) = gesture.lane(self.control) {
            drawing::curve(&wide, &axes, lane, Stroke::new(2.0, ACCENT));
            drawing::handles(&wide, &axes, lane, self.point);
        }
        let playhead = session.link.meters().playhead.load(Relaxed);
        if playhead.is_finite() {
            inside.vline(axes.x(playhead), axes.rect.y_range(), Stroke::new(1.5, LIVE));
        }
        let corner = axes.rect.right_top() + egui::vec2(-6.0, 5.0);
        inside.remark(corner, Align2::RIGHT_TOP, self.remark(gesture, stretch));
    }

    fn remark(&self, gesture: &Gesture, stretch: f32) -> String {
        if gesture.lane(self.control).is_none() {
            return format!("Drag here to draw {}, or start from a shape", self.control.name());
        }
        let ending = if gesture.plays_out() {
            "A tap plays it all"
        } else {
            "It lasts while the key is held"
        };
        match stretch {
            1.0 => ending.into(),
            _ => format!("{ending}. Duration makes it {stretch:.2} times as long"),
        }
    }

    fn axes(
        &self,
        gesture: &Gesture,
        contacts: &[[f32; 2]],
        trace: Option<&[Point]>,
        rect: Rect,
    ) -> Axes {
        const EMPTY_SECONDS: f32 = 2.0;
        const ROOM_AFTER: f32 = 1.25;
        if let Some((_, axes)) = self.grab {
            return axes;
        }
        let neutral = [self.control.neutral(); 2];
        let (span, extent) =
            match (trace, gesture.length().max(contacts.last().map_or(0.0, |last| last[0]))) {
                (Some(trace), _) => (
                    [
                        0.0,
                        trace.last().map_or(0.0, |last| ROOM_AFTER * last.time).max(EMPTY_SECONDS),
                    ],
                    trace.iter().fold(neutral, |[low, high], point| {
                        [low.min(point.value), high.max(point.value)]
                    }),
                ),
                (None, length) => (
                    self.zoom.unwrap_or([
                        0.0,
                        if length > 0.0 { ROOM_AFTER * length } else { EMPTY_SECONDS },
                    ]),
                    gesture.lane(self.control).map_or(neutral, Curve::extent),
                ),
            };
        Axes::new(rect, span, self.control, extent)
    }

    fn operate(&mut self, ui: &Ui, session: &mut Session, response: &Response, axes: Axes) {
        let (control, gesture) = (self.control, session.sound().gesture.clone());
        let Some(place) = response.interact_pointer_pos().or(response.hover_pos()) else {
            self.grab = None;
            return;
        };
        let under = |place| Grab::at(place, &axes, &gesture, control);
        let point_at =
            |place| if let Some(Grab::Point(index)) = under(place) { Some(index) } else { None };
        ui.ctx().set_cursor_icon(if under(place).is_some() {
            CursorIcon::Grab
        } else {
            CursorIcon::Crosshair
        });
        if response.drag_started_by(PointerButton::Primary) {
            let origin = ui.input(|input| input.pointer.press_origin()).unwrap_or(place);
            let grab = under(origin)
                .unwrap_or_else(|| Grab::line(axes.point(origin), gesture.lane(control)));
            (self.point, self.grab) = (point_at(origin), Some((grab, axes)));
        }
        if let Some((grab, _)) = &mut self.grab {
            let moved =
                |event: &Event| if let Event::PointerMoved(to) = event { Some(*to) } else { None };
            let way: Vec<_> =
                ui.input(|input| input.events.iter().filter_map(moved).chain([place]).collect());
            session.change_gesture(Some(response.id), |gesture| {
                grab.drag(&way, &axes, gesture, control)
            });
            if !response.dragged() {
                self.grab = None;
                session.release();
            }
        } else if response.double_clicked() {
            self.double_click(session, under(place), axes.point(place));
        } else if response.clicked() {
            self.point = point_at(place);
        } else if response.hovered() || response.dragged() {
            let pan = if response.dragged() { response.drag_delta().x } else { 0.0 };
            self.move_view(&axes, axes.time(place.x), wheel(ui), pan);
        }
    }

    /// Removes a point, straightens a line, or else adds the `new` point.
    fn double_click(&mut self, session: &mut Session, under: Option<Grab>, new: Point) {
        let control = self.control;
        let mut points =
            session.sound().gesture.lane(control).map_or(Vec::new(), |lane| lane.points().to_vec());
        match under {
            Some(Grab::Point(index)) => {
                self.point = Some(index);
                return self.delete_point(session);
            }
            Some(Grab::Bend(index)) => points[index].bend = 0.0,
            Some(_) => return,
            None => {
                if points.is_empty() && new.time > 0.0 {
                    points.push(Point::new(0.0, control.neutral()));
                }
                let index = points.partition_point(|point| point.time <= new.time);
                points.insert(index, new);
                self.point = Some(index);
            }
        }
        session.change_gesture(None, |gesture| gesture.set_lane(Curve::tidied(control, points)));
    }

    /// Zooms by `notches` of the wheel about a time, and pans by so many points.
    fn move_view(&mut self, axes: &Axes, about: f32, notches: f32, pan: f32) {
        const OCTAVES_A_NOTCH: f32 = 0.25;
        const SECONDS: [f32; 2] = [0.02, 3600.0];
        if notches == 0.0 && pan == 0.0 {
            return;
        }
        let [from, to] = axes.span;
        let width =
            ((to - from) * (-OCTAVES_A_NOTCH * notches).exp2()).clamp(SECONDS[0], SECONDS[1]);
        let from = about - (about - from) * width / (to - from) - pan * width / axes.rect.width();
        let from = from.clamp(0.0, SECONDS[1]);
        self.zoom = Some([from, from + width]);
    }
}

/// A Bounce's listed contacts or a Drip's drops, in the gesture's own seconds.
fn contacts(gesture: &Gesture, values: &Values) -> Vec<[f32; 2]> {
    if let Some(drops) = gesture.rhythm().filter(|_| values.mode() == Mode::Drip) {
        return drops.contacts().into();
    }
    let rhythm = gesture.rhythm().filter(|_| values.mode() == Mode::Bounce);
    let mut contacts = rhythm.map_or(Vec::new(), |rhythm| rhythm.played(values));
    if let Some(&[last, _]) =
        contacts.last().filter(|last| last[0] > 0.0 && values[Control::Duration] > 0.0)
    {
        let scale = values[Control::Duration] / gesture.stretch(values) / last;
        contacts.iter_mut().for_each(|contact| contact[0] *= scale);
    }
    contacts
}
