//! Dragging a file out, in a dragging session. baseview brings the drops.

use editor::{Dragged, Landing};
use objc2::{
    AnyThread, DefinedClass, MainThreadOnly, define_class, msg_send,
    rc::Retained,
    runtime::{NSObject, NSObjectProtocol, ProtocolObject},
};
use objc2_app_kit::*;
use objc2_foundation::{NSArray, NSPoint, NSProcessInfo, NSRect, NSSize, NSString, NSURL};
use raw_window_handle::HasWindowHandle;
use std::{
    cell::Cell,
    path::{Path, PathBuf},
};

define_class!(
    // SAFETY: NSObject asks nothing of its subclasses, and this has no `Drop`.
    #[unsafe(super(NSObject))]
    #[thread_kind = MainThreadOnly]
    #[ivars = Cell<Option<Landing>>]
    struct Source;

    unsafe impl NSObjectProtocol for Source {}

    unsafe impl NSDraggingSource for Source {
        #[unsafe(method(draggingSession:sourceOperationMaskForDraggingContext:))]
        fn allows(&self, _: &NSDraggingSession, _: NSDraggingContext) -> NSDragOperation {
            NSDragOperation::Copy
        }

        #[unsafe(method(draggingSession:endedAtPoint:operation:))]
        fn ended(&self, _: &NSDraggingSession, _: NSPoint, operation: NSDragOperation) {
            let taken = operation != NSDragOperation::None;
            self.ivars().set(Some(if taken { Landing::Taken } else { Landing::Abandoned }));
        }
    }
);

pub struct Exchange {
    view: Retained<NSView>,
    drag: Option<(PathBuf, Retained<Source>)>,
}

impl Exchange {
    pub fn new(window: &impl HasWindowHandle) -> Option<Self> {
        Some(Self { view: super::view::of(window)?, drag: None })
    }

    /// Begins to drag a file, while the mouse's button is down.
    pub fn offer(&mut self, path: PathBuf) {
        let source = Source::alloc(self.view.mtm()).set_ivars(Cell::new(None));
        // SAFETY: That is NSObject's own initialiser.
        let source: Retained<Source> = unsafe { msg_send![super(source), init] };
        if self.begin(&path, &source).is_none() {
            source.ivars().set(Some(Landing::Impossible));
        }
        self.drag = Some((path, source));
    }

    fn begin(&self, path: &Path, source: &Source) -> Option<Retained<NSDraggingSession>> {
        const ICON_POINTS: f64 = 32.0;
        let (window, path) = (self.view.window()?, NSString::from_str(path.to_str()?));
        let pointer = window.mouseLocationOutsideOfEventStream();
        let url = NSURL::fileURLWithPath(&path);
        let item = NSDraggingItem::initWithPasteboardWriter(
            NSDraggingItem::alloc(),
            ProtocolObject::from_ref(&*url),
        );
        let middle = self.view.convertPoint_fromView(pointer, None);
        let corner = NSPoint::new(middle.x - 0.5 * ICON_POINTS, middle.y - 0.5 * ICON_POINTS);
        let frame = NSRect::new(corner, NSSize::new(ICON_POINTS, ICON_POINTS));
        let icon = NSWorkspace::sharedWorkspace().iconForFile(&path);
        // SAFETY: The contents may be an image.
        unsafe { item.setDraggingFrame_contents(frame, Some(&icon)) };
        // The take has been rendered since the real event, which is gone.
        let event = NSEvent::mouseEventWithType_location_modifierFlags_timestamp_windowNumber_context_eventNumber_clickCount_pressure(
            NSEventType::LeftMouseDragged,
            pointer,
            NSEventModifierFlags::empty(),
            NSProcessInfo::processInfo().systemUptime(),
            window.windowNumber(),
            None,
            0,
            1,
            1.0,
        )?;
        let (items, source) = (NSArray::from_slice(&[&*item]), ProtocolObject::from_ref(source));
        Some(self.view.beginDraggingSessionWithItems_event_source(&items, &event, source))
    }

    /// Gives the end of any drag.
    pub fn turn(&mut self, _: impl FnMut(Dragged)) -> Option<(PathBuf, Landing)> {
        let landing = self.drag.as_ref()?.1.ivars().get()?;
        self.drag.take().map(|(path, _)| (path, landing))
    }
}

impl Drop for Exchange {
    fn drop(&mut self) {
        // A session that outlasts the editor still calls its source.
        std::mem::forget(self.drag.take().map(|(_, source)| source));
    }
}
