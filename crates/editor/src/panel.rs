//! The mode tabs and the knobs.

use super::{
    keyboard,
    knob::knob,
    session::{Audition, Session},
    theme::*,
};
use egui::{Align2, Id, Rect, Role, Sense, Stroke, Ui, WidgetInfo};
use engine::{
    events::Event,
    params::{Control, Course, Mode, capitalised},
};
use preset::Kind;

pub const MAIN_HEIGHT: f32 = 168.0;
pub const LESSER_HEIGHT: f32 = 80.0;

/// The seven modes, the chosen one's events, the six main controls and the keys.
pub fn main_controls(ui: &mut Ui, session: &mut Session, rect: Rect) {
    const MODES_SHARE: f32 = 0.58;
    let mut inside = panel(ui, rect);
    let mut events = cut_top(&mut inside, 28.0);
    if session.sound().kind == Kind::Kit {
        ui.painter()
            .notice(events, "The knobs move all the sounds together. Choose one to set its own.");
    } else {
        let width = MODES_SHARE * events.width();
        modes(ui, session, cut_left(&mut events, width));
        row(ui, events, |ui| events_of_the_mode(ui, session));
    }
    for (index, &control) in Control::ALL[1..7].iter().enumerate() {
        knob(
            ui,
            session,
            control,
            nth_column(inside.translate(egui::vec2(0.0, -2.0)), index, 6),
            24.0,
        );
    }
    keyboard::show(
        ui,
        session,
        inside.with_min_y(rect.bottom() - 20.0).with_max_y(rect.bottom() - 5.0),
    );
}

fn modes(ui: &Ui, session: &mut Session, rect: Rect) {
    for (index, mode) in Mode::ALL.into_iter().enumerate() {
        let tab = nth_column(rect, index, Mode::ALL.len()).shrink2(egui::vec2(2.0, 0.0));
        let response = ui.interact(tab, Id::unique(("tab", mode)), Sense::click());
        if response.clicked() {
            session.set(Control::Mode, mode.into());
        }
        let chosen = session.values().mode() == mode;
        let lit = response.hovered() || response.has_focus();
        let (fill, ink) =
            if chosen { (ACCENT, WINDOW) } else { (if lit { LINE } else { RAISED }, TEXT) };
        let mut painter = ui.painter().clone();
        if !session.is_heeded(Control::Mode) {
            painter.multiply_opacity(UNHEEDED);
        }
        painter.rect_filled(tab, 5.0, fill);
        painter.text(tab.center(), Align2::CENTER_CENTER, mode.name(), bold(13.5), ink);
        response.widget_info(|| WidgetInfo::selected(Role::Tab, true, chosen, mode.name()));
    }
}

fn events_of_the_mode(ui: &mut Ui, session: &mut Session) {
    let present = session.values().event();
    ui.spacing_mut().item_spacing.x = 2.0;
    if !session.is_heeded(Control::Mode) {
        ui.multiply_opacity(UNHEEDED);
    }
    for event in Event::of(present.kind().mode) {
        let name = capitalised(event.id());
        let button =
            ui.selectable_label(event == present, &name).accessible_name(format!("{name} event"));
        if button.on_hover_text(event.kind().help).clicked() && event != present {
            session.change(None, true, |sound| sound.values[Control::Event] = event.into());
            session.audition(Audition::Sound);
        }
    }
}

/// The lesser controls that act in this mode, and then those that act in all.
pub fn lesser_controls(ui: &mut Ui, session: &mut Session, rect: Rect) {
    use Control::*;
    const OWN: [Control; 12] = [
        Elasticity,
        Roughness,
        Density,
        Load,
        Striker,
        StrikerSize,
        Count,
        Settle,
        Sides,
        Seams,
        Tilt,
        Duration,
    ];
    const COMMON: [Control; 7] = [LowCut, HighCut, Tone, Variation, Seed, Room, Gain];

    let (values, gestured) = (*session.values(), !session.sound().gesture.is_empty());
    let acts = |control: &Control| match control {
        // It stretches a gesture in any mode.
        Duration if gestured => true,
        // A course has its own on the Place page.
        Tilt if values.mode() == self::Mode::Roll => false,
        Settle if values[Count] > 1.0 => false,
        _ => session.sound().hint(*control).is_some(),
    };
    let own = Vec::from_iter(OWN.into_iter().filter(acts));
    small_knobs(ui, session, rect, own.into_iter(), &COMMON);
}

/// The controls of the space, and then those of the ball's course that act.
pub fn stage_controls(ui: &mut Ui, session: &mut Session, rect: Rect) {
    use Control::*;
    const SPACE: [Control; 8] =
        [Pan, Distance, Width, Room, RoomSize, Liveness, Headphones, Tracking];
    let course: &[Control] = match session.values().course() {
        _ if session.sound().kind == Kind::Kit => &[Duration, Gain],
        _ if session.values().mode() != self::Mode::Roll => &[Gain],
        self::Course::Free => &[Travel, Gain],
        self::Course::Track => &[Tilt, Drag, Patch, Gain],
        self::Course::Sheet => &[Press, PressX, PressY, Tilt, Drag, Patch, Gain],
    };
    small_knobs(ui, session, rect, SPACE.into_iter(), course);
}

fn small_knobs(
    ui: &mut Ui,
    session: &mut Session,
    rect: Rect,
    left: impl ExactSizeIterator<Item = Control>,
    right: &[Control],
) {
    const FEWEST_PLACES: usize = 14;
    let places = FEWEST_PLACES.max(left.len() + right.len());
    let (inside, first) = (panel(ui, rect).translate(egui::vec2(0.0, -2.0)), places - right.len());
    ui.painter().vline(
        nth_column(inside, first, places).left(),
        rect.y_range().shrink(12.0),
        Stroke::new(1.0, RAISED),
    );
    for (index, control) in left.enumerate().chain((first..).zip(right.iter().copied())) {
        knob(ui, session, control, nth_column(inside, index, places), 14.0);
    }
}
