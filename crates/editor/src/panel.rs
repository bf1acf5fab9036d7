//! The mode tabs and the knobs.

use super::{knob::knob, session::Session, theme::*};
use egui::{Align2, Id, Rect, Role, Sense, Stroke, Ui, WidgetInfo};
use engine::params::{Control, Course, Mode};
use preset::Kind;

pub const MAIN_HEIGHT: f32 = 168.0;
pub const LESSER_HEIGHT: f32 = 80.0;

/// The seven modes and the six main controls.
pub fn main_controls(ui: &mut Ui, session: &mut Session, rect: Rect) {
    let mut inside = panel(ui, rect);
    let tabs = cut_top(&mut inside, 28.0);
    let whole_kit = session.sound().kind == Kind::Kit;
    if whole_kit {
        let words = "The knobs move the whole kit. Choose a sound to set its own.";
        ui.painter().notice(tabs, words);
    }
    for (index, mode) in Mode::ALL.into_iter().enumerate().filter(|_| !whole_kit) {
        let tab = nth_column(tabs, index, Mode::ALL.len()).shrink2(egui::vec2(2.0, 0.0));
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
    for (index, &control) in Control::ALL[1..7].iter().enumerate() {
        knob(ui, session, control, nth_column(inside, index, 6), 30.0);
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
    const COMMON: [Control; 6] = [Variation, Seed, Tracking, Pan, Room, Gain];

    let (values, gestured) = (*session.values(), !session.sound().gesture.is_empty());
    let acts = |control: &Control| match control {
        // It stretches a gesture in any mode.
        Duration if gestured => true,
        // A course has its own in the Stage view.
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
    const SPACE: [Control; 7] = [Pan, Distance, Width, Room, RoomSize, Liveness, Headphones];
    let course: &[Control] = match session.values().course() {
        _ if session.sound().kind == Kind::Kit => &[Gain],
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
    left: impl Iterator<Item = Control>,
    right: &[Control],
) {
    const PLACES: usize = 14;
    let (inside, first) = (panel(ui, rect).translate(egui::vec2(0.0, -2.0)), PLACES - right.len());
    ui.painter().vline(
        nth_column(inside, first, PLACES).left(),
        rect.y_range().shrink(12.0),
        Stroke::new(1.0, RAISED),
    );
    for (index, control) in left.enumerate().chain((first..).zip(right.iter().copied())) {
        knob(ui, session, control, nth_column(inside, index, PLACES), 14.0);
    }
}
