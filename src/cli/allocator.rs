//! The commands wipe what they free.
//!
//! A secret's own type wipes it. But a value that moves to the heap takes along whatever the stack
//! held in its padding, which may be a stale copy of a secret, and no type's `Drop` reaches that.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;

/// A larger block is a buffer, whose owner wipes it if it is secret. Wiping it here would touch
/// pages that were never used, and make each growth a copy.
const LARGEST_WIPED_BYTES: usize = 64 << 10;

/// The allocator of each command that handles secrets.
pub struct Wiping<A = System>(pub A);

// SAFETY: every block comes from the inner allocator and returns to it with the same layout.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Wiping<A> {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that the inner allocator needs.
        unsafe { self.0.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as for `alloc`.
        unsafe { self.0.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if layout.size() <= LARGEST_WIPED_BYTES {
            // SAFETY: the caller gives up a live block of this size, which is then initialised.
            zeroize::optimization_barrier(unsafe {
                block.write_bytes(0, layout.size());
                &*ptr::slice_from_raw_parts(block, layout.size())
            });
        }
        // SAFETY: as for `alloc`.
        unsafe { self.0.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if layout.size() > LARGEST_WIPED_BYTES {
            // SAFETY: as for `alloc`.
            return unsafe { self.0.realloc(block, layout, size) };
        }
        // SAFETY: the caller promises that `size` makes a layout with this alignment, and that
        // `block` is live. A new block cannot overlap it.
        unsafe {
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                ptr::copy_nonoverlapping(block, moved, layout.size().min(size));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    /// Notes what each block holds as it is freed.
    #[derive(Default)]
    struct Watching(RefCell<Vec<Vec<u8>>>);

    // SAFETY: the system's allocator does the work.
    unsafe impl GlobalAlloc for Watching {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            // SAFETY: the caller's promises are passed on.
            unsafe { System.alloc_zeroed(layout) }
        }

        unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
            // SAFETY: the block is live, and was initialised when it was allocated.
            unsafe {
                self.0.borrow_mut().push(std::slice::from_raw_parts(block, layout.size()).to_vec());
                System.dealloc(block, layout);
            }
        }
    }

    #[test]
    fn a_block_is_wiped_when_it_moves_and_when_it_is_freed() {
        let allocator = Wiping(Watching::default());
        let layout = |size| Layout::from_size_align(size, 64).unwrap();
        // SAFETY: each block is used within its size, and freed once with its layout.
        unsafe {
            let small = allocator.alloc(layout(100));
            small.write_bytes(7, 100);
            let large = allocator.realloc(small, layout(100), 3000);
            assert_eq!(std::slice::from_raw_parts(large, 100), [7; 100]);
            allocator.dealloc(large, layout(3000));
        }
        assert_eq!(*allocator.0.0.borrow(), [vec![0; 100], vec![0; 3000]]);
    }
}
