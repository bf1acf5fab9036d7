//! Which keys the editor keeps. The host gets the rest, such as Space for its transport.

use egui::{Context, Id, Key, Modifiers};

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Keys {
    /// Nothing in the editor has been clicked.
    #[default]
    Unfocused,
    Shortcuts,
    /// A number or a note's name begins an edit of a cell.
    Grid,
    /// A text field has the keyboard.
    Typing,
}

impl Keys {
    /// As the last frame left the editor.
    pub fn of(context: &Context) -> Self {
        match context.memory(|memory| memory.focused()) {
            _ if context.text_edit_focused() => Self::Typing,
            Some(id) if id == Id::unique("grid") => Self::Grid,
            Some(_) => Self::Shortcuts,
            None if context.any_popup_open() => Self::Shortcuts,
            None => Self::Unfocused,
        }
    }

    /// Whether the editor keeps this key, which would type this `text`.
    pub fn keeps(self, key: Option<Key>, text: &str, modifiers: Modifiers) -> bool {
        use Key::*;
        let is = |keys: &[Key]| key.is_some_and(|key| keys.contains(&key));
        let moves = is(&[ArrowUp, ArrowDown, ArrowLeft, ArrowRight, Tab]);
        let edits = is(&[Enter, Escape, Delete, Backspace]);
        // Windows reports AltGr, which types, as Ctrl and Alt.
        let shortcut = modifiers.command && !modifiers.alt;
        match self {
            Self::Unfocused => false,
            _ if moves || edits => true,
            Self::Typing if is(&[Home, End]) => true,
            Self::Typing if shortcut => is(&[A, C, V, X, Y, Z]),
            _ if shortcut => is(&[A, C, V, Y, Z]),
            Self::Typing => !text.is_empty(),
            Self::Grid => text.starts_with(
                |first| matches!(first, '0'..='9' | '.' | '-' | '+' | 'a'..='g' | 'A'..='G'),
            ),
            Self::Shortcuts => false,
        }
    }
}

#[test]
fn the_host_gets_space_unless_it_is_typed_and_always_gets_save() {
    for keys in [Keys::Unfocused, Keys::Shortcuts, Keys::Grid, Keys::Typing] {
        assert_eq!(keys.keeps(Some(Key::Space), " ", Modifiers::NONE), keys == Keys::Typing);
        assert!(!keys.keeps(Some(Key::S), "s", Modifiers::COMMAND));
        assert_eq!(keys.keeps(Some(Key::Z), "z", Modifiers::COMMAND), keys != Keys::Unfocused);
    }
}
