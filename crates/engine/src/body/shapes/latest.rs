//! Many partials are asked in turn for their shape at one place, and have most of that work in common.

use std::{cell::RefCell, rc::Rc};

/// A function whose latest answer is kept, and shared by its copies.
pub fn remembering<Place: Copy + PartialEq, Answer: Clone>(
    function: impl Fn(Place) -> Answer,
) -> impl Fn(Place) -> Answer + Clone {
    let shared = Rc::new((function, RefCell::new(None)));
    move |place| {
        let mut latest = shared.1.borrow_mut();
        latest.take_if(|(known, _)| *known != place);
        latest.get_or_insert_with(|| (place, shared.0(place))).1.clone()
    }
}
