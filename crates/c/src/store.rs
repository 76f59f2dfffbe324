//! The two places for a spent mark, behind C's callbacks.

use core::ffi::c_void;
use core::ops::Range;

use embedded_storage::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use vram::outsourcer::{FlashStore, MARK_BYTES, MarkStore};

use crate::VramResult;

/// The size of a spent mark.
pub const VRAM_MARK_BYTES: usize = 40;

const _: () = assert!(VRAM_MARK_BYTES == MARK_BYTES);

/// NOR flash, in which the library keeps the mark safe from power cuts, and spreads the wear.
///
/// Each callback returns whether it succeeded, and only once it is finished. Reads and writes have
/// 64 bytes, at a multiple of 64.
#[repr(C)]
pub struct VramFlash {
    /// Passed to each callback.
    pub context: *mut c_void,
    /// The address of the first page that is set aside for the mark.
    pub start: u32,
    /// What one erase clears: a multiple of 64 bytes.
    pub page_bytes: u32,
    /// How many pages are set aside: an even number.
    pub pages: u32,
    /// Fills `bytes` from `address`.
    pub read: Option<
        unsafe extern "C" fn(
            context: *mut c_void,
            address: u32,
            bytes: *mut u8,
            count: usize,
        ) -> bool,
    >,
    /// Programs erased flash at `address`.
    pub write: Option<
        unsafe extern "C" fn(
            context: *mut c_void,
            address: u32,
            bytes: *const u8,
            count: usize,
        ) -> bool,
    >,
    /// Sets every byte of the page at `address` to 0xFF.
    pub erase: Option<unsafe extern "C" fn(context: *mut c_void, address: u32) -> bool>,
}

/// Any other memory for the `VRAM_MARK_BYTES` of a mark. It is never reset or restored from a backup.
///
/// Each callback returns whether it succeeded.
#[repr(C)]
pub struct VramStore {
    /// Passed to each callback.
    pub context: *mut c_void,
    /// Fills `mark` with the one that was saved last.
    pub load: Option<unsafe extern "C" fn(context: *mut c_void, mark: *mut u8) -> bool>,
    /// Replaces the mark, and returns only once the new one would survive a power cut.
    pub save: Option<unsafe extern "C" fn(context: *mut c_void, mark: *const u8) -> bool>,
}

/// Rust's traits want the sizes as constants, so this has one that suits every flash.
pub(crate) struct Flash<'a>(&'a VramFlash);

const UNIT_BYTES: usize = 64;

impl<'a> Flash<'a> {
    /// The flash, and its region for the mark.
    pub fn new(flash: &'a VramFlash) -> Result<(Flash<'a>, Range<u32>), VramResult> {
        let VramFlash { start, page_bytes, pages, read, write, erase, .. } = *flash;
        let usable = (read.is_some() && write.is_some() && erase.is_some())
            && (page_bytes % UNIT_BYTES as u32 == 0 && start.checked_rem(page_bytes) == Some(0))
            && pages % 2 == 0;
        let end = page_bytes.checked_mul(pages).and_then(|bytes| start.checked_add(bytes));
        Ok((Flash(flash), start..end.filter(|_| usable).ok_or(VramResult::BadArgument)?))
    }
}

fn succeeded(outcome: Option<bool>) -> Result<(), NorFlashErrorKind> {
    if outcome == Some(true) { Ok(()) } else { Err(NorFlashErrorKind::Other) }
}

impl ErrorType for Flash<'_> {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash<'_> {
    const READ_SIZE: usize = UNIT_BYTES;

    fn read(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), NorFlashErrorKind> {
        let VramFlash { context, read, .. } = *self.0;
        // SAFETY: the library's caller vouches for the callback, and `bytes` is as long as it is told.
        succeeded(
            read.map(|read| unsafe { read(context, address, bytes.as_mut_ptr(), bytes.len()) }),
        )
    }

    fn capacity(&self) -> usize {
        u32::MAX as usize
    }
}

impl NorFlash for Flash<'_> {
    const WRITE_SIZE: usize = UNIT_BYTES;
    const ERASE_SIZE: usize = UNIT_BYTES;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), NorFlashErrorKind> {
        let VramFlash { context, erase, page_bytes, .. } = *self.0;
        // SAFETY: the library's caller vouches for the callback.
        let erase = |page| succeeded(erase.map(|erase| unsafe { erase(context, page) }));
        (from..to).step_by(page_bytes as usize).try_for_each(erase)
    }

    fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), NorFlashErrorKind> {
        let VramFlash { context, write, .. } = *self.0;
        // SAFETY: as in `read`.
        succeeded(
            write.map(|write| unsafe { write(context, address, bytes.as_ptr(), bytes.len()) }),
        )
    }
}

pub(crate) enum Store<'a> {
    Flash(FlashStore<Flash<'a>>),
    Other(&'a VramStore),
}

impl MarkStore for Store<'_> {
    type Error = VramResult;

    fn load(&mut self) -> Result<[u8; MARK_BYTES], VramResult> {
        match self {
            Store::Flash(store) => Ok(store.load()?),
            Store::Other(VramStore { context, load, .. }) => {
                let (load, mut mark) = (load.ok_or(VramResult::BadArgument)?, [0; MARK_BYTES]);
                // SAFETY: the library's caller vouches for the callback, which writes one mark.
                let loaded = unsafe { load(*context, mark.as_mut_ptr()) };
                loaded.then_some(mark).ok_or(VramResult::StoreFailed)
            }
        }
    }

    fn save(&mut self, mark: &[u8; MARK_BYTES]) -> Result<(), VramResult> {
        match self {
            Store::Flash(store) => Ok(store.save(mark)?),
            Store::Other(VramStore { context, save, .. }) => {
                let save = save.ok_or(VramResult::BadArgument)?;
                // SAFETY: the library's caller vouches for the callback, which reads one mark.
                let saved = unsafe { save(*context, mark.as_ptr()) };
                saved.then_some(()).ok_or(VramResult::StoreFailed)
            }
        }
    }
}
