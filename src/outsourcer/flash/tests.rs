//! The store on a flash that loses power, and that holds it to NOR's rules.

use embedded_storage::nor_flash::{self, ErrorType, NorFlashErrorKind, ReadNorFlash};
use fastrand::Rng;

use super::*;
use crate::format::Request;
use crate::outsourcer::tests::key_for;
use crate::outsourcer::{EncodeError, MarkError};

const PAGE: usize = 64;
/// Two pages to a half, between pages that belong to someone else.
const REGION: Range<u32> = PAGE as u32..5 * PAGE as u32;
const OBJECTS: u32 = 1000;

/// How a write or an erase is left when the power fails.
#[derive(Clone, Copy, Debug)]
enum Tear {
    /// The bytes before the cut are done, and the others untouched.
    Forwards,
    Backwards,
    /// Some bits of the byte at the cut are done too.
    WithinAByte,
    /// Some bits of all the other bytes are done too.
    Everywhere,
}

const TEARS: [Tear; 4] = [Tear::Forwards, Tear::Backwards, Tear::WithinAByte, Tear::Everywhere];

#[derive(Clone)]
struct Chip<const UNIT: usize> {
    bytes: [u8; 6 * PAGE],
    erases: [u32; 6],
    /// How many bytes change before the power fails.
    power: usize,
    tear: Tear,
    random: Rng,
}

impl<const UNIT: usize> Chip<UNIT> {
    fn installed(key: &Key) -> Self {
        let (tear, random) = (Tear::Forwards, Rng::with_seed(0));
        let mut chip = Chip { bytes: [0x5A; _], erases: [0; _], power: usize::MAX, tear, random };
        FlashStore::install(&mut chip, REGION, key).unwrap();
        chip
    }

    fn change(&mut self, start: u32, new: &[u8]) -> Result<(), NorFlashErrorKind> {
        assert!(REGION.start <= start && start + new.len() as u32 <= REGION.end);
        for step in 0..new.len() {
            let done = match self.tear {
                _ if step < self.power => 0xFF,
                Tear::WithinAByte if step == self.power => self.random.u8(..),
                Tear::Everywhere => self.random.u8(..),
                _ => 0,
            };
            let at = if let Tear::Backwards = self.tear { new.len() - 1 - step } else { step };
            let byte = &mut self.bytes[start as usize + at];
            *byte = new[at] & done | *byte & !done;
        }
        self.power = self.power.checked_sub(new.len()).ok_or(NorFlashErrorKind::Other)?;
        Ok(())
    }

    /// Starts up, and returns the number of the object that `word` was sent to, if it was.
    fn request(&mut self, key: &Key, word: i64) -> Option<u32> {
        let mut store = FlashStore::open(self, REGION, key).unwrap();
        let mut buffer = [0; 256];
        let request = key.encode(&mut store, &[word], &mut buffer).ok()?;
        Some(Request::parse(request).unwrap().head.object.index)
    }

    /// As `request`, with power for that many bytes.
    fn request_with(&mut self, key: &Key, power: usize, tear: Tear) -> Option<u32> {
        (self.power, self.tear) = (power, tear);
        let object = self.request(key, 1);
        self.power = usize::MAX;
        object
    }
}

impl<const UNIT: usize> ErrorType for Chip<UNIT> {
    type Error = NorFlashErrorKind;
}

impl<const UNIT: usize> ReadNorFlash for Chip<UNIT> {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), NorFlashErrorKind> {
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
        self.change(from, &vec![BLANK; (to - from) as usize])
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), NorFlashErrorKind> {
        nor_flash::check_write(self, offset, bytes.len()).unwrap();
        assert!(self.bytes[offset as usize..][..bytes.len()].iter().all(|&byte| byte == BLANK));
        self.change(offset, bytes)
    }
}

fn cut_at_every_byte<const UNIT: usize>() {
    let key = key_for(1, OBJECTS);
    let (mut chip, mut losses) = (Chip::<UNIT>::installed(&key), [0; 2]);
    for object in 0..8 {
        for tear in TEARS {
            for power in 0.. {
                let mut cut = chip.clone();
                if cut.request_with(&key, power, tear).is_some() {
                    break;
                }
                let next = cut.request(&key, 2).unwrap();
                assert!(next == object || next == object + 1, "{tear:?} after {power} bytes");
                losses[(next - object) as usize] += 1;
                assert!((1..4).all(|later| cut.request(&key, 3) == Some(next + later)));
            }
        }
        assert_eq!(chip.request(&key, 1), Some(object));
    }
    assert!(chip.erases[1..5].iter().all(|&erases| erases > 1), "both halves were used again");
    assert!(losses.iter().all(|&cuts| cuts > 100));
}

#[test]
fn a_power_cut_at_any_byte_loses_at_most_one_object_and_repeats_none() {
    cut_at_every_byte::<1>();
    cut_at_every_byte::<32>();
}

#[test]
fn cuts_in_a_row_lose_at_most_one_object_each() {
    let (key, mut random) = (key_for(1, OBJECTS), Rng::with_seed(1));
    let (mut chip, mut unspent, mut cuts, mut most_cuts) = (Chip::<4>::installed(&key), 0, 0, 0);
    while unspent < OBJECTS - 200 {
        let power = random.choice([40, 40, 40, 300]).map(|most| random.usize(..most)).unwrap();
        match chip.request_with(&key, power, random.choice(TEARS).unwrap()) {
            None => (cuts, most_cuts) = (cuts + 1, most_cuts.max(cuts + 1)),
            Some(object) => {
                assert!((unspent..=unspent + cuts).contains(&object));
                (unspent, cuts) = (object + 1, 0);
            }
        }
    }
    assert!(most_cuts > 6, "more than the region has slots");
}

#[test]
fn damage_to_any_byte_unspends_nothing() {
    let key = key_for(1, OBJECTS);
    let mut chip = Chip::<4>::installed(&key);
    for object in 0..6 {
        assert_eq!(chip.request(&key, 1), Some(object));
        for byte in REGION {
            let mut damaged = chip.clone();
            damaged.bytes[byte as usize] ^= 0x10;
            let mut store = FlashStore::open(&mut damaged, REGION, &key).unwrap();
            assert!(key.remaining(&mut store).unwrap() < OBJECTS - object, "byte {byte}");
        }
    }
}

#[test]
fn wear_is_even_and_a_resend_adds_none() {
    let key = key_for(1, OBJECTS);
    let mut chip = Chip::<4>::installed(&key);
    (0..100).for_each(|object| assert_eq!(chip.request(&key, 7), Some(object)));
    assert_eq!(chip.erases, [0, 25, 25, 26, 26, 0]);
    chip.power = 0;
    let mut store = FlashStore::open(&mut chip, REGION, &key).unwrap();
    assert!(key.resend(&mut store, &[7], &mut [0; 256]).is_ok());
}

#[test]
fn a_store_never_goes_back_and_serves_one_key() {
    let (key, other) = (key_for(1, OBJECTS), key_for(2, OBJECTS));
    let mut chip = Chip::<4>::installed(&key);
    chip.request(&key, 1).unwrap();
    assert_eq!(FlashStore::install(&mut chip, REGION, &key).err(), Some(FlashError::OutOfOrder));
    assert_eq!(FlashStore::open(&mut chip, REGION, &other).err(), Some(FlashError::NotInstalled));
    for region in [0..64, 0..192, 32..288, 0..512, Range { start: 256, end: 0 }] {
        assert_eq!(FlashStore::open(&mut chip, region, &key).err(), Some(FlashError::Region));
    }
    let mut store = FlashStore::open(&mut chip, REGION, &key).unwrap();
    assert_eq!(store.save(&key.mark_to_install()), Err(FlashError::OutOfOrder));
    let refusal = other.encode(&mut store, &[1], &mut [0; 256]).err();
    assert_eq!(refusal, Some(EncodeError::Mark(MarkError::Invalid)));
}
