//! The stream and the lists that a VST3 is handed.

use std::{
    cell::RefCell,
    ffi::c_void,
    io::{Cursor, Read, Seek, SeekFrom, Write},
};
use vst3::{
    Class, ComWrapper,
    Steinberg::{Vst::*, *},
};

/// For as long as the wrapper lives.
pub fn pointer<C: Class, I: vst3::Interface>(wrapper: &ComWrapper<C>) -> *mut I {
    wrapper.as_com_ref().map_or(std::ptr::null_mut(), |com| com.as_ptr())
}

/// # Safety
/// `place` is null, or may be written.
unsafe fn give<T>(place: *mut T, value: Option<T>) -> tresult {
    let Some(value) = value else { return kInvalidArgument };
    if !place.is_null() {
        unsafe { place.write(value) };
    }
    kResultOk
}

pub struct Stream(pub RefCell<Cursor<Vec<u8>>>);

impl Class for Stream {
    type Interfaces = (IBStream,);
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, wanted: i32, count: *mut i32) -> tresult {
        let buffer = unsafe { std::slice::from_raw_parts_mut(buffer.cast(), wanted as usize) };
        unsafe { give(count, self.0.borrow_mut().read(buffer).ok().map(|count| count as i32)) }
    }

    unsafe fn write(&self, bytes: *mut c_void, given: i32, count: *mut i32) -> tresult {
        let bytes = unsafe { std::slice::from_raw_parts(bytes.cast(), given as usize) };
        unsafe { give(count, self.0.borrow_mut().write(bytes).ok().map(|count| count as i32)) }
    }

    unsafe fn seek(&self, by: i64, from: i32, place: *mut i64) -> tresult {
        let to = [SeekFrom::Start(by as u64), SeekFrom::Current(by), SeekFrom::End(by)];
        let reached = to.get(from as usize).and_then(|&to| self.0.borrow_mut().seek(to).ok());
        unsafe { give(place, reached.map(|place| place as i64)) }
    }

    unsafe fn tell(&self, place: *mut i64) -> tresult {
        unsafe { give(place, Some(self.0.borrow().position() as i64)) }
    }
}

pub struct Events(pub Vec<Event>);

impl Class for Events {
    type Interfaces = (IEventList,);
}

impl IEventListTrait for Events {
    unsafe fn getEventCount(&self) -> i32 {
        self.0.len() as i32
    }

    unsafe fn getEvent(&self, index: i32, event: *mut Event) -> tresult {
        unsafe { give(event, self.0.get(index as usize).copied()) }
    }

    unsafe fn addEvent(&self, _: *mut Event) -> tresult {
        kResultFalse
    }
}

/// A parameter's id, and its points.
pub struct Queue(pub u32, pub Vec<(i32, f64)>);

impl Class for Queue {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Queue {
    unsafe fn getParameterId(&self) -> u32 {
        self.0
    }

    unsafe fn getPointCount(&self) -> i32 {
        self.1.len() as i32
    }

    unsafe fn getPoint(&self, index: i32, sample: *mut i32, value: *mut f64) -> tresult {
        let point = self.1.get(index as usize);
        unsafe { give(sample, point.map(|point| point.0)) };
        unsafe { give(value, point.map(|point| point.1)) }
    }

    unsafe fn addPoint(&self, _: i32, _: f64, _: *mut i32) -> tresult {
        kResultFalse
    }
}

pub struct Changes(pub Vec<ComWrapper<Queue>>);

impl Class for Changes {
    type Interfaces = (IParameterChanges,);
}

impl IParameterChangesTrait for Changes {
    unsafe fn getParameterCount(&self) -> i32 {
        self.0.len() as i32
    }

    unsafe fn getParameterData(&self, index: i32) -> *mut IParamValueQueue {
        self.0.get(index as usize).map_or(std::ptr::null_mut(), pointer)
    }

    unsafe fn addParameterData(&self, _: *const u32, _: *mut i32) -> *mut IParamValueQueue {
        std::ptr::null_mut()
    }
}
