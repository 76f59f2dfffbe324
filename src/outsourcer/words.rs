//! An input in the types that a device already has it in.

use crate::machine::{Form, Type};

/// Input words from a slice of any integer or float type: `Words::from(&image)`.
#[derive(Clone, Copy, Debug)]
pub struct Words<'a> {
    /// In the processor's byte order.
    bytes: &'a [u8],
    /// The bytes in one word.
    size: u8,
    signed: bool,
    float: bool,
}

macro_rules! from_slices_of {
    (signed: $signed:literal, float: $float:literal, $($number:ty),*) => {$(
        impl<'a> From<&'a [$number]> for Words<'a> {
            fn from(words: &'a [$number]) -> Words<'a> {
                let (bytes, size) = (bytemuck::cast_slice(words), size_of::<$number>() as u8);
                Words { bytes, size, signed: $signed, float: $float }
            }
        }

        impl<'a, const N: usize> From<&'a [$number; N]> for Words<'a> {
            fn from(words: &'a [$number; N]) -> Words<'a> {
                words.as_slice().into()
            }
        }
    )*};
}

from_slices_of!(signed: false, float: false, u8, u16, u32, u64);
from_slices_of!(signed: true, float: false, i8, i16, i32, i64);
from_slices_of!(signed: false, float: true, f32, f64);

impl<'a> Words<'a> {
    pub(super) fn len(self) -> usize {
        self.bytes.len() / usize::from(self.size)
    }

    /// Whether they are floats, and not of the type `ty`. An integer may give the bits of any type.
    pub(super) fn are_other_floats(self, ty: Type) -> bool {
        self.float && (ty.form != Form::Float || ty.bits != 8 * self.size)
    }

    /// Takes off the first `count` words, or all if there are fewer.
    pub(super) fn take(&mut self, count: usize) -> Words<'a> {
        let bytes;
        (bytes, self.bytes) = self.bytes.split_at(count.min(self.len()) * usize::from(self.size));
        Words { bytes, ..*self }
    }

    /// Their bytes, if those are just what packing `bits` of each word would give.
    pub(super) fn as_packed(self, bits: u8) -> Option<&'a [u8]> {
        let in_order = self.size == 1 || cfg!(target_endian = "little");
        (in_order && bits == 8 * self.size).then_some(self.bytes)
    }

    /// Visits each word, extended to 64 bits.
    #[inline(always)]
    pub(super) fn for_each(self, mut visit: impl FnMut(i64)) {
        let sign = i64::from(self.signed) << (8 * self.size - 1);
        for word in self.bytes.chunks_exact(self.size.into()) {
            let unsigned = match *word {
                [byte] => byte.into(),
                [a, b] => u16::from_ne_bytes([a, b]).into(),
                [a, b, c, d] => u32::from_ne_bytes([a, b, c, d]).into(),
                _ => word.try_into().map_or(0, i64::from_ne_bytes),
            };
            visit((unsigned ^ sign).wrapping_sub(sign));
        }
    }

    /// The place of the first word that does not fit. `fits` is told whether a word is negative, and
    /// how many bits it has besides those that only repeat its sign.
    pub(super) fn first_misfit(self, fits: impl Fn(bool, u32) -> bool) -> Option<usize> {
        if fits(self.signed, 8 * u32::from(self.size) - u32::from(self.signed)) {
            return None;
        }
        let (mut index, mut misfit) = (0, None);
        self.for_each(|word| {
            // A `u64` with its top bit set only looks negative.
            let negative = self.signed && word < 0;
            if !fits(negative, i64::BITS - if negative { !word } else { word }.leading_zeros()) {
                misfit.get_or_insert(index);
            }
            index += 1;
        });
        misfit
    }
}
