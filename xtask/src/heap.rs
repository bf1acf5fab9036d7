//! Watches the C allocator, which a loaded plugin shares with this program.

use std::{cell::Cell, ffi::c_void};

thread_local! {
    static CALLS: Cell<u64> = const { Cell::new(0) };
}

/// How many times this thread has allocated or freed.
pub fn calls() -> u64 {
    CALLS.get()
}

/// The bytes that are allocated now.
pub fn in_use() -> usize {
    // SAFETY: It only reads the allocator's counts.
    let counts = unsafe { libc::mallinfo2() };
    counts.uordblks + counts.hblkhd
}

/// The bytes of the process that are in memory.
pub fn resident() -> anyhow::Result<usize> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap_or_default();
    Ok(1024 * line.trim_end_matches("kB").trim().parse::<usize>()?)
}

/// A program's own definitions take the place of glibc's, for every library that it loads.
macro_rules! counted {
    ($($name:ident = $real:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($argument: $type),*) -> $result {
            unsafe extern "C" {
                fn $real($($argument: $type),*) -> $result;
            }
            CALLS.set(CALLS.get() + 1);
            // SAFETY: It has the same contract.
            unsafe { $real($($argument),*) }
        }
    )*};
}

counted! {
    malloc = __libc_malloc(size: usize) -> *mut c_void;
    calloc = __libc_calloc(count: usize, size: usize) -> *mut c_void;
    realloc = __libc_realloc(block: *mut c_void, size: usize) -> *mut c_void;
    memalign = __libc_memalign(alignment: usize, size: usize) -> *mut c_void;
    free = __libc_free(block: *mut c_void) -> ();
}

#[unsafe(no_mangle)]
unsafe extern "C" fn posix_memalign(block: *mut *mut c_void, alignment: usize, size: usize) -> i32 {
    // SAFETY: The caller gives a place for the block.
    unsafe {
        *block = memalign(alignment, size);
        if (*block).is_null() { libc::ENOMEM } else { 0 }
    }
}
