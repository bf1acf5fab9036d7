//! The tabs, which are named for the job, and their pages.

use crate::theme::*;
use egui::{Button, Rect, Ui};
use strum::IntoEnumIterator;

#[derive(Clone, Copy, PartialEq, strum::Display, strum::EnumIter)]
pub enum Tab {
    /// Only the effect has it.
    Input,
    Find,
    Shape,
    Layer,
    Deliver,
}

#[derive(Clone, Copy, PartialEq, strum::Display, strum::EnumIter)]
pub enum Page {
    Input,
    Find,
    Body,
    Table,
    Gesture,
    Causes,
    Recording,
    Mutate,
    Timeline,
    Place,
    Deliver,
}

impl Page {
    pub fn tab(self) -> Tab {
        match self {
            Self::Input => Tab::Input,
            Self::Find => Tab::Find,
            Self::Timeline | Self::Place => Tab::Layer,
            Self::Deliver => Tab::Deliver,
            _ => Tab::Shape,
        }
    }
}

impl Tab {
    fn pages(self) -> impl Iterator<Item = Page> {
        Page::iter().filter(move |page| page.tab() == self)
    }

    /// A click on a tab always leads to its first page.
    pub fn page(self) -> Page {
        self.pages().next().unwrap_or(Page::Body)
    }
}

/// The pages of a tab that has several, down the left of `rect`.
pub fn rail(ui: &mut Ui, chosen: &mut Page, rect: &mut Rect) {
    const WIDTH: f32 = 80.0;
    if chosen.tab().pages().count() > 1 {
        column(ui, cut_left(rect, WIDTH), |ui| {
            (ui.spacing_mut().item_spacing.y, ui.spacing_mut().button_padding.x) = (2.0, 7.0);
            for page in chosen.tab().pages() {
                let button =
                    Button::selectable(page == *chosen, (page.to_string(), egui::Atom::grow()))
                        .gap(0.0)
                        .truncate();
                if ui.add_sized([WIDTH, 28.0], button).clicked() {
                    *chosen = page;
                }
            }
        });
    }
}
