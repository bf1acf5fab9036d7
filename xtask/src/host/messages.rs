//! The main thread's messages on Windows, on which an editor's window runs.

use super::{Ledger, Told};
use std::time::{Duration, Instant};
use windows_sys::Win32::UI::WindowsAndMessaging::*;

/// Delivers those that wait, and notes each key that reaches the host.
pub fn deliver(ledger: &Ledger) {
    /// Timers and painting may leave the queue never empty.
    const LONGEST: Duration = Duration::from_millis(50);
    let (mut message, start) = (MSG::default(), Instant::now());
    while start.elapsed() < LONGEST {
        // SAFETY: Each call is lent the message.
        unsafe {
            if PeekMessageW(&mut message, std::ptr::null_mut(), 0, 0, PM_REMOVE) == 0 {
                return;
            }
            if message.message == WM_KEYDOWN {
                ledger.note(Told::Key(message.wParam as u8));
            }
            TranslateMessage(&message);
            DispatchMessageW(&message);
        }
    }
}
