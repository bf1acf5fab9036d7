//! What the host has yet to be told. Any thread leaves word here, and a front passes it on from the
//! thread that its specification names.
//!
//! It holds the latest of everything and no queue, so it cannot overflow, and needs no lock.

use super::params::{COUNT, each};
use atomic_float::AtomicF32;
use engine::params::Control;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};

/// A step in the user's move of a knob.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Edit {
    Begin,
    /// To this raw value.
    Move(f32),
    End,
}

pub struct Outbox {
    /// A bit for each control: that the user holds it, has moved it, and that the host knows it held.
    held: AtomicU64,
    moved: AtomicU64,
    begun: AtomicU64,
    raws: [AtomicF32; COUNT],
    /// A bit for each control that another sound has set.
    loaded: AtomicU64,
    /// Whether the project has changed in a way that no parameter shows.
    dirty: AtomicBool,
}

fn bit(control: Control) -> u64 {
    const { assert!(COUNT <= 64) };
    1 << control as u64
}

impl Outbox {
    pub fn new() -> Self {
        let (held, moved, begun, loaded) = <_>::default();
        Self { held, moved, begun, loaded, raws: each(|_| 0.0.into()), dirty: false.into() }
    }

    pub fn post(&self, control: Control, edit: Edit) {
        match edit {
            Edit::Begin => self.held.fetch_or(bit(control), SeqCst),
            Edit::Move(raw) => {
                self.raws[control as usize].store(raw, SeqCst);
                self.moved.fetch_or(bit(control), SeqCst)
            }
            Edit::End => self.held.fetch_and(!bit(control), SeqCst),
        };
    }

    /// The value has come with another sound. A host is to read it, and not to record it.
    pub fn post_loaded(&self, control: Control) {
        self.loaded.fetch_or(bit(control), SeqCst);
        self.moved.fetch_and(!bit(control), SeqCst);
    }

    /// Whether the host is to read every value anew.
    pub fn take_loaded(&self) -> bool {
        self.loaded.swap(0, SeqCst) != 0
    }

    /// Whether the editor has the knob, so that whatever the host says of it is a late echo.
    pub fn is_editing(&self, control: Control) -> bool {
        [&self.held, &self.moved, &self.loaded]
            .iter()
            .any(|bits| bits.load(SeqCst) & bit(control) != 0)
    }

    /// Forgets the moves that a restored project has replaced.
    pub fn forget_moves(&self) {
        self.moved.store(0, SeqCst);
        self.loaded.store(0, SeqCst);
        self.dirty.store(false, SeqCst);
    }

    /// Gives the edits since the last call. Every move lies between a beginning and an end.
    pub fn take_edits(&self, mut tell: impl FnMut(Control, Edit)) {
        // A knob that is seen to be let go has made its last move.
        let held = self.held.load(SeqCst);
        let (moved, begun) = (self.moved.swap(0, SeqCst), self.begun.swap(held, SeqCst));
        let changed = moved | (held ^ begun);
        for &control in Control::HOSTED.iter().filter(|&&control| changed & bit(control) != 0) {
            let [held, moved, begun] = [held, moved, begun].map(|bits| bits & bit(control) != 0);
            if !begun {
                tell(control, Edit::Begin);
            }
            if moved {
                tell(control, Edit::Move(self.raws[control as usize].load(SeqCst)));
            }
            if !held {
                tell(control, Edit::End);
            }
        }
    }

    pub fn mark_dirty(&self) {
        self.dirty.store(true, SeqCst);
    }

    pub fn is_dirty(&self) -> bool {
        self.dirty.load(SeqCst)
    }

    pub fn take_dirty(&self) -> bool {
        self.dirty.swap(false, SeqCst)
    }
}
