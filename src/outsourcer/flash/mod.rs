//! A spent mark in NOR flash.
//!
//! The region has two halves, and each is a row of slots for marks. A save takes the next slot. When
//! a half is full, the other is erased and starts with a copy of the current mark, so some half has
//! a whole mark at every moment.
//!
//! A slot that is neither blank nor whole may be a save that was cut off, or one that was damaged
//! after its request left. Nothing tells them apart, so each counts as a spent object.

#[cfg(all(test, feature = "std"))]
mod tests;

use core::cmp::Reverse;
use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;

use super::{Key, MARK_BYTES, MarkStore};
use crate::crypto::identity::BuildId;
use crate::crypto::proof::RequestDigest;
use crate::format::key::Mark;
use crate::limits;

const BLANK: u8 = 0xFF;

/// Why a [`FlashStore`] failed. `E` is the error of the flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FlashError<E> {
    /// The flash failed.
    #[error("the flash failed: {0:?}")]
    Flash(E),
    /// The region is not an even number of the flash's pages, or has room for fewer than four marks.
    #[error("the mark's region must be an even number of whole pages, with room for four marks")]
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
}

/// A [`MarkStore`] in a region of NOR flash, which it wears evenly.
///
/// A power cut at any moment costs at most the object that was being spent, and so does damage to
/// any one mark. Neither allows a second request for an object.
pub struct FlashStore<F> {
    flash: F,
    region: Range<u32>,
    build: BuildId,
    objects: u32,
    /// `None` after a failure, when only the flash knows.
    newest: Option<Newest>,
}

/// The mark that a half stands for.
#[derive(Clone, Copy)]
struct Newest {
    /// Where the half starts.
    half: u32,
    used_slots: u32,
    spent: u32,
    mark: [u8; MARK_BYTES],
}

/// Some drivers move whole words.
#[repr(align(4))]
struct Slot([u8; limits::FLASH_UNIT_BYTES]);

impl Slot {
    fn mark(&self) -> &[u8; MARK_BYTES] {
        self.0.first_chunk().expect("a slot holds a mark")
    }
}

/// By words, where a device's `memcmp` may go by bytes.
fn same(first: &[u8; MARK_BYTES], second: &[u8; MARK_BYTES]) -> bool {
    const { assert!(MARK_BYTES.is_multiple_of(4)) };
    first.as_chunks::<4>().0.iter().zip(second.as_chunks().0).all(|(first, second)| first == second)
}

impl<F: NorFlash> FlashStore<F> {
    const SLOT_BYTES: usize = {
        let unit = if F::WRITE_SIZE > F::READ_SIZE { F::WRITE_SIZE } else { F::READ_SIZE };
        assert!(unit % F::WRITE_SIZE == 0 && unit % F::READ_SIZE == 0);
        assert!(unit <= limits::FLASH_UNIT_BYTES, "the flash reads or writes too much at once");
        MARK_BYTES.next_multiple_of(unit)
    };

    /// Erases `region`, and starts it with the mark that came with `key`.
    ///
    /// Call it when the key is put on the device, and never because [`open`](Self::open) failed. It
    /// refuses a region that has a mark of this key, but cannot know of one that was erased.
    pub fn install(flash: F, region: Range<u32>, key: &Key) -> Result<Self, FlashError<F::Error>> {
        let mut store = FlashStore::on(flash, region, key)?;
        if store.search()?.is_some() {
            return Err(FlashError::OutOfOrder);
        }
        let Range { start, end } = store.region;
        store.flash.erase(start, end).map_err(FlashError::Flash)?;
        store.write(start, 0, key.own_mark.spent, &key.mark_to_install())?;
        Ok(store)
    }

    /// Finds the mark of `key` in `region`, which [`install`](Self::install) has set up.
    pub fn open(flash: F, region: Range<u32>, key: &Key) -> Result<Self, FlashError<F::Error>> {
        let mut store = FlashStore::on(flash, region, key)?;
        store.newest()?;
        Ok(store)
    }

    fn on(flash: F, region: Range<u32>, key: &Key) -> Result<Self, FlashError<F::Error>> {
        let (start, half) = (region.start as usize, region.len() / 2);
        let whole_pages =
            start % F::ERASE_SIZE == 0 && region.len().is_multiple_of(2 * F::ERASE_SIZE);
        if !whole_pages || half < 2 * Self::SLOT_BYTES || region.end as usize > flash.capacity() {
            return Err(FlashError::Region);
        }
        let (build, objects) = (key.body.secrets.build, key.body.objects);
        Ok(FlashStore { flash, region, build, objects, newest: None })
    }

    fn half_bytes(&self) -> u32 {
        (self.region.end - self.region.start) / 2
    }

    fn slots(&self) -> u32 {
        self.half_bytes() / Self::SLOT_BYTES as u32
    }

    fn newest(&mut self) -> Result<&Newest, FlashError<F::Error>> {
        if self.newest.is_none() {
            self.newest = self.search()?;
        }
        self.newest.as_ref().ok_or(FlashError::NotInstalled)
    }

    /// An erase that was cut off may leave any of an old half's marks, but none ahead of the other
    /// half's. Of a full half and one with only its copy, the second is the newer.
    fn search(&mut self) -> Result<Option<Newest>, FlashError<F::Error>> {
        let first = self.search_half(self.region.start)?;
        let second = self.search_half(self.region.start + self.half_bytes())?;
        let rank =
            |half: &Option<Newest>| half.as_ref().map(|it| (it.spent, Reverse(it.used_slots)));
        Ok(*if rank(&first) > rank(&second) { &first } else { &second })
    }

    fn search_half(&mut self, half: u32) -> Result<Option<Newest>, FlashError<F::Error>> {
        let (mut last_used, mut bytes) = (None, Slot([BLANK; _]));
        for slot in (0..self.slots()).rev() {
            self.read(half, slot, &mut bytes)?;
            if same(bytes.mark(), &[BLANK; MARK_BYTES]) {
                continue;
            }
            let last = *last_used.get_or_insert(slot);
            let Ok(mut mark) = Mark::parse(bytes.mark(), self.build) else { continue };
            if slot < last {
                let spent = mark.spent.saturating_add(last - slot).min(self.objects);
                // No input has this digest, so the lost object's request is never sent again.
                mark = Mark { spent, last_request: RequestDigest([0; 32]) };
            }
            let (spent, mark) = (mark.spent, mark.to_bytes(self.build));
            return Ok(Some(Newest { half, used_slots: last + 1, spent, mark }));
        }
        Ok(None)
    }

    fn read(&mut self, half: u32, slot: u32, bytes: &mut Slot) -> Result<(), FlashError<F::Error>> {
        let offset = half + slot * Self::SLOT_BYTES as u32;
        self.flash.read(offset, &mut bytes.0[..Self::SLOT_BYTES]).map_err(FlashError::Flash)
    }

    fn write(
        &mut self,
        half: u32,
        slot: u32,
        spent: u32,
        mark: &[u8; MARK_BYTES],
    ) -> Result<(), FlashError<F::Error>> {
        let (offset, mut bytes) = (half + slot * Self::SLOT_BYTES as u32, Slot([BLANK; _]));
        bytes.0[..MARK_BYTES].copy_from_slice(mark);
        self.newest = None;
        self.flash.write(offset, &bytes.0[..Self::SLOT_BYTES]).map_err(FlashError::Flash)?;
        self.read(half, slot, &mut bytes)?;
        if !same(bytes.mark(), mark) {
            return Err(FlashError::NotKept);
        }
        self.newest = Some(Newest { half, used_slots: slot + 1, spent, mark: *mark });
        Ok(())
    }
}

impl<F: NorFlash> MarkStore for FlashStore<F> {
    type Error = FlashError<F::Error>;

    fn load(&mut self) -> Result<[u8; MARK_BYTES], Self::Error> {
        Ok(self.newest()?.mark)
    }

    fn save(&mut self, mark: &[u8; MARK_BYTES]) -> Result<(), Self::Error> {
        let Newest { mut half, used_slots: mut slot, spent, mark: old } = *self.newest()?;
        // A resend needs no write: should its mark fade, that slot still counts as spent.
        if same(mark, &old) {
            return Ok(());
        }
        if !Mark::parse(mark, self.build).is_ok_and(|new| new.spent.checked_sub(1) == Some(spent)) {
            return Err(FlashError::OutOfOrder);
        }
        if slot == self.slots() {
            let (start, bytes) = (self.region.start, self.half_bytes());
            (half, slot) = (if half == start { start + bytes } else { start }, 1);
            self.flash.erase(half, half + bytes).map_err(FlashError::Flash)?;
            self.write(half, 0, spent, &old)?;
        }
        self.write(half, slot, spent + 1, mark)
    }
}
