//! baseview's timer runs only in the run loop's default mode, so it stops under a modal window or an open
//! menu. This one runs in all the common modes.

use baseview::WindowContext;
use block2::RcBlock;
use objc2::rc::Retained;
use objc2_foundation::{NSRunLoop, NSRunLoopCommonModes, NSTimer};
use std::{ptr::NonNull, time::Duration};

/// Has the window's handler polled, for as long as it lasts.
pub struct Ticker(Retained<NSTimer>);

impl Ticker {
    pub fn new(window: &WindowContext, interval: Duration) -> Self {
        let waker = window.waker();
        let tick = RcBlock::new(move |_: NonNull<NSTimer>| waker.request_poll());
        // SAFETY: The block is run on the main thread, where the window is, and the mode is a constant.
        unsafe {
            let timer =
                NSTimer::timerWithTimeInterval_repeats_block(interval.as_secs_f64(), true, &tick);
            NSRunLoop::mainRunLoop().addTimer_forMode(&timer, NSRunLoopCommonModes);
            Self(timer)
        }
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        self.0.invalidate();
    }
}
