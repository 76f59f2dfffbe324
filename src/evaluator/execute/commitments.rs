//! Checks a request against the commitments in its object.

use subtle::{Choice, ConstantTimeEq};

use super::{ExecuteError, Object, storage};
use crate::crypto::lock::{Commitment, SegmentKey};
use crate::crypto::proof::EncodedInput;
use crate::format::{CHECKSUM_BYTES, FormatError};

const BITS_PER_READ: usize = 2048;
const PAIR_BYTES: usize = size_of::<[Commitment; 2]>();

pub fn check(object: &Object, input: EncodedInput<'_>) -> Result<(), ExecuteError> {
    let header = &object.header;
    let bytes = header.input_words as usize * header.width.bytes();
    if input.values.len() != bytes || input.labels.len() != 8 * bytes {
        return Err(ExecuteError::ForgedRequest("it has the wrong number of input words"));
    }
    let start_key = SegmentKey::from_bytes(input.start_key);
    if !bool::from(start_key.start_commitment().ct_eq(&header.start_commitment)) {
        return Err(ExecuteError::ForgedRequest("its start key is wrong"));
    }

    let (mut position, mut bit) = (header.size(), 0);
    let (mut checksum, mut all_match) = (crc32fast::Hasher::new(), Choice::from(1));
    let mut buffer = vec![0; input.labels.len().min(BITS_PER_READ) * PAIR_BYTES];
    for labels in input.labels.chunks(BITS_PER_READ) {
        let pairs = &mut buffer[..labels.len() * PAIR_BYTES];
        storage::read(&*object.storage, pairs, position)?;
        checksum.update(pairs);
        position += pairs.len() as u64;
        for (label, pair) in labels.iter().zip(pairs.chunks(PAIR_BYTES)) {
            let value = input.values[bit / 8] >> (bit % 8) & 1 == 1;
            let (for_0, for_1) = pair.split_at(size_of::<Commitment>());
            let commitment = start_key.input_commitment(bit as u64, value, label);
            all_match &= commitment.ct_eq(if value { for_1 } else { for_0 });
            bit += 1;
        }
    }

    // Damage to the object must not be blamed on the request, so it is looked for first.
    let mut stored = [0; CHECKSUM_BYTES];
    storage::read(&*object.storage, &mut stored, position)?;
    if checksum.finalize().to_le_bytes() != stored {
        return Err(FormatError::Damaged("the checksum of its commitments is wrong").into());
    }
    let forged = ExecuteError::ForgedRequest("its labels are not those of its input");
    bool::from(all_match).then_some(()).ok_or(forged)
}
