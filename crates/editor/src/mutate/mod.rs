//! The Mutate page: eight neighbours of the sound, to hear and to keep.

mod card;
mod settings;

use super::{session::Session, stillness::Stillness, theme::*, worker::Worker};
use card::Card;
use egui::{Align2, Button, EventFilter, Id, Key, Rect, RichText, Sense, Ui, vec2};
use engine::error::Result;
use instrument::AUDITION_RATE;
use std::sync::{Arc, OnceLock};
use studio::mutation::{Mutation, Parent};

const COLUMNS: usize = 4;
const CARDS: usize = 2 * COLUMNS;

#[derive(Default)]
pub struct MutateView {
    worker: Worker<Result<Card>>,
    /// Those that are ready, in order.
    cards: Vec<Card>,
    /// Why there are none.
    failure: Option<String>,
    /// The number of the first.
    first: u32,
    /// The sound's changes and the settings that the cards are for.
    stillness: Stillness<(u64, Mutation)>,
    /// The card that was last heard, and the one under the pointer.
    heard: Option<usize>,
    hovered: Option<usize>,
    /// Whether it was shown in the last frame.
    shown: bool,
}

impl MutateView {
    pub fn is_busy(&self) -> bool {
        self.shown && (self.worker.is_busy() || self.stillness.is_waiting())
    }

    /// Work that no one would see is given up.
    pub fn leave(&mut self) {
        if std::mem::take(&mut self.shown) && self.worker.is_busy() {
            self.worker.cancel();
            self.stillness = Stillness::default();
        }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        mutation: &mut Mutation,
        rect: Rect,
    ) {
        let mut inside = panel(ui, rect);
        let (top, locks) = (cut_top(&mut inside, 24.0), cut_top(&mut inside, 20.0));
        row(ui, locks, |ui| settings::locks(ui, session, &mut mutation.locks));
        let (more, step) = row(ui, top, |ui| {
            let more = Button::new(RichText::new("Eight more").color(WINDOW).font(bold(13.0)))
                .fill(ACCENT);
            let more = ui.add(more).clicked();
            let steps = [("‹", "Previous neighbour"), ("›", "Next neighbour")]
                .map(|(sign, name)| symbol(ui, sign, name).clicked());
            settings::amount(ui, &mut mutation.amount);
            (more, isize::from(steps[1]) - isize::from(steps[0]))
        });
        let help = "Hover or use the arrow keys to hear one. Click or press Enter to keep it.";
        ui.painter().remark(top.right_center(), Align2::RIGHT_CENTER, help);

        if self.stillness.has_settled(ui, (session.changes, mutation.clone())) {
            self.offer(session, mutation, 0);
        } else if more {
            self.offer(session, mutation, self.first + CARDS as u32);
        }
        while let Some(card) = self.worker.take(ui.ctx()) {
            card.map_or_else(
                |error| self.failure = Some(error.to_string()),
                |card| self.cards.push(card),
            );
        }
        self.grid(ui, session, step, inside);
        self.shown = true;
    }

    fn offer(&mut self, session: &Session, mutation: &Mutation, first: u32) {
        self.worker.cancel();
        (self.cards, self.failure, self.first, self.heard) = (Vec::new(), None, first, None);
        let parent = Arc::new(OnceLock::new());
        for number in first..first + CARDS as u32 {
            let (sound, mutation, parent) =
                (session.sound().clone(), mutation.clone(), parent.clone());
            self.worker.submit(move |wanted| {
                let parent = parent.get_or_init(|| Parent::new(&sound, &|| wanted.still()));
                let neighbour =
                    parent
                        .as_ref()
                        .map_err(Clone::clone)?
                        .neighbour(&mutation, number, &|| wanted.still());
                Ok(Card::new(number, neighbour, &sound))
            });
        }
    }

    /// `step` is how many cards on from the last the next is to be heard.
    fn grid(&mut self, ui: &mut Ui, session: &mut Session, mut step: isize, rect: Rect) {
        let whole = named(
            ui.interact(rect, Id::unique("neighbours"), Sense::focusable_noninteractive()),
            "The neighbours",
        );
        if !self.shown || step != 0 {
            whole.request_focus();
        }
        let mut kept = None;
        if whole.has_focus() {
            let arrows =
                EventFilter { horizontal_arrows: true, vertical_arrows: true, ..<_>::default() };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(whole.id, arrows));
            let row = COLUMNS as isize;
            for (key, size) in [
                (Key::ArrowRight, 1),
                (Key::ArrowLeft, -1),
                (Key::ArrowDown, row),
                (Key::ArrowUp, -row),
            ] {
                step += size * ui.input(|input| input.num_presses(key)) as isize;
            }
            kept = self.heard.filter(|_| ui.input(|input| input.key_pressed(Key::Enter)));
        }
        if step != 0 {
            let from = self.heard.map_or(if step > 0 { -step } else { 0 }, |heard| heard as isize);
            (from + step)
                .checked_rem_euclid(self.cards.len() as isize)
                .into_iter()
                .for_each(|index| self.hear(session, index as usize));
        }
        let mut hovered = None;
        let size = (rect.size() + vec2(GAP, GAP)) / vec2(COLUMNS as f32, (CARDS / COLUMNS) as f32);
        for index in 0..CARDS {
            let corner = rect.min + size * vec2((index % COLUMNS) as f32, (index / COLUMNS) as f32);
            let place = Rect::from_min_size(corner, size - vec2(GAP, GAP));
            hovered = hovered.or(ui.rect_contains_pointer(place).then_some(index));
            match self.cards.get_mut(index) {
                Some(card) => {
                    kept = kept.or(card
                        .show(ui, self.heard == Some(index), place)
                        .clicked()
                        .then_some(index))
                }
                None => drop(ui.painter().rect_filled(place, 5.0, WINDOW)),
            }
        }
        if let Some(failure) = &self.failure {
            ui.painter().text(rect.center(), Align2::CENTER_CENTER, failure, font(13.0), TROUBLE);
        }
        // A card that comes up under a pointer at rest does not play unasked.
        if let Some(index) = hovered.filter(|_| hovered != self.hovered) {
            self.hear(session, index);
        }
        self.hovered = hovered;
        if let Some(index) = kept.filter(|&index| index < self.cards.len()) {
            whole.request_focus();
            self.keep(session, index);
        }
    }

    fn hear(&mut self, session: &Session, index: usize) {
        if let Some(card) = self.cards.get(index) {
            self.heard = Some(index);
            session.link.play(card.samples.clone(), AUDITION_RATE);
        }
    }

    fn keep(&mut self, session: &mut Session, index: usize) {
        self.worker.cancel();
        let card = std::mem::take(&mut self.cards).swap_remove(index);
        session.tell(format!("Kept {}.", card.changes));
        session.change(None, false, |sound| sound.become_like(card.sound));
    }
}
