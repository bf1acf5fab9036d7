//! The CLAP front. Its types follow CLAP's threads: `Main` alone holds what may call the host there.

mod entry;
mod events;
#[cfg(feature = "editor")]
mod gui;
mod main_thread;
mod parameters;
mod ports;
mod processor;

use super::{
    params::{NAME, VERSION},
    player::Player,
};
use clack_extensions::{
    audio_ports::PluginAudioPorts,
    audio_ports_config::PluginAudioPortsConfig,
    note_ports::PluginNotePorts,
    params::{HostParams, PluginParams},
    remote_controls::PluginRemoteControls,
    state::PluginState,
    voice_info::PluginVoiceInfo,
};
use clack_plugin::{
    plugin::features::{INSTRUMENT, MONO, STEREO, SYNTHESIZER},
    prelude::*,
};
use main_thread::Main;
use std::cell::Cell;

struct Knockabout;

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
            gui: main_thread::Gui::default(),
        })
    }
}
