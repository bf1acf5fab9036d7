//! baseview's `dealloc` goes on to that of the superclass of whatever class the view has by then. An
//! observed view has been given a subclass, so the call would come back to itself without end.

use objc2::{
    ClassType,
    runtime::{AnyClass, AnyObject, Imp, Sel},
    sel,
};
use objc2_app_kit::NSView;
use std::{mem::transmute, sync::OnceLock};

type Dealloc = unsafe extern "C-unwind" fn(*mut AnyObject, Sel);

/// baseview makes a class for each view, and gives them all this one function.
static BASEVIEWS: OnceLock<Dealloc> = OnceLock::new();

/// Makes the `view` take back its own class when it is freed. It is called once for each view.
pub fn guard(view: &NSView) -> Option<()> {
    let method = own_class(view)?.instance_method(sel!(dealloc))?;
    // SAFETY: Both functions have the signature of `dealloc`, and the class is this view's alone.
    unsafe {
        let old = method.set_implementation(transmute::<Dealloc, Imp>(dealloc));
        BASEVIEWS.get_or_init(|| transmute::<Imp, Dealloc>(old));
    }
    Some(())
}

/// The class that baseview made, which lies just under `NSView`.
fn own_class(view: &AnyObject) -> Option<&'static AnyClass> {
    let mut classes = std::iter::successors(Some(view.class()), |class| class.superclass());
    classes.find(|class| class.superclass() == Some(NSView::class()))
}

unsafe extern "C-unwind" fn dealloc(view: *mut AnyObject, selector: Sel) {
    // SAFETY: The view lives until baseview frees it, and an observer's subclass adds no fields.
    unsafe {
        if let Some(class) = own_class(&*view) {
            AnyObject::set_class(&*view, class);
        }
        BASEVIEWS.get().inspect(|free| free(view, selector));
    }
}
