//! The store on a flash that loses power, or fails in one way.

mod pairs;

use fastrand::Rng;

use super::chip::{Chip, PAGE, TEARS, Tear};
use super::*;
use crate::format::Request;
use crate::outsourcer::tests::key_for;
use crate::outsourcer::{EncodeError, MarkError};

/// Two pages to a half.
const REGION: Range<u32> = PAGE as u32..5 * PAGE as u32;
const OBJECTS: u32 = 1000;

impl<const UNIT: usize> Chip<UNIT> {
    fn installed(key: &Key) -> Self {
        let mut chip = Chip::new(4);
        FlashStore::install(&mut chip, REGION, key).unwrap();
        chip
    }

    /// As version 0.2.0 left it after `requests`, from 0 to 7, the inputs being 0, 1 and so on.
    fn of_old_release(requests: u32) -> (Key, Self) {
        let images: &[u8] = match UNIT {
            4 => include_bytes!("../../../../tests/fleet/marks-40.flash"),
            _ => include_bytes!("../../../../tests/fleet/marks-64.flash"),
        };
        let mut chip = Chip::new(4);
        let image = images.chunks(REGION.len()).nth(requests as usize).unwrap();
        chip.bytes[PAGE..5 * PAGE].copy_from_slice(image);
        (Key::parse(include_bytes!("../../../../tests/fleet/marks.key")).unwrap(), chip)
    }

    /// Starts up, and returns the number of the object that `word` was sent to, if it was.
    fn request(&mut self, key: &Key, word: i64) -> Option<u32> {
        let mut store = FlashStore::open(self, REGION, key).ok()?;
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

fn cut_at_every_byte<const UNIT: usize>(corrects_errors: bool) {
    let key = key_for(1, OBJECTS);
    let (mut chip, mut losses) = (Chip::<UNIT>::installed(&key), [0; 2]);
    chip.corrects_errors = corrects_errors;
    for object in 0..6 {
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
    assert!(chip.erases[1..5].iter().all(|&erases| erases > 2), "both halves were used again");
    assert!(losses.iter().all(|&cuts| cuts > 100));
}

#[test]
fn a_power_cut_at_any_byte_loses_at_most_one_object_and_repeats_none() {
    cut_at_every_byte::<1>(false);
    cut_at_every_byte::<32>(false);
}

#[test]
fn a_torn_slot_that_cannot_be_read_counts_as_spent() {
    cut_at_every_byte::<8>(true);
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
    assert_eq!(chip.erases, [0, 27, 27, 27, 27, 0]);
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

#[test]
fn an_erase_that_stops_short_or_gives_zeros_is_refused() {
    let key = key_for(1, OBJECTS);
    for (erases_short, erases_to) in [(true, 0xFF), (false, 0)] {
        let mut chip = Chip::<4>::new(4);
        chip.bytes.fill(0xFF);
        (chip.erases_short, chip.erases_to) = (erases_short, erases_to);
        assert_eq!(FlashStore::install(&mut chip, REGION, &key).err(), Some(FlashError::NotErased));

        let mut chip = Chip::<4>::installed(&key);
        assert_eq!(chip.request(&key, 1), Some(0));
        (chip.erases_short, chip.erases_to) = (erases_short, erases_to);
        let issued = Vec::from_iter((0..20).filter_map(|word| chip.request(&key, word)));
        assert_eq!(issued, [1]);
    }
}

#[test]
fn damage_to_any_two_marks_unspends_nothing_whichever_release_wrote_them() {
    let (key, mut new) = Chip::<4>::of_old_release(0);
    let slots = [0, 40, 80, 128, 168, 208].map(|start| REGION.start + start);
    let mut outcomes = [0; 3];
    for spent in 1..8 {
        assert_eq!(new.request(&key, 1), Some(spent - 1));
        for chip in [&new, &Chip::of_old_release(spent).1] {
            for (first, second) in slots.into_iter().flat_map(|it| slots.map(|other| (it, other))) {
                let mut damaged = chip.clone();
                damaged.flip(first + 5);
                damaged.flip(second + 9);
                let next = damaged.request(&key, 2);
                assert!(next.is_none_or(|next| next >= spent), "{first} and {second} of {spent}");
                outcomes[next.map_or(0, |next| 1 + usize::from(next > spent))] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 5), "it refused, went on and skipped");
}

fn go_on_from_old_release<const UNIT: usize>() {
    for spent in 0..8 {
        let (key, mut chip) = Chip::<UNIT>::of_old_release(spent);
        let mut store = FlashStore::open(&mut chip, REGION, &key).unwrap();
        assert_eq!(key.resend(&mut store, &[spent as i64 - 1], &mut [0; 256]).is_ok(), spent > 0);
        (spent..spent + 8).for_each(|object| assert_eq!(chip.request(&key, 1), Some(object)));
    }
}

#[test]
fn the_marks_of_version_0_2_go_on_working() {
    go_on_from_old_release::<4>();
    go_on_from_old_release::<64>();
}
