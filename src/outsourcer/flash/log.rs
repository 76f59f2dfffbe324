//! Marks, one after another in the slots of two halves.
//!
//! A save takes the next slot. When a half is full, the other starts with a copy of the current mark,
//! and the full one is then erased. So some half has a whole mark at every moment, and once a request
//! has left from a half, there is no older half to fall back on.
//!
//! A slot that is neither blank nor whole may be a save that was cut off, or one that was damaged
//! after its request left. Nothing tells them apart, so each counts as a spent object.

use core::cmp::Reverse;
use core::ops::Range;

use embedded_storage::nor_flash::{ErrorType, NorFlash};

use super::region::{BLANK, Buffer, FlashError, Halves, whole_units, write_checked};
use crate::crypto::identity::BuildId;
use crate::format::key::{MARK_BYTES, Mark};
use crate::outsourcer::Key;
use crate::outsourcer::key::abandoned;

type Outcome<T, F> = Result<T, FlashError<<F as ErrorType>::Error>>;

pub struct MarkLog {
    halves: Halves,
    /// In each half.
    slots: u32,
    build: BuildId,
    objects: u32,
    /// `None` after a failure, when only the flash knows.
    newest: Option<Newest>,
}

/// The mark that the flash stands for, and where the next one goes.
#[derive(Clone, Copy)]
pub struct Newest {
    pub mark: [u8; MARK_BYTES],
    spent: u32,
    half: u32,
    used_slots: u32,
    other_is_blank: bool,
}

/// What one half holds.
struct Survey<E> {
    half: u32,
    /// Up to the last that is not blank.
    used_slots: u32,
    /// Its highest whole mark, and one more spent object for each used slot after that.
    mark: Option<Mark>,
    /// An error, if no slot at all could be read.
    readable: Result<(), E>,
}

const fn slot_bytes<F: NorFlash>() -> usize {
    const { whole_units::<F>(MARK_BYTES) }
}

/// By words, where a device's `memcmp` may go by bytes.
fn same(first: &[u8; MARK_BYTES], second: &[u8; MARK_BYTES]) -> bool {
    const { assert!(MARK_BYTES.is_multiple_of(4)) };
    first.as_chunks::<4>().0.iter().zip(second.as_chunks().0).all(|(first, second)| first == second)
}

impl MarkLog {
    pub fn new<F: NorFlash>(flash: &F, region: Range<u32>, key: &Key) -> Outcome<MarkLog, F> {
        let halves = Halves::of(flash, region, 2 * slot_bytes::<F>()).ok_or(FlashError::Region)?;
        let slots = halves.bytes / slot_bytes::<F>() as u32;
        let (build, objects) = (key.body.secrets.build, key.body.objects);
        Ok(MarkLog { halves, slots, build, objects, newest: None })
    }

    /// Erases all, and writes the first mark.
    pub fn start<F: NorFlash>(&mut self, flash: &mut F, mark: &[u8; MARK_BYTES]) -> Outcome<(), F> {
        self.newest = None;
        for half in self.halves.both() {
            // A new chip is blank, so only what was written shows an erase that stops short.
            self.erase(flash, half)?;
            write_slot(flash, half, self.slots - 1, &[0; MARK_BYTES])?;
            self.erase(flash, half)?;
        }
        write_slot(flash, self.halves.first, 0, mark)
    }

    /// Writes the first mark, and leaves the half that `old` needs for the first save to erase. An erase
    /// that was cut off there could take just its newest marks.
    pub fn take_over<F: NorFlash>(
        &mut self,
        flash: &mut F,
        old: &mut MarkLog,
        mark: &[u8; MARK_BYTES],
    ) -> Outcome<(), F> {
        self.newest = None;
        let half = old.load(flash).map_or(self.halves.first, |old| self.halves.other(old.half));
        self.erase(flash, half)?;
        write_slot(flash, half, 0, mark)
    }

    pub fn load<F: NorFlash>(&mut self, flash: &mut F) -> Outcome<&Newest, F> {
        if self.newest.is_none() {
            self.newest = self.search(flash)?;
        }
        self.newest.as_ref().ok_or(FlashError::NotInstalled)
    }

    pub fn save<F: NorFlash>(&mut self, flash: &mut F, mark: &[u8; MARK_BYTES]) -> Outcome<(), F> {
        let old = *self.load(flash)?;
        // A resend needs no write: should its mark fade, that slot still counts as spent.
        if same(mark, &old.mark) {
            return Ok(());
        }
        let spent = match Mark::parse(mark, self.build) {
            Ok(new) if new.spent == old.spent + 1 => new.spent,
            _ if same(mark, &abandoned(old.spent).to_bytes(self.build)) => old.spent,
            _ => return Err(FlashError::OutOfOrder),
        };
        self.newest = None;
        let (mut half, mut slot) = (old.half, old.used_slots);
        if slot == self.slots {
            (half, slot) = (self.halves.other(half), 1);
            if !old.other_is_blank {
                self.erase(flash, half)?;
            }
            write_slot(flash, half, 0, &old.mark)?;
        }
        // An erase that was cut off late may read as blank and not stay so. Only a second slot shows
        // that it ran to its end.
        if slot == 1 || !old.other_is_blank {
            self.erase(flash, self.halves.other(half))?;
        }
        write_slot(flash, half, slot, mark)?;
        let used_slots = slot + 1;
        self.newest = Some(Newest { mark: *mark, spent, half, used_slots, other_is_blank: true });
        Ok(())
    }

    fn erase<F: NorFlash>(&self, flash: &mut F, half: u32) -> Outcome<(), F> {
        flash.erase(half, half + self.halves.bytes).map_err(FlashError::Flash)?;
        if self.survey(flash, half).used_slots == 0 { Ok(()) } else { Err(FlashError::NotErased) }
    }

    /// An erase that was cut off may leave any of an old half's marks, but none ahead of the other
    /// half's. Of a full half and one with only its copy, the second is the newer.
    fn search<F: NorFlash>(&self, flash: &mut F) -> Outcome<Option<Newest>, F> {
        let [mut newer, mut other] = self.halves.both().map(|half| self.survey(flash, half));
        let rank = |half: &Survey<_>| half.mark.map(|mark| (mark.spent, Reverse(half.used_slots)));
        if rank(&other) > rank(&newer) {
            core::mem::swap(&mut newer, &mut other);
        }
        let Some(mut mark) = newer.mark else {
            return newer.readable.or(other.readable).map(|()| None).map_err(FlashError::Flash);
        };
        // Version 0.2.0 kept a full half while requests left from the other, whose marks may all be
        // damaged now. The first of them was a copy.
        if newer.used_slots == self.slots && other.mark.is_none() {
            mark = self.skip(mark, other.used_slots.saturating_sub(1));
        }
        Ok(Some(Newest {
            mark: mark.to_bytes(self.build),
            spent: mark.spent,
            half: newer.half,
            used_slots: newer.used_slots,
            other_is_blank: other.used_slots == 0,
        }))
    }

    /// It reads every slot, since an erase that stopped short may have left old marks after new ones.
    fn survey<F: NorFlash>(&self, flash: &mut F, half: u32) -> Survey<F::Error> {
        let (mut used_slots, mut readable, mut bytes) = (0, Ok(()), Buffer([BLANK; _]));
        let mut highest: Option<(Mark, u32)> = None;
        for slot in (0..self.slots).rev() {
            let offset = half + slot * slot_bytes::<F>() as u32;
            // Flash that corrects errors refuses to read a torn slot, which is then like a damaged one.
            let read = flash.read(offset, &mut bytes.0[..slot_bytes::<F>()]);
            let found = bytes.0.first_chunk().filter(|_| read.is_ok());
            readable = if slot + 1 == self.slots { read } else { readable.or(read) };
            if found.is_some_and(|found| same(found, &[BLANK; MARK_BYTES])) {
                continue;
            }
            used_slots = used_slots.max(slot + 1);
            if let Some(found @ &[a, b, c, d, ..]) = found
                && highest.is_none_or(|(mark, _)| u32::from_le_bytes([a, b, c, d]) > mark.spent)
                && let Ok(mark) = Mark::parse(found, self.build)
            {
                highest = Some((mark, slot));
            }
        }
        let mark = highest.map(|(mark, slot)| self.skip(mark, used_slots - 1 - slot));
        Survey { half, used_slots, mark, readable }
    }

    fn skip(&self, mark: Mark, objects: u32) -> Mark {
        match objects {
            0 => mark,
            _ => abandoned(mark.spent.saturating_add(objects).min(self.objects)),
        }
    }
}

fn write_slot<F: NorFlash>(
    flash: &mut F,
    half: u32,
    slot: u32,
    mark: &[u8; MARK_BYTES],
) -> Outcome<(), F> {
    let mut bytes = Buffer([BLANK; _]);
    bytes.0[..MARK_BYTES].copy_from_slice(mark);
    write_checked(flash, half + slot * slot_bytes::<F>() as u32, &bytes.0[..slot_bytes::<F>()])
}
