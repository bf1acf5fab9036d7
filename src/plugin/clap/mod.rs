//! The CLAP front. Its types follow CLAP's threads: `Main` alone holds what may call the host there.

mod entry;
mod events;
#[cfg(feature = "editor")]
mod gui;
mod parameters;
mod ports;
mod processor;

use super::{
    instance::Instance,
    params::{NAME, VERSION},
    player::Player,
    state::{Framing, read_stream},
};
use crate::engine::VOICES;
use clack_extensions::{
    audio_ports::PluginAudioPorts,
    audio_ports_config::PluginAudioPortsConfig,
    note_ports::PluginNotePorts,
    params::{HostParams, ParamRescanFlags, PluginParams},
    remote_controls::PluginRemoteControls,
    state::{HostState, PluginState, PluginStateImpl},
    voice_info::{PluginVoiceInfo, PluginVoiceInfoImpl, VoiceInfo, VoiceInfoFlags},
};
use clack_plugin::{
    plugin::features::{INSTRUMENT, MONO, STEREO, SYNTHESIZER},
    prelude::*,
    stream::{InputStream, OutputStream},
};
use std::{cell::Cell, io::Write, sync::Arc};

struct Knockabout;

struct Main<'a> {
    host: HostMainThreadHandle<'a>,
    instance: Arc<Instance>,
    /// The player waits here while the plugin is inactive, and so keeps its controllers.
    parked: Cell<Option<Box<Player>>>,
    layout: Cell<ports::Layout>,
    #[cfg(feature = "editor")]
    gui: gui::Gui,
}

impl Plugin for Knockabout {
    type AudioProcessor<'a> = processor::Processor<'a>;
    type Shared<'a> = ();
    type MainThread<'a> = Main<'a>;

    fn declare_extensions(extensions: &mut PluginExtensions<Self>, _: Option<&()>) {
        extensions
            .register::<PluginAudioPorts>()
            .register::<PluginAudioPortsConfig>()
            .register::<PluginNotePorts>()
            .register::<PluginParams>()
            .register::<PluginRemoteControls>()
            .register::<PluginState>()
            .register::<PluginVoiceInfo>();
        #[cfg(feature = "editor")]
        extensions
            .register::<clack_extensions::gui::PluginGui>()
            .register::<clack_extensions::timer::PluginTimer>();
    }
}

impl DefaultPluginFactory for Knockabout {
    fn get_descriptor() -> PluginDescriptor {
        PluginDescriptor::new("audio.knockabout.knockabout", NAME)
            .with_vendor(NAME)
            .with_version(VERSION)
            .with_description("Everyday sounds from physics")
            .with_features([INSTRUMENT, SYNTHESIZER, STEREO, MONO])
    }

    fn new_shared(_: HostSharedHandle) -> Result<(), PluginError> {
        Ok(())
    }

    fn new_main_thread<'a>(
        host: HostMainThreadHandle<'a>,
        _: &'a (),
    ) -> Result<Main<'a>, PluginError> {
        let player = Box::new(Player::new());
        let instance = player.instance.clone();
        // SAFETY: Only the editor wakes the host, and it is closed before the plugin is destroyed.
        let shared: HostSharedHandle<'static> = unsafe { host.shared().with_arbitrary_lifetime() };
        let params = shared.get_extension::<HostParams>();
        // CLAP allows all three on any thread but the audio one.
        instance.waker.get_or_init(|| {
            Box::new(move || {
                shared.request_callback();
                shared.request_process();
                params.inspect(|params| params.request_flush(&shared));
            })
        });
        Ok(Main {
            host,
            instance,
            parked: Some(player).into(),
            layout: Cell::default(),
            #[cfg(feature = "editor")]
            gui: gui::Gui::default(),
        })
    }
}

impl<'a> PluginMainThread<'a, ()> for Main<'a> {
    fn on_main_thread(&self) {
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
        if let Some(params) = self.host.get_extension::<HostParams>() {
            params.rescan(&self.host, ParamRescanFlags::VALUES);
        }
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
