//! A row for each sound, with its switches, its level and its clip.

use super::{
    clips::{Clip, Clips},
    clock::Clock,
    name_of,
};
use crate::{
    library::{Carried, Library, Purpose},
    session::{Audition, Session},
    theme::*,
};
use egui::{
    Align2, Button, CursorIcon, DragAndDrop, DragValue, Id, LayerId, Order, Rangef, Rect, RichText,
    ScrollArea, Sense, Stroke, StrokeKind, Ui, pos2, vec2,
};
use engine::params::Control;

const ROW: f32 = 26.0;
const HEAD: f32 = 236.0;

/// Between seconds and points.
#[derive(Clone, Copy)]
struct Scale {
    across: Rangef,
    seconds: f32,
}

impl Scale {
    fn x(self, seconds: f32) -> f32 {
        self.across.min + self.across.span() * seconds / self.seconds
    }

    fn seconds_in(self, points: f32) -> f32 {
        self.seconds * points / self.across.span()
    }
}

pub fn show(
    ui: &mut Ui,
    session: &mut Session,
    library: &mut Library,
    clips: &Clips,
    clock: Clock,
    mut rect: Rect,
) {
    /// Room is left after the last clip, to drop another in.
    const SPARE: f32 = 1.2;
    const LEAST_SECONDS: f32 = 2.0;
    let longest = clips.all.iter().map(|clip| clip.end).fold(0.0, f32::max);
    let across = Rangef::new(rect.left() + HEAD + GAP, rect.right() - 10.0);
    let scale = Scale { across, seconds: (SPARE * longest).ceil().max(LEAST_SECONDS) };
    let whole = rect;
    rect.min.y += 14.0;
    ruler(ui, scale, clock, rect);
    named(
        ui.interact(rect.with_min_x(across.min), Id::unique("lanes"), Sense::hover()),
        "The timeline",
    );
    let mut ends = Vec::new();
    column(ui, rect, |ui| {
        ui.spacing_mut().item_spacing = vec2(3.0, 2.0);
        (ui.spacing_mut().interact_size, ui.spacing_mut().button_padding) =
            (vec2(22.0, 22.0), vec2(4.0, 1.0));
        ScrollArea::vertical().id_salt("layers").auto_shrink(false).show(ui, |ui| {
            let count = session.whole().kit.len();
            for part in (0..count.max(1)).map(|part| (count > 0).then_some(part)) {
                let (_, line) = ui.allocate_space(vec2(ui.available_width(), ROW));
                row_from_right(ui, line.with_max_x(line.left() + HEAD), |ui| {
                    head(ui, session, part)
                });
                let lane = Rect::from_x_y_ranges(across, line.y_range());
                match (part.map(|part| session.whole().kit[part].keying), clips.of(part)) {
                    (Some(keying), _) if !keying.has(session.key()) => {
                        let words = format!("On key {}", keying.root());
                        ui.painter().remark(
                            lane.left_center() + vec2(GAP, 0.0),
                            Align2::LEFT_CENTER,
                            words,
                        );
                    }
                    (_, Some(own)) => {
                        ends.push((part.unwrap_or(0), clip(ui, session, own, scale, clock, lane)))
                    }
                    (_, None) => {}
                }
            }
        });
    });
    dropping(ui, session, library, &ends, (scale, clock), whole);
}

fn ruler(ui: &Ui, scale: Scale, clock: Clock, rect: Rect) {
    const LEAST_POINTS: f32 = 44.0;
    let (painter, step) = (ui.painter(), clock.step(scale.seconds_in(LEAST_POINTS)));
    painter.rect_filled(Rect::from_x_y_ranges(scale.across, rect.y_range()), 4.0, WINDOW);
    for seconds in (0..)
        .map(|mark| step * mark as f32)
        .take_while(|&own| scale.x(own) < scale.across.max - 28.0)
    {
        painter.vline(scale.x(seconds), rect.y_range(), Stroke::new(1.0, RAISED));
        painter.tick(
            pos2(scale.x(seconds), rect.top() - 2.0),
            Align2::LEFT_BOTTOM,
            clock.text(seconds),
        );
    }
}

/// From the right.
fn head(ui: &mut Ui, session: &mut Session, part: Option<usize>) {
    let (number, sound) = (part.unwrap_or(0) + 1, session.whole().part(part));
    let (name, mut gain) = (name_of(sound), sound.values[Control::Gain]);
    let level = DragValue::new(&mut gain).range(Control::Gain.range()).speed(0.1).fixed_decimals(1);
    let level = ui
        .add_sized([42.0, 22.0], level.update_while_editing(false).clamp_existing_to_range(false));
    let level = level
        .accessible_name(format!("Level of sound {number}"))
        .on_hover_text("Its Gain, in decibels");
    if level.changed() {
        session.choose(part);
        session.turn(Control::Gain, gain);
    }
    if level.drag_stopped() || (level.changed() && !level.dragged()) {
        session.release();
    }
    part.into_iter().for_each(|part| switches(ui, session, part));
    let button = Button::selectable(session.part() == part, (&name, egui::Atom::grow())).truncate();
    if ui
        .add_sized([ui.available_width(), 22.0], button)
        .accessible_name(format!("Layer {number}: {name}"))
        .clicked()
    {
        session.choose(part);
        session.audition(Audition::Sound);
    }
}

/// Solo mutes the other layers of its key, or brings them back.
fn switches(ui: &mut Ui, session: &mut Session, part: usize) {
    let kit = &session.whole().kit;
    let (key, is_muted) = (kit[part].keying.root(), kit[part].keying.muted);
    let others =
        Vec::from_iter((0..kit.len()).filter(|&own| own != part && kit[own].keying.has(key)));
    let is_solo =
        !is_muted && !others.is_empty() && others.iter().all(|&own| kit[own].keying.muted);
    let mut switch = |letter: &str, name: &str, is_on: bool, acts: bool| {
        let button = Button::new(RichText::new(letter).size(11.0))
            .selected(is_on)
            .min_size(vec2(22.0, 22.0));
        ui.add_enabled(acts, button)
            .accessible_name(format!("{name} sound {}", part + 1))
            .on_hover_text(name)
            .clicked()
    };
    if switch("S", "Solo", is_solo, !others.is_empty()) {
        session.change_whole(None, true, |whole| {
            others.iter().for_each(|&own| whole.kit[own].keying.muted = !is_solo);
            whole.kit[part].keying.muted = false;
        });
    }
    if switch("M", "Mute", is_muted, true) {
        session.change_whole(None, true, |whole| whole.kit[part].keying.muted = !is_muted);
    }
}

/// A drag on it sets its delay. Gives its place.
fn clip(
    ui: &Ui,
    session: &mut Session,
    clip: &Clip,
    scale: Scale,
    clock: Clock,
    lane: Rect,
) -> Rect {
    const NARROWEST: f32 = 8.0;
    let keying = clip.part.and_then(|part| session.whole().kit.get(part)).map(|part| part.keying);
    let moved = keying.map_or(0.0, |own| own.delay - clip.delay);
    let (left, right) = (scale.x(clip.start + moved), scale.x(clip.end + moved));
    let place = Rect::from_x_y_ranges(left..=right.max(left + NARROWEST), lane.y_range());
    let (painter, is_chosen) = (ui.painter_at(lane.expand(1.0)), clip.part == session.part());
    painter.rect(
        place,
        3.0,
        RAISED,
        Stroke::new(1.0, if is_chosen { ACCENT } else { LINE }),
        StrokeKind::Inside,
    );
    let opacity = if keying.is_some_and(|own| own.muted) { 0.2 } else { 0.9 };
    clip.wave.draw(&painter, place.shrink2(vec2(1.0, 3.0)), opacity);
    let Some((part, keying)) = clip.part.zip(keying) else { return place };
    if keying.after.is_some() {
        let from = pos2(
            (left - (scale.x(keying.delay) - scale.x(0.0))).max(lane.left()) - 3.0,
            lane.top(),
        );
        painter.line(
            vec![from, pos2(from.x, lane.center().y), place.left_center()],
            Stroke::new(1.5, DIM),
        );
    }
    let response =
        ui.interact(place.intersect(lane), Id::unique(("clip", part)), Sense::CLICK | Sense::DRAG);
    let response = named(response, &format!("Clip {}", part + 1))
        .on_hover_cursor(CursorIcon::ResizeHorizontal);
    if response.clicked() || response.drag_started() {
        session.choose(Some(part));
    }
    if response.dragged() {
        // It is kept apart from the delay, so that small moves add up between frames.
        let kept = ui.data(|data| data.get_temp(response.id)).filter(|_| !response.drag_started());
        let seconds = kept.unwrap_or(keying.delay) + scale.seconds_in(response.drag_delta().x);
        ui.data_mut(|data| data.insert_temp(response.id, seconds));
        if clock.snapped(seconds) != keying.delay {
            session.change_whole(Some(response.id), true, |whole| {
                whole.kit[part].keying.delay = clock.snapped(seconds)
            });
        }
    } else if response.drag_stopped() {
        session.release();
    }
    place
}

/// Shows where a sound that is being dragged would start, and adds it when it is let go. `clips` are the places of the
/// layers that it could follow.
fn dropping(
    ui: &Ui,
    session: &mut Session,
    library: &mut Library,
    clips: &[(usize, Rect)],
    (scale, clock): (Scale, Clock),
    rect: Rect,
) {
    const REACH: f32 = 14.0;
    let Some((carried, pointer)) =
        DragAndDrop::payload::<Carried>(ui.ctx()).zip(ui.ctx().pointer_latest_pos())
    else {
        return;
    };
    let is_near = |clip: &&(usize, Rect)| {
        clip.1.y_range().contains(pointer.y) && pointer.x > clip.1.right() - REACH
    };
    let (x, purpose, when) = match clips.iter().find(is_near) {
        _ if session.is_blank() => (scale.x(0.0), Purpose::Layer(None, 0.0), "first".into()),
        Some(&(part, clip)) => {
            let earlier = name_of(session.whole().part(Some(part)));
            (clip.right(), Purpose::Layer(Some(part), 0.0), format!("after {earlier}"))
        }
        None => {
            let seconds = clock.snapped(scale.seconds_in(pointer.x - scale.across.min));
            (scale.x(seconds), Purpose::Layer(None, seconds), format!("at {}", clock.text(seconds)))
        }
    };
    let (painter, is_over) = (
        ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::unique("carried"))),
        rect.contains(pointer),
    );
    if is_over {
        painter.vline(x, rect.y_range(), Stroke::new(1.5, ACCENT));
    }
    let label = painter.layout_no_wrap(
        if is_over { format!("{}, {when}", carried.1) } else { carried.1.clone() },
        font(12.0),
        TEXT,
    );
    let mut place = Align2::LEFT_TOP.anchor_size(pointer + vec2(12.0, 12.0), label.size());
    place = place.translate(vec2((rect.right() - place.right()).min(0.0), 0.0));
    painter.rect_filled(place.expand(4.0), 4.0, LINE);
    painter.galley(place.min, label, TEXT);
    if is_over && ui.input(|input| input.pointer.any_released()) {
        library.fetch(session, carried.0, purpose);
    }
}
