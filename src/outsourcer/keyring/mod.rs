//! A key in flash that can be replaced in the field.
//!
//! Each of two slots holds the sealed key. A new one goes into the first, then gets its mark, and then
//! goes into the second. No key is handed out until both slots have it. So a slot with an older key
//! proves that the newer has issued nothing, and only then is a mark ever started.

#[cfg(all(test, feature = "std"))]
mod tests;

use core::ops::Range;

use embedded_storage::nor_flash::{ErrorType, NorFlash};

use super::flash::log::MarkLog;
use super::flash::region::{FlashError, Halves, whole_units, write_checked};
use super::{Key, MARK_BYTES};
use crate::crypto::seal::DeviceSecret;
use crate::format::FormatError;
use crate::format::sealed::{Delivered, SEALED_KEY_BYTES, Sealed, parse_secret};

/// Why a [`Keyring`] failed. `E` is the error of the flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum KeyringError<E> {
    /// The bytes are not a device's secret.
    #[error("the device's secret cannot be read: {0}")]
    Secret(FormatError),
    /// The bytes are not a sealed key, or hold a key from a later release.
    #[error("the sealed key cannot be read: {0}")]
    Malformed(FormatError),
    /// The key was sealed for another device, or has changed since.
    #[error("the key is damaged, or was sealed for another device")]
    BrokenSeal,
    /// The device has had this generation or a later one.
    #[error("the device has generation {current}, and takes only a later one")]
    Stale {
        /// That of the device's key.
        current: u32,
    },
    /// There is a key already.
    #[error("the flash has a key already")]
    Installed,
    /// There is no key.
    #[error("the flash has no key of this device")]
    NotInstalled,
    /// The flash failed, or a region does not suit it.
    #[error(transparent)]
    Flash(#[from] FlashError<E>),
}

type Outcome<T, F> = Result<T, KeyringError<<F as ErrorType>::Error>>;

/// Keeps a device's key in NOR flash, and replaces it with one that `vramctl seal` has sealed.
///
/// A power cut at any moment leaves the old key or the new one working. Use the key with a
/// [`FlashStore`](super::FlashStore) on the same region of marks, and drop both before a change.
pub struct Keyring<F> {
    flash: F,
    slots: Halves,
    marks: Range<u32>,
    secret: DeviceSecret,
}

/// Some drivers move whole words.
#[repr(align(4))]
struct Slot([u8; SEALED_KEY_BYTES]);

impl<F: NorFlash> Keyring<F> {
    /// `keys` is an even number of pages, each half of which holds a sealed key. `marks` lies apart
    /// from it. `secret` is the file that `vramctl secret` wrote.
    pub fn new(flash: F, keys: Range<u32>, marks: Range<u32>, secret: &[u8]) -> Outcome<Self, F> {
        const { assert!(whole_units::<F>(SEALED_KEY_BYTES) == SEALED_KEY_BYTES) };
        let are_apart = keys.end <= marks.start || marks.end <= keys.start;
        let slots = Halves::of(&flash, keys, SEALED_KEY_BYTES).filter(|_| are_apart);
        let slots = slots.ok_or(FlashError::Region)?;
        let secret = parse_secret(secret).map_err(KeyringError::Secret)?;
        Ok(Keyring { flash, slots, marks, secret })
    }

    /// Puts in the first key. Call it once for each secret, and never because another call failed: a
    /// keyring that has lost its key would take the old deliveries again.
    pub fn install(&mut self, sealed: &[u8]) -> Outcome<(), F> {
        let mut key = Delivered::EMPTY;
        match self.settle(&mut key) {
            Err(KeyringError::NotInstalled) => {}
            outcome => return outcome.and(Err(KeyringError::Installed)),
        }
        let sealed = self.unseal(sealed, &mut key)?;
        self.ensure_mark(&key, None)?;
        self.put(sealed, &mut key)
    }

    /// Replaces the key, if `sealed` is for this device and of a later generation. The answer to the
    /// old key's last request can then no longer be verified.
    pub fn accept(&mut self, sealed: &[u8]) -> Outcome<(), F> {
        let mut key = Delivered::EMPTY;
        self.settle(&mut key)?;
        let current = key.generation();
        let sealed = self.unseal(sealed, &mut key)?;
        if key.generation() <= current {
            return Err(KeyringError::Stale { current });
        }
        self.put(sealed, &mut key)
    }

    /// The key to use. This first finishes a change that was cut off, and mends a damaged copy.
    pub fn current(&mut self) -> Outcome<Delivered, F> {
        let mut key = Delivered::EMPTY;
        self.settle(&mut key).map(|()| key)
    }

    /// `sealed` has been unsealed into `key`.
    fn put(&mut self, sealed: Sealed<'_>, key: &mut Delivered) -> Outcome<(), F> {
        let generation = key.generation();
        self.write_first(sealed)?;
        self.settle(key)?;
        if key.generation() == generation { Ok(()) } else { Err(FlashError::NotKept.into()) }
    }

    /// Apart, so that two slots are never on a device's stack together.
    #[inline(never)]
    fn write_first(&mut self, sealed: Sealed<'_>) -> Outcome<(), F> {
        self.write(self.slots.first, &Slot(*sealed.0))
    }

    /// Leaves the newest key in both slots, and in `key`.
    fn settle(&mut self, key: &mut Delivered) -> Outcome<(), F> {
        let ([first, second], mut slot) = (self.slots.both(), Slot([0; _]));
        let in_first = self.read(first, &mut slot, key);
        let in_second = self.read(second, &mut slot, key);
        if in_first == in_second {
            return in_first.map(drop).ok_or(KeyringError::NotInstalled);
        }
        let newer = if in_first > in_second { first } else { second };
        let (older, mut old_log) = (self.slots.other(newer), None);
        for (start, generation) in
            [(older, in_first.min(in_second)), (newer, in_first.max(in_second))]
        {
            if generation.is_none() {
                continue;
            }
            if self.read(start, &mut slot, key) != generation {
                return Err(FlashError::NotKept.into());
            }
            if start == older {
                old_log = Some(self.log_of(key)?.0);
            }
        }
        if let Some(old_log) = &mut old_log {
            self.ensure_mark(key, Some(old_log))?;
        }
        self.write(older, &slot)
    }

    /// `key` has issued nothing. The key before it must go on working, in case this one's slot fails.
    #[inline(never)]
    fn ensure_mark(&mut self, key: &Delivered, old_log: Option<&mut MarkLog>) -> Outcome<(), F> {
        let (mut log, first_mark) = self.log_of(key)?;
        match old_log {
            _ if log.load(&mut self.flash).is_ok() => {}
            Some(old_log) => log.take_over(&mut self.flash, old_log, &first_mark)?,
            None => log.start(&mut self.flash, &first_mark)?,
        }
        Ok(())
    }

    /// With the mark that came with the key. Apart, so that the key and a hasher are never on a device's
    /// stack together.
    #[inline(never)]
    fn log_of(&self, key: &Delivered) -> Outcome<(MarkLog, [u8; MARK_BYTES]), F> {
        let key = Key::parse(key.key_bytes());
        let key = key.as_ref().map_err(|&error| KeyringError::Malformed(error))?;
        Ok((MarkLog::new(&self.flash, self.marks.clone(), key)?, key.mark_to_install()))
    }

    /// Succeeds only with a key that this firmware can use.
    #[inline(never)]
    fn unseal<'a>(&self, sealed: &'a [u8], key: &mut Delivered) -> Outcome<Sealed<'a>, F> {
        let sealed = Sealed::parse(sealed).map_err(KeyringError::Malformed)?;
        if !sealed.open(&self.secret, key) {
            return Err(KeyringError::BrokenSeal);
        }
        self.log_of(key).map(|_| sealed)
    }

    /// The generation in the slot at `start`, if it has a key whose seal holds.
    #[inline(never)]
    fn read(&mut self, start: u32, slot: &mut Slot, key: &mut Delivered) -> Option<u32> {
        for (offset, piece) in Self::pieces(start) {
            self.flash.read(offset, &mut slot.0[piece]).ok()?;
        }
        self.unseal(&slot.0, key).ok().map(|_| key.generation())
    }

    #[inline(never)]
    fn write(&mut self, start: u32, slot: &Slot) -> Outcome<(), F> {
        self.flash.erase(start, start + self.slots.bytes).map_err(FlashError::Flash)?;
        for (offset, piece) in Self::pieces(start) {
            write_checked(&mut self.flash, offset, &slot.0[piece])?;
        }
        Ok(())
    }

    /// The address and the bytes of each piece in which a slot moves.
    fn pieces(start: u32) -> impl Iterator<Item = (u32, Range<usize>)> {
        let bytes = const { whole_units::<F>(64) };
        (0..SEALED_KEY_BYTES / bytes)
            .map(move |it| (start + (it * bytes) as u32, it * bytes..(it + 1) * bytes))
    }
}
