//! Dragging a file out, by OLE. baseview brings the drops.
//!
//! OLE runs the host's messages until the drag ends, and the host may close the editor or unload the
//! plugin meanwhile. So the drag begins from a timer of its own, where it holds nothing of the editor.

use editor::{Dragged, Landing};
use std::{
    cell::Cell,
    path::PathBuf,
    rc::{Rc, Weak},
};
use windows::{
    Win32::{
        Foundation::*,
        System::{
            Com::IDataObject,
            LibraryLoader::*,
            Ole::*,
            SystemServices::{MK_LBUTTON, MODIFIERKEYS_FLAGS},
        },
        UI::{
            Shell::{BHID_DataObject, IShellItem, SHCreateItemFromParsingName},
            WindowsAndMessaging::{KillTimer, SetTimer},
        },
    },
    core::{BOOL, HRESULT, HSTRING, PCWSTR, implement},
};

struct Drag {
    path: PathBuf,
    /// Whether the window under the pointer would take the file.
    wanted: Cell<bool>,
    landing: Cell<Option<Landing>>,
}

thread_local! {
    static DUE: Cell<Option<Weak<Drag>>> = const { Cell::new(None) };
}

pub struct Exchange(Option<Rc<Drag>>);

impl Exchange {
    pub fn new<W>(_: &W) -> Option<Self> {
        Some(Self(None))
    }

    /// Begins to drag a file, while the mouse's button is down.
    pub fn offer(&mut self, path: PathBuf) {
        let path = std::path::absolute(&path).unwrap_or(path);
        let drag =
            self.0.insert(Rc::new(Drag { path, wanted: false.into(), landing: None.into() }));
        DUE.set(Some(Rc::downgrade(drag)));
        let stay = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
        let ours = PCWSTR(begin as *const u16);
        // SAFETY: Our code stays loaded from now on, for the timer and for the drag.
        let begun = unsafe {
            GetModuleHandleExW(stay, ours, &mut HMODULE::default()).is_ok()
                && SetTimer(None, 0, 0, Some(begin)) != 0
        };
        drag.landing.set((!begun).then_some(Landing::Impossible));
    }

    /// Gives the end of any drag.
    pub fn turn(&mut self, _: impl FnMut(Dragged)) -> Option<(PathBuf, Landing)> {
        let landing = self.0.as_ref()?.landing.get()?;
        self.0.take().map(|drag| (drag.path.clone(), landing))
    }
}

unsafe extern "system" fn begin(_: HWND, _: u32, timer: usize, _: u32) {
    // SAFETY: It is the timer that has called.
    let _ = unsafe { KillTimer(None, timer) };
    let Some(drag) = DUE.take() else { return };
    let Some(path) = drag.upgrade().map(|drag| HSTRING::from(drag.path.as_path())) else { return };
    let (source, mut effect) = (IDropSource::from(Source(drag.clone())), DROPEFFECT_NONE);
    // SAFETY: baseview has started OLE on this thread.
    let end = unsafe {
        // The shell offers the file in every form that Explorer does.
        SHCreateItemFromParsingName(&path, None)
            .and_then(|item: IShellItem| item.BindToHandler(None, &BHID_DataObject))
            .map_or(E_FAIL, |file: IDataObject| {
                DoDragDrop(&file, &source, DROPEFFECT_COPY, &mut effect)
            })
    };
    let Some(drag) = drag.upgrade() else { return };
    // A program that reads the file later may say that it did nothing.
    drag.landing.set(Some(match end {
        DRAGDROP_S_DROP if effect != DROPEFFECT_NONE || drag.wanted.get() => Landing::Taken,
        DRAGDROP_S_DROP | DRAGDROP_S_CANCEL => Landing::Abandoned,
        _ => Landing::Impossible,
    }));
}

#[implement(IDropSource, Agile = false)]
struct Source(Weak<Drag>);

impl IDropSource_Impl for Source_Impl {
    fn QueryContinueDrag(&self, escape: BOOL, held: MODIFIERKEYS_FLAGS) -> HRESULT {
        if escape.as_bool() || self.0.strong_count() == 0 {
            DRAGDROP_S_CANCEL
        } else if held.contains(MK_LBUTTON) {
            S_OK
        } else {
            DRAGDROP_S_DROP
        }
    }

    fn GiveFeedback(&self, effect: DROPEFFECT) -> HRESULT {
        self.0.upgrade().inspect(|drag| drag.wanted.set(effect != DROPEFFECT_NONE));
        DRAGDROP_S_USEDEFAULTCURSORS
    }
}
