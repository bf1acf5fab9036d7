//! The strips at the top and bottom of the window.

use super::{
    history::History,
    library::Library,
    session::{Audition, Session},
    theme::*,
    view::{Page, Tab},
};
use egui::{Align2, Button, Rect, RichText, Sense, Ui, vec2};
use std::sync::atomic::Ordering::Relaxed;
use strum::IntoEnumIterator;

#[derive(Default)]
pub struct Header {
    /// The meter's bars, in decibels.
    levels: Option<[f32; 2]>,
    /// When the audition button went down, and the seconds for which a click holds its note.
    pressed: Option<(f64, f32)>,
}

const FLOOR_DB: f32 = -60.0;

impl Header {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        library: &mut Library,
        page: &mut Page,
        rect: Rect,
    ) {
        let left = row(ui, rect, |ui| {
            ui.add_space(4.0);
            ui.label(RichText::new("Knockabout").font(bold(16.0)).color(ACCENT));
            ui.add_space(6.0);
            ui.spacing_mut().item_spacing.x = 0.0;
            ui.spacing_mut().button_padding.x = 11.0;
            for tab in Tab::iter().filter(|&own| own != Tab::Input || session.link.is_effect()) {
                if ui.selectable_label(page.tab() == tab, tab.to_string()).clicked() {
                    *page = tab.page();
                }
            }
            ui.cursor().left()
        });
        let right = row_from_right(ui, rect, |ui| {
            self.audition(
                ui,
                session,
                if page.tab() == Tab::Shape { Audition::Sound } else { Audition::Key },
            );
            ui.add_space(4.0);
            for (on_b, name) in [(true, "B"), (false, "A")] {
                let side = ui.add(Button::selectable(session.histories.on_b == on_b, name));
                let side = side.on_hover_text(
                    "Compare two versions. Right-click to copy this one to the other.",
                );
                if side.clicked() && session.histories.on_b != on_b {
                    session.switch_sides();
                }
                side.context_menu(|ui| {
                    if ui
                        .button(if session.histories.on_b { "Copy B to A" } else { "Copy A to B" })
                        .clicked()
                    {
                        session.copy_to_other_side();
                    }
                });
            }
            if ui
                .add_enabled_ui(session.history().can_redo(), |ui| symbol(ui, "↪", "Redo"))
                .inner
                .clicked()
            {
                session.retrace(History::redo);
            }
            if ui
                .add_enabled_ui(session.history().can_undo(), |ui| symbol(ui, "↩", "Undo"))
                .inner
                .clicked()
            {
                session.retrace(History::undo);
            }
            ui.add_space(4.0);
            ui.menu_button("File", |ui| library.menu(ui, session));
            ui.cursor().right()
        });

        let middle = Rect::from_x_y_ranges(left + 8.0..=right, rect.y_range());
        row(ui, middle, |ui| {
            if symbol(ui, "‹", "Previous preset").clicked() {
                library.step(session, -1);
            }
            let name = Some(session.sound().name.as_str())
                .filter(|name| !name.is_empty())
                .unwrap_or("Untitled");
            let name = match session.part() {
                Some(_) => format!("{} › {name}", session.whole().name.as_str()),
                None => name.into(),
            };
            let mark = RichText::new(if library.is_edited(session) { "edited" } else { "" })
                .small()
                .color(ACCENT);
            let name = RichText::new(name.replace(char::is_control, " ")).font(bold(13.0));
            let button = Button::new((
                egui::Atom::grow(),
                egui::AtomExt::atom_shrink(name, true),
                mark,
                egui::Atom::grow(),
            ))
            .truncate()
            .fill(PANEL);
            if ui
                .add_sized([ui.available_width() - 34.0, 24.0], button)
                .on_hover_text("Find another sound")
                .clicked()
            {
                *page = Page::Find;
            }
            if symbol(ui, "›", "Next preset").clicked() {
                library.step(session, 1);
            }
        });
    }

    /// It plays for as long as it is held, and for a moment if it is only clicked.
    fn audition(&mut self, ui: &mut Ui, session: &mut Session, audition: Audition) {
        const CLICK_SECONDS: f32 = 0.3;
        let button =
            Button::new(RichText::new("▶ Audition").color(WINDOW).font(bold(13.0))).fill(LIVE);
        let response = ui
            .add(button.sense(Sense::click_and_drag()))
            .on_hover_text("Plays the sound as set. Hold it to keep the note down.");
        match (response.is_pointer_button_down_on(), self.pressed) {
            (true, None) => self.pressed = Some((session.now, session.press(audition))),
            (false, Some((since, usual))) => {
                self.pressed = None;
                let held = (session.now - since) as f32;
                session.end_note_after(if held < CLICK_SECONDS { usual - held } else { 0.0 });
            }
            (false, None) if response.clicked() => session.audition(audition),
            _ => {}
        }
    }

    pub fn footer(&mut self, ui: &mut Ui, session: &mut Session, mut rect: Rect) {
        /// Seconds. A complaint or a long report stays for longer than a confirmation.
        const SHOWN: [f64; 2] = [5.0, 15.0];
        const LONG_MESSAGE: usize = 60;
        // The corner is for resizing.
        rect.max.x -= 14.0;
        let right = row_from_right(ui, rect, |ui| {
            let zoom = session.link.zoom();
            ui.spacing_mut().interact_size.y = 18.0;
            ui.spacing_mut().button_padding.y = 1.0;
            ui.menu_button(RichText::new(format!("{:.0}%", 100.0 * zoom)).small(), |ui| {
                for choice in [0.8, 1.0, 1.25, 1.5, 2.0] {
                    if ui
                        .selectable_label(zoom == choice, format!("{:.0}%", 100.0 * choice))
                        .clicked()
                    {
                        session.link.set_zoom(choice);
                    }
                }
            });
            if !session.link.is_effect() {
                mpe(ui, session);
            }
            self.meter(ui, session);
            let voices = session.link.meters().voices.load(Relaxed);
            ui.label(RichText::new(counted(voices, "voice")).small().weak());
            ui.cursor().right()
        });
        let Some((message, since)) = &session.message else { return };
        let takes_reading = message.as_ref().map_or(true, |text| text.len() > LONG_MESSAGE);
        let left = SHOWN[usize::from(takes_reading)] - (session.now - since);
        if left <= 0.0 {
            session.message = None;
            return;
        }
        ui.ctx().request_repaint_after_secs(left as f32);
        let text = match message {
            Ok(text) => RichText::new(text).color(LIVE),
            Err(error) => RichText::new(error.to_string()).color(TROUBLE),
        };
        row(ui, rect.with_max_x(right).shrink2(vec2(4.0, 0.0)), |ui| {
            ui.add(egui::Label::new(text.size(12.0)).truncate())
        });
    }

    fn meter(&mut self, ui: &mut Ui, session: &Session) {
        const FALL_DB_A_SECOND: f32 = 45.0;
        let (rect, response) = ui.allocate_exact_size(vec2(150.0, 12.0), Sense::hover());
        let fallen = FALL_DB_A_SECOND * ui.input(|input| input.unstable_dt);
        let levels = self.levels.get_or_insert([FLOOR_DB; 2]);
        for (channel, level) in levels.iter_mut().enumerate() {
            let peak = session.peaks[channel];
            *level = (20.0 * peak.log10()).max(*level - fallen).max(FLOOR_DB);
            let bar = Rect::from_min_size(
                rect.min + vec2(0.0, 7.0 * channel as f32),
                vec2(rect.width() - 34.0, 5.0),
            );
            ui.painter().rect_filled(bar, 2.0, RAISED);
            let lit = bar.with_max_x(bar.left() + bar.width() * (1.0 - *level / FLOOR_DB));
            ui.painter().rect_filled(lit, 2.0, if *level > -1.4 { TROUBLE } else { LIVE });
        }
        let loudest = levels[0].max(levels[1]);
        let text = if loudest > FLOOR_DB { format!("{loudest:.0} dB") } else { "dB".into() };
        ui.painter().tick(rect.right_center(), Align2::RIGHT_CENTER, text);
        if loudest > FLOOR_DB {
            ui.ctx().request_repaint();
        }
        named(response, "Level meter")
            .on_hover_text("The output's peak. Red is where the limiter acts.");
    }
}

fn mpe(ui: &mut Ui, session: &Session) {
    let mpe = session.link.is_mpe();
    let switch = ui.add(Button::selectable(mpe, RichText::new("MPE").small()));
    let help = "For hosts that send no zone message: channel 1 acts on all notes, and the \
                others bend by 48 semitones.";
    if switch.on_hover_text(help).clicked() {
        session.link.set_mpe(!mpe);
    }
}
