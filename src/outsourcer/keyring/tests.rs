//! New keys on a flash that loses power, with deliveries that are old, foreign or damaged.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::crypto::secret::Seed;
use crate::format::sealed::{seal, secret_to_bytes};
use crate::format::{InputLayout, Request, TypeRun, Types};
use crate::machine::{Type, Width};
use crate::outsourcer::FlashStore;
use crate::outsourcer::flash::chip::{Chip, PAGE, TEARS, Tear};
use crate::outsourcer::tests::{key_for, key_of};

const MARKS: Range<u32> = PAGE as u32..5 * PAGE as u32;
const KEYS: Range<u32> = MARKS.end..MARKS.end + 2 * SEALED_KEY_BYTES as u32;

fn secret(device: u8) -> DeviceSecret {
    DeviceSecret(Seed::from_bytes(&[device; 32]))
}

/// The key with that name, as that generation.
fn sealed(name: u8) -> Vec<u8> {
    seal(&secret(0), name.into(), &key_for(name, 1000).body.to_bytes(&[]))
}

#[derive(Clone)]
struct Device {
    chip: Chip<4>,
    /// The name of the key and the number of the object, for each request that has left.
    issued: BTreeSet<(u8, u32)>,
}

impl Device {
    fn new() -> Device {
        Device {
            chip: Chip::new((KEYS.end - MARKS.start) as usize / PAGE),
            issued: BTreeSet::new(),
        }
    }

    fn with_key(name: u8) -> Device {
        let mut device = Device::new();
        device.keyring().install(&sealed(name)).unwrap();
        assert_eq!(device.request(), Some((name, 0)));
        device
    }

    fn keyring(&mut self) -> Keyring<&mut Chip<4>> {
        Keyring::new(&mut self.chip, KEYS, MARKS, &secret_to_bytes(&secret(0))).unwrap()
    }

    /// Starts up, and issues a request if it can.
    fn request(&mut self) -> Option<(u8, u32)> {
        let key = Key::parse(self.keyring().current().ok()?.key_bytes()).unwrap();
        let mut store = FlashStore::open(&mut self.chip, MARKS, &key).ok()?;
        let mut buffer = [0; 256];
        let request = key.encode(&mut store, &[1], &mut buffer).ok()?;
        let object = Request::parse(request).unwrap().head.object;
        let object = (object.build.0[0], object.index);
        assert!(self.issued.insert(object), "a second request for {object:?}");
        Some(object)
    }
}

#[test]
fn only_a_later_key_for_this_device_is_taken() {
    assert_eq!(Device::new().keyring().accept(&sealed(1)), Err(KeyringError::NotInstalled));
    let mut device = Device::with_key(1);
    device.keyring().accept(&sealed(3)).unwrap();
    assert_eq!(device.request(), Some((3, 0)));
    let before = device.chip.bytes.clone();

    for old in [1, 2, 3] {
        assert_eq!(device.keyring().accept(&sealed(old)), Err(KeyringError::Stale { current: 3 }));
    }
    assert_eq!(device.keyring().install(&sealed(1)), Err(KeyringError::Installed));
    let key = key_for(4, 9).body.to_bytes(&[]);
    assert_eq!(device.keyring().accept(&seal(&secret(1), 4, &key)), Err(KeyringError::BrokenSeal));
    let mut newer = key.clone();
    newer[8] = 200;
    let refusal = KeyringError::Malformed(FormatError::NewerVersion { version: 200 });
    assert_eq!(device.keyring().accept(&seal(&secret(0), 4, &newer)), Err(refusal));
    for byte in 0..SEALED_KEY_BYTES {
        let mut damaged = sealed(4);
        assert!(device.keyring().accept(&damaged[..byte]).is_err());
        damaged[byte] ^= 1 << (byte % 8);
        assert!(device.keyring().accept(&damaged).is_err(), "byte {byte}");
    }
    assert!(device.keyring().accept(&[sealed(4), vec![0]].concat()).is_err());
    assert_eq!(device.chip.bytes, before);
    assert_eq!(device.request(), Some((3, 1)));
}

/// Anyone can change a generation on its way, and flash can change one by itself.
#[test]
fn a_generation_counts_only_under_its_seal() {
    let mut device = Device::with_key(1);
    device.keyring().accept(&sealed(2)).unwrap();
    for (name, claim) in [(1, 9), (3, 0)] {
        let mut changed = sealed(name);
        changed[10] = claim;
        assert_eq!(device.keyring().accept(&changed), Err(KeyringError::BrokenSeal));
    }
    assert_eq!(device.request(), Some((2, 0)));
    for (slot, claim) in [(0, 0), (0, 9), (SEALED_KEY_BYTES, 0), (SEALED_KEY_BYTES, 9)] {
        let mut device = device.clone();
        device.chip.bytes[KEYS.start as usize + slot + 10] = claim;
        assert_eq!(device.keyring().accept(&sealed(1)), Err(KeyringError::Stale { current: 2 }));
        assert_eq!(device.request(), Some((2, 1)));
        device.keyring().accept(&sealed(3)).unwrap();
    }
}

#[test]
fn a_power_cut_at_any_byte_leaves_the_old_key_or_the_new_one() {
    let (start, new, mut survivors) = (Device::with_key(1), sealed(2), [0; 2]);
    for power in 0.. {
        let mut device = start.clone();
        (device.chip.power, device.chip.tear) = (power, TEARS[power % TEARS.len()]);
        device.chip.corrects_errors = power % 3 == 0;
        if device.keyring().accept(&new).is_ok() {
            break;
        }
        device.chip.power = usize::MAX;
        let is_new = match device.request() {
            Some((1, 1)) => false,
            Some((2, 0)) => true,
            other => panic!("{other:?} after {power} bytes"),
        };
        survivors[usize::from(is_new)] += 1;
        assert_eq!(device.keyring().accept(&new).is_err(), is_new);
        assert_eq!(device.request(), Some((2, is_new.into())));
    }
    assert!(survivors.iter().all(|&cuts| cuts > SEALED_KEY_BYTES));
}

#[test]
fn an_old_key_that_comes_back_after_a_cut_has_its_own_mark() {
    let (mut start, new) = (Device::with_key(1), sealed(2));
    for next in 1..5 {
        // From when the first slot is erased and written, until the new mark is.
        for power in (2 * SEALED_KEY_BYTES..).step_by(7).take(24) {
            let mut device = start.clone();
            (device.chip.power, device.chip.tear) = (power, Tear::Backwards);
            assert!(device.keyring().accept(&new).is_err());
            (device.chip.power, device.chip.failing_reads) = (usize::MAX, 1);
            assert_eq!(device.request(), Some((1, next)), "after {power} bytes");
        }
        start.request().unwrap();
    }
}

#[test]
fn a_new_key_revives_a_device_that_has_lost_its_mark_and_the_old_one_does_not() {
    let mut device = Device::with_key(1);
    device.chip.bytes[MARKS.start as usize..MARKS.end as usize].fill(0xFF);
    assert!(device.keyring().accept(&sealed(1)).is_err() && device.request().is_none());
    device.keyring().accept(&sealed(2)).unwrap();
    assert_eq!(device.request(), Some((2, 0)));
}

#[test]
fn replays_among_cuts_and_damage_repeat_no_request() {
    let (mut random, mut keys_used) = (Rng::with_seed(3), 0);
    let deliveries = [1, 2, 3, 4].map(sealed);
    for _ in 0..150 {
        let mut device = Device::with_key(1);
        for turn in 0..24 {
            let chip = &mut device.chip;
            match random.u8(..9) {
                0..3 => (chip.power, chip.tear) = (random.usize(..2800), TEARS[turn % TEARS.len()]),
                3 => chip.flip(random.u32(KEYS)),
                4 => chip.flip(chip.last_write + random.u32(..40)),
                5 => chip.failing_reads = random.u64(..) & random.u64(..) & random.u64(..),
                _ => {}
            }
            if random.bool() {
                _ = device.keyring().accept(&deliveries[random.usize(..=turn / 6)]);
            }
            device.request();
            device.chip.power = usize::MAX;
        }
        keys_used += BTreeSet::from_iter(device.issued.iter().map(|it| it.0)).len();
    }
    assert!(keys_used > 2 * 150, "{keys_used}");
}

#[test]
fn the_largest_key_fits_its_seal() {
    let declared = |run: usize| Some(Type::unsigned(1 + run as u8));
    let runs =
        (0..crate::limits::TYPE_RUNS).map(|run| TypeRun { words: 1, declared: declared(run) });
    let types = Types::new(Width::W64, runs).unwrap();
    let mut key = key_of(1, 1, InputLayout { types, chunk_bits: 8 }, types).body;
    let chain = crate::crypto::identity::ChainId([0; 16]);
    key.chain = Some(crate::format::key::ChainPlace { chain, position: 0 });
    key.secrets.chain_delta = Some(key.secrets.object(0).delta().clone());
    let (bytes, mut device) = (key.to_bytes(&[]), Device::new());
    device.keyring().install(&seal(&secret(0), 0, &bytes)).unwrap();
    assert_eq!(device.keyring().current().unwrap().key_bytes(), &bytes[..]);
}

#[test]
fn the_sealed_keys_of_the_fixtures_open() {
    let mut chip = Device::new().chip;
    let secret = include_bytes!("../../../tests/fleet/device.secret");
    let mut keyring = Keyring::new(&mut chip, KEYS, MARKS, secret).unwrap();
    keyring.install(include_bytes!("../../../tests/fleet/first.sealed")).unwrap();
    keyring.accept(include_bytes!("../../../tests/fleet/second.sealed")).unwrap();
    let current = keyring.current().unwrap();
    let key = Key::parse(current.key_bytes()).unwrap();
    let mut store = FlashStore::open(&mut chip, MARKS, &key).unwrap();
    key.encode(&mut store, &[-45, 4], &mut [0; 512]).unwrap();
    let verified = key.verify(&mut store, include_bytes!("../../../tests/fleet/divide.res"));
    assert!(verified.unwrap().outputs().eq([-11]) && current.generation() == 2);
}
