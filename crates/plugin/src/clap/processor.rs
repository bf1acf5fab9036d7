//! The plugin while it is active.

use super::{events, main_thread::Main};
use crate::{
    block::{Block, channels, feed},
    player::Player,
    product::Product,
};
use arrayvec::ArrayVec;
use clack_extensions::{
    params::PluginAudioProcessorParams,
    tail::{PluginTailImpl, TailLength},
};
use clack_plugin::{events::event_types::NoteEndEvent, prelude::*};
use instrument::{Note, VOICES};

pub struct Processor<'a> {
    host: HostAudioProcessorHandle<'a>,
    player: Box<Player>,
    /// The notes that have ids. The host modulates each until told that it has ended.
    named: ArrayVec<Note, { 16 * VOICES }>,
}

impl<'a> PluginAudioProcessor<'a, Product, Main<'a>> for Processor<'a> {
    fn activate(
        host: HostAudioProcessorHandle<'a>,
        main: &Main<'a>,
        _: &'a Product,
        configuration: PluginAudioConfiguration,
    ) -> Result<Self, PluginError> {
        let mut player = main.parked.take().ok_or(PluginError::Message("it is active already"))?;
        if let Err(cause) = player.activate(configuration.sample_rate as f32) {
            main.parked.set(Some(player));
            return Err(cause.into());
        }
        Ok(Self { host, player, named: ArrayVec::new() })
    }

    fn deactivate(self, main: &Main<'a>) {
        main.parked.set(Some(self.player));
    }

    fn reset(&mut self) {
        self.player.silence();
    }

    fn process(
        &mut self,
        process: Process,
        mut audio: Audio,
        Events { input, output }: Events,
    ) -> Result<ProcessStatus, PluginError> {
        let length = audio.frames_count();
        let input_port = audio.input_port(0).and_then(|port| port.channels().ok()?.into_f32());
        let inputs: ArrayVec<_, 2> =
            input_port.iter().flat_map(|port| port.raw_data()).copied().take(2).collect();
        let port = audio.output_port(0).and_then(|mut port| port.channels().ok()?.into_f32());
        let pointers = port.as_ref().map_or(&[][..], |port| port.raw_data());
        if self.player.instance.product.is_effect() {
            // SAFETY: The host lends these buffers for the call.
            unsafe { feed(&inputs, pointers, length as usize) };
        }
        // SAFETY: The host lends these buffers for the call, and any input has been read.
        let mut channels = unsafe { channels(pointers, length as usize) };

        let mut block = Block::new(&mut self.player, &mut channels);
        events::locate(block.at(0), process.transport);
        for event in input {
            let started = events::obey(block.at(event.header().time() as usize), event);
            if let Some(note) = started.filter(|note| note.id.is_some()) {
                let _ = self.named.try_push(note);
            }
        }
        let busy = block.finish();

        events::tell_edits(&self.player, self.host.info(), output);
        self.tell_ended(length.saturating_sub(1), output);
        if self.player.instance.outbox.is_dirty() {
            self.host.request_callback();
        }
        Ok(if busy { ProcessStatus::Continue } else { ProcessStatus::Sleep })
    }
}

impl Processor<'_> {
    fn tell_ended(&mut self, time: u32, output: &mut OutputEvents) {
        let Some(engine) = &self.player.engine else { return };
        self.named.retain(|&mut note| {
            let playing = engine.is_playing(note);
            if !playing {
                let (channel, key) = (note.channel.into(), note.key.into());
                let address = Pckn::from_raw(0, channel, key, note.id.unwrap_or(-1));
                // A host that takes no events does not modulate notes either.
                let _ = output.try_push(NoteEndEvent::new(time, address));
            }
            playing
        });
    }
}

/// A ball may bounce on long after its hit. The host is told to sleep once all is still.
impl PluginTailImpl for Processor<'_> {
    fn get(&self) -> TailLength {
        TailLength::Infinite
    }
}

impl PluginAudioProcessorParams for Processor<'_> {
    fn flush(&mut self, input: &InputEvents, output: &mut OutputEvents) {
        events::flush(&mut self.player, self.host.info(), input, output);
    }
}
