//! What is asked of the system's memory: huge pages, and an allocator with a last resort.
//!
//! The library never installs that allocator: that is for a program to decide.

use crate::machine;
use std::alloc::{GlobalAlloc, Layout, System};

/// The system's allocator, which calls a function before it lets an allocation fail, since Rust
/// would then abort the process.
///
/// The function gets the number of bytes that were refused. It may end the process, or free memory,
/// after which the allocation is tried once more. It must not allocate.
#[derive(Debug)]
pub struct Allocator(pub fn(usize));

impl Allocator {
    #[inline(always)]
    fn attempt(&self, bytes: usize, allocate: impl Fn() -> *mut u8) -> *mut u8 {
        let address = allocate();
        if address.is_null() && self.last_resort(bytes) { allocate() } else { address }
    }

    /// Returns whether to try again.
    #[cold]
    fn last_resort(&self, bytes: usize) -> bool {
        // An allocator must not unwind.
        !machine::is_reserving() && std::panic::catch_unwind(|| (self.0)(bytes)).is_ok()
    }
}

// SAFETY: every block comes from `System` and goes back to it, and no method unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: our caller's duties are those of `System`'s caller.
        self.attempt(layout.size(), || unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as for `alloc`.
        self.attempt(layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as for `alloc`. A failed attempt leaves the block valid for the second.
        self.attempt(size, || unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as for `alloc`.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Makes new threads allocate from the heap that the process has already.
///
/// Otherwise glibc reserves 64 MiB of addresses for each thread's own heap. Where a cap forbids that,
/// it maps whole pages for each of the thread's allocations, which is slow and wasteful.
pub fn share_one_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use std::ffi::c_int;
        const M_ARENA_MAX: c_int = -8;
        // SAFETY: this is the declaration in glibc's malloc.h, and the function takes any arguments.
        unsafe extern "C" {
            safe fn mallopt(parameter: c_int, value: c_int) -> c_int;
        }
        mallopt(M_ARENA_MAX, 1);
    }
}

/// A table of zeros that is about to be filled. On Linux it asks for huge pages, since the faults on
/// the small pages of a large table take longer than a Fourier transform of it.
pub(crate) fn large_table(len: usize) -> Vec<i32> {
    #[allow(unused_mut, reason = "only Linux takes the advice")]
    let mut table = vec![0i32; len];
    #[cfg(target_os = "linux")]
    {
        use std::ffi::{c_int, c_void};
        const MADV_HUGEPAGE: c_int = 14;
        const HUGE_PAGE: usize = 2 << 20;
        unsafe extern "C" {
            fn madvise(start: *mut c_void, bytes: usize, advice: c_int) -> c_int;
        }
        let start = table.as_mut_ptr().cast::<c_void>();
        let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
        let bytes = size_of_val(&table[..]).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if bytes > 0 {
            // SAFETY: the range lies within the table, and this advice changes no contents. If it is
            // refused, the table has small pages.
            unsafe { madvise(start.wrapping_byte_add(skipped), bytes, MADV_HUGEPAGE) };
        }
    }
    table
}
