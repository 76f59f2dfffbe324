//! From C's description of a device to its key and its store.

use vram::outsourcer::{FlashStore, Key, MarkError, MarkStore};

use crate::pointers::{element, elements};
use crate::store::{Flash, Store};
use crate::{VramFlash, VramResult, VramStore};

/// A key, and the one place that has its spent mark.
///
/// In every function, a pointer is null or points to as much memory as is said, which nothing else
/// changes during the call. Calls for one key never overlap, not from a callback or an interrupt
/// either: that could issue two requests for one object, and let the evaluator forge any answer.
#[repr(C)]
pub struct VramOutsourcer {
    /// The bytes of the key file.
    pub key: *const u8,
    /// Their number.
    pub key_bytes: usize,
    /// Null if there is a `store`.
    pub flash: *const VramFlash,
    /// Null if there is a `flash`.
    pub store: *const VramStore,
}

/// The mark's place, before it is opened.
#[derive(Clone, Copy)]
pub(crate) enum Place<'a> {
    Flash(&'a VramFlash),
    Other(&'a VramStore),
}

/// Runs `task` on the key, which is parsed for it and wiped afterwards.
///
/// # Safety
///
/// As [`VramOutsourcer`] says.
pub(crate) unsafe fn with(
    outsourcer: *const VramOutsourcer,
    task: impl FnOnce(&Key, Place<'_>) -> Result<(), VramResult>,
) -> VramResult {
    let run = || {
        // SAFETY: the caller vouches for it.
        let &VramOutsourcer { key, key_bytes, flash, store } = unsafe { element(outsourcer) }?;
        // SAFETY: the caller vouches for these too.
        let (key, place) = unsafe {
            let place = match (flash.is_null(), store.is_null()) {
                (false, true) => Place::Flash(element(flash)?),
                (true, false) => Place::Other(element(store)?),
                _ => return Err(VramResult::BadArgument),
            };
            (Key::parse(elements(key, key_bytes)?), place)
        };
        task(key.as_ref().map_err(|&error| error)?, place)
    };
    run().err().unwrap_or(VramResult::Ok)
}

impl<'a> Place<'a> {
    /// The flash is searched each time, so no copy of a `VramOutsourcer` can have a stale mark.
    pub fn open(self, key: &Key) -> Result<Store<'a>, VramResult> {
        match self {
            Place::Flash(flash) => {
                let (flash, region) = Flash::new(flash)?;
                Ok(Store::Flash(FlashStore::open(flash, region, key)?))
            }
            Place::Other(store) => Ok(Store::Other(store)),
        }
    }

    pub fn install(self, key: &Key) -> Result<(), VramResult> {
        match self {
            Place::Flash(flash) => {
                let (flash, region) = Flash::new(flash)?;
                Ok(FlashStore::install(flash, region, key).map(drop)?)
            }
            Place::Other(store) => match key.remaining(&mut Store::Other(store)) {
                Ok(_) => Err(VramResult::Installed),
                Err(MarkError::Invalid) => Store::Other(store).save(&key.mark_to_install()),
                Err(error) => Err(error.into()),
            },
        }
    }
}
