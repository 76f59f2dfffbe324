//! A key that can be replaced in the field.

use vram::outsourcer::{Keyring, SEALED_KEY_BYTES};

use crate::pointers::{Room, element, elements};
use crate::store::Flash;
use crate::{VramFlash, VramResult};

/// The size of every sealed key. The key inside is smaller.
pub const VRAM_SEALED_KEY_BYTES: usize = 512;

const _: () = assert!(VRAM_SEALED_KEY_BYTES == SEALED_KEY_BYTES);

/// A device's key in flash, which one that `vramctl seal` has sealed can replace. A power cut at any
/// moment leaves the old key or the new one working. All that `VramOutsourcer` says holds here too.
#[repr(C)]
pub struct VramKeyring {
    /// The bytes of the file that `vramctl secret` wrote.
    pub secret: *const u8,
    /// Their number.
    pub secret_bytes: usize,
    /// The flash, and its pages for the mark.
    pub flash: *const VramFlash,
    /// The address of the first page that is set aside for the key.
    pub start: u32,
    /// How many are set aside: an even number, each half of which holds a sealed key.
    pub pages: u32,
}

/// # Safety
///
/// As [`VramKeyring`] says.
unsafe fn with(
    keyring: *const VramKeyring,
    task: &mut dyn FnMut(&mut Keyring<Flash<'_>>) -> Result<(), VramResult>,
) -> VramResult {
    let mut run = || {
        // SAFETY: the caller vouches for it.
        let &VramKeyring { secret, secret_bytes, flash, start, pages } =
            unsafe { element(keyring) }?;
        // SAFETY: the caller vouches for these too.
        let (secret, flash) = unsafe { (elements(secret, secret_bytes)?, element(flash)?) };
        let (_, keys) = Flash::new(&VramFlash { start, pages, ..*flash })?;
        let (flash, marks) = Flash::new(flash)?;
        task(&mut Keyring::new(flash, keys, marks, secret)?)
    };
    run().err().unwrap_or(VramResult::Ok)
}

/// Puts in the first key, with its mark. Call it once for each secret, and never because another call
/// failed: a keyring that has lost its key would take the old deliveries again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vram_keyring_install(
    keyring: *const VramKeyring,
    sealed: *const u8,
    sealed_bytes: usize,
) -> VramResult {
    // SAFETY: the caller vouches for the pointers.
    unsafe { with(keyring, &mut |keyring| Ok(keyring.install(elements(sealed, sealed_bytes)?)?)) }
}

/// Replaces the key and its mark, if `sealed` is for this device and of a later generation. Whatever
/// the result, go on with `vram_keyring_key`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vram_keyring_accept(
    keyring: *const VramKeyring,
    sealed: *const u8,
    sealed_bytes: usize,
) -> VramResult {
    // SAFETY: the caller vouches for the pointers.
    unsafe { with(keyring, &mut |keyring| Ok(keyring.accept(elements(sealed, sealed_bytes)?)?)) }
}

/// Writes the key for a `VramOutsourcer` with the same flash to `key`, which has room for
/// `VRAM_SEALED_KEY_BYTES`. It first finishes a change that was cut off. Wiping `key` is up to you.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vram_keyring_key(
    keyring: *const VramKeyring,
    key: *mut u8,
    key_bytes: *mut usize,
    generation: *mut u32,
) -> VramResult {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        with(keyring, &mut |keyring| {
            let mut key = Room::new(key, VRAM_SEALED_KEY_BYTES)?;
            let current = keyring.current();
            let current = current.as_ref().map_err(|&error| error)?;
            Room::new(key_bytes, 1)?.push(current.key_bytes().len())?;
            Room::new(generation, 1)?.push(current.generation())?;
            current.key_bytes().iter().try_for_each(|&byte| key.push(byte))
        })
    }
}
