//! A simulated flash that holds its user to NOR's rules, and can go wrong as real ones do.

use std::collections::BTreeSet;
use std::ops::Range;

use embedded_storage::nor_flash::{self, ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use fastrand::Rng;

use super::region::BLANK;

pub const PAGE: usize = 64;

/// How a write or an erase is left when the power fails.
#[derive(Clone, Copy, Debug)]
pub enum Tear {
    /// The bytes before the cut are done, and the others untouched.
    Forwards,
    Backwards,
    /// Some bits of the byte at the cut are done too.
    WithinAByte,
    /// Some bits of all the other bytes are done too.
    Everywhere,
}

pub const TEARS: [Tear; 4] = [Tear::Forwards, Tear::Backwards, Tear::WithinAByte, Tear::Everywhere];

/// Its first and last pages belong to someone else.
#[derive(Clone)]
pub struct Chip<const UNIT: usize> {
    pub bytes: Vec<u8>,
    pub erases: Vec<u32>,
    /// How many bytes change before the power fails.
    pub power: usize,
    pub tear: Tear,
    /// Where the last write went.
    pub last_write: u32,
    pub erases_to: u8,
    /// An erase reports success, and leaves the second half of what it was given.
    pub erases_short: bool,
    /// How many of the next writes report success and do nothing.
    pub lost_writes: u32,
    /// Which of the next reads fail: the lowest bit is the first.
    pub failing_reads: u64,
    /// A read fails if it meets a byte that was torn or has changed by itself.
    pub corrects_errors: bool,
    spoilt: BTreeSet<u32>,
    random: Rng,
}

impl<const UNIT: usize> Chip<UNIT> {
    pub fn new(pages: usize) -> Self {
        Chip {
            bytes: vec![0x5A; (pages + 2) * PAGE],
            erases: vec![0; pages + 2],
            power: usize::MAX,
            tear: Tear::Forwards,
            last_write: 0,
            erases_to: BLANK,
            erases_short: false,
            lost_writes: 0,
            failing_reads: 0,
            corrects_errors: false,
            spoilt: BTreeSet::new(),
            random: Rng::with_seed(0),
        }
    }

    pub fn region(&self) -> Range<u32> {
        PAGE as u32..(self.bytes.len() - PAGE) as u32
    }

    pub fn flip(&mut self, byte: u32) {
        self.bytes[byte as usize] ^= 1 << self.random.u8(..8);
        self.spoilt.insert(byte);
    }

    fn change(&mut self, start: u32, new: &[u8]) -> Result<(), NorFlashErrorKind> {
        let place = start..start + new.len() as u32;
        assert!(self.region().start <= place.start && place.end <= self.region().end);
        for step in 0..new.len() {
            let done = match self.tear {
                _ if step < self.power => 0xFF,
                Tear::WithinAByte if step == self.power => self.random.u8(..),
                Tear::Everywhere if self.power > 0 => self.random.u8(..),
                _ => 0,
            };
            let at = if let Tear::Backwards = self.tear { new.len() - 1 - step } else { step };
            let byte = &mut self.bytes[start as usize + at];
            *byte = new[at] & done | *byte & !done;
        }
        let left = self.power.checked_sub(new.len());
        match left {
            Some(_) => self.spoilt.retain(|byte| !place.contains(byte)),
            None if self.power > 0 => self.spoilt.extend(place),
            None => {}
        }
        self.power = left.unwrap_or(0);
        left.map(drop).ok_or(NorFlashErrorKind::Other)
    }
}

impl<const UNIT: usize> ErrorType for Chip<UNIT> {
    type Error = NorFlashErrorKind;
}

impl<const UNIT: usize> ReadNorFlash for Chip<UNIT> {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), NorFlashErrorKind> {
        let fails = self.failing_reads & 1 == 1;
        self.failing_reads >>= 1;
        let mut spoilt = self.spoilt.range(offset..offset + bytes.len() as u32);
        if fails || self.corrects_errors && spoilt.next().is_some() {
            // What a failed read leaves must not be believed.
            bytes.fill(BLANK);
            return Err(NorFlashErrorKind::Other);
        }
        bytes.copy_from_slice(&self.bytes[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.bytes.len()
    }
}

impl<const UNIT: usize> NorFlash for Chip<UNIT> {
    const WRITE_SIZE: usize = UNIT;
    const ERASE_SIZE: usize = PAGE;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), NorFlashErrorKind> {
        nor_flash::check_erase(self, from, to).unwrap();
        (from as usize / PAGE..to as usize / PAGE).for_each(|page| self.erases[page] += 1);
        self.change(
            from,
            &vec![self.erases_to; (to - from) as usize >> u8::from(self.erases_short)],
        )
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), NorFlashErrorKind> {
        nor_flash::check_write(self, offset, bytes.len()).unwrap();
        if let Some(left) = self.lost_writes.checked_sub(1) {
            self.lost_writes = left;
            return Ok(());
        }
        let old = &self.bytes[offset as usize..][..bytes.len()];
        let is_erased = |(at, &byte): (u32, _)| byte == BLANK || self.spoilt.contains(&at);
        assert!(self.erases_short || self.erases_to != BLANK || (offset..).zip(old).all(is_erased));
        let new = Vec::from_iter(old.iter().zip(bytes).map(|(old, new)| old & new));
        self.last_write = offset;
        self.change(offset, &new)
    }
}
