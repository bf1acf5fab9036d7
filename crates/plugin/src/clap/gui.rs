//! The editor in a CLAP host's window.

use super::main_thread::Main;
use crate::window::{self, Parent, Window};
use clack_extensions::{
    gui::{self, *},
    log::{HostLog, LogSeverity},
    timer::{HostTimer, PluginTimerImpl, TimerId},
};
use clack_plugin::prelude::{PluginError, PluginMainThread};
use std::{ffi::CString, io::Write};

/// Between two ticks of the timer, in milliseconds.
const INTERVAL: u32 = 30;

impl PluginTimerImpl for Main<'_> {
    fn on_timer(&self, _: TimerId) {
        self.on_main_thread();
    }
}

impl Main<'_> {
    fn explain(&self, cause: &engine::error::Error) {
        let line = window::excuse(cause);
        match (self.host.get_extension::<HostLog>(), CString::new(&*line)) {
            (Some(log), Ok(line)) => log.log(&self.host, LogSeverity::Warning, &line),
            _ => _ = writeln!(std::io::stderr(), "{line}"),
        }
    }

    fn close_editor(&self) {
        if let Some((timers, timer)) = self.gui.timer.take() {
            let _ = timers.unregister_timer(&self.host, timer);
        }
        if self.gui.window.take().is_some() {
            // Closing installs any body that was being built.
            self.on_main_thread();
        }
    }

    fn set_shown(&self, shown: bool) -> Result<(), PluginError> {
        let window = self.gui.window.borrow().clone();
        Ok(window.ok_or(PluginError::Message("it has no parent"))?.set_shown(shown)?)
    }

    pub(super) fn ask_for_size(&self) {
        let Some([width, height]) = self.instance.geometry().take_wanted() else { return };
        let host = self.host.get_extension::<HostGui>();
        if host.is_some_and(|gui| gui.request_resize(&self.host, width, height).is_ok()) {
            let _ = self.set_size(GuiSize { width, height });
        }
    }
}

impl PluginGuiImpl for Main<'_> {
    fn is_api_supported(&self, configuration: GuiConfiguration) -> bool {
        self.get_preferred_api() == Some(configuration)
    }

    fn get_preferred_api(&self) -> Option<GuiConfiguration<'_>> {
        window::check().inspect_err(|cause| self.explain(cause)).ok()?;
        let api_type = GuiApiType::default_for_current_platform()?;
        Some(GuiConfiguration { api_type, is_floating: false })
    }

    fn create(&self, configuration: GuiConfiguration) -> Result<(), PluginError> {
        let supported = self.is_api_supported(configuration).then_some(());
        supported.ok_or(PluginError::Message("the editor does not open in such a window"))
    }

    fn destroy(&self) {
        self.close_editor();
        self.instance.geometry().forget_host();
    }

    fn set_scale(&self, scale: f64) -> Result<(), PluginError> {
        let used = self.instance.geometry().set_scale(scale, true).then_some(());
        self.host.request_callback();
        used.ok_or(PluginError::Message("the scale is not used"))
    }

    fn get_size(&self) -> Option<GuiSize> {
        let [width, height] = self.instance.geometry().report();
        Some(GuiSize { width, height })
    }

    fn can_resize(&self) -> bool {
        true
    }

    fn get_resize_hints(&self) -> Option<GuiResizeHints> {
        Some(GuiResizeHints {
            can_resize_horizontally: true,
            can_resize_vertically: true,
            strategy: AspectRatioStrategy::Disregard,
        })
    }

    fn adjust_size(&self, size: GuiSize) -> Option<GuiSize> {
        let [width, height] = self.instance.geometry().allowed([size.width, size.height]);
        Some(GuiSize { width, height })
    }

    fn set_size(&self, size: GuiSize) -> Result<(), PluginError> {
        self.instance.geometry().resized([size.width, size.height]);
        let window = self.gui.window.borrow().clone();
        window.inspect(|window| window.fit());
        Ok(())
    }

    fn set_parent(&self, parent: gui::Window) -> Result<(), PluginError> {
        self.close_editor();
        let pointer = match parent.as_x11_handle() {
            Some(number) => std::ptr::without_provenance_mut(number as usize),
            None => parent.as_generic_ptr(),
        };
        // SAFETY: The host keeps its window until it has destroyed ours.
        let parent =
            unsafe { Parent::new(pointer) }.ok_or(PluginError::Message("it has no parent"))?;
        // Some hosts never call `show`.
        let window = Window::open(self.instance.clone(), Some(parent), || ())?;
        self.gui.window.replace(Some(window.into()));
        let start =
            |timers: HostTimer| Some((timers, timers.register_timer(&self.host, INTERVAL).ok()?));
        self.gui.timer.set(self.host.get_extension().and_then(start));
        Ok(())
    }

    fn set_transient(&self, _: gui::Window) -> Result<(), PluginError> {
        Err(PluginError::Message("the editor does not float"))
    }

    fn show(&self) -> Result<(), PluginError> {
        self.set_shown(true)
    }

    fn hide(&self) -> Result<(), PluginError> {
        self.set_shown(false)
    }
}
