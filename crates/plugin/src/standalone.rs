//! The instrument in a window of its own. nice-plug gives it audio, MIDI and its command line.

use super::{
    block::Block,
    event::Event,
    instance::Instance,
    params::{VENDOR, VERSION},
    player::Player,
    product::Product,
    window::Window,
};
use nice_plug::{
    context::gui::GuiContext,
    editor::{
        Editor, EditorHandle, HostMethods, ParentWindowHandle, SpawnedEditor, dpi::NativeSize,
    },
    midi::MidiResult,
    prelude::*,
};
use std::sync::Arc;

/// Runs the instrument in a window of its own, on this process's arguments.
pub fn run_standalone() -> std::process::ExitCode {
    u8::from(!nice_export_standalone::<Standalone>()).into()
}

struct Standalone(Box<Player>);

/// There is no host to automate anything, so the editor moves the instance's controls itself.
#[derive(Params)]
struct NoParams {}

impl Default for Standalone {
    fn default() -> Self {
        Self(Player::new(Product::Instrument).into())
    }
}

const fn layout(channels: u32, name: &'static str) -> AudioIOLayout {
    AudioIOLayout {
        main_output_channels: NonZeroU32::new(channels),
        names: PortNames { layout: Some(name), ..PortNames::const_default() },
        ..AudioIOLayout::const_default()
    }
}

impl Plugin for Standalone {
    const NAME: &str = Product::Instrument.name();
    const VENDOR: &str = VENDOR;
    const URL: &str = "";
    const EMAIL: &str = "";
    const VERSION: &str = VERSION;
    const AUDIO_IO_LAYOUTS: &[AudioIOLayout] = &[layout(2, "Stereo"), layout(1, "Mono")];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;

    type Editor = Opener;
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        Arc::new(NoParams {})
    }

    fn editor(&mut self, _: AsyncExecutor<Self>) -> Option<Opener> {
        Some(Opener(self.0.instance.clone()))
    }

    fn activate(
        &mut self,
        _: &AudioIOLayout,
        config: &BufferConfig,
        _: &mut impl ActivateContext<Self>,
    ) -> bool {
        self.0.activate(config.sample_rate).is_ok()
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let mut block = Block::new(&mut self.0, buffer.as_slice());
        let transport = context.transport();
        block.at(0).locate(transport.pos_samples().filter(|_| transport.playing));
        while let Some(event) = context.next_event() {
            let player = block.at(event.timing() as usize);
            if let Some(MidiResult::Basic(message)) = event.as_midi() {
                player.obey(Event::Midi(message));
            }
        }
        block.finish();
        self.0.instance.outbox.take_edits(|_, _| ());
        ProcessStatus::KeepAlive
    }
}

struct Opener(Arc<Instance>);

impl Editor for Opener {
    type Handle = Alone;

    fn spawn(
        &self,
        _: Option<ParentWindowHandle>,
        _: bool,
        _: Option<f64>,
        _: GuiContext,
        _: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Alone>, Box<dyn std::error::Error>> {
        Ok(SpawnedEditor { handle: Alone, window: Window::open(self.0.clone(), None, || ())? })
    }

    fn size(&self) -> NativeSize<u32> {
        let [width, height] = self.0.geometry().size();
        NativeSize::new(width, height)
    }

    unsafe fn assume_standalone_in_process(&self) {
        // SAFETY: As the caller promises.
        unsafe { baseview::assume_standalone_in_process() };
    }
}

/// A window with no host is only run. The rest is what hosts call.
struct Alone;

impl EditorHandle for Alone {
    type Window = Window;
    type Error = baseview::Error;

    fn run_until_closed(window: Window) -> Result<(), Self::Error> {
        window.run_until_closed()
    }

    fn set_parent(&self, _: ParentWindowHandle, _: &Window) -> Result<(), Self::Error> {
        Ok(())
    }

    fn show(&self, _: &Window) -> Result<(), Self::Error> {
        Ok(())
    }

    fn hide(&self, _: &Window) -> Result<(), Self::Error> {
        Ok(())
    }

    fn set_size(&self, _: NativeSize<u32>, _: &Window) -> Result<(), Self::Error> {
        Ok(())
    }

    fn host_main_thread_callback(&self, _: &Window) {}

    fn param_value_changed(&self, _: &str, _: f32) {}

    fn param_modulation_changed(&self, _: &str, _: f32) {}
}
