//! Notes in, and stereo or mono out.

use super::main_thread::{Layout, Main};
use clack_extensions::{audio_ports::*, audio_ports_config::*, note_ports::*};
use clack_plugin::prelude::*;

impl Layout {
    fn numbered(number: u32) -> Option<Self> {
        [Self::Stereo, Self::Mono].get(number as usize).copied()
    }

    fn port(self) -> MainPortInfo<'static> {
        let channel_count = if matches!(self, Self::Stereo) { 2 } else { 1 };
        MainPortInfo { channel_count, port_type: AudioPortType::from_channel_count(channel_count) }
    }
}

impl PluginAudioPortsImpl for Main<'_> {
    fn count(&self, is_input: bool) -> u32 {
        (!is_input).into()
    }

    fn get(&self, index: u32, is_input: bool, writer: &mut AudioPortInfoWriter) {
        let MainPortInfo { channel_count, port_type } = self.layout.get().port();
        if index == 0 && !is_input {
            writer.set(&AudioPortInfo {
                id: ClapId::new(0),
                name: b"Output",
                channel_count,
                flags: AudioPortFlags::IS_MAIN,
                port_type,
                in_place_pair: None,
            });
        }
    }
}

impl PluginAudioPortsConfigImpl for Main<'_> {
    fn count(&self) -> u32 {
        2
    }

    fn get(&self, index: u32, writer: &mut AudioPortConfigWriter) {
        let Some(layout) = Layout::numbered(index) else { return };
        writer.write(&AudioPortsConfiguration {
            id: ClapId::new(index),
            name: if matches!(layout, Layout::Stereo) { b"Stereo" } else { b"Mono" },
            input_port_count: 0,
            output_port_count: 1,
            main_input: None,
            main_output: Some(layout.port()),
        });
    }

    fn select(&self, id: ClapId) -> Result<(), PluginError> {
        self.layout.set(Layout::numbered(id.get()).ok_or(PluginError::Message("no such layout"))?);
        Ok(())
    }
}

impl PluginNotePortsImpl for Main<'_> {
    fn count(&self, is_input: bool) -> u32 {
        is_input.into()
    }

    fn get(&self, index: u32, is_input: bool, writer: &mut NotePortInfoWriter) {
        if index == 0 && is_input {
            writer.set(&NotePortInfo {
                id: ClapId::new(0),
                name: b"Notes",
                supported_dialects: NoteDialects::CLAP
                    | NoteDialects::MIDI
                    | NoteDialects::MIDI_MPE,
                preferred_dialect: Some(NoteDialect::Clap),
            });
        }
    }
}
