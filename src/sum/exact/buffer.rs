//! Recycled memory. A sum makes thousands of short-lived polynomials, and would spend much of its
//! time in the allocator and in clearing them.

use crate::arch::padic::Quad;
use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

/// A thread keeps so many spare buffers of each size.
const KEPT: usize = 16;

thread_local! {
    /// Entry k holds buffers of 2^k quads.
    static SPARE: RefCell<[Vec<Box<[Quad]>>; 32]> = const { RefCell::new([const { Vec::new() }; 32]) };
}

/// A slice that goes back to its thread's pool when it is dropped.
pub(super) struct Buffer {
    quads: Box<[Quad]>,
    len: usize,
}

impl Buffer {
    /// A buffer that holds whatever its last user left in it.
    pub(super) fn new(len: usize) -> Self {
        let size = len.next_power_of_two();
        let spare = SPARE.try_with(|spare| spare.borrow_mut()[size.ilog2() as usize].pop());
        let fresh = || vec![Quad::default(); size].into();
        Self { quads: spare.ok().flatten().unwrap_or_else(fresh), len }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        // The pool is gone only while its thread ends.
        let _ = SPARE.try_with(|spare| {
            let spare = &mut spare.borrow_mut()[self.quads.len().ilog2() as usize];
            if spare.len() < KEPT {
                spare.push(std::mem::take(&mut self.quads));
            }
        });
    }
}

impl Deref for Buffer {
    type Target = [Quad];

    fn deref(&self) -> &[Quad] {
        &self.quads[..self.len]
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [Quad] {
        &mut self.quads[..self.len]
    }
}
