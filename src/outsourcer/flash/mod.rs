//! A spent mark in NOR flash.

#[cfg(all(test, feature = "std"))]
pub(super) mod chip;
pub(super) mod log;
pub(super) mod region;
#[cfg(all(test, feature = "std"))]
mod tests;

use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;

use self::log::MarkLog;
pub use self::region::FlashError;
use super::{Key, MARK_BYTES, MarkStore};

/// A [`MarkStore`] in a region of NOR flash, which it wears evenly.
///
/// A power cut at any moment costs the object that was being spent, and so does damage to any one
/// mark. After worse, it skips objects or refuses. The one damage that it cannot notice is a newest mark
/// that reads as wholly blank.
pub struct FlashStore<F> {
    flash: F,
    log: MarkLog,
}

impl<F: NorFlash> FlashStore<F> {
    /// Erases `region`, and starts it with the mark that came with `key`.
    ///
    /// Call it when the key is put on the device, and never because [`open`](Self::open) failed. It
    /// refuses a region that has a mark of this key, but cannot know of one that was erased. It also
    /// refuses a flash whose erase does not leave every bit set.
    pub fn install(
        mut flash: F,
        region: Range<u32>,
        key: &Key,
    ) -> Result<Self, FlashError<F::Error>> {
        let mut log = MarkLog::new(&flash, region, key)?;
        match log.load(&mut flash) {
            Ok(_) => return Err(FlashError::OutOfOrder),
            Err(FlashError::NotInstalled) => log.start(&mut flash, &key.mark_to_install())?,
            Err(error) => return Err(error),
        }
        Ok(FlashStore { flash, log })
    }

    /// Finds the mark of `key` in `region`, which [`install`](Self::install) has set up.
    pub fn open(mut flash: F, region: Range<u32>, key: &Key) -> Result<Self, FlashError<F::Error>> {
        let mut log = MarkLog::new(&flash, region, key)?;
        log.load(&mut flash)?;
        Ok(FlashStore { flash, log })
    }
}

impl<F: NorFlash> MarkStore for FlashStore<F> {
    type Error = FlashError<F::Error>;

    fn load(&mut self) -> Result<[u8; MARK_BYTES], Self::Error> {
        Ok(self.log.load(&mut self.flash)?.mark)
    }

    fn save(&mut self, mark: &[u8; MARK_BYTES]) -> Result<(), Self::Error> {
        self.log.save(&mut self.flash, mark)
    }
}
