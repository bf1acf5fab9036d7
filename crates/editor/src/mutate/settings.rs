//! How far the neighbours lie, and what is locked.

use crate::{session::Session, theme::*};
use egui::{Button, RichText, Slider, Ui};
use engine::params::Control;
use studio::mutation::{Lock, Locks};

pub fn amount(ui: &mut Ui, amount: &mut f32) {
    ui.add_space(GAP);
    ui.weak("Near");
    ui.add(Slider::new(amount, 0.05..=1.0).step_by(0.05).show_value(false).trailing_fill(true))
        .accessible_name("Amount");
    // The command is to find the same neighbours from the number that is shown.
    *amount = (*amount * 100.0).round() / 100.0;
    ui.weak("Far");
    ui.label(format!("{amount:.2}"));
}

/// It offers only what a mutation could change.
pub fn locks(ui: &mut Ui, session: &Session, locks: &mut Locks) {
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.spacing_mut().button_padding = egui::vec2(3.5, 2.0);
    ui.spacing_mut().interact_size.y = 20.0;
    caption(ui, "Lock ");
    let sound = session.sound();
    let mut switch = |lock: Lock, name: &str| {
        let with_body =
            matches!(lock, Lock::Control(control) if locks.holds(control)) && !locks.has(lock);
        let button =
            Button::selectable(with_body || locks.has(lock), RichText::new(name).size(11.5));
        if ui
            .add_enabled(!with_body, button.frame_when_inactive(true))
            .accessible_name(format!("Lock {name}"))
            .clicked()
        {
            locks.toggle(lock);
        }
    };
    switch(Lock::Body, "Body");
    if !sound.gesture.is_empty() {
        switch(Lock::Gesture, "Gesture");
    }
    for &control in Control::ALL
        .iter()
        .filter(|control| studio::mutation::mutates(**control, sound) || **control == Control::Gain)
    {
        switch(Lock::Control(control), &control.name());
    }
}
