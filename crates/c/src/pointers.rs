//! As much checking of C's pointers as can be done.

use core::ops::Range;
use core::slice;

use crate::VramResult;

/// The addresses of the `count` elements at `start`. Only none of them may be at null.
pub fn extent<T>(start: *const T, count: usize) -> Result<Range<usize>, VramResult> {
    let bytes = count.checked_mul(size_of::<T>()).filter(|&bytes| bytes <= isize::MAX as usize);
    let end = bytes.and_then(|bytes| start.addr().checked_add(bytes));
    let usable = count == 0 || !start.is_null() && start.is_aligned();
    end.filter(|_| usable).map(|end| start.addr()..end).ok_or(VramResult::BadArgument)
}

pub fn apart(first: &Range<usize>, second: &Range<usize>) -> Result<(), VramResult> {
    let overlap = first.start.max(second.start) < first.end.min(second.end);
    if overlap { Err(VramResult::BadArgument) } else { Ok(()) }
}

/// # Safety
///
/// `start` is null, or points to `count` elements that do not change while they are borrowed.
pub unsafe fn elements<'a, T>(start: *const T, count: usize) -> Result<&'a [T], VramResult> {
    extent(start, count)?;
    // SAFETY: the caller vouches for the memory, and `extent` has checked the rest.
    Ok(if count == 0 { &[] } else { unsafe { slice::from_raw_parts(start, count) } })
}

/// # Safety
///
/// As for one of [`elements`].
pub unsafe fn element<'a, T>(place: *const T) -> Result<&'a T, VramResult> {
    // SAFETY: the caller vouches for it.
    Ok(&unsafe { elements(place, 1) }?[0])
}

/// Memory to write to, which may be uninitialised.
pub struct Room<T> {
    next: *mut T,
    left: usize,
}

impl<T> Room<T> {
    /// # Safety
    ///
    /// `start` is null, or may be written for `count` elements.
    pub unsafe fn new(start: *mut T, count: usize) -> Result<Room<T>, VramResult> {
        extent(start, count).map(|_| Room { next: start, left: count })
    }

    pub fn first(self, count: usize) -> Result<Room<T>, VramResult> {
        (count <= self.left).then_some(Room { left: count, ..self }).ok_or(VramResult::ShortBuffer)
    }

    pub fn extent(&self) -> Range<usize> {
        self.next.addr()..self.next.wrapping_add(self.left).addr()
    }

    pub fn push(&mut self, element: T) -> Result<(), VramResult> {
        self.left = self.left.checked_sub(1).ok_or(VramResult::ShortBuffer)?;
        // SAFETY: the caller of `new` vouches for this place, and `extent` has checked the rest.
        unsafe { self.next.write(element) };
        self.next = self.next.wrapping_add(1);
        Ok(())
    }
}
