//! Two equal halves of a flash, and writes that are read back.

use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;

use crate::limits;

pub const BLANK: u8 = 0xFF;

/// Why a [`FlashStore`](crate::outsourcer::FlashStore) failed. `E` is the error of the flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FlashError<E> {
    /// The flash failed.
    #[error("the flash failed: {0:?}")]
    Flash(E),
    /// A region is not an even number of the flash's pages, overlaps another, or has room for fewer than
    /// four marks or two sealed keys.
    #[error("a region must be an even number of whole pages, with room for four marks or two keys")]
    Region,
    /// The region has no mark of this key.
    #[error("the flash has no mark of this key; if it ever had one, replace the key")]
    NotInstalled,
    /// The new mark is not the one after that in the flash. Going back would spend objects twice.
    #[error("the flash has a mark of this key that the new one does not follow")]
    OutOfOrder,
    /// A mark did not read back as it was written.
    #[error("the flash did not keep what was written; it may be worn out")]
    NotKept,
    /// An erase reported success, and did not leave every byte 0xFF.
    #[error("an erase did not leave the flash at 0xFF; check the driver's size of a page")]
    NotErased,
}

/// What is read or written at once. Some drivers move whole words.
#[repr(align(4))]
pub struct Buffer(pub [u8; limits::FLASH_UNIT_BYTES]);

/// The least that holds `bytes`, and that `F` can both read and write.
pub const fn whole_units<F: NorFlash>(bytes: usize) -> usize {
    let unit = if F::WRITE_SIZE > F::READ_SIZE { F::WRITE_SIZE } else { F::READ_SIZE };
    assert!(unit % F::WRITE_SIZE == 0 && unit % F::READ_SIZE == 0);
    assert!(unit <= limits::FLASH_UNIT_BYTES, "the flash reads or writes too much at once");
    bytes.next_multiple_of(unit)
}

/// A half is named by the address at which it starts.
#[derive(Clone, Copy)]
pub struct Halves {
    pub first: u32,
    pub bytes: u32,
}

impl Halves {
    /// `None` unless each half of `region` is whole pages, and has `least_bytes`.
    pub fn of<F: NorFlash>(flash: &F, region: Range<u32>, least_bytes: usize) -> Option<Halves> {
        let (start, bytes) = (region.start as usize, region.len() / 2);
        let whole_pages =
            start % F::ERASE_SIZE == 0 && region.len().is_multiple_of(2 * F::ERASE_SIZE);
        let fits = bytes >= least_bytes && region.end as usize <= flash.capacity();
        (whole_pages && fits).then_some(Halves { first: region.start, bytes: bytes as u32 })
    }

    pub fn both(self) -> [u32; 2] {
        [self.first, self.first + self.bytes]
    }

    pub fn other(self, half: u32) -> u32 {
        if half == self.first { half + self.bytes } else { self.first }
    }
}

/// `bytes` are whole units, and at most a [`Buffer`].
pub fn write_checked<F: NorFlash>(
    flash: &mut F,
    offset: u32,
    bytes: &[u8],
) -> Result<(), FlashError<F::Error>> {
    let mut kept = Buffer([BLANK; _]);
    let kept = &mut kept.0[..bytes.len()];
    flash
        .write(offset, bytes)
        .and_then(|()| flash.read(offset, kept))
        .map_err(FlashError::Flash)?;
    if kept == bytes { Ok(()) } else { Err(FlashError::NotKept) }
}
