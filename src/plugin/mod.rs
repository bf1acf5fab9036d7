//! The VST3 and CLAP plugin: a thin front on the engine.
//!
//! The audio thread owns the engine. Controls reach it as host parameters, and bodies, which are
//! built on other threads, through a triple buffer that also carries the old ones away.

#[cfg(feature = "editor")]
mod bridge;
mod events;
mod params;
mod player;
mod state;
#[cfg(feature = "editor")]
mod window;

use crate::engine::VOICES;
use nice_plug::prelude::*;
use player::{Player, render};
use std::sync::Arc;

#[derive(Default)]
struct Knockabout(Player, events::Named);

const fn layout(channels: u32, name: &'static str) -> AudioIOLayout {
    AudioIOLayout {
        main_output_channels: NonZeroU32::new(channels),
        names: PortNames { layout: Some(name), ..PortNames::const_default() },
        ..AudioIOLayout::const_default()
    }
}

impl Plugin for Knockabout {
    const NAME: &str = "Knockabout";
    const VENDOR: &str = "Knockabout";
    const URL: &str = "";
    const EMAIL: &str = "";
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    const AUDIO_IO_LAYOUTS: &[AudioIOLayout] = &[layout(2, "Stereo"), layout(1, "Mono")];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    /// Past this many events in one block, nice-plug allocates.
    const INPUT_EVENT_CAPACITY: usize = 16_384;

    #[cfg(feature = "editor")]
    type Editor = nice_plug_egui::EguiEditor<window::Window>;
    #[cfg(not(feature = "editor"))]
    type Editor = ();
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.0.params.clone()
    }

    #[cfg(feature = "editor")]
    fn editor(&mut self, _: AsyncExecutor<Self>) -> Option<Self::Editor> {
        window::create(self.0.params.clone(), self.0.monitor.shared.clone())
    }

    fn filter_state(state: &mut PluginState) {
        state::vet(state);
    }

    fn activate(
        &mut self,
        _: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        context.set_current_voice_capacity(VOICES as u32);
        self.0.activate(config.sample_rate)
    }

    fn reset(&mut self) {
        if let Some(engine) = &mut self.0.engine {
            engine.reset();
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let Some(engine) = self.0.begin_block() else {
            return ProcessStatus::Error("not activated");
        };
        let transport = context.transport();
        if let Some(sample) = transport.pos_samples().filter(|_| transport.playing) {
            engine.locate(sample);
        }

        let (length, mut done) = (buffer.samples(), 0);
        while let Some(event) = context.next_event() {
            let until = (event.timing() as usize).clamp(done, length);
            render(engine, buffer.as_slice(), done..until);
            done = until;
            self.1.obey(engine, event);
        }
        render(engine, buffer.as_slice(), done..length);
        self.1.report_ended(engine, length.saturating_sub(1) as u32, |event| {
            // A host that takes no events does not modulate notes either.
            let _ = context.try_send_event(event);
        });
        // A quiet gap between two bounces is no reason for the host to stop calling. In VST3 this is
        // the length of the tail, which a host may ask for between notes and then remember.
        if self.0.end_block(buffer.as_slice()) || context.plugin_api() == PluginApi::Vst3 {
            ProcessStatus::KeepAlive
        } else {
            ProcessStatus::Normal
        }
    }
}

impl ClapPlugin for Knockabout {
    const CLAP_POLY_MODULATION_CONFIG: Option<PolyModulationConfig> = Some(PolyModulationConfig {
        max_voice_capacity: VOICES as u32,
        supports_overlapping_voices: true,
    });
    const CLAP_ID: &str = "audio.knockabout.knockabout";
    const CLAP_DESCRIPTION: Option<&str> = Some("Everyday sounds from physics");
    const CLAP_MANUAL_URL: Option<&str> = None;
    const CLAP_SUPPORT_URL: Option<&str> = None;
    const CLAP_FEATURES: &[ClapFeature] = &[
        ClapFeature::Instrument,
        ClapFeature::Synthesizer,
        ClapFeature::Stereo,
        ClapFeature::Mono,
    ];
}

impl Vst3Plugin for Knockabout {
    const VST3_CLASS_ID: [u8; 16] = *b"KnockaboutFoley1";
    const VST3_SUBCATEGORIES: &[Vst3SubCategory] =
        &[Vst3SubCategory::Instrument, Vst3SubCategory::Synth];
}

/// Runs the instrument in a window of its own, on this process's arguments.
#[cfg(feature = "standalone")]
pub fn run_standalone() -> std::process::ExitCode {
    u8::from(!nice_export_standalone::<Knockabout>()).into()
}

/// An engine as it is once a host has restored this state.
#[cfg(any(fuzzing, test))]
pub fn restored(mut state: PluginState) -> Option<crate::Engine> {
    use nice_plug::plugin::ParamValue;
    let mut player = Player::default();
    state::vet(&mut state);
    player.params.deserialize_fields(&state.fields);
    player.activate(22_050.0);
    let mut engine = player.engine?;
    for &control in crate::Control::ALL {
        match state.params.get(control.id()) {
            Some(&ParamValue::F32(raw)) => engine.set(control, params::from_raw(control, raw)),
            Some(&ParamValue::I32(value)) => engine.set(control, value as f32),
            _ => {}
        }
    }
    Some(engine)
}

#[cfg(all(test, feature = "editor"))]
mod tests;

nice_export_clap!(Knockabout);
nice_export_vst3!(Knockabout);
