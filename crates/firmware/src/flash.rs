//! The flash after the code: the key, which is flashed with the image, and the pages for its mark.
//! A device with a keyring has its secret in the key's place.

use core::ops::Range;

use embedded_storage::nor_flash::{self, ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};

use crate::board;
use crate::register::Register;

pub(crate) const PAGE_BYTES: u32 = 1024;

/// The size of the key file in 4 bytes, and then that file.
const KEY: Range<u32> = 0x3_0000..KEY_REGION.start;

/// Two pages for a keyring.
pub const KEY_REGION: Range<u32> = MARK_REGION.start - 2 * PAGE_BYTES..MARK_REGION.start;

/// The last two pages.
pub const MARK_REGION: Range<u32> = 0x4_0000 - 2 * PAGE_BYTES..0x4_0000;

/// The bytes of the key file.
pub fn key_file() -> &'static [u8] {
    let size = (Register(KEY.start).get() as usize).min(KEY.len() - 4);
    // SAFETY: the board has this memory, and `Flash` changes none of it.
    unsafe { core::slice::from_raw_parts((KEY.start + 4) as *const u8, size) }
}

/// A driver for [`KEY_REGION`] and [`MARK_REGION`]. On a real board, its support crate has one.
pub struct Flash;

fn check_start(offset: u32) -> Result<(), NorFlashErrorKind> {
    (offset >= KEY_REGION.start).then_some(()).ok_or(NorFlashErrorKind::OutOfBounds)
}

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 4;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), NorFlashErrorKind> {
        check_start(offset).and(nor_flash::check_read(self, offset, bytes.len()))?;
        for (index, word) in (0..).zip(bytes.as_chunks_mut().0) {
            *word = Register(offset + 4 * index).get().to_le_bytes();
        }
        Ok(())
    }

    fn capacity(&self) -> usize {
        MARK_REGION.end as usize
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = PAGE_BYTES as usize;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), NorFlashErrorKind> {
        check_start(from).and(nor_flash::check_erase(self, from, to))?;
        (from..to).step_by(Self::ERASE_SIZE).for_each(board::erase);
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), NorFlashErrorKind> {
        check_start(offset).and(nor_flash::check_write(self, offset, bytes.len()))?;
        for (index, &word) in (0..).zip(bytes.as_chunks().0) {
            board::program(offset + 4 * index, u32::from_le_bytes(word));
        }
        Ok(())
    }
}
