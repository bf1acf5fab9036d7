//! The editor. It runs on the window's thread, and reaches the plugin only through a [`Link`].
//! Whatever could take longer than a frame goes to a worker.

mod body_view;
mod causes;
mod corner;
mod dropping;
mod export;
mod field;
mod fonts;
mod gesture;
mod header;
mod history;
mod input;
mod inputs;
mod keyboard;
mod keys;
mod knob;
mod layers;
mod library;
mod link;
mod model_import;
mod motion;
mod mutate;
mod outline;
mod panel;
mod preview;
mod recording;
mod refusal;
mod session;
mod shape_menus;
mod stage;
mod stillness;
mod surface;
mod table;
mod theme;
mod turntable;
mod view;
mod wave;
mod worker;

pub use dropping::Dragged;
pub use export::Landing;
pub use keys::Keys;
pub use link::{Link, Meters, Moved, Touch};
pub use theme::LEAST_SIZE;

use body_view::{BodyView, Dragging};
use causes::CausesView;
use dropping::Dropping;
use egui::{Event, Id, Key, Modifiers, Rect, Sense, Ui};
use export::{DragOut, ExportView};
use gesture::{GestureView, Others};
use header::Header;
use history::History;
use input::InputView;
use layers::{Request, Timeline};
use library::{Library, Want};
use model_import::ModelImport;
use mutate::MutateView;
use preview::Preview;
use recording::RecordingView;
use session::Session;
use stage::Stage;
use std::{
    path::{Path, PathBuf},
    sync::Arc,
};
use studio::{import, mutation::Mutation};
use table::TableView;
use theme::*;
use view::{Page, Tab};

/// What is to outlast the window.
#[derive(Default)]
pub struct Memory {
    histories: session::Histories,
    mutation: Mutation,
}

pub struct Editor {
    session: Session,
    page: Page,
    header: Header,
    body: BodyView,
    causes: CausesView,
    gesture: GestureView,
    input: InputView,
    model: ModelImport,
    mutate: MutateView,
    mutation: Mutation,
    table: TableView,
    recording: RecordingView,
    export: ExportView,
    stage: Stage,
    timeline: Timeline,
    preview: Preview,
    library: Library,
    dropping: Dropping,
}

impl Editor {
    /// `folder` is where the user's presets are kept.
    pub fn new(
        context: &egui::Context,
        link: Arc<dyn Link>,
        memory: Memory,
        folder: Option<PathBuf>,
    ) -> Self {
        theme::install(context);
        let session = Session::new(link, memory.histories, context);
        Self {
            page: match session.whole().kit.is_empty() {
                _ if session.link.is_effect() => Page::Input,
                true if session.is_blank() => Page::Find,
                true => Page::Body,
                false => Page::Timeline,
            },
            header: Header::default(),
            body: BodyView::default(),
            causes: CausesView::default(),
            gesture: GestureView::new(),
            input: InputView::default(),
            model: ModelImport::new(),
            mutate: MutateView::default(),
            mutation: memory.mutation,
            table: TableView::new(&session),
            recording: RecordingView::default(),
            stage: Stage::default(),
            timeline: Timeline::default(),
            export: ExportView::new(&session),
            preview: Preview::default(),
            dropping: Dropping::default(),
            library: Library::new(folder),
            session,
        }
    }

    /// Work whose result no one would see is given up.
    pub fn close(mut self) -> Memory {
        self.gesture.leave(&mut self.session);
        Memory { mutation: self.mutation, histories: self.session.close() }
    }

    /// Falls silent, for a host that hides its window and does not close it. Workers go on.
    pub fn hide(&mut self) {
        self.gesture.leave(&mut self.session);
        self.session.let_go();
    }

    /// Follows files that another program drags over the window.
    pub fn drag_in(&mut self, dragged: Dragged) {
        if let Some((want, path)) = self.dropping.follow(dragged) {
            self.library.open(want, path);
        }
    }

    /// A file that the user is dragging out of the window, as soon as it has been written.
    pub fn take_drag_out(&mut self) -> Option<PathBuf> {
        self.export.drag.take()
    }

    pub fn end_drag_out(&mut self, path: &Path, landing: Landing) {
        DragOut::end(&mut self.session, path, landing);
    }

    /// Whether a worker has something in hand.
    pub fn is_busy(&self) -> bool {
        self.session.is_building()
            || self.library.is_busy()
            || self.dropping.is_busy()
            || self.recording.is_busy()
            || self.model.is_busy()
            || self.export.is_busy()
            || self.gesture.is_busy()
            || self.mutate.is_busy()
            || (self.page == Page::Timeline && self.timeline.is_busy())
            || (matches!(self.page, Page::Body | Page::Gesture) && self.preview.is_busy())
    }

    pub fn show(&mut self, ui: &mut Ui) {
        // A host may give less room than it was asked for, and does while the zoom changes.
        let window = Rect::from_min_size(ui.max_rect().min, ui.max_rect().size().max(LEAST_SIZE));
        ui.painter().rect_filled(window, 0.0, WINDOW);
        self.session.update(ui.ctx());
        match self.library.update(&mut self.session) {
            Some((want @ (Want::Curve | Want::Destination), path)) => self.export.take(want, &path),
            Some((Want::Cues, path)) => {
                self.page = Page::Deliver;
                self.export.take(Want::Cues, &path);
            }
            Some((Want::Track, path)) => {
                self.page = Page::Gesture;
                self.gesture.take(&self.session, &path);
            }
            Some((Want::Model, path)) => {
                self.page = Page::Body;
                self.model.open(path);
            }
            Some((_, path)) => {
                self.page = Page::Recording;
                self.recording.open(&self.session, path);
            }
            None => {}
        }
        self.export.update(ui, &mut self.session);
        self.recording.update(&mut self.session);
        self.model.update(&mut self.session);
        self.gesture.update(&mut self.session);
        self.input.update(&self.session);
        self.shortcuts(ui);
        // With the focus on nothing, the host would get the editor's shortcuts as well.
        let backdrop = named(
            ui.interact(window, Id::unique("backdrop"), Sense::focusable_noninteractive()),
            "Knockabout editor",
        );

        let mut rect = window.shrink(GAP);
        rect.max.y += 0.5 * GAP;
        let (before, session) = (self.page, &mut self.session);
        let footer = cut_bottom(&mut rect, 18.0);
        rect.max.y += 0.5 * GAP;
        self.header.show(ui, session, &mut self.library, &mut self.page, cut_top(&mut rect, 30.0));
        refusal::show(ui, session, &mut rect);
        if self.page == Page::Body {
            self.model.show(ui, &mut rect);
        }
        if self.page == Page::Find && before != Page::Find {
            self.library.rescan();
        }
        // The main knobs are cut first, so that no page moves them.
        let main = cut_bottom(&mut rect, panel::MAIN_HEIGHT);
        let page = self.page;
        let has_lesser =
            matches!(page, Page::Input | Page::Body | Page::Gesture | Page::Timeline | Page::Place);
        let lesser = has_lesser.then(|| cut_bottom(&mut rect, panel::LESSER_HEIGHT));
        view::rail(ui, &mut self.page, &mut rect);
        self.leave_other_pages();
        self.upper_half(ui, page, rect);
        match (lesser, page.tab()) {
            (Some(rect), Tab::Layer) => panel::stage_controls(ui, &mut self.session, rect),
            (Some(rect), _) => panel::lesser_controls(ui, &mut self.session, rect),
            (None, _) => {}
        }
        panel::main_controls(ui, &mut self.session, main);
        self.header.footer(ui, &mut self.session, footer);
        corner::show(ui, window);
        self.library.show_dialog(ui, &mut self.session);
        self.dropping.show(ui, window, self.recording.matches());
        for time in self.session.alarms().into_iter().flatten() {
            ui.ctx().request_repaint_after_secs((time - self.session.now).max(0.0) as f32);
        }

        if ui.input(|input| input.pointer.any_released())
            && ui.memory(|memory| memory.focused().is_none())
            && !self.library.is_asking()
        {
            backdrop.request_focus();
        }
    }

    fn leave_other_pages(&mut self) {
        if self.page != Page::Place {
            self.stage.leave(&mut self.session);
        }
        if self.page != Page::Gesture {
            self.gesture.leave(&mut self.session);
        }
        if self.page != Page::Mutate {
            self.mutate.leave();
        }
        self.library.replaces &= self.page == Page::Find;
        // These show one sound, which a kit is not.
        if matches!(self.page.tab(), Tab::Input | Tab::Shape) {
            self.session.choose(self.session.part().or(Some(0)));
        }
    }

    fn upper_half(&mut self, ui: &mut Ui, page: Page, mut rect: Rect) {
        let (session, width) = (&mut self.session, rect.width());
        match page {
            Page::Input => self.input.show(ui, session, rect),
            Page::Body => {
                self.body.show(
                    ui,
                    session,
                    &mut self.library,
                    self.table.chosen_partial(),
                    cut_left(&mut rect, 0.4 * width),
                );
                if self.preview.show(ui, session, cut_right(&mut rect, 0.25 * width)) {
                    self.export.drag_preview(session);
                }
                self.table.plot(ui, session, rect);
            }
            Page::Gesture => {
                let Self { body, preview, library, .. } = self;
                self.gesture.show(ui, session, Others { body, preview, library }, rect);
            }
            Page::Causes => self.causes.show(ui, session, rect),
            Page::Mutate => self.mutate.show(ui, session, &mut self.mutation, rect),
            Page::Table => {
                self.table.tools(ui, session, cut_bottom(&mut rect, 44.0));
                let grid = cut_right(&mut rect, 350.0);
                let body = panel(ui, cut_left(&mut rect, 0.18 * width));
                self.body.canvas(ui, session, self.table.chosen_partial(), Dragging::ToTry, body);
                self.table.plot(ui, session, rect);
                self.table.grid(ui, session, grid);
            }
            Page::Recording => self.recording.show(ui, session, &mut self.library, rect),
            Page::Timeline => match self.timeline.show(ui, session, &mut self.library, rect) {
                Some(Request::DragOut) => self.export.drag_preview(session),
                Some(Request::Replace) => (self.page, self.library.replaces) = (Page::Find, true),
                None => {}
            },
            Page::Place => self.stage.show(ui, session, rect),
            Page::Deliver => self.export.show(ui, session, &mut self.library, &self.mutation, rect),
            Page::Find => self.library.browser(ui, session, rect),
        }
    }

    fn shortcuts(&mut self, ui: &Ui) {
        if ui.ctx().text_edit_focused() {
            return;
        }
        if self.library.is_asking() || ui.memory(|memory| memory.focused().is_none()) {
            return;
        }
        let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
        if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)
            || pressed(Modifiers::COMMAND, Key::Y)
        {
            self.session.retrace(History::redo);
        } else if pressed(Modifiers::COMMAND, Key::Z) {
            self.session.retrace(History::undo);
        }
        if let Some(text) = take_paste(ui) {
            if import::tables::is_preset(&text) {
                self.library.paste(text)
            } else if self.session.sound().kit.is_empty() {
                self.table.paste(&mut self.session, &text)
            }
        }
        let deleting =
            || pressed(Modifiers::NONE, Key::Delete) || pressed(Modifiers::NONE, Key::Backspace);
        if self.page == Page::Gesture && deleting() {
            self.gesture.delete_point(&mut self.session);
        }
        if matches!(self.page, Page::Body | Page::Table) {
            if pressed(Modifiers::COMMAND, Key::A) {
                self.table.select_all();
            }
            if deleting() {
                self.table.delete(&mut self.session);
            }
            if ui.input(|input| input.events.contains(&Event::Copy)) {
                self.table.copy(ui, &mut self.session);
            }
        }
    }
}

fn take_paste(ui: &Ui) -> Option<String> {
    ui.input_mut(|input| {
        let index = input.events.iter().position(|event| matches!(event, Event::Paste(_)))?;
        match input.events.remove(index) {
            Event::Paste(text) => Some(text),
            _ => None,
        }
    })
}
