//! A VST3 whose processor and controller are one object, on the host's main thread.
//!
//! Each unsafe call here is made as VST3 specifies, on objects that the host holds.
#![allow(non_snake_case, reason = "VST3 names the methods and the fields")]
#![allow(clippy::unnecessary_cast, reason = "VST3's constants have other types on Windows")]

mod lists;
mod offers;
mod processor;

use super::{
    Event, Ledger, Product,
    front::{Front, MOST_FRAMES, Opening, Parameter, Processor},
};
use anyhow::{Context, Result, bail, ensure};
use lists::{Stream, pointer};
use offers::Offers;
use std::{
    collections::BTreeMap,
    ffi::c_void,
    io::Cursor,
    mem::zeroed,
    path::Path,
    ptr::{null_mut, without_provenance_mut},
    sync::Arc,
};
use vst3::{
    ComPtr, ComWrapper, Interface,
    Steinberg::{
        Vst::{ParameterInfo_::ParameterFlags_::*, *},
        *,
    },
};

/// A library's `GetPluginFactory`.
pub type Entry = unsafe extern "system" fn() -> *mut c_void;

/// The library of a bundle, which then stays loaded.
pub fn load(bundle: &Path) -> Result<Entry> {
    use std::env::consts::{ARCH, OS};
    let (file, entry) = match OS {
        "windows" => (format!("{ARCH}-win/Knockabout.vst3"), "InitDll"),
        "macos" => ("MacOS/Knockabout".into(), "bundleEntry"),
        _ => (format!("{ARCH}-linux/Knockabout.so"), "ModuleEntry"),
    };
    let path = bundle.join("Contents").join(file);
    unsafe {
        let library = Box::leak(Box::new(libloading::Library::new(path)?));
        let enter = library.get::<extern "system" fn(*mut c_void) -> bool>(entry.as_bytes())?;
        ensure!(enter(null_mut()), "the library would not start");
        Ok(*library.get(b"GetPluginFactory")?)
    }
}

pub struct Vst3 {
    view: Option<ComPtr<IPlugView>>,
    component: ComPtr<IComponent>,
    processor: ComPtr<IAudioProcessor>,
    controller: ComPtr<IEditController>,
    offers: ComWrapper<Offers>,
    version: String,
}

fn ok(result: tresult, call: &str) -> Result<()> {
    ensure!(result == kResultOk, "{call} failed");
    Ok(())
}

fn string(wide: &[u16]) -> String {
    String::from_utf16_lossy(wide.split(|&unit| unit == 0).next().unwrap_or_default())
}

fn size(rect: &ViewRect) -> [u32; 2] {
    [rect.right.abs_diff(rect.left), rect.bottom.abs_diff(rect.top)]
}

/// What a plugin writes into a plain C structure.
fn asked<T>(ask: impl FnOnce(*mut T) -> tresult) -> Option<T> {
    let mut answer = unsafe { zeroed() };
    (ask(&raw mut answer) == kResultOk).then_some(answer)
}

impl Vst3 {
    pub(super) fn new(entry: Entry, product: Product, ledger: Arc<Ledger>) -> Result<Self> {
        let factory = unsafe { ComPtr::<IPluginFactory>::from_raw(entry().cast()) };
        let factory = factory.context("the bundle has no factory")?;
        let class = asked(|info| unsafe { factory.getClassInfo(product as i32, info) });
        let (class, kind) = (class.context("the bundle has no plugin")?.cid, IComponent::IID);
        let component = asked(|object| unsafe {
            factory.createInstance(class.as_ptr(), kind.as_ptr().cast(), object)
        });
        let component =
            component.and_then(|raw| unsafe { ComPtr::<IComponent>::from_raw(raw.cast()) });
        let component = component.context("the plugin was not made")?;
        ok(unsafe { component.initialize(null_mut()) }, "initialize")?;
        let listed = factory.cast::<IPluginFactory3>().and_then(|factory| {
            asked(|info| unsafe { factory.getClassInfoUnicode(product as i32, info) })
        });
        let (timers, watchers) = <_>::default();
        let plugin = Self {
            view: None,
            processor: component.cast().context("the plugin has no processor")?,
            controller: component.cast().context("the plugin has no controller")?,
            component,
            offers: ComWrapper::new(Offers { ledger, timers, watchers }),
            version: listed.map(|info| string(&info.version)).unwrap_or_default(),
        };
        unsafe { plugin.controller.setComponentHandler(pointer(&plugin.offers)) };
        Ok(plugin)
    }

    fn inputs(&self) -> i32 {
        let (audio, input) = (MediaTypes_::kAudio as i32, BusDirections_::kInput as i32);
        unsafe { self.component.getBusCount(audio, input) }
    }

    fn infos(&self) -> impl Iterator<Item = ParameterInfo> {
        let info = |index| asked(|info| unsafe { self.controller.getParameterInfo(index, info) });
        (0..unsafe { self.controller.getParameterCount() }).filter_map(info)
    }

    /// Each parameter's id and value, hidden ones too, as a host may store them and send them back.
    pub fn values(&self) -> Vec<(u32, f64)> {
        let value = |id| (id, unsafe { self.controller.getParamNormalized(id) });
        self.infos().map(|info| value(info.id)).collect()
    }

    /// The id and the default of each note expression.
    pub fn expressions(&self) -> Vec<(u32, f64)> {
        let Some(notes) = self.controller.cast::<INoteExpressionController>() else {
            return Vec::new();
        };
        (0..unsafe { notes.getNoteExpressionCount(0, 0) })
            .filter_map(|index| {
                asked(|info| unsafe { notes.getNoteExpressionInfo(0, 0, index, info) })
            })
            .map(|info| (info.typeId, info.valueDesc.defaultValue))
            .collect()
    }

    pub fn tail(&self) -> u32 {
        unsafe { self.processor.getTailSamples() }
    }

    /// Offers a key as a host that catches the keyboard does, and says whether it was taken.
    pub fn offer_key(&self, letter: char) -> bool {
        let (letter, code) = match letter {
            '\n' => (0, VirtualKeyCodes_::KEY_RETURN as i16),
            ' ' => (0, VirtualKeyCodes_::KEY_SPACE as i16),
            _ => (letter as u16, 0),
        };
        self.view.as_ref().is_some_and(|view| unsafe {
            let taken = view.onKeyDown(letter, code, 0) == kResultOk;
            view.onKeyUp(letter, code, 0);
            taken
        })
    }

    /// How many timers and descriptors the run loop holds.
    pub fn registered(&self) -> usize {
        self.offers.timers.lock().unwrap().len() + self.offers.watchers.lock().unwrap().len()
    }

    fn proxies(&self) -> BTreeMap<(u8, u8), u32> {
        let mapping = self.controller.cast::<IMidiMapping>();
        let proxy = |(channel, number): (u8, u8)| {
            let (mapping, at) = (mapping.as_ref()?, [channel, number].map(i16::from));
            let id =
                asked(|id| unsafe { mapping.getMidiControllerAssignment(0, at[0], at[1], id) });
            Some(((channel, number), id?))
        };
        let numbers = 0..ControllerNumbers_::kCountCtrlNumber as u8;
        let all = (0..16).flat_map(|channel| numbers.clone().map(move |number| (channel, number)));
        all.filter_map(proxy).collect()
    }

    fn pressure(&self) -> Option<u32> {
        let physicalUITypeID = PhysicalUITypeIDs_::kPUIPressure as u32;
        let mut map = PhysicalUIMap { physicalUITypeID, noteExpressionTypeID: 0 };
        let mapping = self.controller.cast::<INoteExpressionPhysicalUIMapping>()?;
        let mut list = PhysicalUIMapList { count: 1, map: &raw mut map };
        (unsafe { mapping.getPhysicalUIMapping(0, 0, &mut list) } == kResultOk)
            .then_some(map.noteExpressionTypeID)
    }
}

impl Front for Vst3 {
    fn activate(&mut self, rate: f64) -> Result<Box<dyn Processor>> {
        let maxSamplesPerBlock = MOST_FRAMES as i32;
        let mut setup =
            ProcessSetup { maxSamplesPerBlock, sampleRate: rate, ..unsafe { zeroed() } };
        ok(unsafe { self.processor.setupProcessing(&mut setup) }, "setupProcessing")?;
        ok(unsafe { self.component.setActive(1) }, "setActive")?;
        ok(unsafe { self.processor.setProcessing(1) }, "setProcessing")?;
        let (processor, proxies, pressure) =
            (self.processor.clone(), self.proxies(), self.pressure());
        Ok(Box::new(processor::Audio { processor, proxies, pressure, rate, inputs: self.inputs() }))
    }

    fn deactivate(&mut self) {
        unsafe { self.component.setActive(0) };
    }

    fn choose_mono(&mut self) -> Result<()> {
        let [mut input, mut output] = [SpeakerArr::kMono; 2];
        let result =
            unsafe { self.processor.setBusArrangements(&mut input, self.inputs(), &mut output, 1) };
        ok(result, "setBusArrangements")
    }

    fn version(&self) -> &str {
        &self.version
    }

    fn parameters(&mut self) -> Option<Vec<Parameter>> {
        let units = self.controller.cast::<IUnitInfo>();
        let group = |id| {
            let units = units.as_ref()?;
            let unit = |index| asked(|info| unsafe { units.getUnitInfo(index, info) });
            (0..unsafe { units.getUnitCount() }).filter_map(unit).find(|unit| unit.id == id)
        };
        let describe = |ParameterInfo { id, title, unitId, flags, .. }| {
            let value = unsafe { self.controller.getParamNormalized(id) };
            let text =
                asked(|text| unsafe { self.controller.getParamStringByValue(id, value, text) });
            Some(Parameter {
                id,
                name: string(&title),
                text: string(&text?),
                group: group(unitId).map(|unit| string(&unit.name)).unwrap_or_default(),
                is_menu: flags & kIsList != 0,
            })
        };
        self.infos().filter(|info| info.flags & kIsHidden == 0).map(describe).collect()
    }

    fn read(&mut self, id: u32, text: &str) -> Option<f64> {
        let mut text: Vec<_> = text.encode_utf16().chain([0]).collect();
        asked(|value| unsafe {
            self.controller.getParamValueByString(id, text.as_mut_ptr(), value)
        })
    }

    fn flush(&mut self, events: &[(u32, Event)]) -> Result<()> {
        events.iter().try_for_each(|&(_, event)| {
            let Event::Turn(id, value) = event else { bail!("{event:?} needs a block") };
            ok(unsafe { self.controller.setParamNormalized(id, value) }, "setParamNormalized")
        })
    }

    fn save(&mut self) -> Result<Vec<u8>> {
        let stream = ComWrapper::new(Stream(<_>::default()));
        ok(unsafe { self.component.getState(pointer(&stream)) }, "getState")?;
        Ok(stream.0.take().into_inner())
    }

    fn restore(&mut self, state: &[u8]) -> Result<()> {
        let stream = ComWrapper::new(Stream(Cursor::new(state.into()).into()));
        ok(unsafe { self.component.setState(pointer(&stream)) }, "setState")
    }

    fn open_editor(&mut self, parent: usize, steps: &[Opening]) -> Result<()> {
        let view = unsafe { ComPtr::from_raw(self.controller.createView(ViewType::kEditor)) };
        let view = self.view.insert(view.context("the plugin has no editor")?);
        let scaled = view.cast::<IPlugViewContentScaleSupport>().context("it takes no scale")?;
        let kind = if cfg!(windows) { kPlatformTypeHWND } else { kPlatformTypeX11EmbedWindowID };
        for &step in steps {
            match step {
                Opening::Measure => {
                    let rect = asked(|rect| unsafe { view.getSize(rect) });
                    self.offers.ledger.set_frame(size(&rect.context("the editor has no size")?));
                }
                Opening::Frame => _ = unsafe { view.setFrame(pointer(&self.offers)) },
                Opening::Scale(scale) => _ = unsafe { scaled.setContentScaleFactor(scale as f32) },
                Opening::Attach => {
                    ok(unsafe { view.attached(without_provenance_mut(parent), kind) }, "attached")?
                }
            }
        }
        Ok(())
    }

    fn close_editor(&mut self) {
        if let Some(view) = self.view.take() {
            unsafe { view.removed() };
            unsafe { view.setFrame(null_mut()) };
        }
    }

    fn turn(&mut self) {
        self.offers.turn();
    }
}

impl Drop for Vst3 {
    fn drop(&mut self) {
        unsafe { self.component.terminate() };
    }
}
