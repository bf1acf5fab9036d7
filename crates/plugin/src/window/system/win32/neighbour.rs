//! The host's window and the screen.
//!
//! baseview takes every key that is meant for our window out of the host's queue, so Space would no
//! longer start the transport. A hook of our own sees each key first, and those that the editor does not
//! keep are posted to the host's window.

use crate::geometry::Size;
use keyboard_types::{Code, KeyboardEvent};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use std::cell::Cell;
use windows::Win32::{
    Foundation::{HWND, LPARAM, LRESULT, WPARAM},
    Graphics::Gdi::{GetMonitorInfoW, MONITOR_DEFAULTTONEAREST, MONITORINFO, MonitorFromWindow},
    System::Threading::GetCurrentThreadId,
    UI::{HiDpi::GetDpiForWindow, WindowsAndMessaging::*},
};

/// A key that goes down or up, as Windows tells it.
pub struct Keystroke(MSG);

thread_local! {
    static LATEST: Cell<Option<MSG>> = const { Cell::new(None) };
}

pub struct Neighbour {
    window: HWND,
    hook: HHOOK,
}

unsafe extern "system" fn notice(code: i32, removal: WPARAM, message: LPARAM) -> LRESULT {
    // SAFETY: Such a hook is given a message, and must hand it on.
    unsafe {
        if code == HC_ACTION as i32
            && let Some(&message) = (message.0 as *const MSG).as_ref()
            && (WM_KEYFIRST..=WM_KEYLAST).contains(&message.message)
        {
            LATEST.set(Some(message));
        }
        CallNextHookEx(None, code, removal, message)
    }
}

// SAFETY: The calls below take handles, which Windows checks, and write only to what they are lent.
impl Neighbour {
    pub fn new(window: &impl HasWindowHandle) -> Option<Self> {
        let RawWindowHandle::Win32(handle) = window.window_handle().ok()?.as_raw() else {
            return None;
        };
        let window = HWND(handle.hwnd.get() as _);
        super::leftovers::remove(window);
        // The newest hook is called first, and baseview has set its own by now.
        let hook =
            unsafe { SetWindowsHookExW(WH_GETMESSAGE, Some(notice), None, GetCurrentThreadId()) };
        Some(Self { window, hook: hook.ok()? })
    }

    pub fn screen(&self) -> Option<Size> {
        let mut info = MONITORINFO { cbSize: size_of::<MONITORINFO>() as u32, ..<_>::default() };
        let monitor = unsafe { MonitorFromWindow(self.window, MONITOR_DEFAULTTONEAREST) };
        let (known, area) = (unsafe { GetMonitorInfoW(monitor, &mut info) }, info.rcWork);
        known.as_bool().then(|| [area.right.abs_diff(area.left), area.bottom.abs_diff(area.top)])
    }

    /// Pixels to a point. baseview gives 1 in some hosts whatever the display has.
    pub fn scale(&self) -> f64 {
        f64::from(unsafe { GetDpiForWindow(self.window) }) / f64::from(USER_DEFAULT_SCREEN_DPI)
    }

    pub fn is_hidden(&self) -> bool {
        !unsafe { IsWindowVisible(self.window) }.as_bool()
    }

    /// There is none for a key that the host has sent straight to our window.
    pub fn next_key(&self, _: &KeyboardEvent) -> Option<Keystroke> {
        LATEST.take().filter(|message| message.hwnd == self.window).map(Keystroke)
    }

    pub fn pass_on(&self, Keystroke(key): Keystroke, code: Code) -> Option<()> {
        // With Alt, baseview has let Windows act on these already.
        let is_systems = matches!(code, Code::AltLeft | Code::AltRight | Code::F4 | Code::F10);
        if is_systems && key.message == WM_SYSKEYDOWN {
            return None;
        }
        let parent = unsafe { GetParent(self.window) }.ok()?;
        unsafe { PostMessageW(Some(parent), key.message, key.wParam, key.lParam) }.ok()
    }
}

impl Drop for Neighbour {
    fn drop(&mut self) {
        // SAFETY: It was set in `new`.
        let _ = unsafe { UnhookWindowsHookEx(self.hook) };
    }
}
