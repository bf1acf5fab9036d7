//! What a plugin has told its host, and whether it did so from the right thread.

use std::{
    cell::Cell,
    sync::{
        Mutex,
        atomic::{AtomicBool, Ordering::SeqCst},
    },
    thread::{ThreadId, current},
};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Told {
    Begin(u32),
    Move(u32, f64),
    End(u32),
    /// The values are to be read anew.
    Reread,
    Dirty,
    Resize([u32; 2]),
    NoteEnd(u32),
    /// On Windows, a key has reached the host's window.
    Key(u8),
}

pub struct Ledger {
    main: ThreadId,
    told: Mutex<Vec<Told>>,
    /// The size that the host's window has for the editor.
    frame: Mutex<[u32; 2]>,
    /// The first call that came from a wrong thread.
    fault: Mutex<Option<&'static str>>,
    /// Whether a CLAP has asked for the main thread, and to be woken.
    pub(super) wants_callback: AtomicBool,
    pub(super) wants_process: AtomicBool,
    pub(super) has_timer: AtomicBool,
}

thread_local! {
    /// A test's one thread is the audio thread during a block, and the main one otherwise.
    static IN_BLOCK: Cell<bool> = const { Cell::new(false) };
}

pub fn as_audio_thread<T>(work: impl FnOnce() -> T) -> T {
    IN_BLOCK.set(true);
    let result = work();
    IN_BLOCK.set(false);
    result
}

impl Ledger {
    /// The caller's thread is the main one.
    pub fn new() -> std::sync::Arc<Self> {
        let (told, frame, fault, wants_callback, wants_process, has_timer) = <_>::default();
        Self { main: current().id(), told, frame, fault, wants_callback, wants_process, has_timer }
            .into()
    }

    pub fn is_audio_thread(&self) -> bool {
        IN_BLOCK.get()
    }

    pub fn is_main_thread(&self) -> bool {
        !IN_BLOCK.get() && current().id() == self.main
    }

    /// Says whether the `call` may be made here.
    pub fn check(&self, call: &'static str, allowed: bool) -> bool {
        if !allowed {
            self.fault.lock().unwrap().get_or_insert(call);
        }
        allowed
    }

    pub fn main_only(&self, call: &'static str) -> bool {
        self.check(call, self.is_main_thread())
    }

    pub fn verdict(&self) -> anyhow::Result<()> {
        match *self.fault.lock().unwrap() {
            Some(call) => anyhow::bail!("the plugin called {call} from a wrong thread"),
            None => Ok(()),
        }
    }

    pub fn note(&self, told: Told) {
        self.told.lock().unwrap().push(told);
    }

    pub fn frame(&self) -> [u32; 2] {
        *self.frame.lock().unwrap()
    }

    pub(super) fn set_frame(&self, size: [u32; 2]) {
        *self.frame.lock().unwrap() = size;
    }

    pub fn take(&self) -> Vec<Told> {
        std::mem::take(&mut self.told.lock().unwrap())
    }

    pub(super) fn take_wake(&self) -> bool {
        self.wants_process.swap(false, SeqCst)
    }
}

#[test]
fn a_call_from_another_thread_or_during_a_block_is_a_fault() {
    let [proper, threaded, in_block] = [(); 3].map(|()| Ledger::new());
    proper.main_only("beginEdit");
    std::thread::scope(|scope| _ = scope.spawn(|| threaded.main_only("beginEdit")));
    as_audio_thread(|| in_block.main_only("mark_dirty"));
    assert!(proper.verdict().is_ok() && in_block.verdict().is_err());
    assert!(threaded.verdict().unwrap_err().to_string().contains("beginEdit"));
}
