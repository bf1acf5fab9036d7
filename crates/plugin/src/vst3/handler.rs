//! The host's ear for edits, which may be called on its main thread alone.

use crate::{
    instance::locked,
    outbox::{Edit, Outbox},
    params,
};
use std::sync::Mutex;
use vst3::{ComPtr, Steinberg::Vst::*};

#[derive(Default)]
pub struct Handler(Mutex<Option<ComPtr<IComponentHandler>>>);

impl Handler {
    pub fn set(&self, handler: Option<ComPtr<IComponentHandler>>) {
        // The old one is released with no lock held.
        let _old = std::mem::replace(&mut *locked(&self.0), handler);
    }

    /// Passes on all that waits. The host may call back meanwhile.
    ///
    /// # Safety
    /// This is the host's main thread.
    #[cfg_attr(
        not(feature = "editor"),
        expect(dead_code, reason = "only the editor moves a control")
    )]
    pub unsafe fn tell(&self, outbox: &Outbox) {
        let Some(host) = locked(&self.0).clone() else { return };
        // SAFETY: As the caller promises.
        unsafe {
            outbox.take_edits(|control, edit| {
                let id = params::number(control);
                match edit {
                    Edit::Begin => host.beginEdit(id),
                    Edit::Move(raw) => host.performEdit(id, params::to_normal(control, raw)),
                    Edit::End => host.endEdit(id),
                };
            });
            if outbox.take_loaded() {
                host.restartComponent(RestartFlags_::kParamValuesChanged as i32);
            }
            if outbox.take_dirty()
                && let Some(host) = host.cast::<IComponentHandler2>()
            {
                host.setDirty(1);
            }
        }
    }
}
