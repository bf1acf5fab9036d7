//! Runs the editor's frames, and paints them.

use super::{
    canvas::Canvas,
    input::{self, Stroke},
    system::Exchange,
};
use crate::{
    bridge::OpenEditor,
    instance::{Instance, locked},
};
use baseview::{HandlerError, WindowContext};
use copypasta::{ClipboardContext, ClipboardProvider};
use editor::{Dragged, Keys, LEAST_SIZE, Landing};
use egui::{
    Context, CursorIcon, Event, FullOutput, Modifiers, OutputCommand, Pos2, RawInput, Rect, Vec2,
    ViewportCommand, ViewportId, vec2,
};
use preset::library;
use std::{
    sync::{Arc, Mutex, atomic::Ordering::Relaxed},
    time::Instant,
};

/// In seconds. On a busy machine a slow frame may come between a button's press and its release.
const LONGEST_CLICK: f64 = 3.0;

pub struct Surface {
    editor: OpenEditor,
    instance: Arc<Instance>,
    window: WindowContext,
    canvas: Canvas,
    context: Context,
    input: RawInput,
    /// What the frames since the last painting have drawn.
    unpainted: Option<FullOutput>,
    /// When egui, or a worker through it, wants the next frame.
    due: Arc<Mutex<Option<Instant>>>,
    opened: Instant,
    visible: bool,
    modifiers: Modifiers,
    cursor: CursorIcon,
    /// On X11 it has a thread, so it is made when first needed.
    clipboard: Option<ClipboardContext>,
    exchange: Option<Exchange>,
    /// Whether a file is being dragged out, which may not be dropped back in.
    pub is_offering: bool,
}

impl Surface {
    pub fn new(window: WindowContext, instance: Arc<Instance>) -> Result<Self, HandlerError> {
        let canvas = Canvas::new(&window)?;
        let (context, opened) = (Context::default(), Instant::now());
        context.options_mut(|options| {
            options.zoom_with_keyboard = false;
            options.input_options.max_click_duration = LONGEST_CLICK;
        });
        let due = Arc::new(Mutex::new(Some(opened)));
        let wanted = due.clone();
        context.set_request_repaint_callback(move |request| {
            let mut due = locked(&wanted);
            *due = due.iter().copied().chain(Instant::now().checked_add(request.delay)).min();
        });
        Ok(Self {
            editor: OpenEditor::new(instance.clone(), &context, library::user_folder()),
            input: RawInput::default(),
            unpainted: None,
            visible: true,
            modifiers: Modifiers::NONE,
            cursor: CursorIcon::Default,
            clipboard: None,
            exchange: Exchange::new(&window),
            is_offering: false,
            instance,
            window,
            canvas,
            context,
            due,
            opened,
        })
    }

    /// Pixels to each of the host's units.
    fn density(&self) -> f32 {
        if cfg!(target_os = "macos") { self.window.scale_factor() as f32 } else { 1.0 }
    }

    fn pixels(&self) -> Vec2 {
        let size = self.window.size().physical;
        vec2(size.width as f32, size.height as f32).max(Vec2::splat(1.0))
    }

    /// The editor shrinks to fit a window that is too small, so nothing is ever out of reach.
    pub fn pixels_per_point(&self) -> f32 {
        /// Text cannot be laid out smaller, and a host may pass through any size.
        const LEAST: f32 = 0.25;
        let chosen = self.instance.geometry().magnification() * self.density();
        chosen.min((self.pixels() / LEAST_SIZE).min_elem()).max(LEAST)
    }

    pub fn push(&mut self, event: Event) {
        if let Event::WindowFocused(focused) = event {
            self.input.focused = focused;
        }
        self.input.events.push(event);
    }

    pub fn hold(&mut self, modifiers: Modifiers) {
        if std::mem::replace(&mut self.modifiers, modifiers) != modifiers {
            self.push(Event::ModifiersChanged(modifiers));
        }
    }

    pub fn press(&mut self, stroke: Stroke) {
        self.hold(stroke.modifiers);
        let events = stroke.events(|| self.clipboard()?.get_contents().ok());
        self.input.events.extend(events);
    }

    fn clipboard(&mut self) -> Option<&mut ClipboardContext> {
        self.clipboard = self.clipboard.take().or_else(|| ClipboardContext::new().ok());
        self.clipboard.as_mut()
    }

    pub fn drag(&mut self, dragged: Dragged) {
        self.editor.tell(|editor| editor.drag_in(dragged));
    }

    /// Carries on any drag of a file, in or out. Says whether a drag out has just ended.
    pub fn exchange_files(&mut self) -> bool {
        let (offered, editor) = (self.editor.take_drag_out(), &mut self.editor);
        self.is_offering |= offered.is_some();
        let ended = match (&mut self.exchange, offered) {
            (Some(exchange), offered) => {
                offered.into_iter().for_each(|path| exchange.offer(path));
                exchange.turn(|dragged| editor.tell(|editor| editor.drag_in(dragged)))
            }
            (None, offered) => offered.map(|path| (path, Landing::Impossible)),
        };
        let Some((path, landing)) = ended else { return false };
        editor.tell(|editor| editor.end_drag_out(&path, landing));
        self.is_offering = false;
        true
    }

    pub fn keys(&self) -> Keys {
        Keys::of(&self.context)
    }

    /// Runs the frames that input so far calls for. Painting is the slow part, and may come much later,
    /// so this keeps a click or a key from being judged by an editor that has not seen the last.
    pub fn settle(&mut self) {
        /// A click opens a field, the field takes the focus, and its text is selected.
        const FRAMES: usize = 3;
        for _ in 0..if self.input.events.is_empty() { 0 } else { FRAMES } {
            self.run();
        }
    }

    pub fn set_visible(&mut self, visible: bool) {
        if std::mem::replace(&mut self.visible, visible) != visible {
            self.editor.set_visible(visible);
            self.instance.stale.store(true, Relaxed);
        }
    }

    /// A hidden editor is not painted, but still takes what its workers have finished.
    pub fn wants_paint(&self) -> bool {
        let changed = self.unpainted.is_some() || self.instance.stale.load(Relaxed);
        (changed && self.visible)
            || !self.input.events.is_empty()
            || locked(&self.due).is_some_and(|due| due <= Instant::now())
    }

    fn run(&mut self) {
        self.instance.stale.store(false, Relaxed);
        *locked(&self.due) = None;
        let scale = self.pixels_per_point();
        let mut input = self.input.take();
        input.time = Some(self.opened.elapsed().as_secs_f64());
        input.screen_rect = Some(Rect::from_min_size(Pos2::ZERO, self.pixels() / scale));
        input.max_texture_side = Some(self.canvas.largest_texture());
        input.viewports.entry(ViewportId::ROOT).or_default().native_pixels_per_point = Some(scale);
        let mut output = self.context.run_ui(input, |ui| self.editor.show(ui));
        self.obey(&mut output, scale);
        match &mut self.unpainted {
            Some(earlier) => earlier.append(output),
            None => self.unpainted = Some(output),
        }
    }

    fn obey(&mut self, output: &mut FullOutput, scale: f32) {
        for command in output.platform_output.commands.drain(..) {
            if let OutputCommand::CopyText(text) = command {
                self.clipboard().map(|clipboard| clipboard.set_contents(text));
            }
        }
        for viewport in std::mem::take(&mut output.viewport_output).into_values() {
            if let Some(wanted) = Instant::now().checked_add(viewport.repaint_delay) {
                let mut due = locked(&self.due);
                *due = Some(due.map_or(wanted, |due| due.min(wanted)));
            }
            for command in viewport.commands {
                if let ViewportCommand::InnerSize(points) = command {
                    self.instance.geometry().drag_to((points * scale / self.density()).into());
                }
            }
        }
        let cursor = output.platform_output.cursor_icon;
        if std::mem::replace(&mut self.cursor, cursor) != cursor {
            let _ = self.window.set_mouse_cursor(input::cursor(cursor));
        }
    }

    pub fn paint(&mut self) {
        self.run();
        let Some(mut output) = self.unpainted.take_if(|_| self.visible) else { return };
        let (pixels, scale) = (self.pixels(), output.pixels_per_point);
        let shapes = self.context.tessellate(std::mem::take(&mut output.shapes), scale);
        let pixels = [pixels.x as u32, pixels.y as u32];
        if self.canvas.paint(pixels, scale, &shapes, &mut output.textures_delta).is_err() {
            // The textures are still to be sent.
            self.unpainted = Some(output);
        }
    }
}

impl Drop for Surface {
    fn drop(&mut self) {
        self.unpainted.iter_mut().for_each(|output| output.textures_delta.clear());
    }
}
