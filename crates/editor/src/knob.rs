//! A drawn knob for one control.

use super::{field, session::Session, theme::*};
use egui::{
    Align2, Event, EventFilter, Id, Key, MouseWheelUnit, Pos2, Rect, RectAlign, Response, Sense,
    Shape, Stroke, StrokeKind, Tooltip, Ui, Vec2, WidgetInfo, pos2, vec2,
};
use engine::params::Control;
use preset::Kind;
use std::{f32::consts::PI, sync::atomic::Ordering::Relaxed};

/// Points of drag for the whole travel, and how much finer Shift makes it.
const DRAG: f32 = 220.0;
const FINE: f32 = 0.1;

/// A knob of `radius`, with its name above and its value below, at the top of `rect`.
pub fn knob(ui: &mut Ui, session: &mut Session, control: Control, rect: Rect, radius: f32) {
    let large = radius > 20.0;
    let (name, id) = (control.name(), Id::unique(("knob", control)));
    let centre = pos2(rect.center().x, rect.top() + 19.0 + radius);
    let dial = Rect::from_center_size(centre, Vec2::splat(2.0 * radius + 6.0));
    let readout = Rect::from_center_size(
        centre + vec2(0.0, radius + 8.0),
        vec2(rect.width().min(140.0) - 2.0, 18.0),
    );

    let response = ui.interact(dial, id, Sense::click_and_drag());
    let typing = id.with("typing");
    let shown = control.format(session.value(control));
    let wants_typing = ui
        .interact(readout, id.with("readout"), Sense::CLICK)
        .on_hover_cursor(egui::CursorIcon::Text)
        .clicked()
        || (response.has_focus() && ui.input(|input| input.key_pressed(Key::Enter)));
    if wants_typing {
        field::open(ui, typing, shown.clone(), true);
    }
    operate(ui, session, control, &response);
    if let Some(text) = field::show(ui, typing, readout, id).filter(|text| *text != shown)
        && let Some(value) = session.checked(control.parse(&text))
    {
        session.set(control, value);
    }

    let takes_midi = !session.link.is_effect() && control.is_hosted();
    let controller = takes_midi.then(|| midi_learn(session, control, &response)).flatten();
    let value = session.value(control);
    let mut painter = ui.painter().clone();
    if !session.is_heeded(control) {
        painter.multiply_opacity(UNHEEDED);
    }
    draw_dial(&painter, control, value, centre, radius, &response);
    if let Some(tag) = controller {
        painter.text(
            centre,
            Align2::CENTER_CENTER,
            tag,
            bold(if large { 11.0 } else { 9.0 }),
            LIVE,
        );
        let moved = session.link.meters().controls[control as usize].load(Relaxed);
        if moved.is_finite() {
            painter.circle_filled(centre + radius * direction(control.travel(moved)), 3.0, LIVE);
        }
    }
    let (name_font, value_font) =
        if large { (bold(13.0), font(13.5)) } else { (font(11.0), font(11.0)) };
    painter.text(
        pos2(centre.x, rect.top() + 7.0),
        Align2::CENTER_CENTER,
        &name,
        name_font,
        if large { TEXT } else { DIM },
    );
    if !field::is_open(ui, typing) {
        let mut text = control.format(value);
        if painter.layout_no_wrap(text.clone(), value_font.clone(), TEXT).size().x > readout.width()
        {
            // Between two materials, a small knob has room only for the nearer.
            text = format!("~{}", control.format(value.round()));
        }
        painter.text(readout.center(), Align2::CENTER_CENTER, text, value_font, TEXT);
    }
    let hint = match session.sound().kind {
        _ if !session.is_heeded(control) => "not played by the input",
        Kind::Kit if !control.is_of_input() => "of every sound in the kit",
        _ if control == Control::Duration && !session.sound().gesture.is_empty() => {
            "The time that the gesture takes"
        }
        _ => session.sound().hint(control).unwrap_or(control.help()),
    };
    if large {
        painter.remark(readout.center_bottom() + vec2(0.0, 8.0), Align2::CENTER_CENTER, hint);
    }
    response.widget_info(|| WidgetInfo::slider(true, value.into(), &name));
    if !response.dragged() {
        // It stands clear of the name above, and never covers the value below.
        let mut tooltip = Tooltip::for_enabled(&response);
        tooltip.popup = tooltip
            .popup
            .align(RectAlign::TOP)
            .align_alternatives(&[RectAlign::TOP_START, RectAlign::TOP_END])
            .gap(20.0);
        tooltip.show(|ui| {
            ui.set_max_width(260.0);
            ui.label(if large || session.sound().kind == Kind::Kit {
                control.help()
            } else {
                hint
            });
            let learn = if takes_midi { " Right-click for MIDI learn." } else { "" };
            let tips =
                format!("Shift is fine. Double-click resets. Click the value to type.{learn}");
            ui.label(egui::RichText::new(tips).small().weak());
        });
    }
}

/// Offers to learn a controller, and gives what the knob is to say of it.
fn midi_learn(session: &mut Session, control: Control, response: &Response) -> Option<String> {
    let learned = session
        .whole()
        .learned
        .iter()
        .find(|learned| learned.0 == control)
        .map(|learned| learned.1);
    let waiting = session.learning.is_some_and(|learning| learning.0 == control);
    response.context_menu(|ui| {
        if ui.button(if waiting { "Stop learning" } else { "MIDI learn" }).clicked() {
            session.learning =
                (!waiting).then(|| (control, session.link.meters().controller.load(Relaxed)));
            session.tell(if waiting { "" } else { "Move a controller." });
        }
        if let Some(number) = learned
            && ui.button(format!("Forget CC {number}")).clicked()
        {
            session.learn(control, None);
        }
    });
    if waiting { Some("?".into()) } else { learned.map(|number| number.to_string()) }
}

fn direction(travel: f32) -> Vec2 {
    Vec2::angled(PI * (0.75 + 1.5 * travel))
}

fn operate(ui: &Ui, session: &mut Session, control: Control, response: &Response) {
    let value = session.value(control);
    let fineness = if ui.input(|input| input.modifiers.shift) { FINE } else { 1.0 };
    if response.drag_started() || response.clicked() {
        response.request_focus();
    }
    if response.dragged() {
        // The travel is kept apart from the value, so that small moves add up between steps.
        let kept = ui.data(|data| data.get_temp(response.id)).filter(|_| !response.drag_started());
        let moved = (response.drag_delta().x - response.drag_delta().y) / DRAG * fineness;
        let travel = (kept.unwrap_or(control.travel(value)) + moved).clamp(0.0, 1.0);
        ui.data_mut(|data| data.insert_temp(response.id, travel));
        session.turn(control, control.at_travel(travel));
    } else if response.drag_stopped() {
        session.release();
    } else if response.double_clicked() {
        session.set(control, control.spec().default);
    }

    let mut notches = if response.hovered() { wheel(ui) } else { 0.0 };
    if response.has_focus() {
        let arrows =
            EventFilter { horizontal_arrows: true, vertical_arrows: true, ..<_>::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
        for (key, size) in [
            (Key::ArrowUp, 1.0),
            (Key::ArrowRight, 1.0),
            (Key::ArrowDown, -1.0),
            (Key::ArrowLeft, -1.0),
        ] {
            notches += size * ui.input(|input| input.num_presses(key)) as f32;
        }
    }
    if notches != 0.0 {
        let stops = matches!(control, Control::Material | Control::Striker) && fineness == 1.0;
        let moved = if control.is_stepped() || stops {
            value.round() + notches.abs().ceil().copysign(notches)
        } else {
            control.at_travel((control.travel(value) + 0.02 * notches * fineness).clamp(0.0, 1.0))
        };
        session.nudge(control, moved);
    }
}

/// Notches of the wheel in this frame. Shift turns it sideways on some systems.
pub fn wheel(ui: &Ui) -> f32 {
    let notches = |event: &Event| match *event {
        Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => (delta.x + delta.y) / 40.0,
        Event::MouseWheel { delta, .. } => delta.x + delta.y,
        _ => 0.0,
    };
    ui.input(|input| input.events.iter().map(notches).sum())
}

fn draw_dial(
    painter: &egui::Painter,
    control: Control,
    value: f32,
    centre: Pos2,
    radius: f32,
    response: &Response,
) {
    let at = |travel: f32, radius: f32| centre + radius * direction(travel);
    let width = 1.5 + radius / 12.0;
    let arc = |from: f32, to: f32, colour| {
        let count = 2 + (40.0 * (to - from).abs()) as usize;
        let point = |index| {
            at(from + (to - from) * index as f32 / (count - 1) as f32, radius - 0.5 * width)
        };
        painter.add(Shape::line((0..count).map(point).collect(), Stroke::new(width, colour)));
    };
    let (origin, travel) =
        (control.travel(0f32.max(*control.range().start())), control.travel(value));
    arc(0.0, 1.0, LINE);
    if travel != origin {
        arc(origin, travel, ACCENT);
    }
    if control == Control::Material {
        for stop in 0..=8 {
            painter.circle_filled(at(stop as f32 / 8.0, radius + 4.0), 1.1, DIM);
        }
    }
    let cap = radius - width - 0.12 * radius;
    painter.circle_filled(
        centre,
        cap,
        if response.hovered() || response.dragged() { LINE } else { RAISED },
    );
    painter.line_segment(
        [at(travel, 0.4 * cap), at(travel, cap - 1.0)],
        Stroke::new(0.6 * width, TEXT),
    );
    if response.has_focus() {
        painter.rect_stroke(
            Rect::from_center_size(centre, Vec2::splat(2.0 * cap)),
            cap,
            Stroke::new(1.0, DIM),
            StrokeKind::Inside,
        );
    }
}
