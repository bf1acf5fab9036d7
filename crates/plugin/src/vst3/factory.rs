//! What a VST3 host finds in the library.

use super::{
    component::Component,
    text::{answer, narrow, wide},
};
use crate::{
    params::{VENDOR, VERSION},
    product::Product,
};
use std::ffi::c_void;
use vst3::{Class, ComPtr, ComWrapper, Steinberg::*};

/// The same 16 letters on every system, though Windows keeps an id's first words the other way round.
fn class(product: Product) -> TUID {
    let id = u128::from_be_bytes(*[b"KnockaboutFoley1", b"KnockaboutEffect"][product as usize]);
    vst3::uid((id >> 96) as u32, (id >> 64) as u32, (id >> 32) as u32, id as u32)
}

fn kinds(product: Product) -> &'static str {
    ["Instrument|Synth", "Fx|Filter"][product as usize]
}

fn nth(index: i32) -> Option<Product> {
    Product::BOTH.get(index as usize).copied()
}

const MANY: i32 = PClassInfo_::ClassCardinality_::kManyInstances as i32;
const CATEGORY: &str = "Audio Module Class";
const SDK: &str = "VST 3.8.0";

struct Factory;

impl Class for Factory {
    type Interfaces = (IPluginFactory3,);
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, info: *mut PFactoryInfo) -> tresult {
        let flags = PFactoryInfo_::FactoryFlags_::kUnicode as i32;
        let ours =
            PFactoryInfo { vendor: narrow(VENDOR), url: narrow(""), email: narrow(""), flags };
        unsafe { answer(info, Some(ours)) }
    }

    unsafe fn countClasses(&self) -> i32 {
        Product::BOTH.len() as i32
    }

    unsafe fn getClassInfo(&self, index: i32, info: *mut PClassInfo) -> tresult {
        let ours = |product| PClassInfo {
            cid: class(product),
            cardinality: MANY,
            category: narrow(CATEGORY),
            name: narrow(product.name()),
        };
        unsafe { answer(info, nth(index).map(ours)) }
    }

    unsafe fn createInstance(
        &self,
        wanted: FIDString,
        interface: FIDString,
        object: *mut *mut c_void,
    ) -> tresult {
        let wanted = unsafe { wanted.cast::<TUID>().as_ref() };
        let product = Product::BOTH.into_iter().find(|&product| wanted == Some(&class(product)));
        let Some(product) = product.filter(|_| !interface.is_null() && !object.is_null()) else {
            return kInvalidArgument;
        };
        let Some(component) = ComWrapper::new(Component::new(product)).to_com_ptr::<FUnknown>()
        else {
            return kInternalError;
        };
        let unknown = component.as_ptr();
        unsafe { ((*(*unknown).vtbl).queryInterface)(unknown, interface.cast(), object) }
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: i32, info: *mut PClassInfo2) -> tresult {
        let ours = |product| PClassInfo2 {
            cid: class(product),
            cardinality: MANY,
            category: narrow(CATEGORY),
            name: narrow(product.name()),
            classFlags: 0,
            subCategories: narrow(kinds(product)),
            vendor: narrow(VENDOR),
            version: narrow(VERSION),
            sdkVersion: narrow(SDK),
        };
        unsafe { answer(info, nth(index).map(ours)) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: i32, info: *mut PClassInfoW) -> tresult {
        let ours = |product| PClassInfoW {
            cid: class(product),
            cardinality: MANY,
            category: narrow(CATEGORY),
            name: wide(product.name()),
            classFlags: 0,
            subCategories: narrow(kinds(product)),
            vendor: wide(VENDOR),
            version: wide(VERSION),
            sdkVersion: wide(SDK),
        };
        unsafe { answer(info, nth(index).map(ours)) }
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
