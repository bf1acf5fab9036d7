//! What the host offers a CLAP.

use crate::host::{Ledger, Told};
use clack_extensions::{
    gui::{GuiSize, HostGui, HostGuiImpl},
    log::{HostLog, HostLogImpl, LogSeverity},
    params::*,
    state::{HostState, HostStateImpl},
    thread_check::{HostThreadCheck, HostThreadCheckImpl},
    timer::{HostTimer, HostTimerImpl, TimerId},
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
            .register::<HostLog>()
            .register::<HostParams>()
            .register::<HostState>()
            .register::<HostThreadCheck>()
            .register::<HostTimer>();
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

impl HostLogImpl for Offers {
    fn log(&self, severity: LogSeverity, message: &str) {
        eprintln!("CLAP log: {severity}: {message}");
    }
}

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
    fn rescan(&self, flags: ParamRescanFlags) {
        self.0.main_only("rescan");
        if flags == ParamRescanFlags::VALUES {
            self.0.note(Told::Reread);
        }
    }

    fn clear(&self, _: ClapId, _: ParamClearFlags) {
        self.0.main_only("clear");
    }
}

/// There is one timer, which is due at every turn.
impl HostTimerImpl for Offers {
    fn register_timer(&self, _: u32) -> Result<TimerId, HostError> {
        self.0.main_only("register_timer");
        self.0.has_timer.store(true, SeqCst);
        Ok(TimerId(0))
    }

    fn unregister_timer(&self, _: TimerId) -> Result<(), HostError> {
        self.0.main_only("unregister_timer");
        self.0.has_timer.store(false, SeqCst);
        Ok(())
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
        self.0.set_frame([size.width, size.height]);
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
