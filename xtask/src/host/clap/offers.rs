//! What the host offers a CLAP.

use crate::host::{Ledger, Told};
use clack_extensions::{
    gui::{GuiSize, HostGui, HostGuiImpl},
    params::*,
    state::{HostState, HostStateImpl},
    thread_check::{HostThreadCheck, HostThreadCheckImpl},
};
use clack_host::prelude::*;
use std::sync::{Arc, atomic::Ordering::SeqCst};

pub struct Offers(pub Arc<Ledger>);

impl HostHandlers for Offers {
    type Shared<'a> = Self;
    type MainThread<'a> = Self;
    type AudioProcessor<'a> = ();

    fn declare_extensions(extensions: &mut HostExtensions<Self>, _: &Self) {
        extensions
            .register::<HostGui>()
            .register::<HostParams>()
            .register::<HostState>()
            .register::<HostThreadCheck>();
    }
}

impl SharedHandler<'_> for Offers {
    fn request_restart(&self) {}

    fn request_process(&self) {
        self.0.wants_process.store(true, SeqCst);
    }

    fn request_callback(&self) {
        self.0.wants_callback.store(true, SeqCst);
    }
}

impl MainThreadHandler<'_> for Offers {}

impl HostThreadCheckImpl for Offers {
    fn is_main_thread(&self) -> bool {
        self.0.is_main_thread()
    }

    fn is_audio_thread(&self) -> bool {
        self.0.is_audio_thread()
    }
}

impl HostParamsImplShared for Offers {
    fn request_flush(&self) {
        self.0.check("request_flush", !self.0.is_audio_thread());
        self.request_process();
    }
}

impl HostParamsImplMainThread for Offers {
    fn rescan(&self, _: ParamRescanFlags) {
        self.0.main_only("rescan");
    }

    fn clear(&self, _: ClapId, _: ParamClearFlags) {
        self.0.main_only("clear");
    }
}

impl HostStateImpl for Offers {
    fn mark_dirty(&self) {
        self.0.main_only("mark_dirty");
        self.0.note(Told::Dirty);
    }
}

impl HostGuiImpl for Offers {
    fn resize_hints_changed(&self) {}

    fn request_resize(&self, size: GuiSize) -> Result<(), HostError> {
        self.0.note(Told::Resize([size.width, size.height]));
        Ok(())
    }

    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn closed(&self, _: bool) {}
}
