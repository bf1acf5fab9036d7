//! What a VST3 host finds in the library.

use super::{
    component::Component,
    text::{answer, narrow, wide},
};
use crate::plugin::params::{NAME, VERSION};
use std::ffi::c_void;
use vst3::{Class, ComPtr, ComWrapper, Steinberg::*};

/// The same 16 letters on every system, though Windows keeps an id's first words the other way round.
const CLASS: TUID = {
    let id = u128::from_be_bytes(*b"KnockaboutFoley1");
    vst3::uid((id >> 96) as u32, (id >> 64) as u32, (id >> 32) as u32, id as u32)
};

const MANY: i32 = PClassInfo_::ClassCardinality_::kManyInstances as i32;
const CATEGORY: &str = "Audio Module Class";
const KINDS: &str = "Instrument|Synth";
const SDK: &str = "VST 3.8.0";

struct Factory;

impl Class for Factory {
    type Interfaces = (IPluginFactory3,);
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, info: *mut PFactoryInfo) -> tresult {
        let flags = PFactoryInfo_::FactoryFlags_::kUnicode as i32;
        let ours = PFactoryInfo { vendor: narrow(NAME), url: narrow(""), email: narrow(""), flags };
        unsafe { answer(info, Some(ours)) }
    }

    unsafe fn countClasses(&self) -> i32 {
        1
    }

    unsafe fn getClassInfo(&self, index: i32, info: *mut PClassInfo) -> tresult {
        let (category, name) = (narrow(CATEGORY), narrow(NAME));
        let ours = PClassInfo { cid: CLASS, cardinality: MANY, category, name };
        unsafe { answer(info, (index == 0).then_some(ours)) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        object: *mut *mut c_void,
    ) -> tresult {
        let is_ours = unsafe { class.cast::<TUID>().as_ref() } == Some(&CLASS);
        if !is_ours || interface.is_null() || object.is_null() {
            return kInvalidArgument;
        }
        let Some(component) = ComWrapper::new(Component::new()).to_com_ptr::<FUnknown>() else {
            return kInternalError;
        };
        let unknown = component.as_ptr();
        unsafe { ((*(*unknown).vtbl).queryInterface)(unknown, interface.cast(), object) }
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: i32, info: *mut PClassInfo2) -> tresult {
        let ours = PClassInfo2 {
            cid: CLASS,
            cardinality: MANY,
            category: narrow(CATEGORY),
            name: narrow(NAME),
            classFlags: 0,
            subCategories: narrow(KINDS),
            vendor: narrow(NAME),
            version: narrow(VERSION),
            sdkVersion: narrow(SDK),
        };
        unsafe { answer(info, (index == 0).then_some(ours)) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: i32, info: *mut PClassInfoW) -> tresult {
        let ours = PClassInfoW {
            cid: CLASS,
            cardinality: MANY,
            category: narrow(CATEGORY),
            name: wide(NAME),
            classFlags: 0,
            subCategories: narrow(KINDS),
            vendor: wide(NAME),
            version: wide(VERSION),
            sdkVersion: wide(SDK),
        };
        unsafe { answer(info, (index == 0).then_some(ours)) }
    }

    unsafe fn setHostContext(&self, _: *mut FUnknown) -> tresult {
        kResultOk
    }
}

#[unsafe(no_mangle)]
extern "system" fn GetPluginFactory() -> *mut IPluginFactory {
    ComWrapper::new(Factory).to_com_ptr().map_or(std::ptr::null_mut(), ComPtr::into_raw)
}

/// Hosts require a pair of these on each system. There is nothing to set up.
macro_rules! entry_and_exit {
    ($system:meta, $entry:ident($($handle:ty)?), $exit:ident) => {
        #[cfg($system)]
        #[unsafe(no_mangle)]
        extern "system" fn $entry($(_: $handle)?) -> bool {
            true
        }

        #[cfg($system)]
        #[unsafe(no_mangle)]
        extern "system" fn $exit() -> bool {
            true
        }
    };
}

entry_and_exit!(target_os = "linux", ModuleEntry(*mut c_void), ModuleExit);
entry_and_exit!(target_os = "macos", bundleEntry(*mut c_void), bundleExit);
entry_and_exit!(target_os = "windows", InitDll(), ExitDll);
