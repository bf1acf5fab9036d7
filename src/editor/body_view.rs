//! The body, drawn in its shape, to be struck and scraped.

use super::{
    knob::knob,
    link::Touch,
    outline::{CELLS, Outline},
    session::Session,
    theme::*,
    worker::Worker,
};
use crate::{
    body::{Fields, Geometry, Shape},
    controls::{Control, Mode, Values, capitalised},
    engine::Expression,
    preset::Design,
};
use egui::{
    Align2, Color32, DragValue, Id, Mesh, Pos2, Rect, Response, Sense, Stroke, Ui, Vec2, vec2,
};
use std::cell::RefCell;

/// Rubber to bronze.
const TINTS: [[u8; 3]; 9] = [
    [84, 84, 92],
    [112, 150, 196],
    [176, 126, 78],
    [138, 136, 130],
    [214, 206, 192],
    [132, 196, 196],
    [184, 190, 198],
    [134, 146, 162],
    [196, 146, 72],
];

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

pub struct BodyView {
    /// A partial's displacement at each corner of the grid, and what it was asked for.
    worker: Worker<Vec<f32>>,
    field: Option<Vec<f32>>,
    asked: Option<(Geometry, usize)>,
    /// Where and when it was last struck.
    struck: Option<(Pos2, f64)>,
    /// The pointer's speed over the body in m/s, while it drags.
    speed: f32,
}

impl BodyView {
    pub fn new(context: &egui::Context) -> Self {
        Self { worker: Worker::new(context), field: None, asked: None, struck: None, speed: 0.0 }
    }

    /// `partial` is the one whose mode shape is to be shown.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, partial: Option<usize>, rect: Rect) {
        let mut inside = panel(ui, rect);
        let top = cut_top(&mut inside, 24.0);
        row(ui, top, |ui| caption(ui, "Body"));
        row_from_right(ui, top, |ui| shape_menus(ui, session));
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
        let geometry = session
            .installed()
            .geometry()
            .unwrap_or(Geometry { aspect: 3.0, ..Shape::Bar.usual() });
        let outline = Outline::new(geometry, rect.shrink(10.0));
        let shaped = partial.filter(|_| session.installed().shape.is_some());
        self.ask(shaped.map(|index| (geometry, index)));
        self.draw_face(ui, session, &outline);

        let path = |offset: &dyn Fn(f32) -> f32| {
            (0..=120)
                .map(|step| step as f32 / 120.0)
                .map(|at| outline.of_position(at) - vec2(0.0, offset(at)))
                .collect::<Vec<_>>()
        };
        let painter = ui.painter();
        painter.extend(egui::Shape::dashed_line(
            &path(&|_| 0.0),
            Stroke::new(1.0, WINDOW.gamma_multiply(0.7)),
            3.0,
            4.0,
        ));
        // A table knows its mode shapes only along the path, and a thin shape has no room for colour.
        if let Some(index) = partial.filter(|&index| {
            index < session.body.rows && (shaped.is_none() || geometry.shape == Shape::String)
        }) {
            let height =
                |at: f32| 0.08 * rect.height() * session.body.stations.at(at).weight(index);
            painter.line(path(&height), Stroke::new(2.0, LIVE));
        }
        painter.circle(
            outline.of_position(session.values()[Control::Position]),
            5.0,
            ACCENT,
            Stroke::new(1.5, WINDOW),
        );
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
            (_, Mode::Roll) => "Click to strike, drag to roll",
            _ => "Click to strike, drag to scrape",
        };
        painter.text(below.center(), Align2::CENTER_CENTER, text, font(11.0), DIM);

        let response =
            named(ui.interact(rect, Id::unique("body"), Sense::CLICK | Sense::DRAG), "The body");
        self.play(
            ui,
            session,
            &outline,
            dragging,
            &response.on_hover_cursor(egui::CursorIcon::Crosshair),
        )
    }

    fn ask(&mut self, wanted: Option<(Geometry, usize)>) {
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
        self.field = self.worker.take().or(self.field.take());
    }

    fn draw_face(&self, ui: &Ui, session: &Session, outline: &Outline) {
        let material = session.values()[Control::Material];
        let stop =
            |index: usize| TINTS.get(index).map_or(WINDOW, |&[r, g, b]| Color32::from_rgb(r, g, b));
        let tint =
            stop(material as usize).lerp_to_gamma(stop(material as usize + 1), material.fract());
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
            Some(field) => RAISED.lerp_to_gamma(
                if field[index] > 0.0 { ACCENT } else { LIVE },
                (0.55 * field[index].abs()).min(1.0),
            ),
            None => shadow.lerp_to_gamma(tint, outline.light(u, v).clamp(0.0, 1.0)),
        }));
        painter.line(outline.edge(), Stroke::new(1.5, shadow));
        painter.line(outline.clamps(), Stroke::new(4.0, LINE));
    }

    fn play(
        &mut self,
        ui: &Ui,
        session: &mut Session,
        outline: &Outline,
        dragging: Dragging,
        response: &Response,
    ) -> Option<Expression> {
        let place = response.interact_pointer_pos()?;
        let (mode, position) = (session.values().mode(), outline.position_at(place));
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
            let metres = response.drag_delta().length() / outline.width()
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

fn shape_menus(ui: &mut Ui, session: &mut Session) {
    let design = session.sound().design().clone();
    egui::containers::menu::MenuButton::new("Proportions")
        .config(
            egui::containers::menu::MenuConfig::new()
                .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside),
        )
        .ui(ui, |ui| proportions(ui, session, &design));
    ui.menu_button(format!("{} ⌄", capitalised(design.shape_name())), |ui| {
        let shapes = Shape::NAMED.map(|(shape, name)| (Some(shape), name));
        for (shape, name) in
            shapes.into_iter().chain(design.table.is_some().then_some((None, "table")))
        {
            if ui.selectable_label(design.shape == shape, capitalised(name)).clicked()
                && design.shape != shape
            {
                session.change(None, false, |sound| {
                    let design = sound.design_mut();
                    (design.shape, design.settings) = (shape, [None; 4]);
                });
            }
        }
    });
}

fn proportions(ui: &mut Ui, session: &mut Session, design: &Design) {
    let geometry = design.geometry().filter(|_| design.shape.is_some());
    let having = |index: usize| geometry.filter(|geometry| geometry.shape.proportions()[index]);
    let settings = [
        ("Length over width", having(0).map(|geometry| geometry.aspect)),
        ("Thickness over length", having(1).map(|geometry| geometry.thickness)),
        ("From sphere to cube", having(2).map(|geometry| geometry.squareness)),
        ("Dense response", Some(design.dense())),
    ];
    egui::Grid::new("proportions").show(ui, |ui| {
        for (index, (name, value)) in settings.into_iter().enumerate() {
            let Some(mut value) = value else { continue };
            let (_, min, max) = Design::SETTINGS[index];
            let speed = if min > 0.0 { 0.005 * value } else { 0.005 };
            let label = ui.label(name);
            let drag = DragValue::new(&mut value)
                .range(min..=max)
                .speed(speed)
                .max_decimals(4)
                .update_while_editing(false);
            let response = ui.add(drag).labelled_by(label.id);
            if response.changed() {
                session.change(Some(response.id), false, |sound| {
                    sound.design_mut().settings[index] = Some(value)
                });
            }
            if !response.dragged() && (response.changed() || response.drag_stopped()) {
                session.release();
            }
            ui.end_row();
        }
    });
}
