//! The grip that resizes the window.

use super::theme::*;
use egui::{CursorIcon, Id, Rect, Sense, Stroke, Ui, Vec2, ViewportCommand, vec2};

const SIDE: f32 = 16.0;

pub fn show(ui: &Ui, window: Rect) {
    let (id, corner) = (Id::unique("corner"), window.max);
    let grip = ui.interact(Rect::from_min_max(corner - Vec2::splat(SIDE), corner), id, Sense::DRAG);
    if let (true, Some(pointer)) = (grip.dragged(), grip.interact_pointer_pos()) {
        // The corner keeps its distance from the pointer, however late the host resizes.
        if grip.drag_started() {
            let pressed = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
            ui.data_mut(|data| data.insert_temp(id, corner - pressed));
        }
        let size = pointer - window.min + ui.data(|data| data.get_temp(id)).unwrap_or_default();
        ui.send_viewport_cmd(ViewportCommand::InnerSize(size.max(LEAST_SIZE)));
    }
    let stroke = Stroke::new(1.0, if grip.hovered() || grip.dragged() { TEXT } else { DIM });
    for reach in [6.0, 10.0, 14.0] {
        ui.painter().line_segment([corner - vec2(reach, 3.0), corner - vec2(3.0, reach)], stroke);
    }
    named(grip, "Resize").on_hover_cursor(CursorIcon::ResizeNwSe);
}
