//! An input, in C's arrays.

use core::ffi::c_void;
use core::ops::Range;

use vram::outsourcer::Words;

use crate::VramResult;
use crate::pointers::{apart, elements, extent};

/// The most arrays that one input may come in.
pub const VRAM_INPUT_ARRAYS: usize = 16;

/// The C type of an array's elements.
#[repr(i32)]
#[allow(missing_docs)]
pub enum VramWordType {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    U64,
    I64,
}

/// Some words of an input. An array with just the bits of the program's type is read fastest.
#[repr(C)]
pub struct VramWords {
    /// The array.
    pub words: *const c_void,
    /// How many elements it has.
    pub count: usize,
    /// A `VramWordType`.
    pub word_type: i32,
}

/// None of the arrays may overlap `written`: an input that changed while it was encoded would be
/// issued twice.
///
/// # Safety
///
/// `arrays`, and each array that it names, are as [`elements`] needs them.
pub(crate) unsafe fn read<'a>(
    arrays: *const VramWords,
    count: usize,
    written: &Range<usize>,
) -> Result<[Words<'a>; VRAM_INPUT_ARRAYS], VramResult> {
    let mut input = [Words::from(&[0u8; 0]); VRAM_INPUT_ARRAYS];
    let parts = input.get_mut(..count).ok_or(VramResult::BadArgument)?;
    // SAFETY: the caller vouches for `arrays`.
    for (part, array) in parts.iter_mut().zip(unsafe { elements(arrays, count) }?) {
        let as_type = [
            words::<u8>,
            words::<i8>,
            words::<u16>,
            words::<i16>,
            words::<u32>,
            words::<i32>,
            words::<u64>,
            words::<i64>,
        ];
        let as_type = as_type.get(array.word_type as usize).ok_or(VramResult::BadArgument)?;
        // SAFETY: the caller vouches for each array.
        *part = unsafe { as_type(array, written) }?;
    }
    Ok(input)
}

unsafe fn words<'a, T: 'a>(
    array: &VramWords,
    written: &Range<usize>,
) -> Result<Words<'a>, VramResult>
where
    &'a [T]: Into<Words<'a>>,
{
    let start = array.words.cast::<T>();
    apart(&extent(start, array.count)?, written)?;
    // SAFETY: the caller of `read` vouches for it.
    unsafe { elements(start, array.count) }.map(Into::into)
}
