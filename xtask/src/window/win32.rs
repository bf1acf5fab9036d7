//! A Windows desktop, worked with `SendInput`.

use super::terms::{Child, Input};
use anyhow::{Result, ensure};
use std::ptr::{null, null_mut};
use windows_sys::{
    Win32::{
        Foundation::{HWND, LPARAM, RECT},
        System::Threading::GetCurrentThreadId,
        UI::{HiDpi::GetDpiForSystem, Input::KeyboardAndMouse::*, WindowsAndMessaging::*},
    },
    core::BOOL,
    w,
};

// SAFETY: The calls below take plain values, or read and write only what they are lent.

/// The display's pixels to a point. From here on the program deals in pixels, as a DAW does.
pub fn scale() -> f32 {
    unsafe { SetProcessDPIAware() };
    unsafe { GetDpiForSystem() as f32 / USER_DEFAULT_SCREEN_DPI as f32 }
}

/// A bare window at the top of the screen, which lasts as long as the program.
pub fn window(x: i16, size: [u16; 2]) -> Result<usize> {
    let ([width, height], none) = (size.map(i32::from), null_mut());
    let class = WNDCLASSW {
        lpfnWndProc: Some(DefWindowProcW),
        lpszClassName: w!("Host"),
        ..<_>::default()
    };
    let (name, style) = (class.lpszClassName, WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN);
    let window = unsafe {
        RegisterClassW(&class);
        CreateWindowExW(0, name, name, style, x.into(), 0, width, height, none, none, none, null())
    };
    ensure!(!window.is_null(), "there is no desktop");
    Ok(window.addr())
}

pub fn screen_height() -> Result<u32> {
    Ok(unsafe { GetSystemMetrics(SM_CYSCREEN) }.try_into()?)
}

/// The window inside this one.
pub fn child(parent: usize) -> Result<Child> {
    let (window, mut area) = (unsafe { GetWindow(parent as HWND, GW_CHILD) }, RECT::default());
    ensure!(unsafe { GetClientRect(window, &mut area) } != 0, "the editor has no window");
    let (size, is_shown) = ([area.right, area.bottom], unsafe { IsWindowVisible(window) } != 0);
    Ok(Child { id: window.addr(), size: size.map(i32::unsigned_abs), is_shown })
}

pub fn send(input: Input) -> Result<()> {
    let mouse = |flags, [dx, dy]: [i32; 2]| {
        let mi = MOUSEINPUT { dx, dy, dwFlags: flags, ..<_>::default() };
        vec![INPUT { r#type: INPUT_MOUSE, Anonymous: INPUT_0 { mi } }]
    };
    let events = match input {
        Input::Point(place) => {
            // A place is given in 65,536ths of the screen.
            let screen = [SM_CXSCREEN, SM_CYSCREEN].map(|side| unsafe { GetSystemMetrics(side) });
            let share = [0, 1].map(|axis| ((2 * place[axis] + 1) << 15) / screen[axis]);
            mouse(MOUSEEVENTF_MOVE | MOUSEEVENTF_ABSOLUTE, share)
        }
        Input::Press => mouse(MOUSEEVENTF_LEFTDOWN, [0; 2]),
        Input::Release => mouse(MOUSEEVENTF_LEFTUP, [0; 2]),
        Input::Key(letter) => {
            let key = if letter == '\n' {
                VK_RETURN
            } else {
                unsafe { VkKeyScanW(letter as u16) as u16 }
            };
            let place = unsafe { MapVirtualKeyW(key.into(), MAPVK_VK_TO_VSC) } as u16;
            let turn = |flags| {
                let ki = KEYBDINPUT { wVk: key, wScan: place, dwFlags: flags, ..<_>::default() };
                INPUT { r#type: INPUT_KEYBOARD, Anonymous: INPUT_0 { ki } }
            };
            vec![turn(0), turn(KEYEVENTF_KEYUP)]
        }
    };
    let sent =
        unsafe { SendInput(events.len() as u32, events.as_ptr(), size_of::<INPUT>() as i32) };
    ensure!(sent as usize == events.len(), "Windows refused an event");
    Ok(())
}

/// How many things of the system's the program holds: here, this thread's windows and theirs.
pub fn held() -> Result<usize> {
    unsafe extern "system" fn count(_: HWND, total: LPARAM) -> BOOL {
        unsafe { *(total as *mut usize) += 1 };
        true.into()
    }
    unsafe extern "system" fn count_within(window: HWND, total: LPARAM) -> BOOL {
        unsafe { EnumChildWindows(window, Some(count), total) };
        unsafe { count(window, total) }
    }
    let mut total = 0usize;
    unsafe {
        EnumThreadWindows(GetCurrentThreadId(), Some(count_within), (&raw mut total) as LPARAM)
    };
    Ok(total)
}
