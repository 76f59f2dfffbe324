//! Any two faults together, judged by the bytes that leave the device.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use fastrand::Rng;

use super::{Chip, FlashStore, Key, OBJECTS, REGION, TEARS};
use crate::format::{InputLayout, Types};
use crate::limits::{WATCHED_BLOCK_BYTES, WATCHED_CHECKSUMS};
use crate::machine::Width;
use crate::outsourcer::tests::key_of;
use crate::outsourcer::{EncodeError, Issue, MARK_BYTES};

#[derive(Clone, Copy, Debug)]
enum Fault {
    PowerCut,
    /// The last write was cut off so late that it reads rightly at first.
    FadingMark,
    FlippedBit,
    ShortErase,
    EraseToZero,
    LostWrite,
    FailingReads,
    ErrorCorrection,
    ChangingInput,
}

const FAULTS: [Fault; 9] = {
    use Fault::*;
    [
        PowerCut,
        FadingMark,
        FlippedBit,
        ShortErase,
        EraseToZero,
        LostWrite,
        FailingReads,
        ErrorCorrection,
        ChangingInput,
    ]
};

fn key_for_bytes(bytes: usize) -> Key {
    let input = InputLayout { types: Types::untyped(Width::W8, bytes as u32), chunk_bits: 8 };
    key_of(1, OBJECTS, input, Types::untyped(Width::W8, 1))
}

/// Sends `value` in every byte. If more than `steady` bytes leave, a byte near the end changes.
fn send(
    (key, chip): (&Key, &mut Chip<4>),
    (issue, value): (Issue, u8),
    steady: usize,
) -> (Vec<u8>, Option<EncodeError<()>>) {
    let (sent, late) = (RefCell::new(Vec::new()), Cell::new(value));
    let values = |sink: &mut dyn FnMut(&[u8])| {
        sink(&vec![value; key.input_words() - WATCHED_BLOCK_BYTES - 1]);
        sink(&[late.get()]);
        sink(&[value; WATCHED_BLOCK_BYTES]);
    };
    let Ok(mut store) = FlashStore::open(chip, REGION, key) else { return (Vec::new(), None) };
    let outcome = key.spend(&mut store, &values, issue, &mut |piece| {
        sent.borrow_mut().extend(piece);
        late.set(if sent.borrow().len() > steady { !value } else { value });
    });
    let error = match outcome {
        Err(EncodeError::InputChanged) => Some(EncodeError::InputChanged),
        Err(EncodeError::DifferentInput) => Some(EncodeError::DifferentInput),
        _ => None,
    };
    (sent.into_inner(), error)
}

#[test]
fn an_input_that_changes_is_noticed_and_cannot_be_resent() {
    for blocks in [3, WATCHED_CHECKSUMS, 3 * WATCHED_CHECKSUMS] {
        let key = key_for_bytes(blocks * WATCHED_BLOCK_BYTES);
        for (issue, steady) in [Issue::Next, Issue::Resend].into_iter().zip([70, 0]) {
            let mut chip = Chip::installed(&key);
            let (whole, _) = send((&key, &mut chip.clone()), (Issue::Next, 7), usize::MAX);
            if issue == Issue::Resend {
                send((&key, &mut chip), (Issue::Next, 7), usize::MAX);
            }
            let steady = steady + key.input_words();
            let (part, error) = send((&key, &mut chip), (issue, 7), steady);
            assert_eq!(error, Some(EncodeError::InputChanged));
            assert!(part.len() < whole.len());
            assert_eq!(whole.starts_with(&part), blocks <= WATCHED_CHECKSUMS);
            let resent = send((&key, &mut chip), (Issue::Resend, 7), usize::MAX);
            assert_eq!(resent, (Vec::new(), Some(EncodeError::DifferentInput)));
            assert_eq!(send((&key, &mut chip), (Issue::Next, 7), usize::MAX).0[22], 1);
        }
    }
}

/// Returns how many requests were whole, and how many were not.
fn live_with(key: &Key, faults: [Fault; 2], random: &mut Rng) -> [u32; 2] {
    let (mut chip, mut counts) = (Chip::<4>::installed(key), [0; 2]);
    let (mut seen, mut value) = (BTreeMap::<u8, Vec<u8>>::new(), 0);
    for _ in 0..16 {
        let mut steady = usize::MAX;
        for fault in faults {
            match fault {
                _ if random.u8(..4) > 0 => {}
                Fault::PowerCut => {
                    (chip.power, chip.tear) = (random.usize(..220), random.choice(TEARS).unwrap());
                }
                Fault::FadingMark => chip.flip(chip.last_write + random.u32(..MARK_BYTES as u32)),
                Fault::FlippedBit => chip.flip(random.u32(REGION)),
                Fault::ShortErase => chip.erases_short ^= true,
                Fault::EraseToZero => chip.erases_to ^= 0xFF,
                Fault::LostWrite => chip.lost_writes = 1,
                Fault::FailingReads => chip.failing_reads = random.u64(..1 << 14),
                Fault::ErrorCorrection => chip.corrects_errors = true,
                Fault::ChangingInput => steady = random.usize(..300),
            }
        }
        let issue = if random.u8(..3) == 0 { Issue::Resend } else { Issue::Next };
        value += u8::from(issue == Issue::Next || random.u8(..4) == 0);
        let (sent, _) = send((key, &mut chip), (issue, value), steady);
        chip.power = usize::MAX;
        counts[usize::from(sent.len() < key.request_bytes())] += 1;
        let Some(&object) = sent.get(22) else { continue };
        assert!(issue == Issue::Resend || seen.range(object..).next().is_none(), "{faults:?}");
        let earlier = seen.entry(object).or_default();
        assert!(earlier.iter().zip(&sent).all(|(first, second)| first == second), "{faults:?}");
        earlier.extend(sent.iter().skip(earlier.len()));
    }
    counts
}

#[test]
fn no_two_faults_give_an_object_two_requests() {
    let (key, mut random) = (key_for_bytes(WATCHED_BLOCK_BYTES + 1), Rng::with_seed(2));
    for (place, first) in FAULTS.into_iter().enumerate() {
        for &second in &FAULTS[place..] {
            let lives = (0..40).map(|_| live_with(&key, [first, second], &mut random));
            let [whole, cut] = lives.fold([0; 2], |sum, it| [sum[0] + it[0], sum[1] + it[1]]);
            assert!(whole > 100 && cut > 10, "{first:?} and {second:?}: {whole} and {cut}");
        }
    }
}
