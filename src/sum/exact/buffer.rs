//! Recycled memory. A sum in a small field makes hundreds of short-lived polynomials, and asking
//! the allocator for each would take a tenth of its time.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};
use std::thread::LocalKey;

/// A thread keeps so many buffers of each type, of so many entries at most.
const KEPT: usize = 16;
const ENTRIES: usize = 4096;

/// An integer type with a pool of buffers in each thread.
pub(super) trait Pooled: Copy + Default + 'static {
    const POOL: &'static LocalKey<RefCell<Vec<Vec<Self>>>>;
}

thread_local! {
    static NARROW: RefCell<Vec<Vec<i32>>> = const { RefCell::new(Vec::new()) };
    static WIDE: RefCell<Vec<Vec<i64>>> = const { RefCell::new(Vec::new()) };
}

impl Pooled for i32 {
    const POOL: &'static LocalKey<RefCell<Vec<Vec<Self>>>> = &NARROW;
}

impl Pooled for i64 {
    const POOL: &'static LocalKey<RefCell<Vec<Vec<Self>>>> = &WIDE;
}

/// A vector that goes back to its thread's pool when it is dropped.
#[derive(Clone)]
pub(super) struct Buffer<T: Pooled>(Vec<T>);

impl<T: Pooled> Buffer<T> {
    pub(super) fn zeros(len: usize) -> Self {
        let spare = T::POOL.try_with(|pool| pool.borrow_mut().pop());
        let mut entries = spare.ok().flatten().unwrap_or_default();
        entries.clear();
        entries.resize(len, T::default());
        Self(entries)
    }
}

impl<T: Pooled> Drop for Buffer<T> {
    fn drop(&mut self) {
        // The pool is gone only while its thread ends.
        let _ = T::POOL.try_with(|pool| {
            let mut pool = pool.borrow_mut();
            if pool.len() < KEPT && self.0.capacity() <= ENTRIES {
                pool.push(std::mem::take(&mut self.0));
            }
        });
    }
}

impl<T: Pooled> Deref for Buffer<T> {
    type Target = Vec<T>;

    #[inline(always)]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T: Pooled> DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}
