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
    params::{VENDOR, VERSION},
    player::Player,
    product::Product,
};
use clack_extensions::{
    audio_ports::PluginAudioPorts,
    audio_ports_config::PluginAudioPortsConfig,
    note_ports::PluginNotePorts,
    params::{HostParams, PluginParams},
    remote_controls::PluginRemoteControls,
    state::PluginState,
    tail::PluginTail,
    voice_info::PluginVoiceInfo,
};
use clack_plugin::{
    entry::prelude::*,
    plugin::features::{AUDIO_EFFECT, FILTER, INSTRUMENT, MONO, STEREO, SYNTHESIZER},
    prelude::*,
};
use main_thread::Main;
use std::{cell::Cell, ffi::CStr};

struct Knockabout;

impl Plugin for Knockabout {
    type AudioProcessor<'a> = processor::Processor<'a>;
    type Shared<'a> = Product;
    type MainThread<'a> = Main<'a>;

    fn declare_extensions(extensions: &mut PluginExtensions<Self>, product: Option<&Product>) {
        extensions
            .register::<PluginAudioPorts>()
            .register::<PluginAudioPortsConfig>()
            .register::<PluginParams>()
            .register::<PluginRemoteControls>()
            .register::<PluginState>();
        if product != Some(&Product::Effect) {
            extensions.register::<PluginNotePorts>().register::<PluginVoiceInfo>();
        }
        if product != Some(&Product::Instrument) {
            extensions.register::<PluginTail>();
        }
        #[cfg(feature = "editor")]
        extensions
            .register::<clack_extensions::gui::PluginGui>()
            .register::<clack_extensions::timer::PluginTimer>();
    }
}

impl PluginShared<'_> for Product {}

struct Bundle(PluginFactoryWrapper<Factory>);

impl Entry for Bundle {
    fn new(_: Option<&CStr>) -> Result<Self, EntryLoadError> {
        Ok(Self(PluginFactoryWrapper::new(Factory(Product::BOTH.map(descriptor)))))
    }

    fn declare_factories<'a>(&'a self, factories: &mut EntryFactories<'a>) {
        factories.register_factory(&self.0);
    }
}

fn descriptor(product: Product) -> PluginDescriptor {
    let (id, description, kinds) = match product {
        Product::Instrument => (
            "audio.knockabout.knockabout",
            "Everyday sounds from physics",
            [INSTRUMENT, SYNTHESIZER],
        ),
        Product::Effect => (
            "audio.knockabout.knockabout-fx",
            "Everyday sounds from physics, played by audio",
            [AUDIO_EFFECT, FILTER],
        ),
    };
    PluginDescriptor::new(id, product.name())
        .with_vendor(VENDOR)
        .with_version(VERSION)
        .with_description(description)
        .with_features(kinds.into_iter().chain([STEREO, MONO]))
}

struct Factory([PluginDescriptor; Product::BOTH.len()]);

impl PluginFactoryImpl for Factory {
    fn plugin_count(&self) -> u32 {
        self.0.len() as u32
    }

    fn plugin_descriptor(&self, index: u32) -> Option<&PluginDescriptor> {
        self.0.get(index as usize)
    }

    fn create_plugin<'a>(&'a self, host: HostInfo<'a>, id: &CStr) -> Option<PluginInstance<'a>> {
        let (descriptor, product) =
            self.0.iter().zip(Product::BOTH).find(|own| own.0.id() == Some(id))?;
        Some(PluginInstance::new::<Knockabout>(host, descriptor, move |_| Ok(product), main_thread))
    }
}

fn main_thread<'a>(
    host: HostMainThreadHandle<'a>,
    &product: &'a Product,
) -> Result<Main<'a>, PluginError> {
    let player = Box::new(Player::new(product));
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
