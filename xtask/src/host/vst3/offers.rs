//! What the host offers a VST3. All of it may be called on the main thread alone.

use crate::host::{Ledger, Told};
use std::sync::{Arc, Mutex};
use vst3::{
    Class, ComPtr, ComRef,
    Steinberg::{Linux::*, Vst::*, *},
};

pub struct Offers {
    pub ledger: Arc<Ledger>,
    pub timers: Mutex<Vec<ComPtr<ITimerHandler>>>,
    pub watchers: Mutex<Vec<(ComPtr<IEventHandler>, FileDescriptor)>>,
}

impl Class for Offers {
    type Interfaces = (IComponentHandler, IComponentHandler2, IPlugFrame, IRunLoop);
}

impl Offers {
    fn heard(&self, call: &'static str, told: Option<Told>) -> tresult {
        told.inspect(|&told| self.ledger.note(told));
        if self.ledger.main_only(call) { kResultOk } else { kResultFalse }
    }

    /// Every timer is due at every turn, and every descriptor is taken to be ready.
    pub fn turn(&self) {
        let timers = self.timers.lock().unwrap().clone();
        let watchers = self.watchers.lock().unwrap().clone();
        // SAFETY: They are registered, and this is the main thread.
        unsafe {
            timers.iter().for_each(|timer| timer.onTimer());
            watchers.iter().for_each(|(watcher, descriptor)| watcher.onFDIsSet(*descriptor));
        }
    }
}

impl IComponentHandlerTrait for Offers {
    unsafe fn beginEdit(&self, id: u32) -> tresult {
        self.heard("beginEdit", Some(Told::Begin(id)))
    }

    unsafe fn performEdit(&self, id: u32, value: f64) -> tresult {
        self.heard("performEdit", Some(Told::Move(id, value)))
    }

    unsafe fn endEdit(&self, id: u32) -> tresult {
        self.heard("endEdit", Some(Told::End(id)))
    }

    unsafe fn restartComponent(&self, flags: i32) -> tresult {
        let values = flags == RestartFlags_::kParamValuesChanged as i32;
        self.heard("restartComponent", values.then_some(Told::Reread))
    }
}

impl IComponentHandler2Trait for Offers {
    unsafe fn setDirty(&self, dirty: TBool) -> tresult {
        self.heard("setDirty", (dirty != 0).then_some(Told::Dirty))
    }

    unsafe fn requestOpenEditor(&self, _: FIDString) -> tresult {
        self.heard("requestOpenEditor", None)
    }

    unsafe fn startGroupEdit(&self) -> tresult {
        self.heard("startGroupEdit", None)
    }

    unsafe fn finishGroupEdit(&self) -> tresult {
        self.heard("finishGroupEdit", None)
    }
}

impl IPlugFrameTrait for Offers {
    /// Like Steinberg's own host, it does nothing for a view that says that it has the size already.
    unsafe fn resizeView(&self, view: *mut IPlugView, rect: *mut ViewRect) -> tresult {
        let size = super::size(unsafe { &*rect });
        let verdict = self.heard("resizeView", Some(Told::Resize(size)));
        let Some(view) = unsafe { ComRef::from_raw(view) }.filter(|_| verdict == kResultOk) else {
            return kResultFalse;
        };
        let present = super::asked(|rect| unsafe { view.getSize(rect) });
        if present.is_some_and(|present| super::size(&present) == size) {
            return kResultOk;
        }
        self.ledger.set_frame(size);
        unsafe { view.onSize(rect) }
    }
}

impl IRunLoopTrait for Offers {
    unsafe fn registerEventHandler(
        &self,
        new: *mut IEventHandler,
        file: FileDescriptor,
    ) -> tresult {
        let new = unsafe { ComRef::from_raw(new) };
        self.watchers.lock().unwrap().extend(new.map(|new| (new.to_com_ptr(), file)));
        self.heard("registerEventHandler", None)
    }

    unsafe fn unregisterEventHandler(&self, old: *mut IEventHandler) -> tresult {
        self.watchers.lock().unwrap().retain(|watcher| watcher.0.as_ptr() != old);
        self.heard("unregisterEventHandler", None)
    }

    unsafe fn registerTimer(&self, new: *mut ITimerHandler, _: TimerInterval) -> tresult {
        let new = unsafe { ComRef::from_raw(new) };
        self.timers.lock().unwrap().extend(new.map(|new| new.to_com_ptr()));
        self.heard("registerTimer", None)
    }

    unsafe fn unregisterTimer(&self, old: *mut ITimerHandler) -> tresult {
        self.timers.lock().unwrap().retain(|timer| timer.as_ptr() != old);
        self.heard("unregisterTimer", None)
    }
}
