//! baseview finds OpenGL through a hidden window, which it never destroys. One would be left behind for
//! each time that the editor was opened.

use windows::{
    Win32::{
        Foundation::{HINSTANCE, HWND, LPARAM},
        System::Threading::GetCurrentThreadId,
        UI::WindowsAndMessaging::*,
    },
    core::{BOOL, PCWSTR},
};

/// Destroys those that were made by the same library as the `editor`.
pub fn remove(editor: HWND) {
    // SAFETY: These take handles, which Windows checks.
    unsafe {
        let library = LPARAM(GetWindowLongPtrW(editor, GWLP_HINSTANCE));
        let _ = EnumThreadWindows(GetCurrentThreadId(), Some(remove_if_left), library);
    }
}

unsafe extern "system" fn remove_if_left(window: HWND, library: LPARAM) -> BOOL {
    let mut name = [0; 64];
    // SAFETY: These take handles, which Windows checks, and write only to what they are lent.
    unsafe {
        let length = GetClassNameW(window, &mut name) as usize;
        // Every window that baseview uses holds its state.
        if String::from_utf16_lossy(&name[..length]).starts_with("Baseview-")
            && GetWindowLongPtrW(window, GWLP_HINSTANCE) == library.0
            && GetWindowLongPtrW(window, GWLP_USERDATA) == 0
            && DestroyWindow(window).is_ok()
        {
            let _ = UnregisterClassW(PCWSTR(name.as_ptr()), Some(HINSTANCE(library.0 as _)));
        }
    }
    true.into()
}
