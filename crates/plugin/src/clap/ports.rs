//! Notes or audio in, and stereo or mono out.

use super::main_thread::{Layout, Main};
use clack_extensions::{audio_ports::*, audio_ports_config::*, note_ports::*};
use clack_plugin::prelude::*;

impl Layout {
    fn port(self, is_input: bool) -> MainPortInfo<'static> {
        let channel_count = match (self, is_input) {
            (Self::Mono, _) | (Self::MonoToStereo, true) => 1,
            _ => 2,
        };
        MainPortInfo { channel_count, port_type: AudioPortType::from_channel_count(channel_count) }
    }
}

impl Main<'_> {
    fn layouts(&self) -> &'static [(Layout, &'static [u8])] {
        const ALL: [(Layout, &[u8]); 3] = [
            (Layout::Stereo, b"Stereo"),
            (Layout::Mono, b"Mono"),
            (Layout::MonoToStereo, b"Mono to stereo"),
        ];
        &ALL[..ALL.len() - usize::from(!self.has_input())]
    }

    fn has_input(&self) -> bool {
        self.instance.product.is_effect()
    }
}

impl PluginAudioPortsImpl for Main<'_> {
    fn count(&self, is_input: bool) -> u32 {
        (!is_input || self.has_input()).into()
    }

    fn get(&self, index: u32, is_input: bool, writer: &mut AudioPortInfoWriter) {
        let layout = self.layout.get();
        let MainPortInfo { channel_count, port_type } = layout.port(is_input);
        let is_paired = self.has_input() && !matches!(layout, Layout::MonoToStereo);
        if index < PluginAudioPortsImpl::count(self, is_input) {
            writer.set(&AudioPortInfo {
                id: ClapId::new(0),
                name: if is_input { b"Input" } else { b"Output" },
                channel_count,
                flags: AudioPortFlags::IS_MAIN,
                port_type,
                in_place_pair: is_paired.then(|| ClapId::new(0)),
            });
        }
    }
}

impl PluginAudioPortsConfigImpl for Main<'_> {
    fn count(&self) -> u32 {
        self.layouts().len() as u32
    }

    fn get(&self, index: u32, writer: &mut AudioPortConfigWriter) {
        let Some(&(layout, name)) = self.layouts().get(index as usize) else { return };
        writer.write(&AudioPortsConfiguration {
            id: ClapId::new(index),
            name,
            input_port_count: self.has_input().into(),
            output_port_count: 1,
            main_input: self.has_input().then(|| layout.port(true)),
            main_output: Some(layout.port(false)),
        });
    }

    fn select(&self, id: ClapId) -> Result<(), PluginError> {
        let layout = self.layouts().get(id.get() as usize);
        self.layout.set(layout.ok_or(PluginError::Message("no such layout"))?.0);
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
