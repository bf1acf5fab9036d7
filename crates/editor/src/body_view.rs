//! The body, drawn in its shape, to be struck and scraped.

use super::{
    knob::knob,
    library::Library,
    link::Touch,
    motion::Motion,
    outline::{CELLS, Outline},
    session::Session,
    shape_menus, surface,
    theme::*,
    turntable::{Projection, Turntable, swing_colour},
    worker::Worker,
};
use egui::{
    Align2, Color32, Id, Mesh, PointerButton, Pos2, Rect, Response, Sense, Stroke, Ui, Vec2, vec2,
};
use engine::{
    body::{Fields, Geometry, Shape},
    params::{Control, Mode, Values},
};
use instrument::Expression;
use std::cell::RefCell;

/// What a drag on the body is for.
#[derive(Clone, Copy)]
pub enum Dragging {
    /// To hear the body, at the pointer's real speed.
    ToTry,
    /// To play this sound, at speeds that suit it.
    ToPerform,
}

impl Dragging {
    fn mode(self, values: &Values) -> Mode {
        match (self, values.mode()) {
            (_, Mode::Roll) => Mode::Roll,
            (Self::ToPerform, mode) if !values.is_launched() => mode,
            _ => Mode::Scrape,
        }
    }

    /// How wide the drawing is taken to be.
    fn metres_across(self, values: &Values) -> f32 {
        /// With these widths a hand can be both slow and fast enough.
        const METRES: [f32; 2] = [0.2, 1.0];
        /// Crossing it in this many seconds is the knob's Speed.
        const STROKE_SECONDS: f32 = 0.5;
        match (self, values[Control::Speed]) {
            (Self::ToPerform, speed) if speed > 0.0 => STROKE_SECONDS * speed,
            _ => values[Control::Size].clamp(METRES[0], METRES[1]),
        }
    }
}

#[derive(Default)]
pub struct BodyView {
    /// A partial's displacement at each corner of the grid, and what it was asked for.
    worker: Worker<Vec<f32>>,
    field: Option<Vec<f32>>,
    asked: Option<(Geometry, usize)>,
    /// Where and when it was last struck.
    struck: Option<(Pos2, f64)>,
    /// The pointer's speed over the body in m/s, while it drags.
    speed: f32,
    /// While the body is a 3D model, and whether the present drag turns that.
    turntable: Option<Turntable>,
    turning: bool,
    motion: Motion,
}

impl BodyView {
    /// `partial` is the one whose mode shape is to be shown.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        library: &mut Library,
        partial: Option<usize>,
        rect: Rect,
    ) {
        let mut inside = panel(ui, rect);
        let top = cut_top(&mut inside, 24.0);
        row(ui, top, |ui| caption(ui, "Body"));
        row_from_right(ui, top, |ui| shape_menus::show(ui, session));
        surface::show(ui, session, library, &mut inside);
        let side = cut_right(&mut inside, 54.0);
        for (index, control) in [Control::Position, Control::Damping].into_iter().enumerate() {
            let top = side.center().y - 68.0 + 72.0 * index as f32;
            knob(ui, session, control, side.with_min_y(top), 14.0);
        }
        self.canvas(ui, session, partial, Dragging::ToTry, inside);
    }

    /// The drawing alone. Gives what a drag on it is playing.
    pub fn canvas(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        partial: Option<usize>,
        dragging: Dragging,
        mut rect: Rect,
    ) -> Option<Expression> {
        let below = cut_bottom(&mut rect, 10.0);
        let response = ui.interact(rect, Id::unique("body"), Sense::CLICK | Sense::DRAG);
        let response = named(response, "The body").on_hover_cursor(egui::CursorIcon::Crosshair);
        let (mut room, last) = (rect.shrink(10.0), self.turntable.take());
        if let Some(own) = session.sound().surface() {
            let slab = rect.with_min_y(rect.bottom() - 0.24 * rect.height());
            surface::draw(ui.painter(), own, slab);
            room.max.y = slab.center().y;
        }
        let room = room.translate(self.motion.shift(ui, session));
        let played =
            match session.installed().sounding_mesh().map(|mesh| Turntable::after(last, mesh)) {
                Some(mut turntable) => {
                    let projection = turntable.project(room);
                    draw_model(ui, session, &projection, partial);
                    let played = self.play_model(ui, session, &projection, dragging, &response);
                    if self.turning {
                        turntable.turn(response.drag_delta());
                    }
                    self.turntable = Some(turntable);
                    played
                }
                None => {
                    let outline = self.draw_shape(ui, session, partial, room);
                    let position =
                        response.interact_pointer_pos().map(|place| outline.position_at(place));
                    position.and_then(|position| {
                        self.play(ui, session, [position, outline.width()], dragging, &response)
                    })
                }
            };
        let painter = ui.painter();
        if let Some((place, age)) = self
            .struck
            .map(|(place, time)| (place, (session.now - time) as f32 / 0.4))
            .filter(|(_, age)| *age < 1.0)
        {
            painter.with_clip_rect(rect).circle_stroke(
                place,
                4.0 + 30.0 * age,
                Stroke::new(2.0, LIVE.gamma_multiply(1.0 - age)),
            );
            ui.ctx().request_repaint();
        }
        let text = match (dragging, dragging.mode(session.values())) {
            _ if session.is_building() => "Solving the shape…",
            (Dragging::ToPerform, _) => "Drag to play it by hand",
            _ if self.turntable.is_some() && rect.width() < 220.0 => "Drag beside it to turn it",
            _ if self.turntable.is_some() => "Click to strike, drag beside it to turn it",
            _ if rect.width() < 170.0 => "Click or drag to play it",
            (_, Mode::Roll) => "Click to strike, drag to roll",
            _ => "Click to strike, drag to scrape",
        };
        painter.remark(below.center(), Align2::CENTER_CENTER, text);
        played
    }

    fn draw_shape(
        &mut self,
        ui: &Ui,
        session: &Session,
        partial: Option<usize>,
        room: Rect,
    ) -> Outline {
        let geometry = session
            .installed()
            .geometry()
            .unwrap_or(Geometry { aspect: 3.0, ..Shape::Bar.usual() });
        let outline = Outline::new(geometry, room);
        let outline = if session.sound().surface().is_some() {
            outline.resting_on(room.bottom())
        } else {
            outline
        };
        let shaped = partial.filter(|_| session.installed().shape.is_some());
        self.ask(ui, shaped.map(|index| (geometry, index)));
        self.draw_face(ui, session, &outline);
        let path = |offset: &dyn Fn(f32) -> f32| -> Vec<_> {
            positions().map(|at| outline.of_position(at) - vec2(0.0, offset(at))).collect()
        };
        draw_path(ui, &path(&|_| 0.0));
        // A table knows its mode shapes only along the path, and a thin shape has no room for colour.
        if let Some(index) = partial.filter(|&index| {
            index < session.body.rows && (shaped.is_none() || geometry.shape == Shape::String)
        }) {
            let height =
                |at: f32| 0.09 * room.height() * session.body.stations.at(at).weight(index);
            ui.painter().line(path(&height), Stroke::new(2.0, LIVE));
        }
        draw_position(ui, outline.of_position(session.values()[Control::Position]), ACCENT);
        outline
    }

    /// A press on the model lays the path of Position through that spot. One beside it turns it.
    fn play_model(
        &mut self,
        ui: &Ui,
        session: &mut Session,
        projection: &Projection,
        dragging: Dragging,
        response: &Response,
    ) -> Option<Expression> {
        let place = response.interact_pointer_pos()?;
        let pressed = |button| ui.input(|input| input.pointer.button_pressed(button));
        if [PointerButton::Primary, PointerButton::Secondary].into_iter().any(pressed) {
            let spot = projection.spot_at(place).filter(|_| pressed(PointerButton::Primary));
            let is_tried = matches!(dragging, Dragging::ToTry);
            self.turning = spot.is_none() && (is_tried || pressed(PointerButton::Secondary));
            if let Some(spot) = spot.filter(|_| is_tried) {
                session.change(None, true, |sound| {
                    sound.values.set(Control::Position, projection.position_at(place));
                    sound.design_mut().mesh.iter_mut().for_each(|mesh| mesh.through = spot);
                });
            }
        }
        let touched = (!self.turning).then(|| [projection.position_at(place), projection.scale])?;
        self.play(ui, session, touched, dragging, response)
    }

    fn ask(&mut self, ui: &Ui, wanted: Option<(Geometry, usize)>) {
        thread_local! {
            /// The worker's last solution, since the next partial is likely to be the same shape's.
            static SOLVED: RefCell<Option<Fields>> = const { RefCell::new(None) };
        }
        if std::mem::replace(&mut self.asked, wanted) != wanted {
            self.worker.cancel();
            self.field = None;
            if let Some((geometry, partial)) = wanted {
                self.worker.submit(move |_| {
                    SOLVED.with_borrow_mut(|solved| {
                        solved.take_if(|fields| fields.geometry != geometry);
                        let fields = solved.get_or_insert_with(|| Fields::new(geometry));
                        corners()
                            .map(|(u, v)| fields.at(partial, Outline::point(geometry.shape, u, v)))
                            .collect()
                    })
                });
            }
        }
        self.field = self.worker.take(ui.ctx()).or(self.field.take());
    }

    fn draw_face(&self, ui: &Ui, session: &Session, outline: &Outline) {
        let tint = material_tint(session.values()[Control::Material]);
        let face = |shift: Vec2, colour: &dyn Fn(usize, f32, f32) -> Color32| {
            let mut mesh = Mesh::default();
            for (index, (u, v)) in corners().enumerate() {
                mesh.colored_vertex(
                    outline.place(Outline::point(outline.geometry.shape, u, v)) + shift,
                    colour(index, u, v),
                );
                if u < 1.0 && v < 1.0 && outline.holds(u + 1e-3, v + 1e-3) {
                    let (here, above) = (index as u32, (index + CELLS + 1) as u32);
                    mesh.indices.extend([here, here + 1, above, here + 1, above, above + 1]);
                }
            }
            mesh
        };
        let (painter, shadow) = (ui.painter(), WINDOW.lerp_to_gamma(tint, 0.3));
        if let Some(mouth) = outline.mouth() {
            painter.add(egui::Shape::convex_polygon(mouth, shadow, Stroke::new(1.5, tint)));
        }
        if let Some([top, end]) = outline.other_walls() {
            let lid = if outline.geometry.shape == Shape::Box { tint } else { WINDOW };
            for (wall, fill) in [(top, lid), (end, shadow)] {
                painter.add(egui::Shape::convex_polygon(wall, fill, Stroke::new(1.5, shadow)));
            }
        }
        let layers = (outline.depth().y / 2.5).ceil();
        for layer in 0..layers as usize {
            let shift = outline.depth() * (1.0 - layer as f32 / layers);
            painter.add(face(shift, &|_, _, _| shadow));
            painter.line(
                outline.edge().into_iter().map(|point| point + shift).collect(),
                Stroke::new(1.5, shadow),
            );
        }
        painter.add(face(Vec2::ZERO, &|index, u, v| match &self.field {
            Some(field) => swing_colour(field[index]),
            None => shadow.lerp_to_gamma(tint, outline.light(u, v).clamp(0.0, 1.0)),
        }));
        painter.line(outline.edge(), Stroke::new(1.5, shadow));
        painter.line(outline.clamps(), Stroke::new(4.0, LINE));
    }

    /// The pointer is at this `position` on a drawing of this `width`.
    fn play(
        &mut self,
        ui: &Ui,
        session: &mut Session,
        [position, width]: [f32; 2],
        dragging: Dragging,
        response: &Response,
    ) -> Option<Expression> {
        let place = response.interact_pointer_pos()?;
        let mode = session.values().mode();
        let touch = |mode: Mode, speed: Option<f32>| Expression {
            mode: Some(mode),
            position: Some(position),
            speed,
        };
        if response.clicked() {
            session.set(Control::Position, position);
            let sustained = matches!(mode, Mode::Roll | Mode::Scrape | Mode::Machine);
            let strike = if sustained { touch(Mode::Impact, Some(1.0)) } else { touch(mode, None) };
            session.perform(Touch::Start(strike));
            session.end_note_after(0.05);
            self.struck = Some((place, session.now));
        } else if response.drag_stopped() {
            self.speed = 0.0;
            session.perform(Touch::Stop);
        } else if response.dragged() {
            let seconds = ui.input(|input| input.stable_dt).max(1e-3);
            let metres = response.drag_delta().length() / width
                * dragging.metres_across(&session.heard_values());
            // A mouse reports in fits, and a hand does not move in them.
            self.speed += ((metres / seconds).min(10.0) - self.speed) * (seconds / 0.04).min(1.0);
            let expression = touch(dragging.mode(session.values()), Some(self.speed));
            session.perform(if response.drag_started() {
                Touch::Start(expression)
            } else {
                Touch::Move(expression)
            });
            ui.painter().circle_filled(place, 4.0, LIVE);
            ui.ctx().request_repaint();
            return Some(expression);
        }
        None
    }
}

fn corners() -> impl Iterator<Item = (f32, f32)> {
    (0..=CELLS)
        .flat_map(|v| (0..=CELLS).map(move |u| (u as f32 / CELLS as f32, v as f32 / CELLS as f32)))
}

fn positions() -> impl Iterator<Item = f32> {
    (0..=120).map(|step| step as f32 / 120.0)
}

fn draw_path(ui: &Ui, places: &[Pos2]) {
    ui.painter().extend(egui::Shape::dashed_line(
        places,
        Stroke::new(1.0, WINDOW.gamma_multiply(0.7)),
        3.0,
        4.0,
    ));
}

fn draw_position(ui: &Ui, place: Pos2, colour: Color32) {
    ui.painter().circle(place, 5.0, colour, Stroke::new(1.5, WINDOW));
}

fn draw_model(ui: &Ui, session: &Session, projection: &Projection, row: Option<usize>) {
    /// Two stations that are further apart than this share of its length are on different parts.
    const LEAP: f32 = 0.06;
    let partial = row.and_then(|row| *session.body.modes.get(row)?);
    ui.painter()
        .add(projection.shaded(material_tint(session.values()[Control::Material]), partial));
    let path: Vec<_> = positions().map(|position| projection.of_position(position)).collect();
    for stretch in path.chunk_by(|a, b| a.1 && b.1 && a.0.distance(b.0) < LEAP * projection.scale) {
        draw_path(ui, &Vec::from_iter(stretch.iter().map(|station| station.0)));
    }
    let (place, is_in_front) = projection.of_position(session.values()[Control::Position]);
    draw_position(ui, place, ACCENT.gamma_multiply(if is_in_front { 1.0 } else { 0.3 }));
}
