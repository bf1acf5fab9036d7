//! What the plugin holds on CLAP's main thread, and its answers there about state and voices.

#[cfg(feature = "editor")]
use crate::window::Window;
use crate::{
    instance::Instance,
    player::Player,
    product::Product,
    state::{Framing, read_stream},
};
#[cfg(feature = "editor")]
use clack_extensions::timer::{HostTimer, TimerId};
use clack_extensions::{
    params::{HostParams, ParamRescanFlags},
    state::{HostState, PluginStateImpl},
    voice_info::{PluginVoiceInfoImpl, VoiceInfo, VoiceInfoFlags},
};
use clack_plugin::{
    prelude::*,
    stream::{InputStream, OutputStream},
};
use instrument::VOICES;
use std::{cell::Cell, io::Write, sync::Arc};

pub struct Main<'a> {
    pub(super) host: HostMainThreadHandle<'a>,
    pub(super) instance: Arc<Instance>,
    /// The player waits here while the plugin is inactive, and so keeps its controllers.
    pub(super) parked: Cell<Option<Box<Player>>>,
    pub(super) layout: Cell<Layout>,
    #[cfg(feature = "editor")]
    pub(super) gui: Gui,
}

/// The channels that the host has chosen. Hosts store its number.
#[derive(Clone, Copy, Default)]
pub enum Layout {
    #[default]
    Stereo,
    Mono,
    /// Only the effect has it.
    MonoToStereo,
}

#[cfg(feature = "editor")]
#[derive(Default)]
pub struct Gui {
    pub(super) window: std::cell::RefCell<Option<std::rc::Rc<Window>>>,
    /// Qtractor gives the main thread to a timer, but not to a plugin that asks for it.
    pub(super) timer: Cell<Option<(HostTimer, TimerId)>>,
}

impl Main<'_> {
    fn have_values_read(&self) {
        if let Some(params) = self.host.get_extension::<HostParams>() {
            params.rescan(&self.host, ParamRescanFlags::VALUES);
        }
    }
}

impl<'a> PluginMainThread<'a, Product> for Main<'a> {
    fn on_main_thread(&self) {
        if self.instance.outbox.take_loaded() {
            self.have_values_read();
        }
        if self.instance.outbox.take_dirty()
            && let Some(state) = self.host.get_extension::<HostState>()
        {
            state.mark_dirty(&self.host);
        }
        #[cfg(feature = "editor")]
        self.ask_for_size();
    }
}

impl PluginStateImpl for Main<'_> {
    fn save(&self, output: &mut OutputStream) -> Result<(), PluginError> {
        Ok(output.write_all(&self.instance.save(Framing::Counted))?)
    }

    fn load(&self, input: &mut InputStream) -> Result<(), PluginError> {
        self.instance.restore(&read_stream(input), Framing::Counted)?;
        self.have_values_read();
        if self.instance.geometry().is_asking() {
            self.host.request_callback();
        }
        Ok(())
    }
}

impl PluginVoiceInfoImpl for Main<'_> {
    fn get(&self) -> Option<VoiceInfo> {
        let (voices, flags) = (VOICES as u32, VoiceInfoFlags::SUPPORTS_OVERLAPPING_NOTES);
        Some(VoiceInfo { voice_count: voices, voice_capacity: voices, flags })
    }
}
