//! Typing a value in place of where it is shown.

use egui::{
    Align2, Id, Key, Rect, TextEdit, Ui, text::CCursor, text_selection::CCursorRange,
    widgets::text_edit::TextEditState,
};

/// Puts `text`, selected, into the field `id`, and gives it the keyboard.
pub fn open(ui: &Ui, id: Id, text: String, selected: bool) {
    let (mut state, end) = (TextEditState::default(), CCursor::new(text.chars().count()));
    state
        .cursor
        .set_char_range(Some(CCursorRange::two(if selected { CCursor::new(0) } else { end }, end)));
    state.store(ui.ctx(), id);
    ui.data_mut(|data| data.insert_temp(id, Typing { text, begun: false }));
    ui.ctx().request_repaint();
}

#[derive(Clone, Default)]
struct Typing {
    text: String,
    begun: bool,
}

pub fn is_open(ui: &Ui, id: Id) -> bool {
    ui.data(|data| data.get_temp::<Typing>(id).is_some())
}

/// Shows the field if it is open. Gives what was typed when the user leaves it, unless by Escape.
/// The keyboard then goes back to `owner`.
pub fn show(ui: &mut Ui, id: Id, rect: Rect, owner: Id) -> Option<String> {
    let mut typing: Typing = ui.data(|data| data.get_temp(id))?;
    // A field loses the keyboard to a click in its first frame, even the click that opened it.
    if !typing.begun && ui.input(|input| input.pointer.any_click() || input.pointer.any_pressed()) {
        ui.ctx().request_repaint();
        return None;
    }
    // The key that opened it must not close it.
    if !std::mem::replace(&mut typing.begun, true) {
        ui.input_mut(|input| {
            input
                .events
                .retain(|event| !matches!(event, egui::Event::Key { .. } | egui::Event::Text(_)))
        });
        ui.memory_mut(|memory| memory.request_focus(id));
    }
    let edit = TextEdit::singleline(&mut typing.text)
        .id(id)
        .align(Align2::CENTER_CENTER)
        .margin(0)
        .char_limit(40);
    let response = ui.place(rect, edit).accessible_name("Typed value");
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, typing));
        return None;
    }
    ui.data_mut(|data| data.remove::<Typing>(id));
    let [entered, escaped] = [Key::Enter, Key::Escape]
        .map(|key| ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, key)));
    if entered || escaped {
        ui.memory_mut(|memory| memory.request_focus(owner));
    }
    (!escaped).then_some(typing.text)
}
