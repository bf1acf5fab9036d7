//! The strip of keys.

use super::{link::Touch, session::Session, theme::*};
use egui::{Align2, Id, Rect, Sense, Ui, vec2};
use std::ops::Range;

const KEYS: Range<u8> = 24..108;

pub fn show(ui: &mut Ui, session: &mut Session, rect: Rect) {
    const BLACK: [u8; 5] = [1, 3, 6, 8, 10];
    let response =
        named(ui.interact(rect, Id::unique("keys"), Sense::CLICK | Sense::DRAG), "The keys");
    let key_at = |place: egui::Pos2| {
        let share = ((place.x - rect.left()) / rect.width()).clamp(0.0, 1.0);
        (KEYS.start + (share * KEYS.len() as f32) as u8).min(KEYS.end - 1)
    };
    // A quick click may begin and end within one frame.
    let is_down = response.is_pointer_button_down_on();
    let (pointed, before) = (
        response.interact_pointer_pos().map(key_at),
        ui.data(|data| data.get_temp(response.id)).flatten(),
    );
    let pressed = pointed.filter(|_| is_down || (response.clicked() && before.is_none()));
    ui.data_mut(|data| data.insert_temp(response.id, pressed));
    match pressed {
        _ if pressed == before => {}
        Some(key) => press(session, key),
        None => session.perform(Touch::Stop),
    }
    if pressed.is_some() && !is_down {
        ui.ctx().request_repaint();
    }
    let (kit, hovered) = (&session.whole().kit, response.hover_pos().map(key_at));
    let is_black = |key: &u8| BLACK.contains(&(key % 12));
    for key in KEYS.filter(|key| !is_black(key)).chain(KEYS.filter(is_black)) {
        let mut cell = nth_column(rect, usize::from(key - KEYS.start), KEYS.len());
        let plain = if is_black(&key) {
            cell.max.y -= 0.35 * cell.height();
            WINDOW
        } else {
            // A white key reaches under the black ones beside it.
            let [below, above] =
                [key - 1, key + 1].map(|own| f32::from(is_black(&own)) * 0.5 * cell.width());
            (cell.min.x, cell.max.x) = (cell.left() - below + 0.5, cell.right() + above - 0.5);
            LINE.lerp_to_gamma(DIM, 0.5)
        };
        let is_empty = !kit.is_empty() && !kit.iter().any(|part| part.keying.has(key));
        let fill = match Some(key) {
            own if own == pressed => LIVE,
            own if own == hovered => TEXT,
            _ if key == session.key() => ACCENT,
            _ if is_empty => PANEL.lerp_to_gamma(plain, 0.3),
            _ => plain,
        };
        ui.painter().rect_filled(cell, 1.5, fill);
        if key % 12 == 0 {
            ui.painter().text(
                cell.left_center() + vec2(2.0, 1.0),
                Align2::LEFT_CENTER,
                "C",
                bold(9.0),
                WINDOW,
            );
        }
    }
    if let Some(key) = hovered.filter(|_| !is_down) {
        response.on_hover_text_at_pointer(format!("Key {key}"));
    }
}

/// In a kit, it also chooses a sound on that key.
fn press(session: &mut Session, key: u8) {
    let (kit, chosen) = (&session.whole().kit, session.part());
    if chosen.is_some_and(|part| !kit[part].keying.has(key)) {
        session.choose(kit.iter().position(|part| part.keying.has(key)).or(chosen));
    }
    session.perform(Touch::Key(key));
}
