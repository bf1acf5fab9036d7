//! The plugin's buses, its state and its audio.

use super::{
    handler::Handler,
    schedule::Schedule,
    text::{answer, wide},
};
use crate::{
    block::{Block, channels, feed},
    instance::{Instance, locked},
    player::Player,
    product::Product,
    state::{Framing, read_stream},
};
use engine::pool::RATES;
use std::{
    io,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};
use vst3::{
    ComRef,
    Steinberg::{Vst::*, *},
};

pub struct Component {
    pub instance: Arc<Instance>,
    pub handler: Arc<Handler>,
    /// The audio thread only tries this lock, which fails if a host activates during a block.
    audio: Mutex<(Box<Player>, Schedule)>,
    rate: atomic_float::AtomicF32,
    /// Whether the input and the output have one channel, and not two.
    mono: [AtomicBool; 2],
    /// Whether parameters reach the engine with the blocks.
    pub processing: AtomicBool,
    /// Whether what sounds is to be dropped before the next block.
    interrupted: AtomicBool,
}

impl Component {
    pub fn new(product: Product) -> Self {
        let player = Box::new(Player::new(product));
        Self {
            instance: player.instance.clone(),
            handler: Arc::default(),
            audio: (player, Schedule::new()).into(),
            rate: 44_100.0.into(),
            mono: <_>::default(),
            processing: false.into(),
            interrupted: false.into(),
        }
    }

    pub fn takes_notes(&self, bus: i32) -> bool {
        bus == 0 && !self.instance.product.is_effect()
    }

    fn bus(&self, media: MediaType, direction: BusDirection, index: i32) -> Option<BusInfo> {
        let [inputs, outputs] =
            self.mono.each_ref().map(|mono| if mono.load(Relaxed) { 1 } else { 2 });
        let (name, channelCount) = match (media as MediaTypes, direction as BusDirections, index) {
            (MediaTypes_::kAudio, BusDirections_::kOutput, 0) => ("Output", outputs),
            (MediaTypes_::kAudio, BusDirections_::kInput, 0)
                if self.instance.product.is_effect() =>
            {
                ("Input", inputs)
            }
            (MediaTypes_::kEvent, BusDirections_::kInput, _) if self.takes_notes(index) => {
                ("Notes", 16)
            }
            _ => return None,
        };
        Some(BusInfo {
            mediaType: media,
            direction,
            channelCount,
            name: wide(name),
            busType: BusTypes_::kMain as BusType,
            flags: BusInfo_::BusFlags_::kDefaultActive as u32,
        })
    }
}

pub fn verdict(ok: bool) -> tresult {
    if ok { kResultOk } else { kResultFalse }
}

impl IPluginBaseTrait for Component {
    unsafe fn initialize(&self, _: *mut FUnknown) -> tresult {
        kResultOk
    }

    unsafe fn terminate(&self) -> tresult {
        self.handler.set(None);
        kResultOk
    }
}

impl IComponentTrait for Component {
    unsafe fn getControllerClassId(&self, _: *mut TUID) -> tresult {
        kNotImplemented
    }

    unsafe fn setIoMode(&self, _: IoMode) -> tresult {
        kResultOk
    }

    unsafe fn getBusCount(&self, media: MediaType, direction: BusDirection) -> i32 {
        self.bus(media, direction, 0).is_some().into()
    }

    unsafe fn getBusInfo(
        &self,
        media: MediaType,
        direction: BusDirection,
        index: i32,
        info: *mut BusInfo,
    ) -> tresult {
        unsafe { answer(info, self.bus(media, direction, index)) }
    }

    unsafe fn getRoutingInfo(&self, _: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult {
        let mediaType = MediaTypes_::kAudio as MediaType;
        unsafe { answer(output, Some(RoutingInfo { mediaType, busIndex: 0, channel: -1 })) }
    }

    unsafe fn activateBus(
        &self,
        media: MediaType,
        direction: BusDirection,
        index: i32,
        _: TBool,
    ) -> tresult {
        self.bus(media, direction, index).map_or(kInvalidArgument, |_| kResultOk)
    }

    unsafe fn setActive(&self, active: TBool) -> tresult {
        if active == 0 {
            self.processing.store(false, Relaxed);
            return kResultOk;
        }
        verdict(locked(&self.audio).0.activate(self.rate.load(Relaxed)).is_ok())
    }

    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        let Some(stream) = (unsafe { ComRef::from_raw(stream) }) else { return kInvalidArgument };
        verdict(self.instance.restore(&read_stream(Stream(stream)), Framing::Bare).is_ok())
    }

    unsafe fn getState(&self, stream: *mut IBStream) -> tresult {
        let Some(stream) = (unsafe { ComRef::from_raw(stream) }) else { return kInvalidArgument };
        let state = self.instance.save(Framing::Bare);
        verdict(io::Write::write_all(&mut Stream(stream), &state).is_ok())
    }
}

impl IAudioProcessorTrait for Component {
    unsafe fn setBusArrangements(
        &self,
        input: *mut SpeakerArrangement,
        inputs: i32,
        output: *mut SpeakerArrangement,
        outputs: i32,
    ) -> tresult {
        if inputs != i32::from(self.instance.product.is_effect()) || outputs != 1 {
            return kResultFalse;
        }
        let input = if inputs == 0 { output } else { input };
        let speakers =
            [input, output].map(|own| unsafe { own.as_ref() }.map_or(0, |own| own.count_ones()));
        let is_possible = matches!(speakers, [1, 1 | 2] | [2, 2]);
        if is_possible {
            self.mono
                .iter()
                .zip(speakers)
                .for_each(|(mono, count)| mono.store(count == 1, Relaxed));
        }
        verdict(is_possible)
    }

    unsafe fn getBusArrangement(
        &self,
        direction: BusDirection,
        index: i32,
        arrangement: *mut SpeakerArrangement,
    ) -> tresult {
        let speakers = self
            .bus(MediaTypes_::kAudio as MediaType, direction, index)
            .map(|bus| if bus.channelCount == 1 { SpeakerArr::kMono } else { SpeakerArr::kStereo });
        unsafe { answer(arrangement, speakers) }
    }

    unsafe fn canProcessSampleSize(&self, size: i32) -> tresult {
        verdict(size == SymbolicSampleSizes_::kSample32 as i32)
    }

    unsafe fn getLatencySamples(&self) -> u32 {
        0
    }

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        let Some(setup) = (unsafe { setup.as_ref() }) else { return kInvalidArgument };
        let rate = setup.sampleRate as f32;
        let single = unsafe { self.canProcessSampleSize(setup.symbolicSampleSize) } == kResultOk;
        // What is accepted here may not be refused on activation.
        let is_possible = single && RATES.contains(&rate);
        if is_possible {
            self.rate.store(rate, Relaxed);
        }
        verdict(is_possible)
    }

    unsafe fn setProcessing(&self, processing: TBool) -> tresult {
        if !self.processing.swap(processing != 0, Relaxed) {
            self.interrupted.fetch_or(processing != 0, Relaxed);
        }
        kResultOk
    }

    unsafe fn process(&self, data: *mut ProcessData) -> tresult {
        let Some(data) = (unsafe { data.as_ref() }) else { return kInvalidArgument };
        let single = unsafe { self.canProcessSampleSize(data.symbolicSampleSize) } == kResultOk;
        if !single && data.numSamples > 0 {
            return kInvalidArgument;
        }
        let (output, length) = (unsafe { output(data) }, data.numSamples.max(0) as usize);
        if self.instance.product.is_effect() {
            unsafe { feed(buffers(data.inputs, data.numInputs, data), output, length) };
        }
        let mut channels = unsafe { channels(output, length) };
        let Ok(mut audio) = self.audio.try_lock() else {
            channels.iter_mut().for_each(|channel| channel.fill(0.0));
            return kResultOk;
        };
        let (player, schedule) = &mut *audio;
        if self.interrupted.swap(false, Relaxed) {
            player.silence();
        }
        let mut block = Block::new(player, &mut channels);
        let rolling = unsafe { data.processContext.as_ref() }.filter(|transport| {
            transport.state & ProcessContext_::StatesAndFlags_::kPlaying as u32 != 0
        });
        block.at(0).locate(rolling.map(|transport| transport.projectTimeSamples));
        unsafe { schedule.play(data, &mut block) };
        block.finish();
        kResultOk
    }

    /// A ball may bounce on long after its note, and hosts ask once and remember.
    unsafe fn getTailSamples(&self) -> u32 {
        kInfiniteTail
    }
}

impl IProcessContextRequirementsTrait for Component {
    unsafe fn getProcessContextRequirements(&self) -> u32 {
        IProcessContextRequirements_::Flags_::kNeedTransportState as u32
    }
}

/// The output's channels, marked as not silent.
unsafe fn output(data: &ProcessData) -> &[*mut f32] {
    let channels = unsafe { buffers(data.outputs, data.numOutputs, data) };
    if !channels.is_empty() {
        unsafe { (*data.outputs).silenceFlags = 0 };
    }
    channels
}

/// The channels of the first of `count` buses. A block of events alone has none.
unsafe fn buffers(buses: *mut AudioBusBuffers, count: i32, data: &ProcessData) -> &[*mut f32] {
    let has_audio = count > 0 && data.numSamples > 0;
    let Some(bus) = (if has_audio { unsafe { buses.as_ref() } } else { None }) else {
        return &[];
    };
    match unsafe { bus.__field0.channelBuffers32 } {
        buffers if buffers.is_null() => &[],
        buffers => unsafe { std::slice::from_raw_parts(buffers, bus.numChannels.max(0) as usize) },
    }
}

struct Stream<'a>(ComRef<'a, IBStream>);

impl io::Read for Stream<'_> {
    /// Some streams report failure with their last bytes, so only the count is believed.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (wanted, mut count) = (buffer.len().min(i32::MAX as usize) as i32, 0);
        // SAFETY: The buffer is that long.
        unsafe { self.0.read(buffer.as_mut_ptr().cast(), wanted, &mut count) };
        Ok(count.clamp(0, wanted) as usize)
    }
}

impl io::Write for Stream<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (given, mut count) = (bytes.len().min(i32::MAX as usize) as i32, 0);
        // SAFETY: There are that many bytes, and the stream only reads them.
        let result = unsafe { self.0.write(bytes.as_ptr().cast_mut().cast(), given, &mut count) };
        Ok(if result == kResultOk { count.clamp(0, given) as usize } else { 0 })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
