//! The parameters, their groups and the note expressions, as VST3 lists them.

use super::{
    component::Component,
    expression::{KINDS, Kind},
    proxies::{self, Proxy},
    text::{answer, read_wide, wide},
};
use crate::{params, product::Product};
use engine::params::Control;
use std::sync::atomic::Ordering::Relaxed;
use vst3::{
    Class, ComRef,
    Steinberg::{
        Vst::{ParameterInfo_::ParameterFlags_::*, *},
        *,
    },
};

impl Class for Component {
    type Interfaces = (
        IComponent,
        IAudioProcessor,
        IProcessContextRequirements,
        IEditController,
        IMidiMapping,
        IUnitInfo,
        INoteExpressionController,
        INoteExpressionPhysicalUIMapping,
    );
}

/// Hosts store a parameter's place in this list too, so a new one goes after the proxies.
fn parameter(product: Product, index: u32) -> Option<ParameterInfo> {
    let info = |id, name: &str, defaultNormalizedValue, flags| ParameterInfo {
        id,
        title: wide(name),
        shortTitle: wide(name),
        units: wide(""),
        stepCount: 0,
        defaultNormalizedValue,
        unitId: kRootUnitId,
        flags,
    };
    let Some(control) = product.controls().nth(index as usize) else {
        let proxy = Proxy::nth(index - product.controls().count() as u32)
            .filter(|_| !product.is_effect())?;
        return Some(info(proxy.id(), &proxy.name(), proxy.unmoved(), kIsReadOnly | kIsHidden));
    };
    let default = params::to_normal(control, params::default_raw(control));
    let flags = kCanAutomate
        | match control {
            Control::Bypass => kIsBypass,
            _ if control.is_menu() => kIsList,
            _ => kNoFlags,
        };
    Some(ParameterInfo {
        stepCount: params::steps(control).unwrap_or(0.0) as i32,
        unitId: control.group() as i32 + 1,
        ..info(params::number(control), &control.name(), default, flags)
    })
}

impl IEditControllerTrait for Component {
    // The component is the same object, and its state holds everything.
    unsafe fn setComponentState(&self, _: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn setState(&self, _: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn getState(&self, _: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn getParameterCount(&self) -> i32 {
        let product = self.instance.product;
        product.controls().count() as i32
            + if product.is_effect() { 0 } else { proxies::COUNT as i32 }
    }

    unsafe fn getParameterInfo(&self, index: i32, info: *mut ParameterInfo) -> tresult {
        unsafe { answer(info, parameter(self.instance.product, index as u32)) }
    }

    unsafe fn getParamStringByValue(&self, id: u32, normal: f64, text: *mut String128) -> tresult {
        let shown = match self.instance.product.numbered(id) {
            Some(control) => params::show(control, normal),
            None => Proxy::of(id).map(|_| format!("{normal:.3}")),
        };
        unsafe { answer(text, shown.map(|shown| wide(&shown))) }
    }

    unsafe fn getParamValueByString(&self, id: u32, text: *mut TChar, normal: *mut f64) -> tresult {
        let read = |text: String| match self.instance.product.numbered(id) {
            Some(control) => Some(params::to_normal(control, params::read(control, &text)?)),
            None => Proxy::of(id).and(text.parse().ok()),
        };
        unsafe { answer(normal, read_wide(text).and_then(read)) }
    }

    unsafe fn normalizedParamToPlain(&self, id: u32, normal: f64) -> f64 {
        let raw = self
            .instance
            .product
            .numbered(id)
            .and_then(|control| params::from_normal(control, normal));
        raw.map_or(normal, f64::from)
    }

    unsafe fn plainParamToNormalized(&self, id: u32, plain: f64) -> f64 {
        let normal = self
            .instance
            .product
            .numbered(id)
            .map(|control| params::to_normal(control, plain as f32));
        normal.unwrap_or(plain).clamp(0.0, 1.0)
    }

    unsafe fn getParamNormalized(&self, id: u32) -> f64 {
        match self.instance.product.numbered(id) {
            Some(control) => params::to_normal(control, self.instance.raw(control)),
            None => Proxy::of(id).map_or(0.0, Proxy::unmoved),
        }
    }

    unsafe fn setParamNormalized(&self, id: u32, normal: f64) -> tresult {
        let Some(control) = self.instance.product.numbered(id) else {
            return Proxy::of(id).map_or(kInvalidArgument, |_| kResultOk);
        };
        let Some(raw) = params::from_normal(control, normal) else { return kInvalidArgument };
        if self.instance.outbox.is_editing(control) {
            return kResultOk;
        }
        // This call has no time, and the blocks bring the same value on its sample.
        if self.processing.load(Relaxed) {
            self.instance.show_raw(control, raw);
        } else {
            self.instance.set_raw(control, raw);
        }
        kResultOk
    }

    unsafe fn setComponentHandler(&self, handler: *mut IComponentHandler) -> tresult {
        self.handler.set(unsafe { ComRef::from_raw(handler) }.map(|handler| handler.to_com_ptr()));
        kResultOk
    }

    unsafe fn createView(&self, name: FIDString) -> *mut IPlugView {
        #[cfg(feature = "editor")]
        if unsafe { super::text::same(name, ViewType::kEditor) } {
            return super::view::create(self.instance.clone(), self.handler.clone());
        }
        let _ = name;
        std::ptr::null_mut()
    }
}

impl IMidiMappingTrait for Component {
    unsafe fn getMidiControllerAssignment(
        &self,
        bus: i32,
        channel: i16,
        number: CtrlNumber,
        id: *mut ParamID,
    ) -> tresult {
        match Proxy::new(channel, number).filter(|_| self.takes_notes(bus)) {
            Some(proxy) => unsafe { answer(id, Some(proxy.id())) },
            None => kResultFalse,
        }
    }
}

impl INoteExpressionControllerTrait for Component {
    unsafe fn getNoteExpressionCount(&self, bus: i32, _: i16) -> i32 {
        if self.takes_notes(bus) { KINDS.len() as i32 } else { 0 }
    }

    unsafe fn getNoteExpressionInfo(
        &self,
        _: i32,
        _: i16,
        index: i32,
        info: *mut NoteExpressionTypeInfo,
    ) -> tresult {
        unsafe { answer(info, KINDS.get(index as usize).map(Kind::info)) }
    }

    unsafe fn getNoteExpressionStringByValue(
        &self,
        _: i32,
        _: i16,
        id: u32,
        normal: f64,
        text: *mut String128,
    ) -> tresult {
        unsafe { answer(text, Kind::of(id).map(|kind| wide(&kind.show(normal)))) }
    }

    unsafe fn getNoteExpressionValueByString(
        &self,
        _: i32,
        _: i16,
        id: u32,
        text: *const TChar,
        normal: *mut f64,
    ) -> tresult {
        unsafe { answer(normal, read_wide(text).and_then(|text| Kind::of(id)?.read(&text))) }
    }
}

impl INoteExpressionPhysicalUIMappingTrait for Component {
    unsafe fn getPhysicalUIMapping(&self, _: i32, _: i16, list: *mut PhysicalUIMapList) -> tresult {
        let Some(list) = unsafe { list.as_ref() }.filter(|list| !list.map.is_null()) else {
            return kInvalidArgument;
        };
        for map in unsafe { std::slice::from_raw_parts_mut(list.map, list.count as usize) } {
            map.noteExpressionTypeID = Kind::played_by(map.physicalUITypeID);
        }
        kResultOk
    }
}

/// Units are the groups. There are no programs.
impl IUnitInfoTrait for Component {
    unsafe fn getUnitCount(&self) -> i32 {
        self.instance.product.groups().len() as i32 + 1
    }

    unsafe fn getUnitInfo(&self, id: i32, info: *mut UnitInfo) -> tresult {
        let unit = match (id as usize).checked_sub(1) {
            Some(group) => {
                self.instance.product.groups().get(group).map(|group| (group.0, kRootUnitId))
            }
            None => Some((self.instance.product.name(), kNoParentUnitId)),
        };
        let described = |(name, parentUnitId)| UnitInfo {
            id,
            parentUnitId,
            name: wide(name),
            programListId: kNoProgramListId,
        };
        unsafe { answer(info, unit.map(described)) }
    }

    unsafe fn getProgramListCount(&self) -> i32 {
        0
    }

    unsafe fn getProgramListInfo(&self, _: i32, _: *mut ProgramListInfo) -> tresult {
        kInvalidArgument
    }

    unsafe fn getProgramName(&self, _: i32, _: i32, _: *mut String128) -> tresult {
        kInvalidArgument
    }

    unsafe fn getProgramInfo(&self, _: i32, _: i32, _: Vst::CString, _: *mut String128) -> tresult {
        kInvalidArgument
    }

    unsafe fn hasProgramPitchNames(&self, _: i32, _: i32) -> tresult {
        kResultFalse
    }

    unsafe fn getProgramPitchName(&self, _: i32, _: i32, _: i16, _: *mut String128) -> tresult {
        kInvalidArgument
    }

    unsafe fn getSelectedUnit(&self) -> UnitID {
        kRootUnitId
    }

    unsafe fn selectUnit(&self, _: UnitID) -> tresult {
        kResultFalse
    }

    unsafe fn getUnitByBus(&self, _: i32, _: i32, _: i32, _: i32, unit: *mut UnitID) -> tresult {
        unsafe { answer(unit, Some(kRootUnitId)) }
    }

    unsafe fn setUnitProgramData(&self, _: i32, _: i32, _: *mut IBStream) -> tresult {
        kInvalidArgument
    }
}
