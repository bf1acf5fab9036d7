//! A CLAP, on the host's main thread.

mod offers;
mod processor;

use super::{
    Event, Ledger, Product,
    front::{Front, MOST_FRAMES, Opening, Parameter, Processor},
};
use anyhow::{Context, Result, ensure};
use clack_extensions::{
    audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig},
    gui::{GuiApiType, GuiConfiguration, PluginGui, Window},
    note_ports::{NoteDialects, NotePortInfoBuffer, PluginNotePorts},
    params::{ParamInfoBuffer, ParamInfoFlags, PluginParams},
    remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer},
    state::PluginState,
    timer::{PluginTimer, TimerId},
};
use clack_host::{prelude::*, process::PluginAudioProcessor};
use offers::Offers;
use std::{
    ffi::CString,
    sync::{Arc, atomic::Ordering::SeqCst},
};

pub struct Clap {
    instance: PluginInstance<Offers>,
    params: PluginParams,
    state: PluginState,
    /// While the editor is open.
    gui: Option<PluginGui>,
    /// Whether it goes by that name, and runs timers in place of callbacks.
    like_qtractor: bool,
    has_input: bool,
    version: String,
}

impl Clap {
    pub(super) fn new(
        entry: &PluginEntry,
        product: Product,
        ledger: Arc<Ledger>,
        like_qtractor: bool,
    ) -> Result<Self> {
        let factory = entry.get_plugin_factory().context("the bundle has no plugin factory")?;
        let listed = factory.plugin_descriptors().nth(product as usize);
        let id = listed.and_then(|plugin| plugin.id()).context("the bundle has no plugin")?;
        let version = listed.and_then(|plugin| plugin.version()).unwrap_or_default();
        let info = HostInfo::new(
            if like_qtractor { "qtractorClapPlugin" } else { "xtask" },
            "Knockabout",
            "",
            "1",
        )?;
        let main = |shared: &Offers| Offers(shared.0.clone());
        let mut instance =
            PluginInstance::<Offers>::new(|_| Offers(ledger), main, entry, id, &info)?;
        let plugin = instance.plugin_handle();
        let params = plugin.get_extension().context("the plugin has no parameters")?;
        let state = plugin.get_extension().context("the plugin has no state")?;
        Ok(Self {
            instance,
            params,
            state,
            gui: None,
            like_qtractor,
            has_input: product == Product::Effect,
            version: version.to_string_lossy().into(),
        })
    }

    pub fn advertises_mpe(&mut self) -> bool {
        let (plugin, mut buffer) = (self.instance.plugin_handle(), NotePortInfoBuffer::new());
        (plugin.get_extension::<PluginNotePorts>())
            .and_then(|ports| ports.get(&plugin, 0, true, &mut buffer))
            .is_some_and(|port| port.supported_dialects.contains(NoteDialects::MIDI_MPE))
    }

    pub fn set_shown(&mut self, shown: bool) -> Result<()> {
        let (gui, plugin) = (self.gui.context("no editor is open")?, self.instance.plugin_handle());
        Ok(if shown { gui.show(&plugin) } else { gui.hide(&plugin) }?)
    }

    /// The ids on each page for a hardware controller.
    pub fn pages(&mut self) -> Vec<Vec<u32>> {
        let plugin = self.instance.plugin_handle();
        let Some(pages) = plugin.get_extension::<PluginRemoteControls>() else { return Vec::new() };
        let page = |index| {
            let mut buffer = RemoteControlsPageBuffer::new();
            let ids = pages.get(&plugin, index, &mut buffer)?.param_ids;
            Some(ids.into_iter().flatten().map(ClapId::get).collect())
        };
        (0..pages.count(&plugin)).filter_map(page).collect()
    }
}

impl Front for Clap {
    fn activate(&mut self, rate: f64) -> Result<Box<dyn Processor>> {
        let config = PluginAudioConfiguration {
            sample_rate: rate,
            min_frames_count: 1,
            max_frames_count: MOST_FRAMES as u32,
        };
        let processor = PluginAudioProcessor::from(self.instance.activate(|_, _| (), config)?);
        let mut audio =
            processor::Audio { processor, params: self.params, rate, has_input: self.has_input };
        audio.pause()?;
        Ok(Box::new(audio))
    }

    fn deactivate(&mut self) {
        self.instance.try_deactivate().expect("the processor has been dropped");
    }

    fn choose_mono(&mut self) -> Result<()> {
        let plugin = self.instance.plugin_handle();
        let layouts: PluginAudioPortsConfig =
            plugin.get_extension().context("the plugin has one layout")?;
        let is_mono = |index| {
            let mut buffer = AudioPortsConfigBuffer::new();
            let layout = layouts.get(&plugin, index, &mut buffer)?;
            (layout.name == b"Mono").then_some(layout.id)
        };
        let mono = (0..layouts.count(&plugin)).find_map(is_mono);
        Ok(layouts.select(&plugin, mono.context("there is no mono layout")?)?)
    }

    fn version(&self) -> &str {
        &self.version
    }

    fn parameters(&mut self) -> Option<Vec<Parameter>> {
        let (plugin, params) = (self.instance.plugin_handle(), self.params);
        let string = |bytes: &[u8]| String::from_utf8_lossy(bytes).into();
        let describe = |index| {
            let (mut info, mut text) = (ParamInfoBuffer::new(), [0; 256]);
            let info = params.get_info(&plugin, index, &mut info)?;
            let value = params.get_value(&plugin, info.id)?;
            Some(Parameter {
                id: info.id.get(),
                name: string(info.name),
                text: string(params.value_to_text(&plugin, info.id, value, &mut text).ok()?),
                group: string(info.module),
                is_menu: info.flags.contains(ParamInfoFlags::IS_ENUM),
            })
        };
        (0..params.count(&plugin)).map(describe).collect()
    }

    fn read(&mut self, id: u32, text: &str) -> Option<f64> {
        let text = CString::new(text).ok()?;
        self.params.text_to_value(&self.instance.plugin_handle(), ClapId::new(id), &text)
    }

    fn flush(&mut self, events: &[(u32, Event)]) -> Result<()> {
        let input = processor::translate(events)?;
        let mut plugin = self.instance.inactive_plugin_handle().context("the plugin is playing")?;
        self.params.flush(&mut plugin, &input.as_input(), &mut OutputEvents::void());
        Ok(())
    }

    fn save(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.state.save(&self.instance.plugin_handle(), &mut bytes)?;
        Ok(bytes)
    }

    fn restore(&mut self, mut state: &[u8]) -> Result<()> {
        Ok(self.state.load(&self.instance.plugin_handle(), &mut state)?)
    }

    fn open_editor(&mut self, parent: usize, steps: &[Opening]) -> Result<()> {
        let ledger = self.instance.access_shared_handler(|offers| offers.0.clone());
        let plugin = self.instance.plugin_handle();
        let gui: PluginGui = plugin.get_extension().context("the plugin has no editor")?;
        let api_type =
            GuiApiType::default_for_current_platform().context("there are no windows")?;
        let configuration = GuiConfiguration { api_type, is_floating: false };
        ensure!(gui.is_api_supported(&plugin, configuration), "the plugin has no editor");
        gui.create(&plugin, configuration)?;
        self.gui = Some(gui);
        for &step in steps {
            match step {
                Opening::Measure => {
                    let size = gui.get_size(&plugin).context("the editor has no size")?;
                    ledger.set_frame([size.width, size.height]);
                }
                Opening::Frame => {}
                Opening::Scale(scale) => _ = gui.set_scale(&plugin, scale),
                // SAFETY: The caller keeps the window for as long as the editor is open.
                Opening::Attach => unsafe {
                    let parent = match cfg!(windows) {
                        true => Window::from_win32_hwnd(parent as _),
                        false => Window::from_x11_handle(parent as _),
                    };
                    gui.set_parent(&plugin, parent)?;
                },
            }
        }
        Ok(gui.show(&plugin)?)
    }

    fn close_editor(&mut self) {
        if let Some(gui) = self.gui.take() {
            gui.destroy(&self.instance.plugin_handle());
        }
    }

    fn turn(&mut self) {
        let ledger = self.instance.access_shared_handler(|offers| offers.0.clone());
        if !self.like_qtractor && ledger.wants_callback.swap(false, SeqCst) {
            self.instance.call_on_main_thread_callback();
        }
        if self.like_qtractor && ledger.has_timer.load(SeqCst) {
            let plugin = self.instance.plugin_handle();
            plugin
                .get_extension::<PluginTimer>()
                .inspect(|timer| timer.on_timer(&plugin, TimerId(0)));
        }
    }
}
