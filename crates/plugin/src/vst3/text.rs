//! Text and structures as VST3 passes them.

use std::ffi::{CStr, c_char};
use vst3::Steinberg::{FIDString, kInvalidArgument, kResultOk, tresult};

/// UTF-16 that ends in a zero.
pub fn wide<const N: usize>(text: &str) -> [u16; N] {
    let mut units = text.encode_utf16().take(N - 1);
    std::array::from_fn(|_| units.next().unwrap_or(0))
}

pub fn narrow<const N: usize>(text: &str) -> [c_char; N] {
    let mut bytes = text.bytes().take(N - 1);
    std::array::from_fn(|_| bytes.next().unwrap_or(0) as c_char)
}

/// # Safety
/// `text` is null, or ends in a zero.
pub unsafe fn read_wide(text: *const u16) -> Option<String> {
    // SAFETY: Nothing is read past the zero.
    let units = (0..).map(|index| unsafe { *text.add(index) }).take_while(|&unit| unit != 0);
    (!text.is_null()).then(|| String::from_utf16_lossy(&units.collect::<Vec<_>>()))
}

/// # Safety
/// Each is null, or ends in a zero.
#[cfg_attr(not(feature = "editor"), expect(dead_code))]
pub unsafe fn same(one: FIDString, other: FIDString) -> bool {
    // SAFETY: As the caller promises.
    !one.is_null() && !other.is_null() && unsafe { CStr::from_ptr(one) == CStr::from_ptr(other) }
}

/// Gives the host what it asked for, if there is such a thing.
///
/// # Safety
/// `place` is null, or may be written.
pub unsafe fn answer<T>(place: *mut T, value: Option<T>) -> tresult {
    match value.filter(|_| !place.is_null()) {
        Some(value) => {
            // SAFETY: As the caller promises.
            unsafe { place.write_unaligned(value) };
            kResultOk
        }
        None => kInvalidArgument,
    }
}
